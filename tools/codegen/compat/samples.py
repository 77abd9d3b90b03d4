"""Makes small valid values of one version's types."""
import itertools
from dataclasses import replace
from typing import Callable, Iterable, Iterator, Sequence

from codegen.compat.simple_samples import FOREIGN, Search, atoms_of, one_of_each, rows, simple_samples, sizes
from codegen.model import der
from codegen.model.der import UNKNOWN, Value
from codegen.model.reader import Reader, Refused
from codegen.model.shapes import Core, Field, Shape
from codegen.model.single_values import equal_to
from codegen.model.terms import ANYTHING, Term, presence
from codegen.parser.syntax import UNSUPPORTED_TYPES

_MOST_TRIED = 3000  # values of one type
_DEEPEST = 5  # constraints on members of members
_LONGEST_LIST = 100_000
_LARGEST = 2**20  # octets, which is what the library reads unless it is told otherwise
_TOO_LARGE = f"an example would need over {_LARGEST} octets"

Members = dict[str, Value]
Filler = Callable[[Field], Iterable[Value]]


def first(values: Iterable[Value], count: int = 1) -> list[Value]:
    """A list, since None is a value."""
    return list(itertools.islice(values, count))


class Samples:
    def __init__(self, reader: Reader, term_of: Callable[[Shape], Term]) -> None:
        self._reader = reader
        self._term_of = term_of
        self._some: dict[Shape, list[Value]] = {}
        self._entered: list[Shape] = []
        self._depth = 0  # of the searches for the values that a constraint on a member or an element tells apart
        self._cycles = 0  # how often a search has been cut short by one
        self._heights: dict[Core, int] = {}

    def is_valid(self, shape: Shape, value: Value) -> bool:
        return self._reader.accepts(shape, der.encode(shape, value))

    def some(self, shape: Shape) -> list[Value]:
        """One small value, if one can be found."""
        if shape in self._entered:
            self._cycles += 1
            return []
        if shape not in self._some:
            cycles = self._cycles
            self._entered.append(shape)
            found = first(self.varied(shape))
            self._entered.pop()
            if not found and self._cycles > cycles and self._entered:
                return []  # it may have one when it is asked on its own
            self._some[shape] = found
        return self._some[shape]

    def written(self, one: Field, probes: Sequence[Term] = (), search: Search | None = None) -> Iterator[Value]:
        """Values of a member that DER writes out, which its DEFAULT is not. Without probes, small ones come first."""
        if one.default and one.shape.core.kind in ("INTEGER", "REAL"):  # so that its neighbours are tried
            probes = [*probes, equal_to(one.shape, self._reader.values.default(one)) or ANYTHING]
        if not self.some(one.shape) and self._entered:
            return iter(())  # it leads back to a type whose value is being sought
        values = itertools.chain(self.some(one.shape), self.varied(one.shape, probes, search),
                                 self.with_more(one.shape) if one.default else ())
        return (value for value in values if not self._reader.values.is_default(one, value))

    def varied(self, shape: Shape, probes: Sequence[Term] = (), search: Search | None = None) -> Iterator[Value]:
        """A valid value from each class that the shape's own term and the probes tell apart."""
        search = search or Search()
        for count, value in enumerate(self._candidates(shape, self._term_of(shape), list(probes), search)):
            if count == _MOST_TRIED:
                return search.give_up("its constraints have too many cases")
            if len(data := der.encode(shape, value)) > _LARGEST:
                search.give_up(_TOO_LARGE)
            elif self._reader.accepts(shape, data):
                yield value

    def with_more(self, shape: Shape) -> Iterator[Value]:
        """Valid values that have one member in particular."""
        for one in shape.core.fields if shape.core.has_members() else ():
            for value in first(self.written(one), 3):
                yield from first(self.holding(shape, {one.name: value}))
        if shape.core.has_members() and shape.core.insertion is not None:
            yield from first(self.holding(shape, {UNKNOWN: [FOREIGN]}))

    def has_one_value(self, shape: Shape) -> bool:
        """False if that is not known."""
        core, search = shape.core, Search()
        if core.has_members():
            return core.insertion is None and (core.kind != "CHOICE" or len(core.fields) == 1) and all(
                not one.optional and not one.default and self.has_one_value(one.shape) for one in core.fields)
        if core.is_list():
            least, most = map(self._term_of(shape).about("size").extreme, (False, True))
            return most == 0 or (least == most is not None and self.has_one_value(core.fields[0].shape))
        return len({der.encode(shape, one) for one in self.varied(shape, (), search)}) == 1 and not search.gap

    def never_has(self, holder: Shape, one: Field) -> bool:
        """Whether the holder's constraints are known to keep that member out."""
        search = Search()
        values = self.varied(holder, [presence(one.name, True)], search)
        return not any(isinstance(value, dict) and one.name in value for value in values) and not search.gap

    def holding(self, shape: Shape, fixed: Members, filler: Filler | None = None) -> Iterator[Value]:
        """Valid values that have these members, and as few others as they can. `filler` gives values for those."""
        def starts() -> Iterator[Value]:
            yield {}
            yield from self.varied(shape) if shape.constraints and shape.core.kind != "CHOICE" else ()

        for start in starts():
            assert isinstance(start, dict)
            for value in self._completed(shape.core, {**start, **fixed}, filler):
                if self.is_valid(shape, value):
                    yield value

    def _completed(self, core: Core, given: Members, filler: Filler | None = None) -> Iterator[Members]:
        """With the members that are required, or that the given ones need."""
        needs = core.needs()
        wanted = [*given, *(one.name for one in core.fields if not one.may_be_absent() and core.kind != "CHOICE")]
        for name in wanted:
            wanted += [one for one in needs.get(name, []) if one not in wanted]
        members = dict(given)
        for one in (one for one in core.fields if one.name in wanted and one.name not in given):
            if not (values := first((filler or self.written)(one))):
                return
            members[one.name] = values[0]
        yield members

    def _candidates(self, shape: Shape, own: Term, probes: list[Term], search: Search) -> Iterator[Value]:
        core, terms = shape.core, [own, *probes]
        if core.kind in UNSUPPORTED_TYPES:
            return search.give_up(core.unsupported())
        if core.has_members():
            yield from self._with_members(core, terms, search)
        elif core.is_list():
            yield from self._lists(core, own, probes, search)
        else:
            yield from self._named_by(shape, own, terms, search)
            yield from simple_samples(shape, own, probes, search)

    def _named_by(self, shape: Shape, own: Term, terms: list[Term], search: Search) -> Iterator[Value]:
        plain = replace(shape, explicit=(), constraints=())
        named = [one.low for one in atoms_of(terms, "equal") if shape.core.kind != "ANY"]
        for contained in (one.contained for one in own.atoms() if one.contained):
            search.give_up("what it contains can't be held against its other constraints")
            named += [b"\0" * (shape.core.kind == "BIT STRING") + der.encode(contained, one)
                      for one in first(itertools.chain(self.some(contained), self.varied(contained)), 20)]
        for contents in named:
            try:
                yield self._reader.read(plain, der.element(plain.tags()[0], False, contents))
            except Refused:
                pass  # it is of the other version's type

    def _lists(self, core: Core, own: Term, probes: list[Term], search: Search) -> Iterator[Value]:
        shape = core.fields[0].shape
        tests = [one.parts[0] for one in atoms_of([own, *probes], "each")]
        items: list[Value] | None = None
        for size in sizes(own, probes, search, _LONGEST_LIST):
            if size and items is None:
                items = self.some(shape)
                if tests:
                    items = self._distinct(shape, tests, self.varied(shape, tests, search), search)
                if not items:
                    search.give_up("no value of its elements was found")
            if size * min((len(der.encode(shape, one)) for one in items or []), default=0) > _LARGEST:
                return search.give_up(_TOO_LARGE)
            yield from rows(items or [], size, len(tests), search)

    def _distinct(self, shape: Shape, tests: list[Term], values: Iterable[Value], search: Search) -> list[Value]:
        if self._depth == _DEEPEST:
            search.give_up("its constraints are nested too deeply")
            return self.some(shape)
        self._depth += 1
        found = one_of_each(values, lambda value: tuple(self._reader.holds(test, shape, value) for test in tests))
        self._depth -= 1
        return found

    def _with_members(self, core: Core, terms: list[Term], search: Search) -> Iterator[Members]:
        asked = [*atoms_of(terms, "member"), *atoms_of(terms, "present")]

        def options(one: Field) -> list[Members]:
            tests = [atom.parts[0] for atom in asked if atom.member == one.name and atom.parts]
            values = self.written(one, tests, search)
            found = self._distinct(one.shape, tests, values, search) if tests else first(values)
            if not found:
                search.give_up(f"no value of {one.name} was found")
            return [{one.name: value} for value in found]

        if core.kind == "CHOICE":
            for one in sorted(core.fields, key=lambda one: self._height(one.shape.core)):
                yield from options(one)
            return
        named = {atom.member for atom in asked}
        yield from self._completed(core, {}) if named else ()
        absent: Members = {}
        choices = [[absent] * one.may_be_absent() + options(one) for one in core.fields if one.name in named]
        for parts in itertools.product(*choices):
            completed = list(self._completed(core, {name: value for part in parts for name, value in part.items()}))
            if not completed:
                search.give_up("no value of a required member was found")
            yield from completed

    def _height(self, start: Core) -> int:
        """How deep its smallest value is nested, going by its members alone."""
        if start not in self._heights:
            waiting, seen = [start], {start}
            for core in waiting:
                inner = [one.shape.core for one in core.fields if one.shape.core not in self._heights]
                waiting += [one for one in dict.fromkeys(inner) if one not in seen]
                seen.update(inner)
            while waiting:  # every type has a value, so each round settles some
                settled = {core: height for core in waiting if (height := self._settled_height(core)) is not None}
                self._heights |= settled or dict.fromkeys(waiting, len(waiting))
                waiting = [core for core in waiting if core not in self._heights]
        return self._heights[start]

    def _settled_height(self, core: Core) -> int | None:
        needed = [one for one in core.fields if core.kind == "CHOICE" or not (core.is_list() or one.may_be_absent())]
        known = [self._heights[one.shape.core] for one in needed if one.shape.core in self._heights]
        if core.kind == "CHOICE":
            return 1 + min(known) if known else None
        return 1 + max(known, default=0) if len(known) == len(needed) else None
