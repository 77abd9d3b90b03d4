#include "crypto/curves/prime_curve.hpp"

#include "crypto/limbs.hpp"

namespace keycodec::crypto {
namespace {

using Limbs = PrimeCurve::Limbs;

constexpr Limbs one{1};

Limbs to_limbs(ByteView number) noexcept {
    Limbs limbs{};
    load(number, LimbSpan(limbs).first(std::min(limbs.size(), limbs_for(number.size()))));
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
[[gnu::always_inline]] inline Limbs add(Limbs sum, const Limbs& addend, const Limbs& p) noexcept {
    Limb carry = 0;
    for (std::size_t i = 0; i < Size; ++i) sum[i] = multiply_add(addend[i], 1, sum[i], carry);
    reduce<Size>(sum, carry, p);
    return sum;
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
    : size_(limbs_for(p.size())), p_(to_limbs(p)), minus_inverse_(0 - inverse_of(p_[0])) {
    with_size([&](auto size) {
        a_over_r_ = multiply<size>(to_limbs(a), one);
        b_over_r_squared_ = multiply<size>(multiply<size>(to_limbs(b), one), one);
    });
}

// Each power of R is a square, so none of them changes the answer.
bool PrimeCurve::has_edwards_x(ByteView y, ByteView factor) const noexcept {
    return with_size([&](auto size) {
        const Limbs given = to_limbs(y);
        const Limbs squared = multiply<size>(given, given);
        Limbs minus_one = p_;
        --minus_one[0];
        const Limbs above = add<size>(squared, multiply<size>(minus_one, one), p_);
        const Limbs below = add<size>(multiply<size>(squared, a_over_r_), multiply<size>(b_over_r_squared_, one), p_);
        return jacobi(multiply<size>(multiply<size>(above, below), to_limbs(factor)), p_) >= 0;
    });
}

bool PrimeCurve::contains(ByteView x, ByteView y) const noexcept {
    return with_size([&](auto size) { return contains<size>(to_limbs(x), to_limbs(y)); });
}

}  // namespace keycodec::crypto
