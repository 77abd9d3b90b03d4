"""Writes the C++ view of asn1c's types: each struct's descriptor, and what the descriptors leave out."""
from typing import Iterator

from modules import Definition

_UNREADABLE = {"REAL": "REAL", "EXTERNAL": "EXTERNAL", "EMBEDDED": "EMBEDDED PDV"}
_HIGHEST_TAG = 30


def check_readable(definition: Definition) -> None:
    """Refuses at build time what the DER reader would not be able to read."""
    body = definition.body()
    if body.sees("["):
        definition.name.fail("the DER reader has no support for a tagged type; tag the member that uses it")
    while not body.at_end():
        token = body.take()
        if token.text in _UNREADABLE or (token.text == "SET" and body.sees("{")):
            token.fail(f"the DER reader has no support for {_UNREADABLE.get(token.text, 'SET, only for SET OF')}")
        if token.text.isdigit() and body.sees("]") and int(token.text) > _HIGHEST_TAG:
            token.fail(f"the DER reader has no support for tags above {_HIGHEST_TAG}")


def _false_by_default(definition: Definition) -> Iterator[str]:
    body = definition.body()
    member = ""
    while not body.at_end():
        token = body.take()
        if token.text in ("{", ","):
            member = body.peek().text
        elif token.text == "DEFAULT" and body.sees("FALSE"):
            yield member


def header(types: list[Definition], files: dict[str, str]) -> str:
    names = [one.name.text.replace("-", "_") for one in types]
    structs = [name for name in names if any(f"\ntypedef struct {name} {{" in text for text in files.values())]
    defaults = [f'    std::pair{{&asn_DEF_{name}, "{member}"}},'
                for name, one in zip(names, types) for member in _false_by_default(one)]
    return "\n".join([
        "// Generated from the ASN.1 modules. Edit those, not this file.",
        "#pragma once", "#include <array>", "#include <utility>", "", '#include "wire.h"', "",
        "namespace keycodec::wire {",
        "template <class Struct> inline constexpr asn_TYPE_descriptor_t* descriptor = nullptr;",
        *(f"template <> inline constexpr asn_TYPE_descriptor_t* descriptor<{name}> = &asn_DEF_{name};"
          for name in structs),
        "inline constexpr std::array all_types{", *(f"    &asn_DEF_{name}," for name in names), "};",
        "// asn1c's tables don't tell DEFAULT FALSE from OPTIONAL.",
        "inline constexpr std::array false_by_default{", *defaults, "};",
        "}", ""])
