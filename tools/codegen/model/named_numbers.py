"""Numbers the named values of an INTEGER, a BIT STRING or an ENUMERATED (X.680 §19, §20, §22)."""
from typing import Callable

from codegen.model.shapes import Core
from codegen.parser.syntax import Module
from codegen.tokens.cursor import Cursor, Token


def fill_names(core: Core, read_number: Callable[[Cursor, Module], int]) -> None:
    given: list[tuple[Token, int | None]] = []
    for item in map(Cursor.rewound, core.syntax.names):
        name = item.take()
        if not name.is_value_name():
            name.fail(f"{name.text} names a value, so it must start with a small letter")
        numbered = item.sees("(") or core.kind != "ENUMERATED"
        given.append((name, read_number(item.group("("), core.environment) if numbered else None))
        item.expect_end()
    root = len(given) if core.syntax.insertion is None else core.syntax.insertion
    taken = {number for _, number in given[:root]}
    last = -1
    for index, (name, number) in enumerate(given):
        if number is None:
            number = next(one for one in range(last + 1, 2**62) if one not in taken)
        if name.text in core.names or number in core.names.values():
            name.fail(f"{name.text}({number}) repeats a name or a number")
        lowest, highest = (0, 2**16 - 1) if core.kind == "BIT STRING" else (1 - 2**63, 2**63 - 1)
        if not lowest <= number <= highest:
            name.fail(f"the number of {name.text} is out of range; it may be from {lowest} to {highest}")
        core.names[name.text] = number
        taken.add(number)
        last = number if index >= root else -1
    if core.kind == "ENUMERATED" and not given:
        core.syntax.token.fail("an ENUMERATED needs an item")
    if core.kind == "ENUMERATED" and (core.syntax.insertion is not None or core.environment.all_extensible):
        core.insertion = root
