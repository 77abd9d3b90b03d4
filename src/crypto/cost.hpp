// Estimates of what arithmetic takes, in the units of Limits::work.
#pragma once

#include "crypto/curves/normal_field.hpp"
#include "crypto/key_numbers.hpp"

namespace keycodec::crypto {

constexpr std::size_t cost_of_power(std::size_t modulus_bits, std::size_t exponent_bits) noexcept {
    const std::size_t words = (modulus_bits + 63) / 64;
    return 20 + (exponent_bits + 16) * words * words / 600;
}

// The cost of setting a curve up, validating a point, and multiplying by a scalar or two.
inline std::size_t cost_on_curve(const CurveRef& curve) noexcept {
    const std::size_t bits = curve.field_bits();
    // Some 32 products for each bit, each of which goes through the type and two more rows of words for each bit.
    if (is_normal(curve))
        return 20 + 32 * bits * bits * (NormalField::type_for(bits) + 4) * limbs_for(octets_for(bits)) / 3'000;
    return 20 + bits * bits * bits / (curve.named != nullptr ? 25'000 : 6'000);
}

constexpr std::size_t cost_of_hash(std::size_t bytes) noexcept { return bytes / 256; }
constexpr std::size_t cost_of_md2(std::size_t bytes) noexcept { return bytes / 6; }

// The cost of the slowest operation with a key that is a string of octets.
constexpr std::size_t cost_with_octets(const tables::PublicKey& algorithm) noexcept {
    return algorithm.family == tables::KeyFamily::octets ? 5'000 : 400;
}

}  // namespace keycodec::crypto
