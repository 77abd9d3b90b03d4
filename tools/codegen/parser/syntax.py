"""Modules as they are written. Values, constraints and objects stay tokens until their types are known."""
from dataclasses import dataclass, field
from typing import Iterator, NamedTuple

from codegen.tokens.cursor import Cursor, Token

OID = "OBJECT IDENTIFIER"

# The universal tag of each built-in type.
SIMPLE_TYPES = {
    "BOOLEAN": 1, "INTEGER": 2, "BIT STRING": 3, "OCTET STRING": 4, "NULL": 5, OID: 6, "REAL": 9,
    "ENUMERATED": 10, "RELATIVE-OID": 13, "UTCTime": 23, "GeneralizedTime": 24, "ANY": 0}
STRING_TYPES = {
    "ObjectDescriptor": 7, "UTF8String": 12, "NumericString": 18, "PrintableString": 19, "TeletexString": 20,
    "T61String": 20, "VideotexString": 21, "IA5String": 22, "GraphicString": 25, "VisibleString": 26,
    "ISO646String": 26, "GeneralString": 27, "UniversalString": 28, "BMPString": 30}
CONSTRUCTED_TYPES = {"SEQUENCE": 16, "SEQUENCE OF": 16, "SET": 17, "SET OF": 17, "CHOICE": 0}
UNSUPPORTED_TYPES = {"TIME": 14, "CHARACTER STRING": 29, "DATE": 31, "TIME-OF-DAY": 32, "DATE-TIME": 33, "DURATION": 34,
                     "OID-IRI": 35, "RELATIVE-OID-IRI": 36}
UNIVERSAL_TAGS = {**SIMPLE_TYPES, **STRING_TYPES, **CONSTRUCTED_TYPES, **UNSUPPORTED_TYPES}

# The built-in types that a bundled module defines, and their names in it.
BUILT_IN_TYPES = "Built-In-Types"
DEFINED_TYPES = {"EXTERNAL": "External", "EMBEDDED PDV": "EmbeddedPDV"}

VALUE_WORDS = {"TRUE", "FALSE", "NULL", "PLUS-INFINITY", "MINUS-INFINITY", "NOT-A-NUMBER"}

TAG_CLASSES = ["UNIVERSAL", "APPLICATION", "", "PRIVATE"]


class Tag(NamedTuple):
    tag_class: int
    number: int

    def __str__(self) -> str:
        return f"[{TAG_CLASSES[self.tag_class]} {self.number}]".replace("[ ", "[")


@dataclass(eq=False)
class Type:
    token: Token
    kind: str  # a built-in type, or "reference", "tagged", "selection", "field" or "INSTANCE OF"
    qualifier: str = ""  # the module of Module.Type, a selected alternative, a list's element, or what defines an ANY
    inner: "Type | None" = None
    tag: Cursor | None = None  # what stands in the square brackets
    mode: str = ""  # IMPLICIT or EXPLICIT, if it is said
    members: list["Member"] = field(default_factory=list)
    names: list[Cursor] = field(default_factory=list)  # named numbers, named bits, or the items of an enumeration
    insertion: int | None = None  # where later versions add members, if it is extensible
    arguments: Cursor | None = None  # of a reference, without their braces
    path: list[Token] = field(default_factory=list)  # the &fields after the reference in `inner`
    class_field: str = ""  # for an ANY that stands for an open type, such as "ATTRIBUTE.&Type"
    constraints: list[Cursor] = field(default_factory=list)
    environment: "Module | None" = None  # whose names it uses, if not those of the place where it stands

    def walk(self) -> Iterator["Type"]:
        """This type and all that are written inside it."""
        yield self
        for part in [self.inner, *(one.type for one in self.members)]:
            yield from part.walk() if part else ()


@dataclass(eq=False)
class Member:
    token: Token
    name: str  # empty for COMPONENTS OF
    type: Type
    optional: bool = False
    default: Cursor | None = None
    addition: bool = False
    group: int = 0  # the same number for the members of one [[ ]]


class Parameter(NamedTuple):
    name: Token
    governor: Type | None  # none for a type or a class


@dataclass(eq=False)
class Assignment:
    """A type has `type`, a class `body`, and a value, an object or a set both."""
    name: Token
    module: "Module"
    type: Type | None = None
    body: Cursor | None = None
    text: Cursor | None = None  # none if it has a mistake
    parameters: list[Parameter] = field(default_factory=list)  # with any, it is a template
    is_argument: bool = False  # it gives a parameter its meaning in one instance

    def is_class(self) -> bool:
        return self.type is None and self.body is not None


@dataclass(eq=False)
class Module:
    name: Token
    bundled: bool
    tables_only: bool  # its types only describe the fields of classes
    restates: bool = False  # it is one of RFC 5912's, whose types are other bundled modules'
    identifiers: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the arcs of this one and of its sources
    tagging: str = "EXPLICIT"
    all_extensible: bool = False
    has_instructions: bool = False  # what stands in square brackets may be an instruction for other encoding rules
    imports: dict[str, list[tuple[Token, Token]]] = field(default_factory=dict)  # each symbol, and where it is from
    assignments: dict[str, Assignment] = field(default_factory=dict)
    # One instance of a template has a module of its own, whose assignments are its arguments.
    outer: "Module | None" = None  # where its other names are found
    user: "Module | None" = None  # where its types go

    @property
    def home(self) -> "Module":
        return self.user or self

    def is_listed(self) -> bool:
        """Whether the tool finds its types by their names alone."""
        return not self.restates and not (self.bundled and self.name.text == BUILT_IN_TYPES)


@dataclass(frozen=True, eq=False)
class Written:
    """Tokens, and the module whose names they use."""
    tokens: Cursor
    module: Module
