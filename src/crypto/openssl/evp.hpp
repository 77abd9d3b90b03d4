// Numbers into an EVP_PKEY, and out of one.
#pragma once

#include <openssl/types.h>

#include <keycodec/options.hpp>

#include "core/strings.hpp"
#include "crypto/key_numbers.hpp"
#include "tables.hpp"

namespace keycodec::crypto {

struct KeyDeleter {
    void operator()(EVP_PKEY* key) const noexcept;
};

using KeyPtr = std::unique_ptr<EVP_PKEY, KeyDeleter>;

// Another reference to the same key.
KeyPtr share(EVP_PKEY& key);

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

// OpenSSL's names for kinds of key and for their numbers.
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
