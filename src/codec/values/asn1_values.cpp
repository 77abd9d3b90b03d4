#include <keycodec/asn1_values.hpp>

#include "codec/tlv/contents.hpp"
#include "codec/values/digits.hpp"
#include "codec/values/integer.hpp"
#include "codec/values/time.hpp"
#include "core/buffer.hpp"

namespace keycodec::asn1 {

void detail::wipe_and_free(void* memory, std::size_t size) noexcept {
    keycodec::detail::wipe(memory, size);
    ::operator delete(memory);
}

Integer::Integer(std::uint64_t bits, bool negative) {
    std::array<std::uint8_t, 9> octets{negative ? std::uint8_t{0xFF} : std::uint8_t{0}};
    for (std::size_t i = 8; i > 0; --i, bits >>= 8U) octets[i] = static_cast<std::uint8_t>(bits);
    *this = from_contents(octets);
}

Integer Integer::from_magnitude(ByteView magnitude) {
    Octets contents(magnitude.size() + 1);
    std::ranges::copy(magnitude, contents.begin() + 1);
    return from_contents(contents);
}

Integer Integer::from_contents(ByteView contents) {
    Integer number;
    number.contents_ = codec::trim_integer(contents);
    return number;
}

ByteView Integer::contents() const noexcept {
    static constexpr std::array<std::uint8_t, 1> zero{};
    return contents_.empty() ? ByteView(zero) : ByteView(contents_);
}

ByteView Integer::magnitude() const noexcept { return negative() ? ByteView() : without_leading_zeros(contents_); }

std::string Integer::text() const {
    if (contents().size() > codec::longest_decimal) {
        Buffer hex;
        codec::append_hex_number(hex, contents());
        return std::string(text_of(hex.view()));
    }
    Octets amount(contents());
    if (negative()) codec::negate(amount);
    std::string digits = negative() ? "-" : "";
    codec::append_decimal(digits, amount, 8);
    return digits;
}

std::strong_ordering Integer::compare(const Integer& other) const noexcept {
    return compare_signed(contents(), other.contents());
}

Bits::Bits(ByteView octets, std::size_t size) : size_(std::min(size, 8 * octets.size())) {
    octets_ = octets.first(octets_for(size_));
    if (size_ % 8 != 0) octets_.back() &= static_cast<std::uint8_t>(0xFF00U >> size_ % 8);
}

bool Bits::test(std::size_t bit) const noexcept { return bit < size_ && (octets_[bit / 8] & 0x80U >> bit % 8) != 0; }

void Bits::set(std::size_t bit, bool value) {
    if (test(bit) == value) return;
    size_ = std::max(size_, bit + 1);
    octets_.resize(octets_for(size_));
    octets_[bit / 8] ^= static_cast<std::uint8_t>(0x80U >> bit % 8);
    if (bit + 1 < size_) return;
    while (size_ > 0 && !test(size_ - 1)) --size_;
    octets_.resize(octets_for(size_));
}

UtcTime UtcTime::at(std::chrono::sys_seconds time) {
    const std::string text = codec::to_generalized_time(time);
    return {text >= "1950" && text < "2050" ? text.substr(2) : ""};
}

GeneralizedTime GeneralizedTime::at(std::chrono::sys_seconds time) { return {codec::to_generalized_time(time)}; }

std::optional<std::chrono::sys_seconds> UtcTime::time() const noexcept {
    return codec::parse_time(codec::tag::utc_time, bytes_of(text));
}

std::optional<std::chrono::sys_seconds> GeneralizedTime::time() const noexcept {
    return codec::parse_time(codec::tag::generalized_time, bytes_of(text));
}

}  // namespace keycodec::asn1
