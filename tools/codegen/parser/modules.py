"""Reads the modules of a file. After a mistake it goes on with the next assignment."""
from pathlib import Path

from codegen.mistakes import Mistakes
from codegen.parser.syntax import STRING_TYPES, Assignment, Module, Parameter
from codegen.parser.types import parse_type, take_value
from codegen.tokens.cursor import Cursor, Token
from codegen.tokens.lexer import tokenize


def read_modules(path: Path, mistakes: Mistakes, bundled: bool = False) -> list[Module]:
    tokens = tokenize(path, mistakes)
    cursor = Cursor(tokens, tokens[-1] if tokens else Token("", path, 1))
    modules: list[Module] = []
    folder = path.parent.name if bundled else ""
    with mistakes.noted():
        while not modules or not cursor.at_end():
            modules.append(module := Module(cursor.peek(), bundled, folder == "objects", folder == "rfc5912"))
            _read_header(cursor, module)
            while not cursor.accept("END"):
                if cursor.at_end():
                    cursor.peek().fail(f"the module {module.name.text} has no END")
                _read_assignment(cursor, module, mistakes)
    return [module for module in modules if module.name.is_type_name()]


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
    cursor.expect("DEFINITIONS")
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
    with mistakes.noted():
        if cursor.sees("{"):
            assignment.parameters = _read_parameters(cursor)
        read_right_side(cursor, assignment)
        assignment.text = cursor.since(start)
    if assignment.text is None:
        _skip_assignment(cursor, start)
    name = assignment.name
    # Old modules define the string types that 1988 did not have.
    if name.text not in STRING_TYPES:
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
