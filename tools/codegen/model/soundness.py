"""Whether every value of a type can be written down, and read back in only one way."""
from codegen.model.shapes import Core, Field, Shape
from codegen.model.types import Model
from codegen.parser.syntax import Tag


def _first_tags(shape: Shape, within: tuple[Core, ...] = ()) -> set[Tag | None]:
    """None stands for any tag."""
    if shape.outer_tag() is not None or shape.core.kind == "ANY" or shape.core in within:
        return {shape.outer_tag()}
    return {tag for one in shape.core.fields for tag in _first_tags(one.shape, (*within, shape.core))}


def check_members(core: Core) -> None:
    if core.kind == "CHOICE" and not core.syntax.members:
        core.syntax.token.fail("a CHOICE needs an alternative")
    rivals: list[Field] = []
    for index, one in enumerate(core.fields):
        if any(one.name == other.name for other in core.fields[:index]):
            one.token.fail(f"{core.name} has two members named {one.name}")
        tags = _first_tags(one.shape)
        for other in rivals:
            theirs = _first_tags(other.shape)
            if tags & theirs or None in tags | theirs:
                one.token.fail(f"{one.name} can't be told from {other.name} by its tag; tag one of them")
        if None in tags and core.kind != "SEQUENCE":
            one.token.fail(f"{one.name} can have any tag, which a member of a {core.kind} may not; tag it")
        rivals = [*rivals, one] if core.kind != "SEQUENCE" or one.may_be_absent() else []


def _check_list(core: Core) -> None:
    """In C++, a list can hold itself only through a name."""
    shape, seen = Shape(core), set()
    while shape.core.is_list() and shape.core.fields and not shape.named:
        if shape.core in seen:
            core.syntax.token.fail("this list holds nothing but itself; give the instance a name of its own")
        seen.add(shape.core)
        shape = shape.core.fields[0].shape


def _can_end(core: Core, finite: set[Core]) -> bool:
    ends = [one.may_be_absent() or one.shape.core in finite for one in core.fields]
    return not core.has_members() or not ends or (any(ends) if core.kind == "CHOICE" else all(ends))


def check_soundness(model: Model) -> None:
    finite: set[Core] = set()
    while more := {core for core in model.cores if core not in finite and _can_end(core, finite)}:
        finite |= more
    for core in model.cores:
        with model.mistakes.noted():
            if core not in finite:
                core.syntax.token.fail(f"every {core.name} holds a type that holds itself, so none has an end")
            if core.has_members():
                check_members(core)
            _check_list(core)
