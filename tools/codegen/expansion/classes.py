"""Information object classes, and objects read by their class's WITH SYNTAX."""
import functools
from dataclasses import dataclass
from typing import Union

from codegen.model.shapes import Written
from codegen.names.scope import Scope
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


def class_of(assignment: Assignment, scope: Scope, depth: int = 0) -> Assignment | None:
    """The class that an assignment is, is another name for, or has objects of."""
    governor = assignment.type
    if governor is None:
        return assignment
    if governor.kind != "reference" or governor.parameterized or governor.qualifier or depth > 20:
        return None
    if governor.token.text == "TYPE-IDENTIFIER":
        return scope.bundled("AlgorithmInformation-2009", "TYPE-IDENTIFIER")
    found = scope.look_up(assignment.module, governor.token.text)
    if found is None or found.text is None or (found.type and found.body):
        return None
    return class_of(found, scope, depth + 1)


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
        if part.peek().text.startswith("&"):
            part.take()  # a value of the type in another field
        governor = None if part.peek().text in ("OPTIONAL", "DEFAULT", "") else parse_type(part)
        unique = part.accept("UNIQUE")
        optional = part.accept("OPTIONAL")
        default = part.split()[0] if part.accept("DEFAULT") else None
        fields[name.text] = ClassField(name, governor, optional, unique, default)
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


def read_object(definition: Assignment, assignment: Assignment) -> dict[str, Written]:
    """What the object gives for each field of the class. Defaults are not filled in."""
    assert assignment.body
    fields = fields_of(definition)
    cursor = assignment.body.rewound().group()
    given: dict[str, Written] = {}

    def match(syntax: Syntax) -> None:
        for item in syntax:
            if isinstance(item, list):
                if cursor.peek().text == item[0]:
                    match(item)
            elif item.startswith("&"):
                start = cursor.position
                _ = take_value(cursor) if fields[item].governor else parse_type(cursor)
                given[item] = Written(cursor.since(start), assignment.module)
            else:
                cursor.expect(item)

    rest = _body(definition)[1]
    rest.expect("WITH", "SYNTAX")
    match(_read_syntax(rest.group(), definition))
    if not cursor.at_end():
        cursor.peek().fail(f"{cursor.peek().text} is not a field of {definition.name.text}, or is out of order")
    for name, field in fields.items():
        if name not in given and not field.optional and not field.default:
            assignment.name.fail(f"{assignment.name.text} does not set {name}")
    return given
