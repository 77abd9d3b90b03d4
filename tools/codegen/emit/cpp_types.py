"""What each shape is in C++, and how a value of it is written there."""
from collections import Counter

from codegen.spelling import cpp_name, literal
from codegen.model.der import Value, base128, encode_integer, pack_bits
from codegen.model.reals import Real
from codegen.model.shapes import Core, Field, Shape
from codegen.model.types import Model
from codegen.parser.syntax import OID, STRING_TYPES, Assignment, Module

# A C++ type of its own: an assignment's, or that of a core which stands inside another type.
Entity = Assignment | Core

_BUILT_IN = {
    "BOOLEAN": "bool", "INTEGER": "asn1::Integer", "BIT STRING": "asn1::Bits", "OCTET STRING": "asn1::Octets",
    "NULL": "asn1::Null", OID: "asn1::Oid", "RELATIVE-OID": "asn1::Octets", "UTCTime": "asn1::UtcTime",
    "GeneralizedTime": "asn1::GeneralizedTime", "ANY": "asn1::Any", "REAL": "asn1::Real",
    **{kind: "std::string" for kind in STRING_TYPES}}
_OF_THE_LIBRARY = ["Any", "Bits", "Box", "Choice", "EncodingRules", "ExtensibleChoice", "GeneralizedTime",
                   "InfoObject", "Integer", "Is", "Null", "Octets", "Oid", "Real", "Received", "SetOf", "Type",
                   "UtcTime"]
_OF_EVERY_BASE = ["Is", "Choice", "Kind"]
_OF_BASES = {"CHOICE": ["kind", "get", "make", "alternatives"], "INTEGER": ["as", "contents", "magnitude", "negative"],
             "BIT STRING": ["test", "set", "size", "octets"]}


def namespace_of(module: Module) -> str:
    return cpp_name(module.name.text, *_OF_THE_LIBRARY)


def member_name(core: Core, name: str) -> str:
    return cpp_name(name, *_OF_BASES.get(core.kind, []))


def has_own_definition(core: Core) -> bool:
    return core.has_members() or bool(core.names)


def unknown_name(core: Core) -> str:
    """Of the field in which an extensible SEQUENCE or SET keeps the members that the module does not have."""
    return cpp_name("unknown-members", *(member_name(core, one.name) for one in core.fields))


