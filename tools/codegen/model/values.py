"""Reads the notation of a value, given its type."""
import re

from codegen.mistakes import Misfit, Unresolved, Unsupported
from codegen.model import der
from codegen.model.arcs import read_arcs
from codegen.model.der import Value
from codegen.model.reals import LARGEST_EXPONENT, SPECIAL, Real
from codegen.model.shapes import Core, Field, Shape
from codegen.model.texts import der_time, is_in_alphabet
from codegen.model.types import LONGEST_CHAIN, Model
from codegen.parser.syntax import OID, STRING_TYPES, UNSUPPORTED_TYPES, Assignment, Module, Type, Written
from codegen.parser.types import parse_reference, parse_type
from codegen.tokens.cursor import Cursor, Token

_LARGEST = 2**20  # octets of a value that is made of other values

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


def _fitted(shape: Shape, value: Value, where: Token) -> Value:
    """Text and bits as a value of that type. Every one goes through here, so it has one form."""
    kind = shape.core.kind
    if not isinstance(value, str):
        return value
    if kind == "BIT STRING":
        return value.rstrip("0") if shape.core.names else value
    if kind.endswith("Time"):
        return der_time(kind, value) or where.fail(f'"{value}" is not a value of {kind}', Misfit)
    for one in (one for one in dict.fromkeys(value) if not is_in_alphabet(kind, one)):
        where.fail(f"{one!r} is no character of {kind}", Misfit)
    return value


