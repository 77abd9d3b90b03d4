// Message digests.
#pragma once

#include <keycodec/algorithm.hpp>
#include <keycodec/options.hpp>

namespace keycodec::crypto {

// Fails if the context has no such digest.
Result<Bytes> digest(const tables::DigestAlgorithm& algorithm, ByteView message, const CryptoContext& context);

// RFC 1319. Debian's OpenSSL is built without it.
Bytes md2(ByteView message);

}  // namespace keycodec::crypto
