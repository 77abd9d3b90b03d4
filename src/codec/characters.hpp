// The string types of X.680 §41. One that has an octet for each character and no alphabet of its own is read as
// Latin-1, which is what a TeletexString holds in practice.
#pragma once

#include "codec/tlv.hpp"
#include "core/buffer.hpp"

namespace keycodec::codec {

// Takes one character from the front of contents that are not empty. None if it is not one of the type's.
std::optional<char32_t> take_character(std::uint8_t universal_tag, ByteView& contents) noexcept;

// None if any is not one of the type's.
std::optional<std::size_t> count_characters(std::uint8_t universal_tag, ByteView contents) noexcept;

// The contents have passed count_characters.
std::string to_utf8(std::uint8_t universal_tag, ByteView contents);

// None if the text is not UTF-8, or has a character that the type does not.
std::optional<Buffer> from_utf8(std::uint8_t universal_tag, std::string_view text);

}  // namespace keycodec::codec
