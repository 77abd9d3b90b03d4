"""A token, and the cursor with which every later stage reads a run of them."""
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, NoReturn

from codegen.mistakes import ModuleError

CLOSERS = {"{": "}", "(": ")", "[": "]"}
_DEEPEST = 64


@dataclass(frozen=True)
class Token:
    text: str
    path: Path
    line: int
    column: int = 0
    use: str = ""  # in a template, the place that asked for this instance

    def is_type_name(self) -> bool:
        return self.text[:1].isupper()

    def is_value_name(self) -> bool:
        return self.text[:1].islower()

    def is_number(self) -> bool:
        return self.text.lstrip("-").isdigit()

    def is_field_name(self) -> bool:
        return self.text.startswith("&")

    def fail(self, message: str, kind: type[ModuleError] = ModuleError) -> NoReturn:
        raise kind(self.path, self.line, message + (f" (in the instance at {self.use})" * bool(self.use)))


class Cursor:
    """Reads tokens from left to right. Past the last one it sees `end`, with empty text."""

    def __init__(self, tokens: list[Token], end: Token) -> None:
        self._tokens = tokens
        self._end = Token("", end.path, end.line)
        self.position = 0

    @staticmethod
    def of(text: str, where: Token) -> "Cursor":
        """Over words that no module has, as if they stood there."""
        return Cursor([Token(word, where.path, where.line) for word in text.split()], where)

    def __iter__(self) -> Iterator[Token]:
        """All of its tokens, wherever it stands."""
        return iter(self._tokens)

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
            depth += (token.text == opener) - (token.text == CLOSERS[opener])
            if depth > _DEEPEST:
                token.fail(f"brackets may be nested up to {_DEEPEST} deep")
        return Cursor(self._tokens[start:self.position - 1], token)

    def expect_end(self) -> None:
        if not self.at_end():
            self.peek().fail(f"{self.peek().text} is out of place")

    def split(self, *separators: str) -> list["Cursor"]:
        """Takes all that is left, cut at the separators that stand outside brackets."""
        parts, start = [], self.position
        while not self.at_end():
            if self.peek().text in separators:
                parts.append(Cursor(self._tokens[start:self.position], self.take()))
                start = self.position
            elif self.peek().text in CLOSERS:
                self.group(self.peek().text)
            else:
                self.take()
        return parts + [Cursor(self._tokens[start:], self._end)] if parts or start < self.position else []

    def lines(self) -> list[str]:
        """All of its tokens as they were laid out, without comments."""
        rows: dict[int, str] = {}
        margin = min((token.column for token in self._tokens), default=0)
        for token in self._tokens:
            rows[token.line] = rows.get(token.line, "").ljust(token.column - margin) + token.text.replace("\n", " ")
        return list(rows.values())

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

    def rest(self) -> "Cursor":
        return Cursor(self._tokens[self.position:], self._end)

    def rewound(self) -> "Cursor":
        return Cursor(self._tokens, self._end)
