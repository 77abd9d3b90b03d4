"""Writes the C++ of one type, one value or one object."""
import textwrap
from dataclasses import replace
from typing import Iterator

from codegen.emit.cpp_types import CppTypes, Entity, member_name, unknown_name
from codegen.emit.terms import layout_of
from codegen.model.pairings import Pairing
from codegen.model.shapes import Core, Field
from codegen.model.values import Constants, Values
from codegen.parser.syntax import OID, Assignment, Module
from codegen.spelling import cpp_name, printable
from codegen.wire.nodes import Node
from codegen.wire.plan import Plan


def _wrapped(start: str, items: list[str], end: str) -> list[str]:
    text = start + ", ".join(one.replace(" ", "\0") for one in items) + end
    indent = " " * (len(start) - len(start.lstrip()) + 4)
    return [line.replace("\0", " ") for line in
            textwrap.wrap(text, 120, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)]


class Definitions:
    def __init__(self, types: CppTypes, values: Values, plan: Plan, constants: Constants,
                 schemas: dict[Module, str]) -> None:
        """`schemas` names the function that gives each module's schema, if the library does not have it."""
        self._model = types.model
        self._types = types
        self._values = values
        self._plan = plan
        self._constants = constants
        self._schemas = schemas

    def is_constexpr(self, assignment: Assignment) -> bool:
        shape, value = self._constants[assignment]
        is_small = shape.core.kind == "INTEGER" and isinstance(value, int) and abs(value) < 2**63
        return is_small or shape.core.kind in (OID, "BOOLEAN")

    def constant(self, assignment: Assignment) -> str:
        shape, value = self._constants[assignment]
        name = cpp_name(assignment.name.text, "asn1", "std")
        if not self.is_constexpr(assignment):
            module = assignment.module
            held = self._types.of_shape(shape, module)
            return f"inline const {held} {name} = {self._types.value(shape, value, module)};"
        if isinstance(value, tuple):
            return f'inline constexpr asn1::Oid {name}{{"{".".join(map(str, value))}"}};'
        plain = "bool" if isinstance(value, bool) else "std::int64_t"
        return f"inline constexpr {plain} {name} = {str(value).lower()};"

    @staticmethod
    def comment(entity: Entity) -> list[str]:
        if isinstance(entity, Core):
            return [f"/// The {entity.kind} that is written in place on line {entity.syntax.token.line} of the module."]
        assert entity.text
        return [f"/// {printable(line)}" for line in entity.text.lines()]

    def _is_alias(self, entity: Entity) -> bool:
        shape = self._types.shape_of(entity)
        return (shape.named is not None and entity not in self._types.reach(entity)
                and replace(shape, named=None) == replace(self._model.types[shape.named], named=None))

    def definition(self, entity: Entity) -> list[str]:
        name = self._types.name(entity, entity.module)
        shape = self._types.shape_of(entity)
        core = shape.core
        if not self._types.defines_its_core(entity):
            base = self._types.of_shape(shape, entity.module)
            if self._is_alias(entity):
                return [f"using {name} = {base};"]
            # GCC 12 can't call a consteval constructor that is inherited.
            from_literal = [f"    {name}() = default;",
                            f"    consteval {name}(const char* dotted) : Is(_underlying(dotted)) {{}}"]
            return [f"struct {name} : asn1::Is<{base}> {{", "    using Is::Is;",
                    *from_literal * (core.kind == OID), "};"]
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
            if self._has_late_default(one, core):
                start = f" = _default_{member_name(core, one.name)}()"
                yield f"    static {self._types.of_field(one, core)}{start[2:]};"
            elif one.default and start and self._values.default(one) != []:
                start = " = " + self._types.value(one.shape, self._values.default(one), core.module)
            yield f"    {self._types.of_field(one, core)} {member_name(core, one.name)}{start};"
        if core.insertion is not None:
            yield f"    std::vector<asn1::Any> {unknown_name(core)}{{}};  ///< Those of a later version, as they came."
        yield "\n" * bool(core.fields) + f"    bool operator==(const {name}&) const = default;\n}};"

    def _has_late_default(self, one: Field, core: Core) -> bool:
        """Such a list's elements are not complete types yet where it is declared."""
        return (one.default is not None and one.shape.core.is_list() and self._values.default(one) != [] and
                self._types.leads_back(one.shape, core.owner or core))

    def _choice(self, name: str, core: Core) -> Iterator[str]:
        """Inside the struct, types have their full names, since a member of its base could hide a short one."""
        base = "Choice" if core.insertion is None else "ExtensibleChoice"
        yield from _wrapped(f"struct {name} : asn1::{base}<", [self._types.of_field(one, core) for one in core.fields],
                            "> {")
        yield from _wrapped("    enum class Kind { ", [member_name(core, one.name) for one in core.fields], " };")
        yield "    std::optional<Kind> kind() const noexcept { return Choice::kind<Kind>(); }\n"
        for index, one in enumerate(core.fields):
            held = self._types.of_shape(one.shape, None)
            getter = member_name(core, one.name)
            yield f"    const {held}* {getter}() const noexcept {{ return get<{index}, {held}>(); }}"
        yield ""
        taken = {member_name(core, one.name) for one in core.fields}
        for index, one in enumerate(core.fields):
            held, chooser = self._types.of_shape(one.shape, None), "mutable_" + one.name.replace("-", "_")
            while chooser in taken:
                chooser += "_"
            yield f"    template <class = void> {held}& {chooser}() {{ return _choose<{index}, {held}>(); }}"
        yield ""
        late = (core.owner or core) in self._types.reach(core.owner or core)
        for head, body in self._makers(name, core, ""):
            yield f"    template <class = void> static {name} {head}{';' if late else body}"
        yield "};"

    def _makers(self, name: str, core: Core, prefix: str) -> Iterator[tuple[str, str]]:
        for index, one in enumerate(core.fields):
            yield (f"{prefix}{member_name(core, one.name)}({self._types.of_shape(one.shape, None)} value)",
                   f" {{ return make<{name}, {index}>(std::move(value)); }}")

    def late_makers(self, entity: Entity) -> Iterator[str]:
        core = self._types.shape_of(entity).core
        name = self._types.name(entity, entity.module)
        if not self._types.defines_its_core(entity):
            return
        if core.kind == "CHOICE":
            yield ""
            makers = self._makers(name, core, name + "::")
            yield from (f"template <class> {name} {head}{body}" for head, body in makers)
        for one in (one for one in core.fields if self._has_late_default(one, core)):
            yield (f"\ninline {self._types.of_field(one, core)} {name}::_default_{member_name(core, one.name)}() "
                   f"{{ return {self._types.value(one.shape, self._values.default(one), core.module)}; }}")

    def traits(self, entity: Entity) -> Iterator[str]:
        core = self._types.shape_of(entity).core
        name = self._types.name(entity, None).removeprefix("asn1::")
        if isinstance(entity, Core) or not self._is_alias(entity):
            key = self._types.key(entity)
            node = self._plan.unlisted[entity.module.name.text, key] if isinstance(entity, Core) \
                else self._plan.named[entity]
            identity = self._identity(entity.module, key, node)
            yield f"template <> inline constexpr Identity identity<asn1::{name}>{identity};"
        if core.kind in ("SEQUENCE", "SET") and self._types.defines_its_core(entity):
            fields = [member_name(core, one.name) for one in core.fields]
            base = "List" if core.insertion is None else "ExtensibleList"
            fields = fields if core.insertion is None else [unknown_name(core), *fields]
            yield from _wrapped(f"template <> struct Members<asn1::{name}> : {base}<",
                                [f"&asn1::{name}::{one}" for one in fields], "> {};")

    def is_extensible_struct(self, entity: Entity) -> bool:
        core = self._types.shape_of(entity).core
        return core.kind in ("SEQUENCE", "SET") and core.insertion is not None and not self._is_alias(entity)

    def tuple_traits(self, entity: Entity) -> Iterator[str]:
        """With these, a structured binding of an extensible struct leaves its unknown members out."""
        core = self._types.shape_of(entity).core
        name, base = (f"keycodec::{self._types.name(one, None)}" for one in (entity, core.owner or core))
        yield f"template <> struct std::tuple_size<{name}> : keycodec::asn1::detail::Members<{base}>::Size {{}};"
        yield (f"template <std::size_t I> struct std::tuple_element<I, {name}>"
               f" : keycodec::asn1::detail::Field<I, {base}> {{}};")

    def info_object(self, pairing: Pairing) -> Iterator[str]:
        module, title = pairing.module, pairing.name
        name, value = cpp_name(title, "asn1", "std"), pairing.id
        if isinstance(value, tuple) and pairing.id_shape.core.kind == OID:
            id_type, constness = "", "constexpr"
            id_value = f'asn1::Oid("{".".join(map(str, value))}")'
        else:
            id_type, constness = ", " + self._types.of_shape(pairing.id_shape, module), "const"
            id_value = self._types.value(pairing.id_shape, value, module)
        if not pairing.has_one_field:
            yield f"inline {constness} struct {name}_fields {{"
        for field, shape in pairing.types.items():
            key = pairing.type_name(field)
            node = self._plan.unlisted.get((module.name.text, key))
            arguments = [id_value, *([self._identity(module, key, node)] if node else [])]
            seen_from = module if pairing.has_one_field else None  # a field may have the name of a type
            held = f"asn1::InfoObject<{self._types.of_shape(shape, seen_from)}{id_type}>"
            start = f"inline {constness} {held} {name}" if pairing.has_one_field else f"    {held} {cpp_name(field)}"
            yield from _wrapped(start + "{", arguments, "};")
        if not pairing.has_one_field:
            yield f"}} {name}{{}};"

    def _identity(self, module: Module, name: str, node: Node) -> str:
        schema = f", codec::{self._schemas[module]}" if module in self._schemas else ""
        return f'{{"{module.name.text}", "{name}", {layout_of(node)}U{schema}}}'
