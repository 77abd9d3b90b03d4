"""Reads the pages of the manual."""
import re

from support.tool import ROOT

PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in (ROOT / "docs").glob("*.md"))]


def page(file):
    return (ROOT / file).read_text()


def blocks(file, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(file), re.MULTILINE | re.DOTALL)


def commands(file):
    """Each command after a "$ ", with a pattern for the output below it. A line of "..." stands for any lines."""
    for block in blocks(file, "console"):
        for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
            lines = [r"(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in shown.splitlines()]
            yield command, rf"\A{''.join(lines)}\Z"
