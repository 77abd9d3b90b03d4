/// Applies the rules. An object is acceptable if `worst_level` of its findings is below Level::error.
#pragma once

#include <keycodec/issuers.hpp>
#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

class Object;

/// Checks a key or parameters, and validates any point. Checking a public key that has no findings allocates nothing if
/// it is an RSA key, a key of RFC 8410, or an uncompressed point on a named prime curve.
[[nodiscard]] KEYCODEC_API Findings check(const PublicKey& key, const Policy& policy = {});
[[nodiscard]] KEYCODEC_API Findings check(const PrivateKey& key, const Policy& policy = {});
[[nodiscard]] KEYCODEC_API Findings check(const DomainParameters& parameters, const Policy& policy = {});

/// Checks a certificate, CRL or request, but validates no path. The signature of a certificate or CRL is verified only
/// if you give `issuers`. Then inherited parameters are resolved, and the issuer's keyUsage and strength are checked
/// too. A request is always verified against its own key.
[[nodiscard]] KEYCODEC_API Findings check(const SignedObject& object, const Policy& policy = {},
                                          const Issuers& issuers = {});

/// Checks any object from a Reader, and also reports `pem.wrong-label`. For a KeyNote assertion, it verifies the
/// signature and checks the signer's key.
[[nodiscard]] KEYCODEC_API Findings check(const Object& object, const Policy& policy = {}, const Issuers& issuers = {});

/// Returns what the keyUsage rules would find in a certificate with this key, usage and role.
[[nodiscard]] KEYCODEC_API Findings check_key_usage(const KeyInfo& key, KeyUsage usage, Role role,
                                                    const Policy& policy = {});

/// Returns each bit that the policy's profile allows for this key and role. Some combinations may still be forbidden.
[[nodiscard]] KEYCODEC_API KeyUsage allowed_key_usage(const KeyInfo& key, Role role, const Policy& policy = {});

}  // namespace keycodec
#endif
