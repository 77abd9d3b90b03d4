"""Reads subtype constraints (X.680 §49 to §51) into terms that the DER reader can evaluate."""
import re
from dataclasses import dataclass

from codegen.model import der
from codegen.model.shapes import Core, Shape
from codegen.model.types import Model
from codegen.model.values import Values, text_of
from codegen.parser.syntax import STRING_TYPES, Module, Type, Written
from codegen.parser.types import parse_type
from codegen.tokens.cursor import Cursor, Token


@dataclass(frozen=True)
class Term:
    """As codec::Constraint, which says what each operation means."""
    operation: str
    parts: tuple["Term", ...] = ()
    low: bytes = b""
    high: bytes = b""
    index: int = 0
    contained: Shape | None = None


ANYTHING = Term("all_of")


class _Unenforced(Exception):
    pass


def _joined(operation: str, parts: list[Term]) -> Term:
    if operation == "any_of" and ANYTHING in parts:
        return ANYTHING
    parts = [one for one in parts if one != ANYTHING]
    return parts[0] if len(parts) == 1 else Term(operation, tuple(parts))


def _around(operation: str, inner: Term, index: int = 0) -> Term:
    return ANYTHING if inner == ANYTHING else Term(operation, (inner,), index=index)


def _between(low: int | None, high: int | None) -> Term:
    least, most = (b"" if one is None else der.encode_integer(one) for one in (low, high))
    return Term("range", (), least, most)


def _presence(index: int, wanted: bool) -> Term:
    present = Term("present", index=index)
    return present if wanted else Term("none_of", (present,))


