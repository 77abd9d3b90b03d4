#include "text/wrapping/raw.hpp"

#include "text/base64.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::text {

std::optional<Buffer> binary_or_digits(std::string_view all) {
    const auto narrowed = from_wide(all);
    const std::string_view text = without_mark(narrowed ? text_of(narrowed->view()) : all);
    if (!std::ranges::all_of(text, is_plain_text)) return Buffer(bytes_of(all));
    Buffer digits;
    for (const char c : text) {
        if (!is_space(c) && c != ':' && c != '"') digits.append({&c, 1});
    }
    return decode_hex_or_base64(text_of(digits.view()));
}

}  // namespace keycodec::text
