/// JSON Web Keys (RFC 7517, RFC 7518, RFC 8037). The key types are RSA, OKP, EC (on P-256, P-384, P-521 and secp256k1),
/// and AKP for ML-DSA (draft-ietf-cose-dilithium). `Reader` and the `load_*` functions read JWKs, and `JwkSet` picks
/// one by its kid.
#pragma once

#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// The members of a JWK other than the key. An absent member is empty. The text is untrusted, and not safe to print.
struct JwkMembers {
    std::string kid{};
    std::string use{};
    std::string alg{};
    std::optional<std::vector<std::string>> key_ops{};

    /// The remaining members, such as x5c, as one JSON object. For a private key it has only registered members, since
    /// any other may be secret.
    std::string others{};

    bool operator==(const JwkMembers&) const = default;
};

/// Each writes one line of JSON. They fail if JOSE can't express the key, or if its restriction to one scheme would be
/// lost. `to_jwk` turns private `key_ops` into their public opposites, such as "sign" into "verify".
KEYCODEC_API Result<std::string> to_jwk(const PublicKey& key, const JwkMembers& members = {});
KEYCODEC_API Result<Secret> to_private_jwk(const PrivateKey& key, const JwkMembers& members = {});

/// Returns the SHA-256 thumbprint of RFC 7638, in base64url. Fails as `to_jwk` does.
KEYCODEC_API Result<std::string> jwk_thumbprint(const PublicKey& key, const CryptoContext& crypto = {});

/// Finds the algorithm that a JOSE name, such as "RS256", "PS384", "ES512" or "EdDSA", means for `key`. Fails with
/// `absent` for an unknown name, and with `rejected` if the key is of the wrong kind or curve. `sign` and `verify`
/// still use DER for an ECDSA signature, so convert JOSE's form with SignatureValue.
KEYCODEC_API Result<SignatureAlgorithm> find_jose_algorithm(std::string_view name, const KeyInfo& key);

/// Says whether a JWK's `use`, `key_ops` and `alg` allow its key to verify signatures by `algorithm`. `verify` does not
/// ask this. `sign` does refuse a private key whose JWK forbids the signature.
KEYCODEC_API bool allows_verifying(const JwkMembers& members, const SignatureAlgorithm& algorithm,
                                   const PublicKey& key);

}  // namespace keycodec
#endif
