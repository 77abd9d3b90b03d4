"""Turns what is seen deep in a type into a finding, with an example that both versions have been run on."""
import itertools
from dataclasses import dataclass, replace
from typing import Callable, Iterable, Iterator, Sequence

from codegen.compat.findings import CHANGED_MEANING, REFUSED, UNDECIDED, Finding
from codegen.compat.notation import notation, shortened
from codegen.compat.sameness import counterpart, family, translated
from codegen.compat.samples import Members, first
from codegen.compat.versions import NEW, OLD, SIDES, Pair, Version, ordered
from codegen.model import der
from codegen.model.der import Value
from codegen.model.reader import Refused
from codegen.model.shapes import Field, Shape
from codegen.parser.syntax import Assignment
from codegen.tokens.cursor import Token

_MOST_TRIED = 60  # examples for one finding
NO_EXAMPLE = "no value of the whole type was found that shows it"

Sample = tuple[int, Value]  # the version that it is a value of, and the value
Embedding = Callable[[int, Value], Iterable[Value]]  # gives the values of an outer type that hold an inner one


@dataclass(frozen=True)
class Place:
    """A part of a named type."""
    module: str
    name: str
    whole: Pair
    tokens: tuple[Token, ...]  # of the type's name, and of the new version's members on the way here
    path: str = ""
    fields: tuple[Field, ...] = ()  # of both versions, on the way here
    embed: Embedding = lambda side, value: [value]

    def inside(self, step: str, fields: Sequence[Field], embed: Embedding | None = None,
               is_new: bool = True) -> "Place":
        """`is_new` says that the last of the fields is the new version's, so that the finding can point to it."""
        def through_both(side: int, value: Value) -> Iterator[Value]:
            for holder in embed(side, value) if embed else [value]:
                yield from self.embed(side, holder)

        path = self.path + "." * bool(self.path and step[:1] not in ("", "[")) + step
        tokens = (*self.tokens, fields[-1].token) if fields and is_new else self.tokens
        return replace(self, path=path, tokens=tokens, fields=(*self.fields, *fields), embed=through_both)

    def member_with_default(self, shape: Shape) -> Field | None:
        """The member that this place is, in the version that has that shape."""
        return next((one for one in self.fields[-2:] if one.default and one.shape.core is shape.core), None)


