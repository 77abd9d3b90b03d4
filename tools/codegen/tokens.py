"""Splits an ASN.1 module into tokens that remember where they stood."""
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn


class ModuleError(Exception):
    """A mistake in a module, worded as a compiler would."""

    def __init__(self, path: Path | str, line: int | str, message: str) -> None:
        super().__init__(f"{path}:{line}: error: {message}")


@dataclass(frozen=True)
class Token:
    text: str
    path: Path
    line: int

    def fail(self, message: str) -> NoReturn:
        raise ModuleError(self.path, self.line, message)


_TOKEN = re.compile(r"""
      (?P<skip> \s+ | --.*?(?:--|$) | /\*[\s\S]*?\*/ )
    | "[^"\n]*" | '[0-9A-F]*'[BH] | ::= | \.\.\.? | -?\d+
    | &?[A-Za-z](?:-?[A-Za-z0-9])* | [{}()\[\],;|.:<@!^]
""", re.VERBOSE | re.MULTILINE)

_CLOSERS = {"{": "}", "(": ")", "[": "]"}


def tokenize(path: Path) -> list[Token]:
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    tokens = []
    position, line = 0, 1
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match:
            raise ModuleError(path, line, f"unexpected character {text[position]!r}")
        if not match["skip"]:
            tokens.append(Token(match[0], path, line))
        line += match[0].count("\n")
        position = match.end()
    return tokens


class Cursor:
    """Reads tokens from left to right. Past the last one it sees `end`, with empty text."""

    def __init__(self, tokens: list[Token], end: Token) -> None:
        self._tokens = tokens
        self._end = Token("", end.path, end.line)
        self.position = 0

    def peek(self, ahead: int = 0) -> Token:
        index = self.position + ahead
        return self._tokens[index] if index < len(self._tokens) else self._end

    def at_end(self) -> bool:
        return self.position >= len(self._tokens)

    def take(self) -> Token:
        token = self.peek()
        if self.at_end():
            token.fail("the definition ends too early")
        self.position += 1
        return token

    def sees(self, *words: str) -> bool:
        return all(self.peek(i).text == word for i, word in enumerate(words))

    def accept(self, *words: str) -> bool:
        found = self.sees(*words)
        if found:
            self.position += len(words)
        return found

    def expect(self, *words: str) -> None:
        for word in words:
            if not self.accept(word):
                self.peek().fail(f"expected {word}, found {self.peek().text or 'nothing'}")

    def group(self, opener: str = "{") -> "Cursor":
        """Takes a bracketed run of tokens and returns a cursor over its inside."""
        first = self.peek()
        self.expect(opener)
        start, depth = self.position, 1
        while depth:
            if self.at_end():
                first.fail(f"this {opener} is never closed")
            token = self.take()
            depth += (token.text == opener) - (token.text == _CLOSERS[opener])
        return Cursor(self._tokens[start:self.position - 1], token)

    def separated(self, separator: str) -> list[Token]:
        """Takes all that is left as single tokens between separators."""
        items = []
        while not self.at_end():
            items.append(self.take())
            if not self.at_end():
                self.expect(separator)
        return items

    def since(self, start: int) -> "Cursor":
        return Cursor(self._tokens[start:self.position], self.peek(-1))

    def rewound(self) -> "Cursor":
        return Cursor(self._tokens, self._end)
