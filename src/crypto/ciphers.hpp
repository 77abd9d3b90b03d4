// Key derivation and CBC, for encrypted private keys. The caller has held the work factors against its limits.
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
        pkcs12,  // RFC 7292 appendix B, with SHA-1
        pem,     // OpenSSL's one round of MD5, for DEK-Info
    };

    Function function = Function::pbkdf2;
    ByteView salt{};
    std::uint64_t iterations = 1;  // scrypt's N
    const tables::DigestAlgorithm* hash = &tables::mda_sha1;
    std::uint64_t block_size = 1;  // this and the next are scrypt's
    std::uint64_t parallelism = 1;
};

struct Encryption {
    Derivation derivation{};
    const tables::Cipher* cipher = nullptr;
    ByteView iv{};  // PKCS #12 derives it instead
};

// Fails with `wrong_password` if the padding is wrong.
Result<Buffer> decrypt(const Encryption& encryption, ByteView password, ByteView ciphertext,
                       const CryptoContext& context);
Result<Buffer> encrypt(const Encryption& encryption, ByteView password, ByteView plaintext,
                       const CryptoContext& context);

Result<Bytes> random_bytes(std::size_t count, const CryptoContext& context);

Error wrong_password();

}  // namespace keycodec::crypto
