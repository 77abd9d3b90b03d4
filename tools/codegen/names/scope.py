"""Finds what a name stands for. Each module has its own names, and those that it imports."""
from codegen.mistakes import AlreadyReported, Mistakes, ModuleError
from codegen.parser.syntax import STRING_TYPES, Assignment, Module
from codegen.tokens.cursor import Token

# RFC 5912 rewrote these modules in a later syntax. What is imported from them is found in the bundled ones.
_RESTATED = {
    "PKIXAlgs-2009": ["PKIX1Algorithms88", "PKIXAlgs-1988", "Pkalgs-Objects", "ECC-Objects", "AlgorithmInformation"],
    "PKIX1-PSS-OAEP-Algorithms-2009": ["PKIX1-PSS-OAEP-Algorithms", "RFC4055-Objects"],
    "PKIX1Explicit-2009": ["PKIX1Explicit88"],
    "PKIX1Implicit-2009": ["PKIX1Implicit88"],
}
_RENAMED = {"DSA-Params": "Dss-Parms", "ValidationParams": "ValidationParms", "KEA-Params-Id": "KEA-Parms-Id"}


class Scope:
    def __init__(self, modules: list[Module], mistakes: Mistakes) -> None:
        self.modules: dict[str, Module] = {}
        for module in modules:
            with mistakes.noted():
                self._add(module)
        for module in self.modules.values():
            for symbol, source in (pair for pairs in module.imports.values() for pair in pairs):
                # What a bundled module lacks matters only if it is used, since those are not all as published.
                home = self.modules.get(source.text)
                checked = home is not None and (module.bundled or not home.bundled)
                if checked and symbol.text not in STRING_TYPES and not self._exported(source.text, symbol.text):
                    mistakes.add(self._not_there(symbol, source))

    def _add(self, module: Module) -> None:
        name = module.name
        first = self.modules.get(name.text)
        if name.text in _RESTATED or (first and first.bundled and not module.bundled):
            name.fail(f"a module named {name.text} is bundled already; import from that one, or give this another name")
        if first:
            name.fail(f"a module named {name.text} is already defined at {first.name.path}:{first.name.line}")
        self.modules[name.text] = module

    def assignments(self) -> list[Assignment]:
        return [one for module in self.modules.values() for one in module.assignments.values() if one.text]

    def bundled(self, module: str, name: str) -> Assignment:
        return self.modules[module].assignments[name]

    def look_up(self, module: Module, name: str) -> Assignment | None:
        if name in module.assignments:
            return module.assignments[name]
        sources = module.imports.get(name, [])
        return self._exported(sources[0][1].text, name) if sources else None

    def find(self, module: Module, name: Token, qualifier: str = "") -> Assignment:
        found = self._exported(qualifier, name.text) if qualifier else self.look_up(module, name.text)
        sources = [] if qualifier or name.text in module.assignments else module.imports.get(name.text, [])
        if len({source.text for _, source in sources}) > 1:
            name.fail(f"{name.text} is imported from two modules; write Module.{name.text}")
        if found is None and sources:
            raise self._not_there(*sources[0])
        if found is None:
            name.fail(f"{name.text} is not defined in {qualifier or module.name.text}{self._elsewhere(name.text)}")
        if found.text is None:
            raise AlreadyReported
        return found

    def _exported(self, source: str, name: str, depth: int = 0) -> Assignment | None:
        for one in _RESTATED.get(source, []):
            if found := self.modules[one].assignments.get(_RENAMED.get(name, name)):
                return found
        module = self.modules.get(source)
        if module is None or name in module.assignments:
            return module.assignments[name] if module else None
        sources = module.imports.get(name)
        return self._exported(sources[0][1].text, name, depth + 1) if sources and depth < len(self.modules) else None

    def _not_there(self, symbol: Token, source: Token) -> ModuleError:
        if source.text in self.modules or source.text in _RESTATED:
            message = f"{symbol.text} is not in {source.text}{self._elsewhere(symbol.text)}"
        else:
            message = f"{symbol.text} is imported from {source.text}, which is in none of the folders of modules"
        return ModuleError(symbol.path, symbol.line, message)

    def _elsewhere(self, name: str) -> str:
        homes = [home for home, module in self.modules.items() if name in module.assignments]
        return f"; import it from {' or '.join(homes)}" if homes else ""
