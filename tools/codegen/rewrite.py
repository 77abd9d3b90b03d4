"""Writes the one module that asn1c is given, and the nodes that say what that copy leaves out.

The copy steers around asn1c's faults. Every constructed type has a unique name. A member has at most one tag, and so
has a type; a further explicit tag becomes an implicitly tagged SEQUENCE of one member, which has the same encoding.
Constraints, DEFAULTs, named numbers and extension markers are gone, and stand in the nodes instead.
"""
from dataclasses import dataclass, field, replace

import der
from constraints import ANYTHING, Constraints, Term
from library_types import REWRITTEN
from model import Model
from names import cpp_name
from shapes import Core, Field, Shape
from syntax import Assignment, Module
from tokens import Token
from values import Values

# asn1c names a file after each type, and these would shadow a header on a disk that is blind to case.
_HEADERS = {"time", "string", "strings", "errno", "math", "limits", "assert", "ctype", "stdio", "stdlib", "features",
            "integer", "boolean", "null", "any", "real", "enumerated", "endian", "signal", "alloca", "float"}
_BUILT_IN = ["ANY", "BIT STRING", "BOOLEAN", "INTEGER", "NULL", "OBJECT IDENTIFIER", "OCTET STRING"]


@dataclass(eq=False)
class NodeMember:
    name: str
    node: "Node"
    optional: bool = False
    default: bytes = b""  # the member's whole DER
    foreign: bool = False


@dataclass(eq=False)
class Node:
    """As codec::TypeTerms. One without a core only adds an explicit tag to its one member."""
    descriptor: str
    name: str
    core: Core | None
    constraint: Term = ANYTHING
    constraint_text: str = ""
    members: list[NodeMember] = field(default_factory=list)


