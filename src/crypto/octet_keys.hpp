// Private keys that are strings of octets: those of RFC 8410, and the post-quantum ones.
#pragma once

#include "core/buffer.hpp"
#include "crypto/openssl/evp.hpp"

namespace keycodec::crypto {

// OpenSSL's name for the seed of ML-DSA and ML-KEM, which its headers have only from 3.5 on.
inline constexpr const char* seed_parameter = "seed";

// Empty if the key has no parameter of that name.
Buffer octets_of(const EVP_PKEY* key, const char* name);

// Of an algorithm with seeds, the secret is the DER of a CHOICE. Of any other, it counts as an expanded key.
struct SecretParts {
    SecretParts(const tables::PublicKey& algorithm, ByteView secret) noexcept;

    ByteView seed;
    ByteView expanded;
};

// The reverse, for one of the two. They are told apart by their length.
Buffer wrap_secret(const tables::PublicKey& algorithm, ByteView seed_or_expanded);

// Holds all the parts of the secret against each other. If they disagree, it fails, and sets `contradiction` too.
Result<Bytes> derive_public_octets(const tables::PublicKey& algorithm, ByteView secret, const CryptoContext& context,
                                   const char*& contradiction);

}  // namespace keycodec::crypto
