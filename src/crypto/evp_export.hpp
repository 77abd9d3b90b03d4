// Builds an EVP_PKEY from a key's numbers.
#pragma once

#include "crypto/state.hpp"
#include "keys/private_key_data.hpp"

namespace keycodec::crypto {

// Signing and verifying set their own padding, after the rules have held it against the key's restrictions.
enum class Restrictions : std::uint8_t { keep, drop };

// `secrets` is null for a public key.
Result<EvpPkeyPtr> export_key(const keys::PublicKeyData& key, const keys::PrivateKeyData* secrets,
                              Restrictions restrictions, const CryptoContext& context);

// OpenSSL's name for the algorithm's key type.
std::string openssl_key_type(const tables::PublicKey& algorithm);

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

inline constexpr std::size_t most_rsa_factors = 10;  // that OpenSSL has names for

}  // namespace keycodec::crypto
