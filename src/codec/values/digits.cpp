#include "codec/values/digits.hpp"

#include "codec/values/integer.hpp"
#include "text/base64.hpp"

namespace keycodec::codec {

void append_decimal(std::string& text, ByteView number, unsigned bits, std::uint32_t less) {
    constexpr std::uint32_t base = 1'000'000'000;
    constexpr std::size_t bits_at_a_time = 28;
    std::array<std::uint32_t, 8 * longest_decimal / bits_at_a_time + 1> digits;  // the least significant first
    digits[0] = 0;
    std::size_t size = 1;
    for (std::size_t count = 0; !number.empty(); number = number.subspan(count)) {
        count = std::min(bits_at_a_time / bits, number.size());
        std::uint64_t carry = 0;
        for (const std::uint8_t octet : number.first(count)) carry = carry << bits | (octet & ((1U << bits) - 1));
        for (std::size_t i = 0; i < size; ++i, carry /= base) {
            carry += std::uint64_t{digits[i]} << (bits * count);
            digits[i] = static_cast<std::uint32_t>(carry % base);
        }
        if (carry != 0) digits[size++] = static_cast<std::uint32_t>(carry);
    }
    for (std::size_t i = 0; i < size && less != 0; ++i) {
        const std::uint32_t borrow = digits[i] < less ? 1 : 0;
        digits[i] += borrow * base - std::exchange(less, borrow);
    }
    if (size > 1 && digits[size - 1] == 0) --size;
    text += std::to_string(digits[size - 1]);
    for (std::size_t i = size - 1; i > 0; --i) text.append(std::to_string(base + digits[i - 1]), 1);
}

void append_hex_number(Buffer& text, ByteView contents) {
    asn1::Octets magnitude(contents);
    const bool negative = IntegerView(contents).negative();
    if (negative) negate(magnitude);
    Buffer digits;
    text::append_hex(digits, magnitude);
    const std::string_view all = text_of(digits.view());
    text.append(negative ? "-0x" : "0x");
    text.append(all.substr(std::min(all.find_first_not_of('0'), all.size() - 1)));
}

void negate(asn1::Octets& number) noexcept {
    unsigned carry = 1;
    for (auto octet = number.rbegin(); octet != number.rend(); ++octet, carry >>= 8U)
        *octet = static_cast<std::uint8_t>(carry += *octet ^ 0xFFU);
}

}  // namespace keycodec::codec
