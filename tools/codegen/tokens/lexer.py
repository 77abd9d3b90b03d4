"""Splits an ASN.1 module into tokens that remember where they stood."""
import re
from pathlib import Path

from codegen.mistakes import Mistakes, ModuleError
from codegen.tokens.cursor import Token
from codegen.tokens.pages import module_text

_TOKEN = re.compile(r"""
      (?P<skip> \s+ | ---.*$ | --.*?(?:--+|$) ) | (?P<comment> /\* )
    | "(?:[^"]|"")*" | '[0-9A-Fa-f\s]*'[BH] | ::= | \.\.\.? | -?\d+
    | &?[A-Za-z](?:-?[A-Za-z0-9])* | [{}()\[\],;|.:<@!^]
""", re.VERBOSE | re.MULTILINE)


def _end_of_comment(text: str, start: int) -> int:
    """These comments nest. 0 if it is never closed."""
    depth = 0
    for mark in re.finditer(r"/\*|\*/", text[start:]):
        depth += 1 if mark[0] == "/*" else -1
        if depth == 0:
            return start + mark.end()
    return 0


def tokenize(path: Path, mistakes: Mistakes) -> list[Token]:
    text = module_text(path.read_bytes())
    tokens = []
    position, line = 0, 1
    while position < len(text):
        match = _TOKEN.match(text, position)
        end = match.end() if match else position + 1
        if not match:
            mistakes.add(ModuleError(path, line, f"unexpected character {text[position]!r}"))
        elif match["comment"]:
            if not (end := _end_of_comment(text, position)):
                mistakes.add(ModuleError(path, line, "this comment is never closed"))
                break
        elif not match["skip"]:
            tokens.append(Token(match[0], path, line, position - text.rfind("\n", 0, position) - 1))
        line += text.count("\n", position, end)
        position = end
    return tokens
