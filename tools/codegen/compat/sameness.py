"""Tells which types have not changed, apart from the named types in them, which are compared on their own."""
from dataclasses import replace
from typing import Iterator, Sequence

from codegen.compat.versions import NEW, OLD, Pair, Partners, Version
from codegen.model.constraints import Constraint
from codegen.model.shapes import Core, Field, Shape
from codegen.model.terms import ANYTHING, NOTHING, Term, joined
from codegen.parser.syntax import STRING_TYPES, UNIVERSAL_TAGS, Assignment, Tag, Written


def family(core: Core) -> str:
    """Types of one family have the same sort of values, and take the same constraints."""
    if core.kind in STRING_TYPES:
        return "text"
    return "list" if core.is_list() else "struct" if core.kind in ("SEQUENCE", "SET") else core.kind


def counterpart(one: Field, ours: Core, theirs: Core) -> Field | None:
    """The member of its name, or else a newcomer that has its tags. Several with the same tags go in order."""
    def unmatched(core: Core, other: Core) -> list[Field]:
        return [each for each in core.fields
                if not other.field(each.name) and each.shape.first_tags() == one.shape.first_tags()]

    return theirs.field(one.name) or dict(zip(unmatched(ours, theirs), unmatched(theirs, ours))).get(one)


def is_translatable(term: Term, ours: Core, theirs: Core) -> bool:
    """Whether `translated` keeps all that the term asks of the other version's values."""
    if family(ours) != family(theirs):
        return term == ANYTHING
    for atom in (atom for atom in term.atoms() if atom.operation in ("each", "member", "present")):
        one = ours.field(atom.member)
        if one and (other := counterpart(one, ours, theirs)):
            if not all(is_translatable(part, one.shape.core, other.shape.core) for part in atom.parts):
                return False
        elif not all(counterpart(each, theirs, ours) for each in theirs.fields):
            return False  # one of those may take its bytes
    return True


def _without_appended(old: Core, new: Core) -> list[Field]:
    """The new version's members, apart from further additions that the old version is sure to take as unknown."""
    if old.insertion is None or new.insertion is None or not old.has_members():
        return new.fields
    appended = new.fields[old.insertion:new.insertion]
    known, added = ({tag for one in fields for tag in one.shape.first_tags()} for fields in (old.fields, appended))
    is_plain = all(one.addition for one in appended) and known.isdisjoint(added) and None not in known | added
    return [one for one in new.fields if one not in appended] if is_plain else new.fields


def translated(term: Term, ours: Core, theirs: Core) -> Term:
    """A term about one version's type, as one about the other's. What a string must contain is left out."""
    if term.contained or family(ours) != family(theirs):
        return ANYTHING
    if term.is_logical():
        parts = [translated(part, ours, theirs) for part in term.parts]
        return Term("none_of", tuple(parts)) if term.operation == "none_of" else joined(term.operation, parts)
    if term.operation not in ("each", "member", "present"):
        return term
    one = ours.field(term.member)
    if not one or not (other := counterpart(one, ours, theirs)):
        return NOTHING if term.operation == "present" else ANYTHING
    return replace(term, member=other.name,
                   parts=tuple(translated(part, one.shape.core, other.shape.core) for part in term.parts))


def contained_in(term: Term) -> Iterator[Shape]:
    yield from [term.contained] if term.contained else ()
    for part in term.parts:
        yield from contained_in(part)


def _references(types: dict[Assignment, Shape], shape: Shape) -> Iterator[Assignment]:
    while shape.named:
        yield shape.named
        shape = types[shape.named]


def _added_tags(shape: Shape, base: Shape) -> tuple[tuple[Tag, ...], bool]:
    """The tags that a use puts on a named type, and whether the last of them replaces the type's own."""
    count = len(shape.tags()) - len(base.tags())
    is_replaced = shape.tags()[count:] != base.tags()
    return shape.tags()[:count + is_replaced], is_replaced


