// A view of an INTEGER, with the few questions that need no arithmetic.
#pragma once

#include <bit>
#include <compare>
#include <keycodec/bytes.hpp>
#include <optional>

namespace keycodec {

constexpr std::size_t octets_for(std::size_t bits) noexcept { return (bits + 7) / 8; }

inline ByteView without_leading_zeros(ByteView number) noexcept {
    while (!number.empty() && number.front() == 0) number = number.subspan(1);
    return number;
}

// The value of a big-endian number that fits. `above` fills the bits before it.
template <class Number>
constexpr Number value_of_octets(ByteView number, Number above = 0) noexcept {
    for (const std::uint8_t octet : number) above = above << 8U | octet;
    return above;
}

// The number is unsigned and big-endian.
inline std::size_t bit_length(ByteView number) noexcept {
    number = without_leading_zeros(number);
    return number.empty() ? 0 : 8 * number.size() - static_cast<std::size_t>(std::countl_zero(number.front()));
}

// Orders two unsigned big-endian numbers. Not for secrets: it stops at the first difference.
inline std::strong_ordering compare_numbers(ByteView a, ByteView b) noexcept {
    a = without_leading_zeros(a);
    b = without_leading_zeros(b);
    return a.size() != b.size() ? a.size() <=> b.size() : text_of(a).compare(text_of(b)) <=> 0;
}

// Orders two numbers in two's complement, neither of them padded.
inline std::strong_ordering compare_signed(ByteView a, ByteView b) noexcept {
    const bool negative = a.front() >= 0x80;
    if (negative != (b.front() >= 0x80)) return negative ? std::strong_ordering::less : std::strong_ordering::greater;
    if (a.size() != b.size()) return negative ? b.size() <=> a.size() : a.size() <=> b.size();
    return text_of(a).compare(text_of(b)) <=> 0;
}

class IntegerView {
public:
    IntegerView() = default;  // an absent one
    explicit IntegerView(ByteView contents) noexcept : contents_(contents) {}

    // Two's complement, as DER has it.
    [[nodiscard]] ByteView contents() const noexcept { return contents_; }

    // Without leading zeros. It means nothing for a negative number.
    [[nodiscard]] ByteView magnitude() const noexcept { return without_leading_zeros(contents_); }
    [[nodiscard]] std::size_t bits() const noexcept { return bit_length(contents_); }

    [[nodiscard]] bool present() const noexcept { return !contents_.empty(); }
    [[nodiscard]] bool negative() const noexcept { return present() && contents_.front() >= 0x80; }
    [[nodiscard]] bool positive() const noexcept { return !negative() && !magnitude().empty(); }
    [[nodiscard]] bool odd() const noexcept { return present() && (contents_.back() & 1U) != 0; }

    // None if it is absent, negative or beyond 64 bits.
    [[nodiscard]] std::optional<std::uint64_t> value() const noexcept {
        if (!present() || negative() || bits() > 64) return std::nullopt;
        return value_of_octets<std::uint64_t>(magnitude());
    }

    // None if it is absent or beyond 64 bits with its sign.
    [[nodiscard]] std::optional<std::int64_t> signed_value() const noexcept {
        if (!present() || contents_.size() > 8) return std::nullopt;
        return static_cast<std::int64_t>(value_of_octets<std::uint64_t>(contents_, negative() ? UINT64_MAX : 0));
    }

    // Whether 1 < this < limit.
    [[nodiscard]] bool between_one_and(const IntegerView& limit) const noexcept {
        return !negative() && !limit.negative() && bits() > 1 && compare_numbers(contents_, limit.contents_) < 0;
    }

    // DER has one encoding for each number.
    bool operator==(const IntegerView& other) const noexcept { return text_of(contents_) == text_of(other.contents_); }

private:
    ByteView contents_;
};

}  // namespace keycodec
