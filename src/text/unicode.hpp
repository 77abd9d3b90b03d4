// UTF-8, and which characters are safe to show.
#pragma once

#include <keycodec/bytes.hpp>
#include <optional>

namespace keycodec::text {

// Takes one character from the front of text that is not empty. If it is not valid UTF-8, takes one byte and gives
// none.
std::optional<char32_t> take_utf8(ByteView& text) noexcept;

// Appends it as UTF-8, or as an escape if it could drive a terminal or reorder a line.
void append_printable(std::string& text, char32_t character);

}  // namespace keycodec::text
