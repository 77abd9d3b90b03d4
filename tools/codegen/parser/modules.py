"""Reads the modules of a file. After a mistake it goes on with the next assignment."""
from pathlib import Path

from codegen.mistakes import Mistakes, ModuleError
from codegen.parser.syntax import STRING_TYPES, UNIVERSAL_TAGS, Assignment, Module, Parameter
from codegen.parser.types import parse_type, take_value
from codegen.tokens.cursor import Cursor, Token
from codegen.tokens.lexer import tokenize

_WORDS_OF_TYPES = {word for kind in UNIVERSAL_TAGS for word in kind.split()}


def read_modules(path: Path, mistakes: Mistakes, bundled: bool = False) -> list[Module]:
    """Comments follow X.680. Published headings such as `--- Part one ---` break its rule, so they get a second try."""
    strict = _Reading(path, bundled, with_headings=False)
    chosen = strict
    if strict.mistakes.errors or strict.may_have_a_heading_for_a_name():
        lenient = _Reading(path, bundled, with_headings=True)
        if lenient.is_better_than(strict):
            chosen = lenient
            lenient.warn_of_differences(strict)
    mistakes.take_over(chosen.mistakes)
    return chosen.modules


class _Reading:
    """One try at a file."""

    def __init__(self, path: Path, bundled: bool, with_headings: bool) -> None:
        self.mistakes = Mistakes()
        self._path = path
        self._tokens = tokenize(path, self.mistakes, with_headings)
        self._stray_lines = {error.line for error in self.mistakes.errors.values()}
        cursor = Cursor(self._tokens, self._tokens[-1] if self._tokens else Token("", path, 1))
        modules: list[Module] = []
        folder = path.parent.name if bundled else ""
        with self.mistakes.noted():
            while not modules or not cursor.at_end():
                modules.append(module := Module(cursor.peek(), bundled, folder == "objects", folder == "rfc5912"))
                _read_header(cursor, module)
                _read_body(cursor, module, self.mistakes)
        self.modules = [module for module in modules if module.name.is_type_name()]

    def _assignments(self) -> list[Assignment]:
        return [one for module in self.modules for one in module.assignments.values() if one.text]

    def may_have_a_heading_for_a_name(self) -> bool:
        """`---- Types ----` above `T ::= U` parses, as the set of values `Types T ::= U`."""
        return any(one.type and one.body and one.type.token.line > one.name.line for one in self._assignments())

    def is_better_than(self, other: "_Reading") -> bool:
        if other.mistakes.errors:
            return len(self.mistakes.errors) < len(other.mistakes.errors)
        names = {one.name for one in self._assignments()}
        return not self.mistakes.errors and any(one.type and one.type.token in names for one in other._assignments())

    def warn_of_differences(self, strict: "_Reading") -> None:
        gained = {token.line for token in set(self._tokens) - set(strict._tokens)}
        lost = {token.line for token in set(strict._tokens) - set(self._tokens)} | strict._stray_lines
        self.mistakes.warn(self._path, min(lost | gained, default=1),
                           "each pair of hyphens opens or closes a comment in X.680, and this file does not parse that "
                           "way; it was read with each run of hyphens as one mark")
        for line in sorted(gained):
            self.mistakes.warn(self._path, line, "X.680 takes what follows these hyphens as a comment, but it was read")


def _read_arcs(cursor: Cursor) -> tuple[str, ...]:
    """Empty unless each has a number. A draft's TBD identifies nothing."""
    words = [token.text for token in cursor.group() if token.text != ")"]
    arcs = tuple(word for word, after in zip(words, [*words[1:], ""]) if "(" not in (word, after))
    return arcs if all(map(str.isdigit, arcs)) else ()


def _read_header(cursor: Cursor, module: Module) -> None:
    if not module.name.is_type_name():
        module.name.fail(f"expected the name of a module, found {module.name.text or 'nothing'}")
    cursor.take()
    if cursor.sees("{"):
        module.identifiers[module.name.text] = _read_arcs(cursor)
        if cursor.peek().text.startswith('"'):
            cursor.take()  # its IRI
    if not cursor.accept("DEFINITIONS"):
        cursor.peek().fail(f"expected DEFINITIONS, found {cursor.peek().text or 'nothing'}; "
                           "a module starts with `Name DEFINITIONS ::= BEGIN`")
    if cursor.peek(1).text == "INSTRUCTIONS":
        module.has_instructions = cursor.take().text != "TAG"
        cursor.take()
    for tagging in ("EXPLICIT", "IMPLICIT", "AUTOMATIC"):
        if cursor.accept(tagging, "TAGS"):
            module.tagging = tagging
    module.all_extensible = cursor.accept("EXTENSIBILITY", "IMPLIED")
    cursor.expect("::=", "BEGIN")
    if cursor.accept("EXPORTS"):
        while not cursor.accept(";"):
            cursor.take()
    if cursor.accept("IMPORTS"):
        while not cursor.accept(";"):
            _read_imports(cursor, module)


