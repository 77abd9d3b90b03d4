// Finds the numbers that an RSA private key has left out.
#include "crypto/cost.hpp"
#include "crypto/numbers.hpp"
#include "crypto/openssl/handles.hpp"
#include "crypto/rsa/small_primes.hpp"

namespace keycodec::crypto {
namespace {

// e·d − 1 is a multiple of every element's order, so squaring up to it passes a root of 1, and half of those split n.
// Leaves `factor` zero if there is none.
Failure find_factor(BIGNUM* factor, const BIGNUM* n, const IntegerView& e, const IntegerView& d, Scratch& scratch,
                    Work& work) {
    constexpr std::size_t most_tries = 64;
    BN_CTX* context = scratch.context();
    BIGNUM* odd = scratch.secret();
    BIGNUM* root = scratch.secret();
    BIGNUM* square = scratch.secret();
    const BIGNUM* minus_one = scratch.minus_one(n);
    require(BN_mul(odd, scratch.number(e), scratch.secret(d.contents()), context) & BN_sub_word(odd, 1));
    const auto cost = 3 * cost_of_power(static_cast<std::size_t>(BN_num_bits(n)), e.bits() + d.bits()) / 2;
    int twos = 0;
    for (; BN_is_odd(odd) == 0; ++twos) require(BN_rshift1(odd, odd));

    for (const SmallPrime& base : std::span(small_primes).first(most_tries)) {
        if (auto failure = work.spend(cost, "finding the key's primes")) return failure;
        require(BN_set_word(root, static_cast<BN_ULONG>(base.value)) &
                BN_mod_exp_mont_consttime(square, root, odd, n, context, nullptr));
        require(BN_one(root));
        for (int i = 0; i < twos && BN_is_one(square) == 0; ++i) {
            require(BN_copy(root, square));
            require(BN_mod_sqr(square, root, n, context));
        }
        if (BN_is_one(square) == 0) break;
        if (BN_is_one(root) == 1 || BN_cmp(root, minus_one) == 0) continue;
        require(BN_gcd(factor, scratch.minus_one(root), n, context));
        break;
    }
    return std::nullopt;
}

}  // namespace

Result<std::optional<CrtNumbers>> complete_rsa(const IntegerView& n, const IntegerView& e, const IntegerView& d,
                                               const IntegerView& p, const IntegerView& q, Work& work) {
    const auto none = [] { return std::optional<CrtNumbers>(); };
    const auto fits = [&](const IntegerView& number) { return !number.negative() && number.bits() <= n.bits(); };
    if (!n.odd() || !e.between_one_and(n) || !d.positive() || !fits(d) || !fits(p) || !fits(q)) return none();
    Scratch scratch;
    BN_CTX* context = scratch.context();
    BIGNUM* first = scratch.secret(p.contents());
    BIGNUM* second = scratch.secret(q.contents());
    if (!p.positive() || !q.positive()) {
        const BIGNUM* modulus = scratch.number(n);
        BN_zero(first);
        if (auto failure = find_factor(first, modulus, e, d, scratch, work)) return *failure;
        if (BN_is_zero(first) == 1) return none();
        require(BN_div(second, nullptr, modulus, first, context));
        if (p.positive()   ? BN_cmp(scratch.secret(p.contents()), first) != 0
            : q.positive() ? BN_cmp(scratch.secret(q.contents()), second) != 0
                           : BN_cmp(first, second) < 0)
            std::swap(first, second);
    }
    if (BN_num_bits(first) < 2 || BN_num_bits(second) < 2) return none();

    const std::array numbers{first, second, scratch.secret(), scratch.secret(), scratch.secret()};
    const BIGNUM* exponent = scratch.secret(d.contents());
    require(BN_mod(numbers[2], exponent, scratch.minus_one(first), context) &
            BN_mod(numbers[3], exponent, scratch.minus_one(second), context));
    if (BN_mod_inverse(numbers[4], second, first, context) == nullptr) return none();
    CrtNumbers found;
    for (std::size_t i = 0; i < found.size(); ++i)
        found[i] = to_buffer(numbers[i], static_cast<std::size_t>(BN_num_bits(numbers[i])) / 8 + 1);
    return std::optional(std::move(found));
}

}  // namespace keycodec::crypto
