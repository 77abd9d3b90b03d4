// OpenSSL's names for kinds of key and for their numbers.
#pragma once

#include "core/strings.hpp"
#include "tables.hpp"

namespace keycodec::crypto {

inline std::string openssl_key_type(const tables::PublicKey& algorithm) {
    using tables::KeyFamily;
    if (&algorithm == &tables::pk_rsa_ssa_pss) return "RSA-PSS";
    if (algorithm.family == KeyFamily::rsa) return "RSA";
    if (algorithm.family == KeyFamily::ec) return "EC";
    if (algorithm.family == KeyFamily::dh) return &algorithm == &tables::pk_dh ? "DHX" : "DH";
    return std::string(algorithm.name);
}

// The names of the numbers of the RSA factor at that index, from 0.
struct FactorNames {
    explicit FactorNames(std::size_t index)
        : prime(concat("rsa-factor", index + 1)),
          exponent(concat("rsa-exponent", index + 1)),
          coefficient(concat("rsa-coefficient", index)) {}

    std::string prime;
    std::string exponent;
    std::string coefficient;
};

}  // namespace keycodec::crypto
