"""Collects what is wrong with the modules, worded as a compiler would, so that one run lists it all."""
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

_UNNEEDED = "; no type needs it"


class ModuleError(Exception):
    def __init__(self, path: Path | str, line: int, message: str) -> None:
        super().__init__(f"{path}:{line}: error: {message}")
        self.place = f"{path}:{line}"
        self.line = line
        self.message = message


class Unresolved(ModuleError):
    """An import is not where it is said to be."""


class Unsupported(ModuleError):
    """A value is of a type that is left out."""


class Misfit(ModuleError):
    """Text has a character that its type lacks, or is no time."""


class Endless(ModuleError):
    """A recursion through parameters or sets. It is never tolerated."""


class AlreadyReported(Exception):
    """Something rests on a definition whose own mistake has been listed."""


class Mistakes:
    def __init__(self) -> None:
        self.errors: dict[str, ModuleError] = {}
        self._warnings: dict[ModuleError, str] = {}

    def add(self, error: ModuleError) -> None:
        self.errors.setdefault(str(error), error)

    def warn(self, path: Path, line: int, message: str) -> None:
        self.tolerate(ModuleError(path, line, message), "")

    def tolerate(self, error: ModuleError, why: str = _UNNEEDED) -> None:
        self._warnings[error] = f"{error.place}: warning: {error.message}{why}"

    def take_over(self, other: "Mistakes") -> None:
        self.errors |= other.errors
        self._warnings |= other._warnings

    def warnings(self) -> list[str]:
        """Each once, and none that is an error too."""
        return list(dict.fromkeys(line for error, line in self._warnings.items() if str(error) not in self.errors))

    @contextmanager
    def noted(self) -> Iterator[None]:
        """Notes a mistake in the block, and goes on after it."""
        try:
            yield
        except ModuleError as error:
            self.add(error)
        except AlreadyReported:
            pass

    @contextmanager
    def tolerated(self, why: str = _UNNEEDED) -> Iterator[list[ModuleError]]:
        """The same, but the mistakes become warnings. Afterwards they are in the list that it gives."""
        outer, self.errors = self.errors, {}
        found: list[ModuleError] = []
        with self.noted():
            yield found
        found += self.errors.values()
        self.errors = outer
        for error in found:
            if isinstance(error, Endless):
                self.add(error)
            else:
                self.tolerate(error, why)
