"""Reads the notation of a value, given its type."""
import re

from codegen.mistakes import Unresolved
from codegen.model import der
from codegen.model.der import Value
from codegen.model.shapes import Shape
from codegen.model.types import Model
from codegen.parser.syntax import OID, STRING_TYPES, Assignment, Module, Type, Written
from codegen.parser.types import parse_reference, parse_type
from codegen.tokens.cursor import Cursor, Token

# The arcs that X.660 lets go without their numbers, by the arcs above them.
_KNOWN_ARCS: dict[tuple[int, ...], dict[str, int]] = {
    (): {"itu-t": 0, "ccitt": 0, "iso": 1, "joint-iso-itu-t": 2, "joint-iso-ccitt": 2},
    (0,): {"recommendation": 0, "question": 1, "administration": 2, "network-operator": 3,
           "identified-organization": 4},
    (1,): {"standard": 0, "registration-authority": 1, "member-body": 2, "identified-organization": 3},
}
_LONGEST_OID = 63  # of keycodec::asn1::Oid

Constants = dict[Assignment, tuple[Shape, Value]]


def text_of(token: Token) -> str:
    if not token.text.startswith('"'):
        token.fail(f"expected text in quotes, found {token.text}")
    return re.sub(r"\s*\n\s*", "", token.text[1:-1]).replace('""', '"')


def _bits_of(token: Token) -> str:
    digits = re.sub(r"\s", "", token.text[1:-2])
    if not token.text.startswith("'") or (token.text.endswith("B") and digits.strip("01")):
        token.fail(f"expected a string such as '0101'B or '5A'H, found {token.text}")
    return digits if token.text.endswith("B") else "".join(f"{int(digit, 16):04b}" for digit in digits)


