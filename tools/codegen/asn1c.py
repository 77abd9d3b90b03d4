"""Runs asn1c, and rewords its complaints as file:line errors."""
import re
import subprocess
import tempfile
from pathlib import Path

from tokens import ModuleError

_SAMPLE_PROGRAM = "converter-sample.c"
_PROGRESS = ("Compiled ", "Copied ", "Generated ")
_SOURCE_FOLDER = re.compile(r'(?<=found in ").*/')  # in each file's heading; it would differ from checkout to checkout


def _run(program: str, options: list[str], paths: list[Path], folder: str) -> None:
    run = subprocess.run([program, *options, *map(str, paths)], cwd=folder, capture_output=True, text=True,
                         errors="replace", check=False)
    complaints = [line for line in run.stderr.splitlines() if not line.startswith(_PROGRESS)]
    if run.returncode == 0 and not any(line.startswith("FATAL") for line in complaints):
        return
    text = "\n".join(complaints)
    line = re.search(r"line (\d+)", text)
    named = sorted((text.find(str(path)), path) for path in paths if str(path) in text)
    raise ModuleError(named[0][1] if named else paths[0], line[1] if line else 1, f"asn1c says:\n{text}")


def check_syntax(program: str, path: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        _run(program, ["-E"], [path], folder)


def compile_modules(program: str, paths: list[Path]) -> dict[str, str]:
    """The text of each C file and header, the runtime's included, by name."""
    with tempfile.TemporaryDirectory() as folder:
        _run(program, ["-fwide-types", "-fcompound-names"], paths, folder)
        files = sorted(Path(folder).glob("*.[ch]"))
        return {file.name: _SOURCE_FOLDER.sub("", file.read_text(encoding="latin-1"))
                for file in files if file.name != _SAMPLE_PROGRAM}