def _read_body(cursor: Cursor, module: Module, mistakes: Mistakes) -> None:
    has_instructions = False  # these are for other encoding rules, and last until the END (X.680 §54)
    while not cursor.accept("END"):
        if cursor.at_end():
            cursor.peek().fail(f"the module {module.name.text} has no END")
        if has_instructions := has_instructions or cursor.sees("ENCODING-CONTROL"):
            cursor.take()
        else:
            _read_assignment(cursor, module, mistakes)


def _read_imports(cursor: Cursor, module: Module) -> None:
    symbols: list[Token] = []
    while not symbols or cursor.accept(","):
        if symbols and cursor.sees("FROM"):
            break
        symbols.append(cursor.take())
        cursor.accept("{", "}")
    cursor.expect("FROM")
    source = cursor.take()
    if cursor.sees("{"):
        module.identifiers[source.text] = _read_arcs(cursor)
    elif cursor.peek().is_value_name() and cursor.peek(1).text not in (",", "FROM"):
        cursor.take()  # the name of the module's OID
    _ = cursor.accept("WITH", "SUCCESSORS") or cursor.accept("WITH", "DESCENDANTS")
    for symbol in symbols:
        module.imports.setdefault(symbol.text, []).append((symbol, source))


def _read_assignment(cursor: Cursor, module: Module, mistakes: Mistakes) -> None:
    start = cursor.position
    assignment = Assignment(cursor.take(), module)
    macro = _macro_in_use(cursor)
    with mistakes.noted():
        if cursor.sees("{"):
            assignment.parameters = _read_parameters(cursor)
        try:
            read_right_side(cursor, assignment)
        except ModuleError:
            if macro:
                macro.fail(f"{macro.text} seems to be a macro, and macros are not supported")
            raise
        assignment.text = cursor.since(start)
    if assignment.text is None:
        _skip_assignment(cursor, start)
    name = assignment.name
    # Old modules define the string types that 1988 did not have.
    if name.text not in STRING_TYPES and name.text[0].isalpha():
        with mistakes.noted():
            if (first := module.assignments.setdefault(name.text, assignment)) is not assignment:
                name.fail(f"{name.text} is already defined at {first.name.path}:{first.name.line}")


def _read_parameters(cursor: Cursor) -> list[Parameter]:
    first = cursor.peek()
    parameters: list[Parameter] = []
    for part in cursor.group().split(","):
        governor = parse_type(part) if part.peek(1).text else None
        if governor:
            part.expect(":")
        name = part.take()
        part.expect_end()
        if not name.is_type_name() and not (governor and name.is_value_name()):
            name.fail(f"the parameter {name.text} needs a type or a class before it, as in INTEGER:{name.text}")
        if any(one.name.text == name.text for one in parameters):
            name.fail(f"two parameters are named {name.text}")
        parameters.append(Parameter(name, governor))
    return parameters or first.fail("this list of parameters is empty")


def read_right_side(cursor: Cursor, assignment: Assignment) -> None:
    name = assignment.name
    if not name.text[0].isalpha():
        name.fail(f"expected the name of a definition, found {name.text}")
    if cursor.sees("MACRO"):
        name.fail(f"{name.text} is a macro, and macros are not supported")
    if not cursor.accept("::="):
        assignment.type = parse_type(cursor)
        cursor.expect("::=")
        assignment.body = take_value(cursor)
    elif not name.is_type_name():
        name.fail(f"{name.text} is a type, so its name must start with a capital")
    elif cursor.sees("CLASS"):
        start = cursor.position
        cursor.take()
        cursor.group()
        if cursor.accept("WITH", "SYNTAX"):
            cursor.group()
        assignment.body = cursor.since(start)
    else:
        assignment.type = parse_type(cursor)


def _macro_in_use(cursor: Cursor) -> Token | None:
    """A macro's name and the first word of its notation are in capitals. The cursor is after a definition's name.

    In `T ::= OPERATION ARGUMENT ...`, that first word has been taken for the name.
    """
    def is_in_capitals(token: Token) -> bool:
        return token.is_type_name() and token.text.isupper() and token.text not in _WORDS_OF_TYPES

    places = [-2, 0] if cursor.peek(-3).text == "::=" and not cursor.sees("::=") else [0]
    return next((cursor.peek(at) for at in places
                 if is_in_capitals(cursor.peek(at)) and is_in_capitals(cursor.peek(at + 1))), None)


def _skip_assignment(cursor: Cursor, start: int) -> None:
    """Goes on to the start of the line of the next ::=, or of the line before if ::= starts its own."""
    cursor.position = start
    closer = "END" if cursor.peek(1).text == "MACRO" else "::="
    while not cursor.at_end() and not (cursor.sees("END") and closer != "END") and cursor.take().text != closer:
        pass
    earliest = cursor.position
    while not cursor.at_end() and not cursor.sees("::=") and not cursor.sees("END"):
        cursor.take()
    if cursor.sees("::="):
        line = cursor.peek(-1).line
        while cursor.position > earliest and cursor.peek(-1).line == line:
            cursor.position -= 1
