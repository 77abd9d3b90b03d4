"""Writes OID values and information objects as constexpr C++.

Nothing here knows an algorithm: a class becomes a struct, and an object a value of it.
"""
import re
from typing import Iterator

from classes import Field, ObjectClass
from modules import OID, Definition, Modules, take_type_name
from tokens import Cursor, Token

_SCALARS = {OID: "Oid", "UTF8String": "std::string_view", "INTEGER": "std::size_t", "BOOLEAN": "bool"}
_BUILT_IN_TYPES = {"NULL", "INTEGER", "BOOLEAN", "OCTET STRING", "BIT STRING", OID}

_PROLOGUE = """// Generated from the ASN.1 modules. Edit those, not this file.
#pragma once
#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "codec/oid.hpp"
#include "wire.hpp"
"""


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|-", "_", name.lstrip("&")).lower()


def _struct_name(class_name: str) -> str:
    return class_name.title().replace("-", "")


def encode_oid(arcs: list[int]) -> bytes:
    octets = bytearray()
    for arc in [arcs[0] * 40 + arcs[1], *arcs[2:]]:
        digits = [arc & 0x7F]
        while arc := arc >> 7:
            digits.append(arc & 0x7F | 0x80)
        octets += bytes(reversed(digits))
    return bytes(octets)


