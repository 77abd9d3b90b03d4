// UTF-8, and which characters are safe to show.
#pragma once

#include <optional>

#include "core/buffer.hpp"

namespace keycodec::text {

constexpr bool is_scalar_value(char32_t c) noexcept { return c < 0xD800 || (c > 0xDFFF && c <= 0x10FFFF); }

// Takes one character from the front of text that is not empty. If it is not valid UTF-8, takes one byte and gives
// none.
std::optional<char32_t> take_utf8(ByteView& text) noexcept;

void append_utf8(std::string& text, char32_t character);

// In quotes, with what `printable` would escape as \u escapes. A byte that is not UTF-8 becomes U+FFFD.
void append_json_string(Buffer& json, std::string_view text);

// Appends it as UTF-8, or as an escape if it could drive a terminal or reorder a line.
void append_printable(std::string& text, char32_t character);

}  // namespace keycodec::text
