/// The safe front doors: decode any form, check it, and refuse it, in one call.
///
/// They fail with ErrorCode::rejected on an error finding. They also refuse on `key.unchecked` and
/// `key.params-unresolved`, unless the policy sets that rule's level by name. They fail with ErrorCode::ambiguous if
/// OpenSSL or OpenSSH could find another key in the same bytes.
#pragma once

#include <keycodec/issuers.hpp>
#include <keycodec/jwk.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// The input holds one object: a public key, or a certificate or request, which is then checked whole.
/// A private key is refused: its owner should learn that it was sent.
/// If it is accepted and `remarks` is given, that gets its warnings and notices.
KEYCODEC_API Result<PublicKey> load_public_key(ByteView input, const Policy& policy = {}, Findings* remarks = nullptr);

inline Result<PublicKey> load_public_key(std::string_view input, const Policy& policy = {},
                                         Findings* remarks = nullptr) {
    return load_public_key(bytes_of(input), policy, remarks);
}

/// The input holds one certificate, and nothing else. Its signature is not verified.
KEYCODEC_API Result<Certificate> load_certificate(ByteView input, const Policy& policy = {},
                                                  Findings* remarks = nullptr);

/// The same, but it succeeds only if one of the issuers signed it, whatever the policy waives; so with none it fails.
KEYCODEC_API Result<Certificate> load_certificate(ByteView input, const Policy& policy, const Issuers& issuers,
                                                  Findings* remarks = nullptr);

/// The input holds one PKCS #10 request, whose signature shows that its sender has the private key. No waiver
/// lets one through whose signature does not hold.
KEYCODEC_API Result<CertificateRequest> load_request(ByteView input, const Policy& policy = {},
                                                     Findings* remarks = nullptr);

/// The input holds one CRL, and nothing else. Its signature is not verified. `Limits::crl_bytes` bounds it, and not
/// `Limits::work`, so the time grows with its size.
KEYCODEC_API Result<Crl> load_crl(ByteView input, const Policy& policy = {}, Findings* remarks = nullptr);

/// The same, but it succeeds only if one of the issuers signed it, whatever the policy waives; so with none it fails.
KEYCODEC_API Result<Crl> load_crl(ByteView input, const Policy& policy, const Issuers& issuers,
                                  Findings* remarks = nullptr);

inline Result<Crl> load_crl(std::string_view input, const Policy& policy = {}, Findings* remarks = nullptr) {
    return load_crl(bytes_of(input), policy, remarks);
}

inline Result<Crl> load_crl(std::string_view input, const Policy& policy, const Issuers& issuers,
                            Findings* remarks = nullptr) {
    return load_crl(bytes_of(input), policy, issuers, remarks);
}

inline Result<Certificate> load_certificate(std::string_view input, const Policy& policy = {},
                                            Findings* remarks = nullptr) {
    return load_certificate(bytes_of(input), policy, remarks);
}

inline Result<Certificate> load_certificate(std::string_view input, const Policy& policy, const Issuers& issuers,
                                            Findings* remarks = nullptr) {
    return load_certificate(bytes_of(input), policy, issuers, remarks);
}

inline Result<CertificateRequest> load_request(std::string_view input, const Policy& policy = {},
                                               Findings* remarks = nullptr) {
    return load_request(bytes_of(input), policy, remarks);
}

/// The input holds one private key. Certificates beside it are skipped. Parameters, a public key or a request
/// beside it must be its own.
KEYCODEC_API Result<PrivateKey> load_private_key(ByteView input, const Policy& policy = {},
                                                 const PasswordSource& password = {});

inline Result<PrivateKey> load_private_key(std::string_view input, const Policy& policy = {},
                                           const PasswordSource& password = {}) {
    return load_private_key(bytes_of(input), policy, password);
}

namespace intake {
struct KeysByKid;
}

/// The public keys of a JWK Set. Immutable, cheap to copy and safe to share.
class KEYCODEC_API JwkSet {
public:
    struct Entry {
        PublicKey key;
        JwkMembers members;
    };

    /// Fails if the input is no JWK or JWK Set, or holds a private key. A key that can't be read is left out.
    static Result<JwkSet> load(std::string_view json, const Policy& policy = {});

    /// The one key with that kid, checked as by `load_public_key`. Fails with `absent` or `ambiguous` if there is not
    /// one.
    [[nodiscard]] Result<Entry> find(std::string_view kid) const;

private:
    explicit JwkSet(std::shared_ptr<const intake::KeysByKid> data) : data_(std::move(data)) {}
    std::shared_ptr<const intake::KeysByKid> data_;
};

}  // namespace keycodec
#endif
