// Base64 and hex (RFC 4648). The decoders take text in pieces, and leave what lies between digits to the caller.
#pragma once

#include <array>
#include <optional>

#include "core/buffer.hpp"
#include "core/strings.hpp"

namespace keycodec::text {

inline constexpr std::size_t line_digits = 64;  // of PEM

Buffer to_base64(ByteView bytes);

// RFC 4648 §5, without padding. Decoding takes nothing else, and no stray bits in the last digit.
Buffer to_base64url(ByteView bytes);
std::optional<Buffer> decode_base64url(std::string_view text);

// Decodes whole groups of four digits, up to the first with any other character, and returns how many digits it took.
// `out` has room for all of the text.
std::size_t decode_groups(std::string_view text, std::uint8_t* out) noexcept;

// Tries hex, then base64, then base64url, on a text that has nothing between its digits.
std::optional<Buffer> decode_hex_or_base64(std::string_view text);
std::optional<Buffer> decode_hex(std::string_view text);

inline void append_hex(Buffer& text, ByteView bytes) { write_hex(bytes, text.extend(2 * bytes.size())); }

class Base64Decoder {
public:
    // Decodes digits and padding up to the first other character, and returns how many it took.
    // It also stops at padding that is out of place, and at a digit after padding.
    std::size_t feed(std::string_view text, Buffer& out);

    // A quicker way through whole lines of 64 digits and an LF. Returns how many it took, which may be none.
    std::size_t feed_lines(std::string_view text, Buffer& out) const;

    // Whether the text may end here. Padding may be left out, in whole or in part.
    [[nodiscard]] bool complete() const noexcept { return digits_ != 1; }
    [[nodiscard]] bool padded() const noexcept { return padding_ > 0; }

    static bool is_digit(char c) noexcept;
    static bool is_digit_or_padding(char c) noexcept { return is_digit(c) || c == '='; }

private:
    std::uint32_t bits_ = 0;
    unsigned digits_ = 0;  // of the current group of four
    unsigned padding_ = 0;
};

class HexDecoder {
public:
    std::size_t feed(std::string_view text, Buffer& out);

    [[nodiscard]] bool complete() const noexcept { return !high_; }

    // 16 or more for any other character.
    static unsigned value_of(char c) noexcept { return values[static_cast<std::uint8_t>(c)]; }
    static bool is_digit(char c) noexcept { return value_of(c) < 16; }

private:
    static constexpr auto values = [] {
        std::array<std::uint8_t, 256> table{};
        table.fill(16);
        for (std::uint8_t i = 0; i < 16; ++i)
            table[static_cast<std::uint8_t>("0123456789abcdef"[i])] =
                table[static_cast<std::uint8_t>("0123456789ABCDEF"[i])] = i;
        return table;
    }();

    std::optional<unsigned> high_;
};

// How many characters at the front of the text only stand between digits: white space, and what a string in JSON,
// YAML or a shell makes of it. It looks at up to `longest_filler`.
std::size_t filler_size(std::string_view text) noexcept;
inline constexpr std::size_t longest_filler = 8;

// All of a text that has nothing between its digits.
template <class Decoder>
std::optional<Buffer> decode_whole(std::string_view text) {
    Decoder decoder;
    Buffer bytes;
    if (decoder.feed(text, bytes) != text.size() || !decoder.complete()) return std::nullopt;
    return bytes;
}

}  // namespace keycodec::text
