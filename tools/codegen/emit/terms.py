"""Writes the nodes as C++ data, and wire.hpp, the C++ view of asn1c's structs."""
import re
import zlib
from typing import Iterator

from codegen.spelling import literal
from codegen.model.der import contents, encode_oid
from codegen.model.pairings import Pairing
from codegen.model.shapes import Core
from codegen.model.terms import ANYTHING, Term
from codegen.model.values import Constants
from codegen.parser.syntax import OID, UNIVERSAL_TAGS
from codegen.wire.library_types import NOT_SECRET, SECRET
from codegen.wire.nodes import Node, NodeMember
from codegen.wire.plan import Plan

BANNER = "// Generated from the ASN.1 modules. Edit those, not this file.\n#pragma once\n"


def c_name(descriptor: str) -> str:
    return re.sub("[ -]", "_", descriptor)


def layout_of(node: Node) -> int:
    """Changes with anything that the C++ type's members depend on."""
    words = [((one.core.kind, one.core.insertion is None) if one.core else "",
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
        self._namespace = "wire::" * plan.bundled
        self.index = {node: number for number, node in enumerate(plan.nodes)}
        self.arrays: dict[str, str] = {}

    def array(self, element: str, items: list[str]) -> str:
        if not items:
            return "{}"
        return self.arrays.setdefault(f"{element} @[] = {{{', '.join(items)}}};", f"array_{len(self.arrays)}")

    def term(self, term: Term, core: Core) -> str:
        index = [one.name for one in core.fields].index(term.member) if term.member else 0
        inner = core.fields[index].shape.core if term.operation in ("member", "each") else core
        parts = self.array("Constraint", [self.term(part, inner) for part in term.parts])
        index = self.index[self._plan.contained[term.contained]] if term.contained else index
        return f"{{Constraint::{term.operation}, {parts}, {literal(term.low)}sv, {literal(term.high)}sv, {index}}}"

    def _member(self, one: NodeMember) -> str:
        opening = ", ".join(map(literal, one.opening)) if one.opening else "nullptr, nullptr"
        return (f"{{{literal(one.name)}, {self.index[one.node]}, {str(one.optional).lower()}, "
                f"{str(one.foreign).lower()}, {literal(one.default)}sv, {one.outer_tags}, "
                f"{str(one.required_addition).lower()}, {opening}}}")

    def node(self, node: Node) -> str:
        core = node.core
        members = [self._member(one) for one in node.members]
        names = [f"{{{literal(name)}, {number}}}" for name, number in (core.names if core else {}).items()]
        constraint, in_this_version = (self.array("Constraint", [self.term(term, core)]) if core and term != ANYTHING
                                       else "nullptr" for term in (node.constraint, node.in_this_version))
        return "    {" + ", ".join([
            f"&{self._namespace}asn_DEF_{c_name(node.descriptor)}", literal(node.name),
            str(UNIVERSAL_TAGS[core.kind] if core else 16), str(bool(core and core.is_list())).lower(),
            "false" if core else "true",
            str(self._plan.owners.get(node.descriptor) is node).lower(), str(_is_secret_name(node.name)).lower(),
            str(core.insertion if core and core.insertion is not None else -1),
            self.array("MemberTerms", members), self.array("NamedNumber", names),
            constraint, literal("" if constraint == in_this_version == "nullptr" else node.constraint_text),
            in_this_version]) + "},"


def _named_oids(types: list[tuple[str, str]], constants: Constants, bundled: bool) -> Iterator[str]:
    """id-ce-keyUsage goes with KeyUsage, and id-ce-extKeyUsage with ExtKeyUsageSyntax."""
    by_name = {(module, name.lower().removesuffix("syntax")): number for number, (module, name) in enumerate(types)}
    for one, (shape, value) in constants.items():
        if shape.core.kind == OID and isinstance(value, tuple) and one.module.bundled == bundled:
            number = by_name.get((one.module.name.text, one.name.text.rpartition("-")[2].lower()), -1)
            yield f"    {{{literal(encode_oid(value))}sv, {literal(one.name.text)}, {number}}},"


def _pairs(plan: Plan, pairings: list[Pairing]) -> Iterator[str]:
    for one in pairings:
        id_tag = UNIVERSAL_TAGS[one.id_shape.core.kind]
        if one.module.bundled != plan.bundled or isinstance(one.id, (dict, list)):
            continue
        for field, shape in one.types.items():
            key = one.module.name.text, one.type_name(field)
            if shape.named and key not in plan.unlisted:
                key = shape.named.module.name.text, shape.named.name.text
            usual = one.has_one_field or field.startswith("Param")
            yield (f"    {{{id_tag}, {literal(contents(one.id_shape, one.id))}sv, "
                   f"{literal(f'{one.object.definition.name.text}.&{field}')}, {str(usual).lower()}, "
                   f"{literal(key[0])}, {literal(key[1])}}},")


def unit_data(plan: Plan, constants: Constants, pairings: list[Pairing]) -> list[str]:
    """Defines `unit`, a codec::Unit."""
    def table(element: str, name: str, rows: list[str]) -> list[str]:
        return [f"constexpr std::array<{element}, {len(rows)}> {name}{{{{", *rows, "}};"]

    writer = _Writer(plan)
    nodes = [writer.node(node) for node in plan.nodes]
    by_name = {(one.module.name.text, one.name.text): node for one, node in plan.named.items()} | plan.unlisted
    listed = {(one.module.name.text, one.name.text) for one in plan.named if one.module.is_listed()}
    types = sorted(by_name)
    named = []
    for module, name in types:
        node = by_name[module, name]
        secret = any(map(_is_secret_name, [name, *(inner.name for inner in node.reached())]))
        named.append(f"    {{{literal(module)}, {literal(name)}, {writer.index[node]}, "
                     f"{layout_of(node) if module else 0}U, {str(secret).lower()}, "
                     f"{str((module, name) in listed).lower()}}},")
    return ["using namespace std::string_view_literals;",
            *("constexpr " + text.replace("@", name, 1) for text, name in writer.arrays.items()),
            *table("TypeTerms", "types", nodes), *table("NameTerms", "names", named),
            *table("OidTerms", "oids", list(_named_oids(types, constants, plan.bundled))),
            *table("PairTerms", "pairs", list(_pairs(plan, pairings))),
            "constexpr Unit unit{types, names, oids, pairs};"]


def terms_header(plan: Plan, constants: Constants, pairings: list[Pairing]) -> str:
    return "\n".join([BANNER, "#include <keycodec/asn1_unit.hpp>", "", '#include "wire.hpp"', "",
                      "namespace keycodec::codec::terms {", *unit_data(plan, constants, pairings), "}", ""])
