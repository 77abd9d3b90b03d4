// Key derivation, ciphers and MACs for private keys. The caller has held the work factors against its limits.
#pragma once

#include <keycodec/options.hpp>

#include "core/buffer.hpp"
#include "core/errors.hpp"
#include "tables.hpp"

namespace keycodec::crypto {

struct Derivation {
    enum class Function : std::uint8_t {
        pbkdf2,
        scrypt,
        pkcs12,  // RFC 7292 appendix B
        pbkdf1,
        bcrypt,  // OpenSSH's
        pem,     // OpenSSL's one round of MD5, for DEK-Info
    };

    // Sets `parallelism`, for a key and an IV of those sizes.
    void count_blocks(std::size_t key_size, std::size_t iv_size = 0) noexcept;

    Function function = Function::pbkdf2;
    ByteView salt{};
    std::uint64_t iterations = 1;  // scrypt's N
    const tables::DigestAlgorithm* hash = &tables::mda_sha1;
    std::uint64_t block_size = 1;  // scrypt's r
    // scrypt's p. For the others it is the number of blocks of output, each of which takes all the rounds.
    std::uint64_t parallelism = 1;
    bool unterminated = false;  // PKCS #12's other spelling of the empty password: no octets at all
};

struct Encryption {
    Derivation derivation{};
    const tables::Cipher* cipher = nullptr;
    ByteView iv{};  // PKCS #12 and PBKDF1 derive it instead
};

// Fails with `wrong_password` if the padding is wrong.
Result<Buffer> decrypt(const Encryption& encryption, ByteView password, ByteView ciphertext,
                       const CryptoContext& context);
Result<Buffer> encrypt(const Encryption& encryption, ByteView password, ByteView plaintext,
                       const CryptoContext& context);

// Derives a key of that size, and gives the message's HMAC with it.
Result<Bytes> password_hmac(const Derivation& derivation, std::size_t key_size, const tables::DigestAlgorithm& hash,
                            ByteView password, ByteView message, const CryptoContext& context);

// A cipher by OpenSSL's name, with a key and an IV of its sizes, and no padding. With a tag it decrypts GCM, and fails
// with `wrong_password` if that is wrong. "ChaCha20" with a tag is OpenSSH's construction with Poly1305.
struct PlainCipher {
    const char* name;
    ByteView key;
    ByteView iv;
    ByteView tag{};
};
Result<Buffer> decrypt(const PlainCipher& cipher, ByteView ciphertext, const CryptoContext& context);

// Compares them in a time that depends on their lengths alone.
bool same_secret(ByteView a, ByteView b) noexcept;

// OpenBSD's bcrypt_pbkdf, for up to 64 octets.
Result<Buffer> bcrypt_pbkdf(ByteView password, ByteView salt, std::uint64_t rounds, std::size_t size,
                            const CryptoContext& context);

Result<Bytes> random_bytes(std::size_t count, const CryptoContext& context);

Error wrong_password();

}  // namespace keycodec::crypto