class Evidence:
    def __init__(self, versions: Sequence[Version], waivers: Sequence[str]) -> None:
        self.waived = 0  # findings so far. Such a one must not stand for others of its sort
        self._versions = versions
        self._waivers = waivers
        self._found: dict[object, Finding] = {}
        self._common: dict[Pair, list[bytes]] = {}
        self._bundled = {module.name.path for module in versions[NEW].analysis.modules if module.bundled} - {
            one.name.path for one in versions[NEW].own}

    def findings(self) -> list[Finding]:
        return list(self._found.values())

    def add(self, kind: str, place: Place, what: str, example: bytes = b"", outcome: str = "") -> None:
        """A template's instances, and types with COMPONENTS OF, share text. A change to that is reported once."""
        token = next((one for one in reversed(place.tokens) if one.path not in self._bundled), place.tokens[0])
        found = Finding(kind, place.module, place.name, place.path, token, what, example, outcome)
        text = [replace(one, use="") for one in (place.tokens[-1], *(last.shape.core.syntax.token
                                                                     for last in place.fields[-1:]))]
        is_waived = any(map(found.is_named_by, self._waivers))
        self.waived += is_waived
        self._found.setdefault(found if is_waived else (kind, place.path.rpartition(".")[2], what, *text), found)

    def about(self, kind: str, side: int, one: Assignment, what: str, path: str = "") -> None:
        """For a finding about a definition, which has no example."""
        found = Finding(kind, self._versions[side].title(one.module), one.name.text, path, one.name, what)
        self._found[found] = found

    def changed_identifier(self, new: Assignment, what: str, example: bytes) -> None:
        found = Finding(CHANGED_MEANING, self._versions[NEW].title(new.module), new.name.text, "", new.name, what,
                        example, f"stood for {new.name.text}, and no longer does")
        self._found[found] = found

    def undecided(self, place: Place, why: str) -> None:
        self.add(UNDECIDED, place, f"has changed, and the effect is not known: {why}")

    def refusal(self, side: int, place: Place, what: str, values: Iterable[Value]) -> bool:
        """Reports that the other version refuses a value of this one, if one of them shows that."""
        for whole in first((whole for value in values for whole in first(place.embed(side, value), 3)), _MOST_TRIED):
            data = der.encode(place.whole[side], whole)
            texts = self._readings(place, data)
            if texts[side] and not texts[1 - side]:
                outcome = "was {}, and is now refused" if side == OLD else "is now {}, and was refused"
                self.add(REFUSED[side], place, what, data, outcome.format(texts[side]))
                return True
        return False

    def change(self, place: Place, what: str, samples: Iterable[Sample]) -> bool:
        """Reports a change of meaning, if both versions accept one of the values that would show it."""
        wholes = ((side, whole) for side, value in samples for whole in first(place.embed(side, value), 8))
        proof = None
        for side, whole in itertools.islice(wholes, _MOST_TRIED):
            data = der.encode(place.whole[side], whole)
            if all(texts := self._readings(place, data)):
                is_telling = len(set(self._readings(place, data, is_sorted=True))) > 1  # unlike a swap of two zeros
                if is_telling or not proof:
                    proof = data, f"was {texts[OLD]}, and is now {texts[NEW]}"
                if is_telling:
                    break
        if proof:
            self.add(CHANGED_MEANING, place, what, *proof)
        return proof is not None

    def expect_refusal(self, side: int, place: Place, what: str, values: Iterable[Value]) -> None:
        if not self.refusal(side, place, what, values):
            self.undecided(place, NO_EXAMPLE)

    def expect_change(self, place: Place, what: str, samples: Iterable[Sample]) -> None:
        if not self.change(place, what, samples):
            self.undecided(place, NO_EXAMPLE)

    def _readings(self, place: Place, data: bytes, is_sorted: bool = False) -> list[str]:
        """Empty where it is refused."""
        texts = []
        for version, shape in zip(self._versions, place.whole):
            try:
                text = notation(version, shape, version.reader.read(shape, data), place.fields, is_sorted)
                texts.append(text if is_sorted else shortened(text))
            except Refused:
                texts.append("")
        return texts

    def common(self, side: int, pair: Pair) -> Iterator[Value]:
        """A few values of one version whose encodings the other accepts too."""
        if pair not in self._common:
            self._common[pair] = []  # for a type that holds itself
            encodings = (der.encode(pair[writer], value) for writer in SIDES
                         for value in first(self._guesses(writer, pair), _MOST_TRIED))
            found: dict[bytes, None] = {}
            for data in encodings:
                if all(version.reader.accepts(shape, data) for version, shape in zip(self._versions, pair)):
                    found[data] = None
                if len(found) == 3 or (found and pair[side].core.fields):
                    break
            self._common[pair] = list(found)
        return (self._versions[side].reader.read(pair[side], data) for data in self._common[pair])

    def common_member(self, side: int, ours: Field, theirs: Field | None) -> Iterator[Value]:
        """Values to write for a member. Those that the other version's member accepts come first."""
        version = self._versions[side]
        defaults = [each.values.default_der(one) for each, one in ((version, ours), (self._versions[1 - side], theirs))
                    if one and one.default]
        for value in self.common(side, ordered(side, ours.shape, theirs.shape)) if theirs else ():
            if der.encode(ours.shape, value) not in defaults:
                yield value
        yield from version.samples.written(ours)

    def _guesses(self, side: int, pair: Pair) -> Iterator[Value]:
        shape, other = pair[side], pair[1 - side]
        ours, theirs, samples = shape.core, other.core, self._versions[side].samples
        yield from samples.some(shape)
        probes = [translated(self._versions[1 - side].term(other), theirs, ours)]

        def filler(one: Field) -> Iterator[Value]:
            return self.common_member(side, one, counterpart(one, ours, theirs))

        if ours.kind == "CHOICE":
            yield from ({one.name: value} for one in ours.fields for value in first(filler(one)))
        elif family(ours) == family(theirs) == "struct":
            required = [one for one in ours.fields
                        if (each := counterpart(one, ours, theirs)) and not each.may_be_absent()]
            fixed: Members = {one.name: value for one in required for value in first(filler(one))}
            yield from first(samples.holding(shape, fixed, filler), 8)
        elif ours.is_list() and theirs.is_list():
            for value in first(filler(ours.fields[0])):
                yield from ([value] * len(row) for row in samples.varied(shape, probes) if isinstance(row, list))
        yield from samples.varied(shape, probes)
