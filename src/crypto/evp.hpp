// Numbers into an EVP_PKEY, and out of one.
#pragma once

#include <openssl/types.h>

#include <keycodec/options.hpp>

#include "crypto/key_numbers.hpp"

namespace keycodec::crypto {

struct KeyDeleter {
    void operator()(EVP_PKEY* key) const noexcept;
};

using KeyPtr = std::unique_ptr<EVP_PKEY, KeyDeleter>;

CryptoContext make_context(OSSL_LIB_CTX* library, std::string_view properties);

Result<KeyPtr> export_key(const KeyNumbers& key, const CryptoContext& context);
Result<KeyPtr> export_key(const KeyNumbers& key, const detail::CryptoState& state);

// Copies of the numbers of an EVP_PKEY. What the key lacks, or will not export, is empty.
struct ImportedKey {
    struct Factor {
        Secret prime, exponent, coefficient;
    };

    const tables::PublicKey* algorithm = nullptr;
    Bytes modulus, exponent;
    Bytes pss_key_info;  // the SubjectPublicKeyInfo of an RSASSA-PSS key

    Bytes p, q, g, j, seed;
    std::optional<std::uint32_t> counter, private_value_bits;

    std::string curve_name;
    bool prime_field = false;
    Bytes field, a, b, base, order, cofactor;  // the field is the prime, or the polynomial as a number

    Bytes public_value;  // y, a point, or a string of octets
    Secret secret;       // d, a scalar, or a string of octets
    std::vector<Factor> factors;
};

enum class Half : std::uint8_t { public_only, both };

Result<ImportedKey> import_key(const EVP_PKEY& key, Half half);

}  // namespace keycodec::crypto
