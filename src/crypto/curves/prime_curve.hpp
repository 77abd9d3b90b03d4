// Whether a public point satisfies y² = x³ + ax + b over a prime field.
//
// OpenSSL answers the same question, but takes several allocations and longer than all the rest of loading a key.
// This is four Montgomery multiplications on the stack. It is not constant-time, and is never given a secret.
#pragma once

#include <array>
#include <keycodec/bytes.hpp>

namespace keycodec::crypto {

class PrimeCurve {
public:
    static constexpr std::size_t max_limbs = 9;
    static constexpr std::size_t max_bits = 64 * max_limbs;
    using Limbs = std::array<std::uint64_t, max_limbs>;  // least significant first

    // p is odd and has up to max_bits; a and b are below it.
    PrimeCurve(ByteView p, ByteView a, ByteView b) noexcept;

    // Each coordinate is as long as p. False, too, if one is not below it.
    [[nodiscard]] bool contains(ByteView x, ByteView y) const noexcept;

    // The same arithmetic serves an Edwards curve: whether (y² − 1)·(a·y² + b)·factor is a square. Both are below p.
    [[nodiscard]] bool has_edwards_x(ByteView y, ByteView factor) const noexcept;

private:
    template <std::size_t Size>
    [[nodiscard]] bool contains(const Limbs& x, const Limbs& y) const noexcept;

    template <std::size_t Size>
    [[nodiscard]] Limbs multiply(const Limbs& x, const Limbs& y) const noexcept;

    template <class Function>
    auto with_size(const Function& function) const noexcept;

    std::size_t size_;
    Limbs p_;
    std::uint64_t minus_inverse_;  // −1/p modulo 2^64
    Limbs a_over_r_{};             // R is 2^(64·limbs)
    Limbs b_over_r_squared_{};
};

}  // namespace keycodec::crypto
