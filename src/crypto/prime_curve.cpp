#include "crypto/prime_curve.hpp"

#include <algorithm>

namespace keycodec::crypto {
namespace {

using Limb = std::uint64_t;
using Limbs = PrimeCurve::Limbs;

constexpr Limbs one{1};

// a·b + c + carry, whose high half becomes the carry.
inline Limb multiply_add(Limb a, Limb b, Limb c, Limb& carry) noexcept {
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

Limbs to_limbs(ByteView number) noexcept {
    Limbs limbs{};
    for (Limb& limb : limbs) {
        if (number.size() < sizeof(Limb)) {
            for (const std::uint8_t octet : number) limb = limb << 8U | octet;
            break;
        }
#pragma GCC unroll 8
        for (const std::uint8_t octet : number.last<sizeof(Limb)>()) limb = limb << 8U | octet;
        number = number.first(number.size() - sizeof(Limb));
    }
    return limbs;
}

template <std::size_t Size>
bool less(const Limbs& a, const Limbs& b) noexcept {
    std::size_t i = Size - 1;
    while (i > 0 && a[i] == b[i]) --i;
    return a[i] < b[i];
}

// Brings a value below 2p, with `overflow` as its top bit, below p.
template <std::size_t Size>
void reduce(Limbs& value, Limb overflow, const Limbs& p) noexcept {
    if (overflow == 0 && less<Size>(value, p)) return;
    Limb carry = 1;
    for (std::size_t i = 0; i < Size; ++i) value[i] = multiply_add(~p[i], 1, value[i], carry);
}

template <std::size_t Size>
Limbs add(Limbs sum, const Limbs& addend, const Limbs& p) noexcept {
    Limb carry = 0;
    for (std::size_t i = 0; i < Size; ++i) sum[i] = multiply_add(addend[i], 1, sum[i], carry);
    reduce<Size>(sum, carry, p);
    return sum;
}

// Newton's iteration doubles the correct bits each time, and an odd number is its own inverse modulo 8.
Limb inverse_of(Limb odd) noexcept {
    Limb inverse = odd;
    for (int bits = 3; bits < 64; bits *= 2) inverse *= 2 - odd * inverse;
    return inverse;
}

}  // namespace

// x·y/R modulo p.
template <std::size_t Size>
Limbs PrimeCurve::multiply(const Limbs& x, const Limbs& y) const noexcept {
    Limbs sum{};
    Limb top = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < Size; ++i) {
        Limb product_carry = 0;
        Limb reduction_carry = 0;
        const Limb lowest = multiply_add(x[0], y[i], sum[0], product_carry);
        const Limb factor = lowest * minus_inverse_;  // this many p clear the lowest limb
        multiply_add(factor, p_[0], lowest, reduction_carry);
#pragma GCC unroll 9
        for (std::size_t k = 1; k < Size; ++k) {
            sum[k - 1] = multiply_add(factor, p_[k], multiply_add(x[k], y[i], sum[k], product_carry), reduction_carry);
        }
        sum[Size - 1] = multiply_add(product_carry, 1, reduction_carry, top);
    }
    reduce<Size>(sum, top, p_);
    return sum;
}

// Both sides are computed over R², which spares converting the coordinates.
template <std::size_t Size>
bool PrimeCurve::contains(const Limbs& x, const Limbs& y) const noexcept {
    if (!less<Size>(x, p_) || !less<Size>(y, p_)) return false;
    const Limbs x_squared_plus_a = add<Size>(multiply<Size>(x, x), a_over_r_, p_);
    return add<Size>(multiply<Size>(x_squared_plus_a, x), b_over_r_squared_, p_) ==
           multiply<Size>(multiply<Size>(y, y), one);
}

// Loops of a fixed length are unrolled, so the code is compiled for the sizes of P-256, P-384 and P-521.
template <class Function>
auto PrimeCurve::with_size(const Function& function) const noexcept {
    if (size_ <= 4) return function(std::integral_constant<std::size_t, 4>());
    if (size_ <= 6) return function(std::integral_constant<std::size_t, 6>());
    return function(std::integral_constant<std::size_t, max_limbs>());
}

PrimeCurve::PrimeCurve(ByteView p, ByteView a, ByteView b) noexcept
    : size_((p.size() + sizeof(Limb) - 1) / sizeof(Limb)), p_(to_limbs(p)), minus_inverse_(0 - inverse_of(p_[0])) {
    with_size([&](auto size) {
        a_over_r_ = multiply<size>(to_limbs(a), one);
        b_over_r_squared_ = multiply<size>(multiply<size>(to_limbs(b), one), one);
    });
}

bool PrimeCurve::contains(ByteView x, ByteView y) const noexcept {
    return with_size([&](auto size) { return contains<size>(to_limbs(x), to_limbs(y)); });
}

}  // namespace keycodec::crypto
