"""The alphabets of the character strings, and the forms of the times."""
import functools
import re
import string
from datetime import datetime, timedelta

# The others have one octet to a character, which is read as Latin-1.
ENCODINGS = {"BMPString": "utf-16-be", "UniversalString": "utf-32-be",
             **dict.fromkeys(["UTF8String", "GeneralString", "GraphicString", "ObjectDescriptor"], "utf-8")}
CARRIED_AS_OCTETS = {"GeneralString", "GraphicString", "ObjectDescriptor"}  # they may hold any octets

_SMALL_ALPHABETS = {
    "NumericString": set(string.digits + " "),
    "PrintableString": set(string.ascii_letters + string.digits + " '()+,-./:=?"),
    "IA5String": set(map(chr, range(0x80))),
    **dict.fromkeys(["VisibleString", "ISO646String"], set(map(chr, range(0x20, 0x7F)))),
}
_TIMES = {
    "UTCTime": re.compile(r"(\d{10}|\d{12})()(Z|[-+]\d{4})", re.ASCII),
    "GeneralizedTime": re.compile(r"(\d{10}|\d{12}|\d{14})(?:[.,](\d+))?(Z|[-+]\d\d(?:\d\d)?|)", re.ASCII),
}


@functools.cache
def ends_of_alphabet(kind: str) -> tuple[int, int]:
    if kind in _SMALL_ALPHABETS:
        return ord(min(_SMALL_ALPHABETS[kind])), ord(max(_SMALL_ALPHABETS[kind]))
    return 0, 0xFFFF if kind == "BMPString" else 0x10FFFF if kind in ENCODINGS else 0xFF


def is_in_alphabet(kind: str, character: str) -> bool:
    if kind in _SMALL_ALPHABETS:
        return character in _SMALL_ALPHABETS[kind]
    return ord(character) <= ends_of_alphabet(kind)[1] and not 0xD800 <= ord(character) < 0xE000


def der_time(kind: str, text: str) -> str | None:
    """The same instant as DER writes it. A time without a zone has no such form, and stays. None if it is no time."""
    match = _TIMES[kind].fullmatch(text)
    if not match:
        return None
    digits, fraction, zone = (one or "" for one in match.groups())
    digits = ("" if kind != "UTCTime" else "20" if digits < "50" else "19") + digits
    seconds, rest = divmod(int(fraction or 0) * 60 ** ((14 - len(digits)) // 2), 10 ** len(fraction))
    hours, minutes = int(zone[1:3] or 0), int(zone[3:] or 0)
    offset = timedelta(hours=hours, minutes=minutes) * (-1 if zone.startswith("-") else 1)
    cycle, year = divmod(int(digits[:4]), 400)  # the calendar repeats, and Python's has no year 0
    month, day, hour, minute, second = (int(digits[at:at + 2] or 0) for at in range(4, 14, 2))
    try:
        time = datetime(2000 + year, month, day, hour, minute, second)
    except ValueError:
        return None
    time += timedelta(seconds=seconds) - offset
    year = 400 * cycle + time.year - 2000
    if hours > 23 or minutes > 59 or year not in (range(1950, 2050) if kind == "UTCTime" else range(10000)):
        return None
    whole = f"{year:04}{time:%m%d%H%M%S}" + f".{rest:0{len(fraction)}}".rstrip("0").rstrip(".") + "Z"
    return text if not zone else whole[2:] if kind == "UTCTime" else whole
