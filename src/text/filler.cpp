// What may stand between the digits of base64 or hex.
#include "core/strings.hpp"
#include "text/base64.hpp"

namespace keycodec::text {

std::size_t filler_size(std::string_view text) noexcept {
    if (text.empty()) return 0;
    if (is_space(text[0]) || text[0] == '\xA0') return 1;
    if (static_cast<unsigned char>(text[0]) < 0x80 && text[0] != '\\') return 0;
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
