// Tests for RSA keys that anyone can break. They say only whether; no factor leaves them.
#pragma once

#include <vector>

#include "codec/values/integer.hpp"
#include "crypto/key_numbers.hpp"
#include "crypto/limbs.hpp"

namespace keycodec::crypto {

// `fastest` takes vector instructions if this processor has them. The answers are the same.
enum class Instructions : std::uint8_t { portable, fastest };

// The quick tests. Up to 16,384 bits they allocate nothing.
class Modulus {
public:
    explicit Modulus(ByteView number);
    Modulus(const Modulus&) = delete;
    Modulus& operator=(const Modulus&) = delete;

    // Below 752.
    [[nodiscard]] bool has_small_factor(Instructions instructions = Instructions::fastest) const noexcept;

    // Whether it is a power of 65537 modulo the product of the primes up to 167, as each size of ROCA key is.
    [[nodiscard]] bool has_roca_form() const noexcept;

    // Whether a² − n is a square for one of the first 100 a from √n up.
    [[nodiscard]] bool yields_to_fermat() noexcept;

private:
    static constexpr std::size_t memory_for(std::size_t limbs) noexcept { return 6 * limbs + 32; }

    std::array<Limb, 6 * 256 + 32> local_;
    std::vector<Limb> heap_;
    LimbView n_;  // a limb of zeros follows it
    LimbSpan room_;
    Limb first_residue_ = 0;  // congruent to n modulo the first product of small primes
};

// Only an exponent of over half the modulus's length can go with a short private one.
inline bool may_yield_to_wiener(ByteView n, ByteView e) noexcept { return 2 * bit_length(e) > bit_length(n); }

// Whether a convergent of e/n gives the private exponent away. n is odd.
bool yields_to_wiener(ByteView n, ByteView e);

// Unsound if the odd n is a prime or a power of one.
Judgement judge_prime_power(ByteView n);

}  // namespace keycodec::crypto
