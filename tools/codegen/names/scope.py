"""Finds what a name stands for. Each module has its own names, and those that it imports."""
from dataclasses import replace

from codegen.mistakes import AlreadyReported, Mistakes, Unresolved
from codegen.parser.syntax import DEFINED_TYPES, STRING_TYPES, UNSUPPORTED_TYPES, Assignment, Module, Type
from codegen.tokens.cursor import Token

# RFC 5912 wrote these modules again in a later syntax. What its bundled copies leave out is found in the earlier ones.
RESTATED = {
    "PKIXAlgs-2009": ["PKIX1Algorithms88", "PKIXAlgs-1988", "Pkalgs-Objects", "ECC-Objects", "AlgorithmInformation"],
    "PKIX1-PSS-OAEP-Algorithms-2009": ["PKIX1-PSS-OAEP-Algorithms", "RFC4055-Objects"],
    "PKIX1Explicit-2009": ["PKIX1Explicit88"],
    "PKIX1Implicit-2009": ["PKIX1Implicit88"],
}
# These are bundled under another name than their standard's.
_PUBLISHED_NAMES = {"ECPrivateKey": "ECPrivateKeyModule"}
_BUILT_IN = "Built-In-Classes"


class Scope:
    def __init__(self, modules: list[Module], mistakes: Mistakes, prefer_own: bool = False) -> None:
        """A user's module may have a bundled one's name. `prefer_own` picks its definition, where both have one."""
        self.modules: dict[str, Module] = {}
        self.namesakes: dict[str, Module] = {}  # those modules, by the name that they were written with
        self._prefer_own = prefer_own
        for module in modules:
            with mistakes.noted():
                self._add(module)
        for module in self.namesakes.values():
            self._add_namesake(module, mistakes)
        for module in self.modules.values():
            self._correct_sources(module)
        for module in self.modules.values():
            for symbol, source in (pair for pairs in module.imports.values() for pair in pairs):
                if symbol.text in STRING_TYPES or self._imported(module, source.text, symbol.text):
                    continue
                if module.bundled:
                    mistakes.add(self._not_there(symbol, source))
                else:
                    mistakes.tolerate(self._not_there(symbol, source))

    def _add(self, module: Module) -> None:
        name = module.name
        first = self.modules.setdefault(name.text, module)
        if first.bundled and not module.bundled:
            first = self.namesakes.setdefault(name.text, module)
        if first is not module:
            name.fail(f"a module named {name.text} is already defined at {first.name.path}:{first.name.line}")

    def _add_namesake(self, module: Module, mistakes: Mistakes) -> None:
        """It keeps the names that the bundled module lacks, and gets a name of its own for its header."""
        name = module.name
        bundled = self.modules[name.text]
        shared = [] if self._prefer_own else [one for one in module.assignments if self.exported(name.text, one)
                                              and (bundled.restates or one not in bundled.imports)]
        for one in shared:
            module.imports[one] = [(module.assignments.pop(one).name, name)]
        own_name = name.text + "-own"
        while own_name in self.modules:
            own_name += "-own"
        module.name = replace(name, text=own_name)
        if module.assignments:
            self.modules[own_name] = module
        left_out = f"{', '.join(shared[:3])}{' and others' * (len(shared) > 3)}"
        if not module.assignments:
            mistakes.warn(name.path, name.line, f"{name.text} is bundled already, so this copy is left out")
        elif not self._prefer_own:
            mistakes.warn(name.path, name.line, f"{name.text} is bundled already, so this module is called {own_name}" +
                          f"; its definitions of {left_out} are left out, and the bundled ones are used" * bool(shared))

    def _correct_sources(self, module: Module) -> None:
        """A source that no module has the name of is found by its OID, or by its name in its standard."""
        modules = [*self.modules.items(), *self.namesakes.items()]
        names = {one.identifiers.get(name): name for name, one in modules if one.identifiers.get(name)}
        for pairs in module.imports.values():
            for index, (symbol, source) in enumerate(pairs):
                name = names.get(module.identifiers.get(source.text)) or _PUBLISHED_NAMES.get(source.text)
                if source.text not in self.modules and name:
                    pairs[index] = symbol, replace(source, text=name)

    def with_imports(self, module: Module, found: dict[Module, None] | None = None) -> list[Module]:
        """The module and all that it imports from, at any remove. Outside a cycle, each is after its sources."""
        found = {} if found is None else found
        found[module] = None
        ordered = []
        for _, source in (pair for pairs in module.imports.values() for pair in pairs):
            for one in (self.modules.get(source.text), None if module.bundled else self.namesakes.get(source.text)):
                if one and one not in found:
                    ordered += self.with_imports(one, found)
        return [*ordered, module]

    def assignments(self) -> list[Assignment]:
        return [one for module in self.modules.values() for one in module.assignments.values() if one.text]

    def bundled(self, module: str, name: str) -> Assignment:
        return self.modules[module].assignments[name]

    def look_up(self, module: Module, name: str, qualifier: str = "") -> Assignment | None:
        if qualifier:
            source = qualifier if qualifier in self.modules else _PUBLISHED_NAMES.get(qualifier, qualifier)
            return self._imported(module, source, name)
        if name in module.assignments:
            return module.assignments[name]
        if module.outer:
            return self.look_up(module.outer, name)
        sources = module.imports.get(name)
        return self._imported(module, sources[0][1].text if sources else _BUILT_IN, name)

    def kind_of(self, syntax: Type, module: Module) -> str:
        """Its kind, or nothing for a reference to a definition. A module may define a type that ASN.1 gained later."""
        name = syntax.token.text
        if syntax.kind != "reference":
            return syntax.kind
        is_reserved = (name in DEFINED_TYPES or name in UNSUPPORTED_TYPES) and not syntax.qualifier
        return name if is_reserved and not self.look_up(module, name) else ""

    def find(self, module: Module, name: Token, qualifier: str = "") -> Assignment:
        found = self.look_up(module, name.text, qualifier)
        if module.outer and not (found and found.is_argument):
            module = module.outer
        sources = [] if name.text in module.assignments and not qualifier else module.imports.get(name.text, [])
        sources = [pair for pair in sources if qualifier in ("", pair[1].text)]
        if len({self._imported(module, source.text, name.text) for _, source in sources}) > 1:
            name.fail(f"{name.text} is imported from two modules; write Module.{name.text}")
        if found is None and sources:
            raise self._not_there(*sources[0])
        if found is None:
            name.fail(f"{name.text} is not defined in {qualifier or module.name.text}{self._elsewhere(name.text)}")
        if found.text is None:
            raise AlreadyReported
        return found

    def _imported(self, importer: Module, source: str, name: str, depth: int = 0) -> Assignment | None:
        """A bundled module never sees a user's."""
        namesake = None if importer.bundled else self.namesakes.get(source)
        if namesake and name in namesake.assignments:
            return namesake.assignments[name]
        found = self.exported(source, name, depth)
        if not found and namesake and name in namesake.imports and depth <= len(self.modules):
            return self._imported(namesake, namesake.imports[name][0][1].text, name, depth + 1)
        return found

    def exported(self, source: str, name: str, depth: int = 0) -> Assignment | None:
        module = self.modules.get(source)
        if module is None or depth > len(self.modules):
            return None
        if name in module.assignments:
            return module.assignments[name]
        if name in module.imports:
            return self._imported(module, module.imports[name][0][1].text, name, depth + 1)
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
