"""Information object classes, and the notation that each gives its objects (X.681 §9 to §11)."""
import functools
from dataclasses import dataclass
from typing import Union

from codegen.parser.syntax import Assignment, Type
from codegen.parser.types import parse_type, take_value
from codegen.tokens.cursor import Cursor, Token

# A word, a &field, or an optional run of them.
Syntax = list[Union[str, "Syntax"]]


@dataclass(frozen=True)
class ClassField:
    name: Token
    governor: Type | None  # none for a field that holds a type
    optional: bool
    unique: bool
    default: Cursor | None
    type_field: str = ""  # for a value whose type is in another field

    def holds_a_type(self) -> bool:
        return self.governor is None and not self.type_field

    def holds_a_set(self) -> bool:
        return not self.holds_a_type() and self.name.text[1].isupper()


def _body(definition: Assignment) -> tuple[Cursor, Cursor]:
    assert definition.body
    cursor = definition.body.rewound()
    cursor.expect("CLASS")
    return cursor.group(), cursor


@functools.cache
def fields_of(definition: Assignment) -> dict[str, ClassField]:
    fields = {}
    for part in _body(definition)[0].split(","):
        name = part.take()
        if not name.is_field_name() or name.text in fields:
            name.fail(f"expected a new field, such as &id, found {name.text}")
        type_field = part.take().text if part.peek().is_field_name() else ""
        governor = None if part.peek().text in ("OPTIONAL", "DEFAULT", "") else parse_type(part)
        unique = part.accept("UNIQUE")
        optional = part.accept("OPTIONAL")
        default = (part.split() or [part.group()])[0] if part.accept("DEFAULT") else None
        fields[name.text] = ClassField(name, governor, optional, unique, default, type_field)
        part.expect_end()
    return fields


def _read_syntax(cursor: Cursor, definition: Assignment) -> Syntax:
    syntax: Syntax = []
    while not cursor.at_end():
        if cursor.sees("["):
            syntax.append(_read_syntax(cursor.group("["), definition))
            continue
        token = cursor.take()
        if token.text.startswith("&") and token.text not in fields_of(definition):
            token.fail(f"{definition.name.text} has no field {token.text}")
        syntax.append(token.text)
    return syntax


@functools.cache
def syntax_of(definition: Assignment) -> Syntax | None:
    """None if its objects name their fields, as in { &id 1, &Type NULL }."""
    rest = _body(definition)[1]
    return _read_syntax(rest.group(), definition) if rest.accept("WITH", "SYNTAX") else None


def read_settings(definition: Assignment, cursor: Cursor) -> dict[str, Cursor]:
    """Takes an object in braces, and returns what it gives for each field. Defaults are not filled in."""
    fields, title, first = fields_of(definition), definition.name.text, cursor.peek()
    given: dict[str, Cursor] = {}
    inside = cursor.group()

    def take_setting(name: str) -> None:
        start = inside.position
        _ = parse_type(inside) if fields[name].holds_a_type() else take_value(inside)
        given[name] = inside.since(start)

    def starts(item: Union[str, Syntax]) -> bool:
        if isinstance(item, list):
            return any(map(starts, item[:1])) or (bool(item) and isinstance(item[0], list) and starts(item[1:]))
        return not inside.at_end() if item.startswith("&") else inside.sees(item)

    def match(syntax: Syntax) -> None:
        for item in syntax:
            if isinstance(item, list):
                match(item if starts(item) else [])
            elif item.startswith("&"):
                take_setting(item)
            elif not inside.accept(item):
                inside.peek().fail(f"expected {item} in this {title}, found {inside.peek().text or 'nothing'}")

    if (syntax := syntax_of(definition)) is not None:
        match(syntax)
    while syntax is None and inside.peek().text in fields.keys() - given.keys():
        take_setting(inside.take().text)
        inside.accept(",")
    if not inside.at_end():
        inside.peek().fail(f"{inside.peek().text} is not a field of {title}, or is out of order")
    for name, field in fields.items():
        if name not in given and not field.optional and not field.default:
            first.fail(f"this {title} does not set {name}")
    return given
