// OpenSSL as an independent witness. Its random numbers are seeded, so every run has the same keys.
#pragma once

#include <keycodec/openssl.hpp>

#include "support/der.hpp"

namespace test {

class Witness {
public:
    explicit Witness(keycodec::EvpPkeyPtr key) : key_(std::move(key)) {}

    // Null if OpenSSL can't read it.
    static keycodec::EvpPkeyPtr read(ByteView input, const std::string& password = "");

    [[nodiscard]] EVP_PKEY* get() const { return key_.get(); }
    [[nodiscard]] bool equals(const keycodec::EvpPkeyPtr& other) const;

    // As EVP_PKEY_set1_RSA and its like make one.
    [[nodiscard]] keycodec::EvpPkeyPtr as_legacy_key() const;

    [[nodiscard]] Bytes spki() const;
    [[nodiscard]] Bytes pkcs8() const;
    [[nodiscard]] Bytes traditional() const;
    [[nodiscard]] Bytes parameters() const;
    [[nodiscard]] std::string traditional_pem(const char* cipher, const std::string& password) const;

    // `scheme` is "pkcs12", "scrypt", or the digest of PBKDF2.
    [[nodiscard]] Bytes encrypted(const std::string& scheme, const char* cipher, const std::string& password) const;

    // One of OpenSSL's key parameters, such as "n" or "pub".
    [[nodiscard]] Bytes number(const char* name, int width = 0) const;
    [[nodiscard]] Bytes string(const char* name) const;

    // `digest` is null for EdDSA. A salt length makes it PSS.
    [[nodiscard]] Bytes sign(const char* digest, const Bytes& message, int salt_length = -1) const;
    [[nodiscard]] bool verifies(const char* digest, const Bytes& message, const Bytes& signature,
                                int salt_length = -1) const;

    // The bare RSA operations with PKCS #1 v1.5 padding, without a DigestInfo.
    [[nodiscard]] Bytes pad_and_sign(const Bytes& payload) const;

private:
    keycodec::EvpPkeyPtr key_;
};

// Made once for each name: RSA, RSA-1024, RSA-3-primes, RSA-PSS, RSA-PSS-restricted, DSA, DH, DHX, X25519, X448,
// ED25519, ED448, a curve, or "explicit " and a curve. A name may end in "#2" for another key of the same kind.
const Witness& witness(const std::string& name);

// Whether OpenSSL's default context has that kind of key.
bool openssl_has(const char* key_type);

// While it lives, OpenSSL's random numbers fail.
struct NoRandomNumbers {
    NoRandomNumbers();
    NoRandomNumbers(const NoRandomNumbers&) = delete;
    NoRandomNumbers& operator=(const NoRandomNumbers&) = delete;
    ~NoRandomNumbers();
};

Bytes digest(const char* name, const Bytes& message);
std::string base64(const Bytes& bytes);
std::string pem(const std::string& label, const Bytes& der);

}  // namespace test
