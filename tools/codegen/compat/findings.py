"""What a comparison reports, and which of that fails the run."""
import json
from dataclasses import dataclass

from codegen.spelling import printable
from codegen.tokens.cursor import Token

CHANGED_MEANING, RENAMED, REMOVED, UNDECIDED = "changed-meaning", "renamed", "removed", "undecided"
REFUSED = ("old-data-refused", "new-data-refused")  # by the version that writes the data
KINDS = (CHANGED_MEANING, *REFUSED, RENAMED, REMOVED, UNDECIDED)
GONE = "is gone, so it could not be compared"
_FATAL = {CHANGED_MEANING, REFUSED[0], REMOVED, UNDECIDED}
_LONGEST_SHOWN = 64  # octets of an example, outside JSON


@dataclass(frozen=True)
class Finding:
    kind: str
    module: str
    name: str  # of a type, a value or an object
    path: str
    token: Token
    what: str  # the rest of a sentence that starts with the name and the path
    example: bytes = b""
    outcome: str = ""  # what the two versions make of the example

    def subject(self) -> str:
        return self.name + "." * (self.path[:1] not in ("", "[")) + self.path

    def is_named_by(self, waiver: str) -> bool:
        """`waiver` is KIND:SUBJECT, where the subject may start with its module."""
        return waiver in (f"{self.kind}:{self.subject()}", f"{self.kind}:{self.module}.{self.subject()}")

    def as_text(self, level: str) -> str:
        lines = [f"{self.token.path}:{self.token.line}: {level}: {self.kind}: {self.subject()} {self.what}"]
        if self.example:
            cut = f"... ({len(self.example)} octets)" * (len(self.example) > _LONGEST_SHOWN)
            lines.append(f"    {self.example[:_LONGEST_SHOWN].hex()}{cut} {self.outcome}")
        return "\n".join(map(printable, lines))

    def as_json(self, level: str) -> str:
        return json.dumps({"kind": self.kind, "level": level, "type": f"{self.module}.{self.name}", "path": self.path,
                           "example": self.example.hex() or None, "message": f"{self.subject()} {self.what}",
                           "file": str(self.token.path), "line": self.token.line})


def judged(findings: list[Finding], denied: list[str], waivers: list[str]) -> list[tuple[Finding, str]]:
    """Those to report, each with its level. What is undecided goes unsaid while its type has a proven break."""
    left = [one for one in findings if not any(map(one.is_named_by, waivers))]
    broken = {(one.module, one.name) for one in left if one.kind in (CHANGED_MEANING, REFUSED[0])}
    return [(one, "error" if one.kind in _FATAL or one.kind in denied else "warning") for one in left
            if one.kind != UNDECIDED or (one.module, one.name) not in broken]
