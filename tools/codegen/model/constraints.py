"""Reads subtype constraints (X.680 §49 to §51) into terms."""
import re
from dataclasses import dataclass, replace

from codegen.mistakes import AlreadyReported, Unsupported
from codegen.model.reals import SPECIAL, Real
from codegen.model.shapes import Core, Shape
from codegen.model.single_values import equal_to, real_range
from codegen.model.terms import ANYTHING, NOTHING, Term, around, between, joined, negated, presence
from codegen.model.texts import CARRIED_AS_OCTETS, ends_of_alphabet
from codegen.model.types import Model
from codegen.model.values import Values, text_of
from codegen.parser.syntax import STRING_TYPES, VALUE_WORDS, Module, Type, Written
from codegen.parser.types import parse_type
from codegen.tokens.cursor import Cursor, Token

_MOST_ELEMENTS = 50_000  # of one constraint, with those of the types that it includes

# How X.690 §8.18 encodes each `identification` that X.680 gives an EXTERNAL.
_REFERENCES = ("direct-reference", "indirect-reference")
_IDENTIFICATIONS = {"syntax": _REFERENCES[:1], "presentation-context-id": _REFERENCES[1:],
                    "context-negotiation": _REFERENCES}
_NOT_FOR_EXTERNAL = ("syntaxes", "transfer-syntax", "fixed")


@dataclass(frozen=True)
class Constraint:
    """One of a shape's constraints."""
    term: Term
    words: str
    unenforced: tuple[Written, ...] = ()  # the parts that the term leaves out


@dataclass(frozen=True)
class _Context:
    shape: Shape
    module: Module
    parent: Term = ANYTHING  # what is asked of the value already, which gives MIN and MAX their meaning
    alphabet: bool = False  # it is about single characters
    excluded: bool = False  # it stands after an EXCEPT
    only_root: bool = False  # an extension marker has no effect
    this_version: bool = False  # an extension marker lets through only the additions after it


class _Unenforced(Exception):
    pass


def _is_general(cursor: Cursor) -> bool:
    """Whether it is one of X.682's constraints, which leave an earlier extension marker in force."""
    return cursor.peek().text in ("CONSTRAINED", "CONTAINING", "ENCODED")


def _is_alike(ours: Core, theirs: Core) -> bool:
    """Whether a term about one means the same for the other."""
    def outline(core: Core) -> object:
        members = [(one.name, one.shape.core if one.shape.core.fields else one.shape.core.kind) for one in core.fields]
        return core.kind, members, core.kind == "ENUMERATED" and core.names

    return outline(ours) == outline(theirs)


