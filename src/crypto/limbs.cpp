#include "crypto/limbs.hpp"

#include <cmath>

namespace keycodec::crypto {
namespace {

constexpr Limb all_ones = ~Limb{0};

// The bits of (high, low) from `shift` up, where 0 ≤ shift < 64.
constexpr Limb window(Limb high, Limb low, unsigned shift) noexcept {
    return low >> shift | high << 1U << (63U - shift);
}

// Newton's iteration from above. One of the top two bits of `high` is set.
Limb root_of_two_limbs(Limb high, Limb low) noexcept {
    const Limb guess = static_cast<Limb>(std::sqrt(static_cast<double>(high))) + 2;
    Limb root = guess >> 32U != 0 ? all_ones : guess << 32U;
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

// One run of the binary algorithm: until both numbers fit into one limb less, or a is zero. `flips` counts in its
// second bit. The loops have a fixed length and the swap no branch, since half of the branches would be guessed wrong.
template <std::size_t Size>
int jacobi_within(std::array<Limb, Size> a, std::array<Limb, Size> n, Limb flips) noexcept {
    while (Size == 1 || (a.back() | n.back()) != 0) {
        if (a[0] == 0) {
            if (trimmed(a).empty()) return trimmed(n).size() != 1 || n[0] != 1 ? 0 : (flips & 2U) != 0 ? -1 : 1;
            std::rotate(a.begin(), a.begin() + 1, a.end());
            continue;
        }
        const auto zeros = static_cast<unsigned>(std::countr_zero(a[0]));
        flips ^= Limb{zeros} << 1U & (n[0] ^ n[0] >> 1U);
        std::array<Limb, Size> difference{};
        Limb borrow = 0;
#pragma GCC unroll 8
        for (std::size_t i = 0; i < Size; ++i) {
            a[i] = window(i + 1 < Size ? a[i + 1] : 0, a[i], zeros);
            const Limb plain = a[i] - n[i];
            difference[i] = plain - borrow;
            borrow = Limb{a[i] < n[i]} | Limb{plain < borrow};
        }
        const Limb swap = 0 - borrow;
        flips ^= swap & a[0] & n[0];
#pragma GCC unroll 8
        for (std::size_t i = 0; i < Size; ++i) {
            n[i] ^= swap & (n[i] ^ a[i]);
            a[i] = (difference[i] ^ swap) + borrow;
            borrow = Limb{a[i] < borrow};
        }
    }
    if constexpr (Size > 1) {
        std::array<Limb, Size - 1> shorter_a{};
        std::array<Limb, Size - 1> shorter_n{};
        std::copy_n(a.begin(), Size - 1, shorter_a.begin());
        std::copy_n(n.begin(), Size - 1, shorter_n.begin());
        return jacobi_within(shorter_a, shorter_n, flips);
    }
    return 0;
}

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

int jacobi(LimbView a, LimbView n) noexcept {
    const auto within = [&]<std::size_t Size>(std::array<Limb, Size> top) {
        auto bottom = top;
        std::ranges::copy(trimmed(a), top.begin());
        std::ranges::copy(trimmed(n), bottom.begin());
        return jacobi_within(top, bottom, 0);
    };
    return trimmed(n).size() <= 4 ? within(std::array<Limb, 4>{}) : within(std::array<Limb, 9>{});
}

}  // namespace keycodec::crypto
