#include "text/unicode.hpp"

#include <bit>
#include <utility>

namespace keycodec {

std::optional<char32_t> text::take_utf8(ByteView& text) noexcept {
    const ByteView start = std::exchange(text, text.subspan(1));
    const auto size = static_cast<std::size_t>(std::countl_one(start[0]));
    if (size == 0) return start[0];
    if (size == 1 || size > 4 || size > start.size()) return std::nullopt;
    char32_t character = start[0] & 0x7FU >> size;
    for (const std::uint8_t octet : start.subspan(1, size - 1)) {
        if ((octet & 0xC0U) != 0x80) return std::nullopt;
        character = character << 6U | (octet & 0x3FU);
    }
    constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
    if (character < smallest[size] || !is_scalar_value(character)) return std::nullopt;
    text = start.subspan(size);
    return character;
}

void text::append_printable(std::string& text, char32_t character) {
    if (character >= ' ' && character <= '~') {
        text += static_cast<char>(character);
    } else if (is_unsafe(character)) {
        std::array<std::uint8_t, 4> octets{};
        for (std::size_t i = 0; i < octets.size(); ++i)
            octets[i] = static_cast<std::uint8_t>(character >> (24 - 8 * i));
        const std::size_t size = character <= 0xFF ? 1 : 2 + 2 * static_cast<std::size_t>(character > 0xFFFF);
        text += '\\';
        text += "xu?U"[size - 1] + to_hex(ByteView(octets).last(size));
    } else {
        append_utf8(text, character);
    }
}

void text::append_utf8(std::string& text, char32_t character) {
    const auto from = [&](char32_t first) { return static_cast<unsigned>(character >= first); };
    const unsigned tail = from(0x80) + from(0x800) + from(0x10000);
    text += static_cast<char>((tail > 0 ? 0xFF80U >> tail : 0) | character >> (6 * tail));
    for (unsigned i = tail; i > 0; --i) text += static_cast<char>(0x80U | (character >> (6 * (i - 1)) & 0x3FU));
}

void text::append_escaped(std::string& text, ByteView utf8, void (*append)(std::string&, char32_t)) {
    while (!utf8.empty()) {
        const std::uint8_t first = utf8.front();
        if (const auto character = take_utf8(utf8)) {
            append(text, *character);
        } else {
            text += "\\x" + to_hex({&first, 1});
        }
    }
}

std::string printable(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    text::append_escaped(result, bytes_of(text), text::append_printable);
    return result;
}

}  // namespace keycodec
