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


def _identifier(pairing: Pairing) -> str:
    return ".".join(map(str, pairing.id)) if isinstance(pairing.id, tuple) else str(pairing.id)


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
        self._found.append(Finding(CHANGED_MEANING, module, name, "", token, what.format(old, new),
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
                self._changed_value(self._versions[NEW].title(partner.module), one.name.text, partner.name,
                                    "was {}, and is now {}", old[one], new[partner])

    def _titled(self, side: int) -> list[tuple[Assignment, Pairing]]:
        """Each object with its own assignment, or with the one that it is written in."""
        version, found = self._versions[side], []
        ordered = sorted(version.own, key=lambda one: (one.name.path, one.name.line, one.name.column))
        starts = [(one.name.path, one.name.line, one.name.column) for one in ordered]
        for pairing in (one for one in version.analysis.pairings.all if not one.module.bundled):
            start = _start(pairing)
            found.append((ordered[bisect_right(starts, (start.path, start.line, start.column)) - 1], pairing))
        return found

    def _key(self, side: int, one: Pairing) -> tuple[str, bytes]:
        """Its class and its identifier. An OID whose change has been reported counts as the new one."""
        moved = self._moved_oids.get(one.id, one.id) if side == OLD and isinstance(one.id, tuple) else one.id
        return one.object.definition.name.text, der.encode(one.id_shape, moved)

    def _compare_objects(self) -> None:
        old, new = map(self._titled, SIDES)
        by_name = {one.constant(): (holder, one) for holder, one in new if one.constant()}
        by_name |= {constant: (constant, one) for one in self._versions[NEW].analysis.pairings.all
                    if (constant := one.constant()) and one.module.bundled}
        by_id: dict[tuple[str, bytes], list[tuple[Assignment, Pairing]]] = {}
        for holder, one in new:
            by_id.setdefault(self._key(NEW, one), []).append((holder, one))
        for holder, one in old:
            partner = self._partners.of(holder)
            same_id = sorted(by_id.get(self._key(OLD, one), []), key=lambda pair: pair[0] is not partner)
            found = (by_name.get(partner) if one.constant() else None) or next(iter(same_id), None)
            if found:
                self._compare_pairings(holder, one, *found)
            elif not one.constant():
                self._add(REMOVED, OLD, holder, f"has lost the object for {_identifier(one)}")
            elif not partner:
                self._add(REMOVED, OLD, holder, "is gone, so it could not be compared")
            elif partner in self._versions[NEW].analysis.pairings.sound:
                self._add(REMOVED, NEW, partner, "no longer has a type")
            else:
                self._add(UNDECIDED, NEW, partner, "is left out of the new version, so it could not be compared")

    def _compare_pairings(self, old_holder: Assignment, old: Pairing, holder: Assignment, new: Pairing) -> None:
        module, name, token = self._versions[NEW].title(holder.module), holder.name.text, _start(new)
        if old.constant() and name != old_holder.name.text:
            self._add(RENAMED, NEW, holder, f"has the object that was called {old_holder.name.text}")
        if der.encode(new.id_shape, new.id) not in (der.encode(old.id_shape, old.id), self._key(OLD, old)[1]):
            self._changed_value(module, name, token, "had the identifier {}, and now has {}", (old.id_shape, old.id),
                                (new.id_shape, new.id))
        for field, shape in old.types.items():
            path = f"&{field}" if new.constant() else f"[{_identifier(new)}].&{field}"
            if field in new.types:
                pair = shape, new.types[field]
                self._types.compare(Place(module, name, pair, token, path), pair)
            else:
                self._found.append(Finding(REMOVED, module, name, path, token, "is no longer set"))
