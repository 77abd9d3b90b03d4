"""The two versions, and which definition of the new one goes with each of the old."""
from collections import Counter, defaultdict
from typing import Iterable

from codegen.compat.samples import Samples
from codegen.compiler import Analysis
from codegen.model.constraints import Constraint
from codegen.model.shapes import Shape
from codegen.model.terms import ANYTHING, Term, joined
from codegen.parser.syntax import UNSUPPORTED_TYPES, Assignment, Module

OLD, NEW = SIDES = (0, 1)
Pair = tuple[Shape, Shape]  # the old one first


def ordered(side: int, ours: Shape, theirs: Shape) -> Pair:
    return (ours, theirs) if side == OLD else (theirs, ours)


class Version:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.model, self.values, self.reader = analysis.model, analysis.values, analysis.reader
        self.samples = Samples(self.reader, self.term)
        self._listed: dict[Shape, list[Constraint]] = {}
        self._titles = {module: name for name, module in self.model.scope.namesakes.items()}
        self.own = [one for one in self.model.scope.assignments() if not one.module.bundled]

    def title(self, module: Module) -> str:
        """Its name as it is written, even if a bundled module has it too."""
        return self._titles.get(module, module.name.text)

    def constraints(self, shape: Shape) -> list[Constraint]:
        if shape not in self._listed:
            is_readable = shape.core.kind not in UNSUPPORTED_TYPES
            self._listed[shape] = self.reader.constraints.listed(shape) if is_readable else [
                Constraint(ANYTHING, "", (one,)) for one in shape.constraints]
        return self._listed[shape]

    def term(self, shape: Shape) -> Term:
        """Of the constraints that are written. The reader's also says which additions need each other."""
        return joined("all_of", [one.term for one in self.constraints(shape)])

    def contained(self, shape: Shape) -> Shape | None:
        """The type that a string must contain."""
        return next((one.term.contained for one in self.constraints(shape) if one.term.contained), None)


def _successors(old: Version, new: Version, named: dict[str, list[Assignment]]) -> dict[Module, Module]:
    """For each old module, the new one of its name, or else the newcomer that has most of its names."""
    modules = {new.title(one.module): one.module for one in new.own}
    kept = {old.title(one.module) for one in old.own} & modules.keys()
    shared: dict[Module, Counter[Module]] = defaultdict(Counter)
    for one in old.own:
        shared[one.module].update(other.module for other in named[one.name.text] if new.title(other.module) not in kept)
    found = {module: counts.most_common(1)[0][0] for module, counts in shared.items() if counts}
    return found | {module: modules[old.title(module)] for module in shared if old.title(module) in kept}


class Partners:
    """Definitions are paired by name. A module's name only tells those of one name apart."""

    def __init__(self, old: Version, new: Version) -> None:
        self._scope = new.model.scope
        self._named: dict[str, list[Assignment]] = defaultdict(list)
        for one in new.own:
            self._named[one.name.text].append(one)
        self._successors = _successors(old, new, self._named)
        self._namesakes = Counter(one.name.text for one in old.own)

    def of(self, one: Assignment) -> Assignment | None:
        """It may be one that the new module imports."""
        name = one.name.text
        if one.module.bundled:
            return self._scope.bundled(one.module.name.text, name)
        successor = self._successors.get(one.module)
        if found := successor and self._scope.look_up(successor, name):
            return found
        return self._named[name][0] if len(self._named[name]) == self._namesakes[name] == 1 else None

    def rivals(self, one: Assignment) -> Iterable[Assignment]:
        """For one without a partner: those that have its name, and no old definition of their own."""
        return self._named[one.name.text] if len(self._named[one.name.text]) > self._namesakes[one.name.text] else []
