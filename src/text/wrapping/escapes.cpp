#include "text/wrapping/escapes.hpp"

#include <charconv>

#include "text/base64.hpp"

namespace keycodec::text {
namespace {

constexpr std::size_t longest_escape = 12;

// `text` starts with `prefix`, digits and `suffix`; or else with itself. Any count of digits will do if `digits` is 0.
Unescaped numbered(std::string_view text, std::string_view prefix, int base, std::size_t digits,
                   std::string_view suffix = {}) noexcept {
    if (!text.starts_with(prefix)) return {text[0], 1};
    const std::string_view number = text.substr(prefix.size(), digits != 0 ? digits : 6);
    unsigned value = 0;
    const auto count =
        static_cast<std::size_t>(std::from_chars(number.begin(), number.end(), value, base).ptr - number.begin());
    if (count < std::max<std::size_t>(digits, 1) || !text.substr(prefix.size() + count).starts_with(suffix))
        return {text[0], 1};
    return {value < 0x100 ? static_cast<char>(value) : '?', prefix.size() + count + suffix.size()};
}

bool has_escape(std::string_view text, char mark, Escapes escapes) noexcept {
    for (std::size_t at = text.find(mark); at != std::string_view::npos; at = text.find(mark, at + 1)) {
        if (first_character(text.substr(at), escapes).size > 1) return true;
    }
    return false;
}

std::size_t header_name_size(std::string_view text) noexcept {
    for (const std::string_view name : {"Client-Cert:", "Client-Cert-Chain:"}) {
        if (starts_ignoring_case(text, name)) return name.size();
    }
    return 0;
}

}  // namespace

Unescaped first_character(std::string_view text, Escapes escapes) noexcept {
    const char c = text[0];
    switch (escapes) {
        case Escapes::form: return c == '+' ? Unescaped{' ', 1} : numbered(text, "%", 16, 2);
        case Escapes::percent: return numbered(text, "%", 16, 2);
        case Escapes::json: return numbered(text, "\\u", 16, 4);
        case Escapes::xml:
            return text.starts_with("&#x") ? numbered(text, "&#x", 16, 0, ";") : numbered(text, "&#", 10, 0, ";");
        case Escapes::base64url: return {c == '-' ? '+' : c == '_' ? '/' : c, 1};
        case Escapes::byte_sequences: return {c == ':' ? ' ' : c, 1};
        case Escapes::none: break;
    }
    return {c, 1};
}

Escapes find_escapes(std::string_view start) noexcept {
    const std::size_t begin = start.find("BEGIN");
    const bool has_pem = begin != std::string_view::npos &&
                         (begin == 0 || !Base64Decoder::is_digit(start[begin - 1]) || contains(start, "%2"));
    const std::size_t end = start.rfind("END");
    const std::string_view text = has_pem ? start.substr(begin, end > begin ? end - begin : end) : trim(start);
    if (has_escape(text, '%', Escapes::percent)) return text.starts_with("BEGIN+") ? Escapes::form : Escapes::percent;
    if (has_escape(text, '\\', Escapes::json)) return Escapes::json;
    if (has_escape(text, '&', Escapes::xml)) return Escapes::xml;
    if (has_pem) return Escapes::none;
    if (trim(text.substr(header_name_size(text))).starts_with(":M")) return Escapes::byte_sequences;
    const auto is_url_safe = [](char c) {
        return is_letter(c) || is_digit(c) || is_space(c) || contains("-_=\"'", {&c, 1});
    };
    const auto is_hex = [](char c) { return HexDecoder::is_digit(c) || is_space(c) || contains("-x\"'", {&c, 1}); };
    const bool url_safe = text.find_first_of("-_") != std::string_view::npos && std::ranges::all_of(text, is_url_safe);
    return url_safe && !std::ranges::all_of(text, is_hex) && !contains(text, "---") ? Escapes::base64url
                                                                                    : Escapes::none;
}

void unescape(std::shared_ptr<Input>& input, Escapes escapes) {
    if (escapes == Escapes::byte_sequences) input->consume(header_name_size(input->peek(Input::window)));
    Source source = [outer = std::move(input), escapes](std::span<std::uint8_t> room) -> Result<std::size_t> {
        const std::string_view text = outer->peek(longest_escape);
        if (auto failure = text.empty() ? outer->take_failure() : std::nullopt) return *failure;
        std::size_t taken = 0;
        std::size_t count = 0;
        for (; count < room.size() && !text.empty() && (taken == 0 || taken + longest_escape <= text.size()); ++count) {
            const auto [character, size] = first_character(text.substr(taken), escapes);
            room[count] = static_cast<std::uint8_t>(character);
            taken += size;
        }
        outer->consume(taken);
        return count;
    };
    input = std::make_shared<Input>(std::move(source));
}

}  // namespace keycodec::text
