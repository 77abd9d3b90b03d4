"""The text of a file, without what an RFC prints around a module. Every line keeps its number."""
import re

_MONTH = "(?:January|February|March|April|May|June|July|August|September|October|November|December)"
_FOOTER = r".*\[Page \d+\]"
_HEADER = rf"(?:RFC \d+|Internet[- ]Draft)\s.*{_MONTH},? \d{{4}}"
_MARKER = r'<CODE (?:BEGINS>(?:\s*file\s*"[^"]*")?|ENDS>)'
_FURNITURE = re.compile(rf"\s*(?:(?!.*(?:--|::=|/\*|\*/))(?:{_FOOTER}|{_HEADER})|{_MARKER})\s*", re.I)


def _decoded(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode("latin-1")


def module_text(data: bytes) -> str:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        data = data.decode("utf-16", errors="replace").encode()
    lines = map(_decoded, re.split(rb"\r\n?|\n", data.removeprefix(b"\xef\xbb\xbf")))
    return "\n".join("" if len(line) < 200 and _FURNITURE.fullmatch(line) else line for line in lines)
