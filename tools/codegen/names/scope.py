"""Finds what a name stands for. Each module has its own names, and those that it imports."""
from dataclasses import replace

from codegen.mistakes import AlreadyReported, Mistakes, Unresolved
from codegen.parser.syntax import STRING_TYPES, Assignment, Module
from codegen.tokens.cursor import Token

# RFC 5912 wrote these modules again in a later syntax. What its bundled copies leave out is found in the earlier ones.
RESTATED = {
    "PKIXAlgs-2009": ["PKIX1Algorithms88", "PKIXAlgs-1988", "Pkalgs-Objects", "ECC-Objects", "AlgorithmInformation"],
    "PKIX1-PSS-OAEP-Algorithms-2009": ["PKIX1-PSS-OAEP-Algorithms", "RFC4055-Objects"],
    "PKIX1Explicit-2009": ["PKIX1Explicit88"],
    "PKIX1Implicit-2009": ["PKIX1Implicit88"],
}
_BUILT_IN = "Built-In-Classes"


class Scope:
    def __init__(self, modules: list[Module], mistakes: Mistakes) -> None:
        self.modules: dict[str, Module] = {}
        for module in modules:
            with mistakes.noted():
                self._add(module, mistakes)
        for module in self.modules.values():
            self._correct_sources(module)
        for module in self.modules.values():
            for symbol, source in (pair for pairs in module.imports.values() for pair in pairs):
                if symbol.text in STRING_TYPES or self.exported(source.text, symbol.text):
                    continue
                if module.bundled:
                    mistakes.add(self._not_there(symbol, source))
                else:
                    mistakes.tolerate(self._not_there(symbol, source))

    def _add(self, module: Module, mistakes: Mistakes) -> None:
        name = module.name
        first = self.modules.setdefault(name.text, module)
        if first.bundled and not module.bundled:
            mistakes.warn(name.path, name.line, f"{name.text} is bundled already, so this copy is left out")
        elif first is not module:
            name.fail(f"a module named {name.text} is already defined at {first.name.path}:{first.name.line}")

    def _correct_sources(self, module: Module) -> None:
        """A source that no module has the name of is found by its OID."""
        names = {one.identifiers.get(name): name for name, one in self.modules.items() if one.identifiers.get(name)}
        for pairs in module.imports.values():
            for index, (symbol, source) in enumerate(pairs):
                if source.text not in self.modules and (name := names.get(module.identifiers.get(source.text))):
                    pairs[index] = symbol, replace(source, text=name)

    def with_imports(self, module: Module, found: dict[Module, None] | None = None) -> list[Module]:
        """The module and all that it imports from, at any remove. Outside a cycle, each is after its sources."""
        found = {} if found is None else found
        found[module] = None
        ordered = []
        for _, source in (pair for pairs in module.imports.values() for pair in pairs):
            if (one := self.modules.get(source.text)) and one not in found:
                ordered += self.with_imports(one, found)
        return [*ordered, module]

    def assignments(self) -> list[Assignment]:
        return [one for module in self.modules.values() for one in module.assignments.values() if one.text]

    def bundled(self, module: str, name: str) -> Assignment:
        return self.modules[module].assignments[name]

    def look_up(self, module: Module, name: str, qualifier: str = "") -> Assignment | None:
        if qualifier:
            return self.exported(qualifier, name)
        if name in module.assignments:
            return module.assignments[name]
        if module.outer:
            return self.look_up(module.outer, name)
        sources = module.imports.get(name)
        return self.exported(sources[0][1].text if sources else _BUILT_IN, name)

    def find(self, module: Module, name: Token, qualifier: str = "") -> Assignment:
        found = self.look_up(module, name.text, qualifier)
        if module.outer and not (found and found.is_argument):
            module = module.outer
        sources = [] if name.text in module.assignments and not qualifier else module.imports.get(name.text, [])
        sources = [pair for pair in sources if qualifier in ("", pair[1].text)]
        if len({self.exported(source.text, name.text) for _, source in sources}) > 1:
            name.fail(f"{name.text} is imported from two modules; write Module.{name.text}")
        if found is None and sources:
            raise self._not_there(*sources[0])
        if found is None:
            name.fail(f"{name.text} is not defined in {qualifier or module.name.text}{self._elsewhere(name.text)}")
        if found.text is None:
            raise AlreadyReported
        return found

    def exported(self, source: str, name: str, depth: int = 0) -> Assignment | None:
        module = self.modules.get(source)
        if module is None or depth > len(self.modules):
            return None
        if name in module.assignments:
            return module.assignments[name]
        if name in module.imports:
            return self.exported(module.imports[name][0][1].text, name, depth + 1)
        others = [*RESTATED.get(source, []), _BUILT_IN]
        earlier = (self.modules[one].assignments for one in others if one in self.modules)
        return next((one[name] for one in earlier if name in one), None)

    def _not_there(self, symbol: Token, source: Token) -> Unresolved:
        if source.text in self.modules:
            message = f"{symbol.text} is not in {source.text}{self._elsewhere(symbol.text)}"
        else:
            message = f"{symbol.text} is imported from {source.text}, which is not among the modules"
        return Unresolved(symbol.path, symbol.line, message)

    def _elsewhere(self, name: str) -> str:
        homes = [home for home, module in self.modules.items() if name in module.assignments]
        return f"; import it from {' or '.join(homes)}" if homes else ""
