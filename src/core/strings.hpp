// Small helpers for building messages and comparing names.
#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <keycodec/bytes.hpp>
#include <utility>

namespace keycodec {

inline void append_part(std::string& text, std::string_view part) { text += part; }
inline void append_part(std::string& text, std::integral auto number) { text += std::to_string(number); }

// Joins strings and numbers.
template <class... Parts>
std::string concat(const Parts&... parts) {
    std::string text;
    (append_part(text, parts), ...);
    return text;
}

// `out` has room for two digits for each byte.
inline void write_hex(ByteView bytes, auto* out) noexcept {
    for (const std::uint8_t byte : bytes) {
        for (const int digit : {byte >> 4, byte & 0xF}) std::copy_n(&"0123456789abcdef"[digit], 1, out++);
    }
}

// "a, b or c", with `last` between the final two.
std::string join(const std::vector<std::string_view>& words, std::string_view last);

// Joins the `name` of each of the things in the same way.
std::string join(const auto& things, auto name, std::string_view last) {
    std::vector<std::string_view> names(std::size(things));
    std::ranges::transform(things, names.begin(), name);
    return join(names, last);
}

// Text from the input, made fit for a message: cut short, in quotes, and with all but printable ASCII escaped.
std::string quoted(std::string_view text);

// UTF-8 of up to `longest` bytes, and "..." if there was more.
std::string cut_short(std::string text, std::size_t longest);

// Whatever a message quotes from the input, it stays a few lines long. Its end is kept, since advice stands there.
std::string brief(std::string message);

constexpr char to_lower(char c) noexcept { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool is_digit(char c) noexcept { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) noexcept { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }
constexpr bool is_space(char c) noexcept { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_plain_text(char c) noexcept { return is_space(c) || (c >= ' ' && c <= '~'); }
constexpr bool is_control(char c) noexcept { return static_cast<unsigned char>(c) < ' ' && !is_space(c); }

constexpr bool equal_ignoring_case(std::string_view a, std::string_view b) noexcept {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return to_lower(x) == to_lower(y); });
}

constexpr bool starts_ignoring_case(std::string_view text, std::string_view prefix) noexcept {
    return equal_ignoring_case(text.substr(0, prefix.size()), prefix);
}

constexpr bool contains(std::string_view text, std::string_view part) noexcept {
    return text.find(part) != std::string_view::npos;
}

inline bool has_zero(ByteView bytes) noexcept { return text_of(bytes).find('\0') != std::string_view::npos; }

std::size_t count_leading(std::string_view text, auto predicate) noexcept {
    return static_cast<std::size_t>(std::ranges::find_if_not(text, predicate) - text.begin());
}

inline std::string_view take_digits(std::string_view& text) noexcept {
    const std::size_t count = count_leading(text, is_digit);
    return std::exchange(text, text.substr(count)).substr(0, count);
}

// A count that fits a byte lets the compiler test many characters at once.
inline std::size_t count_of(char c, std::string_view text) noexcept {
    constexpr std::size_t block = 240;
    std::size_t count = 0;
    for (std::size_t at = 0; at < text.size(); at += block) {
        std::uint8_t in_block = 0;
        for (const char one : text.substr(at, block))
            in_block = static_cast<std::uint8_t>(in_block + (one == c ? 1 : 0));
        count += in_block;
    }
    return count;
}

constexpr std::string_view trim(std::string_view text) noexcept {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    return text;
}

// The line includes its LF, if it has one.
constexpr std::string_view first_line_of(std::string_view text) noexcept {
    return text.substr(0, std::min(text.find('\n'), text.size()) + 1);
}

inline bool equal(ByteView a, ByteView b) noexcept { return text_of(a) == text_of(b); }

}  // namespace keycodec
