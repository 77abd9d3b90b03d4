"""Compares two types by what they accept, and by what they make of it."""
import itertools
from dataclasses import replace
from typing import Iterator, Sequence

from codegen.compat.constraints import ConstraintComparison
from codegen.compat.evidence import NO_EXAMPLE, Evidence, Place
from codegen.compat.findings import RENAMED
from codegen.compat.matches import MatchComparison
from codegen.compat.members import MemberComparison
from codegen.compat.notation import difference
from codegen.compat.placement import Placement
from codegen.compat.sameness import Sameness, family, translated
from codegen.compat.samples import first
from codegen.compat.versions import NEW, OLD, SIDES, Pair, Version
from codegen.model import der
from codegen.model.der import Value
from codegen.model.shapes import Core, Shape
from codegen.tokens.cursor import Cursor


def _without_common_tags(pair: Pair) -> Pair:
    old, new = pair
    while old.explicit and old.explicit[:1] == new.explicit[:1]:
        old, new = replace(old, explicit=old.explicit[1:]), replace(new, explicit=new.explicit[1:])
    return old, new


def _is_bare(shape: Shape, kind: str) -> bool:
    return shape.core.kind == kind and not shape.explicit


def _texts(shape: Shape) -> set[Cursor]:
    return {one.tokens for one in shape.constraints}


