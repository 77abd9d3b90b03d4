"""Writes values as DER, for DEFAULTs, constraints and OID constants."""
from typing import Union

from codegen.model.reals import Real
from codegen.model.shapes import Shape
from codegen.model.texts import ENCODINGS
from codegen.parser.syntax import OID, UNIVERSAL_TAGS, Tag

# bool for BOOLEAN; None for NULL; int; str for text and for bits, as "0" and "1"; bytes for an OCTET STRING and the
# whole of an ANY; a tuple of arcs; a list; or a dict of members.
Value = Union[bool, None, int, Real, str, bytes, tuple[int, ...], list["Value"], dict[str, "Value"]]

UNKNOWN = "..."  # among the members, a list of the DER of those that the module does not have
LONGEST_OID = 640  # of keycodec::asn1::Oid


def base128(number: int) -> bytes:
    digits = [number & 0x7F]
    while number := number >> 7:
        digits.append(number & 0x7F | 0x80)
    return bytes(reversed(digits))


def encode_oid(arcs: tuple[int, ...]) -> bytes:
    return b"".join(map(base128, [arcs[0] * 40 + arcs[1], *arcs[2:]]))


def encode_integer(number: int) -> bytes:
    return number.to_bytes((number if number >= 0 else ~number).bit_length() // 8 + 1, "big", signed=True)


def pack_bits(bits: str) -> bytes:
    return bytes(int(bits[at:at + 8].ljust(8, "0"), 2) for at in range(0, len(bits), 8))


def unpack_bits(data: bytes) -> str:
    return "".join(f"{octet:08b}" for octet in data)


def string_of(shape: Shape, data: bytes) -> Value:
    """The OCTET STRING or BIT STRING that has these octets."""
    return data if shape.core.kind == "OCTET STRING" else unpack_bits(data)


def octets_in(shape: Shape, string: Value) -> bytes:
    """The reverse of `string_of`."""
    return contents(shape, string)[shape.core.kind == "BIT STRING":]


def element(tag: Tag, constructed: bool, contents: bytes) -> bytes:
    first = tag.tag_class << 6 | constructed << 5
    identifier = bytes([first | tag.number]) if tag.number < 31 else bytes([first | 31]) + base128(tag.number)
    size = len(contents).to_bytes((len(contents).bit_length() + 7) // 8 or 1, "big")
    return identifier + (size if len(contents) < 0x80 else bytes([0x80 | len(size)]) + size) + contents


def _tag_order(element: bytes) -> tuple[int, int, bytes]:
    size = 1 if element[0] & 31 != 31 else 2 + next(at for at, octet in enumerate(element[1:]) if octet < 0x80)
    return element[0] >> 6, size, bytes([element[0] & 31]) + element[1:size]


def contents(shape: Shape, value: Value) -> bytes:
    kind = shape.core.kind
    if isinstance(value, dict):
        parts = [encode(one.shape, value[one.name]) if one.name in value else b"" for one in shape.core.fields]
        if isinstance(unknown := value.get(UNKNOWN), list):
            parts[shape.core.insertion:shape.core.insertion] = [one for one in unknown if isinstance(one, bytes)]
        if kind == "SET":
            parts = sorted((one for one in parts if one), key=_tag_order)
        return b"".join(parts)
    if isinstance(value, list):
        parts = [encode(shape.core.fields[0].shape, one) for one in value]
        return b"".join(sorted(parts) if kind == "SET OF" else parts)
    if isinstance(value, tuple):
        return encode_oid(value) if kind == OID else b"".join(map(base128, value))
    if isinstance(value, str) and kind == "BIT STRING":
        return bytes([-len(value) % 8]) + pack_bits(value)
    if isinstance(value, str):
        return value.encode(ENCODINGS.get(kind, "latin-1"), "surrogateescape")
    if isinstance(value, Real):
        return value.contents
    if isinstance(value, bool):
        return b"\xff" if value else b"\0"
    return encode_integer(value) if isinstance(value, int) else value or b""


def encode(shape: Shape, value: Value) -> bytes:
    der = contents(shape, value)
    if own := UNIVERSAL_TAGS[shape.core.kind]:
        der = element(shape.implicit or Tag(0, own), isinstance(value, (dict, list)), der)
    for tag in reversed(shape.explicit):
        der = element(tag, True, der)
    return der
