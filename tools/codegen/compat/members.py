"""Finds the members that one version writes, and the other has no place for.

Each version writes its fewest members, and then those with one more, for each branch. The other version places the
elements by their tags. If every member lands somewhere, and all keep their order, then any mix of them does too. That
is because a sound type has only one reading of a row of tags.
"""
import itertools
from typing import Iterable, Sequence

from codegen.compat.branches import Branch, is_choice
from codegen.compat.evidence import Evidence, Place
from codegen.compat.placement import Placement
from codegen.compat.sameness import Sameness, counterpart
from codegen.compat.samples import Members, first
from codegen.compat.simple_samples import FOREIGN
from codegen.compat.versions import NEW, OLD, SIDES, Version, ordered
from codegen.model.der import UNKNOWN, Value
from codegen.model.shapes import Field


class MemberComparison:
    def __init__(self, versions: Sequence[Version], sameness: Sameness, evidence: Evidence,
                 placement: Placement) -> None:
        self._versions = versions
        self._sameness = sameness
        self._evidence = evidence
        self._placement = placement
        self._cores, self._branches = placement.cores, placement.branches

    def run(self) -> None:
        """Afterwards the placement has all its matches."""
        placement = self._placement
        placed = [side for side in SIDES if self._find_base(side)]
        for side in placed:
            for branch in self._branches[side]:
                self._try_branch(side, branch)
            self._try_orders(side)
            self._try_unknown(side)
        for branch in self._branches[OLD] if not placed else ():
            other = placement.namesake(OLD, branch)
            if other and other.leaf.outer_tag() == branch.leaf.outer_tag():
                placement.matches[branch, other] = None
        for branch, landing in placement.landings[OLD].items():
            if landing is None and not self._is_explained(OLD, branch):
                is_kept = placement.namesake(OLD, branch)
                what = "has another tag, and its old one is now unknown" if is_kept else "is now an unknown member"
                samples = ((OLD, one) for one in placement.with_branches(OLD, branch))
                if not self._evidence.change(placement.place_of(OLD, branch), what, samples):
                    self._refusal(OLD, branch, what, placement.with_branches(OLD, branch))  # a constraint asks for it

    def _refusal(self, side: int, branch: Branch, what: str, values: Iterable[Value]) -> None:
        self._evidence.expect_refusal(side, self._placement.place_of(side, branch), what, values)

    def _find_base(self, side: int) -> bool:
        """Looks for a value that the other version places, and reports if the smallest is not one."""
        placement = self._placement
        optional = [one for one in self._cores[side].fields if one.may_be_absent()]
        wanted = [one for one in optional if (other := placement.counterpart(side, one)) and not other.may_be_absent()]
        tries: list[list[Field]] = [[], wanted, *([one] for one in optional)]
        tries += [optional[:end] for end in range(2, len(optional) + 1)]
        starts: Iterable[Members] = itertools.chain(
            ({one.name: value for one in fields for value in first(placement.member_values(side, one))}
             for fields in tries),
            ({one.fields[0].name: value} for one in self._branches[side] if len(one.fields) > 1
             for value in first(placement.branch_values(side, one))))
        for members in starts:
            if any(placement.record(side, value) for value in first(placement.with_members(side, members))):
                placement.bases[side] = members
                self._try_fewer(side)
                return True
        self._report_causes(side, first(placement.with_members(side, {})))
        return False

    def _try_fewer(self, side: int) -> None:
        placement = self._placement
        for one in (one for one in self._cores[side].fields if one.may_be_absent()):
            base = placement.bases[side]
            if one.name not in base:
                continue
            placement.bases[side] = {name: value for name, value in base.items() if name != one.name}
            fewer = first(placement.with_members(side, {}))
            if fewer and not placement.record(side, fewer[0]):
                what = "is now required" if side == OLD else "is no longer required"
                self._refusal(side, Branch((one,), (self._cores[side],)), what, fewer)
                placement.bases[side] = base

    def _report_causes(self, side: int, smallest: list[Value]) -> None:
        """For a version none of whose values the other places."""
        placement = self._placement
        lost = [one for one in self._branches[side] if not one.fields[0].may_be_absent() and not any(
            other.leaf.outer_tag() in (one.leaf.outer_tag(), None) for other in self._branches[1 - side]
            if other.fields[0] is placement.counterpart(side, one.fields[0]))]
        missing = [one.start(1) for one in self._branches[1 - side]
                   if not one.fields[0].may_be_absent() and not placement.counterpart(1 - side, one.fields[0])]
        for branch in missing:
            what = "is new, and is required" if side == OLD else "is gone, and was required"
            self._refusal(side, branch, what, smallest)
        for branch in lost:
            if not self._is_explained(side, branch) and not (missing and placement.namesake(side, branch)):
                self._refusal(side, branch, self._why_unplaced(side, branch), placement.with_branches(side, branch))
        if not missing and not lost:
            self._evidence.expect_refusal(side, placement.place, "has its members in another order", smallest)
        elif not missing and all(self._is_explained(side, one) for one in lost):
            if self._outline(OLD) != self._outline(NEW):
                self._evidence.undecided(placement.place, f"the type of {lost[0].start(1).path()} has other tags too")

    def _outline(self, side: int) -> object:
        core = self._cores[side]
        members = [(one.name, one.may_be_absent(), one.default is None) for one in core.fields]
        return core.insertion, core.needs(), members

    def _try_branch(self, side: int, branch: Branch) -> None:
        values = first(self._placement.with_branches(side, branch))
        if not values and not self._is_never_written(side, branch):
            self._evidence.undecided(self._placement.place_of(side, branch), "no value was found that has it")
        if values and not self._placement.record(side, values[0]) and not self._is_explained(side, branch):
            self._refusal(side, branch, self._why_unplaced(side, branch), values)

    def _is_never_written(self, side: int, branch: Branch) -> bool:
        """Whether a constraint keeps it out, or it has no value but its DEFAULT."""
        samples = self._versions[side].samples
        if branch.fields[0].default and samples.has_one_value(branch.leaf):
            return not first(self._placement.branch_values(side, branch))
        holders = [self._placement.pair[side], *(one.shape for one in branch.fields)]
        return any(map(samples.never_has, holders, branch.fields))

    def _try_orders(self, side: int) -> None:
        """Tries each two branches that the other version has the other way round, or in one member."""
        def position(each: int, branch: Branch | None, written: Branch) -> tuple[float, ...]:
            core = self._cores[each]
            if core.kind == "SET":
                return written.leaf.outer_tag() or ()
            return (core.fields.index(branch.fields[0]),) if branch else ((core.insertion or 0) - 0.5,)

        placement = self._placement
        landed = [(ours, theirs and theirs.fields[0], position(1 - side, theirs, ours))
                  for ours, theirs in placement.landings[side].items()]
        landed.sort(key=lambda one: position(side, one[0], one[0]))
        for (early, member, there), (late, other_member, other_there) in itertools.combinations(landed, 2):
            if early.fields[0] is not late.fields[0] and (other_there < there or (member and member is other_member)):
                values = first(placement.with_branches(side, early, late))
                if values and not placement.record(side, values[0]):
                    what = f"can't be read after {early.path()} by the {'new' if side == OLD else 'old'} version"
                    waived = self._evidence.waived
                    self._refusal(side, late, what, values)
                    if self._evidence.waived == waived:
                        return  # a member that has moved far is out of order with many

    def _try_unknown(self, side: int) -> None:
        """A version that has an extension marker passes on what a later one added."""
        placement = self._placement
        unknown: Members = {UNKNOWN: [FOREIGN]}
        gone = "has lost its extension marker" if side == OLD else "has gained an extension marker"
        tries: list[tuple[Place, Members, str]] = []
        if self._cores[side].insertion is not None:
            is_moved = self._cores[1 - side].insertion is not None
            tries.append((placement.place, unknown, "has its extension marker in another place" if is_moved else gone))
        open_choices = {branch.start(at): None for branch in self._branches[side]
                        for at, owner in enumerate(branch.owners) if at and owner.insertion is not None}
        tries += [(placement.place_of(side, one), {one.fields[0].name: one.wrapped(unknown)}, gone)
                  for one in open_choices if not self._shared_member(side, one)]
        for place, members, what in tries:
            values = first(placement.with_members(side, members))
            if values and placement.land(side, values[0]) is None:
                self._evidence.expect_refusal(side, place, what, values)

    def _shared_member(self, side: int, branch: Branch) -> Field | None:
        """The other version's member at the first step of the branch where both have the same type."""
        core = self._cores[1 - side]
        for one, owner in zip(branch.fields, branch.owners):
            other = counterpart(one, owner, core)
            if not other or self._sameness.is_same(ordered(side, one.shape, other.shape)):
                return other
            if not is_choice(other.shape):
                break
            core = other.shape.core
        return None

    def _is_explained(self, side: int, branch: Branch) -> bool:
        """Whether its tag is missing from a named type, whose own comparison says so.

        That is silent about an alternative that is appended, though this holder may have no room for it.
        """
        shared = self._shared_member(side, branch)
        if shared is None or (side == NEW and shared.shape.is_open()):
            return False
        return branch.leaf.outer_tag() not in shared.shape.first_tags()

    def _why_unplaced(self, side: int, branch: Branch) -> str:
        if not (other := self._placement.namesake(side, branch)):
            if len(branch.fields) == 1 and self._cores[1 - side].field(branch.fields[0].name):
                tag = branch.leaf.outer_tag()
                return f"{'no longer' if side == OLD else 'now'} takes {f'the tag {tag}' if tag else 'any tag'}"
            return "is gone" if side == OLD else "is new"
        old, new = (one.outer_tag() or "none" for one in ordered(side, branch.leaf, other.leaf))
        if old != new:
            return f"had the tag {old}, and now has {new}"
        ours, theirs = (self._cores[each].needs().get(branch.fields[0].name, []) for each in (side, 1 - side))
        needed = [name for name in theirs if name not in ours]
        return f"{'now' if side == OLD else 'no longer'} needs {needed[0]} beside it" if needed else "has moved"
