"""What a module says about the type of an open type's value: which member names it, and from which field."""
from itertools import dropwhile, takewhile
from typing import Iterable, NamedTuple

from codegen.model.shapes import Shape
from codegen.tokens.cursor import Cursor


class Opening(NamedTuple):
    """Each is empty if the module does not say."""
    selector: str = ""  # such as "algorithm.id"
    field: str = ""  # such as "ATTRIBUTE.&Type"


def selector_in(constraints: Iterable[Cursor]) -> str:
    """The first path after an @ (X.682 §10)."""
    words = dropwhile(lambda word: word != "@", (token.text for one in constraints for token in one))
    return "".join(takewhile(lambda word: word not in ("}", ","), words)).lstrip("@.")


def opening_of(shape: Shape) -> Opening | None:
    """None unless it is an ANY, an open type, or a string that contains one."""
    if shape.core.kind == "ANY":
        return Opening(shape.core.syntax.qualifier, shape.core.syntax.class_field)
    for written in shape.constraints:
        words = [token.text for token in written.tokens]
        if words[:1] == ["CONTAINING"] and words[2:3] == ["."] and words[3].startswith("&"):
            return Opening(selector_in([written.tokens]), "".join(words[1:4]))
    return None
