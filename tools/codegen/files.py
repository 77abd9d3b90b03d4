"""Finds the files of modules, and writes what is made of them."""
import os
import re
import sys
from pathlib import Path
from typing import Callable

from codegen.compiler import Compiler
from codegen.emit import asn1c
from codegen.mistakes import Mistakes


class Refusal(Exception):
    """A fault that is not in a module."""


def _folders(top: Path, *inner: str) -> list[Path]:
    return [one for one in (top, *(top / name for name in inner)) if one.is_dir()]


def _modules_in(folders: list[Path]) -> list[Path]:
    return [path for folder in folders for path in sorted(folder.glob("[!.]*"))
            if path.suffix.lower() in (".asn1", ".asn") and path.is_file()]


class Inputs:
    def __init__(self, bundled: Path, given: list[Path]) -> None:
        self._folders = _folders(bundled.resolve(), "objects", "rfc5912")
        self.bundled = _modules_in(self._folders)
        self.own: list[Path] = []
        for path in (one.resolve() for one in given):
            if not path.exists():
                raise Refusal(f"{path}: no such file or folder")
            folders = _folders(path, "objects")
            found = _modules_in(folders) if folders else [path]
            if not found:
                raise Refusal(f"{path}: this folder has no module; their names end in .asn1 or .asn")
            self._folders += folders
            self.own += [one for one in found if one not in self.own + self.bundled]

    def rule_for(self, target: Path) -> str:
        """In Make's syntax. The folders are listed too, so that a new module is noticed."""
        def escaped(path: Path) -> str:
            return re.sub(r"[ #]", r"\\\g<0>", str(path)).replace("$", "$$")

        program = sorted(Path(__file__).resolve().parent.rglob("*.py"))
        return f"{escaped(target)}: {' '.join(map(escaped, self._folders + self.bundled + self.own + program))}\n"


def compile_inputs(inputs: Inputs, version: str, program: str,
                   emit: Callable[[Compiler], dict[str, str]]) -> dict[str, str]:
    """Prints the mistakes. With an error there are no outputs."""
    if fault := asn1c.fault_of(program):
        raise Refusal(fault)
    mistakes, outputs = Mistakes(), {}
    with mistakes.noted():
        outputs = emit(Compiler(inputs.bundled, inputs.own, version, program, mistakes))
    for line in [*mistakes.errors, *mistakes.warnings()]:
        print(line, file=sys.stderr)
    return {} if mistakes.errors else outputs


def write_outputs(folder: Path, outputs: dict[str, str], earlier: list[Path]) -> None:
    """An untouched output spares the build from compiling what includes it. `earlier` ones go if they are not made."""
    for path in set(earlier) - {folder / name for name in outputs}:
        path.unlink(missing_ok=True)
    for name, text in outputs.items():
        path, data = folder / name, text.encode(errors="surrogateescape")
        if not path.exists() or path.read_bytes() != data:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_name(f".{path.name}.{os.getpid()}")
            try:
                draft.write_bytes(data)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)


def run(name: str, job: Callable[[], bool]) -> int:
    """The exit status: 1 for a mistake in a module, and 2 for any other fault."""
    try:
        return 0 if job() else 1
    except (Refusal, OSError) as fault:
        print(f"{name}: error: {fault}", file=sys.stderr)
        return 2