class TypeComparison:
    def __init__(self, versions: Sequence[Version], sameness: Sameness, evidence: Evidence) -> None:
        self.versions = versions
        self.sameness = sameness
        self.evidence = evidence
        self.homes: dict[tuple[Core, Core], Pair] = {}  # the named types that define these, where they are compared
        self._seen: set[Pair] = set()  # within one named type

    def compare_whole(self, place: Place) -> None:
        self._seen.clear()
        self.compare(place, place.whole)

    def compare(self, place: Place, pair: Pair) -> None:
        """A pair is compared once, unless a finding in it is waived. The waiver is then for this place alone."""
        if self.sameness.is_same(pair):
            return
        pair = _without_common_tags(pair)
        if pair not in self._seen:
            waived = self.evidence.waived
            self._seen.add(pair)
            self._compare_unseen(place, pair)
            if self.evidence.waived > waived:
                self._seen.remove(pair)

    def _compare_unseen(self, place: Place, pair: Pair) -> None:
        old, new = pair
        for version, shape in zip(self.versions, pair):
            if cause := version.model.left_out.cause(shape.core):
                return self.evidence.undecided(place, cause.unsupported())
        is_choice = _is_bare(old, "CHOICE") or _is_bare(new, "CHOICE")
        if _is_bare(old, "ANY") or _is_bare(new, "ANY") or not is_choice and (
                old.tags() != new.tags() or family(old.core) != family(new.core)):
            return self.compare_unlike(place, pair)
        if self._is_left_to_its_home(place, pair):
            pass
        elif is_choice or family(old.core) == "struct":
            placement = Placement(self.versions, self.evidence, place, pair, is_choice)
            MemberComparison(self.versions, self.sameness, self.evidence, placement).run()
            MatchComparison(self, placement).run()
        elif old.core.is_list():
            self._compare_elements(place, pair)
        else:
            self._compare_names(place, pair)
        self.compare_constraints(place, pair)

    def _is_left_to_its_home(self, place: Place, pair: Pair) -> bool:
        """Whether its members or names are compared at the named type that defines them.

        That misses the ones that a constraint keeps out there, so this use must have that constraint too.
        """
        home = self.homes.get((pair[OLD].core, pair[NEW].core), place.whole)
        return home != place.whole and all(not ours.explicit and _texts(theirs) <= _texts(ours)
                                           for ours, theirs in zip(pair, home))

    def _accepts(self, side: int, pair: Pair, value: Value) -> bool:
        """Whether the other version accepts a value of this one."""
        return self.versions[1 - side].reader.accepts(pair[1 - side], der.encode(pair[side], value))

    def compare_unlike(self, place: Place, pair: Pair, what: str = "") -> None:
        """For types that differ in their tags or their kind, so that whatever both accept has changed its meaning."""
        is_open = [not what and _is_bare(one, "ANY") for one in pair]  # a member that becomes an ANY keeps its meaning
        what = what or difference(self.versions, pair)
        proven = []
        for side, version in zip(SIDES, self.versions):
            values = itertools.chain(version.samples.varied(pair[side]), version.samples.with_more(pair[side]))
            refused = (one for one in first(values, 100) if not self._accepts(side, pair, one))
            proven.append(self.evidence.refusal(side, place, what, refused))
        values = itertools.chain(self.evidence.common(OLD, pair), self.versions[OLD].samples.with_more(pair[OLD]))
        is_changed = not any(is_open) and self.evidence.change(
            place, what, ((OLD, one) for one in values if self._accepts(OLD, pair, one)))
        if not proven[OLD] and not is_changed and not is_open[NEW]:
            self.evidence.undecided(place, NO_EXAMPLE)

    def compare_constraints(self, place: Place, pair: Pair) -> None:
        old, new = map(Version.contained, self.versions, pair)
        if old and new:
            self._compare_contents(place, pair, (old, new))
        ConstraintComparison(self.versions, self.sameness, self.evidence, place, pair).run()

    def _compare_contents(self, place: Place, pair: Pair, inner: Pair) -> None:
        def embed(side: int, value: Value) -> list[Value]:
            return [der.string_of(pair[side], der.encode(inner[side], value))]

        self.compare(place.inside("", [], embed), inner)

    def _compare_elements(self, place: Place, pair: Pair) -> None:
        old, new = (one.core.fields[0] for one in pair)
        most = [version.term(shape).about("size").extreme(highest=True) for version, shape in zip(self.versions, pair)]
        if 0 in most:
            return

        def embed(side: int, value: Value) -> Iterator[Value]:
            probes = [translated(self.versions[1 - side].term(pair[1 - side]), pair[1 - side].core, pair[side].core)]
            rows = self.versions[side].samples.varied(pair[side], probes)
            return ([value] * len(row) for row in rows if isinstance(row, list) and row)

        self.compare(place.inside("[]", [], embed), (old.shape, new.shape))
        if pair[OLD].core.kind != pair[NEW].core.kind:
            side = OLD if pair[OLD].core.kind == "SEQUENCE OF" else NEW
            samples, element = self.versions[side].samples, pair[side].core.fields[0].shape
            items = first(itertools.chain(samples.varied(element), samples.with_more(element)), 5)
            items.sort(key=lambda one: der.encode(element, one))
            unsorted = (items[-1:] + items[:1] * (len(row) - 1) for row in samples.varied(pair[side])
                        if isinstance(row, list))
            if not self.evidence.refusal(side, place, difference(self.versions, pair), unsorted) and most[side] != 1:
                self.evidence.undecided(place, "a SET OF must be sorted")

    def _compare_names(self, place: Place, pair: Pair) -> None:
        """Of numbers, bits and items. One that is inserted moves many, so only the first move is reported."""
        old, new = (one.core.names for one in pair)
        kind, successors = pair[OLD].core.kind, {number: name for name, number in new.items()}
        moves = []
        for name, number in old.items():
            successor = successors.get(number)
            if successor == name:
                continue
            if name in new or successor in old:
                what = (f"has moved {name} from {number} to {new[name]}" if name in new
                        else f"has given the number of {name} to {successor}")
                moves += [(what, each) for each in (number, new.get(name, number))]
            elif successor or kind != "ENUMERATED":
                self.evidence.add(RENAMED, place, f"has renamed {name} to {successor}" if successor
                                  else f"no longer has the name {name} for {number}")
            else:
                moves.append((f"no longer knows the item {name}", number))
        values: list[tuple[str, Value]] = [(what, "0" * one + "1" if kind == "BIT STRING" else one)
                                           for what, one in moves]
        for version, shape in zip(self.versions, pair):  # both must be able to write it out
            member = place.member_with_default(shape)
            values = [(what, one) for what, one in values if version.samples.is_valid(shape, one)
                      and not (member and version.values.is_default(member, one))]
        if values and not any(self.evidence.change(place, what, [(OLD, one), (NEW, one)]) for what, one in values):
            self.evidence.undecided(place, NO_EXAMPLE)
