// Numbers of any size as text.
#pragma once

#include <keycodec/asn1_values.hpp>

#include "core/buffer.hpp"

namespace keycodec::codec {

// In octets. The conversion is quadratic in the length.
inline constexpr std::size_t longest_decimal = asn1::detail::longest_oid;

// The number is unsigned and big-endian, with `bits` in each octet. `less` is taken off it, and is below 10^9.
void append_decimal(std::string& text, ByteView number, unsigned bits, std::uint32_t less = 0);

// "0x1f" or "-0x1f".
void append_hex_number(Buffer& text, ByteView contents);

// The number is in two's complement.
void negate(asn1::Octets& number) noexcept;

}  // namespace keycodec::codec
