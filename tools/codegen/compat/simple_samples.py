"""Values of the simple types: one from each class that some terms can tell apart. Not all of them are valid."""
import itertools
from dataclasses import dataclass
from fractions import Fraction
from typing import Callable, Hashable, Iterable, Iterator, Sequence, TypeVar

from codegen.model.der import Value, contents, element
from codegen.model.reals import SPECIAL, Real
from codegen.model.shapes import Shape
from codegen.model.terms import ANYTHING, Term, joined
from codegen.model.texts import is_in_alphabet
from codegen.parser.syntax import OID, STRING_TYPES, Tag

Item = TypeVar("Item")

FOREIGN = element(Tag(3, 9999), False, b"")  # its tag is in no module, or the example is found wanting
_LONGEST_STRING = 1_000_000
_CHARACTERS = "a0 @\né€😀"  # each is missing from another alphabet
_FIXED: dict[str, list[Value]] = {
    "BOOLEAN": [False, True], "NULL": [None], "ANY": [b"\5\0", FOREIGN, b"\x30\0"],
    "UTCTime": ["000101000000Z", "010101000000Z"], "GeneralizedTime": ["20000101000000Z", "20000101000000.5Z"]}


@dataclass
class Search:
    """A search is complete if a value that it did not try would behave as one that it did."""
    gap: str = ""  # why it is not complete

    def give_up(self, why: str) -> None:
        self.gap = self.gap or why


def atoms_of(terms: Iterable[Term], operation: str) -> list[Term]:
    return list(dict.fromkeys(one for term in terms for one in term.atoms() if one.operation == operation))


def sizes(own: Term, probes: list[Term], search: Search, limit: int = _LONGEST_STRING) -> Iterator[int]:
    asked = [one.parts[0] for one in atoms_of([own, *probes], "size")]
    edges = sorted({0, 1, 2, 4, *(edge for one in asked for edge in one.edges() if edge > 0)})
    for before, size in zip([0, *edges], edges):
        is_new = any(one.holds_for_number(size) != one.holds_for_number(before) for one in asked)
        if size <= 1024 or (is_new and size <= limit):
            yield size
        elif is_new and own.about("size").holds_for_number(size):
            search.give_up(f"an example would need a size of {size}, and the limit is {limit}")


def rows(items: Sequence[Item], size: int, tests: int, search: Search) -> Iterator[list[Item]]:
    """Rows of that size. Each test is put to every item, so a row needs at most one kind of item for each test."""
    if tests > 3 and len(items) > 3 and size > 3:
        search.give_up("its constraints have too many parts")
    for kinds in range(min(size, 1), min(size, max(tests, 1), 3) + 1):
        for chosen in itertools.combinations(items, kinds):
            yield [*chosen, *chosen[-1:] * (size - kinds)]


def one_of_each(items: Iterable[Item], behaviour: Callable[[Item], Hashable]) -> list[Item]:
    found: dict[Hashable, Item] = {}
    for item in items:
        found.setdefault(behaviour(item), item)
    return list(found.values())


def is_listed(term: Term) -> bool:
    """Whether it holds only for values that it names."""
    if term.operation in ("all_of", "any_of"):
        return (any if term.operation == "all_of" else all)(map(is_listed, term.parts))
    return term.operation == "equal"


def _reals(terms: list[Term]) -> Iterator[Value]:
    bounds = [Real(end) for one in atoms_of(terms, "range") for end in (one.low, one.high)]
    numbers = sorted({Fraction(0), *(Fraction(one.number()) for one in bounds if one.parts())})
    yield from [Real(b""), *bounds, *map(Real, SPECIAL.values())]
    for low, high in zip([2 * numbers[0] - 1, *numbers], [*numbers, 2 * numbers[-1] + 1]):
        for base in (2, 10):
            places = next(one for one in itertools.count() if (high - low) * base ** one > 1)
            yield Real.of(low * base ** places // 1 + 1, base, -places)


def _texts(kind: str, own: Term, probes: list[Term], search: Search) -> Iterator[Value]:
    alphabets = [one.parts[0] for one in atoms_of([own, *probes], "alphabet")]
    edges = joined("all_of", alphabets).edges()
    codes = [*map(ord, _CHARACTERS), *(code for code in sorted({*edges, *range(0x101), 0xE000, 0x10000})
                                       if edges and 0 <= code < 0x110000)]
    allowed = list(dict.fromkeys(chr(code) for code in codes
                                 if is_in_alphabet(kind, chr(code)) and own.about("alphabet").holds_for_number(code)))
    characters = one_of_each(allowed, lambda one: (
        *(term.holds_for_number(ord(one)) for term in alphabets), *(is_in_alphabet(of, one) for of in STRING_TYPES)))
    characters = characters if characters[1:] else allowed[:2]  # one text of a size could be the DEFAULT
    for size in sizes(own, probes, search):
        yield from map("".join, rows(characters, size, len(alphabets), search))


def _strings(kind: str, size: int) -> Iterable[Value]:
    if kind == "BIT STRING":
        return dict.fromkeys(("0" * size + last)[1:] for last in "01")
    return dict.fromkeys((bytes(size) + last)[1:] for last in (b"\0", b"\1", b"\xff"))


def _strings_of(kind: str, own: Term, probes: list[Term], search: Search) -> Iterator[Value]:
    if kind in STRING_TYPES:
        return _texts(kind, own, probes, search)
    return (one for size in sizes(own, probes, search) for one in _strings(kind, size))


def simple_samples(shape: Shape, own: Term, probes: list[Term], search: Search) -> Iterator[Value]:
    """Apart from the values that a term names, or that a string must contain."""
    core, terms = shape.core, [own, *probes]
    named = {one.low for one in atoms_of(terms, "equal")}
    if core.kind in ("INTEGER", "ENUMERATED"):
        edges = {0, 1, -1, *joined("all_of", terms).edges(), *(one + 1 for one in core.names.values())}
        yield from dict.fromkeys([*core.names.values(), *sorted(edges, key=lambda one: (abs(one), one < 0))])
    elif core.kind in (OID, "RELATIVE-OID"):
        yield from ((2, 999, arc) for arc in range(len(named) + 2))
    elif core.kind == "REAL":
        yield from _reals(terms)
    elif core.kind in _FIXED:
        yield from _FIXED[core.kind]
        if core.kind.endswith("Time") and not is_listed(own) and any(one != ANYTHING for one in terms):
            search.give_up(f"these constraints on {core.kind} can't be compared")
    else:
        for value in _strings_of(core.kind, own, probes, search):
            if value and contents(shape, value) in named and not is_listed(own):  # so it stands for no other value
                search.give_up(f"these constraints on {core.kind} can't be compared")
            yield value
