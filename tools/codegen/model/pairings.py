"""Checks the classes, objects and sets, and finds the objects that pair an identifier with a type.

Published modules have errata, so a fault here that no type needs is a warning.
"""
from dataclasses import dataclass

from codegen.expansion.classes import ClassField, fields_of, syntax_of
from codegen.expansion.objects import Object
from codegen.mistakes import Unresolved
from codegen.model.constraints import Constraints
from codegen.model.der import Value
from codegen.model.shapes import Shape
from codegen.model.soundness import check_members
from codegen.model.types import Model
from codegen.model.values import Values
from codegen.parser.syntax import Assignment, Module, Written
from codegen.tokens.cursor import Cursor


@dataclass(frozen=True)
class Settings:
    """What an object has, by the names of the fields with their &."""
    types: dict[str, Shape]
    values: dict[str, tuple[Shape, Value]]
    identifier: str  # its UNIQUE field, or else &id; empty if that is not set


@dataclass(eq=False)
class Pairing:
    module: Module
    name: str  # one is made up for an object that is written in place
    object: Object
    id_shape: Shape
    id: Value
    types: dict[str, Shape]  # by the name of the field
    has_one_field: bool  # its class has only one field for a type

    def constant(self) -> Assignment | None:
        """None for an object that is written in place."""
        return self.module.assignments.get(self.name)

    def type_name(self, field: str) -> str:
        """For a type that only this object names."""
        return f"{self.name}.&{field}"


class Pairings:
    def __init__(self, model: Model, values: Values) -> None:
        self.all: list[Pairing] = []
        self.sound: dict[Assignment, Object] = {}  # the named objects whose types and values have no fault
        self.settings: dict[Object, Settings] = {}  # of each object that has been found to have no fault
        self._model = model
        self._values = values
        self._constraints = Constraints(model, values)
        for one in model.scope.assignments():
            with model.mistakes.noted():
                self._check_assignment(one)
        for argument in model.expander.set_arguments:
            definition = model.expander.class_of(argument)
            assert definition and argument.body
            self._check_set_of_type(Written(argument.body, argument.module), definition)
        for written, definition in model.tables:
            self._check_set_of_type(written, definition)
        for (module, token), found in list(model.objects.in_place.items()):
            if not module.home.tables_only:
                self._add_pairing(module.home, f"object {len(self.all)}, on line {token.line}", found)

    def _check_assignment(self, assignment: Assignment) -> None:
        if assignment.is_class():
            self._check_class(assignment)
        elif assignment.body is None:
            self._check_type(assignment)
        elif assignment.parameters or assignment.module.tables_only or not self._model.expander.class_of(assignment):
            pass
        elif assignment.name.is_value_name():
            self._add_object(assignment)
        else:
            with self._model.mistakes.tolerated():
                self._model.objects.named(assignment)

    def _check_class(self, definition: Assignment) -> None:
        if not fields_of(definition):
            definition.name.fail("a class needs a field")
        syntax_of(definition)
        for field in fields_of(definition).values() if not definition.parameters else []:
            with self._model.mistakes.tolerated():
                if field.governor and not self._model.scope.kind_of(field.governor, definition.module):
                    self._model.scope.find(definition.module, field.governor.token, field.governor.qualifier)

    def _check_type(self, assignment: Assignment) -> None:
        """This also finds the mistakes of a template that nothing uses."""
        assert assignment.type and assignment.text
        parts = list(assignment.type.walk())
        parameters = {one.name.text for one in assignment.parameters}
        for one in parts if parameters else []:
            is_named = not self._model.scope.kind_of(one, assignment.module)
            if is_named and one.token.text not in (*parameters, "AlgorithmIdentifier"):
                try:
                    self._model.scope.find(assignment.module, one.token, one.qualifier)
                except Unresolved:
                    pass
        members = {member.name for one in parts for member in one.members}
        tokens = [token for token in assignment.text if token.text.strip(".")]
        for mark, name in zip(tokens, tokens[1:]):
            if mark.text == "@" and name.text not in members and "" not in members:
                self._model.mistakes.warn(name.path, name.line, f"@{name.text} is no member of {assignment.name.text}")

    def _check_set_of_type(self, written: Written, definition: Assignment) -> None:
        """The sets that a type names must be defined. What is in them may be faulty."""
        with self._model.mistakes.noted():
            for part in written.tokens.rewound().group().split("|", ",", "UNION"):
                if part.peek().is_type_name() and not part.peek(1).text:
                    self._require_defined(part, written)
            with self._model.mistakes.tolerated():
                self._model.objects.written(written, definition, is_set=True)

    def _require_defined(self, name: Cursor, written: Written) -> None:
        try:
            self._model.scope.find(written.module, name.peek())
        except Unresolved:
            pass

    def settings_of(self, one: Object, title: str = "an object") -> Settings | None:
        """None if it has a fault."""
        if one not in self.settings:
            with self._model.on_trial() as faults:
                made = len(self._model.cores)
                self.settings[one] = self._settings(one)
                self._check_new_types(made, one, title)
            if faults:
                self.settings.pop(one, None)
        return self.settings.get(one)

    def _add_pairing(self, module: Module, name: str, one: Object) -> bool:
        """Returns whether the object has no fault."""
        settings = self.settings_of(one, name.partition(",")[0])
        if settings and settings.types and settings.identifier:
            types = {field[1:]: shape for field, shape in settings.types.items()}
            has_one_field = sum(map(ClassField.holds_a_type, fields_of(one.definition).values())) == 1
            self.all.append(Pairing(module, name, one, *settings.values[settings.identifier], types, has_one_field))
        return settings is not None

    def _add_object(self, assignment: Assignment) -> None:
        model, found = self._model, None
        with model.on_trial() as faults:
            found, = model.objects.named(assignment)
        if faults or found is None or not self._add_pairing(assignment.module, assignment.name.text, found):
            return
        self.sound[assignment] = found
        for name, setting in found.given.items():
            field = fields_of(found.definition)[name]
            with model.mistakes.tolerated():
                if definition := model.objects.class_in(field, found.definition):
                    model.objects.written(setting, definition, field.holds_a_set())

    def _settings(self, one: Object) -> Settings:
        fields = fields_of(one.definition)
        types: dict[str, Shape] = {}
        values: dict[str, tuple[Shape, Value]] = {}
        for name, field in fields.items():
            setting = one.setting(name)
            if setting is None or self._model.objects.class_in(field, one.definition):
                continue
            if field.holds_a_type():
                types[name] = self._model.type_in(one, field, setting)
            elif field.holds_a_set():
                self._constraints.of(self._model.type_in(one, field, setting))
            else:
                shape = self._model.type_of_values(one, field)
                values[name] = shape, self._values.whole(shape, setting)
        identifier = next((name for name, field in fields.items() if field.unique), "&id")
        return Settings(types, values, identifier if identifier in values else "")

    def _check_new_types(self, made: int, one: Object, title: str) -> None:
        """`made` is the number of cores that there were before the object."""
        self._model.fill_all()
        for shape in self.settings[one].types.values():
            if self.settings[one].identifier and (cause := self._model.left_out.cause(shape.core)):
                where = one.assignment.name if one.assignment else cause.syntax.token
                where.fail(f"{title} is left out: {cause.unsupported()}")
            self._constraints.of(shape)
        for core in self._model.cores[made:]:
            if core.has_members():
                check_members(core)
            for member in core.fields:
                self._constraints.of(member.shape)
                if member.default:
                    self._values.default(member)
