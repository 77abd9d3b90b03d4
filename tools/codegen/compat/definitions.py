"""Compares all the types, OIDs and objects of two versions."""
from bisect import bisect_right

from codegen.compat.evidence import Evidence, Place
from codegen.compat.findings import CHANGED_MEANING, REMOVED, RENAMED, UNDECIDED, Finding
from codegen.compat.notation import notation
from codegen.compat.sameness import Sameness
from codegen.compat.types import TypeComparison
from codegen.compat.versions import NEW, OLD, SIDES, Partners, Version
from codegen.compiler import Analysis
from codegen.model import der
from codegen.model.der import Value
from codegen.model.pairings import Pairing
from codegen.model.shapes import Shape
from codegen.parser.syntax import Assignment
from codegen.tokens.cursor import Token


def _borrowed(shape: Shape) -> int:
    """How much of it is another type's, which should get the findings."""
    return sum(one.included_at is not None for one in shape.core.fields)


def _start(pairing: Pairing) -> Token:
    if constant := pairing.constant():
        return constant.name
    return min((one.tokens.rewound().peek() for one in pairing.object.given.values()),
               key=lambda token: (token.line, token.column), default=pairing.module.name)


class Comparison:
    def __init__(self, old: Analysis, new: Analysis) -> None:
        self._versions = Version(old), Version(new)
        self._partners = Partners(*self._versions)
        self._evidence = Evidence(self._versions)
        self._types = TypeComparison(self._versions, Sameness(self._versions, self._partners), self._evidence)
        self._found: list[Finding] = []
        self._moved_oids: dict[Value, Value] = {}

    def findings(self) -> list[Finding]:
        self._compare_types()
        self._compare_oids()
        self._compare_objects()
        return sorted([*self._found, *self._evidence.findings()], key=lambda one: (one.token.path, one.token.line))

    def _add(self, kind: str, side: int, one: Assignment, what: str) -> None:
        self._found.append(Finding(kind, self._versions[side].title(one.module), one.name.text, "", one.name, what))

    def _compare_types(self) -> None:
        old, new = (one.model.types for one in self._versions)
        places = []
        for one in (one for one in self._versions[OLD].own if one in old):
            partner = self._partners.of(one)
            if partner and partner in new:
                pair = old[one], new[partner]
                named = one if partner.module.bundled else partner
                module = self._versions[OLD if named is one else NEW].title(named.module)
                places.append(Place(module, one.name.text, pair, named.name))
                is_defined_here = pair[OLD].core.owner is one and pair[NEW].core.owner is partner
                if is_defined_here and pair[OLD].tags() == pair[NEW].tags():
                    self._types.homes[pair[OLD].core, pair[NEW].core] = pair
            elif rivals := [self._versions[NEW].title(rival.module) for rival in self._partners.rivals(one)]:
                self._add(UNDECIDED, OLD, one, f"could be the type of that name in {' or '.join(rivals)}")
            else:
                self._add(REMOVED, OLD, one, "is gone, so it could not be compared")
        for place in sorted(places, key=lambda one: _borrowed(one.whole[NEW])):
            self._types.compare(place, place.whole)

    def _changed_value(self, module: str, name: str, token: Token, what: str, *values: tuple[Shape, Value]) -> None:
        old, new = (notation(version.values, *one) for version, one in zip(self._versions, values))
        self._found.append(Finding(CHANGED_MEANING, module, name, "", token, f"{what} {old}, and now {new}",
                                   der.encode(*values[OLD]), f"stood for {name}, and no longer does"))

    def _compare_oids(self) -> None:
        old, new = ({one: pair for one, pair in version.analysis.constants.items() if isinstance(pair[1], tuple)}
                    for version in self._versions)
        changed = {}
        for one in (one for one in old if not one.module.bundled):
            partner = self._partners.of(one)
            if partner not in new:
                same = [other.name.text for other, (_, value) in new.items() if value == old[one][1]]
                self._add(RENAMED, OLD, one, f"is now called {same[-1]}" if same else "has no name any more")
            elif partner and new[partner][1] != old[one][1]:
                changed[one] = partner
                self._moved_oids[old[one][1]] = new[partner][1]
        scope = self._versions[OLD].model.scope
        for one, partner in changed.items():
            words = [[token.text for token in each.body or []] for each in (one, partner)]
            if words[OLD] != words[NEW] or not any(scope.look_up(one.module, word) in changed for word in words[OLD]):
                self._changed_value(self._versions[NEW].title(partner.module), one.name.text, partner.name, "was",
                                    old[one], new[partner])

    def _titled(self, side: int) -> list[tuple[Assignment, Pairing]]:
        """Each object with its own assignment, or with the one that it is written in."""
        version, found = self._versions[side], []
        ordered = sorted(version.own, key=lambda one: (one.name.path, one.name.line, one.name.column))
        starts = [(one.name.path, one.name.line, one.name.column) for one in ordered]
        for pairing in (one for one in version.analysis.pairings.all if not one.module.bundled):
            start = _start(pairing)
            found.append((ordered[bisect_right(starts, (start.path, start.line, start.column)) - 1], pairing))
        return found

    def _compare_objects(self) -> None:
        def key(side: int, one: Pairing) -> tuple[str, bytes]:
            moved = self._moved_oids.get(one.id, one.id) if side == OLD and isinstance(one.id, tuple) else one.id
            return one.object.definition.name.text, der.encode(one.id_shape, moved)

        old, new = map(self._titled, SIDES)
        by_name = {one.constant(): (holder, one) for holder, one in new if one.constant()}
        by_name |= {constant: (constant, one) for one in self._versions[NEW].analysis.pairings.all
                    if (constant := one.constant()) and one.module.bundled}
        by_id: dict[tuple[str, bytes], list[tuple[Assignment, Pairing]]] = {}
        for holder, one in new:
            by_id.setdefault(key(NEW, one), []).append((holder, one))
        for holder, one in old:
            partner = self._partners.of(holder)
            same_id = sorted(by_id.get(key(OLD, one), []), key=lambda pair: pair[0] is not partner)
            found = (by_name.get(partner) if one.constant() else None) or next(iter(same_id), None)
            if found is None:
                identifier = notation(self._versions[OLD].values, one.id_shape, one.id)
                what = "is gone" if one.constant() else f"has lost the object for {identifier}"
                self._add(REMOVED, OLD, holder, what)
                continue
            module, name = self._versions[NEW].title(found[0].module), found[0].name.text
            other = found[1]
            if one.constant() and name != holder.name.text:
                self._add(RENAMED, NEW, found[0], f"has the object that was called {holder.name.text}")
            if key(OLD, one)[1] != key(NEW, other)[1] != der.encode(one.id_shape, one.id):
                self._changed_value(module, name, _start(other), "had the identifier", (one.id_shape, one.id),
                                    (other.id_shape, other.id))
            for field, shape in one.types.items():
                if field in other.types:
                    pair = shape, other.types[field]
                    self._types.compare(Place(module, name, pair, _start(other), f"&{field}"), pair)
                else:
                    self._found.append(Finding(REMOVED, module, name, f"&{field}", _start(other), "is no longer set"))
