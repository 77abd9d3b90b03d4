"""Looks for a value that one version's constraints let through, and the other's refuse.

An alphabet and a list of items count as constraints here.
"""
from dataclasses import replace
from typing import Iterator, Sequence

from codegen.compat.evidence import NO_EXAMPLE, Evidence, Place
from codegen.compat.notation import difference
from codegen.compat.sameness import Sameness, contained_in, is_translatable, translated
from codegen.compat.simple_samples import Search
from codegen.compat.versions import NEW, OLD, SIDES, Pair, Version
from codegen.model import der
from codegen.model.der import Value
from codegen.model.reader import Refused
from codegen.model.shapes import Core
from codegen.model.terms import ANYTHING, between
from codegen.parser.syntax import UNIVERSAL_TAGS


def _own_limits(core: Core) -> object:
    """What decides which values a simple type has, apart from its constraints."""
    if core.kind == "ENUMERATED" and core.insertion is None:
        return set(core.names.values())
    return UNIVERSAL_TAGS[core.kind], core.kind == "BIT STRING" and bool(core.names)


class ConstraintComparison:
    """If both versions say what a string contains, the caller compares those two types."""

    def __init__(self, versions: Sequence[Version], sameness: Sameness, evidence: Evidence, place: Place,
                 pair: Pair) -> None:
        self._versions, self._sameness, self._evidence = versions, sameness, evidence
        self._place, self._pair = place, pair
        self._cores = [one.core for one in pair]
        self._terms = list(map(Version.term, versions, pair))
        self._both_contain = all(map(Version.contained, versions, pair))

    def run(self) -> None:
        sameness, cores, terms = self._sameness, self._cores, self._terms
        old, new = map(sameness.unenforced, SIDES, sameness.constraints(self._pair))
        if old != new:
            self._evidence.undecided(self._place, "a constraint that is not enforced is no longer the same")
        contained = [list(contained_in(one))[1 if self._both_contain else 0:] for one in terms]
        contain_the_same = (len(contained[OLD]) == len(contained[NEW]) and
                            all(map(sameness.is_same, zip(contained[OLD], contained[NEW]))))
        is_simple = not any(one.fields or one.has_members() for one in cores)
        has_other_limits = is_simple and _own_limits(cores[OLD]) != _own_limits(cores[NEW])
        if contain_the_same and sameness.has_same_terms(self._pair) and not has_other_limits:
            return
        for side in (side for side in SIDES if has_other_limits or terms[1 - side] != ANYTHING):
            search, what = Search(), difference(self._versions, self._pair)
            is_comparable = contain_the_same or not contained[1 - side]
            if not is_comparable or not is_translatable(terms[1 - side], cores[1 - side], cores[side]):
                search.give_up("its constraints can't be held against each other")
            if not self._evidence.refusal(side, self._place, what, self._refused(side, what, search)) and search.gap:
                self._evidence.undecided(self._place, search.gap)

    def _refused(self, side: int, what: str, search: Search) -> Iterator[Value]:
        """Values of one version that the other's constraints refuse. If another is asked for, the last was no use."""
        shape, other, term = self._pair[side], self._pair[1 - side], self._terms[1 - side]
        writer, reader = self._versions[side], self._versions[1 - side].reader
        probes = [translated(term, other.core, shape.core)]
        probes += [between(one, one) for one in other.core.names.values() if other.core.kind == "ENUMERATED"]
        asked = translated(term, other.core, other.core) if self._both_contain else term
        member = self._place.member_with_default(shape)
        for value in (writer.samples.written(member, probes, search) if member and not shape.core.fields
                      else writer.samples.varied(shape, probes, search)):
            try:
                read = reader.read(replace(other, constraints=()), der.encode(shape, value))
                if isinstance(value, str) and read != value:  # the two encode their characters differently
                    self._evidence.change(self._place, what, [(side, value)])
                if reader.holds(asked, other, read):
                    continue
            except Refused:
                if (shape.core.fields or other.core.fields) and writer.reader.holds(probes[0], shape, value):
                    continue  # the fault is in a part, which has its own finding
            yield value
            search.give_up(NO_EXAMPLE)
