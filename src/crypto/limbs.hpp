// Unsigned numbers as words, least significant first. Nothing here is constant-time, or is ever given a secret.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <keycodec/bytes.hpp>
#include <utility>

namespace keycodec::crypto {

using Limb = std::uint64_t;
using LimbSpan = std::span<Limb>;
using LimbView = std::span<const Limb>;

// a·b + c + carry, whose high half becomes the carry.
constexpr Limb multiply_add(Limb a, Limb b, Limb c, Limb& carry) noexcept {
#ifdef __SIZEOF_INT128__
    // GCC keeps these halves in registers, and would spill a 128-bit sum.
    const auto product = static_cast<__uint128_t>(a) * b;
    auto high = static_cast<Limb>(product >> 64U);
    Limb low = static_cast<Limb>(product) + c;
    high += static_cast<Limb>(low < c);
    low += carry;
    carry = high + static_cast<Limb>(low < carry);
    return low;
#else
    constexpr Limb half = 0xFFFFFFFF;
    const Limb low = (a & half) * (b & half) + (c & half) + (carry & half);
    const Limb cross = (a >> 32U) * (b & half) + (c >> 32U) + (low >> 32U);
    const Limb middle = (a & half) * (b >> 32U) + (cross & half) + (carry >> 32U);
    carry = (a >> 32U) * (b >> 32U) + (cross >> 32U) + (middle >> 32U);
    return middle << 32U | (low & half);
#endif
}

// (high, low) / divisor, where high < divisor.
constexpr Limb divide(Limb high, Limb low, Limb divisor) noexcept {
#ifdef __SIZEOF_INT128__
    return static_cast<Limb>((static_cast<__uint128_t>(high) << 64U | low) / divisor);
#else
    for (int bit = 0; bit < 64; ++bit) {
        const Limb doubled = high << 1U | low >> 63U;
        const bool fits = high >> 63U != 0 || doubled >= divisor;
        high = fits ? doubled - divisor : doubled;
        low = low << 1U | static_cast<Limb>(fits);
    }
    return low;
#endif
}

// Modulo 2^64. Newton's iteration doubles the correct bits each time, and an odd number is its own inverse modulo 8.
constexpr Limb inverse_of(Limb odd) noexcept {
    Limb inverse = odd;
    for (int bits = 3; bits < 64; bits *= 2) inverse *= 2 - odd * inverse;
    return inverse;
}

constexpr std::size_t limbs_for(std::size_t octets) noexcept { return (octets + sizeof(Limb) - 1) / sizeof(Limb); }

// Fills all of the limbs from a big-endian number that fits.
inline void load(ByteView number, LimbSpan limbs) noexcept {
    const std::size_t whole = std::min(number.size() / sizeof(Limb), limbs.size());
#pragma GCC unroll 4
    for (std::size_t i = 0; i < whole; ++i) {
        Limb limb = 0;
        std::memcpy(&limb, &number[number.size() - (i + 1) * sizeof(Limb)], sizeof(Limb));
        limbs[i] = std::endian::native == std::endian::little ? __builtin_bswap64(limb) : limb;
    }
    Limb top = 0;
    for (const std::uint8_t octet : number.first(number.size() % sizeof(Limb))) top = top << 8U | octet;
    for (Limb& limb : limbs.subspan(whole)) limb = std::exchange(top, 0);
}

// target −= factor·x, in as many limbs as x has. Returns what is still to be taken from the next.
inline Limb subtract_multiple(Limb* target, LimbView x, Limb factor) noexcept {
    Limb carry = 0;
    for (const Limb limb : x) {
        const Limb low = multiply_add(limb, factor, 0, carry);
        carry += static_cast<Limb>(*target < low);
        *target++ -= low;
    }
    return carry;
}

// target += factor·x, likewise.
inline Limb add_multiple(Limb* target, LimbView x, Limb factor) noexcept {
    Limb carry = 0;
    for (const Limb limb : x) {
        *target = multiply_add(limb, factor, *target, carry);
        ++target;
    }
    return carry;
}

// Both wrap around.
inline void add_limb(LimbSpan number, Limb addend) noexcept {
    for (std::size_t i = 0; addend != 0 && i < number.size(); ++i) {
        number[i] += addend;
        addend = static_cast<Limb>(number[i] < addend);
    }
}

inline void subtract_limb(LimbSpan number, Limb taken) noexcept {
    for (std::size_t i = 0; taken != 0 && i < number.size(); ++i) {
        const auto borrow = static_cast<Limb>(number[i] < taken);
        number[i] -= taken;
        taken = borrow;
    }
}

inline LimbView trimmed(LimbView number) noexcept {
    while (!number.empty() && number.back() == 0) number = number.first(number.size() - 1);
    return number;
}

// The bits of (high, low) from `shift` up, where 0 ≤ shift < 64.
constexpr Limb window(Limb high, Limb low, Limb shift) noexcept { return low >> shift | high << 1U << (63U - shift); }

// The 64 bits of the number from `position` up, which must be inside it.
constexpr Limb bits_from(LimbView number, std::size_t position) noexcept {
    const std::size_t index = position / 64;
    return window(index + 1 < number.size() ? number[index + 1] : 0, number[index], position % 64);
}

// The Jacobi symbol of a over the odd n: 1, −1 or 0. Here a < n, which has up to nine limbs.
int jacobi(LimbView a, LimbView n) noexcept;

}  // namespace keycodec::crypto
