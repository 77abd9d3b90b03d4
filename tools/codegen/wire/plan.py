"""Gives each shape a node and a descriptor.

A shape is laid out in one of three ways, by the tags that it has:

    bare      SEQUENCE {...}               the core's own descriptor
    retagged  [1] IMPLICIT SEQUENCE {...}  a descriptor with that tag, and the same slots
    wrapped   [1] EXPLICIT T               [1] IMPLICIT SEQUENCE { value T }, which has the same encoding

A member's one tag goes on its slot, so most members are bare.
"""
from dataclasses import replace

from codegen.spelling import cpp_name
from codegen.model.constraints import Constraints
from codegen.model.open_types import Opening, opening_of
from codegen.model.shapes import Core, Field, Shape
from codegen.model.terms import Term, joined
from codegen.model.types import Model
from codegen.model.values import Values
from codegen.parser.syntax import Assignment, Module, Tag, Type
from codegen.wire.library_types import REWRITTEN
from codegen.wire.nodes import Descriptor, Node, NodeMember, Slot

# asn1c names a file after each type, and these would shadow a header on a disk that is blind to case.
_HEADERS = {"time", "string", "strings", "errno", "math", "limits", "assert", "ctype", "stdio", "stdlib", "features",
            "integer", "boolean", "null", "any", "real", "enumerated", "endian", "signal", "alloca", "float"}
BUILT_IN = ["ANY", "BIT STRING", "BOOLEAN", "INTEGER", "NULL", "OBJECT IDENTIFIER", "OCTET STRING", "UTF8String",
            "UTCTime", "GeneralizedTime"]
_SIMPLE_WITH_DESCRIPTOR = ("ENUMERATED", "REAL")  # each of these has its own


def _count_tags(shape: Shape) -> int:
    return len(shape.explicit) + (shape.implicit is not None)


def _title(shape: Shape) -> str:
    """What a message calls the type."""
    return shape.named.name.text if shape.named else shape.core.kind


