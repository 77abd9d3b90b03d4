#include "crypto/numbers.hpp"

#include "crypto/openssl/handles.hpp"

namespace keycodec::crypto {
namespace {

bool power_is_one(Scratch& scratch, const BIGNUM* base, const BIGNUM* exponent, const BIGNUM* modulus) {
    BIGNUM* power = scratch.zero();
    require(BN_mod_exp(power, base, exponent, modulus, scratch.context()));
    return BN_is_one(power) == 1;
}

// Checks one factor after another, with all numbers treated as secrets.
class RsaCheck {
public:
    RsaCheck(const IntegerView& n, const IntegerView& e, const IntegerView& d)
        : n_(scratch_.number(n)), e_(scratch_.number(e)), d_(scratch_.secret(d.contents())) {
        require(BN_one(product_));
    }

    const char* add(const RsaFactor& factor, std::size_t index) {
        const BIGNUM* prime = scratch_.secret(factor.prime.contents());
        if (BN_is_odd(prime) == 0 || BN_is_one(prime) == 1) return "a prime is even, or 1";

        const BIGNUM* below = scratch_.minus_one(prime);
        const BIGNUM* exponent = scratch_.secret(factor.exponent.contents());
        require(BN_mod(work_, d_, below, scratch_.context()));
        if (BN_cmp(work_, exponent) != 0) return "a CRT exponent is not the private exponent modulo its prime − 1";
        if (!are_inverses(e_, exponent, below)) return "the private exponent is not the inverse of the public one";

        // The second factor's coefficient is its own inverse modulo the first. A later one's is the inverse of the
        // product so far, modulo itself.
        if (index > 0) {
            const BIGNUM* coefficient = scratch_.secret(factor.coefficient.contents());
            const BIGNUM* modulus = index == 1 ? product_ : prime;
            if (BN_cmp(coefficient, modulus) >= 0 ||
                !are_inverses(coefficient, index == 1 ? prime : product_, modulus)) {
                return "a CRT coefficient is wrong";
            }
        }
        require(BN_mul(product_, product_, prime, scratch_.context()));
        return BN_num_bits(product_) > BN_num_bits(n_) ? not_the_modulus : nullptr;
    }

    [[nodiscard]] const char* finish() const { return BN_cmp(product_, n_) == 0 ? nullptr : not_the_modulus; }

private:
    static constexpr const char* not_the_modulus = "the modulus is not the product of the primes";

    bool are_inverses(const BIGNUM* a, const BIGNUM* b, const BIGNUM* modulus) {
        require(BN_mod_mul(work_, a, b, modulus, scratch_.context()));
        return BN_is_one(work_) == 1;
    }

    Scratch scratch_;
    const BIGNUM* n_;
    const BIGNUM* e_;
    const BIGNUM* d_;
    BIGNUM* product_ = scratch_.secret();
    BIGNUM* work_ = scratch_.secret();
};

}  // namespace

bool is_one_below(const IntegerView& y, const IntegerView& p) {
    Scratch scratch;
    return BN_cmp(scratch.number(y), scratch.minus_one(scratch.number(p))) == 0;
}

bool divides_one_below(const IntegerView& q, const IntegerView& p) {
    Scratch scratch;
    BIGNUM* remainder = scratch.zero();
    require(BN_mod(remainder, scratch.minus_one(scratch.number(p)), scratch.number(q), scratch.context()));
    return BN_is_zero(remainder) == 1;
}

bool multiply_to_one_below(const IntegerView& j, const IntegerView& q, const IntegerView& p) {
    Scratch scratch;
    BIGNUM* product = scratch.zero();
    require(BN_mul(product, scratch.number(j), scratch.number(q), scratch.context()));
    return BN_cmp(product, scratch.minus_one(scratch.number(p))) == 0;
}

bool order_divides(const IntegerView& x, const IntegerView& q, const IntegerView& p) {
    Scratch scratch;
    return power_is_one(scratch, scratch.number(x), scratch.number(q), scratch.number(p));
}

Judgement judge_prime(const IntegerView& n, const char* if_composite) {
    Scratch scratch;
    return judgement_of(BN_check_prime(scratch.secret(n.contents()), scratch.context(), nullptr), if_composite);
}

bool looks_prime(const IntegerView& n) {
    Scratch scratch;
    const BIGNUM* candidate = scratch.number(n);
    constexpr std::array<std::uint8_t, 1> two{2};
    return power_is_one(scratch, scratch.number(two), scratch.minus_one(candidate), candidate);
}

bool is_in_range(ByteView secret, ByteView limit) noexcept {
    const auto digit = [](ByteView number, std::size_t i) -> unsigned {
        return i < number.size() ? number[number.size() - 1 - i] : 0;
    };
    unsigned borrow = 0;
    unsigned any_bit = 0;
    for (std::size_t i = 0; i < std::max(secret.size(), limit.size()); ++i) {
        any_bit |= digit(secret, i);
        borrow = (digit(secret, i) - digit(limit, i) - borrow) >> 8U & 1U;
    }
    return (borrow & (any_bit + 0xFFU) >> 8U) != 0;
}

Bytes secret_power(const IntegerView& g, ByteView x, const IntegerView& p) {
    Scratch scratch;
    BIGNUM* power = scratch.zero();
    require(BN_mod_exp_mont_consttime(power, scratch.number(g), scratch.secret(x), scratch.number(p), scratch.context(),
                                      nullptr));
    return to_bytes(to_buffer(power));
}

Judgement judge_rsa_numbers(const IntegerView& n, const IntegerView& e, const IntegerView& d,
                            std::span<const RsaFactor> factors, bool test_primes) {
    const auto unfit = [&](const IntegerView& number) {
        return number.negative() || number.contents().size() > n.contents().size();
    };
    if (!is_in_range(d.contents(), n.contents()) || unfit(d))
        return Judgement::unsound("the private exponent is not between 0 and the modulus");
    RsaCheck check(n, e, d);
    for (std::size_t i = 0; i < factors.size(); ++i) {
        const RsaFactor& factor = factors[i];
        if (unfit(factor.prime) || unfit(factor.exponent) || unfit(factor.coefficient))
            return Judgement::unsound("a number is negative, or longer than the modulus");
        if (const char* fault = check.add(factor, i)) return Judgement::unsound(fault);
    }
    if (const char* fault = check.finish()) return Judgement::unsound(fault);
    for (const RsaFactor& factor : test_primes ? factors : std::span<const RsaFactor>()) {
        if (const auto prime = judge_prime(factor.prime, "a prime is composite"); !prime.is_sound()) return prime;
    }
    return {};
}

}  // namespace keycodec::crypto
