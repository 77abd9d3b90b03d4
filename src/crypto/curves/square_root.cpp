// Square roots modulo a prime, which decompress a point. They are for public numbers only.
#include "crypto/curves/ec_group.hpp"

namespace keycodec::crypto {
namespace {

// Cipolla's method: if w = t² − value is no square, (t + √w)^((p + 1)/2) is a root of the value.
void cipolla(BIGNUM* value, BN_ULONG t, const BIGNUM* w, const BIGNUM* p, Scratch& scratch) {
    BN_CTX* context = scratch.context();
    BIGNUM* exponent = scratch.zero();
    BIGNUM* x = scratch.zero();  // the power so far is x + y√w
    BIGNUM* y = scratch.zero();
    BIGNUM* work = scratch.zero();
    require(BN_add(exponent, p, BN_value_one()) & BN_one(x));
    for (int bit = BN_num_bits(exponent) - 1; bit > 0; --bit) {
        require(BN_mod_sqr(work, y, p, context) & BN_mul(work, work, w, context));
        require(BN_mul(y, y, x, context) & BN_mod_lshift1(y, y, p, context));
        require(BN_sqr(x, x, context) & BN_mod_add(x, x, work, p, context));
        if (BN_is_bit_set(exponent, bit) == 0) continue;
        require(BN_mul(work, y, w, context));
        require(BN_mul_word(y, t) & BN_mod_add(y, y, x, p, context));
        require(BN_mul_word(x, t) & BN_mod_add(x, x, work, p, context));
    }
    require(BN_copy(value, x));
}

}  // namespace

Judgement take_square_root(BIGNUM* value, const BIGNUM* p, Scratch& scratch) {
    BIGNUM* work = scratch.zero();
    if (BN_is_zero(value) == 1) return {};
    if (BN_is_bit_set(p, 1) == 1) {  // p = 3 modulo 4
        require(BN_add(work, p, BN_value_one()) & BN_rshift(work, work, 2));
        require(BN_mod_exp(value, value, work, p, scratch.context()));
        return {};
    }
    constexpr BN_ULONG most_tries = 96;  // each succeeds half of the time, if p is prime
    for (BN_ULONG t = 1; t <= most_tries; ++t) {
        require(BN_set_word(work, t * t) & BN_mod_sub(work, work, value, p, scratch.context()));
        if (BN_kronecker(work, p, scratch.context()) != -1) continue;
        cipolla(value, t, work, p, scratch);
        return {};
    }
    require(BN_set_word(value, 2) & BN_mod_exp(value, value, scratch.minus_one(p), p, scratch.context()));
    if (BN_is_one(value) == 0) return Judgement::unsound("its field's size is composite");
    return Judgement::unchecked("no square root can be taken in its field");
}

}  // namespace keycodec::crypto
