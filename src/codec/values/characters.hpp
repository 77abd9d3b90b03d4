// The string types of X.680 §41. A TeletexString or VideotexString is read as Latin-1, which it holds in practice.
#pragma once

#include "codec/tlv/tlv.hpp"
#include "core/buffer.hpp"

namespace keycodec::codec {

// These are never transcoded, since Kerberos and others fill them with UTF-8. Each octet counts as a character.
constexpr bool is_carried_as_octets(std::uint8_t universal_tag) noexcept {
    return universal_tag == tag::general_string || universal_tag == tag::graphic_string ||
           universal_tag == tag::object_descriptor;
}

constexpr std::size_t character_width(std::uint8_t universal_tag) noexcept {
    if (universal_tag == tag::universal_string) return 4;
    return universal_tag == tag::bmp_string ? 2 : 1;
}

// Takes one character from the front of contents that are not empty. None if it is not one of the type's.
std::optional<char32_t> take_character(std::uint8_t universal_tag, ByteView& contents) noexcept;

// Gives none if any character is not in the type's alphabet.
std::optional<std::size_t> count_characters(std::uint8_t universal_tag, ByteView contents) noexcept;

// A quick test of whether contents are also their text in UTF-8. It says nothing of the type's alphabet.
bool is_own_encoding(std::uint8_t universal_tag, ByteView contents) noexcept;

// The contents have passed count_characters. Neither conversion touches a type that `is_carried_as_octets`.
std::string to_utf8(std::uint8_t universal_tag, ByteView contents);

// None if the text is not UTF-8, or has a character that the type does not.
std::optional<Buffer> from_utf8(std::uint8_t universal_tag, std::string_view text);

}  // namespace keycodec::codec
