// The containers of encrypted private keys. The cipher and the work factor are judged before a password is asked for.
#pragma once

#include <keycodec/options.hpp>

#include "core/buffer.hpp"
#include "core/work.hpp"

namespace keycodec::keys {

// EncryptedPrivateKeyInfo (RFC 5958 §3), with PBES2 or the 3DES scheme of PKCS #12.
Result<Buffer> decrypt_key_info(ByteView bytes, const ReadOptions& options, Budget& budget);
Result<Bytes> encrypt_key_info(ByteView der, const Secret& password, const CryptoContext& crypto);

// The body of a PEM block with Proc-Type and DEK-Info headers (RFC 5915 §4).
Result<Buffer> decrypt_pem_body(std::string_view cipher, ByteView iv, ByteView body, const ReadOptions& options,
                                Budget& budget);

}  // namespace keycodec::keys
