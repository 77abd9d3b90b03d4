/// Hands keys to OpenSSL and takes them back. The only header with an OpenSSL type.
///
/// Keys cross as numbers, never through OpenSSL's decoders. OpenSSL's error queue is left as it was found.
#pragma once

#include <openssl/types.h>

#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

struct KEYCODEC_API EvpPkeyDeleter {
    void operator()(EVP_PKEY* key) const noexcept;
};

using EvpPkeyPtr = std::unique_ptr<EVP_PKEY, EvpPkeyDeleter>;

/// A context that fetches from `library`, which must outlive it and every key read with it.
/// It keeps what it has fetched, so make one and share it.
KEYCODEC_API CryptoContext make_crypto_context(OSSL_LIB_CTX* library, std::string_view properties = {});

/// The key is not checked here: load it or check it first. One that OpenSSL can't hold (KEA, a normal basis,
/// inherited parameters) gives ErrorCode::unsupported, with the reason. OpenSSL has no ecDH, ecMQV or RSAES-OAEP key
/// type, so those become plain EC and RSA keys, and keeping to the restriction is up to the caller.
KEYCODEC_API Result<EvpPkeyPtr> to_evp_pkey(const PublicKey& key, const CryptoContext& crypto = {});
KEYCODEC_API Result<EvpPkeyPtr> to_evp_pkey(const PrivateKey& key, const CryptoContext& crypto = {});

/// The public half of any key that OpenSSL will export. The result is not checked.
KEYCODEC_API Result<PublicKey> public_key_from_evp_pkey(const EVP_PKEY& key, const Limits& limits = {});
KEYCODEC_API Result<PrivateKey> private_key_from_evp_pkey(const EVP_PKEY& key, const ReadOptions& options = {});

}  // namespace keycodec
#endif
