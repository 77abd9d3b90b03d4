// UTF-8, and which characters are safe to show.
#pragma once

#include <array>
#include <keycodec/bytes.hpp>
#include <optional>

namespace keycodec::text {

constexpr bool is_scalar_value(char32_t c) noexcept { return c < 0xD800 || (c > 0xDFFF && c <= 0x10FFFF); }

// Whether it could drive a terminal or reorder a line.
constexpr bool is_unsafe(char32_t c) noexcept {
    const bool control = c < 0x20 || (c >= 0x7F && c < 0xA0);
    const bool reorders =
        c == 0x061C || c == 0x200E || c == 0x200F || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    return control || reorders || !is_scalar_value(c);
}

// For each byte, whether it is printable ASCII and none of the special ones. Static, or GCC would export it.
template <char... Special>
static constexpr auto plain_but = [] {
    std::array<bool, 256> table{};
    for (char c = ' '; c <= '~'; ++c) table[static_cast<std::uint8_t>(c)] = ((c != Special) && ...);
    return table;
}();

// Takes one character from the front of text that is not empty. If that is not UTF-8, takes one byte and gives none.
std::optional<char32_t> take_utf8(ByteView& text) noexcept;

void append_utf8(std::string& text, char32_t character);

// Appends it as UTF-8, or as an escape if it is unsafe.
void append_printable(std::string& text, char32_t character);

// Appends each character with `append`, and an escape for each byte that is not UTF-8.
void append_escaped(std::string& text, ByteView utf8, void (*append)(std::string&, char32_t));

}  // namespace keycodec::text
