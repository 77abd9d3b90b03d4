// The arithmetic of signatures. The rules have already matched the key to the algorithm, and found it sound.
#pragma once

#include <keycodec/options.hpp>

#include "crypto/key_numbers.hpp"

namespace keycodec::crypto {

struct Scheme {
    SignatureAlgorithm algorithm;
    bool bare_digest = false;  // libkeynote pads an OCTET STRING where PKCS #1 pads a DigestInfo
};

// Whether it holds. Fails where it can't be computed.
Result<bool> verify_signature(const Scheme& scheme, const KeyNumbers& key, ByteView message, ByteView signature,
                              const CryptoContext& context);

Result<Bytes> make_signature(const Scheme& scheme, const KeyNumbers& key, ByteView message,
                             const CryptoContext& context);

}  // namespace keycodec::crypto
