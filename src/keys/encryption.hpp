// The containers of encrypted private keys. The cipher and the work factor are judged before a password is asked for.
#pragma once

#include <keycodec/options.hpp>

#include "core/buffer.hpp"
#include "core/work.hpp"
#include "crypto/ciphers.hpp"

namespace keycodec::keys {

// OWASP's figure for PBKDF2-HMAC-SHA-256. OpenSSL's default limit on scrypt's memory is too low for its figure.
inline constexpr std::uint64_t iterations_written = 600'000;
inline constexpr std::size_t salt_written = 16;

// For PKCS #12's own derivation, in files for old readers. Java 8 wrote this many rounds.
inline constexpr std::uint64_t legacy_iterations_written = 50'000;
inline constexpr std::size_t legacy_salt_written = 8;

// What was decrypted, and with which cipher.
struct Opened {
    Buffer bytes;
    const tables::Cipher* cipher;
};

// The plaintext is one SEQUENCE: a key, or the bags of PKCS #12.
Result<Opened> decrypt_sequence(crypto::Encryption encryption, ByteView ciphertext, const ReadOptions& options,
                                Budget& budget);

// EncryptedPrivateKeyInfo (RFC 5958 §3).
Result<Opened> decrypt_key_info(ByteView bytes, const ReadOptions& options, Budget& budget);
Result<Bytes> encrypt_key_info(ByteView der, const Secret& password, const CryptoContext& crypto);
Result<Bytes> encrypt_key_info_for_old_readers(ByteView der, const Secret& password, const CryptoContext& crypto);

// The body of a PEM block with Proc-Type and DEK-Info headers (RFC 5915 §4).
Result<Opened> decrypt_pem_body(std::string_view cipher, ByteView iv, ByteView body, const ReadOptions& options,
                                Budget& budget);

}  // namespace keycodec::keys
