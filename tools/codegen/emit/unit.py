"""Writes the unit of the modules that are not bundled: asn1c's descriptors and the nodes, as C++ data.

A unit has no code of asn1c's, so a service needs no C compiler. The library fills in the functions on first use.
"""
import re

from codegen.emit import amalgamate
from codegen.emit.terms import BANNER, c_name, unit_data
from codegen.model.pairings import Pairing
from codegen.model.values import Constants
from codegen.parser.syntax import UNIVERSAL_TAGS
from codegen.wire.plan import Plan

_FUNCTION = re.compile(r"^(?:static )?\w+\n\w+\(.*?^\}$", re.S | re.M)
_FUNCTION_SLOTS = re.compile(r'^(asn_TYPE_descriptor_t \w+ = \{\n(?:\t".*\n){2})(?:.*\n){9}', re.M)
_FLAGS = re.compile(r"ATF_OPEN_TYPE \| ATF_\w+")
_LINKAGE = re.compile(r'^#ifdef\s+__cplusplus\n(?:extern "C" \{|\})\n#endif', re.M)
_NO_FUNCTIONS = "\t0, 0, 0, 0, 0, 0, 0, 0, 0, 0,\n"


def _as_data(source: str) -> str:
    source = _FUNCTION_SLOTS.sub(lambda match: match[1] + _NO_FUNCTIONS, _FUNCTION.sub("", source))
    return _FLAGS.sub(r"asn_TYPE_flags_e(\g<0>)", source).replace("-1 /* Ambiguous", "~0U /* Ambiguous")


def _built_in(kind: str) -> str:
    name, number = c_name(kind), UNIVERSAL_TAGS[kind]
    tags = f"tags_of_{name}, 1, " * 2 if number else ""
    return (f"const ber_tlv_tag_t tags_of_{name}[] = {{{number} << 2}};\n"
            f'asn_TYPE_descriptor_t asn_DEF_{name} = {{"{kind}", "{kind}",{_NO_FUNCTIONS}{tags}}};')


def data(plan: Plan, files: dict[str, str], constants: Constants, pairings: list[Pairing]) -> str:
    """Defines keycodec::codec::unit, for one source file. `files` are asn1c's."""
    system, declarations = amalgamate.declarations(files) if files else ("", "")
    used = {node.descriptor for node in plan.nodes} | ({"NULL"} if files else set())  # which fills an empty SET
    kinds = sorted(used - {one.name for one in plan.descriptors})
    return "\n".join([
        BANNER + "#pragma GCC system_header", "#include <time.h>", "#include <array>",
        "#include <keycodec/asn1_unit.hpp>", system, "namespace keycodec::codec {", "namespace {",
        _LINKAGE.sub("", declarations), *map(_built_in, kinds),
        *(_as_data(amalgamate.without_includes(one.name + ".c", files)) for one in plan.descriptors),
        *unit_data(plan, constants, pairings), "}", "}", ""])


def source(data_file: str, functions: list[str], is_shared: bool) -> str:
    """Defines the functions that give the unit's schema.

    `is_shared` is for a service. Two of its targets may both have a module, and then either's schema will do.
    """
    lines = [BANNER.splitlines()[0], f'#include "{data_file}"', "", "namespace keycodec::codec {"]
    attributes = '[[gnu::weak, gnu::visibility("default")]] ' * is_shared
    lines += [f"{attributes}const Schema& {name}();" for name in functions]
    lines += ["", "static const Schema& built_once() {",
              "    static const Schema& schema = schema_for_release_1_3(unit);", "    return schema;", "}", ""]
    if is_shared:
        lines += ["// It is made before the program's own static objects, which may look for a type.",
                  "[[gnu::init_priority(101)]] static const LinkedUnit linked(built_once);", ""]
    lines += [f"const Schema& {name}() {{ return built_once(); }}" for name in functions]
    return "\n".join([*lines, "}", ""])
