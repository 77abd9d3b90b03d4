/// Applies the rules. An object is acceptable if `worst_level` of its findings is below Level::error.
#pragma once

#include <keycodec/issuers.hpp>
#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

class Object;

/// Points are validated. A key with no findings takes no allocation, if it is RSA, of RFC 8410, or an uncompressed
/// point on a named prime curve.
[[nodiscard]] KEYCODEC_API Findings check(const PublicKey& key, const Policy& policy = {});
[[nodiscard]] KEYCODEC_API Findings check(const PrivateKey& key, const Policy& policy = {});
[[nodiscard]] KEYCODEC_API Findings check(const DomainParameters& parameters, const Policy& policy = {});

/// A certificate or CRL has its signature verified only if issuers are given; they also add inheritance, their own
/// keyUsage and their strength. A request is always verified against its own key. This is not path validation.
[[nodiscard]] KEYCODEC_API Findings check(const SignedObject& object, const Policy& policy = {},
                                          const Issuers& issuers = {});

/// Whatever a Reader found, with `pem.wrong-label`. A KeyNote assertion is verified, and its signer's key checked.
[[nodiscard]] KEYCODEC_API Findings check(const Object& object, const Policy& policy = {}, const Issuers& issuers = {});

/// What the keyUsage rules would find in a certificate with this key, usage and role.
[[nodiscard]] KEYCODEC_API Findings check_key_usage(const KeyInfo& key, KeyUsage usage, Role role,
                                                    const Policy& policy = {});

/// The bits that the key may carry in that role under that profile, though not always all together.
[[nodiscard]] KEYCODEC_API KeyUsage allowed_key_usage(const KeyInfo& key, Role role, const Policy& policy = {});

}  // namespace keycodec
#endif
