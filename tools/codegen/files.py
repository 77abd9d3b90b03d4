"""Finds the files of modules, and writes what is made of them."""
import os
import re
import shutil
import sys
from pathlib import Path
from typing import Callable, Iterator

from codegen.compiler import Analysis, Compiler
from codegen.emit import asn1c
from codegen.mistakes import Mistakes
from codegen.spelling import printable

_BUNDLED_FOLDERS = ("objects", "rfc5912", "x690")


class Refusal(Exception):
    """A fault that is not in a module."""


def _folders(top: Path, *inner: str) -> list[Path]:
    return [one for one in (top, *(top / name for name in inner)) if one.is_dir()]


def _modules_in(folders: list[Path]) -> list[Path]:
    return [path for folder in folders for path in sorted(folder.glob("[!.]*"))
            if path.suffix.lower() in (".asn1", ".asn") and path.is_file()]


def _holders_of_links(path: Path, depth: int = 0) -> Iterator[Path]:
    """The folder of each symbolic link on the way to it. That is all that changes when a link does."""
    for step in (one for one in (path, *path.parents) if one.is_symlink() and depth < 40):
        yield step.parent.resolve()
        yield from _holders_of_links(step.parent / step.readlink(), depth + 1)


class Inputs:
    """`own` are the modules to compile. `compared` has the user's spelling, and takes a folder like the bundled one."""

    def __init__(self, bundled: Path, given: list[Path]) -> None:
        self._folders = _folders(bundled.resolve(), *_BUNDLED_FOLDERS)
        self.bundled = _modules_in(self._folders)
        self._given = [one.absolute() for one in given]
        own: list[Path] = []
        compared: dict[Path, Path] = {}
        for named in given:
            path = Path(os.path.realpath(named))
            if not path.exists():
                raise Refusal(f"{path}: no such file or folder")
            folders = _folders(path, *_BUNDLED_FOLDERS)
            found = _modules_in(_folders(path, "objects")) if folders else [path]
            if not found:
                raise Refusal(f"{path}: this folder has no module; their names end in .asn1 or .asn")
            self._folders += folders
            own += found
            compared |= {one: named / one.relative_to(path) for one in _modules_in(folders) or [path]}
        self.own = [one for one in dict.fromkeys(own) if one not in self.bundled]
        self.compared = list(compared.values())
        self._files = list(compared)

    def watched(self) -> list[Path]:
        """The folders are among them, so that a new module is noticed, or a link that points elsewhere."""
        linked = [holder for path in self._given + self._folders + self._files for holder in _holders_of_links(path)]
        return [*self._folders, *linked, *self.bundled, *self._files]


def rule_for(target: Path, inputs: list[Inputs]) -> str:
    """In Make's syntax."""
    def escaped(path: Path) -> str:
        if re.search(r"[\0-\x1f]", str(path)):
            raise Refusal(f"{path}: a depfile can't name a file that has a control character in its name")
        text = re.sub(r"[;\\]", "?", str(path))  # Make has no escape for these, but expands a wildcard
        return re.sub(r"[ #:|]", r"\\\g<0>", text).replace("$", "$$")

    program = sorted(Path(__file__).resolve().parent.rglob("*.py"))
    paths = [*(path for one in inputs for path in one.watched()), *program]
    return f"{escaped(target)}: {' '.join(map(escaped, dict.fromkeys(paths)))}\n"


def write_rule(depfile: Path, rule: str) -> None:
    depfile.write_text(rule, encoding="utf-8", errors="surrogateescape")


def print_mistakes(mistakes: Mistakes, with_warnings: bool = True) -> None:
    for line in [*mistakes.errors, *mistakes.warnings() * with_warnings]:
        print(printable(line), file=sys.stderr)


def compile_inputs(inputs: Inputs, version: str, program: str,
                   emit: Callable[[Compiler], dict[str, str]]) -> dict[str, str]:
    """Prints the mistakes. With an error there are no outputs."""
    program = os.path.abspath(found) if (found := shutil.which(program)) else program  # it is run in another folder
    if fault := asn1c.fault_of(program):
        raise Refusal(fault)
    mistakes, outputs = Mistakes(), {}
    with mistakes.noted():
        outputs = emit(Compiler(Analysis(inputs.bundled, inputs.own, mistakes), version, program))
    print_mistakes(mistakes)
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
    """The exit status: 1 if the job says that it failed, and 2 for any other fault."""
    try:
        return 0 if job() else 1
    except (Refusal, OSError) as fault:
        print(f"{name}: error: {printable(fault)}", file=sys.stderr)
        return 2
