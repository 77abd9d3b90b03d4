"""Reads the value of an OBJECT IDENTIFIER or a RELATIVE-OID (X.680 §32, §33)."""
import string
from typing import Callable

from codegen.model import der
from codegen.model.der import Value
from codegen.model.shapes import Shape
from codegen.model.types import Model
from codegen.parser.syntax import OID, Module, Type
from codegen.parser.types import parse_reference
from codegen.tokens.cursor import Cursor

# The arcs that X.660 lets go without their numbers, by the arcs above them.
_KNOWN_ARCS: dict[tuple[int, ...], dict[str, int]] = {
    (): {"itu-t": 0, "ccitt": 0, "itu-r": 0, "iso": 1, "joint-iso-itu-t": 2, "joint-iso-ccitt": 2},
    (0,): {"recommendation": 0, "question": 1, "administration": 2, "network-operator": 3,
           "identified-organization": 4, "r-recommendation": 5},
    (0, 0): {letter: number for number, letter in enumerate(string.ascii_lowercase, 1)},
    (1,): {"standard": 0, "registration-authority": 1, "member-body": 2, "identified-organization": 3},
}


def read_arcs(model: Model, absolute: bool, outer: Cursor, module: Module,
              named: Callable[[Type, Module], tuple[Shape, Value]]) -> tuple[int, ...]:
    """`named` gives the value that a reference stands for."""
    where, cursor = outer.peek(), outer.group()
    arcs: tuple[int, ...] = ()
    while not cursor.at_end():
        token = cursor.take()
        known = _KNOWN_ARCS.get(arcs, {}) if absolute else {}
        is_defined = model.scope.look_up(module, token.text) or token.text in module.imports
        if cursor.sees("("):
            arcs += (model.number(cursor.group("("), module),)
        elif token.is_number():
            arcs += (int(token.text),)
        elif token.text in known and not model.scope.look_up(module, token.text):
            arcs += (known[token.text],)
        elif arcs and not cursor.sees(".") and not is_defined:
            token.fail(f"the arc {token.text} has no number")
        else:
            cursor.position -= 1
            shape, value = named(parse_reference(cursor), module)
            is_misplaced = shape.core.kind == OID and (arcs or not absolute)
            if not isinstance(value, (int, tuple)) or shape.core.kind == "BOOLEAN" or is_misplaced:
                token.fail(f"{token.text} is not an arc or an {OID} that can stand here")
            arcs += value if isinstance(value, tuple) else (value,)
    if min(arcs, default=-1) < 0 or (absolute and (len(arcs) < 2 or arcs[0] > 2 or (arcs[0] < 2 and arcs[1] > 39))):
        where.fail("this does not start with two valid arcs")
    if absolute and len(der.encode_oid(arcs)) > der.LONGEST_OID:
        where.fail(f"an {OID} may have up to {der.LONGEST_OID} octets")
    return arcs
