"""Collects what is wrong with the modules, worded as a compiler would, so that one run lists it all."""
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator


class ModuleError(Exception):
    def __init__(self, path: Path | str, line: int, message: str) -> None:
        super().__init__(f"{path}:{line}: error: {message}")


class AlreadyReported(Exception):
    """Something rests on a definition whose own mistake has been listed."""


class Mistakes:
    def __init__(self) -> None:
        self.errors: dict[str, None] = {}
        self.warnings: dict[str, None] = {}

    def add(self, error: ModuleError) -> None:
        self.errors[str(error)] = None

    def warn(self, path: Path, line: int, message: str) -> None:
        self.warnings[f"{path}:{line}: warning: {message}"] = None

    @contextmanager
    def noted(self) -> Iterator[None]:
        """Notes a mistake in the block, and goes on after it."""
        try:
            yield
        except ModuleError as error:
            self.add(error)
        except AlreadyReported:
            pass