class Constraints:
    def __init__(self, model: Model, values: Values) -> None:
        self._model = model
        self._values = values
        self._count = Shape(Core(Type(next(iter(model.scope.modules.values())).name, "INTEGER"),
                                 next(iter(model.scope.modules.values())), "SIZE"))
        self._entered: list[Written] = []

    def of(self, shape: Shape) -> tuple[Term, str]:
        """All that the shape asks of a value, and how the module words it."""
        terms, words = self._groups(shape.core), []
        for written in shape.constraints:
            cursor = written.tokens.rewound()
            token = cursor.peek()
            with self._model.mistakes.noted():
                if written in self._entered:
                    token.fail("this constraint includes itself")
                self._entered.append(written)
                try:
                    terms.append(self._whole(shape, cursor, written.module, False))
                    words.append("(" + re.sub(r"\s+", " ", " ".join(cursor.lines())).strip() + ")")
                except _Unenforced as what:
                    self._model.mistakes.warn(token.path, token.line, f"{what} can't be enforced, and is not")
                finally:
                    self._entered.pop()
        return _joined("all_of", terms), " ".join(words) or "that a [[ ]] group is there whole or not at all"

    @staticmethod
    def _groups(core: Core) -> list[Term]:
        terms = []
        for group in sorted({one.group for one in core.fields if one.group and core.kind != "CHOICE"}):
            members = [(index, one) for index, one in enumerate(core.fields) if one.group == group]
            whole = [_presence(index, True) for index, one in members if not one.optional and not one.default]
            absent = [_presence(index, False) for index, _ in members]
            terms.append(_joined("any_of", [_joined("all_of", whole), _joined("all_of", absent)]))
        return terms

    def _whole(self, shape: Shape, cursor: Cursor, module: Module, alphabet: bool) -> Term:
        """`alphabet` says that it is about single characters."""
        token = cursor.peek()
        if cursor.at_end():
            token.fail("this constraint is empty")
        if cursor.sees("{") and ("@" in "".join(cursor.lines()) or self._starts_a_set(cursor)):
            return ANYTHING  # an open type stays bytes until it is asked for
        root, *rest = cursor.split("!")[0].split(",")
        if rest and not rest[0].sees("..."):
            rest[0].peek().fail("expected | or an extension marker")
        term = ANYTHING if root.sees("...") else self._union(shape, root, module, alphabet)
        return ANYTHING if rest else term  # a later version may allow any other value

    @staticmethod
    def _starts_a_set(cursor: Cursor) -> bool:
        return cursor.peek(1).text == "..." or (cursor.peek(1).is_type_name() and not cursor.peek(3).is_value_name())

    def _union(self, shape: Shape, cursor: Cursor, module: Module, alphabet: bool) -> Term:
        def excepting(part: Cursor) -> Term:
            first, *others = (self._element(shape, one, module, alphabet) for one in part.split("EXCEPT") or [part])
            return _joined("all_of", [first, *([Term("none_of", tuple(others))] if others else [])])

        def intersecting(part: Cursor) -> Term:
            return _joined("all_of", [excepting(one) for one in part.split("^", "INTERSECTION") or [part]])

        return _joined("any_of", [intersecting(part) for part in cursor.split("|", "UNION") or [cursor]])

    def _element(self, shape: Shape, cursor: Cursor, module: Module, alphabet: bool) -> Term:
        token = cursor.peek()
        kind = shape.core.kind
        if token.text in ("PATTERN", "CONSTRAINED", "SETTINGS", "ENCODED"):
            raise _Unenforced(token.text + (" BY" if token.text.endswith("ED") else ""))
        if cursor.accept("ALL"):
            term = ANYTHING
        elif cursor.sees("("):
            term = self._whole(shape, cursor.group("("), module, alphabet)
        elif cursor.accept("SIZE"):
            self._require(token, kind in STRING_TYPES or kind.endswith((" STRING", " OF", "Time")), shape)
            term = _around("size", self._whole(self._count, cursor.group("("), module, False))
        elif cursor.accept("FROM"):
            self._require(token, kind in STRING_TYPES, shape)
            term = _around("alphabet", self._whole(shape, cursor.group("("), module, True))
        elif cursor.accept("WITH", "COMPONENT"):
            self._require(token, shape.core.is_list(), shape)
            term = _around("each", self._whole(shape.core.fields[0].shape, cursor.group("("), module, False))
        elif cursor.accept("WITH", "COMPONENTS"):
            self._require(token, shape.core.has_members(), shape)
            term = self._components(shape.core, cursor.group(), module)
        elif cursor.accept("CONTAINING"):
            self._require(token, kind in ("OCTET STRING", "BIT STRING"), shape)
            syntax = parse_type(cursor)
            contained = self._model.shape(syntax, module, f"Contents-on-line-{token.line}")
            self._model.fill_all()
            if cursor.sees("ENCODED"):
                raise _Unenforced("ENCODED BY")
            is_open = syntax.kind == "field" and contained.core.kind == "ANY"
            term = ANYTHING if is_open else Term("containing", contained=contained)
        elif cursor.accept("INCLUDES") or self._names_a_type(cursor):
            included = self._model.shape(parse_type(cursor), module, "Included")
            self._model.fill_all()
            if alphabet or included.core.kind != kind:
                raise _Unenforced("a subtype of another kind")
            term = self.of(included)[0]
        else:
            term = self._value_or_range(shape, cursor, module, alphabet)
        cursor.expect_end()
        return term

    @staticmethod
    def _names_a_type(cursor: Cursor) -> bool:
        token = cursor.peek()
        last: Token = [token, *cursor][-1]
        if last.is_field_name():
            of_a_set = token.is_type_name() and not cursor.peek(2).is_value_name()
            return last.text[1:2].isupper() or of_a_set
        return (token.is_type_name() and token.text not in ("MIN", "TRUE", "FALSE", "NULL")
                and not (cursor.peek(1).text == "." and cursor.peek(2).is_value_name()))

    @staticmethod
    def _require(token: Token, fits: bool, shape: Shape) -> None:
        if not fits:
            token.fail(f"this constraint does not apply to {shape.core.kind}")

    def _value_or_range(self, shape: Shape, cursor: Cursor, module: Module, alphabet: bool) -> Term:
        token = cursor.peek()

        def number(word: str) -> int | None:
            if cursor.accept(word):
                return None
            value = self._values.take(shape, cursor, module)
            if alphabet and isinstance(value, str) and len(value) == 1:
                return ord(value)
            if not isinstance(value, int) or shape.core.kind == "BOOLEAN":
                token.fail(f"a range does not apply to {shape.core.kind}")
            return value

        if not any(one.text == ".." for one in cursor):
            if alphabet:
                text = text_of(cursor.take()) if token.text[:1] == '"' else self._values.take(shape, cursor, module)
                return _joined("any_of", [_between(ord(one), ord(one)) for one in str(text)])
            if shape.core.fields or shape.core.kind == "ANY":
                raise _Unenforced(f"a single value of a {shape.core.kind}")
            value = self._values.take(shape, cursor, module)
            if isinstance(value, int) and shape.core.kind != "BOOLEAN":
                return _between(value, value)
            return Term("equal", low=der.contents(shape, value))
        low = number("MIN")
        if cursor.accept("<") and low is not None:
            low += 1
        cursor.expect("..")
        open_ended = cursor.accept("<")
        high = number("MAX")
        if open_ended and high is not None:
            high -= 1
        if low is not None and high is not None and low > high:
            token.fail("this range is empty")
        return _between(low, high)

    def _components(self, core: Core, cursor: Cursor, module: Module) -> Term:
        parts = cursor.split(",")
        partial = bool(parts) and parts[0].sees("...")
        unnamed = {one.name: index for index, one in enumerate(core.fields)}
        terms = []
        for part in parts[partial:]:
            name = part.take()
            if name.text not in unnamed:
                name.fail(f"{name.text} is no member of {core.name}, or is named twice")
            index = unnamed.pop(name.text)
            if part.sees("("):
                inner = self._whole(core.fields[index].shape, part.group("("), module, False)
                terms.append(_around("member", inner, index))
            if part.peek().text in ("PRESENT", "ABSENT"):
                terms.append(_presence(index, part.take().text == "PRESENT"))
            part.accept("OPTIONAL")
            part.expect_end()
        if not partial:
            terms += [_presence(index, False) for index in unnamed.values()
                      if core.kind == "CHOICE" or core.fields[index].may_be_absent()]
        return _joined("all_of", terms)
