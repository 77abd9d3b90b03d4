"""Turns the types of all the modules into shapes (X.680 §25 to §31)."""
from collections import deque
from contextlib import contextmanager
from dataclasses import replace
from typing import Iterator

from codegen.expansion.classes import ClassField, fields_of
from codegen.expansion.objects import Object, Objects
from codegen.expansion.parameters import Expander
from codegen.mistakes import AlreadyReported, Mistakes, ModuleError, Unresolved
from codegen.model.left_out import LeftOut
from codegen.model.named_numbers import fill_names
from codegen.model.open_types import selector_in
from codegen.model.shapes import Core, Field, Shape
from codegen.names.scope import Scope
from codegen.parser.syntax import (BUILT_IN_TYPES, DEFINED_TYPES, OID, TAG_CLASSES, UNSUPPORTED_TYPES, Assignment,
                                   Member, Module, Tag, Type, Written)
from codegen.parser.types import parse_reference, parse_type
from codegen.tokens.cursor import Cursor

_HIGHEST_TAG = 2**28 - 1
LONGEST_CHAIN = 1000  # of types or values that are defined by each other


def _tagged(shape: Shape, tag: Tag, explicit: bool) -> Shape:
    if explicit or shape.is_parameter or shape.outer_tag() is None:  # X.680 §31.2.7
        return replace(shape, explicit=(tag, *shape.explicit), is_parameter=False)
    return replace(shape, explicit=(tag, *shape.explicit[1:])) if shape.explicit else replace(shape, implicit=tag)


def _is_instruction(brackets: Cursor, module: Module) -> bool:
    """For other encoding rules, such as XER's [ATTRIBUTE]. The module's header must have announced them."""
    first, second = brackets.peek(), brackets.peek(1)
    return module.has_instructions and first.is_type_name() and first.text not in TAG_CLASSES and not second.is_number()


def _has_tag(syntax: Type, module: Module) -> bool:
    return bool(syntax.tag and syntax.inner and
                (not _is_instruction(syntax.tag, module) or _has_tag(syntax.inner, module)))


def _is_table(constraint: Cursor, syntax: Type) -> bool:
    """Whether a constraint on a field is a set of objects, and not a value in braces."""
    assert syntax.inner
    is_value = constraint.peek(1).is_number() or constraint.peek(2).is_number() or constraint.peek(2).text == "("
    return constraint.sees("{") and not is_value and not syntax.inner.token.is_value_name()


