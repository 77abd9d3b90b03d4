/// Converts keys to and from OpenSSL's EVP_PKEY. No other header uses an OpenSSL type. Keys are passed as numbers, and
/// never through OpenSSL's decoders. OpenSSL's error queue is left as it was found.
#pragma once

#include <openssl/types.h>

#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

struct KEYCODEC_API EvpPkeyDeleter {
    void operator()(EVP_PKEY* key) const noexcept;
};

using EvpPkeyPtr = std::unique_ptr<EVP_PKEY, EvpPkeyDeleter>;

/// Makes a context that fetches algorithms from `library`. `library` must outlive the context and every key read with
/// it. The context caches what it fetches, so make one and share it.
KEYCODEC_API CryptoContext make_crypto_context(OSSL_LIB_CTX* library, std::string_view properties = {});

/// Converts a key without checking it, so load or check it first. Fails with `unsupported` and the reason if OpenSSL
/// can't hold the key: KEA, a curve over a normal basis, inherited parameters, more than five primes, or RSASSA-PSS
/// restricted to a hash such as SHA3-256. OpenSSL has no ecDH, ecMQV or RSAES-OAEP key type. Those keys become plain EC
/// and RSA keys, and the caller must enforce the restriction. An explicit curve that equals a named one gets the name.
KEYCODEC_API Result<EvpPkeyPtr> to_evp_pkey(const PublicKey& key, const CryptoContext& crypto = {});
KEYCODEC_API Result<EvpPkeyPtr> to_evp_pkey(const PrivateKey& key, const CryptoContext& crypto = {});

/// These convert any key that OpenSSL will export, and do not check the result. The first takes only the public half.
/// A curve that is written out stays so, and a point keeps its form. What can't be carried over is `unsupported`.
KEYCODEC_API Result<PublicKey> public_key_from_evp_pkey(const EVP_PKEY& key, const Limits& limits = {});
KEYCODEC_API Result<PrivateKey> private_key_from_evp_pkey(const EVP_PKEY& key, const ReadOptions& options = {});

}  // namespace keycodec
#endif
