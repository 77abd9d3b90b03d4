#include "text/scanner.hpp"

#include "text/shape.hpp"

namespace keycodec::text {

Failure check_piece_size(ByteView start, std::size_t size, const Limits& limits) {
    if (size <= limits.object_bytes) return std::nullopt;
    const auto form = form_by_tags(start);
    const bool large = form && may_be_large(*form);
    if (large && size <= limits.crl_bytes) return std::nullopt;
    return over_limit(concat("the object has ", size, " bytes or more"), large ? limits.crl_bytes : limits.object_bytes,
                      large ? "crl_bytes" : "object_bytes", {.offset = 0});
}

std::size_t filler_size(std::string_view text) noexcept {
    if (text.empty()) return 0;
    if (is_space(text[0]) || text[0] == '\xA0') return 1;
    if (text[0] > 0 && text[0] != '\\') return 0;
    for (const std::string_view invisible : {"\u00A0", "\u200B", "\uFEFF"}) {
        if (text.starts_with(invisible)) return invisible.size();
    }
    const std::size_t backslashes = text.substr(0, longest_filler).find_first_not_of('\\');
    if (backslashes == 0 || backslashes == std::string_view::npos) return 0;
    const char escaped = text[backslashes];
    if (escaped == 'n' || escaped == 'r' || escaped == 't') return backslashes + 1;
    return is_space(escaped) || escaped == '/' ? backslashes : 0;
}

}  // namespace keycodec::text
