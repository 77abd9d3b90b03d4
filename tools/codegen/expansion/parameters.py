"""Fills in the parameters of templates (X.683).

An instance is the template's assignment, read again in a small module whose assignments are the arguments. So no later
stage needs to know of parameters. Arguments that mean the same give the same instance.
"""
from dataclasses import replace

from codegen.mistakes import Endless, Unresolved
from codegen.names.scope import Scope
from codegen.parser.modules import read_right_side
from codegen.parser.syntax import UNIVERSAL_TAGS, Assignment, Module, Parameter, Type
from codegen.parser.types import parse_type
from codegen.tokens.cursor import Cursor, Token

# Past any of these, a template is taken to grow for ever.
_DEEPEST = 32
_LONGEST_KEY = 5000
_MOST_INSTANCES = 2000

# RFC 5912 and RFC 5915 give sets to these, which are bundled in their earlier form.
_GIVEN_SETS = {"AlgorithmIdentifier", "Attribute", "Attributes", "ECParameters", "SubjectPublicKeyInfo"}

Key = tuple[object, ...]


def _right_side(template: Assignment) -> list[Token]:
    assert template.text
    cursor = template.text.rewound()
    cursor.take()
    cursor.group()
    return list(cursor)[cursor.position:]


class Expander:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.set_arguments: list[Assignment] = []  # no type depends on them, so they are checked later
        self._instances: dict[Key, Assignment] = {}
        self._keys: dict[Assignment, Key] = {}  # of each argument
        self._depths: dict[Module, int] = {}
        self._counts: dict[Assignment, int] = {}

    def resolve(self, reference: Type, module: Module) -> Assignment:
        """What a reference stands for: an assignment of a module, an argument, or an instance."""
        module, token = reference.environment or module, reference.token
        if reference.arguments and token.text == "AlgorithmIdentifier" and not self.scope.look_up(module, token.text):
            return self.scope.bundled("PKIX1Explicit88", token.text)  # published modules forget to import it
        found = self.scope.find(module, token, reference.qualifier)
        if reference.arguments is None:
            if not found.parameters:
                return found
            earlier = self.scope.exported("PKIX1Explicit88", token.text) if found.module.restates else None
            return earlier or token.fail(f"{token.text} has parameters; write {self._signature(found)}")
        actuals = reference.arguments.rewound().split(",")
        if found.parameters:
            return self._instance(found, token, actuals, module)
        if not (found.module.bundled and token.text in _GIVEN_SETS) or not actuals or not actuals[-1].sees("{"):
            token.fail(f"{token.text} has no parameters")
        return found

    def class_of(self, assignment: Assignment, depth: int = 0) -> Assignment | None:
        """The class that an assignment is, is another name for, or has objects of."""
        return assignment if assignment.type is None else self.class_named(assignment.type, assignment.module, depth)

    def class_named(self, reference: Type, module: Module, depth: int = 0) -> Assignment | None:
        if reference.kind != "reference" or depth > _DEEPEST:
            return None
        found = self.scope.look_up(reference.environment or module, reference.token.text, reference.qualifier)
        if found is None or found.text is None or (found.type and found.body):
            return None
        if found.parameters:
            if self.class_of(found, depth + 1) is None:
                return None
            found = self.resolve(reference, module)
        return self.class_of(found, depth + 1)

    def is_one_type(self, template: Assignment) -> bool:
        """Whether its instances differ only in their sets of objects. They are then all the template itself."""
        return (self._is_type(template)
                and not any(self._matters(one, template, template.module) for one in template.parameters))

    def environment_of(self, assignment: Assignment) -> Module:
        """Where its names are found. For a template that is one type, each set is empty."""
        if not assignment.parameters:
            return assignment.module
        actuals = [Cursor.of("{ ... }" if one.governor else "NULL", one.name) for one in assignment.parameters]
        return self._environment(assignment, actuals, assignment.module)

    def _is_type(self, template: Assignment) -> bool:
        return template.body is None and self.class_of(template) is None

    def _is_set(self, parameter: Parameter, environment: Module) -> bool:
        governor = parameter.governor
        return bool(governor and parameter.name.is_type_name() and self.class_named(governor, environment))

    def _matters(self, parameter: Parameter, template: Assignment, environment: Module) -> bool:
        words = [token.text for token in _right_side(template)]
        # A class is used through a set of its objects, too, as in Set.&id.
        governed = {one.name.text for one in template.parameters
                    if one.governor and one.governor.token.text == parameter.name.text}
        is_used = parameter.name.text in words or any(word in governed and after == "."
                                                      for word, after in zip(words, words[1:]))
        return is_used and not (self._is_set(parameter, environment) and self._is_type(template))

    def _instance(self, template: Assignment, use: Token, actuals: list[Cursor], caller: Module) -> Assignment:
        if len(actuals) != len(template.parameters) or any(one.at_end() for one in actuals):
            use.fail(f"the arguments do not fit {self._signature(template)}")
        environment = self._environment(template, actuals, caller)
        key: Key = (template,)
        for parameter in template.parameters:
            argument = environment.assignments[parameter.name.text]
            self._check(argument, parameter, environment)
            key += (self._keys[argument],) if self._matters(parameter, template, environment) else ()
        if self.is_one_type(template):
            return template
        if key not in self._instances:
            self._depths[environment] = self._depths.get(caller, 0) + 1
            self._counts[template] = self._counts.get(template, 0) + 1
            if (self._depths[environment] > _DEEPEST or self._counts[template] > _MOST_INSTANCES
                    or any(len(self._keys[one]) > _LONGEST_KEY for one in environment.assignments.values())):
                raise Endless(use.path, use.line, f"{use.text} is expanded without end: its arguments keep growing")
            self._instances[key] = self._read_again(template, use, environment)
        return self._instances[key]

    def _check(self, argument: Assignment, parameter: Parameter, environment: Module) -> None:
        assert argument.type
        if self._is_set(parameter, environment):
            assert argument.body
            if (first := argument.body.peek(1)).text in UNIVERSAL_TAGS or first.is_number():
                first.fail(f"{parameter.name.text} takes a set of objects, and {first.text} is none")
            self.set_arguments.append(argument)
        elif argument.body is None and not self.scope.kind_of(argument.type, argument.module):
            try:
                self.scope.find(argument.module, argument.type.token, argument.type.qualifier)
            except Unresolved:
                pass  # it is an error where the template uses it

    def _environment(self, template: Assignment, actuals: list[Cursor], caller: Module) -> Module:
        environment = replace(template.module, imports={}, assignments={}, outer=template.module, user=caller.home)
        for (name, governor), actual in zip(template.parameters, actuals):
            first = actual.peek()
            argument = Assignment(replace(first, text=name.text), caller, text=actual, is_argument=True)
            if governor is None:
                argument.type = parse_type(actual)
                actual.expect_end()
            else:
                argument.type = replace(governor, environment=environment)
                # A set's braces are often left out around one name.
                bare = name.is_type_name() and not actual.sees("{")
                argument.body = Cursor([replace(first, text="{"), *actual, replace(first, text="}")],
                                       first) if bare else actual
            environment.assignments[name.text] = argument
            self._keys[argument] = self._meaning(actual, caller, is_type=governor is None)
        return environment

    def _meaning(self, actual: Cursor, caller: Module, is_type: bool) -> Key:
        """The tokens, with each name replaced by what it stands for. Within a type, sets of one class are alike."""
        key: list[object] = []
        tokens = list(actual)
        words = ["", *(one.text for one in tokens), ""]
        for at, token in enumerate(tokens):
            qualifier = tokens[at - 2].text if at > 1 and tokens[at - 1].text == "." else ""
            found = self.scope.look_up(caller, token.text, qualifier)
            is_set = found and token.is_type_name() and found.type and found.body and self.class_of(found)
            if is_type and is_set:
                key.append(is_set if words[at + 2] == "." else "a set")  # Set.&field is a field of its class
            elif found and found.is_argument:
                # Only a whole argument is the same as what it stands for: [0] T is never [0] INTEGER.
                before, after = words[at], words[at + 2]
                is_whole = len(tokens) == 1 or (token.is_type_name() and before in ("{", ",") and after in ("}", ","))
                name = token.text if token.is_value_name() else ""  # it may be that of a member, too
                key += self._keys[found] if is_whole else [("argument", name), *self._keys[found], ("end",)]
            else:
                key.append((token.text, found) if token.is_value_name() else found or token.text)
            if token.text in ("[", "SEQUENCE", "SET", "CHOICE", "ENUMERATED"):
                key.append((caller.tagging, caller.all_extensible))
        return tuple(key)

    @staticmethod
    def _read_again(template: Assignment, use: Token, environment: Module) -> Assignment:
        """The tokens of a bundled template move to the place of use, so that no message names a bundled file."""
        tokens = [template.name, *_right_side(template)]
        if template.module.bundled:
            tokens = [replace(one, path=use.path, line=use.line) for one in tokens]
        else:
            tokens = [replace(one, use=use.use or f"{use.path}:{use.line}") for one in tokens]
        cursor = Cursor(tokens, tokens[-1])
        instance = Assignment(cursor.take(), environment, text=cursor)
        read_right_side(cursor, instance)
        return instance

    @staticmethod
    def _signature(template: Assignment) -> str:
        return f"{template.name.text}{{{', '.join(one.name.text for one in template.parameters)}}}"
