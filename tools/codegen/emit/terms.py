"""Writes wire.hpp, the C++ view of asn1c's structs, and terms.hpp, which has what asn1c's tables leave out."""
import re
import zlib
from typing import Iterator

from codegen.spelling import literal
from codegen.model.constraints import ANYTHING, Term
from codegen.model.der import encode_oid
from codegen.model.values import Constants
from codegen.parser.syntax import OID, UNIVERSAL_TAGS, Assignment
from codegen.wire.library_types import NOT_SECRET, SECRET
from codegen.wire.nodes import Node
from codegen.wire.plan import Plan

BANNER = "// Generated from the ASN.1 modules. Edit those, not this file.\n#pragma once\n"


def c_name(descriptor: str) -> str:
    return re.sub("[ -]", "_", descriptor)


def layout_of(node: Node) -> int:
    """Changes with anything that the C++ type's members depend on."""
    words = [(one.core.kind if one.core else "",
              [(member.name, member.optional, member.default) for member in one.members])
             for one in node.reached()]
    return zlib.crc32(repr(words).encode())


def _is_secret_name(name: str) -> bool:
    return name in SECRET or ("PrivateKey" in name and name not in NOT_SECRET and not name.startswith("Encrypted"))


def wire_header(plan: Plan, files: dict[str, str]) -> str:
    names = [c_name(one) for one in plan.owners]
    defined = set(re.findall(r"^typedef struct (\w+) \{", "".join(files.values()), re.MULTILINE))
    structs = [name for name in names if name in defined]
    return "\n".join([
        BANNER, '#include "wire.h"', "", "namespace keycodec::wire {",
        "template <class Struct> inline constexpr asn_TYPE_descriptor_t* descriptor = nullptr;",
        *(f"template <> inline constexpr asn_TYPE_descriptor_t* descriptor<{name}> = &asn_DEF_{name};"
          for name in structs),
        "}", ""])


class _Writer:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.index = {node: number for number, node in enumerate(plan.nodes)}
        self.arrays: dict[str, str] = {}

    def array(self, element: str, items: list[str]) -> str:
        if not items:
            return "{}"
        return self.arrays.setdefault(f"{element} @[] = {{{', '.join(items)}}};", f"array_{len(self.arrays)}")

    def term(self, term: Term) -> str:
        parts = self.array("Constraint", [self.term(part) for part in term.parts])
        index = self.index[self._plan.contained[term.contained]] if term.contained else term.index
        return f"{{Constraint::{term.operation}, {parts}, {literal(term.low)}sv, {literal(term.high)}sv, {index}}}"

    def node(self, node: Node) -> str:
        core = node.core
        members = [f"{{{literal(one.name)}, {self.index[one.node]}, {str(one.optional).lower()}, "
                   f"{str(one.foreign).lower()}, {literal(one.default)}sv}}" for one in node.members]
        names = [f"{{{literal(name)}, {number}}}" for name, number in (core.names if core else {}).items()]
        constrained = node.constraint != ANYTHING
        return "    {" + ", ".join([
            f"&wire::asn_DEF_{c_name(node.descriptor)}", literal(node.name),
            str(UNIVERSAL_TAGS[core.kind] if core else 16), "false" if core else "true",
            str(self._plan.owners.get(node.descriptor) is node).lower(),
            str(core.insertion if core and core.insertion is not None else -1),
            self.array("MemberTerms", members), self.array("NamedNumber", names),
            self.array("Constraint", [self.term(node.constraint)]) if constrained else "nullptr",
            literal(node.constraint_text if constrained else "")]) + "},"


def _named_oids(types: list[Assignment], constants: Constants) -> Iterator[str]:
    """id-ce-keyUsage goes with KeyUsage, and id-ce-extKeyUsage with ExtKeyUsageSyntax."""
    by_name = {(one.module, one.name.text.lower().removesuffix("syntax")): number for number, one in enumerate(types)}
    for one, (shape, value) in constants.items():
        if shape.core.kind == OID and isinstance(value, tuple):
            number = by_name.get((one.module, one.name.text.rpartition("-")[2].lower()))
            yield (f"    {{{literal(encode_oid(value))}sv, {literal(one.name.text)}, "
                   f"{'nullptr' if number is None else f'&named_types[{number}]'}}},")


def terms_header(plan: Plan, constants: Constants) -> str:
    writer = _Writer(plan)
    nodes = [writer.node(node) for node in plan.nodes]
    named = []
    types = sorted(plan.named, key=lambda one: (one.module.name.text, one.name.text))
    for one in types:
        node = plan.named[one]
        secret = any(map(_is_secret_name, [one.name.text, *(inner.name for inner in node.reached())]))
        named.append(f"    {{{literal(one.module.name.text)}, {literal(one.name.text)}, {writer.index[node]}, "
                     f"{layout_of(node)}U, {str(secret).lower()}}},")
    return "\n".join([
        BANNER, '#include "codec/type_terms.hpp"', "", "namespace keycodec::codec::terms {",
        "using namespace std::string_view_literals;",
        *("constexpr " + text.replace("@", name, 1) for text, name in writer.arrays.items()),
        "constexpr TypeTerms types[] = {", *nodes, "};", "constexpr NamedType named_types[] = {", *named, "};",
        "constexpr NamedOid named_oids[] = {", *_named_oids(types, constants), "};", "}", ""])
