"""Information object classes, and objects read by their class's WITH SYNTAX."""
from dataclasses import dataclass
from typing import Union

from modules import Definition, take_type_name
from tokens import Cursor, Token

# A word, a &field, or an optional run of them.
Syntax = list[Union[str, "Syntax"]]


@dataclass(frozen=True)
class Field:
    name: Token
    governor: str  # empty for a field that holds a type
    optional: bool
    unique: bool
    default: Cursor | None


def _take_value(cursor: Cursor) -> Cursor:
    start = cursor.position
    if cursor.sees("{"):
        cursor.group()
    else:
        take_type_name(cursor)
    return cursor.since(start)


class ObjectClass:
    def __init__(self, definition: Definition) -> None:
        self.name = definition.name.text
        body = definition.body()
        body.expect("CLASS")
        self.fields = self._read_fields(body.group())
        body.expect("WITH", "SYNTAX")
        self._syntax = self._read_syntax(body.group())

    def read(self, definition: Definition) -> dict[str, Cursor]:
        """The value of each field that the object sets, or that has a default."""
        values = {name: field.default.rewound() for name, field in self.fields.items() if field.default}
        cursor = definition.body().group()
        self._match(self._syntax, cursor, values)
        if not cursor.at_end():
            cursor.peek().fail(f"{cursor.peek().text} is not a field of {self.name}, or is out of order")
        for name, field in self.fields.items():
            if name not in values and not field.optional:
                definition.name.fail(f"{definition.name.text} does not set {name}")
        return values

    @staticmethod
    def _read_fields(cursor: Cursor) -> dict[str, Field]:
        fields = {}
        while not cursor.at_end():
            name = cursor.take()
            governor = "" if cursor.peek().text in ("OPTIONAL", ",", "") else take_type_name(cursor)
            unique = cursor.accept("UNIQUE")
            optional = cursor.accept("OPTIONAL")
            default = _take_value(cursor) if cursor.accept("DEFAULT") else None
            fields[name.text] = Field(name, governor, optional, unique, default)
            if not cursor.at_end():
                cursor.expect(",")
        return fields

    def _read_syntax(self, cursor: Cursor) -> Syntax:
        syntax: Syntax = []
        while not cursor.at_end():
            if cursor.sees("["):
                syntax.append(self._read_syntax(cursor.group("[")))
                continue
            token = cursor.take()
            if token.text.startswith("&") and token.text not in self.fields:
                token.fail(f"{self.name} has no field {token.text}")
            syntax.append(token.text)
        return syntax

    def _match(self, syntax: Syntax, cursor: Cursor, values: dict[str, Cursor]) -> None:
        for item in syntax:
            if isinstance(item, list):
                if cursor.peek().text == item[0]:
                    self._match(item, cursor, values)
            elif item.startswith("&"):
                values[item] = _take_value(cursor)
            else:
                cursor.expect(item)
