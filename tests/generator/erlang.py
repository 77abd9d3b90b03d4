"""Has Erlang's ASN.1 compiler encode the values of random modules."""
from generator.random_modules import STRINGS, Type

_SCRIPT = """#!/usr/bin/env escript
main(_) ->
    {ok, Modules} = file:consult("values.terms"),
    [begin
         Compiled = catch asn1ct:compile(atom_to_list(Module) ++ ".asn1", [ber, der, maps, {i, "."}]),
         [io:format("~n=~s~n", [case Compiled == ok andalso catch Module:encode(Type, Value) of
                                    {ok, Der} -> binary:encode_hex(Der);
                                    _ -> "" end]) || {Type, Value} <- Values]
     end || {Module, Values} <- Modules].
"""


def _term(module, one, value):
    one = module.resolved(one)
    types = {member.name: member.type for member in one.members}
    if isinstance(value, dict):
        parts = [(f"'{name}'", _term(module, types[name], inner)) for name, inner in value.items()]
        return "{%s, %s}" % parts[0] if one.kind == "CHOICE" else "#{%s}" % ", ".join(map(" => ".join, parts))
    if isinstance(value, list):
        return f"[{', '.join(_term(module, types[''], inner) for inner in value)}]"
    if one.kind in ("UTF8String", "OCTET STRING"):
        return f"<<{', '.join(map(str, value.encode() if isinstance(value, str) else value))}>>"
    if one.kind in ("BMPString", "UniversalString"):
        return f"[{', '.join('{%d,%d,%d,%d}' % tuple(ord(each).to_bytes(4, 'big')) for each in value)}]"
    if one.kind in STRINGS or one.kind.endswith("Time"):
        return str(list(map(ord, value)))
    return {"BOOLEAN": lambda: str(value).lower(), "NULL": lambda: "'NULL'", "ENUMERATED": lambda: f"'{value}'",
            "BIT STRING": lambda: f"<<{', '.join(bit + ':1' for bit in value)}>>",
            "OBJECT IDENTIFIER": lambda: "{%s}" % ", ".join(map(str, value)), "REAL": lambda: "{%d, 2, %d}" % value,
            "EXTERNAL": lambda: f"#{{'indirect-reference' => {value}, encoding => {{'octet-aligned', <<97>>}}}}",
            }.get(one.kind, lambda: str(value))()


def encodings(test, cases):
    """The DER of each value, or nothing where Erlang gives up. A case is a name, a module and its values."""
    (test.folder / "erlang").mkdir(exist_ok=True)
    terms = []
    for name, module, values in cases:
        test.write(f"erlang/{name}.asn1", module.text(name))
        listed = ", ".join(f"{{'{title}', {_term(module, Type(title), value)}}}" for title, value in values)
        terms.append(f"{{'{name}', [{listed}]}}.\n")
    test.write("erlang/values.terms", "".join(terms))
    test.write("erlang/encode", _SCRIPT)
    lines = test.run_program("env", "-C", "erlang", "escript", "encode").out.splitlines()
    return [bytes.fromhex(line[1:]) for line in lines if line.startswith("=")]


def departs(module, one, value):
    """Whether the value is in one of the places where Erlang/OTP 25 departs from X.680 or X.690."""
    inner = module.resolved(one)
    is_explicit = "EXPLICIT" in one.tag or (one.tag and module.tagging == "EXPLICIT")
    is_alias = any(one is each for each in module.types.values())
    is_bare = is_alias or (not one.tag and module.tagging != "AUTOMATIC")
    if any([
        # It may lose the tag of a type that holds itself, or mark such a list as primitive.
        one is not inner and module.holds(inner, inner) and (is_explicit or is_bare or inner.kind.endswith(" OF")),
        # It may mix up the values of a SET that it has to sort, if that has additions or a member without a tag.
        inner.kind == "SET" and any(member.type.tag for member in inner.members) and any(
            member.group or not member.type.tag for member in inner.members),
        # It gives the members of an EXTERNAL automatic tags.
        inner.kind == "EXTERNAL" and module.tagging == "AUTOMATIC",
        # It keeps the zeros after named bits, against X.690 §11.2.2.
        inner.kind == "BIT STRING" and inner.names and value.endswith("0"),
        # It makes an automatic tag explicit on a CHOICE that has a tag already, against X.680 §31.2.7.
        one is not inner and inner.kind == "CHOICE" and inner.tag and module.tagging == "AUTOMATIC",
    ]):
        return True
    if one.kind in module.types:
        return departs(module, module.types[one.kind], value)
    members = {member.name: member for member in one.members}
    parts = [("", each) for each in value] if isinstance(value, list) else value.items() if members else []
    # It writes out a DEFAULT that has a REAL in it, against X.690 §11.5.
    return any(departs(module, members[name].type, each) or
               (members[name].default and any(part.kind == "REAL" for part in module.reached(members[name].type)))
               for name, each in parts)
