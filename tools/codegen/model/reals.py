"""The values of REAL, and their one encoding in DER (X.690 §8.5, §11.3)."""
import math
import re
from dataclasses import dataclass
from fractions import Fraction

SPECIAL = {"PLUS-INFINITY": b"\x40", "MINUS-INFINITY": b"\x41", "NOT-A-NUMBER": b"\x42", "-0": b"\x43"}
LARGEST_EXPONENT = 2000  # of a value that a module writes
_BITS_OF_A_BOUND = 256
_DECIMAL = re.compile(rb"\x03(-?[1-9](?:[0-9]*[1-9])?)\.E(\+0|-?[1-9][0-9]*)")


def _signed(number: int) -> bytes:
    return number.to_bytes((number if number >= 0 else ~number).bit_length() // 8 + 1, "big", signed=True)


@dataclass(frozen=True)
class Real:
    contents: bytes

    @staticmethod
    def of(mantissa: int, base: int, exponent: int) -> "Real":
        while mantissa and mantissa % base == 0:
            mantissa, exponent = mantissa // base, exponent + 1
        if mantissa == 0 or base == 10:
            return Real(f"\x03{mantissa}.E{exponent or '+0'}".encode() if mantissa else b"")
        power = _signed(exponent)
        return Real(bytes([0x80 | (mantissa < 0) << 6 | len(power) - 1]) + power +
                    abs(mantissa).to_bytes((mantissa.bit_length() + 7) // 8, "big"))

    def parts(self) -> tuple[int, int, int] | None:
        """The mantissa, the base and the exponent. None for a special value, or for contents that are not DER."""
        data = self.contents
        if decimal := _DECIMAL.fullmatch(data):
            return int(decimal[1]), 10, int(decimal[2])
        if not data or data[0] & 0xBC != 0x80 or data[0] & 3 == 3:
            return None if data else (0, 2, 0)
        end = 2 + (data[0] & 3)
        found = (int.from_bytes(data[end:], "big") * (-1 if data[0] & 0x40 else 1), 2,
                 int.from_bytes(data[1:end], "big", signed=True))
        return found if Real.of(*found) == self else None

    def is_der(self) -> bool:
        return self.contents in SPECIAL.values() or self.parts() is not None

    def number(self) -> Fraction | float:
        if parts := self.parts():
            return parts[0] * Fraction(parts[1]) ** parts[2]
        return {b"\x40": math.inf, b"\x41": -math.inf, b"\x43": -0.0}.get(self.contents, math.nan)

    def in_base(self, base: int, upward: bool) -> "Real":
        """A decimal fraction such as 0.1 has no end in base 2, so it is rounded."""
        parts = self.parts()
        if parts is None or parts[1] == base:
            return self
        number = Fraction(self.number())
        places = number.denominator.bit_length() + (_BITS_OF_A_BOUND if base == 2 else 0)
        return Real.of((math.ceil if upward else math.floor)(number * base ** places), base, -places)

    def is_at_most(self, other: "Real") -> bool:
        """As the library compares: never for numbers of one sign in different bases, and with -0 below 0."""
        ours, theirs = self.parts(), other.parts()
        if ours and theirs and ours[0] * theirs[0] > 0 and ours[1] != theirs[1]:
            return False
        return self.number() <= other.number() and (self.contents, other.contents) != (b"", SPECIAL["-0"])

    def __str__(self) -> str:
        if parts := self.parts():
            return f"{{ mantissa {parts[0]}, base {parts[1]}, exponent {parts[2]} }}" if parts[0] else "0"
        return next(name for name, contents in SPECIAL.items() if contents == self.contents)
