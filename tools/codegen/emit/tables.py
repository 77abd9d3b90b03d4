"""Writes OID values and information objects as constexpr C++.

Nothing here knows an algorithm: a class becomes a struct, and an object a value of it.
"""
from typing import Iterator

from codegen.spelling import literal, snake_case
from codegen.emit.terms import BANNER, c_name
from codegen.expansion.classes import ClassField, class_of, fields_of
from codegen.model import der
from codegen.model.algorithms import Object, Objects
from codegen.model.shapes import Shape, Written
from codegen.model.types import Model
from codegen.model.values import Constants, Values
from codegen.parser.syntax import OID, Assignment, Module
from codegen.parser.types import parse_type
from codegen.tokens.cursor import Cursor
from codegen.wire.library_types import check_profile_field
from codegen.wire.plan import Plan

_SCALARS = {OID: "Oid", "UTF8String": "std::string_view", "INTEGER": "std::size_t", "BOOLEAN": "bool",
            "BIT STRING": "unsigned"}

_INCLUDES = """#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "codec/oid.hpp"
#include "wire.hpp"
"""


def _struct_name(definition: Assignment) -> str:
    return definition.name.text.title().replace("-", "")


class Tables:
    def __init__(self, model: Model, values: Values, plan: Plan) -> None:
        self._model = model
        self._values = values
        self._plan = plan
        self._objects = Objects(model, values)
        self._arrays: list[str] = []

    def header(self, constants: Constants) -> str:
        lines = [BANNER + _INCLUDES, "namespace keycodec::oid {"]
        named = set()
        for one, (_, value) in constants.items():
            if one.module.bundled and isinstance(value, tuple) and (name := snake_case(one.name.text)) not in named:
                named.add(name)
                lines += [self._octets(name + "_octets", value),
                          f"inline constexpr Oid {name}{self._oid(name + '_octets', value)};"]
        lines += ["}", "", "namespace keycodec::tables {", *self._enumerations()]
        for definition, objects in self._objects.by_class.items():
            with self._model.mistakes.noted():
                lines += self._struct(definition)
                lines += self._table(definition, objects)
        return "\n".join([*lines, "}", ""])

    @staticmethod
    def _octets(name: str, arcs: tuple[int, ...]) -> str:
        return f"inline constexpr std::uint8_t {name}[] = {{{', '.join(map(hex, der.encode_oid(arcs)))}}};"

    @staticmethod
    def _oid(octets: str, arcs: tuple[int, ...]) -> str:
        return f'{{{octets}, "{".".join(map(str, arcs))}"}}'

    def _enumerations(self) -> Iterator[str]:
        for one, shape in self._model.types.items():
            if one.module.name.text == "AlgorithmInformation" and shape.core.kind == "ENUMERATED":
                items = ", ".join(map(snake_case, shape.core.names))
                yield f"enum class {c_name(one.name.text)} : std::uint8_t {{ {items} }};"

    def _name(self, one: Object) -> str:
        module = one.assignment.module
        prefix = "" if module.bundled else f"m{list(self._model.scope.modules.values()).index(module)}_"
        return prefix + snake_case(one.assignment.name.text)

    def _class_in(self, field: ClassField, owner: Assignment) -> Assignment | None:
        if not field.governor:
            return None
        return class_of(Assignment(field.name, owner.module, field.governor), self._model.scope)

    def _shape_of(self, field: ClassField, owner: Assignment) -> Shape:
        assert field.governor
        shape = self._model.shape(field.governor, owner.module, field.name.text)
        self._model.filled(shape.core)
        return shape

    def _struct(self, definition: Assignment) -> Iterator[str]:
        yield f"\nstruct {_struct_name(definition)} {{"
        for name, field in fields_of(definition).items():
            yield f"    {self._cpp_type(field, definition)} {snake_case(name)}{{}};"
        yield "};"

    def _cpp_type(self, field: ClassField, owner: Assignment) -> str:
        if field.governor is None:
            return "wire::asn_TYPE_descriptor_t*"
        if other := self._class_in(field, owner):
            order = list(self._objects.by_class)
            if other not in order[:order.index(owner)]:
                field.name.fail(f"{other.name.text} must be defined before {owner.name.text}")
            pointer = f"const {_struct_name(other)}*"
            return f"std::span<{pointer} const>" if field.name.text[1].isupper() else pointer
        core = self._shape_of(field, owner).core
        if core.kind == "ENUMERATED":
            return c_name(core.name)
        if core.is_list() and core.fields[0].shape.core.kind in ("UTF8String", "INTEGER"):
            return f"std::span<const {_SCALARS[core.fields[0].shape.core.kind]}>"
        if core.kind not in _SCALARS:
            field.name.fail(f"a field of type {core.kind} can't be put in a table")
        return _SCALARS[core.kind]

    def _table(self, definition: Assignment, objects: list[Object]) -> Iterator[str]:
        struct = _struct_name(definition)
        taken: dict[str, Object] = {}
        for one in objects:
            members = []
            for name, field in fields_of(definition).items():
                written = one.fields.get(name) or (Written(field.default, definition.module) if field.default else None)
                with self._model.mistakes.noted():
                    if written:
                        members.append(f".{snake_case(name)} = {self._value(field, written, definition, one)}")
                        self._claim_identities(field, written, definition, one, taken)
                        if definition.name.text == "PROFILE":
                            check_profile_field(name, written)
            yield from self._arrays
            self._arrays.clear()
            yield f"inline constexpr {struct} {self._name(one)}{{{', '.join(members)}}};"
        pointers = ", ".join(f"&{self._name(one)}" for one in objects)
        table = f"all_{snake_case(definition.name.text)}s"
        yield f"inline constexpr std::array<const {struct}*, {len(objects)}> {table}{{{pointers}}};"

    def _claim_identities(self, field: ClassField, written: Written, definition: Assignment, one: Object,
                          taken: dict[str, Object]) -> None:
        """An object is looked up by its UNIQUE OID, its name and its aliases, so each must be its alone."""
        if not field.unique and field.name.text not in ("&name", "&aliases"):
            return
        value = self._values.whole(self._shape_of(field, definition), written)
        for key in value if isinstance(value, list) else [value]:
            text = ".".join(map(str, key)) if isinstance(key, tuple) else f'"{key!s}"'.lower()
            if (first := taken.setdefault(text, one)) is not one:
                name = one.assignment.name
                name.fail(f"{name.text} and {first.assignment.name.text} both go by {text}")

    def _value(self, field: ClassField, written: Written, definition: Assignment, owner: Object) -> str:
        array = f"{self._name(owner)}_{snake_case(field.name.text)}"
        cursor = written.tokens.rewound()
        token = cursor.peek()
        if field.governor is None:
            shape = self._model.shape(parse_type(cursor), written.module, f"Type-in-{owner.assignment.name.text}")
            return f"&wire::asn_DEF_{c_name(self._plan.descriptor_for(shape))}"
        if other := self._class_in(field, definition):
            if field.name.text[1].islower():
                return "".join(self._references(other, cursor, written.module)) or token.fail("this is no object")
            items = self._references(other, cursor.group() if cursor.sees("{") else cursor, written.module)
            return self._array(f"const {_struct_name(other)}*", array, items)
        shape = self._shape_of(field, definition)
        value = self._values.whole(shape, written)
        if isinstance(value, tuple):
            self._arrays.append(self._octets(array, value))
            return self._oid(array, value)
        if isinstance(value, list):
            items = [literal(one) if isinstance(one, str) else str(one) for one in value]
            return self._array(_SCALARS[shape.core.fields[0].shape.core.kind], array, items)
        if isinstance(value, str):
            return hex(int(value[::-1] or "0", 2)) if shape.core.kind == "BIT STRING" else literal(value)
        if shape.core.kind == "ENUMERATED":
            chosen = next(name for name, number in shape.core.names.items() if number == value)
            return f"{c_name(shape.core.name)}::{snake_case(chosen)}"
        if not isinstance(value, int) or not 0 <= value < 2**31:
            token.fail(f"{token.text} is out of range")
        return str(value).lower()

    def _array(self, element: str, name: str, items: list[str]) -> str:
        self._arrays.append(f"inline constexpr std::array<{element}, {len(items)}> {name}{{{', '.join(items)}}};")
        return name

    def _references(self, definition: Assignment, cursor: Cursor, module: Module, depth: int = 0) -> list[str]:
        """The objects of a set. One that is imported from a module that is not there is left out."""
        found = []
        for part in cursor.split("|", ",", "UNION"):
            token = part.take()
            scope = self._model.scope
            if token.text == "..." or (token.text in module.imports and not scope.look_up(module, token.text)):
                continue
            target = scope.find(module, token)
            if token.is_type_name() and target.body and depth < 20:
                found += self._references(definition, target.body.rewound().group(), target.module, depth + 1)
            elif (one := self._objects.by_assignment.get(target)) and one in self._objects.by_class[definition]:
                found.append(f"&{self._name(one)}")
            else:
                token.fail(f"{token.text} is not a {definition.name.text}")
        return list(dict.fromkeys(found))
