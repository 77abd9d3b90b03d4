"""What is known of each type at run time.

asn1c has faults, so it is given a plain copy of the modules. Each type of that copy is a descriptor. Constraints,
DEFAULTs, named numbers and extension markers are not in the copy. They are in the nodes.
"""
from dataclasses import dataclass, field

from codegen.model.open_types import Opening
from codegen.model.shapes import Core
from codegen.model.terms import ANYTHING, Term
from codegen.parser.syntax import Tag
from codegen.tokens.cursor import Token


@dataclass(frozen=True)
class Slot:
    """A member or the element of a descriptor. It has at most one tag."""
    descriptor: str
    tag: Tag | None = None
    explicit: bool = False
    name: str = ""
    optional: bool = False
    addition: bool = False


@dataclass(frozen=True)
class Descriptor:
    """One type of the copy. The name of a built-in type, such as INTEGER, is a descriptor's name too."""
    name: str
    kind: str
    tag: Tag | None  # always implicit
    slots: tuple[Slot, ...]
    source: Token


@dataclass(eq=False)
class NodeMember:
    name: str
    node: "Node"
    optional: bool = False
    default: bytes = b""  # the member's whole DER
    foreign: bool = False  # the library writes its type anew, and would leave it out
    outer_tags: int = 0  # the explicit tags that its holder puts around its type
    opening: Opening | None = None
    required_addition: bool = False


@dataclass(eq=False)
class Node:
    """One use of a descriptor, as codec::TypeTerms. One without a core only adds an explicit tag to its one member."""
    descriptor: str
    name: str
    core: Core | None
    constraint: Term = ANYTHING
    constraint_text: str = ""
    members: list[NodeMember] = field(default_factory=list)
    in_this_version: Term = ANYTHING

    def reached(self) -> list["Node"]:
        """This node and all below it."""
        found = {self: None}
        waiting = [self]
        while waiting:
            for member in waiting.pop().members:
                if member.node not in found:
                    found[member.node] = None
                    waiting.append(member.node)
        return list(found)
