"""Whether every value of a type can be written down, and read back in only one way."""
from codegen.model.shapes import Core, Field, Shape
from codegen.model.types import Model

_WIDEST = 250  # members that GCC and Clang take with their usual limits


def check_members(core: Core) -> None:
    if core.kind == "CHOICE" and not core.syntax.members:
        core.syntax.token.fail("a CHOICE needs an alternative")
    tags = {one: one.shape.first_tags() for one in core.fields}
    names: set[str] = set()
    rivals: list[Field] = []  # those that may be absent, since the last required member of the root
    settled = 0  # so many of them come before a required addition, which any later addition needs
    for one in core.fields:
        place = one.included_at or one.token
        if one.name in names:
            place.fail(f"{core.name} has two members named {one.name}")
        names.add(one.name)
        for other in rivals[settled * one.addition:]:
            if tags[one] & tags[other] or None in tags[one] or None in tags[other]:
                place.fail(f"{one.name} can't be told from {other.name} by its tag; tag one of them")
        if None in tags[one] and core.kind != "SEQUENCE":
            place.fail(f"{one.name} can have any tag, which a member of a {core.kind} may not; tag it")
        rivals.append(one)
        if core.kind == "SEQUENCE" and not one.may_be_absent():
            rivals, settled = [], 0
        elif core.kind == "SEQUENCE" and one.is_required_addition():
            settled = len(rivals)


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
        if (count := len(core.fields)) > _WIDEST:
            model.mistakes.warn(core.syntax.token.path, core.syntax.token.line,
                                f"{core.name} has {count} members, so compile its C++ with "
                                f"-ftemplate-depth={4 * count}, and under Clang with -fbracket-depth={4 * count} too")