class Model:
    def __init__(self, scope: Scope, mistakes: Mistakes) -> None:
        self.scope = scope
        self.mistakes = mistakes
        self.expander = Expander(scope)
        self.objects = Objects(self.expander, mistakes)
        self.cores: list[Core] = []
        self.types: dict[Assignment, Shape] = {}
        self.left_out = LeftOut()
        self.tables: list[tuple[Written, Assignment]] = []  # each table constraint's set, and its class
        self._unnamed: dict[object, Shape] = {}  # instances, arguments, and the types in objects
        self._cores: dict[Type, Core] = {}
        self._filled: dict[Core, bool] = {}
        self._unfilled: deque[Core] = deque()
        self._entered: list[object] = []
        # A shared instance goes to the first module that uses it, so a module comes after those that it imports.
        modules = scope.modules.values()
        self._add_types([one for one in modules if one.bundled])
        for module in dict.fromkeys(one for start in modules for one in scope.with_imports(start) if not one.bundled):
            self._add_types([module])
        self._warn_of_left_out()

    def kept_types(self) -> dict[Assignment, Shape]:
        return {one: shape for one, shape in self.types.items() if not self.left_out.cause(shape.core)}

    def _warn_of_left_out(self) -> None:
        for one, shape in self.types.items():
            if cause := self.left_out.cause(shape.core):
                error = ModuleError(one.name.path, one.name.line, f"{one.name.text} is left out: {cause.unsupported()}")
                self.mistakes.add(error) if one.module.bundled else self.mistakes.tolerate(error, "")

    def _add_types(self, modules: list[Module]) -> None:
        for one in (one for module in modules for one in module.assignments.values() if one.text):
            with self.mistakes.noted():
                if one.name.is_type_name() and self.is_plain(one):
                    self.shape_of(one)
        self.fill_all()

    def is_plain(self, assignment: Assignment) -> bool:
        """Whether it is one type, value or set of values, and has nothing to do with a class."""
        if assignment.parameters:
            return self.expander.is_one_type(assignment)
        governor = assignment.type
        if governor and assignment.body and not self.scope.kind_of(governor, assignment.module):
            try:
                self.scope.find(assignment.module, governor.token, governor.qualifier)
            except ModuleError as error:
                if not governor.token.text.isupper() and not isinstance(error, Unresolved):
                    raise
                self.mistakes.tolerate(error)  # it is taken for an object of a missing class
                return False
        return self.expander.class_of(assignment) is None

    @contextmanager
    def on_trial(self) -> Iterator[list[ModuleError]]:
        """Mistakes in the block are warnings, and then the types that it made are taken back."""
        cores, unnamed = len(self.cores), len(self._unnamed)
        with self.mistakes.tolerated() as found:
            yield found
        if found:
            for core in self.cores[cores:]:
                del self._cores[core.syntax]
            del self.cores[cores:]
            self._unnamed = dict(list(self._unnamed.items())[:unnamed])

    def fill_all(self) -> None:
        while self._unfilled:
            if (core := self._unfilled.popleft()) not in self._filled and core.syntax in self._cores:
                with self.mistakes.noted():
                    self.filled(core)

    def shape_of(self, assignment: Assignment) -> Shape:
        """For an assignment of a module."""
        if assignment not in self.types:
            name = assignment.name.text
            shape = self._defined(assignment, name)
            if shape.named is None and shape.core.name == name and shape.core.module is assignment.module:
                shape.core.owner = assignment
            self.types[assignment] = shape
        return self.types[assignment]

    def shape(self, syntax: Type, module: Module, name: str) -> Shape:
        """`name` is given to a core that stands here."""
        module = syntax.environment or module
        constraints = syntax.constraints
        if (kind := self.scope.kind_of(syntax, module)) in DEFINED_TYPES:
            defined = self.scope.bundled(BUILT_IN_TYPES, DEFINED_TYPES[kind])
            shape = replace(self.shape_of(defined), named=defined)
        elif syntax.kind == "reference" and kind in UNSUPPORTED_TYPES:
            shape = self.shape(Type(syntax.token, kind), module, name)
        elif syntax.kind == "reference":
            shape = self._referred(syntax, module, name)
        elif syntax.kind in ("field", "INSTANCE OF"):
            shape = self._from_class(syntax, module, name)
            constraints = [one for one in constraints if not _is_table(one, syntax)]
        elif syntax.kind in ("tagged", "selection"):
            assert syntax.inner
            inner = self.shape(syntax.inner, module, name)
            shape = self._with_tag(syntax, inner, module) if syntax.tag else self._selected(syntax, inner)
        else:
            if syntax not in self._cores:
                self.cores.append(self._cores.setdefault(syntax, Core(syntax, module, name)))
                self._unfilled.append(self.cores[-1])
            shape = Shape(self._cores[syntax])
        return replace(shape, constraints=(*shape.constraints, *(Written(one, module) for one in constraints)))

    def is_built_in(self, shape: Shape, kind: str) -> bool:
        """For EXTERNAL and EMBEDDED PDV."""
        return shape.core.module.name.text == BUILT_IN_TYPES and shape.core.name == DEFINED_TYPES[kind]

    def is_just_named(self, shape: Shape) -> bool:
        """Whether it adds no tag or constraint to the type that it refers to."""
        return shape.named is not None and shape == replace(self.types[shape.named], named=shape.named)

    def type_in(self, owner: Object, field: ClassField, setting: Written) -> Shape:
        """What an object has in a field for a type, or for a set of values."""
        if (owner, field) not in self._unnamed:
            name = f"Type-in-{(owner.assignment or owner.definition).name.text}"
            with self._entering((owner, field), setting.tokens.peek().text, setting.tokens):
                if field.holds_a_type():
                    shape = self.shape(parse_type(setting.tokens.rewound()), setting.module, name)
                else:
                    shape = self._with_values(self.type_of_values(owner, field), setting)
            self._unnamed[owner, field] = replace(shape, is_parameter=False)
        return self._unnamed[owner, field]

    def type_of_values(self, owner: Object, field: ClassField) -> Shape:
        if field.governor:
            return self._governor(field, owner.definition)
        other = fields_of(owner.definition).get(field.type_field)
        setting = owner.setting(field.type_field) if other and other.holds_a_type() else None
        if other is None or setting is None:
            field.name.fail(f"{field.name.text} is of the type in {field.type_field}, which is not set")
        return self.type_in(owner, other, setting)

    def number(self, cursor: Cursor, module: Module, depth: int = 0) -> int:
        token = cursor.peek()
        if token.is_number():
            return int(cursor.take().text)
        reference = parse_reference(cursor)
        if reference.path and depth < 100:
            setting = self.objects.setting_at(reference, module)[2]
            return self.number(setting.tokens.rewound(), setting.module, depth + 1)
        found = self.expander.resolve(reference, module) if reference.token.is_value_name() and depth < 100 else None
        if found is None or found.body is None or found.body.rewound().sees("{"):
            token.fail(f"{token.text} is not a number")
        return self.number(found.body.rewound(), found.module, depth + 1)

    def filled(self, core: Core) -> Core:
        if core not in self._filled:
            self._filled[core] = False
            if core.is_list():
                assert core.syntax.inner
                element = self.shape(core.syntax.inner, core.environment, core.name + "-Item")
                core.fields = [Field(core.syntax.token, "", element)]
            elif core.has_members():
                self._fill_members(core)
            else:
                fill_names(core, self.number)
            self._filled[core] = True
        if not self._filled[core]:
            if self.mistakes.errors:
                raise AlreadyReported
            core.syntax.token.fail(f"{core.name} is defined in terms of itself")
        return core

    @contextmanager
    def _entering(self, what: object, name: str, where: Cursor) -> Iterator[None]:
        if what in self._entered:
            where.rewound().peek().fail(f"{name} is defined in terms of itself")
        if len(self._entered) > LONGEST_CHAIN:
            where.rewound().peek().fail(f"a chain of definitions may have up to {LONGEST_CHAIN} links")
        self._entered.append(what)
        try:
            yield
        finally:
            self._entered.pop()

    def _defined(self, assignment: Assignment, name: str) -> Shape:
        assert assignment.type and assignment.text
        with self._entering(assignment, assignment.name.text, assignment.text):
            shape = self.shape(assignment.type, self.expander.environment_of(assignment), name)
        shape = replace(shape, is_parameter=assignment.is_argument)
        return self._with_values(shape, Written(assignment.body, assignment.module)) if assignment.body else shape

    @staticmethod
    def _with_values(shape: Shape, values: Written) -> Shape:
        return replace(shape, constraints=(*shape.constraints, Written(values.tokens.rewound().group(), values.module)))

    def _referred(self, syntax: Type, module: Module, name: str) -> Shape:
        found = self.expander.resolve(syntax, module)
        if found.type is None or not found.name.is_type_name() or self.expander.class_of(found):
            syntax.token.fail(f"{syntax.token.text} is not a type, and is used as one")
        if not found.is_argument and not found.module.outer:
            shape = self.shape_of(found)
            is_earlier_type = found.module.restates and found.parameters and shape.named
            return shape if is_earlier_type else replace(shape, named=found)
        if found not in self._unnamed:
            self._unnamed[found] = self._defined(found, name)
        shape = self._unnamed[found]
        owner = shape.core.owner  # the assignment that this instance is the whole of, if there is one
        return replace(shape, named=owner) if owner and not shape.named and self.types[owner] == shape else shape

    def _from_class(self, syntax: Type, module: Module, name: str) -> Shape:
        assert syntax.inner
        start = self.expander.resolve(syntax.inner, module)
        definition = self.expander.class_of(start) or syntax.token.fail(
            f"{start.name.text} is not a class, an object or a set of objects")
        self.tables += [(Written(one, module), definition) for one in syntax.constraints if _is_table(one, syntax)]
        if syntax.kind == "INSTANCE OF":  # X.681 annex C
            identifier = fields_of(definition).get("&id")
            if not (identifier and identifier.governor and self._governor(identifier, definition).core.kind == OID):
                syntax.token.fail(f"INSTANCE OF needs a class like TYPE-IDENTIFIER, and {start.name.text} is none")
            pair = self.scope.bundled("PKIX1Implicit88", "AnotherName")
            return replace(self.shape_of(pair), named=pair, implicit=Tag(0, 8))
        if start.name.is_value_name():
            owner, field, setting = self.objects.setting_at(syntax, module)
            if not field.name.text[1].isupper() or self.objects.class_in(field, owner.definition):
                syntax.token.fail(f"{field.name.text} does not hold a type")
            return self.type_in(owner, field, setting)
        for step in syntax.path:
            field = fields_of(definition).get(step.text) or step.fail(
                f"{definition.name.text} has no field {step.text}")
            inner = self.objects.class_in(field, definition)
            if (inner is None) != (step is syntax.path[-1]):
                step.fail(f"{step.text} {'holds objects, and is used as a type' if inner else 'holds no objects'}")
            definition = inner or definition
        if field.governor is None:
            return self.shape(Type(syntax.token, "ANY", selector_in(syntax.constraints),
                                   class_field=f"{definition.name.text}.{field.name.text}"), module, name)
        if start.type and start.body:
            self.mistakes.warn(syntax.token.path, syntax.token.line,
                               f"the values that {start.name.text} has in {field.name.text} are not enforced")
        return self._governor(field, definition)

    def _governor(self, field: ClassField, definition: Assignment) -> Shape:
        assert field.governor and definition.text
        with self._entering(field, field.name.text, definition.text):
            shape = self.shape(field.governor, definition.module, f"{definition.name.text}-{field.name.text[1:]}")
        return replace(shape, is_parameter=False)

    def _with_tag(self, syntax: Type, inner: Shape, module: Module) -> Shape:
        assert syntax.tag
        if _is_instruction(syntax.tag, module):
            return inner
        cursor = syntax.tag.rewound()
        word = cursor.take().text if cursor.peek().is_type_name() else ""
        if word not in TAG_CLASSES:
            syntax.token.fail(f"{word} is no class of tag; if it is an encoding instruction, name its rules first, "
                              f"as in [XER: {word} ...]")
        if cursor.sees(":"):
            syntax.token.fail(f"a tag has no colon after {word}")
        number = self.number(cursor, module)
        if not cursor.at_end() or not 0 <= number <= _HIGHEST_TAG:
            syntax.token.fail(f"this is no tag, or its number is above {_HIGHEST_TAG}")
        if word == "UNIVERSAL" and number == 0:
            syntax.token.fail("[UNIVERSAL 0] is no tag: it ends a value of indefinite length")
        if syntax.mode == "IMPLICIT" and (inner.outer_tag() is None or inner.is_parameter):
            what = "a parameter" if inner.is_parameter else f"an untagged {inner.core.kind}"
            self.mistakes.warn(syntax.token.path, syntax.token.line,
                               f"{what} can't be IMPLICIT, so this tag is explicit")
        return _tagged(inner, Tag(TAG_CLASSES.index(word), number), (syntax.mode or module.tagging) == "EXPLICIT")

    def _selected(self, syntax: Type, choice: Shape) -> Shape:
        for one in self.filled(choice.core).fields if choice.core.kind == "CHOICE" else []:
            if one.name == syntax.qualifier:
                return replace(one.shape, is_parameter=False)
        syntax.token.fail(f"{syntax.qualifier} is no alternative of that type")

    def _fill_members(self, core: Core) -> None:
        syntax = core.syntax
        for index, member in enumerate(syntax.members):
            if index == syntax.insertion:
                core.insertion = len(core.fields)
            if member.group and not member.addition:
                self.mistakes.warn(member.token.path, member.token.line,
                                   "a [[ ]] group belongs after the extension marker, so this one is part of the root")
            with self.mistakes.noted():
                core.fields += self._fields(core, member)
        if core.insertion is None and (syntax.insertion is not None or core.environment.all_extensible):
            core.insertion = len(core.fields)
        is_tagged = any(_has_tag(one.type, core.environment) for one in syntax.members if one.name)
        if core.environment.tagging == "AUTOMATIC" and not is_tagged:
            for number, one in enumerate(sorted(core.fields, key=lambda one: one.addition)):
                one.shape = _tagged(one.shape, Tag(2, number), explicit=False)

    def _fields(self, core: Core, member: Member) -> list[Field]:
        shape = self.shape(member.type, core.environment, f"{core.name}-{member.name or 'components'}")
        if member.name:
            default = Written(member.default, core.environment) if member.default else None
            return [Field(member.token, member.name, shape, member.optional, default, member.addition, member.group)]
        if shape.core.kind != core.kind or core.kind == "CHOICE":
            member.token.fail(f"COMPONENTS OF in a {core.kind} takes a {core.kind}, and a CHOICE has none")
        return [replace(one, included_at=member.token, addition=member.addition, group=member.group)
                for one in self.filled(shape.core).fields if not one.addition]
