#include "codec/values/characters.hpp"

#include "codec/values/integer.hpp"
#include "core/strings.hpp"
#include "text/unicode.hpp"

namespace keycodec::codec {
namespace {

constexpr bool is_in_alphabet(std::uint8_t universal_tag, char32_t character) noexcept {
    const char c = character < 0x80 ? static_cast<char>(character) : '\0';
    switch (universal_tag) {
        case tag::numeric_string: return is_digit(c) || c == ' ';
        case tag::printable_string: return is_letter(c) || is_digit(c) || contains(" '()+,-./:=?", {&c, 1});
        case tag::ia5_string: return character < 0x80;
        case tag::utc_time:
        case tag::generalized_time:
        case tag::visible_string: return c >= ' ' && c <= '~';
        case tag::bmp_string: return character <= 0xFFFF && text::is_scalar_value(character);
        case tag::universal_string: return text::is_scalar_value(character);
        default: return character <= 0xFF;
    }
}

// For each octet, a bit for each string type in which it is a character on its own.
constexpr auto alphabets = [] {
    std::array<std::uint32_t, 256> types{};
    for (char32_t octet = 0; octet < types.size(); ++octet) {
        for (std::uint8_t type = 0; type < tag::number_mask; ++type) {
            const bool is_one =
                type == tag::utf8_string ? octet < 0x80 : character_width(type) == 1 && is_in_alphabet(type, octet);
            types[octet] |= is_one ? 1U << type : 0U;
        }
    }
    return types;
}();

// The string types in which each of the octets is a character. They are taken eight at a time, and the last eight may
// overlap the others.
std::uint32_t types_with_all(ByteView octets) noexcept {
    std::uint32_t types = UINT32_MAX;
    const auto take = [&](const auto some) {
        for (const std::uint8_t octet : some) types &= alphabets[octet];
    };
    if (octets.size() < 8) {
        take(octets);
        return types;
    }
    for (std::size_t at = 0; types != 0 && at + 8 < octets.size(); at += 8) take(octets.subspan(at).first<8>());
    take(octets.last<8>());
    return types;
}

}  // namespace

std::optional<char32_t> take_character(std::uint8_t universal_tag, ByteView& contents) noexcept {
    if (universal_tag == tag::utf8_string) return text::take_utf8(contents);
    const std::size_t width = character_width(universal_tag);
    if (contents.size() < width) return std::nullopt;
    const auto character = value_of_octets<char32_t>(contents.first(width));
    contents = contents.subspan(width);
    return is_in_alphabet(universal_tag, character) ? std::optional(character) : std::nullopt;
}

std::optional<std::size_t> count_characters(std::uint8_t universal_tag, ByteView contents) noexcept {
    if (universal_tag < tag::number_mask && (types_with_all(contents) >> universal_tag & 1U) != 0)
        return contents.size();
    std::size_t count = 0;
    for (; !contents.empty(); ++count) {
        if (!take_character(universal_tag, contents)) return std::nullopt;
    }
    return count;
}

bool is_own_encoding(std::uint8_t universal_tag, ByteView contents) noexcept {
    const auto is_ascii = [](std::uint8_t octet) { return octet < 0x80; };
    return is_carried_as_octets(universal_tag) ||
           (character_width(universal_tag) == 1 && std::ranges::all_of(contents, is_ascii));
}

std::string to_utf8(std::uint8_t universal_tag, ByteView contents) {
    if (universal_tag == tag::utf8_string || is_own_encoding(universal_tag, contents))
        return std::string(text_of(contents));
    std::string text;
    while (!contents.empty()) text::append_utf8(text, take_character(universal_tag, contents).value_or('?'));
    return text;
}

std::optional<Buffer> from_utf8(std::uint8_t universal_tag, std::string_view text) {
    if (is_carried_as_octets(universal_tag)) return Buffer(bytes_of(text));
    if (!count_characters(tag::utf8_string, bytes_of(text))) return std::nullopt;
    if (universal_tag == tag::utf8_string) return Buffer(bytes_of(text));
    Buffer contents;
    for (ByteView rest = bytes_of(text); !rest.empty();) {
        const char32_t character = text::take_utf8(rest).value_or(0);
        if (!is_in_alphabet(universal_tag, character)) return std::nullopt;
        for (std::size_t i = character_width(universal_tag); i-- > 0;)
            contents.push_back(static_cast<std::uint8_t>(character >> (8 * i)));
    }
    return contents;
}

}  // namespace keycodec::codec
