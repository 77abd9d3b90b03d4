"""Has asn1c compile a user's descriptors in a time that does not grow with the paths through them.

asn1c follows every path through a module. So here a member points to a stand-in, which has only the tag of its type.
The true type is put back in asn1c's tables. That does for structs that no code uses by name.
"""
import re
from dataclasses import replace

from codegen.emit import asn1c
from codegen.parser.syntax import UNIVERSAL_TAGS, Tag
from codegen.wire.nodes import Descriptor, Slot

_NAME = "StandIn-"
_IN_A_TABLE = re.compile(r"&asn_DEF_StandIn_\w+")


def _stand_in(descriptor: Descriptor) -> Descriptor:
    if descriptor.kind == "CHOICE":  # with two tags, asn1c's tables give it none
        slots = Slot("BOOLEAN", name="a"), Slot("NULL", name="b")
        return Descriptor(_NAME + "choice", "CHOICE", None, slots, descriptor.source)
    tag = descriptor.tag or Tag(0, UNIVERSAL_TAGS[descriptor.kind])
    return Descriptor(f"{_NAME}{tag.tag_class}-{tag.number}", "SEQUENCE", tag, (), descriptor.source)


def _with_marker(slots: list[Slot]) -> list[Slot]:
    """asn1c holds each member after an extension marker by a pointer, and lets two of them have one tag.

    So a marker goes before the first stand-in or addition, and before the optional members that lead up to it.
    """
    first = next((index for index, one in enumerate(slots) if one.addition or one.descriptor.startswith(_NAME)), None)
    if first is None:
        return slots
    while first and slots[first - 1].optional:
        first -= 1
    return [*slots[:first], Slot("..."), *(replace(one, optional=False) for one in slots[first:])]


def compile_descriptors(program: str, descriptors: list[Descriptor]) -> dict[str, str]:
    """The text of each C file and header, by name."""
    holders = {one.name: one for one in descriptors if one.slots}
    stand_ins: dict[str, Descriptor] = {}
    true_types: dict[str, list[str]] = {}
    simplified = []
    for descriptor in descriptors:
        slots = list(descriptor.slots)
        for index, slot in enumerate(slots):
            inner = holders.get(slot.descriptor)
            # asn1c needs the tags of the alternatives of a member that is a CHOICE and has none of its own.
            if inner and (inner.kind != "CHOICE" or slot.tag or not slot.name):
                stand_in = _stand_in(inner)
                slots[index] = replace(slot, descriptor=stand_ins.setdefault(stand_in.name, stand_in).name)
                true_types.setdefault(descriptor.name, []).append(inner.name.replace("-", "_"))
        is_struct = descriptor.kind in ("SEQUENCE", "SET")
        simplified.append(replace(descriptor, slots=tuple(_with_marker(slots) if is_struct else slots)))
    files = asn1c.compile_descriptors(program, [*simplified, *stand_ins.values()], "-findirect-choice")
    for name, types in true_types.items():
        first, *rest = _IN_A_TABLE.split(files[name + ".c"])
        files[name + ".c"] = first + "".join(f"&asn_DEF_{one}{text}" for one, text in zip(types, rest, strict=True))
    return files
