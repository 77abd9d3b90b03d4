"""Reads DER by a shape, and accepts what the library's reader does for a generated type."""
from typing import Iterator, NamedTuple

from codegen.model import der
from codegen.model.constraints import Constraints
from codegen.model.der import UNKNOWN, Value
from codegen.model.reals import Real
from codegen.model.shapes import Core, Field, Shape
from codegen.model.terms import Term
from codegen.model.texts import CARRIED_AS_OCTETS, ENCODINGS, der_time, is_in_alphabet
from codegen.model.values import Values
from codegen.parser.syntax import OID, STRING_TYPES, UNIVERSAL_TAGS, Tag

_KINDS = {number: kind for kind, number in UNIVERSAL_TAGS.items()}
_MAY_BE_CONSTRUCTED = (8, 11, 16, 17, 29)


class Refused(Exception):
    pass


class Element(NamedTuple):
    tag: Tag
    constructed: bool
    contents: bytes
    whole: bytes


def _long_number(data: bytes, at: int) -> tuple[int, int]:
    """The number of a tag in base 128, and where it ends."""
    number = 0
    for at in range(at, len(data)):
        number = number << 7 | data[at] & 127
        if data[at] < 128:
            break
    return number, at + 1


def elements_of(data: bytes) -> Iterator[Element]:
    at = 0
    while at < len(data):
        start, first = at, data[at]
        number, at = (first & 31, at + 1) if first & 31 != 31 else _long_number(data, at + 1)
        size = data[at] if at < len(data) else 0
        at += 1
        if size > 127:
            size, at = int.from_bytes(data[at:at + size - 128], "big"), at + size - 128
        found = Element(Tag(first >> 6, number), bool(first & 32), data[at:at + size], data[start:at + size])
        at += size
        if at > len(data) or der.element(*found[:3]) != found.whole:
            raise Refused("a tag or a length is not DER")
        yield found


def _only(data: bytes) -> Element:
    found = list(elements_of(data))
    if len(found) != 1:
        raise Refused("it is not one value")
    return found[0]


