/// JSON Web Keys (RFC 7517, RFC 7518, RFC 8037): RSA; EC on P-256, P-384, P-521 and secp256k1; and OKP.
/// ML-DSA has the type AKP (draft-ietf-cose-dilithium).
/// `Reader` and the doors read them, and `JwkSet` picks one by its kid.
#pragma once

#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// What a JWK says beside its key. A member that is absent is empty. It is a stranger's text, and not safe to print.
struct JwkMembers {
    std::string kid{};
    std::string use{};
    std::string alg{};
    std::optional<std::vector<std::string>> key_ops{};

    /// The rest, such as x5c, as one JSON object. Of a private key, only the registered ones, since any other may be
    /// secret.
    std::string others{};

    bool operator==(const JwkMembers&) const = default;
};

/// One line of JSON. Both fail for a key that JOSE can't express, or whose restriction to a scheme would be lost.
/// In a public key, the operations of a private one become their opposites.
KEYCODEC_API Result<std::string> to_jwk(const PublicKey& key, const JwkMembers& members = {});
KEYCODEC_API Result<Secret> to_private_jwk(const PrivateKey& key, const JwkMembers& members = {});

/// RFC 7638, with SHA-256, in base64url. Fails likewise.
KEYCODEC_API Result<std::string> jwk_thumbprint(const PublicKey& key, const CryptoContext& crypto = {});

/// What "RS256", "PS384", "ES512", "EdDSA" and the rest mean for that key. Fails with `absent` for any other name, and
/// with `rejected` if the key is of another kind or curve. An ECDSA signature is still DER; see SignatureValue.
KEYCODEC_API Result<SignatureAlgorithm> find_jose_algorithm(std::string_view name, const KeyInfo& key);

}  // namespace keycodec
#endif
