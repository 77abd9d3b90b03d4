// What BER allows beyond DER in the length and the contents of one value.
#pragma once

#include <optional>
#include <string>

#include "codec/tlv.hpp"

namespace keycodec::codec {

// The size of contents of indefinite length, without the two octets that end them. None if they have no end.
std::optional<std::size_t> indefinite_size(ByteView rest) noexcept;

// The same instant as DER writes it. None if it is no time, has no zone, or falls outside its type's years.
std::optional<std::string> to_der_time(std::uint8_t universal_tag, ByteView contents);

// Rewrites the contents of a BIT STRING as DER has them, and returns the part that is left.
ByteView to_der_bits(std::span<std::uint8_t> contents, bool has_names) noexcept;

// Takes the outermost tag off a constructed value that has been read.
ByteView without_tag(ByteView whole) noexcept;

}  // namespace keycodec::codec