class Values:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._entered: list[object] = []

    def of(self, assignment: Assignment) -> tuple[Shape, Value]:
        name = assignment.name
        is_value = name.is_value_name() and not self._model.expander.class_of(assignment)
        if assignment.type is None or assignment.body is None or not is_value:
            name.fail(f"{name.text} is not a value")
        shape = self._model.shape(assignment.type, assignment.module, "Type-of-" + name.text)
        return shape, self._guarded(shape, Written(assignment.body, assignment.module), name)

    def _guarded(self, shape: Shape, written: Written, name: Token) -> Value:
        if written.tokens in self._entered:
            name.fail(f"{name.text} is defined in terms of itself")
        self._entered.append(written.tokens)
        try:
            return self.whole(shape, written)
        finally:
            self._entered.pop()

    def _named(self, reference: Type, module: Module) -> tuple[Shape, Value]:
        if not reference.path:
            return self.of(self._model.expander.resolve(reference, module))
        owner, field, setting = self._model.objects.setting_at(reference, module)
        if field.name.text[1].isupper() or self._model.objects.class_in(field, owner.definition):
            reference.token.fail(f"{field.name.text} does not hold a value")
        shape = self._model.type_of_values(owner, field)
        return shape, self._guarded(shape, setting, reference.token)

    def whole(self, shape: Shape, written: Written) -> Value:
        cursor = written.tokens.rewound()
        value = self.take(shape, cursor, written.module)
        cursor.expect_end()
        return value

    def take(self, shape: Shape, cursor: Cursor, module: Module) -> Value:
        core = self._model.filled(shape.core)
        token = cursor.peek()
        if core.kind in ("INTEGER", "ENUMERATED") and token.text in core.names:
            return core.names[cursor.take().text]
        is_alternative = core.kind == "CHOICE" and any(one.name == token.text for one in core.fields)
        is_qualified = cursor.peek(1).text == "." and cursor.peek(2).is_value_name()
        is_typed = cursor.peek(2).is_field_name() and cursor.peek(3).text == ":"  # object.&Type : value
        if ((token.is_value_name() and not is_alternative) or is_qualified) and not is_typed:
            return self._referred(shape, cursor, module)
        if core.kind == "ANY":
            start = cursor.position
            inner = self._model.shape(parse_type(cursor), module, f"Value-on-line-{token.line}")
            if cursor.at_end() and inner.core.kind == "NULL":
                cursor.position = start
            cursor.accept(":")
            return der.encode(inner, self.take(inner, cursor, module))
        if core.has_members():
            return self._members(shape, cursor, module)
        if core.is_list():
            return [self.whole(core.fields[0].shape, Written(one, module)) for one in cursor.group().split(",")]
        if core.kind in (OID, "RELATIVE-OID"):
            return self._arcs(core.kind == OID, cursor.group(), module, token)
        if core.kind == "BIT STRING":
            return self._bits(shape, cursor)
        if core.kind in STRING_TYPES and cursor.sees("{"):
            return self._joined_text(shape, cursor.group(), module)
        return self._simple(core.kind, cursor.take())

    def _joined_text(self, shape: Shape, cursor: Cursor, module: Module) -> Value:
        """{ "a", name } is the parts in a row. { 0, 0, 0, 65 } and { 4, 1 } are one character (X.680 §41.8)."""
        first = cursor.peek()
        if not first.is_number():
            return "".join(str(self.whole(shape, Written(one, module))) for one in cursor.split(","))
        numbers = [self._model.number(one, module) for one in cursor.split(",")]
        base, code = 16 if len(numbers) == 2 else 256, 0
        for number in numbers:
            code = code * base + number
        is_character = 0 <= code < 0xD800 or 0xE000 <= code < 0x110000
        if len(numbers) not in (2, 4) or not is_character or not all(0 <= one < base for one in numbers):
            first.fail("this is no character")
        if code > 0xFF and shape.core.kind not in der.ENCODINGS:
            first.fail(f"this is no character of {shape.core.kind}")
        return chr(code)

    @staticmethod
    def _simple(kind: str, token: Token) -> Value:
        if kind == "OCTET STRING":
            return der.pack_bits(_bits_of(token))
        if kind in STRING_TYPES or kind.endswith("Time"):
            text = text_of(token)
            if kind in der.ENCODINGS or all(ord(one) < (0x100 if kind in STRING_TYPES else 0x80) for one in text):
                return text
        words: dict[tuple[str, str], Value] = {("BOOLEAN", "TRUE"): True, ("BOOLEAN", "FALSE"): False,
                                               ("NULL", "NULL"): None}
        if kind == "INTEGER" and token.is_number():
            return int(token.text)
        if (kind, token.text) not in words:
            token.fail(f"{token.text} is not a value of {kind}")
        return words[kind, token.text]

    def _referred(self, shape: Shape, cursor: Cursor, module: Module) -> Value:
        reference = parse_reference(cursor)
        token = reference.token
        is_plain = not reference.qualifier and not reference.path
        if shape.core.names and is_plain and not self._model.scope.look_up(module, token.text):
            token.fail(f"{token.text} is not one of {', '.join(shape.core.names)}")
        theirs, value = self._named(reference, module)
        ours, kind = shape.core, theirs.core.kind
        if ours.kind == "ANY" and kind != "ANY":
            return der.encode(theirs, value)
        if kind in STRING_TYPES and ours.kind in STRING_TYPES and isinstance(value, str) and value.isascii():
            return value
        if kind != ours.kind or [one.name for one in ours.fields] != [one.name for one in theirs.core.fields]:
            token.fail(f"{token.text} is not a value of {shape.named.name.text if shape.named else ours.kind}")
        return value

    def _members(self, shape: Shape, cursor: Cursor, module: Module) -> Value:
        fields = {one.name: one for one in shape.core.fields}
        token = cursor.peek()
        if shape.core.kind == "CHOICE":
            if cursor.take().text not in fields:
                token.fail(f"{token.text} is not one of {', '.join(fields)}")
            cursor.accept(":")
            return {token.text: self.take(fields[token.text].shape, cursor, module)}
        given: dict[str, Value] = {}
        parts = cursor.group().split(",")
        if len(parts) > len(fields):
            token.fail(f"this has more members than {shape.core.name}")
        for part, in_place in zip(parts, fields):  # old modules leave the names out
            name = part.take().text if part.peek().text in fields and part.peek(1).text else in_place
            given[name] = self.take(fields[name].shape, part, module)
            part.expect_end()
        for name, one in fields.items():
            if name not in given and not one.may_be_absent():
                token.fail(f"this value lacks its member {name}")
            if name in given and one.default and given[name] == self.whole(one.shape, one.default):
                del given[name]
        return given

    @staticmethod
    def _bits(shape: Shape, cursor: Cursor) -> str:
        names = shape.core.names
        if not cursor.sees("{"):
            bits = _bits_of(cursor.take())
            return bits.rstrip("0") if names else bits
        chosen = set()
        for item in cursor.group().separated(","):
            if item.text not in names:
                item.fail(f"{item.text} is not one of {', '.join(names)}")
            chosen.add(names[item.text])
        return "".join(str(int(bit in chosen)) for bit in range(max(chosen, default=-1) + 1))

    def _arcs(self, absolute: bool, cursor: Cursor, module: Module, where: Token) -> tuple[int, ...]:
        arcs: tuple[int, ...] = ()
        while not cursor.at_end():
            token = cursor.take()
            known = _KNOWN_ARCS.get(arcs, {}) if absolute else {}
            if cursor.sees("("):
                arcs += (self._model.number(cursor.group("("), module),)
            elif token.is_number():
                arcs += (int(token.text),)
            elif token.text in known and not self._model.scope.look_up(module, token.text):
                arcs += (known[token.text],)
            elif arcs and not cursor.sees(".") and not self._model.scope.look_up(module, token.text):
                token.fail(f"the arc {token.text} has no number")
            else:
                cursor.position -= 1
                arcs += self._named_arcs(parse_reference(cursor), module, arcs)
        if min(arcs, default=-1) < 0 or (absolute and (len(arcs) < 2 or arcs[0] > 2 or (arcs[0] < 2 and arcs[1] > 39))):
            where.fail("this does not start with two valid arcs")
        if absolute and len(der.encode_oid(arcs)) > _LONGEST_OID:
            where.fail(f"an {OID} may have up to {_LONGEST_OID} octets")
        return arcs

    def _named_arcs(self, reference: Type, module: Module, before: tuple[int, ...]) -> tuple[int, ...]:
        shape, value = self._named(reference, module)
        if not isinstance(value, (int, tuple)) or (before and shape.core.kind == OID):
            reference.token.fail(f"{reference.token.text} is not an arc or an {OID} that can stand here")
        return value if isinstance(value, tuple) else (value,)


def evaluate_constants(model: Model, values: Values) -> Constants:
    """A value that rests on a missing import is left out. It is an error only where a type uses it."""
    constants = {}
    for one in model.scope.assignments():
        with model.mistakes.noted():
            try:
                if one.name.is_value_name() and model.is_plain(one):
                    constants[one] = values.of(one)
            except Unresolved:
                if one.module.bundled:
                    raise
    return constants