class Rewrite:
    def __init__(self, model: Model, values: Values) -> None:
        self._model = model
        self._values = values
        self._constraints = Constraints(model, values)
        self.lines: list[tuple[str, Token]] = []
        self.nodes: list[Node] = []
        self.owners: dict[str, Node] = {}  # the node that each descriptor stands for on its own
        self.contained: dict[Shape, Node] = {}
        self._names = set(_HEADERS)
        self._descriptors: dict[Core, str] = {}
        self._members: dict[Core, tuple[list[NodeMember], list[str]]] = {}
        self._made: dict[object, Node] = {}
        self._waiting: list[tuple[str, str, Core]] = []
        types = [(one, shape) for one, shape in model.types.items() if not one.module.tables_only]
        types.sort(key=lambda pair: not pair[0].module.bundled)
        self._reserved = {one: self._fresh(one.name.text, one.module) for one, _ in types}
        self.named = {one: self._named(one, shape) for one, shape in types}
        self.finish()

    def text(self) -> str:
        return "\n".join(["Wire DEFINITIONS ::= BEGIN", *(line for line, _ in self.lines), "END", ""])

    def descriptor_for(self, shape: Shape) -> str:
        """For a type that an object names."""
        if shape.named in self.named and shape == replace(self._model.types[shape.named], named=shape.named):
            node = self.named[shape.named]
        else:
            node = self._standalone(shape, shape.core.name, own=bool(shape.constraints))
        self.finish()
        return node.descriptor

    def finish(self) -> None:
        self._model.fill_all()
        while self._waiting:
            descriptor, tag, core = self._waiting.pop(0)
            with self._model.mistakes.noted():
                self._define(descriptor, tag + self._body(core), core)

    def _fresh(self, name: str, module: Module) -> str:
        if not module.bundled:
            name = f"M{list(self._model.scope.modules.values()).index(module)}-{name}"
        while name.lower() in self._names:
            name += "-x"
        self._names.add(name.lower())
        return name

    def _define(self, descriptor: str, body: str, core: Core) -> None:
        self.lines.append((f"{descriptor} ::= {body}", core.syntax.token))

    def _named(self, assignment: Assignment, shape: Shape) -> Node:
        """A plain alias of a constructed type shares its descriptor. Any other type has one of its own."""
        core = shape.core
        base = self._model.types[shape.named] if shape.named else Shape(core, constraints=shape.constraints)
        constructed = core.is_list() or core.has_members()
        shares = constructed and replace(shape, named=None) == replace(base, named=None) and not self._tags(shape)
        if shares and shape.named in self._reserved:
            return self._named(shape.named, base)
        return self._standalone(shape, assignment.name.text, not shares, self._reserved[assignment])

    @staticmethod
    def _tags(shape: Shape) -> int:
        return len(shape.explicit) + (shape.implicit is not None)

    def _node(self, descriptor: str, name: str, shape: Shape) -> Node:
        core = self._model.filled(shape.core)
        simple = not core.names and not core.is_list() and not core.has_members()
        key = (descriptor, name, core.kind if simple else core, shape.constraints)
        if key not in self._made:
            node = self._made[key] = Node(descriptor, name, core)
            self.nodes.append(node)
            node.constraint, node.constraint_text = self._constraints.of(shape)
            self._add_contained(node.constraint)
            node.members = self._members.setdefault(core, ([], []))[0]
        return self._made[key]

    def _add_contained(self, term: Term) -> None:
        if term.contained and term.contained not in self.contained:
            self.contained[term.contained] = self._standalone(term.contained, self._title(term.contained))
        for part in term.parts:
            self._add_contained(part)

    @staticmethod
    def _title(shape: Shape) -> str:
        return shape.named.name.text if shape.named else shape.core.kind

    def _bare(self, shape: Shape, name: str) -> Node:
        """The core without any tag."""
        core = shape.core
        if core.kind == "ENUMERATED" or core.is_list() or core.has_members():
            if core not in self._descriptors:
                own = core.owner in self._reserved and not self._tags(self._model.types[core.owner])
                descriptor = self._reserved[core.owner] if own and core.owner else self._fresh(core.name, core.module)
                self._descriptors[core] = descriptor
                self._waiting.append((descriptor, "", core))
            return self._node(self._descriptors[core], name, shape)
        return self._node(core.kind, name, shape)

    def _standalone(self, shape: Shape, name: str, own: bool = False, descriptor: str = "") -> Node:
        """A node with all of the shape's tags. `own` asks for a descriptor that stands for nothing else."""
        core = shape.core
        is_cores_own = core.owner and core.kind == "ENUMERATED" and self._reserved.get(core.owner) == descriptor
        if not self._tags(shape) and (not own or is_cores_own):
            node = self._bare(shape, name)
            if descriptor or (node.descriptor != core.kind and not shape.named):
                self.owners.setdefault(node.descriptor, node)
            return node
        key = (shape, name, descriptor)
        if key in self._made:
            return self._made[key]
        descriptor = descriptor or self._fresh(core.name + "-tagged", core.module)
        if shape.explicit:
            node = self._made[key] = Node(descriptor, name, None)
            self.nodes.append(node)
            inner, text = self._as_member(replace(shape, explicit=shape.explicit[1:]))
            node.members = [NodeMember("", inner)]
            self._define(descriptor, f"{shape.explicit[0]} IMPLICIT SEQUENCE {{ value {text} }}", core)
        else:
            self._waiting.append((descriptor, f"{shape.implicit} IMPLICIT " if shape.implicit else "", core))
            node = self._made[key] = self._node(descriptor, name, shape)
        return self.owners.setdefault(descriptor, node)

    def _as_member(self, shape: Shape) -> tuple[Node, str]:
        if self._tags(shape) > 1:
            node = self._standalone(shape, self._title(shape))
            return node, node.descriptor
        node = self._bare(shape, self._title(shape))
        implicit = f"{shape.implicit} IMPLICIT " if shape.implicit else ""
        tag = f"{shape.explicit[0]} EXPLICIT " if shape.explicit else implicit
        return node, tag + node.descriptor

    def _body(self, core: Core) -> str:
        if core.kind == "ENUMERATED":
            return "ENUMERATED { any(0) }"
        members, texts = self._members.setdefault(core, ([], []))
        for one in core.fields if not members else []:
            with self._model.mistakes.noted():
                member, text = self._member(core, one)
                members.append(member)
                texts.append(text)
        if core.is_list():
            return f"{core.kind} {''.join(texts)}"
        return f"{core.kind} {{ {', '.join(texts)} }}" if core.has_members() else core.kind

    def _member(self, core: Core, one: Field) -> tuple[NodeMember, str]:
        if core.is_list():
            node = self._standalone(one.shape, self._title(one.shape))
            return NodeMember("", node), node.descriptor
        node, text = self._as_member(one.shape)
        known = REWRITTEN.get(core.name) if core.module.bundled else None
        member = NodeMember(one.name, node, one.may_be_absent() and core.kind != "CHOICE",
                            foreign=known is not None and one.name not in known)
        if one.default:
            member.default = der.encode(one.shape, self._values.whole(one.shape, one.default))
        safe = core.module.bundled and not cpp_name(one.name).endswith("_")
        name = one.name if safe else f"m{core.fields.index(one)}"
        return member, f"{name} {text}{' OPTIONAL' * (member.optional or member.foreign)}"

    def add_built_in_types(self) -> None:
        """The library reads these on their own."""
        for kind in _BUILT_IN:
            core = next(one for one in self._model.cores if one.kind == kind and not one.names)
            self.owners[kind] = self._bare(Shape(core), kind)
