"""Reads the notation of a type (X.680 §17 to §31)."""
from codegen.parser.syntax import SIMPLE_TYPES, STRING_TYPES, TAG_CLASSES, Member, Type
from codegen.tokens.cursor import Cursor, Token

_TWO_WORDS = {"OBJECT": "IDENTIFIER", "OCTET": "STRING", "BIT": "STRING", "EMBEDDED": "PDV", "CHARACTER": "STRING",
              "INSTANCE": "OF"}
_DEEPEST = 100  # tags and lists, directly inside each other


def _take_path(cursor: Cursor) -> list[Token]:
    path = []
    while cursor.sees(".") and cursor.peek(1).is_field_name():
        cursor.take()
        path.append(cursor.take())
    return path


def parse_reference(cursor: Cursor) -> Type:
    """Module.name{arguments}.&field.&field, of which only the name is needed. It may stand for anything."""
    first = cursor.take()
    if not first.text[0].isalpha():
        first.fail(f"expected a name, found {first.text}")
    parsed = Type(first, "reference")
    if first.is_type_name() and cursor.sees(".") and cursor.peek(1).text[:1].isalpha():
        cursor.take()
        parsed = Type(cursor.take(), "reference", qualifier=first.text)
    if cursor.sees("{"):
        parsed.arguments = cursor.group()
    path = _take_path(cursor)
    return Type(first, "field", inner=parsed, path=path) if path else parsed


def take_value(cursor: Cursor) -> Cursor:
    start = cursor.position
    while cursor.accept("CONTAINING"):
        pass
    if cursor.sees("{"):
        cursor.group()
        return cursor.since(start)
    last = cursor.take()
    if last.text in _TWO_WORDS:  # the type of an open type's value
        cursor.accept(_TWO_WORDS[last.text])
    while cursor.accept("."):
        last = cursor.take()
    if last.is_value_name() and cursor.sees("{"):
        cursor.group()
        _take_path(cursor)
    if cursor.accept(":"):
        take_value(cursor)
    return cursor.since(start)


def parse_type(cursor: Cursor, depth: int = 0) -> Type:
    token = cursor.peek()
    if depth > _DEEPEST:
        token.fail(f"tags and lists may be nested up to {_DEEPEST} deep")
    if cursor.sees("["):
        tag = cursor.group("[")
        if not tag.accept("TAG", ":") and tag.peek(1).text == ":" and tag.peek().text not in TAG_CLASSES:
            return parse_type(cursor, depth + 1)  # an instruction for other encoding rules (X.680 §31.3)
        mode = cursor.take().text if cursor.peek().text in ("IMPLICIT", "EXPLICIT") else ""
        return Type(token, "tagged", tag=tag.rest(), mode=mode, inner=parse_type(cursor, depth + 1))
    if token.is_value_name() and cursor.peek(1).text == "<":
        cursor.position += 2
        return Type(token, "selection", qualifier=token.text, inner=parse_type(cursor, depth + 1))
    if not token.is_type_name() and not (token.is_value_name() and cursor.peek(1).text in (".", "{")):
        token.fail(f"expected a type, found {token.text or 'nothing'}")
    kind = cursor.take().text
    if kind in _TWO_WORDS:
        cursor.expect(_TWO_WORDS[kind])
        kind += " " + _TWO_WORDS[kind]
    if kind in ("SEQUENCE", "SET") and not cursor.sees("{"):
        return _parse_list(token, cursor, depth)
    parsed = _parse_body(token, kind, cursor)
    while cursor.sees("("):
        parsed.constraints.append(cursor.group("("))
    return parsed


def _parse_list(token: Token, cursor: Cursor, depth: int) -> Type:
    parsed = Type(token, token.text + " OF")
    start = cursor.position
    if cursor.accept("SIZE"):
        cursor.group("(")
        parsed.constraints.append(cursor.since(start))
    elif cursor.sees("("):
        parsed.constraints.append(cursor.group("("))
    cursor.expect("OF")
    if cursor.peek().is_value_name() and cursor.peek(1).text not in ("<", ".", "{"):
        parsed.qualifier = cursor.take().text
    parsed.inner = parse_type(cursor, depth + 1)
    return parsed


def _parse_body(token: Token, kind: str, cursor: Cursor) -> Type:
    parsed = Type(token, kind)
    if kind in ("SEQUENCE", "SET", "CHOICE"):
        _parse_members(parsed, cursor.group())
    elif kind == "ENUMERATED" or (kind in ("INTEGER", "BIT STRING") and cursor.sees("{")):
        for item in cursor.group().split(","):
            if item.sees("..."):
                parsed.insertion = len(parsed.names)
            else:
                parsed.names.append(item)
    elif kind == "ANY" and cursor.accept("DEFINED", "BY"):
        parsed.qualifier = cursor.take().text
    elif kind == "INSTANCE OF":
        parsed.inner = parse_reference(cursor)
    elif kind not in SIMPLE_TYPES and kind not in STRING_TYPES and " " not in kind:
        cursor.position -= 1  # a module from before ASN.1 had TIME or DATE may define its own
        return parse_reference(cursor)
    return parsed


def _parse_members(owner: Type, cursor: Cursor) -> None:
    markers = 0
    for number, part in enumerate(cursor.split(","), 1):
        if part.accept("..."):
            markers += 1
            if markers > 2 or not (part.at_end() or part.sees("!")):
                part.peek(-1).fail("this extension marker is out of place")
        elif part.sees("[", "["):
            inside = part.group("[").group("[")
            if inside.peek().is_number():
                inside.take()
                inside.expect(":")
            owner.members += [_parse_member(one, owner, markers == 1, number) for one in inside.split(",")]
            part.expect_end()
        else:
            owner.members.append(_parse_member(part, owner, markers == 1, 0))
        if markers == 1:
            owner.insertion = len(owner.members)


def _parse_member(cursor: Cursor, owner: Type, addition: bool, group: int) -> Member:
    token = cursor.peek()
    if cursor.at_end():
        token.fail("expected a member, and there is none beside this comma")
    if cursor.accept("COMPONENTS", "OF"):
        name = ""
    elif token.is_value_name() and cursor.peek(1).text != "<":
        name = cursor.take().text
    else:
        name = f"member{len(owner.members) + 1}"  # the 1988 syntax lets it go without one
    member = Member(token, name, parse_type(cursor), addition=addition, group=group)
    if owner.kind != "CHOICE":
        member.optional = cursor.accept("OPTIONAL")
        if not member.optional and cursor.accept("DEFAULT"):
            member.default = take_value(cursor)
    if not cursor.at_end():
        cursor.peek().fail(f"expected a comma after the member {name}, found {cursor.peek().text}")
    return member
