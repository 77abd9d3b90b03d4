/// The certificates and keys that may have signed something.
#pragma once

#include <keycodec/policy.hpp>
#include <keycodec/x509.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace policy {
class IssuerIndex;
}

/// A set of issuers in any order, indexed by name. It is immutable, cheap to copy and safe to share.
///
/// An object is verified against each bare key, and each certificate whose subject matches the object's issuer,
/// ignoring case and spacing. A set of just one issuer uses it whatever its name. The set says nothing about trust.
class KEYCODEC_API Issuers {
public:
    /// Means that no issuers were given. `check` then skips the signature of a certificate or CRL.
    Issuers() = default;

    /// Builds the index. An issuer whose key inherits parameters gets them from its own issuer, if that signature
    /// verifies. Only the policy's limits and context are used. Empty lists differ from `Issuers()`: with empty lists,
    /// signatures are not skipped, and none verifies.
    explicit Issuers(const std::vector<Certificate>& certificates, const std::vector<PublicKey>& keys = {},
                     const Policy& policy = {});

    [[nodiscard]] bool empty() const noexcept;

private:
    friend detail::Access;
    std::shared_ptr<const policy::IssuerIndex> data_;
};

/// Returns the certificate's key, with any parameters that it inherits filled in. Parameters are inherited only where
/// the issuer's signature verifies. The key is always checked, and an error finding makes the call fail.
KEYCODEC_API Result<PublicKey> complete_key(const Certificate& certificate, const Issuers& issuers,
                                            const Policy& policy = {});

}  // namespace keycodec
#endif
