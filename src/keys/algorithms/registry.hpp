// What follows from an algorithm's entry in the tables.
#pragma once

#include <keycodec/algorithm.hpp>

#include "codec/schema/lookup.hpp"

namespace keycodec::keys {

using tables::KeyFamily;
using tables::ParamOptions;

// Whether its keys live in a group or on a curve that their parameters give, so that a private one is a number.
constexpr bool has_domain(KeyFamily family) noexcept {
    return family == KeyFamily::dsa || family == KeyFamily::dh || family == KeyFamily::ec;
}

// The DER of the parameters that a writer gives an algorithm that has none of substance: NULL, or nothing.
ByteView plain_parameters(ParamOptions presence);

// Bits of security: RFC 5480 §4 for a curve's order, SP 800-57 for a modulus or prime.
std::size_t curve_security(std::size_t order_bits) noexcept;
std::size_t modulus_security(std::size_t bits) noexcept;

}  // namespace keycodec::keys
