"""Finds the types that get no C++: those that are not supported, and those that need one of them."""
from codegen.model.shapes import Core
from codegen.parser.syntax import UNSUPPORTED_TYPES


class LeftOut:
    def __init__(self) -> None:
        self._causes: dict[Core, Core | None] = {}

    def cause(self, core: Core) -> Core | None:
        """The unsupported type that it is or holds. All that it holds must be filled."""
        if core not in self._causes:
            self._explore(core)
        return self._causes[core]

    def _explore(self, start: Core) -> None:
        holders: dict[Core, list[Core]] = {start: []}
        waiting = [start]
        for core in waiting:
            for inner in (one.shape.core for one in core.fields if core not in self._causes):
                waiting += [inner] if inner not in holders else []
                holders.setdefault(inner, []).append(core)
        for core in holders:
            self._causes.setdefault(core, core if core.kind in UNSUPPORTED_TYPES else None)
        faulty = [core for core in holders if self._causes[core]]
        for core in faulty:
            for holder in (one for one in holders[core] if not self._causes[one]):
                self._causes[holder] = self._causes[core]
                faulty.append(holder)
