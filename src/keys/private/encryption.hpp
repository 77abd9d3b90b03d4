// The containers of encrypted private keys. The cipher and the work factor are judged before a password is asked for.
#pragma once

#include <keycodec/options.hpp>

#include "codec/read/der_reader.hpp"
#include "core/buffer.hpp"
#include "core/work.hpp"
#include "crypto/password/ciphers.hpp"

namespace keycodec::keys {

// OWASP's figure for PBKDF2-HMAC-SHA-256. OpenSSL's default limit on scrypt's memory is too low for its figure.
inline constexpr std::uint64_t iterations_written = 600'000;
inline constexpr std::size_t salt_written = 16;

// For PKCS #12's own derivation, in files for old readers. Java 8 wrote this many rounds.
inline constexpr std::uint64_t legacy_iterations_written = 50'000;
inline constexpr std::size_t legacy_salt_written = 8;

// What was decrypted, and with which cipher.
struct Decrypted {
    Buffer bytes;
    const tables::Cipher* cipher;
};

// The plaintext is one SEQUENCE: a key, or the bags of PKCS #12.
Result<Decrypted> decrypt_sequence(crypto::Encryption encryption, ByteView ciphertext, const ReadOptions& options,
                                   Budget& budget);

// EncryptedPrivateKeyInfo (RFC 5958 §3).
Result<Decrypted> decrypt_key_info(ByteView bytes, const ReadOptions& options, Budget& budget);
Result<Bytes> encrypt_key_info(ByteView der, const Secret& password, const CryptoContext& crypto);
Result<Bytes> encrypt_key_info_for_old_readers(ByteView der, const Secret& password, const CryptoContext& crypto);

// The body of a PEM block with Proc-Type and DEK-Info headers (RFC 5915 §4).
Result<Decrypted> decrypt_pem_body(std::string_view cipher, ByteView iv, ByteView body, const ReadOptions& options,
                                   Budget& budget);

using TryPassword = std::function<Result<Buffer>(const crypto::Derivation& derivation, ByteView password)>;

// Asks for the password only if the budget has room for the derivation. Then tries each spelling of it, and charges
// for each, until one gives anything but ErrorCode::wrong_password.
Result<Buffer> try_password(crypto::Derivation derivation, const ReadOptions& options, Budget& budget,
                            const TryPassword& attempt);

// The identifiers of password-based encryption and MACs (RFC 8018, RFC 7914, RFC 7292).
// The views point into what `reader` has read.
Result<crypto::Encryption> read_scheme(codec::DerReader& reader, const wire::AlgorithmIdentifier& scheme);

// `key_size` is the one that is expected, or 0 for any; it becomes the one that is stated, if there is one.
Result<crypto::Derivation> read_derivation(codec::DerReader& reader, const wire::AlgorithmIdentifier& function,
                                           std::size_t& key_size);

// A count too large for 64 bits is past any limit.
Result<std::uint64_t> read_count(const wire::INTEGER_t& field, std::string_view name);

Error unknown_encryption(std::string_view what, std::string_view which);

}  // namespace keycodec::keys
