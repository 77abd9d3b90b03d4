#include "crypto/rsa/weak_keys.hpp"

#include <numeric>

#include "crypto/openssl/handles.hpp"
#include "crypto/rsa/small_primes.hpp"

namespace keycodec::crypto {
namespace {

// The logarithms to the base 65537 modulo one prime.
struct RocaLogarithms {
    static constexpr std::uint8_t none = 0xFF;

    std::array<std::uint8_t, 167> of{};
    unsigned order = 0;
};

constexpr auto roca_logarithms = [] {
    std::array<RocaLogarithms, 38> all{};
    for (std::size_t i = 0; i < all.size(); ++i) {
        all[i].of.fill(RocaLogarithms::none);
        for (Limb power = 1; all[i].of[power] == RocaLogarithms::none; power = power * 65537 % small_primes[i].value)
            all[i].of[power] = static_cast<std::uint8_t>(all[i].order++);
    }
    return all;
}();
static_assert(small_primes[roca_logarithms.size() - 1].value == 167);

bool is_power_of_two(const BIGNUM* number, BIGNUM* spare) {
    require(BN_one(spare) & BN_lshift(spare, spare, std::max(BN_num_bits(number), 1) - 1));
    return BN_cmp(number, spare) == 0;
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the room is written before it is read
Modulus::Modulus(ByteView number) {
    number = without_leading_zeros(number);
    const std::size_t size = limbs_for(number.size());
    if (memory_for(size) > local_.size()) heap_.resize(memory_for(size));
    const LimbSpan memory = heap_.empty() ? LimbSpan(local_) : LimbSpan(heap_);
    load(number, memory.first(size + 1));
    n_ = memory.first(size);
    room_ = memory.subspan(size + 1);
    first_residue_ = prime_products[0].residue_of(n_);
}

// One exponent fits all the primes exactly if each two logarithms agree modulo what their orders share.
bool Modulus::has_roca_form() const noexcept {
    std::array<unsigned, roca_logarithms.size()> logarithms{};
    Limb residue = first_residue_;
#pragma GCC unroll 38
    for (std::size_t i = 0; i < logarithms.size(); ++i) {
        const SmallPrime& prime = small_primes[i];
        if (i > 0 && prime.product != small_primes[i - 1].product)
            residue = prime_products[prime.product].residue_of(n_);
        logarithms[i] = roca_logarithms[i].of[residue % prime.value];
        if (logarithms[i] == RocaLogarithms::none) return false;
    }
    for (std::size_t i = 0; i < logarithms.size(); ++i) {
        for (std::size_t k = 0; k < i; ++k) {
            const unsigned shared = std::gcd(roca_logarithms[i].order, roca_logarithms[k].order);
            if (logarithms[i] % shared != logarithms[k] % shared) return false;
        }
    }
    return true;
}

// At the right convergent k/D, e·D = k·φ + g, where g is small: 1, or a common factor of p − 1 and q − 1. So 2^(e·D)
// is 2^g. Those powers follow the convergents' own recurrence, so all of them together cost less than the first.
bool yields_to_wiener(ByteView n, ByteView e) {
    Scratch scratch;
    BN_CTX* context = scratch.context();
    const BIGNUM* modulus = scratch.number(n);
    const BIGNUM* exponent = scratch.number(e);
    const BIGNUM* two = scratch.number(std::array<std::uint8_t, 1>{2});
    BIGNUM* quotient = scratch.zero();
    BIGNUM* spare = scratch.zero();

    // Of each pair, the second is the later.
    std::array remainders{scratch.number(n), scratch.number(e)};
    std::array numerators{scratch.zero(), scratch.zero()};
    std::array denominators{scratch.zero(), scratch.zero()};
    std::array powers{scratch.zero(), scratch.zero()};
    require(BN_one(numerators[0]) & BN_one(denominators[1]) & BN_one(powers[0]));
    require(BN_mod_exp(powers[1], two, exponent, modulus, context));
    const auto advance = [&](std::array<BIGNUM*, 2>& pair) {
        require(BN_mul(spare, quotient, pair[1], context) & BN_add(pair[0], pair[0], spare));
        std::swap(pair[0], pair[1]);
    };

    while (!is_power_of_two(powers[1], spare)) {
        if (BN_is_zero(remainders[1]) == 1) return false;
        require(BN_div(quotient, remainders[0], remainders[0], remainders[1], context));
        std::swap(remainders[0], remainders[1]);
        advance(numerators);
        advance(denominators);
        if (3 * BN_num_bits(denominators[1]) > BN_num_bits(modulus)) return false;
        require(BN_mod_exp_simple(spare, powers[1], quotient, modulus, context) &
                BN_mod_mul(powers[0], powers[0], spare, modulus, context));
        std::swap(powers[0], powers[1]);

        // A g above the modulus's length wraps around, but is e·D modulo k.
        require(BN_mod_mul(quotient, exponent, denominators[1], numerators[1], context));
        if (BN_num_bits(quotient) > 32) continue;
        require(BN_mod_exp_simple(spare, two, quotient, modulus, context));
        if (BN_cmp(spare, powers[1]) == 0) return true;
    }
    return true;
}

// If n is a power of p, then p divides b^n − b for every b. So gcds find p, or show that there is none.
Judgement judge_prime_power(ByteView n) {
    Scratch scratch;
    BN_CTX* context = scratch.context();
    BIGNUM* prime = scratch.number(n);
    BIGNUM* common = scratch.zero();
    BIGNUM* base = scratch.zero();
    for (BN_ULONG word = 2; word < 8 && BN_is_one(prime) == 0;) {
        require(BN_set_word(base, word) & BN_mod_exp(common, base, prime, prime, context) &
                BN_mod_sub(common, common, base, prime, context) & BN_gcd(common, common, prime, context));
        if (BN_cmp(common, prime) == 0) ++word;
        require(BN_copy(prime, common));
    }
    if (BN_is_one(prime) == 1) return {};
    BIGNUM* rest = scratch.number(n);
    while (BN_is_one(rest) == 0) {
        require(BN_div(rest, common, rest, prime, context));
        if (BN_is_zero(common) == 0) return {};
    }
    const int answer = BN_check_prime(prime, context, nullptr);
    return judgement_of(answer < 0 ? answer : 1 - answer, "the modulus is a prime, or a power of one");
}

}  // namespace keycodec::crypto
