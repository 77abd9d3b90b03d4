"""Writes the public header of each module: its constants, and a plain value type for each of its types."""
import textwrap
from dataclasses import replace
from typing import Iterator

from codegen.emit.cpp_types import CppTypes, Entity, has_own_definition, member_name, namespace_of
from codegen.spelling import cpp_name
from codegen.emit.terms import layout_of
from codegen.model.shapes import Core
from codegen.model.types import Model
from codegen.model.values import Constants, Values
from codegen.parser.syntax import OID, Assignment, Module
from codegen.wire.plan import Plan

_OPENSSL_MACROS = {"ub-common-name", "ub-email-address", "ub-locality-name", "ub-name", "ub-organization-name",
                   "ub-organization-unit-name", "ub-state-name", "ub-title"}


def _wrapped(start: str, items: list[str], end: str) -> list[str]:
    text = start + ", ".join(one.replace(" ", "\0") for one in items) + end
    indent = " " * (len(start) - len(start.lstrip()) + 4)
    return [line.replace("\0", " ") for line in
            textwrap.wrap(text, 120, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)]


class Headers:
    def __init__(self, model: Model, values: Values, plan: Plan, constants: Constants) -> None:
        self._model = model
        self._values = values
        self._plan = plan
        self._constants = constants
        self._types = CppTypes(model)
        self._entities: dict[Module, list[Entity]] = {one: [] for one in model.scope.modules.values()
                                                      if not one.tables_only}
        inner = [core for core in model.cores if has_own_definition(core) and core.owner is None]
        ordered: list[Entity] = [*(one for one in model.scope.assignments() if one in model.types), *inner]
        for entity in ordered:
            self._entities.get(entity.module, []).append(entity)

    def files(self) -> dict[str, str]:
        """Modules whose types use each other's share the header of the first."""
        files = {}
        for module in self._entities:
            group = [one for one in self._entities
                     if one is module or (one in self._uses(module) and module in self._uses(one))]
            head = [f"/// The ASN.1 module {module.name.text}. "
                    f"Generated from {module.name.path.name}: edit that, not this.",
                    "#pragma once", ""]
            body = self._header(group) if group[0] is module else [f"#include <keycodec/asn1/{group[0].name.text}.hpp>"]
            files[module.name.text + ".hpp"] = "\n".join([*head, *body, ""])
        return files

    def every_type(self) -> str:
        """For the tests."""
        names = [self._types.name(one, None) for one in self._plan.named]
        return "\n".join([*(f"#include <keycodec/asn1/{one.name.text}.hpp>" for one in self._entities), "",
                          "namespace keycodec {", "template <class Visit>",
                          "void visit_every_type(const Visit& visit) {",
                          *(f"    visit(static_cast<{name}*>(nullptr));" for name in names), "}", "}", ""])

    def _uses(self, module: Module) -> set[Module]:
        starts = [self._types.entity_in(shape) for one, (shape, _) in self._constants.items()
                  if one.module is module and shape.core.kind != OID]
        entities: set[Entity] = {*self._entities[module], *(one for one in starts if one)}
        return {one.module for entity in entities for one in self._types.reach(entity) | {entity}}

    def _header(self, group: list[Module]) -> Iterator[str]:
        used = {one.name.text for module in group for one in self._uses(module) if one not in group}
        yield "#include <keycodec/asn1.hpp>"
        yield from (f"#include <keycodec/asn1/{name}.hpp>" for name in sorted(used))
        yield "#include <keycodec/modules.hpp>\n\n#if KEYCODEC_HAS_CXX20"
        entities = self._in_order([one for module in group for one in self._entities[module]])
        constants = [one for one in self._constants if one.module in group]
        simple = [one for one in constants if self._is_constexpr(one)]
        # <openssl/asn1.h> has macros for some of X.520's upper bounds.
        bounds = [cpp_name(one.name.text) for one in constants if one.name.text in _OPENSSL_MACROS]
        yield from (f'#pragma push_macro("{name}")\n#undef {name}' for name in bounds)
        recursive = [one for one in entities if one in self._types.reach(one)]
        blocks = [(one.module, [self._constant(one)]) for one in simple]
        blocks += [(one.module, [f"struct {self._types.name(one, one.module)};"]) for one in recursive]
        blocks += [(one.module, ["", *self._comment(one), *self._definition(one)]) for one in entities]
        blocks += [(one.module, list(self._late_makers(one))) for one in recursive]
        blocks += [(one.module, ["", self._constant(one)]) for one in constants if one not in simple]
        current = None
        for module, lines in blocks or [(group[0], [])]:
            if module is not current:
                yield "}\n" * (current is not None) + f"namespace keycodec::asn1::{namespace_of(module)} {{\n"
            current = module
            yield from lines
        yield "\n}\n\n// How `decode` and `encode` see these types.\nnamespace keycodec::asn1::detail {"
        for one in entities:
            yield from self._traits(one)
        yield "}"
        yield from (f'#pragma pop_macro("{name}")' for name in bounds)
        yield "#endif"

    def _in_order(self, entities: list[Entity]) -> list[Entity]:
        """Each after those that must be complete before it."""
        ordered: dict[Entity, None] = {}

        def visit(entity: Entity) -> None:
            own = self._types.defines_its_core(entity)
            for part in self._types.parts(entity):
                inner = self._types.entity_in(part)
                # In a cycle, only a base and a named list are held by value.
                needed = not self._types.leads_back(part, entity) or (part.named and (not own or part.core.is_list()))
                if inner in entities and inner not in ordered and needed:
                    assert inner
                    visit(inner)
            ordered[entity] = None

        for one in entities:
            visit(one)
        return list(ordered)

    def _is_constexpr(self, assignment: Assignment) -> bool:
        shape, value = self._constants[assignment]
        is_small = shape.core.kind == "INTEGER" and isinstance(value, int) and abs(value) < 2**63
        return is_small or shape.core.kind in (OID, "BOOLEAN")

    def _constant(self, assignment: Assignment) -> str:
        shape, value = self._constants[assignment]
        name = cpp_name(assignment.name.text, "asn1", "std")
        if not self._is_constexpr(assignment):
            module = assignment.module
            held = self._types.of_shape(shape, module)
            return f"inline const {held} {name} = {self._types.value(shape, value, module)};"
        if isinstance(value, tuple):
            return f'inline constexpr asn1::Oid {name}{{"{".".join(map(str, value))}"}};'
        plain = "bool" if isinstance(value, bool) else "std::int64_t"
        return f"inline constexpr {plain} {name} = {str(value).lower()};"

    @staticmethod
    def _comment(entity: Entity) -> list[str]:
        if isinstance(entity, Core):
            return [f"/// The {entity.kind} that is written in place on line {entity.syntax.token.line} of the module."]
        assert entity.text
        return [f"/// {line}" for line in entity.text.lines()]

    def _is_alias(self, entity: Entity) -> bool:
        shape = self._types.shape_of(entity)
        return (shape.named is not None and entity not in self._types.reach(entity)
                and replace(shape, named=None) == replace(self._model.types[shape.named], named=None))

    def _definition(self, entity: Entity) -> list[str]:
        name = self._types.name(entity, entity.module)
        shape = self._types.shape_of(entity)
        core = shape.core
        if not self._types.defines_its_core(entity):
            base = self._types.of_shape(shape, entity.module)
            if self._is_alias(entity):
                return [f"using {name} = {base};"]
            return [f"struct {name} : asn1::Is<{base}> {{", "    using Is::Is;", "};"]
        if core.has_members():
            return list(self._choice(name, core) if core.kind == "CHOICE" else self._struct(name, core))
        items = [f"{member_name(core, item)} = {number}" for item, number in core.names.items()]
        if core.kind == "ENUMERATED":
            return [f"enum class {name} : std::int64_t {{", *(f"    {item}," for item in items), "};"]
        base, number = ("Integer", "std::int64_t") if core.kind == "INTEGER" else ("Bits", "std::size_t")
        return [f"struct {name} : asn1::Is<asn1::{base}> {{", "    using Is::Is;",
                *(f"    static constexpr {number} {item};" for item in items), "};"]

    def _struct(self, name: str, core: Core) -> Iterator[str]:
        yield f"struct {name} {{"
        for one in core.fields:
            start = "" if self._types.leads_back(one.shape, core.owner or core) else "{}"
            if one.default and (start or one.shape.core.is_list()):
                value = self._values.whole(one.shape, one.default)
                start = " = " + self._types.value(one.shape, value, core.module) if value != [] else start
            yield f"    {self._types.of_field(one, core)} {member_name(core, one.name)}{start};"
        yield "\n" * bool(core.fields) + f"    bool operator==(const {name}&) const = default;\n}};"

    def _choice(self, name: str, core: Core) -> Iterator[str]:
        yield from _wrapped(f"struct {name} : asn1::Choice<", [self._types.of_field(one, core) for one in core.fields],
                            "> {")
        yield from _wrapped("    enum class Kind { ", [member_name(core, one.name) for one in core.fields], " };")
        yield "    std::optional<Kind> kind() const noexcept { return Choice::kind<Kind>(); }\n"
        for index, one in enumerate(core.fields):
            held = self._types.of_shape(one.shape, core.module)
            getter = member_name(core, one.name)
            yield f"    const {held}* {getter}() const noexcept {{ return get<{index}, {held}>(); }}"
        yield ""
        late = (core.owner or core) in self._types.reach(core.owner or core)
        for head, body in self._makers(name, core, ""):
            yield f"    static {name} {head}{';' if late else body}"
        yield "};"

    def _makers(self, name: str, core: Core, prefix: str) -> Iterator[tuple[str, str]]:
        for index, one in enumerate(core.fields):
            yield (f"{prefix}{member_name(core, one.name)}({self._types.of_shape(one.shape, core.module)} value)",
                   f" {{ return make<{name}, {index}>(std::move(value)); }}")

    def _late_makers(self, entity: Entity) -> Iterator[str]:
        core = self._types.shape_of(entity).core
        if core.kind == "CHOICE" and self._types.defines_its_core(entity):
            name = self._types.name(entity, entity.module)
            yield ""
            yield from (f"inline {name} {head}{body}" for head, body in self._makers(name, core, name + "::"))

    def _traits(self, entity: Entity) -> Iterator[str]:
        core = self._types.shape_of(entity).core
        name = self._types.name(entity, None).removeprefix("asn1::")
        if isinstance(entity, Assignment) and not self._is_alias(entity):
            yield (f'template <> inline constexpr Identity identity<asn1::{name}>{{"{entity.module.name.text}", '
                   f'"{entity.name.text}", {layout_of(self._plan.named[entity])}U}};')
        if core.kind in ("SEQUENCE", "SET") and self._types.defines_its_core(entity):
            members = [f"&asn1::{name}::{member_name(core, one.name)}" for one in core.fields]
            yield from _wrapped(f"template <> struct Members<asn1::{name}> : List<", members, "> {};")