class Sameness:
    def __init__(self, versions: Sequence[Version], partners: Partners) -> None:
        self._versions = versions
        self._partners = partners

    def constraints(self, pair: Pair) -> list[list[Constraint]]:
        return [version.constraints(shape) for version, shape in zip(self._versions, pair)]

    def unenforced(self, side: int, constraints: list[Constraint]) -> list[str]:
        """The words of the parts that no term has, and of the values that those name."""
        def words(written: Written, expanded: set[Assignment]) -> Iterator[str]:
            for token in written.tokens:
                found = self._versions[side].model.scope.look_up(written.module, token.text)
                if found and found.body and found.name.is_value_name() and found not in expanded:
                    expanded.add(found)
                    yield from words(Written(found.body, found.module), expanded)
                else:
                    yield token.text

        return sorted(" ".join(words(part, set())) for one in constraints for part in one.unenforced)

    def has_same_terms(self, pair: Pair, listed: Sequence[list[Constraint]] = ()) -> bool:
        """Apart from what strings must contain."""
        listed = listed or self.constraints(pair)
        old, new = (joined("all_of", [one.term for one in each]) for each in listed)
        cores = [one.core for one in pair]
        return (translated(old, *cores) == translated(new, cores[NEW], cores[NEW]) and
                translated(new, *cores[::-1]) == translated(old, cores[OLD], cores[OLD]))

    def is_same(self, pair: Pair) -> bool:
        waiting, seen = [pair], set()
        for one in waiting:
            if one not in seen:
                seen.add(one)
                inner = self._if_alike(one)
                if inner is None:
                    return False
                waiting += inner
        return True

    def _if_alike(self, pair: Pair) -> list[Pair] | None:
        """None if they differ. Otherwise the pairs that must be the same too."""
        if (inner := self._if_used_alike(pair)) is not None:
            return inner
        fields = pair[OLD].core.fields, _without_appended(pair[OLD].core, pair[NEW].core)
        if self._outline(OLD, pair[OLD], fields[OLD]) != self._outline(NEW, pair[NEW], fields[NEW]):
            return None
        members = [(old.shape, new.shape) for old, new in zip(*fields)]
        if len(members) > 1 or pair[OLD].core.insertion is not None:  # then an unknown tag may go to another place
            if any(old.is_open() and new.first_tags() - old.first_tags() for old, new in members):
                return None
        inner = self._if_constrained_alike(pair, self.constraints(pair))
        return None if inner is None else inner + members

    def _outline(self, side: int, shape: Shape, fields: list[Field]) -> object:
        core, version = shape.core, self._versions[side]
        is_left_out, needs = version.model.left_out.cause(core) is not None, core.needs()

        def default(one: Field) -> object:
            if one.default and is_left_out:
                return [token.text for token in one.default.tokens]
            return one.default and version.values.default(one)

        members = [(one.name, one.optional, one.addition, needs.get(one.name), one.default is None, default(one))
                   for one in fields]
        insertion = core.insertion and core.insertion - len(core.fields) + len(fields)
        return shape.tags(), family(core), UNIVERSAL_TAGS[core.kind], core.names, insertion, members, is_left_out

    def _if_constrained_alike(self, pair: Pair, listed: list[list[Constraint]]) -> list[Pair] | None:
        old, new = ([shape for one in each for shape in contained_in(one.term)] for each in listed)
        is_alike = not any(listed) or (self.has_same_terms(pair, listed) and len(old) == len(new) and
                                       self.unenforced(OLD, listed[OLD]) == self.unenforced(NEW, listed[NEW]))
        return list(zip(old, new)) if is_alike else None

    def _common_base(self, pair: Pair) -> Pair | None:
        """The first named type that both refer to, directly or through other names."""
        old, new = (one.model.types for one in self._versions)
        names = list(_references(new, pair[NEW]))
        return next(((old[one], new[partner]) for one in _references(old, pair[OLD])
                     if (partner := self._partners.of(one)) and partner in names), None)

    def _if_used_alike(self, pair: Pair) -> list[Pair] | None:
        """For references to one named type, which add the same tags and constraints to it."""
        if not (bases := self._common_base(pair)) or len(set(map(_added_tags, pair, bases))) > 1:
            return None
        # A further constraint takes the extension marker from the type's own, whose roots then count too.
        listed, inherited = self.constraints(pair), self.constraints(bases)
        if all([one.term for one in ours[:len(theirs)]] == [one.term for one in theirs]
               for ours, theirs in zip(listed, inherited)):
            listed = [ours[len(theirs):] for ours, theirs in zip(listed, inherited)]
        return self._if_constrained_alike(pair, listed)
