"""Finds the objects of the classes that the library has tables for.

An object of one of RFC 5912's classes becomes one of ours, and a key's is marked as incomplete. An object of ours with
the same identifier is its companion: it takes its place, and inherits the fields that it leaves out.
"""
import re
from dataclasses import dataclass, replace

from codegen.expansion.classes import ClassField, fields_of
from codegen.expansion.objects import Object
from codegen.model.constraints import Constraints
from codegen.model.reader import Reader
from codegen.model.types import Model
from codegen.model.values import Values
from codegen.parser.syntax import Assignment, Written
from codegen.tokens.cursor import Cursor, Token

OURS = "AlgorithmInformation"
_PUBLISHED = ("AlgorithmInformation-2009", "PKIX-CommonTypes-2009")

# For each published class: our class, our fields by its fields, and what is assumed for those that it does not set.
_COMMON = {"&id": "&id", "&Params": "&Params", "&paramPresence": "&paramPresence"}
_TRANSLATIONS: dict[str, tuple[str, dict[str, str], dict[str, str]]] = {
    "DIGEST-ALGORITHM": ("DIGEST-ALGORITHM", _COMMON, {"&size": "0"}),
    "PUBLIC-KEY": ("PUBLIC-KEY",
                   {**_COMMON, "&KeyValue": "&KeyValue", "&keyUsage": "&keyUsage", "&PrivateKey": "&PrivateKey"},
                   {"&complete": "FALSE", "&keyUsage": "'111111111'B"}),
    "SIGNATURE-ALGORITHM": ("SIGNATURE-ALGORITHM", {**_COMMON, "&Value": "&Value", "&PublicKeySet": "&PublicKeys"},
                            {"&scheme": "unknown"}),
    "EXTENSION": ("EXTENSION", {"&id": "&id", "&ExtnType": "&ExtnType"}, {}),
    "ATTRIBUTE": ("NAME-ATTRIBUTE", {"&id": "&id", "&Type": "&Type"}, {}),
}
_FOR_CONTENTS = ("EXTENSION", "NAME-ATTRIBUTE")  # their objects have no name of their own, unless they are given one


@dataclass(eq=False)
class Entry:
    """One row of a table."""
    assignment: Assignment
    object: Object  # of one of our classes


def is_for_the_library(definition: Assignment | None) -> bool:
    return definition is not None and definition.module.name.text == OURS


class Algorithms:
    def __init__(self, model: Model, values: Values, sound: dict[Assignment, Object]) -> None:
        """`sound` has the objects of other classes than ours that have no fault."""
        self._model = model
        self._values = values
        ours = model.scope.modules[OURS].assignments.values()
        self.by_class: dict[Assignment, list[Entry]] = {one: [] for one in ours if one.is_class() and one.text}
        self.by_assignment: dict[Assignment | None, Entry] = {}
        self.published_types: dict[Written, tuple[Object, ClassField]] = {}  # where each was taken from
        self._by_identifier: dict[tuple[Assignment, object], Entry] = {}
        for one in model.scope.assignments():
            with model.mistakes.noted():
                # Sets say nothing more: every object of a class is in its table.
                if one.name.is_value_name() and not one.parameters and model.expander.class_of(one) in self.by_class:
                    found, = model.objects.named(one)
                    if found.assignment is one:
                        self._add(Entry(one, replace(found)))
        in_tables = {one: model.objects.named(one)[0] for one in model.scope.assignments()
                     if one.module.tables_only and one.module.bundled and one.name.is_value_name()
                     and model.expander.class_of(one) not in (None, *self.by_class)}
        for one, found in (in_tables | sound).items():
            definition = found.definition
            if definition.module.name.text in _PUBLISHED and definition.name.text in _TRANSLATIONS:
                with model.mistakes.noted():
                    self._add_published(one, found)

    def _add(self, entry: Entry) -> None:
        self.by_class[entry.object.definition].append(entry)
        self.by_assignment[entry.assignment] = entry
        if "&id" in entry.object.given:
            definition = entry.object.definition
            self._by_identifier.setdefault((definition, self.identifier(definition, entry.object.given)), entry)

    def identifier(self, definition: Assignment, fields: dict[str, Written]) -> object:
        governor = fields_of(definition)["&id"].governor
        assert governor
        return self._values.whole(self._model.shape(governor, definition.module, "id"), fields["&id"])

    def _add_published(self, assignment: Assignment, published: Object) -> None:
        def literal(text: str) -> Written:
            token = Token(text, assignment.name.path, assignment.name.line)
            return Written(Cursor([token], token), assignment.module)

        definition = published.definition
        title, renamed, assumed = _TRANSLATIONS[definition.name.text]
        ours = self._model.scope.bundled(OURS, title)
        said = {renamed[name]: value for name, value in published.given.items() if name in renamed}
        for name in (name for name in published.given if name in renamed):
            if (field := fields_of(definition)[name]).holds_a_type():
                self.published_types[published.given[name]] = published, field
        if "&Critical" in published.given:
            said["&criticality"] = literal(self._criticality(published))
        identifier = self.identifier(ours, said)
        if companion := self._by_identifier.get((ours, identifier)):
            # A bundled algorithm's object is whole. No module changes a bundled object.
            if not companion.assignment.module.bundled or (title in _FOR_CONTENTS and assignment.module.bundled):
                companion.object.given = said | companion.object.given
            self.by_assignment[assignment] = companion
            return
        name = re.sub("^(pk|sa|mda)-", "", assignment.name.text)
        if name.lower() in self._names_taken(ours):
            name = f"{assignment.module.name.text}.{assignment.name.text}"
        assumed = {"&paramPresence": "absent", "&reference": f'"{assignment.module.name.text}"', **assumed}
        if title not in _FOR_CONTENTS:
            assumed["&name"] = f'"{name}"'
        fields = {field: literal(text) for field, text in assumed.items() if field in fields_of(ours)}
        self._add(Entry(assignment, Object(ours, fields | said, assignment)))

    def _criticality(self, published: Object) -> str:
        field = fields_of(published.definition)["&Critical"]
        shape = self._model.type_in(published, field, published.given["&Critical"])
        reader = Reader(self._values, Constraints(self._model, self._values))
        may_be, may_not_be = (reader.accepts(shape, bytes([1, 1, octet])) for octet in (0xFF, 0))
        return "either" if may_be == may_not_be else "critical" if may_be else "non-critical"

    def _names_taken(self, definition: Assignment) -> set[str]:
        settings = (one.object.given.get(field) for one in self.by_class[definition] for field in ("&name", "&aliases"))
        return {token.text.strip('"').lower() for setting in settings if setting for token in setting.tokens}
