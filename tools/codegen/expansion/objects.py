"""Finds the objects that a notation stands for: one object, a set, or those in a field (X.681 §11, §12, §15)."""
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Iterator

from codegen.expansion.classes import ClassField, fields_of, read_settings
from codegen.expansion.parameters import Expander
from codegen.mistakes import Endless, Mistakes, Unresolved
from codegen.parser.syntax import Assignment, Module, Type, Written
from codegen.parser.types import parse_reference
from codegen.tokens.cursor import Cursor, Token


@dataclass(eq=False)
class Object:
    definition: Assignment  # its class
    given: dict[str, Written]
    assignment: Assignment | None  # none if it is written in place

    def field(self, name: Token) -> ClassField:
        return fields_of(self.definition).get(name.text) or name.fail(
            f"{self.definition.name.text} has no field {name.text}")

    def setting(self, name: str) -> Written | None:
        default = fields_of(self.definition)[name].default
        return self.given.get(name) or (Written(default, self.definition.module) if default else None)


class Objects:
    def __init__(self, expander: Expander, mistakes: Mistakes) -> None:
        self._expander = expander
        self._mistakes = mistakes
        self.in_place: dict[tuple[Module, Token], Object] = {}  # those that have no name, by where they stand
        self._named: dict[Assignment, list[Object]] = {}
        self._entered: list[object] = []

    def named(self, assignment: Assignment) -> list[Object]:
        """The one object, or the objects of the set."""
        name = assignment.name
        if assignment not in self._named:
            definition = self._expander.class_of(assignment) if assignment.type else None
            if definition is None or assignment.body is None:
                name.fail(f"{name.text} is not an object or a set of objects")
            with self._entering(assignment, name):
                self._named[assignment] = self.written(Written(assignment.body, assignment.module), definition,
                                                       name.is_type_name(), assignment)
        return self._named[assignment]

    def known(self, assignment: Assignment) -> list[Object]:
        """As `named`, but only if that has been asked, and has succeeded."""
        return self._named.get(assignment, [])

    def without_names(self, named: set[Object]) -> list[Object]:
        """Those that are written in place, and the instances of templates, apart from `named`."""
        instances = (one for name, found in self._named.items() if name.module.outer for one in found
                     if one.assignment is name)
        return [one for one in (*self.in_place.values(), *instances) if one not in named]

    def written(self, written: Written, definition: Assignment, is_set: bool,
                assignment: Assignment | None = None) -> list[Object]:
        cursor = written.tokens.rewound()
        if is_set and cursor.sees("{"):
            return self._union(cursor.group(), written.module, definition)
        token = cursor.peek()
        found = self._element(cursor, written.module, definition, assignment)
        return found if is_set or len(found) == 1 else token.fail(f"{token.text} is not one object")

    def class_in(self, field: ClassField, definition: Assignment) -> Assignment | None:
        """For a field that holds an object or a set of them."""
        return self._expander.class_named(field.governor, definition.module) if field.governor else None

    def setting_at(self, reference: Type, module: Module) -> tuple[Object, ClassField, Written]:
        """For object.&field.&field: the last object on the way, and what it has in the last field."""
        *way, last = reference.path
        found = self._follow(reference, way, module)
        if len(found) != 1:
            reference.token.fail(f"{reference.token.text} is not one object")
        field = found[0].field(last)
        return found[0], field, found[0].setting(last.text) or last.fail(
            f"{reference.token.text} does not set {last.text}")

    def _follow(self, reference: Type, path: list[Token], module: Module) -> list[Object]:
        start = self._expander.resolve(reference.inner or reference, module)
        if start.type is None or start.body is None or not self._expander.class_of(start):
            if start.type and start.type.kind == "reference":
                self._expander.resolve(start.type, start.module)  # the fault may be that its class is missing
            reference.token.fail(f"{start.name.text} is not an object or a set of objects")
        found = self.named(start)
        for name in path:
            found = [inner for one in found for inner in self._in_field(one, name)]
        return found

    def _in_field(self, owner: Object, name: Token) -> list[Object]:
        field = owner.field(name)
        definition = self.class_in(field, owner.definition) or name.fail(f"{name.text} does not hold objects")
        setting = owner.setting(name.text)
        with self._entering(setting and setting.tokens, name):
            return self.written(setting, definition, field.holds_a_set()) if setting else []

    def _union(self, cursor: Cursor, module: Module, definition: Assignment) -> list[Object]:
        """A faulty element is noted and left out. One whose import is missing has had its warning."""
        found: list[Object] = []
        for part in cursor.split("|", ",", "UNION"):
            with self._mistakes.noted():
                try:
                    if not part.sees("...") and not part.sees("ALL"):
                        found += self._intersection(part, module, definition)
                except Unresolved:
                    pass
        return list(dict.fromkeys(found))

    def _intersection(self, cursor: Cursor, module: Module, definition: Assignment) -> list[Object]:
        found = self._element(cursor, module, definition)
        while cursor.peek().text in ("^", "INTERSECTION", "EXCEPT"):
            keeps = cursor.take().text != "EXCEPT"
            other = self._element(cursor, module, definition)
            found = [one for one in found if (one in other) == keeps]
        cursor.expect_end()
        return found

    def _element(self, cursor: Cursor, module: Module, definition: Assignment,
                 assignment: Assignment | None = None) -> list[Object]:
        token = cursor.peek()
        if cursor.sees("("):
            return self._union(cursor.group("("), module, definition)
        if cursor.sees("{"):
            given = {name: Written(tokens, module) for name, tokens in read_settings(definition, cursor).items()}
            made = Object(definition, given, assignment)
            return [made if assignment else self.in_place.setdefault((module, token), made)]
        reference = parse_reference(cursor)
        found = self._follow(reference, reference.path, module)
        # The library's classes and RFC 5912's share their names, and stand for each other.
        for other in {one.definition for one in found} - {definition}:
            if other.name.text != definition.name.text:
                token.fail(f"{token.text} is not a {definition.name.text}")
        return found

    @contextmanager
    def _entering(self, what: object, name: Token) -> Iterator[None]:
        if what in self._entered:
            raise Endless(name.path, name.line, f"{name.text} is defined in terms of itself")
        self._entered.append(what)
        try:
            yield
        finally:
            self._entered.pop()