class Constraints:
    def __init__(self, model: Model, values: Values) -> None:
        self._model = model
        self._values = values
        some = next(iter(model.scope.modules.values()))
        self._count = Shape(Core(Type(some.name, "INTEGER"), some, "SIZE"))
        self._entered: list[Written] = []
        self._unenforced: list[Written] = []
        self._elements = 0

    def of(self, shape: Shape) -> tuple[Term, str]:
        """All that the shape asks of a value, and how the module words it."""
        listed = self.listed(shape)
        needs = shape.core.needs()
        rules = [joined("any_of", [presence(name, False), joined("all_of", [presence(one, True) for one in needed])])
                 for name, needed in needs.items()]
        words = [one.words for one in listed]
        if needs:
            words += ["and" * bool(words),
                      "that a [[ ]] group is whole, and an addition has the required ones before it"]
        term = joined("all_of", [*rules, *(one.term for one in listed)])
        if shape.core.kind == "INTEGER" and not any(map(term.holds_for_number, {0, *term.edges()})):
            token = shape.constraints[-1].tokens.rewound().peek()
            self._model.mistakes.warn(token.path, token.line, f"no number is in {' '.join(words)}")
        return term, " ".join(filter(None, words))

    def in_this_version(self, shape: Shape) -> Term:
        """What its constraints ask if their extension markers are taken out. ANYTHING if that changes nothing."""
        if not any(token.text == "..." for one in shape.constraints for token in one.tokens.rewound()):
            return ANYTHING
        pairs = zip(self.listed(shape, this_version=True), self.listed(shape))
        return joined("all_of", [closed.term for closed, usual in pairs if closed.term != usual.term])

    def listed(self, shape: Shape, within: _Context | None = None, this_version: bool = False) -> list[Constraint]:
        """One for each of the shape's. `within` is for a type that another's constraint includes."""
        found: list[Constraint] = []
        # X.680 §50.11 and §51.3.3: only the root is left of a type that is constrained again, or included.
        last = max((index for index, one in enumerate(shape.constraints)
                    if not _is_general(one.tokens.rewound()) and not self._is_table(one)), default=0)
        for index, written in enumerate(shape.constraints):
            cursor = written.tokens.rewound()
            context = _Context(shape, written.module, joined("all_of", [one.term for one in found]),
                               excluded=bool(within and within.excluded), only_root=within is not None or index < last,
                               this_version=this_version)
            if not self._entered:
                self._unenforced, self._elements = [], 0
            term = ANYTHING
            with self._model.mistakes.noted():
                if written in self._entered or len(self._entered) > 100:
                    cursor.peek().fail("this constraint includes itself, or a chain of over 100 types")
                self._entered.append(written)
                try:
                    term = self._whole(context, cursor)
                finally:
                    self._entered.pop()
            words = "(" + re.sub(r"\s+", " ", " ".join(cursor.lines())).strip() + ")"
            found.append(Constraint(term, words, tuple(self._unenforced)))
        return found

    def _is_table(self, written: Written) -> bool:
        """Whether it is a set of objects, and not a value in braces. An open type stays bytes until it is asked for."""
        cursor = written.tokens.rewound()
        first = cursor.peek(1)
        if not cursor.sees("{") or first.text in VALUE_WORDS:
            return False
        qualified = first.is_type_name() and cursor.peek(2).text == "."
        name = cursor.peek(3 if qualified else 1).text
        found = self._model.scope.look_up(written.module, name, first.text * qualified)
        return (first.text == "..." or any(token.text == "@" for token in cursor) or
                bool(self._model.expander.class_of(found) if found else first.is_type_name()))

    def _whole(self, context: _Context, cursor: Cursor) -> Term:
        token = cursor.peek()
        if cursor.at_end():
            token.fail("this constraint is empty")
        if self._is_table(Written(cursor, context.module)):
            name = cursor.peek(1).text
            if cursor.peek(2).text == "}" and name != "..." and not self._model.scope.look_up(context.module, name):
                self._model.mistakes.warn(token.path, token.line, f"{name} is not defined, so it constrains nothing")
            return ANYTHING
        root, *rest = cursor.split("!")[0].split(",") or token.fail("this constraint is empty")
        if rest and not rest[0].sees("..."):
            rest[0].peek().fail("expected | or an extension marker")
        term = ANYTHING if root.sees("...") else self._union(context, root)
        if not rest or context.only_root or context.excluded:
            return term
        if not context.this_version:
            return ANYTHING  # a later version may allow more
        for additions in rest[1:]:
            with self._model.mistakes.tolerated("; this addition counts as a later version's"):
                term = joined("any_of", [term, self._union(context, additions)])
        return term

    def _union(self, context: _Context, cursor: Cursor) -> Term:
        def excepting(part: Cursor) -> Term:
            first, *others = part.split("EXCEPT") or [part]
            kept = self._enforced(context, first)
            excluded = [self._enforced(replace(context, excluded=not context.excluded), one) for one in others]
            return joined("all_of", [kept, negated(*excluded)]) if others else kept

        def intersecting(part: Cursor) -> Term:
            return joined("all_of", [excepting(one) for one in part.split("^", "INTERSECTION") or [part]])

        return joined("any_of", [intersecting(part) for part in cursor.split("|", "UNION") or [cursor]])

    def _enforced(self, context: _Context, cursor: Cursor) -> Term:
        """An element that can't be enforced refuses nothing."""
        token = cursor.peek()
        self._elements += 1
        if self._elements > _MOST_ELEMENTS:
            token.fail(f"a constraint may have up to {_MOST_ELEMENTS} elements, with those of the types it includes")
        try:
            term = self._element(context, cursor)
        except (_Unenforced, Unsupported) as fault:
            what = fault if isinstance(fault, _Unenforced) else "a value of a type that is left out"
            self._model.mistakes.warn(token.path, token.line, f"{what} can't be enforced, and is not")
            self._unenforced.append(Written(cursor, context.module))
            return NOTHING if context.excluded else ANYTHING
        cursor.expect_end()
        return term

    def _element(self, context: _Context, cursor: Cursor) -> Term:
        token = cursor.peek()
        core = context.shape.core
        if token.text in ("PATTERN", "CONSTRAINED", "SETTINGS", "ENCODED"):
            raise _Unenforced(token.text + (" BY" if token.text.endswith("ED") else ""))
        if cursor.accept("ALL"):
            return ANYTHING
        if cursor.sees("(") or (context.alphabet and cursor.accept("FROM")):
            return self._whole(context, cursor.group("("))
        if cursor.accept("SIZE"):
            self._require(token, core.kind in STRING_TYPES or core.kind.endswith((" STRING", " OF", "Time")), core)
            if context.alphabet:
                raise _Unenforced("a SIZE inside a FROM")
            return around("size", self._size(context, cursor.group("(")))
        if cursor.accept("FROM"):
            self._require(token, core.kind in STRING_TYPES or core.kind.endswith("Time"), core)
            parent = joined("all_of", [between(*ends_of_alphabet(core.kind)), context.parent.about("alphabet")])
            inner = replace(context, parent=parent, alphabet=True)
            return around("alphabet", self._whole(inner, cursor.group("(")))
        if cursor.accept("WITH", "COMPONENT"):
            self._require(token, core.is_list(), core)
            return self._inner(context, "each", "", core.fields[0].shape, cursor.group("("))
        if cursor.accept("WITH", "COMPONENTS"):
            if core.kind == "REAL":
                raise _Unenforced("WITH COMPONENTS on a REAL")
            self._require(token, core.has_members(), core)
            return self._components(context, cursor.group())
        if cursor.accept("CONTAINING"):
            self._require(token, core.kind in ("OCTET STRING", "BIT STRING"), core)
            return self._containing(context, cursor)
        if cursor.accept("INCLUDES") or self._names_a_type(cursor, core):
            return self._included(context, cursor)
        return self._range(context, cursor) if len(cursor.rewound().split("..")) > 1 else self._value(context, cursor)

    def _size(self, context: _Context, cursor: Cursor) -> Term:
        parent = joined("all_of", [between(0, None), context.parent.about("size")])
        term = self._whole(replace(context, shape=self._count, parent=parent), cursor)
        has_negation = any(token.text == "EXCEPT" for token in cursor)
        if context.shape.core.names and has_negation:  # named bits may be padded with zeros, up to any size
            return between(None, term.extreme(highest=True))
        return term

    def _inner(self, context: _Context, operation: str, name: str, shape: Shape, cursor: Cursor) -> Term:
        """For the elements of a list, or a member. What their type asks is needed only for an open end of a range."""
        self._model.filled(shape.core)
        own = [one.term for one in self.listed(shape, context)] if any(one.text == "<" for one in cursor) else []
        parent = joined("all_of", [*own, context.parent.about(operation, name)])
        return around(operation, self._whole(replace(context, shape=shape, parent=parent), cursor), name)

    def _containing(self, context: _Context, cursor: Cursor) -> Term:
        syntax = parse_type(cursor)
        contained = self._model.shape(syntax, context.module, f"Contents-on-line-{syntax.token.line}")
        self._model.fill_all()
        if cursor.sees("ENCODED") or self._model.left_out.cause(contained.core):
            raise _Unenforced("ENCODED BY" if cursor.sees("ENCODED") else "CONTAINING a type that is left out")
        is_open = syntax.kind == "field" and contained.core.kind == "ANY"
        return ANYTHING if is_open else Term("containing", contained=contained)

    def _included(self, context: _Context, cursor: Cursor) -> Term:
        included = self._model.shape(parse_type(cursor), context.module, "Included")
        self._model.fill_all()
        if not _is_alike(context.shape.core, included.core):
            raise _Unenforced("a subtype of another kind")
        term = joined("all_of", [one.term for one in self.listed(included, context)])
        if context.alphabet and term.operation != "alphabet":
            raise _Unenforced("a subtype inside a FROM, unless it is just an alphabet,")
        return term.parts[0] if context.alphabet else term

    @staticmethod
    def _names_a_type(cursor: Cursor, core: Core) -> bool:
        token = cursor.peek()
        last: Token = [token, *cursor][-1]
        if last.is_field_name():
            of_a_set = token.is_type_name() and not cursor.peek(2).is_value_name()
            return last.text[1:2].isupper() or of_a_set
        if core.kind == "ANY" and len(cursor.rewound().split(":")) > 1:
            return False
        return (token.is_type_name() and (core.kind == "ANY" or token.text not in ("MIN", *VALUE_WORDS))
                and not (cursor.peek(1).text == "." and cursor.peek(2).is_value_name()))

    @staticmethod
    def _require(token: Token, fits: bool, core: Core) -> None:
        if not fits:
            token.fail(f"this constraint does not apply to {core.kind}")

    def _characters(self, context: _Context, cursor: Cursor) -> str:
        is_quoted = cursor.peek().text.startswith('"')
        text = text_of(cursor.take()) if is_quoted else str(self._values.take(context.shape, cursor, context.module))
        if context.shape.core.kind in CARRIED_AS_OCTETS and not text.isascii():
            raise _Unenforced(f"an alphabet beyond ASCII for a {context.shape.core.kind}")
        return text

    def _value(self, context: _Context, cursor: Cursor) -> Term:
        if context.alphabet:
            return joined("any_of", [between(ord(one), ord(one)) for one in self._characters(context, cursor)])
        shape = context.shape
        is_readable = shape.core.kind != "ANY" and not self._model.is_built_in(shape, "EXTERNAL")
        term = equal_to(shape, self._values.take(shape, cursor, context.module)) if is_readable else None
        if term is None:
            raise _Unenforced(f"a single value of a {shape.core.kind}")
        return term

    def _range(self, context: _Context, cursor: Cursor) -> Term:
        token, kind = cursor.peek(), context.shape.core.kind

        def end(word: str) -> int | Real | None:
            if cursor.accept(word):
                return None
            if context.alphabet and len(text := self._characters(context, cursor)) != 1:
                token.fail("each end of this range must be one character")
            value = ord(text) if context.alphabet else self._values.take(context.shape, cursor, context.module)
            assert isinstance(value, (int, Real))
            return value

        if not context.alphabet and kind not in ("INTEGER", "ENUMERATED", "REAL"):
            token.fail(f"a range does not apply to {kind}")
        low, above = end("MIN"), cursor.accept("<")
        cursor.expect("..")
        below, high = cursor.accept("<"), end("MAX")
        if kind == "REAL":
            return self._real_range(context, token, (low, above), (high, below))
        assert not isinstance(low, Real) and not isinstance(high, Real)
        low = context.parent.extreme(highest=False) if low is None and above else low
        high = context.parent.extreme(highest=True) if high is None and below else high
        low, high = None if low is None else low + above, None if high is None else high - below
        if low is not None and high is not None and low > high:
            token.fail("this range is empty")
        return between(low, high)

    @staticmethod
    def _real_range(context: _Context, token: Token, *ends: tuple[int | Real | None, bool]) -> Term:
        """Each end comes with whether it is open."""
        if context.parent != ANYTHING and (None, True) in ends:
            raise _Unenforced("an open MIN or MAX of a REAL that has a range already")
        low, high = (value if isinstance(value, Real) else Real(SPECIAL[name])
                     for (value, _), name in zip(ends, ("MINUS-INFINITY", "NOT-A-NUMBER")))
        return real_range((low, ends[0][1]), (high, ends[1][1])) or token.fail("this range is empty")

    def _components(self, context: _Context, cursor: Cursor) -> Term:
        core = context.shape.core
        parts = cursor.split(",")
        partial = bool(parts) and parts[0].sees("...")
        unnamed = {one.name: one for one in core.fields}
        terms = []
        for part in parts[partial:]:
            name = part.take()
            if name.text in ("identification", "data-value") and self._model.is_built_in(context.shape, "EXTERNAL"):
                terms.append(self._of_external(context, name, part))
                unnamed = {key: one for key, one in unnamed.items() if key == "data-value-descriptor"}
                continue
            if name.text == "data-value-descriptor" and self._model.is_built_in(context.shape, "EMBEDDED PDV"):
                terms.append(NOTHING if part.sees("PRESENT") else ANYTHING)  # X.680 §36.5 has it always absent
                continue
            if not core.field(name.text) and any(one.name == name.text for one in core.syntax.members):
                raise AlreadyReported
            one = unnamed.pop(name.text, None) or name.fail(
                f"{name.text} is no member of {core.name}, or is named twice")
            if part.sees("("):
                terms.append(self._inner(context, "member", one.name, one.shape, part.group("(")))
            said = part.take().text if part.peek().text in ("PRESENT", "ABSENT", "OPTIONAL") else ""
            if said in ("PRESENT", "ABSENT") or (not said and not partial and one.optional):  # X.680 §51.8.10
                terms.append(presence(one.name, said != "ABSENT"))
            part.expect_end()
        if not partial:
            terms += [presence(name, False) for name, one in unnamed.items()
                      if core.kind == "CHOICE" or one.may_be_absent()]
        if not partial and core.kind == "CHOICE" and core.insertion is not None:  # an unknown one is not listed either
            terms.append(joined("any_of", [presence(one.name, True) for one in core.fields if one.name not in unnamed]))
        return joined("all_of", terms)

    def _of_external(self, context: _Context, name: Token, cursor: Cursor) -> Term:
        """X.680's members of an EXTERNAL are not those on the wire. Only which identification it has is enforced."""
        if not cursor.sees("("):
            return ANYTHING
        inside = cursor.group("(")
        if name.text == "identification" and inside.accept("WITH", "COMPONENTS"):
            said = {part.take().text: [token.text for token in part.rest()] for part in inside.group().split(",")}
            for word in said.keys() - {"...", *_IDENTIFICATIONS, *_NOT_FOR_EXTERNAL}:
                name.fail(f"{word} is no alternative of identification")
            if inside.at_end() and not any("(" in words for words in said.values()):
                chosen = [one for one, words in said.items() if words == ["PRESENT"]]
                allowed = [members for one, members in _IDENTIFICATIONS.items() if chosen in ([], [one])
                           and said.get(one) != ["ABSENT"] and (one in said or "..." in said)]
                return joined("any_of", [joined("all_of", [presence(one, one in members) for one in _REFERENCES])
                                         for members in allowed])
        self._model.mistakes.warn(name.path, name.line, f"this constraint on {name.text} can't be enforced, and is not")
        self._unenforced.append(Written(inside, context.module))
        return NOTHING if context.excluded else ANYTHING
