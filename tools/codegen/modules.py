"""Reads modules into named definitions, and resolves object identifiers."""
from dataclasses import dataclass
from pathlib import Path

from tokens import Cursor, Token, tokenize

_ROOT_ARCS = {"itu-t": 0, "ccitt": 0, "iso": 1, "joint-iso-itu-t": 2, "joint-iso-ccitt": 2}
_TWO_WORD_TYPES = {"OBJECT": "IDENTIFIER", "OCTET": "STRING", "BIT": "STRING"}
OID = "OBJECT IDENTIFIER"


@dataclass(frozen=True)
class Definition:
    """`name governor ::= body`. A type or a class has no governor."""
    name: Token
    governor: str
    module: str
    _body: Cursor

    def body(self) -> Cursor:
        return self._body.rewound()

    def is_class(self) -> bool:
        return self.body().sees("CLASS")


def take_type_name(cursor: Cursor) -> str:
    word = cursor.take().text
    if word in _TWO_WORD_TYPES:
        cursor.expect(_TWO_WORD_TYPES[word])
        return f"{word} {_TWO_WORD_TYPES[word]}"
    return word


def _skip_type(cursor: Cursor) -> None:
    if cursor.sees("["):
        cursor.group("[")
        _ = cursor.accept("IMPLICIT") or cursor.accept("EXPLICIT")
    take_type_name(cursor)
    cursor.accept("SIZE")
    while cursor.peek().text in ("{", "("):
        cursor.group(cursor.peek().text)
    if cursor.accept("WITH", "SYNTAX"):
        cursor.group()
    elif cursor.accept("OF"):
        _skip_type(cursor)


class Modules:
    """Every definition of every module. Names are global, as they are in asn1c's output."""

    def __init__(self, paths: list[Path]) -> None:
        self.definitions: dict[str, Definition] = {}
        imports = [pair for path in paths for pair in self._read(path)]
        for symbol, module in imports:
            home = self.find(symbol).module
            if home != module:
                symbol.fail(f"{symbol.text} is defined in {home}, not in {module}")

    def find(self, name: Token) -> Definition:
        if name.text not in self.definitions:
            name.fail(f"{name.text} is not defined in any module")
        return self.definitions[name.text]

    def governed_by(self, governor: str) -> list[Definition]:
        return [one for one in self.definitions.values() if one.governor == governor]

    def arcs(self, name: Token, within: tuple[str, ...] = ()) -> list[int]:
        definition = self.find(name)
        if definition.governor != OID:
            name.fail(f"{name.text} is not an {OID}")
        if name.text in within:
            name.fail(f"{name.text} is defined in terms of itself")
        cursor = definition.body().group()
        arcs: list[int] = []
        while not cursor.at_end():
            token = cursor.take()
            if cursor.sees("("):
                token = cursor.group("(").take()
            if token.text.isdigit():
                arcs.append(int(token.text))
            elif arcs:
                token.fail(f"the arc {token.text} has no number")
            elif token.text in _ROOT_ARCS:
                arcs.append(_ROOT_ARCS[token.text])
            else:
                arcs = self.arcs(token, (*within, name.text))
        if len(arcs) < 2 or arcs[0] > 2 or (arcs[0] < 2 and arcs[1] > 39):
            definition.name.fail(f"{name.text} does not start with two valid arcs")
        return arcs

    def _read(self, path: Path) -> list[tuple[Token, str]]:
        """Adds one module's definitions and returns its imports."""
        tokens = tokenize(path)
        cursor = Cursor(tokens, tokens[-1] if tokens else Token("", path, 1))
        module = cursor.take().text
        while not cursor.accept("BEGIN"):
            cursor.take()
        if cursor.accept("EXPORTS"):
            while not cursor.accept(";"):
                cursor.take()
        imports = self._read_imports(cursor) if cursor.accept("IMPORTS") else []
        while not cursor.accept("END"):
            self._read_definition(cursor, module)
        if not cursor.at_end():
            cursor.peek().fail("text after END; a file holds one module")
        return imports

    @staticmethod
    def _read_imports(cursor: Cursor) -> list[tuple[Token, str]]:
        imports = []
        while not cursor.accept(";"):
            symbols = [cursor.take()]
            while cursor.accept(","):
                symbols.append(cursor.take())
            cursor.expect("FROM")
            module = cursor.take().text
            if cursor.sees("{"):
                cursor.group()
            imports += [(symbol, module) for symbol in symbols]
        return imports

    def _read_definition(self, cursor: Cursor, module: str) -> None:
        name = cursor.take()
        governor = "" if cursor.sees("::=") else take_type_name(cursor)
        cursor.expect("::=")
        start = cursor.position
        if not governor:
            _skip_type(cursor)
        elif cursor.sees("{"):
            cursor.group()
        else:
            cursor.take()
        if first := self.definitions.get(name.text):
            name.fail(f"{name.text} is already defined at {first.name.path}:{first.name.line}")
        self.definitions[name.text] = Definition(name, governor, module, cursor.since(start))
