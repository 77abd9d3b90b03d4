"""Writes a value or a type as a module would, for a message."""
from dataclasses import replace
from typing import Collection, Sequence

from codegen.compat.versions import NEW, OLD, Pair, Version
from codegen.model import der
from codegen.model.der import UNKNOWN, Value
from codegen.model.shapes import Field, Shape

_LONGEST = 200
_MOST_ITEMS = 8


def notation(version: Version, shape: Shape, value: Value, defaults: Collection[Field] | None = None,
             is_sorted: bool = False) -> str:
    """`defaults` are the members that are shown even if they are left out. Without it, all are.

    Members that are sorted by name give equal values the same text, whatever order their types have them in.
    """
    def written(shape: Shape, value: Value) -> str:
        core = shape.core
        named = {number: name for name, number in core.names.items()}
        if inner := version.contained(shape):
            contents = der.octets_in(shape, value)
            if version.reader.accepts(inner, contents):
                return "CONTAINING " + written(inner, version.reader.read(inner, contents))
        if isinstance(value, dict):
            left_out = {one.name: version.values.default(one) for one in core.fields
                        if one.default and one.name not in value and (defaults is None or one in defaults)}
            members = {**value, **left_out}
            parts = [(one.name, written(one.shape, members[one.name])) for one in core.fields if one.name in members]
            if isinstance(unknown := value.get(UNKNOWN), list):
                parts += [("(unknown)", f"'{one.hex()}'H") for one in unknown if isinstance(one, bytes)]
            parts = sorted(parts) if is_sorted else parts
            return " : ".join(parts[0]) if core.kind == "CHOICE" else braces(list(map(" ".join, parts)))
        if isinstance(value, list):
            return braces([written(core.fields[0].shape, one) for one in value])
        if isinstance(value, tuple):
            return f"{{ {' '.join(map(str, value))} }}"
        if isinstance(value, bytes):
            return f"'{value.hex().upper()}'H"
        if isinstance(value, str) and core.kind == "BIT STRING":
            bits = [named.get(at, f"(bit {at})") for at, bit in enumerate(value) if bit == "1"]
            return braces(bits) if named else f"'{value}'B"
        if isinstance(value, str):
            return '"' + value.replace('"', '""') + '"'
        if value is None or isinstance(value, bool):
            return "NULL" if value is None else str(value).upper()
        if isinstance(value, int) and value in named:
            return named[value] if core.kind == "ENUMERATED" else f"{named[value]}({value})"
        return str(value)

    def braces(parts: list[str]) -> str:
        return f"{{ {', '.join(parts)} }}" if parts else "{}"

    return written(shape, value)


def _described(version: Version, shape: Shape) -> str:
    core = shape.core
    words = [*(f"{tag} EXPLICIT" for tag in shape.explicit), *[f"{shape.implicit} IMPLICIT"] * bool(shape.implicit),
             core.kind]
    if core.kind == "ENUMERATED":
        items = [f"{name}({number})" for name, number in core.names.items()]
        items = items if len(items) <= _MOST_ITEMS else [f"{len(items)} items"]
        words.append(f"{{ {', '.join(items)}{', ...' * (core.insertion is not None)} }}")
    elif core.kind == "BIT STRING" and core.names:
        words.append("with named bits")
    return " ".join([*words, *(one.words for one in version.constraints(shape))])


def difference(versions: Sequence[Version], pair: Pair) -> str:
    """Says what a type was and is, without its members, and without tags that have stayed."""
    if (pair[OLD].explicit, pair[OLD].implicit) == (pair[NEW].explicit, pair[NEW].implicit):
        pair = replace(pair[OLD], explicit=(), implicit=None), replace(pair[NEW], explicit=(), implicit=None)
    old, new = map(_described, versions, pair)
    return f"was {old}, and is now {new}" if old != new else f"is {new}, which now stands for other values"


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST // 2]} ... {text[-_LONGEST // 2:]}"
