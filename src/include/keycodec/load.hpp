/// The `load_*` functions are for untrusted input. Each decodes any form, checks the object, and returns it or an
/// error.
///
/// They fail with ErrorCode::rejected if a finding is an error. They also refuse on the findings `key.unchecked` and
/// `key.params-unresolved`, unless you have set that rule's level in the policy. They fail with ErrorCode::ambiguous if
/// OpenSSL or OpenSSH could find another key in the same bytes. On success, `remarks` gets the warnings and notices.
#pragma once

#include <keycodec/issuers.hpp>
#include <keycodec/jwk.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// Loads the key from an input that holds one public key, certificate or request. A certificate or request is checked
/// whole. A private key is refused, so that its owner learns that it was sent.
KEYCODEC_API Result<PublicKey> load_public_key(ByteView input, const Policy& policy = {}, Findings* remarks = nullptr);

inline Result<PublicKey> load_public_key(std::string_view input, const Policy& policy = {},
                                         Findings* remarks = nullptr) {
    return load_public_key(bytes_of(input), policy, remarks);
}

/// Loads an input that holds one certificate and nothing else. This overload does not verify the signature.
KEYCODEC_API Result<Certificate> load_certificate(ByteView input, const Policy& policy = {},
                                                  Findings* remarks = nullptr);

/// Loads a certificate only if one of `issuers` signed it. No policy can waive that, so an empty set always fails.
KEYCODEC_API Result<Certificate> load_certificate(ByteView input, const Policy& policy, const Issuers& issuers,
                                                  Findings* remarks = nullptr);

/// Loads an input that holds one PKCS #10 request, and verifies its signature, which shows that the sender has the
/// private key. No policy can waive that check.
KEYCODEC_API Result<CertificateRequest> load_request(ByteView input, const Policy& policy = {},
                                                     Findings* remarks = nullptr);

/// Loads an input that holds one CRL and nothing else. This overload does not verify the signature. The time grows with
/// the size of the CRL, which is bounded by `Limits::crl_bytes` and not by `Limits::work`.
KEYCODEC_API Result<Crl> load_crl(ByteView input, const Policy& policy = {}, Findings* remarks = nullptr);

/// Loads a CRL only if one of `issuers` signed it. No policy can waive that, so an empty set always fails.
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

/// Loads an input that holds one or more certificates and nothing else, such as a leaf with its chain. Each is checked
/// as `load_certificate` checks it without issuers, and they keep their order. No signature is verified, so the list is
/// for a path validator. A message starts with the number of its certificate. They share one `Limits::work`.
KEYCODEC_API Result<std::vector<Certificate>> load_certificates(ByteView input, const Policy& policy = {},
                                                                Findings* remarks = nullptr);

inline Result<std::vector<Certificate>> load_certificates(std::string_view input, const Policy& policy = {},
                                                          Findings* remarks = nullptr) {
    return load_certificates(bytes_of(input), policy, remarks);
}

/// Loads an input that holds one private key. Certificates in the input are skipped. Any parameters, public key or
/// request in the input must belong to the private key.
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

    /// Fails if the input is not a JWK or JWK Set, or holds a private key. A key that can't be read is left out.
    static Result<JwkSet> load(std::string_view json, const Policy& policy = {});

    /// Returns the key with that kid, checked as `load_public_key` checks it. Fails with `absent` if there is no such
    /// key, and with `ambiguous` if there are several.
    [[nodiscard]] Result<Entry> find(std::string_view kid) const;

private:
    explicit JwkSet(std::shared_ptr<const intake::KeysByKid> data) : data_(std::move(data)) {}
    std::shared_ptr<const intake::KeysByKid> data_;
};

}  // namespace keycodec
#endif
