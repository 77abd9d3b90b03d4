"""Compares an old member and a new one that take the same bytes: their names, their DEFAULTs and their types."""
from dataclasses import replace
from typing import TYPE_CHECKING, Iterator

from codegen.compat.branches import is_choice
from codegen.compat.evidence import Place
from codegen.compat.findings import RENAMED
from codegen.compat.notation import notation
from codegen.compat.placement import Match, Placement
from codegen.compat.versions import NEW, OLD, SIDES, Pair
from codegen.model.der import Value
from codegen.model.shapes import Field

if TYPE_CHECKING:
    from codegen.compat.types import TypeComparison


def _start(match: Match, length: int) -> Match:
    return match[OLD].start(length), match[NEW].start(length)


def _leaves(match: Match) -> Pair:
    return match[OLD].leaf, match[NEW].leaf


class MatchComparison:
    def __init__(self, types: "TypeComparison", placement: Placement) -> None:
        self._types, self._versions, self._evidence = types, types.versions, types.evidence
        self._placement = placement

    def run(self) -> None:
        kept = set()
        for match in self._placement.matches:
            unshared = self._up_to_shared_type(match)
            if self._has_moved(unshared):
                self._compare_moved(match)
                continue
            kept.add(match[OLD].fields[0])
            self._compare_names(unshared)
            self._compare_defaults([one.fields[0] for one in unshared])
            self._types.compare(self._inside(unshared), _leaves(unshared))
            for length in range(1, max(len(one.fields) for one in unshared)):
                part = _start(unshared, length)
                if part[OLD].path() and any(one.constraints for one in _leaves(part) if is_choice(one)):
                    self._types.compare_constraints(self._inside(part), _leaves(part))
        for one in (one for one in self._placement.cores[OLD].fields if one not in kept):
            if other := self._placement.cores[NEW].field(one.name):
                self._compare_defaults([one, other], has_same_tag=False)

    def _up_to_shared_type(self, match: Match) -> Match:
        """The alternatives of a CHOICE that both versions refer to are compared where that is defined."""
        parts = (_start(match, length + 1) for length in range(min(len(one.fields) for one in match)))
        return next((one for one in parts if self._types.sameness.is_same(_leaves(one))), match)

    def _has_moved(self, match: Match) -> bool:
        """Whether the two have different names, of which one is elsewhere in the other version."""
        old, new = match
        for at, (ours, theirs) in enumerate(zip(old.fields, new.fields)):
            if ours.name != theirs.name and (new.owners[at].field(ours.name) or old.owners[at].field(theirs.name)):
                return True
        if old.names()[:-1] == new.names()[:-1]:
            return False
        branches = self._placement.branches  # the nesting has changed, so a name may now be at any depth
        last = [one.fields[-1].name for one in match]
        return any(last[side] not in match[1 - side].names() and last[side] in other.names()
                   for side in SIDES for other in branches[1 - side])

    def _inside(self, match: Match, named: int = NEW) -> Place:
        """For what is seen in a value of the branches' last fields."""
        def embed(side: int, value: Value) -> Iterator[Value]:
            member, value = match[side].fields[0], match[side].wrapped(value)
            is_default = self._versions[side].values.is_default(member, value)
            return self._placement.with_members(side, {} if is_default else {member.name: value})

        fields = [one.fields[at] for at in (0, -1) for one in match if one.fields[at].name]
        return self._placement.place.inside(match[named].path(), fields, embed)

    def _compare_names(self, match: Match) -> None:
        old, new = match
        if len(old.fields) != len(new.fields):
            self._evidence.add(RENAMED, self._inside(match), f"was called {old.path() or self._placement.place.name}")
            return
        for at, (ours, theirs) in enumerate(zip(old.fields, new.fields)):
            if ours.name != theirs.name:
                self._evidence.add(RENAMED, self._inside(_start(match, at + 1)), f"was called {ours.name}")

    def _compare_moved(self, match: Match) -> None:
        old, new = match
        place = self._inside(match, OLD)
        if namesake := self._placement.namesake(OLD, old):
            place = replace(place, tokens=(*place.tokens, namesake.fields[-1].token))
        is_by_tag = not namesake or new.leaf.outer_tag() != namesake.leaf.outer_tag()
        what = f"has the {'tag' if is_by_tag else 'place'} that is now {new.path()}'s"
        self._types.compare_unlike(place, _leaves(match), what)

    def _compare_defaults(self, fields: list[Field], has_same_tag: bool = True) -> None:
        sides = list(zip(self._versions, fields))
        encodings = [version.values.default_der(one) if one.default else b"" for version, one in sides]
        if encodings[OLD] == encodings[NEW]:
            return
        place = self._placement.place.inside(fields[NEW].name, fields)
        old, new = (f"the DEFAULT {notation(version, one.shape, version.values.default(one))}" if one.default
                    else "no DEFAULT" for version, one in sides)
        what = f"had {old}, and now has {new}" if old != new else f"has {new}, which now has other bytes"
        if old != new and all(one.may_be_absent() for one in fields):
            without = ((side, value) for side in SIDES for value in self._placement.with_members(side, {})
                       if isinstance(value, dict) and fields[side].name not in value)
            self._evidence.expect_change(place, what, without)
        for side, (version, one) in enumerate(sides if has_same_tag else ()):
            if (data := encodings[1 - side]) and version.reader.accepts(one.shape, data):
                values = self._placement.with_members(side, {one.name: version.reader.read(one.shape, data)})
                self._evidence.expect_refusal(side, place, what + "; DER never writes a DEFAULT out", values)
