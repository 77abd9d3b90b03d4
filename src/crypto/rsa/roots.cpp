#include "crypto/rsa/roots.hpp"

#include <cmath>

namespace keycodec::crypto {
namespace {

constexpr Limb all_ones = ~Limb{0};

// Newton's iteration from above. One of the top two bits of `high` is set.
Limb root_of_two_limbs(Limb high, Limb low) noexcept {
    const Limb guess = static_cast<Limb>(std::sqrt(static_cast<double>(high)) * 0x1p16) + 2;
    Limb root = guess >> 48U != 0 ? all_ones : guess << 16U;
    while (high < root) {
        const Limb quotient = divide(high, low, root);
        if (quotient >= root) break;
        root = quotient + (root - quotient) / 2;
    }
    return root;
}

// Gives the root one more limb, as by hand. `twice` is twice the root so far, from the new limb up; `rest` is what
// the number exceeds its square by, from the square of that place up, in one limb more.
void add_digit(Limb digit, LimbSpan twice, LimbSpan rest) noexcept {
    twice[0] = digit;
    rest.back() -= subtract_multiple(rest.data(), twice, digit);
    add_limb(twice, digit);
    while (rest.back() != 0) {  // it has gone below zero, since the digit was guessed too high
        subtract_limb(twice, 1);
        rest.back() += add_multiple(rest.data(), twice, 1);
        subtract_limb(twice, 1);
    }
}

#ifdef __SIZEOF_INT128__
// The root's first digit has 61 bits, and each further one stands for 50. A digit is never corrected. It may be a
// little too large, or negative, and the next one makes up for that. Only the upper half of the square is formed.
//
// Each remainder is below 1.1 times the divisor, so each digit stays below 2^51 if there are at most 400 of them.
// The last remainder then leaves the root less than 1.2 from the true one.
class RootDigits {
public:
    static constexpr std::size_t fewest_limbs = 5;
    static constexpr std::size_t most_limbs = 512;

    RootDigits(LimbView n, LimbSpan room) noexcept
        : first_place_((64 * n.size() - static_cast<std::size_t>(std::countl_zero(n.back())) + 1) / 2 - 61),
          digits_(room.first(1 + (first_place_ + width - 1) / width)) {
        const Limb high = bits_from(n, 2 * first_place_ + 58);
        const Limb low = bits_from(n, 2 * first_place_);
        const Limb first = digits_[0] = root_of_two_limbs(high, low << 6U) >> 3U;
        const Limb twice_first = 2 * first;
        const auto reciprocal = static_cast<std::int64_t>(divide(Limb{1} << 56U, 0, twice_first));
        Limb remainder = low - first * first;
        for (std::size_t k = 1; k < digits_.size(); ++k) {
            const __int128_t added = (bits_from(n, 2 * first_place_ - width * k) & mask) - column(k);
            const std::int64_t top =
                (static_cast<std::int64_t>(remainder) >> (56 - width)) + static_cast<std::int64_t>(added >> 56);
            digits_[k] = static_cast<Limb>(__int128_t{top} * reciprocal >> 64);
            remainder = (remainder << width) + static_cast<Limb>(added) - digits_[k] * twice_first;
        }
    }

    // The bits after the point are dropped.
    void write(LimbSpan root) const noexcept {
        std::ranges::fill(root, 0);
        const auto put = [&](Limb bits, std::size_t place) {
            root[place / 64] |= bits << place % 64;
            root[place / 64 + 1] = window(0, bits >> 1U, 63 - place % 64);
        };
        std::size_t k = digits_.size() - 1;
        root[0] = (digits_[k] & mask) >> (width * k - first_place_);
        std::int64_t carry = digit(k) >> width;
        while (--k > 0) {
            carry += digit(k);
            put(static_cast<Limb>(carry) & mask, first_place_ - width * k);
            carry >>= width;
        }
        put(static_cast<Limb>(carry + digit(0)), first_place_);
    }

private:
    static constexpr unsigned width = 50;
    static constexpr Limb mask = (Limb{1} << width) - 1;

    [[nodiscard]] std::int64_t digit(std::size_t k) const noexcept { return static_cast<std::int64_t>(digits_[k]); }

    // What the digits from 1 to k − 1 add to the square, at the place of digit k. The newest digit is used last.
    [[nodiscard]] __int128_t column(std::size_t k) const noexcept {
        __int128_t sum = 0;
#pragma GCC unroll 2
        for (std::size_t i = (k - 1) / 2; i > 0; --i) sum += __int128_t{digit(i)} * digit(k - i);
        return 2 * sum + (k % 2 == 0 ? __int128_t{digit(k / 2)} * digit(k / 2) : 0);
    }

    std::size_t first_place_;
    LimbSpan digits_;
};
#endif

}  // namespace

bool integer_root(LimbView n, LimbSpan root, LimbSpan room) noexcept {
    n = trimmed(n);
    std::ranges::fill(root, 0);
    if (n.empty()) return true;

    // An even shift fills an even number of limbs, so that each digit can be guessed from the top ones.
    const std::size_t half = (n.size() + 1) / 2;
    const std::size_t padding = n.size() % 2;
    const unsigned shift = static_cast<unsigned>(std::countl_zero(n.back())) & ~1U;
    const LimbSpan rest = room.first(2 * half + 1);
    const LimbSpan twice = room.subspan(rest.size(), half + 1);
    std::ranges::fill(room.first(rest.size() + twice.size()), 0);
    for (std::size_t i = 0; i < n.size(); ++i)
        rest[i + padding] = n[i] << shift | (i > 0 ? n[i - 1] >> 1U >> (63U - shift) : 0);

    const Limb top = root_of_two_limbs(rest[2 * half - 1], rest[2 * half - 2]);
    for (std::size_t place = half; place-- > 0;) {
        const LimbSpan part = rest.subspan(2 * place, half + 2 - place);
        const Limb high = window(rest[half + place + 1], rest[half + place], 1);
        const Limb low = window(rest[half + place], rest[half + place - 1], 1);
        add_digit(place + 1 == half ? top
                  : high >= top     ? all_ones
                                    : divide(high, low, top),
                  twice.subspan(place), part);
    }
    const unsigned back = 1 + shift / 2 + 32 * static_cast<unsigned>(padding);
    for (std::size_t i = 0; i < half; ++i) root[i] = back == 64 ? twice[i + 1] : window(twice[i + 1], twice[i], back);
    return trimmed(rest).empty();
}

void approximate_root(LimbView n, LimbSpan root, LimbSpan room) noexcept {
#ifdef __SIZEOF_INT128__
    n = trimmed(n);
    if (n.size() >= RootDigits::fewest_limbs && n.size() <= RootDigits::most_limbs)
        return RootDigits(n, room).write(root);
#endif
    integer_root(n, root, room);
}

}  // namespace keycodec::crypto
