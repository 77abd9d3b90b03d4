"""Splits an ASN.1 module into tokens that remember where they stood."""
import re
from pathlib import Path

from codegen.mistakes import Mistakes, ModuleError
from codegen.tokens.cursor import Token
from codegen.tokens.pages import module_text

_REST = r"""
    | (?P<comment> /\* ) | "(?:[^"]|"")*" | '[0-9A-Fa-f\s]*'[BH] | ::= | \.\.\.?
    | (?P<number> (?:-\s*)?[0-9]+ (?:\.(?!\.)[0-9]*)? (?:[eE][-+]?[0-9]+)? )
    | &?[A-Za-z](?:-?[A-Za-z0-9])* | [{}()\[\],;|.:<@!^*]
"""
# In X.680 §12.6.3, each pair of hyphens opens or closes a comment.
_TOKEN = re.compile(r"(?P<skip> \s+ | --.*?(?:--|$) )" + _REST, re.VERBOSE | re.MULTILINE)
# Here, three hyphens open a comment that only the line's end closes, and a whole run of them closes any other.
_TOKEN_WITH_HEADINGS = re.compile(r"(?P<skip> \s+ | ---.*$ | --.*?(?:--+|$) )" + _REST, re.VERBOSE | re.MULTILINE)
_COMMENT_MARK = re.compile(r"/\*|\*/")
_LONGEST_NUMBER = 4000


def _end_of_comment(text: str, start: int) -> int:
    """These comments nest. 0 if it is never closed."""
    depth = 0
    for mark in _COMMENT_MARK.finditer(text, start):
        depth += 1 if mark[0] == "/*" else -1
        if depth == 0:
            return mark.end()
    return 0


def tokenize(path: Path, mistakes: Mistakes, with_headings: bool = False) -> list[Token]:
    """`with_headings` departs from X.680, so that `--- Part one ---` is a comment."""
    text = module_text(path.read_bytes())
    pattern = _TOKEN_WITH_HEADINGS if with_headings else _TOKEN
    tokens = []
    position, line, line_start = 0, 1, 0
    while position < len(text):
        match = pattern.match(text, position)
        end = match.end() if match else position + 1
        if not match:
            mistakes.add(ModuleError(path, line, f"unexpected character {text[position]!r}"))
        elif match["comment"]:
            if not (end := _end_of_comment(text, position)):
                mistakes.add(ModuleError(path, line, "this comment is never closed"))
                break
        elif match["number"] and len(match[0]) > _LONGEST_NUMBER:
            mistakes.add(ModuleError(path, line, f"a number may have up to {_LONGEST_NUMBER} digits"))
            tokens.append(Token("1", path, line))
        elif not match["skip"]:
            word = "".join(match[0].split()) if match["number"] else match[0]
            tokens.append(Token(word, path, line, position - line_start))
        line += text.count("\n", position, end)
        line_start = text.rfind("\n", position, end) + 1 or line_start
        position = end
    return tokens
