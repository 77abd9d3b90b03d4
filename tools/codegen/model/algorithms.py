"""Finds the objects of the classes that the library has tables for.

An object of one of RFC 5912's classes becomes one of ours that is marked as incomplete. An object of ours with the
same identifier is its companion: it takes its place, and inherits the fields that it leaves out.
"""
import re
from dataclasses import dataclass

from codegen.expansion.classes import class_of, fields_of, read_object
from codegen.model.shapes import Written
from codegen.model.types import Model
from codegen.model.values import Values
from codegen.parser.syntax import Assignment
from codegen.tokens.cursor import Cursor, Token

OURS, PUBLISHED = "AlgorithmInformation", "AlgorithmInformation-2009"

# For each published class: our fields by its fields, and what is assumed for those that it does not have or set.
_COMMON = {"&id": "&id", "&Params": "&Params", "&paramPresence": "&paramPresence"}
_TRANSLATIONS = {
    "DIGEST-ALGORITHM": (_COMMON, {"&size": "0"}),
    "PUBLIC-KEY": ({**_COMMON, "&KeyValue": "&KeyValue", "&keyUsage": "&keyUsage", "&PrivateKey": "&PrivateKey"},
                   {"&complete": "FALSE", "&keyUsage": "'111111111'B"}),
    "SIGNATURE-ALGORITHM": ({**_COMMON, "&Value": "&Value", "&PublicKeySet": "&PublicKeys"}, {"&scheme": "unknown"}),
}


@dataclass(eq=False)
class Object:
    assignment: Assignment
    fields: dict[str, Written]


class Objects:
    def __init__(self, model: Model, values: Values) -> None:
        self._model = model
        self._values = values
        ours = model.scope.modules[OURS].assignments.values()
        self.by_class: dict[Assignment, list[Object]] = {one: [] for one in ours if one.is_class() and one.text}
        self.by_assignment: dict[Assignment, Object] = {}
        published = []
        for one in model.scope.assignments():
            definition = class_of(one, model.scope) if one.type and one.body else None
            with model.mistakes.noted():
                if definition is None or one.name.is_type_name():
                    continue  # sets say nothing more: every object of a class is in its table
                if definition in self.by_class:
                    self._add(definition, Object(one, read_object(definition, one)))
                elif definition.module.name.text == PUBLISHED and definition.name.text in _TRANSLATIONS:
                    published.append((definition, one))
                else:
                    model.mistakes.warn(one.name.path, one.name.line,
                                        f"nothing is made of {one.name.text}: "
                                        f"keycodec has no use for a {definition.name.text}")
        for definition, one in published:
            with model.mistakes.noted():
                self._add_published(definition, one)

    def _add(self, definition: Assignment, one: Object) -> None:
        self.by_class[definition].append(one)
        self.by_assignment[one.assignment] = one

    def identifier(self, definition: Assignment, fields: dict[str, Written]) -> object:
        governor = fields_of(definition)["&id"].governor
        assert governor
        return self._values.whole(self._model.shape(governor, definition.module, "id"), fields["&id"])

    def _add_published(self, definition: Assignment, assignment: Assignment) -> None:
        def literal(text: str) -> Written:
            token = Token(text, assignment.name.path, assignment.name.line)
            return Written(Cursor([token], token), assignment.module)

        ours = self._model.scope.bundled(OURS, definition.name.text)
        renamed, assumed = _TRANSLATIONS[definition.name.text]
        said = {renamed[name]: value for name, value in read_object(definition, assignment).items() if name in renamed}
        identifier = self.identifier(ours, said)
        for companion in self.by_class[ours]:
            if self.identifier(ours, companion.fields) == identifier:
                if not companion.assignment.module.bundled:
                    companion.fields = said | companion.fields
                self.by_assignment[assignment] = companion
                return
        name = re.sub("^(pk|sa|mda)-", "", assignment.name.text)
        assumed = {"&name": f'"{name}"', "&paramPresence": "absent", "&reference": f'"{assignment.module.name.text}"',
                   **assumed}
        fields = {field: literal(text) for field, text in assumed.items() if field in fields_of(ours)}
        self._add(ours, Object(assignment, fields | said))
