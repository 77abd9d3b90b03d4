"""Turns the types of all the modules into shapes (X.680 §25 to §31)."""
from dataclasses import replace

from codegen.expansion.classes import class_of, fields_of
from codegen.mistakes import AlreadyReported, Mistakes
from codegen.model.shapes import Core, Field, Shape, Written
from codegen.names.scope import Scope
from codegen.parser.syntax import TAG_CLASSES, Assignment, Member, Module, Tag, Type
from codegen.tokens.cursor import Cursor, Token

_HIGHEST_TAG = 2**28 - 1


def _tagged(shape: Shape, tag: Tag, explicit: bool) -> Shape:
    if explicit or shape.outer_tag() is None:
        return replace(shape, explicit=(tag, *shape.explicit))
    return replace(shape, explicit=(tag, *shape.explicit[1:])) if shape.explicit else replace(shape, implicit=tag)


class Model:
    def __init__(self, scope: Scope, mistakes: Mistakes) -> None:
        self.scope = scope
        self.mistakes = mistakes
        self.cores: list[Core] = []
        self.types: dict[Assignment, Shape] = {}
        self._cores: dict[Type, Core] = {}
        self._filled: dict[Core, bool] = {}
        self._entered: list[Assignment] = []
        for one in scope.assignments():
            with mistakes.noted():
                if one.name.is_type_name() and class_of(one, scope) is None:
                    self.shape_of(one)
        self.fill_all()

    def fill_all(self) -> None:
        for core in self.cores:  # it grows on the way
            with self.mistakes.noted():
                self.filled(core)

    def shape_of(self, assignment: Assignment) -> Shape:
        name = assignment.name
        if assignment not in self.types:
            if assignment.type is None or class_of(assignment, self.scope):
                name.fail(f"{name.text} is a class or a set of objects, and is used as a type")
            if assignment in self._entered:
                name.fail(f"{name.text} is defined in terms of itself")
            self._entered.append(assignment)
            try:
                shape = self.shape(assignment.type, assignment.module, name.text)
            finally:
                self._entered.pop()
            if assignment.body:  # a set of values
                values = Written(assignment.body.rewound().group(), assignment.module)
                shape = replace(shape, constraints=(*shape.constraints, values))
            if shape.named is None and shape.core.name == name.text and shape.core.module is assignment.module:
                shape.core.owner = assignment
            self.types[assignment] = shape
        return self.types[assignment]

    def shape(self, syntax: Type, module: Module, name: str) -> Shape:
        """`name` is given to a core that stands here."""
        if syntax.kind == "reference":
            shape = self._referred(syntax, module)
        elif syntax.kind == "field":
            shape = self._field_of_class(syntax, module, name)
        elif syntax.kind in ("tagged", "selection"):
            assert syntax.inner
            inner = self.shape(syntax.inner, module, name)
            shape = self._with_tag(syntax, inner, module) if syntax.tag else self._selected(syntax, inner)
        else:
            if syntax not in self._cores:
                self.cores.append(self._cores.setdefault(syntax, Core(syntax, module, name)))
            shape = Shape(self._cores[syntax])
        return replace(shape, constraints=(*shape.constraints, *(Written(one, module) for one in syntax.constraints)))

    def number(self, cursor: Cursor, module: Module, depth: int = 0) -> int:
        token = cursor.take()
        if token.is_number():
            return int(token.text)
        found = self.scope.find(module, token) if token.is_value_name() and depth < 100 else None
        if found is None or found.body is None:
            token.fail(f"{token.text} is not a number")
        return self.number(found.body.rewound(), found.module, depth + 1)

    def filled(self, core: Core) -> Core:
        if core not in self._filled:
            self._filled[core] = False
            if core.is_list():
                assert core.syntax.inner
                element = self.shape(core.syntax.inner, core.module, core.name + "-Item")
                core.fields = [Field(core.syntax.token, "", element)]
            elif core.has_members():
                self._fill_members(core)
            else:
                self._fill_names(core)
            self._filled[core] = True
        if not self._filled[core]:
            if self.mistakes.errors:
                raise AlreadyReported
            core.syntax.token.fail(f"{core.name} is defined in terms of itself")
        return core

    def _referred(self, syntax: Type, module: Module) -> Shape:
        token = syntax.token
        if syntax.parameterized and token.text != "AlgorithmIdentifier":
            token.fail(f"{token.text} is given parameters, and parameterized types are not supported")
        if syntax.parameterized:
            self.mistakes.warn(token.path, token.line, "this AlgorithmIdentifier is not held to its set of algorithms")
            found = self.scope.bundled("PKIX1Explicit88", "AlgorithmIdentifier")
        else:
            found = self.scope.find(module, token, syntax.qualifier)
        return replace(self.shape_of(found), named=found)

    def _field_of_class(self, syntax: Type, module: Module, name: str) -> Shape:
        assert syntax.inner
        owner = class_of(Assignment(syntax.token, module, syntax.inner), self.scope)
        found = fields_of(owner).get(syntax.qualifier) if owner else None
        if owner is None or found is None:
            syntax.token.fail(f"{syntax.token.text} is no class with a field {syntax.qualifier}")
        return self.shape(found.governor or Type(syntax.token, "ANY"), owner.module if found.governor else module, name)

    def _with_tag(self, syntax: Type, inner: Shape, module: Module) -> Shape:
        assert syntax.tag
        cursor = syntax.tag.rewound()
        word = cursor.take().text if cursor.peek().is_type_name() else ""
        number = self.number(cursor, module)
        if word not in TAG_CLASSES or not cursor.at_end() or not 0 <= number <= _HIGHEST_TAG:
            syntax.token.fail(f"this is no tag, or its number is above {_HIGHEST_TAG}")
        if word == "UNIVERSAL":
            syntax.token.fail("UNIVERSAL tags are for the built-in types; use the type that has this one")
        if syntax.mode == "IMPLICIT" and inner.outer_tag() is None:
            self.mistakes.warn(syntax.token.path, syntax.token.line,
                               f"an untagged {inner.core.kind} can't be IMPLICIT, so this tag is explicit")
        return _tagged(inner, Tag(TAG_CLASSES.index(word), number), (syntax.mode or module.tagging) == "EXPLICIT")

    def _selected(self, syntax: Type, choice: Shape) -> Shape:
        for one in self.filled(choice.core).fields if choice.core.kind == "CHOICE" else []:
            if one.name == syntax.qualifier:
                return one.shape
        syntax.token.fail(f"{syntax.qualifier} is no alternative of that type")

    def _fill_members(self, core: Core) -> None:
        syntax = core.syntax
        for index, member in enumerate(syntax.members):
            if index == syntax.insertion:
                core.insertion = len(core.fields)
            with self.mistakes.noted():
                core.fields += self._fields(core, member)
        if core.insertion is None and (syntax.insertion is not None or core.module.all_extensible):
            core.insertion = len(core.fields)
        if core.module.tagging == "AUTOMATIC" and not any(one.type.tag for one in syntax.members if one.name):
            for number, one in enumerate(sorted(core.fields, key=lambda one: one.addition)):
                one.shape = _tagged(one.shape, Tag(2, number), explicit=False)

    def _fields(self, core: Core, member: Member) -> list[Field]:
        shape = self.shape(member.type, core.module, f"{core.name}-{member.name or 'components'}")
        if member.name:
            default = Written(member.default, core.module) if member.default else None
            return [Field(member.token, member.name, shape, member.optional, default, member.addition, member.group)]
        if shape.core.kind != core.kind or core.kind == "CHOICE":
            member.token.fail(f"COMPONENTS OF in a {core.kind} takes a {core.kind}, and a CHOICE has none")
        return [replace(one, token=member.token, addition=member.addition)
                for one in self.filled(shape.core).fields if not one.addition]

    def _fill_names(self, core: Core) -> None:
        given: list[tuple[Token, int | None]] = []
        for item in map(Cursor.rewound, core.syntax.names):
            name = item.take()
            if not name.is_value_name():
                name.fail(f"{name.text} names a value, so it must start with a small letter")
            numbered = item.sees("(") or core.kind != "ENUMERATED"
            given.append((name, self.number(item.group("("), core.module) if numbered else None))
            item.expect_end()
        root = len(given) if core.syntax.insertion is None else core.syntax.insertion
        taken = {number for _, number in given[:root]}
        last = -1
        for index, (name, number) in enumerate(given):
            if number is None:
                number = next(one for one in range(last + 1, 2**62) if one not in taken)
            if name.text in core.names or number in core.names.values():
                name.fail(f"{name.text}({number}) repeats a name or a number")
            if not (0 <= number < 2**16 if core.kind == "BIT STRING" else abs(number) < 2**63):
                name.fail(f"the number of {name.text} is out of range")
            core.names[name.text] = number
            taken.add(number)
            last = number if index >= root else -1
        if core.kind == "ENUMERATED" and not given:
            core.syntax.token.fail("an ENUMERATED needs an item")
        if core.kind == "ENUMERATED" and (core.syntax.insertion is not None or core.module.all_extensible):
            core.insertion = root
