/// Writes PKCS #12 (RFC 7292). `Reader` and `load_private_key` read it.
#pragma once

#include <keycodec/private_key.hpp>
#include <keycodec/x509.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// The key and the certificates are encrypted as by `to_encrypted_der`, and the whole has an HMAC-SHA-256.
/// The password is not empty. If there are certificates, one of them is the key's, and is put first.
KEYCODEC_API Result<Bytes> to_pkcs12(const PrivateKey& key, const std::vector<Certificate>& certificates,
                                     const Secret& password);

}  // namespace keycodec
#endif