class Plan:
    def __init__(self, model: Model, values: Values, bundled: bool) -> None:
        """It is for the bundled modules, or for the others. Theirs has its own copy of each bundled type they use."""
        self.bundled = bundled
        self.unlisted: dict[tuple[str, str], Node] = {}  # the types that have no assignment, by module and name
        self.descriptors: list[Descriptor] = []
        self.nodes: list[Node] = []
        self.owners: dict[str, Node] = {}  # the node that each descriptor stands for on its own
        self.contained: dict[Shape, Node] = {}  # for CONTAINING
        self.defaults: list[Field] = []  # the members that have one
        self._model = model
        self._values = values
        self._constraints = Constraints(model, values)
        self._taken_names = set(_HEADERS)
        self._bare_names: dict[Core, str] = {}
        self._members: dict[Core, list[NodeMember]] = {}
        self._slots: dict[Core, list[Slot]] = {}
        self._made: dict[object, Node] = {}
        self._waiting: list[tuple[str, Tag | None, Core]] = []  # descriptors without their slots, as types may recur
        types = [one for one in model.kept_types() if not one.module.tables_only]
        types.sort(key=lambda one: (not one.module.bundled, one.module.restates))
        self._names = {one: self._fresh_name(one.name.text, one.module) for one in types}
        self.named = {one: self._assigned(one) for one in types if one.module.bundled == bundled}
        self._finish()

    def node_for(self, shape: Shape) -> Node:
        """For a type that an object names."""
        if shape.named in self.named and self._model.is_just_named(shape):
            node = self.named[shape.named]
        else:
            node = self._alone(shape, shape.core.name, unshared=bool(shape.constraints))
        self._finish()
        return node

    def add_type_of_object(self, module: Module, name: str, shape: Shape) -> None:
        self.unlisted[module.name.text, name] = self._alone(shape, _title(shape))
        self._finish()

    def add_type_in_place(self, core: Core, name: str) -> None:
        self.unlisted[core.module.name.text, name] = self._bare(Shape(core), core.kind)
        self._finish()

    def add_built_in_types(self) -> None:
        """These are read and written on their own, as plain values."""
        some = self._model.cores[0]
        for kind in [*BUILT_IN, "REAL"]:
            core = Core(Type(some.syntax.token, kind), some.environment, kind)
            node = self.unlisted["", kind] = self._bare(Shape(core), kind)
            self.owners[node.descriptor] = node
        self._finish()

    # The three layouts.

    def _assigned(self, assignment: Assignment) -> Node:
        """A plain alias of a constructed type shares its descriptor. Any other type has one of its own."""
        shape = self._model.types[assignment]
        base = self._model.types[shape.named] if shape.named else Shape(shape.core, constraints=shape.constraints)
        is_plain = replace(shape, named=None) == replace(base, named=None) and not _count_tags(shape)
        shares = is_plain and (shape.core.is_list() or shape.core.has_members())
        if shares and shape.named in self._names:
            return self._assigned(shape.named)
        return self._alone(shape, assignment.name.text, not shares, self._names[assignment])

    def _alone(self, shape: Shape, name: str, unshared: bool = False, descriptor: str = "") -> Node:
        """A node whose descriptor has all of the shape's tags. `descriptor` is the name for it, if it has one."""
        core = shape.core
        is_its_own = core.owner and core.kind in _SIMPLE_WITH_DESCRIPTOR and self._names.get(core.owner) == descriptor
        if not _count_tags(shape) and (not unshared or is_its_own):
            node = self._bare(shape, name)
            if descriptor or (node.descriptor != core.kind and not shape.named):
                self.owners.setdefault(node.descriptor, node)
            return node
        key = (shape, name, descriptor)
        if key in self._made:
            return self._made[key]
        descriptor = descriptor or self._fresh_name(core.name + "-tagged", core.module)
        if shape.explicit:
            node = self._made[key] = Node(descriptor, name, None)
            self._wrap(node, shape)
        else:
            node = self._made[key] = self._retagged(shape, name, descriptor)
        return self.owners.setdefault(descriptor, node)

    def _bare(self, shape: Shape, name: str) -> Node:
        core = shape.core
        if not (core.kind in _SIMPLE_WITH_DESCRIPTOR or core.is_list() or core.has_members()):
            return self._node(core.kind, name, shape)
        if core not in self._bare_names:
            if core.owner and core.owner in self._names and not _count_tags(self._model.types[core.owner]):
                self._bare_names[core] = self._names[core.owner]
            else:
                self._bare_names[core] = self._fresh_name(core.name, core.module)
            self._waiting.append((self._bare_names[core], None, core))
        return self._node(self._bare_names[core], name, shape)

    def _retagged(self, shape: Shape, name: str, descriptor: str) -> Node:
        self._waiting.append((descriptor, shape.implicit, shape.core))
        return self._node(descriptor, name, shape)

    def _wrap(self, node: Node, shape: Shape) -> None:
        self.nodes.append(node)
        inner, slot = self._in_slot(replace(shape, explicit=shape.explicit[1:]))
        node.members = [NodeMember("", inner)]
        self.descriptors.append(Descriptor(node.descriptor, "SEQUENCE", shape.explicit[0],
                                           (replace(slot, name="value"),), shape.core.syntax.token))

    # Members.

    def _finish(self) -> None:
        self._model.fill_all()
        while self._waiting:
            name, tag, core = self._waiting.pop(0)
            self.descriptors.append(Descriptor(name, core.kind, tag, tuple(self._slots_of(core)), core.syntax.token))

    def _slots_of(self, core: Core) -> list[Slot]:
        if core not in self._slots:
            self._slots[core] = []
            for one in core.fields:
                with self._model.mistakes.noted():
                    member, slot = self._element(one) if core.is_list() else self._member(core, one)
                    self._members.setdefault(core, []).append(member)
                    self._slots[core].append(slot)
        return self._slots[core]

    def _element(self, one: Field) -> tuple[NodeMember, Slot]:
        node = self._alone(one.shape, _title(one.shape))
        member = NodeMember("", node, outer_tags=self._outer_tags(one.shape), opening=opening_of(one.shape))
        return member, Slot(node.descriptor)

    def _member(self, core: Core, one: Field) -> tuple[NodeMember, Slot]:
        node, slot = self._in_slot(one.shape)
        known = REWRITTEN.get(core.name) if core.module.bundled else None
        member = NodeMember(one.name, node, one.may_be_absent() and core.kind != "CHOICE",
                            foreign=known is not None and one.name not in known,
                            outer_tags=self._outer_tags(one.shape), opening=opening_of(one.shape),
                            required_addition=one.is_required_addition() and core.kind == "SEQUENCE")
        if core.module.bundled and (core.name, one.name) == ("Extension", "extnValue"):  # RFC 5280 says so in prose
            member.opening = Opening("extnID", "EXTENSION.&ExtnType")
        if one.default:
            member.default = self._values.default_der(one)
            self.defaults.append(one)
        # The library's C++ uses the names of bundled members. Any other name might be a macro's or a keyword.
        keeps_name = core.module.bundled and not cpp_name(one.name).endswith("_")
        return member, replace(slot, name=one.name if keeps_name else f"m{core.fields.index(one)}",
                               optional=member.optional or member.foreign,
                               addition=one.addition)

    def _outer_tags(self, shape: Shape) -> int:
        return len(shape.explicit) - (len(self._model.types[shape.named].explicit) if shape.named else 0)

    def _in_slot(self, shape: Shape) -> tuple[Node, Slot]:
        if _count_tags(shape) > 1:
            node = self._alone(shape, _title(shape))
            return node, Slot(node.descriptor)
        node = self._bare(shape, _title(shape))
        tag = shape.explicit[0] if shape.explicit else shape.implicit
        return node, Slot(node.descriptor, tag, bool(shape.explicit))

    # Nodes and names.

    def _node(self, descriptor: str, name: str, shape: Shape) -> Node:
        core = self._model.filled(shape.core)
        simple = not core.names and not core.is_list() and not core.has_members()
        key = (descriptor, name, core.kind if simple else core, shape.constraints)
        if key not in self._made:
            node = self._made[key] = Node(descriptor, name, core)
            self.nodes.append(node)
            node.constraint, node.constraint_text = self._constraints.of(shape)
            node.in_this_version = self._constraints.in_this_version(shape)
            self._add_contained(joined("all_of", [node.constraint, node.in_this_version]))
            node.members = self._members.setdefault(core, [])
        return self._made[key]

    def _add_contained(self, term: Term) -> None:
        if term.contained and term.contained not in self.contained:
            self.contained[term.contained] = self._alone(term.contained, _title(term.contained))
        for part in term.parts:
            self._add_contained(part)

    def _fresh_name(self, name: str, module: Module) -> str:
        """A user's types get numbers, since C has one namespace for them, their parts and the system's macros."""
        if not module.bundled:
            name = f"M-{len(self._taken_names) - len(_HEADERS)}"
        stem, count = name, 1
        while name.lower() in self._taken_names:
            name, count = stem + "-x" + (str(count) if count > 1 else ""), count + 1
        self._taken_names.add(name.lower())
        return name
