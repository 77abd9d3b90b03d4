#include "codec/oid.hpp"

namespace keycodec {
namespace {

// An arc in decimal, least significant digit first.
using Digits = std::string;

void multiply_and_add(Digits& digits, int factor, int carry) {
    for (char& digit : digits) {
        carry += (digit - '0') * factor;
        const int remainder = (carry % 10 + 10) % 10;
        digit = static_cast<char>('0' + remainder);
        carry = (carry - remainder) / 10;
    }
    for (; carry > 0; carry /= 10) digits += static_cast<char>('0' + carry % 10);
    while (digits.size() > 1 && digits.back() == '0') digits.pop_back();
}

}  // namespace

std::string to_dotted(ByteView octets, bool relative) {
    constexpr std::size_t longest = longest_dotted_oid;
    std::string text;
    Digits arc = "0";
    for (const std::uint8_t octet : octets.first(std::min(octets.size(), longest))) {
        multiply_and_add(arc, 128, octet & 0x7F);
        if (octet >= 0x80) continue;
        if (text.empty() && !relative) {  // the first two arcs share one number (X.690 §8.19.4)
            const int root = std::min(octets[0] / 40, 2);
            multiply_and_add(arc, 1, -40 * root);
            text = std::to_string(root);
        }
        text.append(text.empty() ? 0 : 1, '.').append(arc.rbegin(), arc.rend());
        arc = "0";
    }
    return octets.size() > longest ? text + "..." : text;
}

}  // namespace keycodec
