/// The certificates and keys that may have signed something.
#pragma once

#include <keycodec/policy.hpp>
#include <keycodec/x509.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace policy {
class IssuerIndex;
}

/// Issuers in any order, indexed by name. Immutable, cheap to copy and safe to share.
///
/// An object's candidates are the certificates whose subject is its issuer, letter case and spacing aside, and
/// every bare key. A lone issuer is used whatever its name. Nothing here says that an issuer is to be trusted.
class KEYCODEC_API Issuers {
public:
    /// Stands for giving no issuers: `check` then verifies no certificate or CRL.
    Issuers() = default;

    /// Builds the index, and hands parameters down to the issuers that inherit them, verifying each such link.
    /// Of the policy, only the limits and the context are used. Empty lists are not the same as no issuers: nothing
    /// verifies under them.
    explicit Issuers(const std::vector<Certificate>& certificates, const std::vector<PublicKey>& keys = {},
                     const Policy& policy = {});

    [[nodiscard]] bool empty() const noexcept;

private:
    friend detail::Access;
    std::shared_ptr<const policy::IssuerIndex> data_;
};

/// The certificate's key with the parameters that it inherits, or as it is if it has its own. Either way the key
/// is then checked, and refused on an error finding. Parameters come only over links whose signatures verify.
KEYCODEC_API Result<PublicKey> complete_key(const Certificate& certificate, const Issuers& issuers,
                                            const Policy& policy = {});

}  // namespace keycodec
#endif
