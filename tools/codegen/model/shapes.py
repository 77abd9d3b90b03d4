"""Types with their references followed and their tags worked out."""
import dataclasses
import itertools
from dataclasses import dataclass

from codegen.parser.syntax import UNIVERSAL_TAGS, Assignment, Module, Tag, Type, Written
from codegen.tokens.cursor import Token


@dataclass(eq=False)
class Core:
    """One occurrence of a built-in type's keyword, with what stands in its braces."""
    syntax: Type
    environment: Module  # whose names and tagging it uses
    name: str  # that of its assignment, then of each member on the way to it
    owner: Assignment | None = None  # if it is the whole of an assignment
    fields: list["Field"] = dataclasses.field(default_factory=list)  # a list has one, for its elements
    names: dict[str, int] = dataclasses.field(default_factory=dict)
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

    def unsupported(self) -> str:
        token = self.syntax.token
        return f"{self.kind}, on line {token.line} of {token.path.name}, is not supported"

    def field(self, name: str) -> "Field | None":
        return next((one for one in self.fields if one.name == name), None)

    def needs(self) -> dict[str, list[str]]:
        """For each extension addition, the others that must be there if it is (X.680 §25).

        Those are the required ones of its group, and the last required one before them, which has needs of its own.
        """
        needs = {}
        last: list[str] = []
        additions = [one for one in self.fields if one.addition and self.kind != "CHOICE"]
        for _, run in itertools.groupby(additions, key=lambda one: one.group or one):
            group = list(run)
            required = [one.name for one in group if one.is_required_addition()]
            for one in group:
                needs[one.name] = [name for name in last + required if name != one.name]
            last = required[-1:] or last
        return {name: needed for name, needed in needs.items() if needed}


@dataclass(frozen=True)
class Shape:
    """A core as it is used in one place."""
    core: Core
    explicit: tuple[Tag, ...] = ()  # the outermost first
    implicit: Tag | None = None  # in place of the core's own
    constraints: tuple[Written, ...] = ()
    named: Assignment | None = None  # the type that is referred to here
    is_parameter: bool = dataclasses.field(default=False, compare=False)  # so any tag on it is explicit

    def outer_tag(self) -> Tag | None:
        """None for an untagged CHOICE or ANY."""
        return next(iter(self.tags()), None)

    def tags(self) -> tuple[Tag, ...]:
        """All that its encoding starts with, the outermost first."""
        own = UNIVERSAL_TAGS[self.core.kind]
        return (*self.explicit, self.implicit or Tag(0, own)) if own else self.explicit

    def is_open(self) -> bool:
        """Whether it is an untagged CHOICE that takes an alternative which it does not know."""
        return self.outer_tag() is None and self.core.kind == "CHOICE" and (
            self.core.insertion is not None or any(one.shape.is_open() for one in self.core.fields))

    def first_tags(self) -> set[Tag | None]:
        """Those that its encoding can start with. None stands for any tag."""
        found: set[Tag | None] = set()
        entered, waiting = set(), [self]
        for shape in waiting:
            if shape.outer_tag() is not None or shape.core.kind == "ANY" or shape.core in entered:
                found.add(shape.outer_tag())
            else:
                entered.add(shape.core)
                waiting += (one.shape for one in shape.core.fields)
        return found


@dataclass(eq=False)
class Field:
    token: Token
    name: str
    shape: Shape
    optional: bool = False
    default: Written | None = None
    addition: bool = False
    group: int = 0
    included_at: Token | None = None  # the COMPONENTS OF that brought it here

    def may_be_absent(self) -> bool:
        return self.optional or self.default is not None or self.addition

    def is_required_addition(self) -> bool:
        """Only an earlier version leaves it out."""
        return self.addition and not self.optional and self.default is None
