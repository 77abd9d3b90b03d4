"""Writes OID values and information objects as constexpr C++.

Nothing here knows an algorithm: a class becomes a struct, and an object a value of it.
"""
from contextlib import nullcontext
from typing import Iterator

from codegen.emit.terms import BANNER, c_name
from codegen.expansion.classes import ClassField, fields_of
from codegen.model.algorithms import Algorithms, Entry, is_for_the_library
from codegen.model.shapes import Shape
from codegen.model.types import Model
from codegen.model.values import Constants, Values
from codegen.parser.syntax import OID, Assignment, Written
from codegen.spelling import literal, snake_case
from codegen.wire.plan import BUILT_IN, Plan

_SCALARS = {OID: "asn1::Oid", "UTF8String": "std::string_view", "INTEGER": "std::size_t", "BOOLEAN": "bool",
            "BIT STRING": "unsigned"}

_INCLUDES = """#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "codec/values/oid.hpp"
#include "codec/schema/placeholder.hpp"
#include "wire.hpp"
"""


def _struct_name(definition: Assignment) -> str:
    return definition.name.text.title().replace("-", "")


def _dotted(arcs: tuple[int, ...]) -> str:
    return f'"{".".join(map(str, arcs))}"'


class Tables:
    def __init__(self, model: Model, values: Values, algorithms: Algorithms, plan: Plan, own: Plan) -> None:
        self._model = model
        self._values = values
        self._plan = plan
        self._own = own
        self._algorithms = algorithms
        self._arrays: list[str] = []

    def header(self, constants: Constants) -> str:
        lines = [BANNER + _INCLUDES, "namespace keycodec::oid {"]
        named = set()
        for one, (_, value) in constants.items():
            if one.module.bundled and isinstance(value, tuple) and (name := snake_case(one.name.text)) not in named:
                named.add(name)
                lines.append(f"inline constexpr asn1::Oid {name}{{{_dotted(value)}}};")
        lines += ["}", "", "namespace keycodec::tables {", *self._enumerations()]
        for definition, objects in self._algorithms.by_class.items():
            with self._model.mistakes.noted():
                lines += self._struct(definition)
                lines += self._table(definition, objects)
        return "\n".join([*lines, "}", ""])

    def _enumerations(self) -> Iterator[str]:
        for one, shape in self._model.types.items():
            if one.module.name.text == "AlgorithmInformation" and shape.core.kind == "ENUMERATED":
                items = ", ".join(map(snake_case, shape.core.names))
                yield f"enum class {c_name(one.name.text)} : std::uint8_t {{ {items} }};"

    def _name(self, one: Entry) -> str:
        module = one.assignment.module
        prefix = "" if module.bundled else f"of_{c_name(module.name.text)}_"
        return prefix + snake_case(one.assignment.name.text)

    def _shape_of(self, field: ClassField, owner: Assignment) -> Shape:
        assert field.governor
        shape = self._model.shape(field.governor, owner.module, field.name.text)
        self._model.filled(shape.core)
        return shape

    def _struct(self, definition: Assignment) -> Iterator[str]:
        yield f"\nstruct {_struct_name(definition)} {{"
        for name, field in fields_of(definition).items():
            yield f"    {self._cpp_type(field, definition)} {snake_case(name)}{{}};"
            if name == "&id":
                yield "    std::string_view dotted_id{};  // for the public oid(), which gives a view"
        yield "};"

    def _cpp_type(self, field: ClassField, owner: Assignment) -> str:
        if field.governor is None:
            return "wire::asn_TYPE_descriptor_t*"
        if other := self._model.objects.class_in(field, owner):
            order = list(self._algorithms.by_class)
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

    def _table(self, definition: Assignment, objects: list[Entry]) -> Iterator[str]:
        struct = _struct_name(definition)
        taken: dict[str, Entry] = {}
        for one in objects:
            members = []
            for name, field in fields_of(definition).items():
                written = one.object.setting(name)
                with self._model.mistakes.noted():
                    if written:
                        value = self._value(field, written, definition, one)
                        members.append(f".{snake_case(name)} = {value}")
                        if name == "&id":
                            members.append(f".dotted_id = {value}")
                        self._claim_identities(field, written, definition, one, taken)
                        if definition.name.text == "PROFILE":
                            self._check_profile_field(name, written)
            yield from self._arrays
            self._arrays.clear()
            yield f"inline constexpr {struct} {self._name(one)}{{{', '.join(members)}}};"
        pointers = ", ".join(f"&{self._name(one)}" for one in objects)
        table = f"all_{snake_case(definition.name.text)}s"
        yield f"inline constexpr std::array<const {struct}*, {len(objects)}> {table}{{{pointers}}};"

    def _claim_identities(self, field: ClassField, written: Written, definition: Assignment, one: Entry,
                          taken: dict[str, Entry]) -> None:
        """An object is looked up by its UNIQUE OID, its name and its aliases, so each must be its alone."""
        if not field.unique and field.name.text not in ("&name", "&aliases"):
            return
        value = self._values.whole(self._shape_of(field, definition), written)
        for key in value if isinstance(value, list) else [value]:
            text = ".".join(map(str, key)) if isinstance(key, tuple) else f'"{key!s}"'.lower()
            if (first := taken.setdefault(text, one)) is not one:
                name = one.assignment.name
                name.fail(f"{name.text} and {first.assignment.name.text} both go by {text}")

    def _value(self, field: ClassField, written: Written, definition: Assignment, owner: Entry) -> str:
        array = f"{self._name(owner)}_{snake_case(field.name.text)}"
        token = written.tokens.rewound().peek()
        if field.governor is None:
            return self._descriptor(field, written, owner, array)
        if other := self._model.objects.class_in(field, definition):
            items = self._references(other, written, field.holds_a_set(), owner)
            if not field.holds_a_set():
                return "".join(items) or token.fail("this is no object")
            return self._array(f"const {_struct_name(other)}*", array, items)
        shape = self._shape_of(field, definition)
        value = self._values.whole(shape, written)
        if isinstance(value, tuple):
            return _dotted(value)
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

    def _descriptor(self, field: ClassField, written: Written, owner: Entry, name: str) -> str:
        """A type that is not bundled gets a placeholder, so that an edit to it leaves this header as it is."""
        model, module = self._model, owner.assignment.module
        source = self._algorithms.published_types.get(written, (model.objects.named(owner.assignment)[0], field))
        shape = model.type_in(*source, written)
        while shape.named and not shape.named.module.bundled and model.is_just_named(shape) and shape.core.fields:
            shape = model.types[shape.named]
        if module.bundled or (shape.named in self._plan.named and model.is_just_named(shape)):
            return f"&wire::asn_DEF_{c_name(self._plan.node_for(shape).descriptor)}"
        if shape == Shape(shape.core) and shape.core.kind in BUILT_IN:
            return f"&wire::asn_DEF_{c_name(shape.core.kind)}"
        key = f"{owner.assignment.name.text}.{field.name.text}"
        self._own.add_type_of_object(module, key, shape)
        self._arrays.append(f"inline constinit auto {name} = codec::placeholder({literal(module.name.text)}, "
                            f"{literal(key)});")
        return "&" + name

    def _references(self, definition: Assignment, written: Written, is_set: bool, owner: Entry) -> list[str]:
        """A published object may name objects that are faulty or have no row. They are left out."""
        is_ours = is_for_the_library(self._model.expander.class_of(owner.assignment))
        objects = []
        with nullcontext() if is_ours else self._model.mistakes.tolerated():
            objects = self._model.objects.written(written, definition, is_set)
        rows = [self._algorithms.by_assignment.get(one.assignment) for one in objects]
        if is_ours and None in rows:
            written.tokens.rewound().peek().fail(f"each {definition.name.text} here needs an assignment of its own")
        return list(dict.fromkeys(f"&{self._name(one)}" for one in rows if one))

    def _check_profile_field(self, field: str, written: Written) -> None:
        """A profile names only rules that exist, and does not take the name of one that is built in."""
        def listed(name: str) -> list[str]:
            return [token.text for token in self._model.scope.bundled("Rules", name).body or []]

        for token in (token for token in written.tokens if token.text.startswith('"')):
            if field == "&name" and token.text.lower() in listed("built-in-profiles"):
                token.fail(f"there is already a profile {token.text}")
            if field in ("&errors", "&warnings", "&waived") and token.text not in listed("rules"):
                token.fail(f"there is no rule {token.text}; `keycodec rules` lists them")
