"""Types with their references followed and their tags worked out."""
from dataclasses import dataclass, field

from codegen.parser.syntax import UNIVERSAL_TAGS, Assignment, Module, Tag, Type, Written
from codegen.tokens.cursor import Token


@dataclass(eq=False)
class Core:
    """One occurrence of a built-in type's keyword, with what stands in its braces."""
    syntax: Type
    environment: Module  # whose names and tagging it uses
    name: str  # that of its assignment, then of each member on the way to it
    owner: Assignment | None = None  # if it is the whole of an assignment
    fields: list["Field"] = field(default_factory=list)  # a list has one, for its elements
    names: dict[str, int] = field(default_factory=dict)
    insertion: int | None = None

    @property
    def module(self) -> Module:
        """Whose header has it."""
        return self.environment.home

    @property
    def kind(self) -> str:
        return self.syntax.kind

    def is_list(self) -> bool:
        return self.kind.endswith(" OF")

    def has_members(self) -> bool:
        return self.kind in ("SEQUENCE", "SET", "CHOICE")


@dataclass(frozen=True)
class Shape:
    """A core as it is used in one place."""
    core: Core
    explicit: tuple[Tag, ...] = ()  # the outermost first
    implicit: Tag | None = None  # in place of the core's own
    constraints: tuple[Written, ...] = ()
    named: Assignment | None = None  # the type that is referred to here
    is_parameter: bool = field(default=False, compare=False)  # so any tag on it is explicit

    def outer_tag(self) -> Tag | None:
        """None for an untagged CHOICE or ANY."""
        own = UNIVERSAL_TAGS[self.core.kind]
        return self.explicit[0] if self.explicit else self.implicit or (Tag(0, own) if own else None)


@dataclass(eq=False)
class Field:
    token: Token
    name: str
    shape: Shape
    optional: bool = False
    default: Written | None = None
    addition: bool = False
    group: int = 0

    def may_be_absent(self) -> bool:
        return self.optional or self.default is not None or self.addition
