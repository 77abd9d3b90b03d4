// The residues of a large number modulo the odd primes below 752, found through products of them that fit a word.
#pragma once

#include "crypto/limbs.hpp"

namespace keycodec::crypto {

struct SmallPrime {
    Limb value;
    Limb inverse;         // modulo 2^64
    Limb most_quotient;   // of any word that it divides
    std::size_t product;  // the one that it is in

    [[nodiscard]] constexpr bool divides(Limb word) const noexcept { return word * inverse <= most_quotient; }
};

inline constexpr auto small_primes = [] {
    std::array<SmallPrime, 132> primes{};
    Limb product = 1;
    for (Limb value = 3, count = 0, products = 0; count < primes.size(); value += 2) {
        const auto divides = [&](const SmallPrime& prime) { return prime.divides(value); };
        if (std::ranges::any_of(std::span(primes).first(count), divides)) continue;
        if (product > (Limb{1} << 58U) / value) product = 1, ++products;
        product *= value;
        primes[count++] = {value, inverse_of(value), ~Limb{0} / value, products};
    }
    return primes;
}();
static_assert(small_primes.back().value == 751);

class PrimeProduct {
public:
    static constexpr std::size_t block = 32;  // the sum of one term more than this still fits two limbs

    constexpr PrimeProduct() = default;
    constexpr explicit PrimeProduct(Limb value) noexcept : value_(value), minus_inverse_(0 - inverse_of(value)) {
        Limb weight = 1;
        for (Limb& stored : weights_) stored = weight = 0 - divide(weight, 0, value) * value;
    }

    // A word that is congruent to n. Each weight is one power of 2^64 too high, which Montgomery's step takes off.
    [[nodiscard]] Limb residue_of(LimbView n) const noexcept {
        Limb residue = 0;
        for (std::size_t start = (n.size() + block - 1) / block * block; start > 0;) {
            start -= block;
            const LimbView part = n.subspan(start, std::min(block, n.size() - start));
            Limb high = 0;
            Limb low = multiply_add(residue, weights_[block], 0, high);
#pragma GCC unroll 4
            for (std::size_t i = 0; i < part.size(); ++i) accumulate(part[i], weights_[i], high, low);
            accumulate(low * minus_inverse_, value_, high, low);
            residue = high;
        }
        return residue;
    }

private:
    static void accumulate(Limb a, Limb b, Limb& high, Limb& low) noexcept {
        Limb carry = 0;
        low = multiply_add(a, b, low, carry);
        high += carry;
    }

    Limb value_ = 1;
    Limb minus_inverse_ = 0;
    std::array<Limb, block + 1> weights_{};
};

inline constexpr auto prime_products = [] {
    std::array<Limb, small_primes.back().product + 1> values{};
    values.fill(1);
    for (const SmallPrime& prime : small_primes) values[prime.product] *= prime.value;
    std::array<PrimeProduct, values.size()> products{};
    for (std::size_t i = 0; i < values.size(); ++i) products[i] = PrimeProduct(values[i]);
    return products;
}();

}  // namespace keycodec::crypto
