"""Writes members of one version's SEQUENCE, SET or CHOICE, and sees where the other version puts their bytes."""
import itertools
from typing import Iterator, Sequence

from codegen.compat.branches import Branch, branches_of
from codegen.compat.evidence import Evidence, Place
from codegen.compat.sameness import counterpart
from codegen.compat.samples import Members, first
from codegen.compat.simple_samples import FOREIGN
from codegen.compat.versions import NEW, OLD, Pair, Version
from codegen.model import der
from codegen.model.der import Value
from codegen.model.reader import Refused, elements_of
from codegen.model.shapes import Core, Field, Shape
from codegen.model.terms import presence
from codegen.parser.syntax import Tag, Type

_MOST_TRIED = 30  # values of one member

Landings = dict[Branch, Branch | None]  # where each branch that was written is read; None stands for an unknown member
Match = tuple[Branch, Branch]  # an old branch and a new one that take the same bytes


def _as_member(shape: Shape) -> Shape:
    """A SEQUENCE that has just this, so that a CHOICE is compared as a member is."""
    token = shape.core.syntax.token
    return Shape(Core(Type(token, "SEQUENCE"), shape.core.environment, "", fields=[Field(token, "", shape)]))


def _only_member(_: int, holder: Value) -> list[Value]:
    return [holder[""]] if isinstance(holder, dict) else []


class Placement:
    """Its lists have one entry for each version."""

    def __init__(self, versions: Sequence[Version], evidence: Evidence, place: Place, pair: Pair,
                 of_choices: bool) -> None:
        self._versions = versions
        self._evidence = evidence
        self.pair = (_as_member(pair[OLD]), _as_member(pair[NEW])) if of_choices else pair
        self.place = place.inside("", [], _only_member) if of_choices else place
        self.cores = [one.core for one in self.pair]
        self.branches = [list(branches_of(one)) for one in self.cores]
        self.bases: list[Members] = [{}, {}]  # the members that the other version can't do without
        self.landings: list[Landings] = [{}, {}]
        self.matches: dict[Match, None] = {}

    def counterpart(self, side: int, one: Field) -> Field | None:
        return counterpart(one, self.cores[side], self.cores[1 - side])

    def namesake(self, side: int, branch: Branch) -> Branch | None:
        return next((one for one in self.branches[1 - side] if one.names() == branch.names()), None)

    def place_of(self, side: int, branch: Branch) -> Place:
        """For what is seen of a branch in a value of the holder. It points to the new version's line, if it has one."""
        length = len(branch.fields)
        known = next((one.fields[:length] for one in self.branches[NEW] if one.names()[:length] == branch.names()), ())
        return self.place.inside(branch.path(), [one for one in known or branch.fields if one.name], is_new=bool(known))

    def member_values(self, side: int, one: Field) -> Iterator[Value]:
        """Those that the other version accepts too come first."""
        landed = [theirs.fields[0] for ours, theirs in self.landings[side].items() if theirs and ours.fields[0] is one]
        return self._evidence.common_member(side, one, landed[0] if landed else self.counterpart(side, one))

    def branch_values(self, side: int, branch: Branch) -> Iterator[Value]:
        """Values of the branch's member, which take that branch and are written out."""
        member = branch.fields[0]
        other = self.landings[side].get(branch) or self.namesake(side, branch)
        if member.shape.core.kind == "ANY" and not (other and other.leaf.outer_tag()):
            yield FOREIGN
        leaves = self._evidence.common_member(side, branch.fields[-1], other.fields[-1] if other else None)
        for value in map(branch.wrapped, first(leaves, _MOST_TRIED)):
            if not self._versions[side].values.is_default(member, value):
                yield value

    def with_members(self, side: int, members: Members) -> Iterator[Value]:
        """Values of the holder that have these, and as few others as they can."""
        return self._versions[side].samples.holding(self.pair[side], {**self.bases[side], **members},
                                                    lambda one: self.member_values(side, one))

    def with_branches(self, side: int, *branches: Branch) -> Iterator[Value]:
        names = [one.fields[0].name for one in branches]
        for count in (1, _MOST_TRIED):
            for values in itertools.product(*(first(self.branch_values(side, one), count) for one in branches)):
                yield from self.with_members(side, dict(zip(names, values)))
        if self.pair[side].constraints:  # these may ask for particular values
            probes = [presence(name, True) for name in names]
            yield from (value for value in self._versions[side].samples.varied(self.pair[side], probes)
                        if all(one.is_taken_by(value) for one in branches))

    def land(self, side: int, value: Value) -> Landings | None:
        """None if the other version refuses the value for its tags, or for which members are there."""
        tags = [one.tag for one in elements_of(der.contents(Shape(self.cores[side]), value))]
        try:
            ours, theirs = (self._versions[each].reader.places(self.cores[each], tags) for each in (side, 1 - side))
        except Refused:
            return None
        present, needs = {one.name for one in theirs if one}, self.cores[1 - side].needs()
        if not all(present.issuperset(needs.get(name, [])) for name in present):
            return None
        return {branch: self._branch(1 - side, other, tag) for tag, one, other in zip(tags, ours, theirs)
                if (branch := self._branch(side, one, tag))}

    def record(self, side: int, value: Value) -> bool:
        """Notes where the value's members land. Returns false if they don't."""
        landings = self.land(side, value)
        for ours, theirs in (landings or {}).items():
            if self.landings[side].get(ours) is None or theirs is None:
                self.landings[side][ours] = theirs
            if theirs:
                self.matches[(ours, theirs) if side == OLD else (theirs, ours)] = None
        return landings is not None

    def _branch(self, side: int, member: Field | None, tag: Tag) -> Branch | None:
        return next((one for one in self.branches[side]
                     if one.fields[0] is member and one.leaf.outer_tag() in (tag, None)), None)
