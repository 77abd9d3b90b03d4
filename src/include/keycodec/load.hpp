/// The safe front doors: decode any form, check it, and refuse it, in one call.
///
/// They fail with ErrorCode::rejected on an error finding. They also refuse on `key.unchecked` and
/// `key.params-unresolved`, unless the policy sets that rule's level by name.
#pragma once

#include <keycodec/issuers.hpp>
#include <keycodec/private_key.hpp>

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

/// The input holds one PKCS #10 request, whose signature shows that its sender has the private key.
KEYCODEC_API Result<CertificateRequest> load_request(ByteView input, const Policy& policy = {},
                                                     Findings* remarks = nullptr);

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

/// The input holds one private key. Certificates beside it are skipped, and parameters must agree with it.
KEYCODEC_API Result<PrivateKey> load_private_key(ByteView input, const Policy& policy = {},
                                                 const PasswordSource& password = {});

inline Result<PrivateKey> load_private_key(std::string_view input, const Policy& policy = {},
                                           const PasswordSource& password = {}) {
    return load_private_key(bytes_of(input), policy, password);
}

}  // namespace keycodec
#endif
