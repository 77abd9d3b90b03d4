"""A constraint as a tree, which the library's reader evaluates, and so does ours."""
from dataclasses import dataclass
from typing import Iterable, Iterator

from codegen.model import der
from codegen.model.shapes import Shape


@dataclass(frozen=True)
class Term:
    """As codec::Constraint, which says what each operation means."""
    operation: str
    parts: tuple["Term", ...] = ()
    low: bytes = b""
    high: bytes = b""
    member: str = ""
    contained: Shape | None = None

    def is_logical(self) -> bool:
        return self.operation in ("all_of", "any_of", "none_of")

    def combine(self, outcomes: Iterable[bool]) -> bool:
        """For a logical term, given whether each part holds."""
        return all(outcomes) if self.operation == "all_of" else any(outcomes) == (self.operation == "any_of")

    def atoms(self) -> Iterator["Term"]:
        """The terms that its logic joins."""
        for part in self.parts if self.is_logical() else ():
            yield from part.atoms()
        if not self.is_logical():
            yield self

    def bounds(self) -> tuple[int | None, int | None]:
        """Of a range of whole numbers."""
        low, high = (int.from_bytes(one, "big", signed=True) if one else None for one in (self.low, self.high))
        return low, high

    def holds_for_number(self, number: int) -> bool:
        if self.is_logical():
            return self.combine(part.holds_for_number(number) for part in self.parts)
        low, high = self.bounds()
        return (low is None or low <= number) and (high is None or number <= high)

    def edges(self) -> set[int]:
        """The numbers on both sides of each bound. Between two of them, the term has one outcome."""
        ranges = [one.bounds() for one in self.atoms() if one.operation == "range"]
        return ({low + step for low, _ in ranges if low is not None for step in (-1, 0)} |
                {high + step for _, high in ranges if high is not None for step in (0, 1)})

    def extreme(self, highest: bool) -> int | None:
        """The lowest or highest number for which it holds. None if there is no such number."""
        edges = sorted(self.edges(), reverse=highest)
        found = next(filter(self.holds_for_number, edges), None)
        return None if not edges or found == edges[0] else found

    def about(self, operation: str, member: str = "") -> "Term":
        """What it asks at least of the size, of each character or element, or of a member."""
        if self.operation in ("all_of", "any_of"):
            return joined(self.operation, [part.about(operation, member) for part in self.parts])
        return self.parts[0] if (self.operation, self.member) == (operation, member) else ANYTHING


ANYTHING = Term("all_of")
NOTHING = Term("any_of")


def joined(operation: str, parts: list[Term]) -> Term:
    if operation == "any_of" and ANYTHING in parts:
        return ANYTHING
    parts = [one for one in parts if one != ANYTHING]
    return parts[0] if len(parts) == 1 else Term(operation, tuple(parts))


def negated(*terms: Term) -> Term:
    return Term("none_of", terms)


def around(operation: str, inner: Term, member: str = "") -> Term:
    return ANYTHING if inner == ANYTHING else Term(operation, (inner,), member=member)


def between(low: int | None, high: int | None) -> Term:
    least, most = (b"" if one is None else der.encode_integer(one) for one in (low, high))
    return Term("range", (), least, most)


def presence(member: str, wanted: bool) -> Term:
    present = Term("present", member=member)
    return present if wanted else negated(present)