class Values:
    """`take` gives a value with its DEFAULTs filled in. The other methods leave those out, as DER does."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._entered: list[Cursor] = []
        self._known: dict[tuple[Cursor, object], Value] = {}
        self._sizes: dict[int, int] = {}  # by the id of each known value

    def of(self, assignment: Assignment) -> tuple[Shape, Value]:
        shape, value = self._assigned(assignment)
        return shape, self._as_in_der(shape, value)

    def whole(self, shape: Shape, written: Written) -> Value:
        return self._as_in_der(shape, self._whole(shape, written))

    def default(self, one: Field) -> Value:
        return self._as_in_der(one.shape, self._default(one))

    def default_der(self, one: Field) -> bytes:
        return der.encode(one.shape, self.default(one))

    def is_default(self, one: Field, value: Value) -> bool:
        return one.default is not None and der.encode(one.shape, value) == self.default_der(one)

    def _default(self, one: Field) -> Value:
        assert one.default
        return self._guarded(one.shape, one.default, one.token, f"the DEFAULT of {one.name}")

    def _as_in_der(self, shape: Shape, value: Value) -> Value:
        fields = shape.core.fields
        if isinstance(value, list):
            items = [self._as_in_der(fields[0].shape, one) for one in value]
            is_sorted = shape.core.kind == "SET OF"
            return sorted(items, key=lambda one: der.encode(fields[0].shape, one)) if is_sorted else items
        if isinstance(value, dict):
            return {one.name: self._as_in_der(one.shape, value[one.name]) for one in fields
                    if one.name in value and not (one.default and self._is_filled_default(one, value[one.name]))}
        return value

    def _is_filled_default(self, one: Field, value: Value) -> bool:
        default = self._default(one)
        return value is default or der.encode(one.shape, value) == der.encode(one.shape, default)

    def _size(self, value: Value) -> int:
        """About as many octets as it has with its DEFAULTs written out. A known value is not gone through again."""
        if id(value) in self._sizes:
            return self._sizes[id(value)]
        if isinstance(value, (dict, list)):
            return 2 + sum(map(self._size, value.values() if isinstance(value, dict) else value))
        return 2 + len(value if isinstance(value, (str, bytes, tuple)) else "")

    def _assigned(self, assignment: Assignment) -> tuple[Shape, Value]:
        name = assignment.name
        is_value = name.is_value_name() and not self._model.expander.class_of(assignment)
        if assignment.type is None or assignment.body is None or not is_value:
            name.fail(f"{name.text} is not a value")
        shape = self._model.shape(assignment.type, assignment.module, "Type-of-" + name.text)
        return shape, self._guarded(shape, Written(assignment.body, assignment.module), name, name.text)

    def _guarded(self, shape: Shape, written: Written, where: Token, what: str) -> Value:
        """For a value that others can refer to."""
        key = written.tokens, shape.core
        if key not in self._known:
            if written.tokens in self._entered:
                where.fail(f"{what} is defined in terms of itself")
            if len(self._entered) > LONGEST_CHAIN:
                where.fail(f"a chain of definitions may have up to {LONGEST_CHAIN} links")
            self._entered.append(written.tokens)
            try:
                value = self._whole(shape, written)
            finally:
                self._entered.pop()
            if (size := self._size(value)) > _LARGEST:
                where.fail(f"{what} has more than {_LARGEST} octets, with the DEFAULTs in it")
            self._known[key], self._sizes[id(value)] = value, size
        return self._known[key]

    def _named(self, reference: Type, module: Module) -> tuple[Shape, Value]:
        if not reference.path:
            return self._assigned(self._model.expander.resolve(reference, module))
        owner, field, setting = self._model.objects.setting_at(reference, module)
        if field.name.text[1].isupper() or self._model.objects.class_in(field, owner.definition):
            reference.token.fail(f"{field.name.text} does not hold a value")
        shape = self._model.type_of_values(owner, field)
        return shape, self._guarded(shape, setting, reference.token, reference.token.text)

    def _whole(self, shape: Shape, written: Written) -> Value:
        cursor = written.tokens.rewound()
        value = self.take(shape, cursor, written.module)
        cursor.expect_end()
        return value

    def take(self, shape: Shape, cursor: Cursor, module: Module) -> Value:
        core = self._model.filled(shape.core)
        token = cursor.peek()
        if core.kind in UNSUPPORTED_TYPES:
            token.fail(core.unsupported(), Unsupported)
        if core.kind in ("INTEGER", "ENUMERATED") and token.text in core.names:
            return core.names[cursor.take().text]
        is_alternative = core.kind == "CHOICE" and core.field(token.text) and cursor.peek(1).text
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
            return self._take_der(inner, cursor, module)
        if self._model.is_built_in(shape, "EXTERNAL") and cursor.sees("{", "identification"):
            token.fail("a value of EXTERNAL is supported only with X.690's members, such as direct-reference",
                       Unsupported)
        if core.has_members():
            return self._members(shape, cursor, module)
        if core.is_list():
            return [self._element(core, one, module) for one in cursor.group().split(",")]
        if core.kind in (OID, "RELATIVE-OID"):
            return read_arcs(self._model, core.kind == OID, cursor, module, self._named)
        if core.kind == "REAL":
            return self._real(cursor, module)
        if core.kind in ("OCTET STRING", "BIT STRING") and cursor.sees("CONTAINING"):
            return self._containing(shape, cursor, module)
        if core.kind == "BIT STRING":
            return _fitted(shape, self._bits(shape, cursor), token)
        if core.kind in STRING_TYPES and cursor.sees("{"):
            return _fitted(shape, self._joined_text(shape, cursor.group(), module), token)
        return _fitted(shape, self._simple(core.kind, cursor.take()), token)

    def _take_der(self, shape: Shape, cursor: Cursor, module: Module) -> bytes:
        return der.encode(shape, self._as_in_der(shape, self.take(shape, cursor, module)))

    def _element(self, core: Core, cursor: Cursor, module: Module) -> Value:
        if cursor.peek().text == core.syntax.qualifier and cursor.peek(1).text not in ("", ":", "."):
            cursor.take()  # the name of the elements, as in SEQUENCE OF name Type
        return self._whole(core.fields[0].shape, Written(cursor.rest(), module))

    def _containing(self, shape: Shape, cursor: Cursor, module: Module) -> Value:
        token = cursor.take()
        for written in shape.constraints:
            words = written.tokens.rewound()
            if words.accept("CONTAINING") and (syntax := parse_type(words)) and words.at_end():
                inner = self._model.shape(syntax, written.module, f"Value-on-line-{token.line}")
                return der.string_of(shape, self._take_der(inner, cursor, module))
        token.fail("this value needs a type with a CONTAINING constraint, and without ENCODED BY")

    def _real(self, cursor: Cursor, module: Module) -> Real:
        token = cursor.peek()
        if cursor.sees("{"):
            parts = cursor.group().split(",")
            for part, name in zip(parts, ("mantissa", "base", "exponent")):
                part.accept(name)
            numbers = [self._model.number(part, module) for part in parts]
        elif cursor.take().text in SPECIAL:
            return Real(SPECIAL[token.text])
        elif match := re.fullmatch(r"(-?[0-9]+)\.?([0-9]*)(?:[eE](.+))?", token.text):
            numbers = [int(match[1] + match[2]), 10, int(match[3] or 0) - len(match[2])]
        else:
            numbers = []
        if len(numbers) != 3 or numbers[1] not in (2, 10):
            token.fail("this is not a value of REAL")
        if abs(numbers[2]) > LARGEST_EXPONENT or numbers[0].bit_length() > LARGEST_EXPONENT:
            token.fail(f"a REAL may have an exponent of up to {LARGEST_EXPONENT}, and as many bits in its mantissa")
        return Real(SPECIAL["-0"]) if token.text.startswith("-") and not numbers[0] else Real.of(*numbers)

    def _joined_text(self, shape: Shape, cursor: Cursor, module: Module) -> Value:
        """{ "a", name } is the parts in a row. { 0, 0, 0, 65 } and { 4, 1 } are one character (X.680 §41.8)."""
        first = cursor.peek()
        if not first.is_number():
            return "".join(str(self._whole(shape, Written(one, module))) for one in cursor.split(","))
        numbers = [self._model.number(one, module) for one in cursor.split(",")]
        base, code = 16 if len(numbers) == 2 else 256, 0
        for number in numbers:
            code = code * base + number
        is_character = 0 <= code < 0xD800 or 0xE000 <= code < 0x110000
        if len(numbers) not in (2, 4) or not is_character or not all(0 <= one < base for one in numbers):
            first.fail("this is no character")
        return chr(code)

    @staticmethod
    def _simple(kind: str, token: Token) -> Value:
        if kind == "OCTET STRING":
            return der.pack_bits(_bits_of(token))
        if kind in STRING_TYPES or kind.endswith("Time"):
            return text_of(token)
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
        return self._converted(shape, *self._named(reference, module), token)

    def _converted(self, shape: Shape, theirs: Shape, value: Value, name: Token) -> Value:
        """A value of another type, as one of this type (X.680 annex B)."""
        ours, kind = self._model.filled(shape.core), theirs.core.kind
        if ours is theirs.core:
            return value
        if ours.kind == "ANY" and kind != "ANY":
            return der.encode(theirs, self._as_in_der(theirs, value))
        fits = (kind == ours.kind or {kind, ours.kind} <= STRING_TYPES.keys()) and (
            [one.name for one in ours.fields] == [one.name for one in theirs.core.fields])
        if kind == "ENUMERATED":
            fits = fits and any(ours.names.get(item) == value == number for item, number in theirs.core.names.items())
        if not fits:
            name.fail(f"{name.text} is not a value of {shape.named.name.text if shape.named else f'this {ours.kind}'}")
        if isinstance(value, list):
            return [self._converted(ours.fields[0].shape, theirs.core.fields[0].shape, one, name) for one in value]
        if isinstance(value, dict):
            return self._completed(shape, {one.name: self._converted(one.shape, other.shape, value[one.name], name)
                                           for one, other in zip(ours.fields, theirs.core.fields)
                                           if one.name in value}, name)
        return _fitted(shape, value, name)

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
            if name in given:
                token.fail(f"this value has its member {name} twice")
            given[name] = self.take(fields[name].shape, part, module)
            part.expect_end()
        return self._completed(shape, given, token)

    def _completed(self, shape: Shape, given: dict[str, Value], where: Token) -> Value:
        for one in (one for one in shape.core.fields if one.name not in given and shape.core.kind != "CHOICE"):
            if not one.may_be_absent():
                where.fail(f"this value lacks its member {one.name}")
            if one.default:
                given[one.name] = self._default(one)
        return given

    @staticmethod
    def _bits(shape: Shape, cursor: Cursor) -> str:
        names = shape.core.names
        if not cursor.sees("{"):
            return _bits_of(cursor.take())
        chosen = set()
        for item in cursor.group().separated(","):
            if item.text not in names:
                item.fail(f"{item.text} is not one of {', '.join(names)}")
            chosen.add(names[item.text])
        return "".join(str(int(bit in chosen)) for bit in range(max(chosen, default=-1) + 1))


def evaluate_constants(model: Model, values: Values) -> Constants:
    """A value that rests on a missing import, or does not fit, is left out. It is an error if a type uses it."""
    constants = {}
    for one in model.scope.assignments():
        with model.mistakes.noted():
            try:
                if one.name.is_value_name() and model.is_plain(one):
                    shape, value = values.of(one)
                    model.fill_all()
                    if cause := model.left_out.cause(shape.core):
                        one.name.fail(cause.unsupported(), Unsupported)
                    constants[one] = shape, value
            except (Misfit, Unsupported) as fault:
                model.mistakes.warn(one.name.path, one.name.line, f"{one.name.text} is left out: {fault.message}")
            except Unresolved:
                if one.module.bundled:
                    raise
    return constants
