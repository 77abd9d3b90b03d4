"""Compares all the types, OIDs and objects of two versions."""
from typing import Sequence

from codegen.compat.evidence import Evidence, Place
from codegen.compat.findings import GONE, REMOVED, RENAMED, UNDECIDED, Finding
from codegen.compat.notation import notation
from codegen.compat.objects import ObjectComparison
from codegen.compat.sameness import Sameness
from codegen.compat.types import TypeComparison
from codegen.compat.versions import NEW, OLD, Partners, Version
from codegen.compiler import Analysis
from codegen.model import der
from codegen.model.der import Value
from codegen.model.shapes import Shape


def _borrowed(shape: Shape) -> int:
    """How much of it is another type's, which should get the findings."""
    return sum(one.included_at is not None for one in shape.core.fields)


class Comparison:
    def __init__(self, old: Analysis, new: Analysis, waivers: Sequence[str] = ()) -> None:
        self._versions = Version(old), Version(new)
        self._partners = Partners(*self._versions)
        self._evidence = Evidence(self._versions, waivers)
        self._types = TypeComparison(self._versions, Sameness(self._versions, self._partners), self._evidence)

    def findings(self) -> list[Finding]:
        self._compare_types()
        ObjectComparison(self._types, self._partners, self._compare_oids()).run()
        return sorted(self._evidence.findings(), key=lambda one: (one.token.path, one.token.line))

    def _compare_types(self) -> None:
        old, new = (one.model.types for one in self._versions)
        places = []
        for one in (one for one in self._versions[OLD].own if one in old):
            partner = self._partners.of(one)
            if partner and partner in new:
                pair = old[one], new[partner]
                named = one if partner.module.bundled else partner
                module = self._versions[OLD if named is one else NEW].title(named.module)
                places.append(Place(module, one.name.text, pair, (named.name,)))
                is_defined_here = pair[OLD].core.owner is one and pair[NEW].core.owner is partner
                if is_defined_here and pair[OLD].tags() == pair[NEW].tags():
                    self._types.homes[pair[OLD].core, pair[NEW].core] = pair
            elif rivals := [self._versions[NEW].title(rival.module) for rival in self._partners.rivals(one)]:
                self._evidence.about(UNDECIDED, OLD, one, f"could be the type of that name in {' or '.join(rivals)}")
            else:
                self._evidence.about(REMOVED, OLD, one, GONE)
        for place in sorted(places, key=lambda one: _borrowed(one.whole[NEW])):
            self._types.compare_whole(place)

    def _compare_oids(self) -> dict[Value, Value]:
        """Returns the new value of each that has changed. One that only follows its parent arc is not reported."""
        old, new = ({one: pair for one, pair in version.analysis.constants.items() if isinstance(pair[1], tuple)}
                    for version in self._versions)
        names = {value: one.name.text for one, (_, value) in new.items()}
        changed = {}
        for one in (one for one in old if not one.module.bundled):
            partner, value = self._partners.of(one), old[one][1]
            if partner not in new:
                kind, what = (RENAMED, f"is now called {names[value]}") if value in names else (REMOVED, GONE)
                self._evidence.about(kind, OLD, one, what)
            elif partner and new[partner][1] != value:
                changed[one] = partner
        scope = self._versions[OLD].model.scope
        for one, partner in changed.items():
            words = [[token.text for token in each.body or []] for each in (one, partner)]
            if words[OLD] != words[NEW] or not any(scope.look_up(one.module, word) in changed for word in words[OLD]):
                before, after = notation(self._versions[OLD], *old[one]), notation(self._versions[NEW], *new[partner])
                self._evidence.changed_identifier(partner, f"was {before}, and is now {after}", der.encode(*old[one]))
        return {old[one][1]: new[partner][1] for one, partner in changed.items()}