def _simple(kind: str, data: bytes) -> Value:
    """The value of a primitive, by its contents alone."""
    if kind in ("INTEGER", "ENUMERATED") and der.encode_integer(int.from_bytes(data, "big", signed=True)) == data:
        return int.from_bytes(data, "big", signed=True)
    if kind == "BOOLEAN" and data in (b"\0", b"\xff"):
        return data != b"\0"
    if kind == "NULL" and not data:
        return None
    if kind == "REAL" and Real(data).is_der():
        return Real(data)
    if kind == "BIT STRING" and data and data[0] < (8 if data[1:] else 1) and not data[-1] % 2 ** data[0]:
        return der.unpack_bits(data[1:])[:8 * len(data) - 8 - data[0]]
    if kind in (OID, "RELATIVE-OID") and data and data[-1] < 128:
        arcs = [0]
        for octet in data:
            arcs[-1:] = [arcs[-1] << 7 | octet & 127, *([0] if octet < 128 else [])]
        if b"".join(map(der.base128, arcs[:-1])) == data and (kind != OID or len(data) <= der.LONGEST_OID):
            top = min(arcs[0] // 40, 2)
            return (top, arcs[0] - 40 * top, *arcs[1:-1]) if kind == OID else tuple(arcs[:-1])
    if kind == "OCTET STRING":
        return data
    raise Refused(f"it is no {kind}")


def _text(kind: str, data: bytes) -> str:
    text = data.decode(ENCODINGS.get(kind, "latin-1"), "surrogateescape" if kind in CARRIED_AS_OCTETS else "replace")
    if kind.endswith("Time") and (der_time(kind, text) != text or not text.endswith("Z")):
        raise Refused("it is no time that DER can have")
    if kind not in CARRIED_AS_OCTETS and not (text.encode(ENCODINGS.get(kind, "latin-1")) == data and
                                              all(is_in_alphabet(kind, one) for one in set(text))):
        raise Refused(f"it has a character that {kind} lacks")
    return text


def _check_any(element: Element) -> None:
    universal = element.tag.number if element.tag.tag_class == 0 and element.tag.number < 31 else None
    if universal == 0 or (universal and element.constructed != (universal in _MAY_BE_CONSTRUCTED)):
        raise Refused("it is not DER")
    if element.constructed:
        for inner in elements_of(element.contents):
            _check_any(inner)
    elif universal in (1, 2, 3, 5, 6, 9, 10, 13):
        _simple(_KINDS[13 if universal == 6 else universal], element.contents)


def _rivals(core: Core, index: int) -> range:
    """The members that can stand where that one does."""
    if core.kind != "SEQUENCE":
        return range(len(core.fields))
    first = last = index
    while first > 0 and core.fields[first - 1].may_be_absent():
        first -= 1
    while last < len(core.fields) and core.fields[last].may_be_absent():
        last += 1
    return range(first, min(last + 1, len(core.fields)))


class Reader:
    def __init__(self, values: Values, constraints: Constraints) -> None:
        self.values = values
        self.constraints = constraints
        self._terms: dict[Shape, tuple[Term, str]] = {}
        self._tags: dict[Field, set[Tag | None]] = {}

    def read(self, shape: Shape, data: bytes) -> Value:
        """The value, without the members that are at their DEFAULT. Unknown ones are in a list under UNKNOWN."""
        return self._read(shape, _only(data))

    def accepts(self, shape: Shape, data: bytes) -> bool:
        try:
            self.read(shape, data)
        except Refused:
            return False
        return True

    def term(self, shape: Shape) -> Term:
        if shape not in self._terms:
            self._terms[shape] = self.constraints.of(shape)
        return self._terms[shape][0]

    def _read(self, shape: Shape, element: Element) -> Value:
        core = shape.core
        for tag in shape.explicit:
            if (element.tag, element.constructed) != (tag, True):
                raise Refused(f"it lacks the tag {tag}")
            element = _only(element.contents)
        if UNIVERSAL_TAGS[core.kind] and element[:2] != (shape.tags()[-1], core.is_list() or core.has_members()):
            raise Refused(f"it lacks the tag {shape.tags()[-1]}")
        value = self._contents(core, element)
        if not self.holds(self.term(shape), shape, value):
            raise Refused(f"it breaks the constraint {self._terms[shape][1]}")
        return value

    def _contents(self, core: Core, element: Element) -> Value:
        if core.kind == "ANY":
            _check_any(element)
            return element.whole
        if core.has_members():
            return self._members(core, [element] if core.kind == "CHOICE" else list(elements_of(element.contents)))
        if core.is_list():
            parts = list(elements_of(element.contents))
            if core.kind == "SET OF" and parts != sorted(parts, key=lambda one: one.whole):
                raise Refused("its elements are not sorted")
            read = {one: self._read(core.fields[0].shape, one) for one in set(parts)}
            return [read[one] for one in parts]
        if core.kind in STRING_TYPES or core.kind.endswith("Time"):
            return _text(core.kind, element.contents)
        value = _simple(core.kind, element.contents)
        if core.kind == "BIT STRING" and core.names and str(value).endswith("0"):
            raise Refused("its named bits end in a zero")
        if core.kind == "ENUMERATED" and (value not in core.names.values() if core.insertion is None
                                          else len(element.contents) > 8):
            raise Refused("it is no item")
        return value

    def _members(self, core: Core, parts: list[Element]) -> Value:
        value: dict[str, Value] = {}
        unknown: list[Value] = []
        for one, part in zip(self.places(core, [part.tag for part in parts]), parts):
            if one is None:
                _check_any(part)
                value[UNKNOWN] = unknown = [*unknown, part.whole]
                continue
            value[one.name] = self._read(one.shape, part)
            if one.default and part.whole == self.values.default_der(one):
                raise Refused("a DEFAULT is written out")
        return value

    def places(self, core: Core, tags: list[Tag]) -> list[Field | None]:
        """The member that each element with these tags is read as. None stands for an unknown one."""
        if core.kind == "SEQUENCE":
            found = list(self._places_in_order(core, tags))
        else:
            found = [next((one for one in core.fields if self._takes(core, one, tag)), None) for tag in tags]
        known = [one for one in found if one]
        if len(found) != len(tags) or (None in found and core.insertion is None) or len(set(known)) != len(known):
            raise Refused("it has a member too many")
        if core.kind == "SET" and tags != sorted(set(tags)):
            raise Refused("its members are not in the order of their tags")
        if core.kind != "CHOICE" and not all(one.may_be_absent() or one in known for one in core.fields):
            raise Refused("it lacks a member")
        return found

    def _places_in_order(self, core: Core, tags: list[Tag]) -> Iterator[Field | None]:
        at = settled = 0
        for index, one in enumerate([*core.fields, None]):
            if index == core.insertion:
                rivals = [core.fields[rival] for rival in _rivals(core, index) if rival >= settled]
                start = at
                while at < len(tags) and not any(self._takes(core, rival, tags[at]) for rival in rivals):
                    at += 1
                    yield None
                if start < at < len(tags) and any(self._takes(core, rival, tags[at])
                                                  for rival in rivals if rival in core.fields[:index]):
                    return
            if one and at < len(tags) and self._takes(core, one, tags[at]):
                at += 1
                settled = index + 1 if one.is_required_addition() else settled
                yield one
            elif one and not one.may_be_absent():
                return

    def _takes(self, core: Core, one: Field, tag: Tag) -> bool:
        def has(member: Field) -> bool:
            if member not in self._tags:
                self._tags[member] = member.shape.first_tags()
            return not self._tags[member].isdisjoint((tag, None))

        if has(one) or not one.shape.is_open():
            return has(one)
        if core.kind == "SEQUENCE" and not one.may_be_absent():
            return True  # nothing else can stand there
        rivals = _rivals(core, core.fields.index(one))
        return ((core.insertion is None or _rivals(core, core.insertion).start != rivals.start) and
                not any(has(core.fields[rival]) for rival in rivals))

    def holds(self, term: Term, shape: Shape, value: Value) -> bool:
        core, operation = shape.core, term.operation
        if term.is_logical():
            return term.combine(self.holds(part, shape, value) for part in term.parts)
        if isinstance(value, dict):
            one = core.field(term.member)
            if operation == "present" or one is None or (one.name not in value and not one.default):
                return operation != "present" or term.member in value
            held = value[one.name] if one.name in value else self.values.default(one)
            return self.holds(term.parts[0], one.shape, held)
        if operation == "equal":
            return der.contents(shape, value) == term.low
        if isinstance(value, Real):
            return Real(term.low).is_at_most(value) and value.is_at_most(Real(term.high))
        if isinstance(value, int):
            return term.holds_for_number(value)
        if term.contained:
            is_whole = not isinstance(value, str) or len(value) % 8 == 0
            return is_whole and self.accepts(term.contained, der.octets_in(shape, value))
        items = der.contents(shape, value) if core.kind in CARRIED_AS_OCTETS else value
        assert isinstance(items, (list, str, bytes))
        if operation == "size":
            sizes = {len(items), *(one for one in term.parts[0].edges() if core.names and one > len(items))}
            return any(map(term.parts[0].holds_for_number, sizes))  # DER leaves out the zeros after named bits
        if isinstance(items, list):
            return all(self.holds(term.parts[0], core.fields[0].shape, one) for one in items)
        return all(map(term.parts[0].holds_for_number, set(map(ord, items) if isinstance(items, str) else items)))
