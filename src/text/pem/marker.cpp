#include "text/pem/marker.hpp"

#include "text/base64.hpp"

namespace keycodec::text {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool is_high(char c) noexcept { return static_cast<unsigned char>(c) >= 0x80; }

// What a hyphen may have become: a dash in any encoding, a replacement for one, or another character for lines.
bool is_dash(char c) noexcept { return c == '-' || c == '?' || c == '_' || c == '=' || c == '~' || is_high(c); }

bool is_label_character(char c) noexcept { return is_letter(c) || is_digit(c) || c == ' ' || c == '.' || c == '#'; }

// Whether base64 or a header starts soon, and before any further BEGIN.
bool has_body(std::string_view text) noexcept {
    constexpr std::size_t nearest = 96;
    constexpr std::size_t convincing_run = 32;
    for (std::size_t at = 0; at < std::min(text.size(), nearest);) {
        const std::string_view rest = text.substr(at);
        if (starts_ignoring_case(rest, "BEGIN")) return false;
        const std::size_t run = count_leading(rest, Base64Decoder::is_digit);
        const bool mixed = count_leading(rest, HexDecoder::is_digit) < run;  // not a digest in hex
        const bool padded = run >= 8 && rest.substr(run).starts_with("==");
        if (at > 0 && ((mixed && (run >= convincing_run || padded)) || rest.starts_with("Proc-Type:"))) return true;
        at += std::max<std::size_t>(run, 1);
    }
    return false;
}

}  // namespace

std::size_t distance_to_marker(std::string_view text, char before) noexcept {
    const char* const start = text.data();
    const char* const end = start + text.size();
    const char* at = start;
    for (; at != end && *at != '-'; before = *at++) {
        if (*at == 'B' ? !is_letter(before) && !is_digit(before) : (*at == 'b' || *at == 'E') && is_dash(before)) break;
    }
    return static_cast<std::size_t>(at - start);
}

std::optional<Marker> read_marker(std::string_view text) {
    text = text.substr(0, longest_marker);
    const std::size_t hyphens = count_hyphens(text);
    if (hyphens < 3) return std::nullopt;
    const std::size_t word = hyphens + (text.substr(hyphens).starts_with(' ') ? 1 : 0);
    const bool begins = starts_ignoring_case(text.substr(word), "BEGIN ");
    if (!begins && !starts_ignoring_case(text.substr(word), "END ")) return std::nullopt;
    const std::size_t label = text.find(' ', word);
    const std::size_t end = text.find("--", label);
    if (end == npos) return std::nullopt;
    const std::string_view between = text.substr(label, end - label);
    if (std::ranges::any_of(between, [](char c) { return c == '\r' || c == '\n'; })) return std::nullopt;
    return Marker{begins, std::string(trim(between)), end};
}

std::optional<Marker> read_damaged_marker(std::string_view text, char before, bool (*knows_label)(std::string_view)) {
    text = text.substr(0, longest_damaged_marker);
    const bool begins = text.starts_with("BEGIN") || (is_dash(before) && starts_ignoring_case(text, "BEGIN"));
    if (!begins && !text.starts_with("END")) return std::nullopt;
    const std::size_t word = begins ? 5 : 3;
    const std::string_view rest =
        text.substr(word + count_leading(text.substr(word), [](char c) { return is_space(c) || is_high(c); }));
    const std::string_view label = trim(rest.substr(0, count_leading(rest, is_label_character)));
    if (!begins) return knows_label(label) ? std::optional(Marker{false, std::string(label), word}) : std::nullopt;

    // Without dashes before it, BEGIN may be a word in a sentence. It then counts only with a known label.
    const auto starts_known = [&] {
        for (std::size_t end = label.size(); end != npos && end > 0; end = label.rfind(' ', end - 1)) {
            if (knows_label(label.substr(0, end))) return true;
        }
        return false;
    };
    if (!has_body(text.substr(word)) || (!is_dash(before) && !starts_known())) return std::nullopt;
    return Marker{
        true, std::string(label), word,
        is_high(before)
            ? unsupported(dashes)
            : malformed(
                  "the BEGIN line is damaged; it must be five hyphens, BEGIN, a space, the label and five hyphens")};
}

}  // namespace keycodec::text