class CppTypes:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._reach: dict[Entity, set[Entity]] = {}
        self.in_place = [one for one in model.cores
                         if has_own_definition(one) and one.owner is None and not model.left_out.cause(one)]
        self._names: dict[Entity, str] = {one: cpp_name(one.name.text, *_OF_EVERY_BASE) for one in model.types}
        self._name_types_in_place()

    def _name_types_in_place(self) -> None:
        """Several may have one name, and the later ones are numbered. One whose name is still taken gets a suffix."""
        taken = {(one.module, name) for one, name in self._names.items()}
        counts: Counter[tuple[Module, str]] = Counter()
        for core in self.in_place:
            counts[core.module, core.name] += 1
            name = cpp_name(core.name, *_OF_EVERY_BASE) + "_" * (core.name in core.module.assignments)
            name += f"_{count}" if (count := counts[core.module, core.name]) > 1 else ""
            while (core.module, name) in taken:
                name += "_x"
            taken.add((core.module, name))
            self._names[core] = name

    def name(self, entity: Entity, seen_from: Module | None) -> str:
        name = self._names[entity]
        return name if entity.module is seen_from else f"asn1::{namespace_of(entity.module)}::{name}"

    def key(self, entity: Entity) -> str:
        """What the unit calls it."""
        return self.name(entity, entity.module) if isinstance(entity, Core) else entity.name.text

    def shape_of(self, entity: Entity) -> Shape:
        return Shape(entity) if isinstance(entity, Core) else self.model.types[entity]

    def defines_its_core(self, entity: Entity) -> bool:
        core = self.shape_of(entity).core
        return has_own_definition(core) and (core.owner or core) is entity

    def entity_in(self, shape: Shape) -> Entity | None:
        """The type of its own that a shape is, or is a list of."""
        if shape.named or has_own_definition(shape.core):
            return shape.named or shape.core.owner or shape.core
        return self.entity_in(shape.core.fields[0].shape) if shape.core.is_list() else None

    def parts(self, entity: Entity) -> list[Shape]:
        shape = self.shape_of(entity)
        return [one.shape for one in shape.core.fields] if self.defines_its_core(entity) else [shape]

    def reach(self, entity: Entity) -> set[Entity]:
        """All the types that a value of this one can hold."""
        if entity not in self._reach:
            found: set[Entity] = set()
            waiting = [entity]
            while waiting:
                more = {one for part in self.parts(waiting.pop()) if (one := self.entity_in(part))} - found
                found |= more
                waiting += more
            self._reach[entity] = found
        return self._reach[entity]

    def leads_back(self, shape: Shape, owner: Entity) -> bool:
        inner = self.entity_in(shape)
        return inner is not None and (inner is owner or owner in self.reach(inner))

    def is_boxed(self, one: Field, owner: Core) -> bool:
        return not one.shape.core.is_list() and self.leads_back(one.shape, owner.owner or owner)

    def of_shape(self, shape: Shape, module: Module | None) -> str:
        core = shape.core
        if shape.named or has_own_definition(core):
            return self.name(shape.named or core.owner or core, module)
        return f"std::vector<{self.of_shape(core.fields[0].shape, module)}>" if core.is_list() else _BUILT_IN[core.kind]

    def of_field(self, one: Field, owner: Core) -> str:
        name = self.of_shape(one.shape, owner.module)
        if self.is_boxed(one, owner):
            return f"asn1::Box<{name}>"
        optional = owner.kind != "CHOICE" and one.may_be_absent() and not one.default
        return f"std::optional<{name}>" if optional else name

    def value(self, shape: Shape, value: Value, module: Module | None) -> str:
        """An expression of exactly the shape's type."""
        core = shape.core
        own = self.of_shape(shape, module)
        bare = self.of_shape(Shape(core), module)
        named = next((name for name, number in core.names.items() if number == value), None)
        if isinstance(value, dict):
            parts = [(member_name(core, one.name), self.value(one.shape, value[one.name], module))
                     for one in core.fields if one.name in value]
            text = (f"{bare}::{parts[0][0]}({parts[0][1]})" if core.kind == "CHOICE"
                    else f"{bare}{{{', '.join(f'.{name} = {part}' for name, part in parts)}}}")
        elif isinstance(value, list):
            text = f"{bare}{{{', '.join(self.value(core.fields[0].shape, one, module) for one in value)}}}"
        elif named is not None and core.kind != "BIT STRING":
            text = f"{bare}::{member_name(core, named)}"
            bare = bare if core.kind == "ENUMERATED" else "asn1::Integer"
        else:
            text, bare = self._simple(core.kind, value), _BUILT_IN[core.kind]
        return text if own == bare else f"{own}({text})"

    @staticmethod
    def _simple(kind: str, value: Value) -> str:
        def octets(data: bytes) -> str:
            return f"asn1::Octets{{{', '.join(f'{one:#04x}' for one in data)}}}"

        if isinstance(value, tuple) and kind == OID:
            return f'asn1::Oid("{".".join(map(str, value))}")'
        if isinstance(value, bytes):
            return f"asn1::Any{{{octets(value)}}}" if kind == "ANY" else octets(value)
        if isinstance(value, str):
            if kind == "BIT STRING":
                return f"asn1::Bits({octets(pack_bits(value))}, {len(value)})"
            text = f"std::string({literal(value)}, {len(value.encode())})" if "\0" in value else literal(value)
            return text if kind in STRING_TYPES else f"{_BUILT_IN[kind]}{{{text}}}"
        if isinstance(value, Real):
            return f"*asn1::Real::from_contents({octets(value.contents)})"
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, int) and abs(value) < 2**63:
            return str(value)
        if isinstance(value, int):
            return f"asn1::Integer::from_contents({octets(encode_integer(value))})"
        return octets(b"".join(map(base128, value))) if isinstance(value, tuple) else "asn1::Null{}"