class Tables:
    def __init__(self, modules: Modules, wire_types: set[str]) -> None:
        self._modules = modules
        self._wire_types = wire_types
        self._classes = {name: ObjectClass(one) for name, one in modules.definitions.items() if one.is_class()}
        self._arrays: list[str] = []

    def header(self) -> str:
        for one in self._modules.definitions.values():
            if one.governor not in ("", *_SCALARS, *self._classes):
                one.name.fail(f"{one.governor} is not a class")
        lines = [_PROLOGUE, "namespace keycodec::oid {", *self._oids(), "}", "", "namespace keycodec::tables {"]
        lines += self._enumerations()
        for object_class in self._classes.values():
            lines += self._struct(object_class)
            lines += self._objects(object_class)
        return "\n".join([*lines, "}", ""])

    def _oids(self) -> Iterator[str]:
        for one in self._modules.governed_by(OID):
            arcs = self._modules.arcs(one.name)
            name = snake_case(one.name.text)
            yield f"inline constexpr std::uint8_t {name}_octets[] = {{{', '.join(map(hex, encode_oid(arcs)))}}};"
            yield f'inline constexpr Oid {name}{{{name}_octets, "{".".join(map(str, arcs))}"}};'

    def _enumerations(self) -> Iterator[str]:
        for name, one in self._modules.definitions.items():
            body = one.body()
            if name not in self._wire_types and body.accept("ENUMERATED"):
                items = ", ".join(snake_case(item.text) for item in body.group().separated(","))
                yield f"enum class {name.replace('-', '_')} : std::uint8_t {{ {items} }};"

    def _struct(self, object_class: ObjectClass) -> Iterator[str]:
        yield f"\nstruct {_struct_name(object_class.name)} {{"
        for name, field in object_class.fields.items():
            yield f"    {self._cpp_type(field, object_class)} {snake_case(name)}{{}};"
        yield "};"

    def _cpp_type(self, field: Field, owner: ObjectClass) -> str:
        if not field.governor:
            return "wire::asn_TYPE_descriptor_t*"
        if field.governor in _SCALARS:
            return _SCALARS[field.governor]
        if field.governor in self._classes:
            order = list(self._classes)
            if order.index(field.governor) >= order.index(owner.name):
                field.name.fail(f"{field.governor} must be defined before {owner.name}")
            pointer = f"const {_struct_name(field.governor)}*"
            return f"std::span<{pointer} const>" if field.name.text[1].isupper() else pointer
        body = self._governor_body(field)
        if body.sees("ENUMERATED"):
            return field.governor.replace("-", "_")
        if body.sees("BIT", "STRING"):
            return "unsigned"
        if body.sees("SEQUENCE", "OF", "UTF8String"):
            return "std::span<const std::string_view>"
        field.name.fail(f"a field of type {field.governor} can't be put in a table")

    def _governor_body(self, field: Field) -> Cursor:
        return self._modules.find(Token(field.governor, field.name.path, field.name.line)).body()

    def _objects(self, object_class: ObjectClass) -> Iterator[str]:
        struct = _struct_name(object_class.name)
        objects = self._modules.governed_by(object_class.name)
        taken: dict[str, str] = {}
        for one in objects:
            if one.name.text[0].isupper():
                one.name.fail("object sets are not needed: every object of a class is in its table")
            values = object_class.read(one)
            for key in self._identities(object_class, values):
                if (first := taken.setdefault(key, one.name.text)) != one.name.text:
                    one.name.fail(f"{one.name.text} and {first} both go by {key}")
            members = [f".{snake_case(name)} = {self._value(field, values[name], one)}"
                       for name, field in object_class.fields.items() if name in values]
            yield from self._arrays
            self._arrays.clear()
            yield f"inline constexpr {struct} {snake_case(one.name.text)}{{{', '.join(members)}}};"
        pointers = ", ".join(f"&{snake_case(one.name.text)}" for one in objects)
        table = f"all_{snake_case(object_class.name)}s"
        yield f"inline constexpr std::array<const {struct}*, {len(objects)}> {table}{{{pointers}}};"

    def _identities(self, object_class: ObjectClass, values: dict[str, Cursor]) -> Iterator[str]:
        """What an object can be looked up by: its UNIQUE OID, its name and its aliases."""
        for name, value in values.items():
            field = object_class.fields[name]
            if field.unique and field.governor == OID:
                yield ".".join(map(str, self._modules.arcs(value.peek())))
            elif name == "&name":
                yield value.peek().text.lower()
            elif name == "&aliases":
                yield from (alias.text.lower() for alias in value.rewound().group().separated(","))

    def _value(self, field: Field, value: Cursor, owner: Definition) -> str:
        if not field.governor:
            return self._descriptor(value)
        if field.governor in _SCALARS:
            return self._scalar(field.governor, value.take())
        array = f"{snake_case(owner.name.text)}_{snake_case(field.name.text)}"
        if field.governor in self._classes:
            if field.name.text[1].islower():
                return self._reference(field.governor, value.take())
            items = [self._reference(field.governor, item) for item in value.group().separated("|")]
            return self._array(f"const {_struct_name(field.governor)}*", array, items)
        body = self._governor_body(field)
        if body.accept("ENUMERATED"):
            choice = self._one_of(value.take(), [item.text for item in body.group().separated(",")])
            return f"{field.governor.replace('-', '_')}::{snake_case(choice)}"
        if body.accept("BIT", "STRING"):
            bits = self._named_bits(body.group())
            return hex(sum({1 << bits[self._one_of(item, list(bits))] for item in value.group().separated(",")}))
        items = [self._scalar("UTF8String", item) for item in value.group().separated(",")]
        return self._array("std::string_view", array, items)

    def _array(self, element: str, name: str, items: list[str]) -> str:
        self._arrays.append(f"inline constexpr std::array<{element}, {len(items)}> {name}{{{', '.join(items)}}};")
        return name

    def _descriptor(self, value: Cursor) -> str:
        token = value.peek()
        name = take_type_name(value)
        if name not in _BUILT_IN_TYPES and name not in self._wire_types:
            token.fail(f"{name} is not a type of a module that asn1c compiles")
        return f"&wire::asn_DEF_{re.sub('[ -]', '_', name)}"

    def _scalar(self, governor: str, token: Token) -> str:
        if governor == OID:
            self._modules.arcs(token)
            return f"oid::{snake_case(token.text)}"
        if governor == "BOOLEAN":
            return self._one_of(token, ["TRUE", "FALSE"]).lower()
        if governor == "INTEGER" and token.text.isdigit() and int(token.text) < 2**31:
            return str(int(token.text))
        if governor == "UTF8String" and token.text.startswith('"'):
            return token.text.replace("\\", "\\\\")
        token.fail(f"{token.text} is not a value of {governor}")

    def _reference(self, governor: str, token: Token) -> str:
        if self._modules.find(token).governor != governor:
            token.fail(f"{token.text} is not a {governor}")
        return f"&{snake_case(token.text)}"

    @staticmethod
    def _one_of(token: Token, choices: list[str]) -> str:
        if token.text not in choices:
            token.fail(f"{token.text} is not one of {', '.join(choices)}")
        return token.text

    @staticmethod
    def _named_bits(cursor: Cursor) -> dict[str, int]:
        bits = {}
        while not cursor.at_end():
            name = cursor.take().text
            bits[name] = int(cursor.group("(").take().text)
            cursor.accept(",")
        return bits
