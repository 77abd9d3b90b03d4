#include "crypto/limbs.hpp"

namespace keycodec::crypto {
namespace {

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
