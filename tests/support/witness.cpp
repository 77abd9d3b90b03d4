#include "support/witness.hpp"

#include <openssl/decoder.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <openssl/rand.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <random>
#include <stdexcept>

namespace test {
namespace {

using keycodec::EvpPkeyPtr;

template <class T>
auto own(T* object, void (*release)(T*)) {
    if (object == nullptr) throw std::runtime_error("OpenSSL failed");
    return std::unique_ptr<T, void (*)(T*)>(object, release);
}

void must(int outcome) {
    if (outcome <= 0) throw std::runtime_error("OpenSSL failed");
}

std::mutex random_mutex;
std::mt19937 random_engine;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the point is that it repeats

bool random_numbers_fail = false;

void seed(const std::string& name) {
    static const RAND_METHOD method = [] {
        RAND_METHOD seeded{};
        seeded.bytes = seeded.pseudorand = [](unsigned char* out, int size) {
            const std::scoped_lock lock(random_mutex);
            std::generate_n(out, size, [] { return static_cast<unsigned char>(random_engine()); });
            return random_numbers_fail ? 0 : 1;
        };
        seeded.status = [] { return 1; };
        return seeded;
    }();
    RAND_set_rand_method(&method);
    std::seed_seq sequence(name.begin(), name.end());
    random_engine.seed(sequence);
}

EvpPkeyPtr generate(const char* type, const std::map<std::string, std::string>& settings) {
    const auto context = own(EVP_PKEY_CTX_new_from_name(nullptr, type, nullptr), EVP_PKEY_CTX_free);
    must(EVP_PKEY_keygen_init(context.get()));
    for (const auto& [name, value] : settings) must(EVP_PKEY_CTX_ctrl_str(context.get(), name.c_str(), value.c_str()));
    EVP_PKEY* key = nullptr;
    must(EVP_PKEY_generate(context.get(), &key));
    return EvpPkeyPtr(key);
}

// In the 2048-bit group of RFC 5114 §2.3, which spares generating one.
EvpPkeyPtr generate_dsa() {
    const Witness dh(generate("DHX", {{"group", "dh_2048_256"}}));
    const Bytes group = sequence(integer(dh.number("p")), integer(dh.number("q")), integer(dh.number("g")));
    return Witness::read(
        sequence(integer(0), sequence(oid("1.2.840.10040.4.1"), group), octets(integer(dh.number("priv")))));
}

EvpPkeyPtr generate(const std::string& kind) {
    if (kind == "RSA" || kind == "RSA-PSS" || kind.starts_with('X') || kind.starts_with("ED"))
        return generate(kind.c_str(), {});
    if (kind == "RSA-1024") return generate("RSA", {{"bits", "1024"}});
    if (kind == "RSA-3-primes") return generate("RSA", {{"primes", "3"}});
    if (kind == "RSA-PSS-restricted")
        return generate("RSA-PSS", {{"digest", "SHA256"}, {"mgf1-digest", "SHA256"}, {"saltlen", "32"}});
    if (kind == "DSA") return generate_dsa();
    if (kind == "DH") return generate("DH", {{"group", "ffdhe2048"}});
    if (kind == "DHX") return generate("DHX", {{"group", "dh_2048_256"}});
    if (kind.starts_with("explicit ")) return generate("EC", {{"group", kind.substr(9)}, {"encoding", "explicit"}});
    return generate("EC", {{"group", kind}});
}

template <class T>
Bytes encode(int (*write)(const T*, unsigned char**), const T* value) {
    const int size = write(value, nullptr);
    must(size);
    Bytes der(static_cast<std::size_t>(size));
    unsigned char* position = der.data();
    write(value, &position);
    return der;
}

auto start(decltype(&EVP_DigestSignInit_ex) initialise, EVP_PKEY* key, const char* digest, int salt_length) {
    auto context = own(EVP_MD_CTX_new(), EVP_MD_CTX_free);
    EVP_PKEY_CTX* operation = nullptr;
    must(initialise(context.get(), &operation, digest, nullptr, nullptr, key, nullptr));
    if (salt_length >= 0) {
        must(EVP_PKEY_CTX_set_rsa_padding(operation, RSA_PKCS1_PSS_PADDING));
        must(EVP_PKEY_CTX_set_rsa_pss_saltlen(operation, salt_length));
    }
    return context;
}

}  // namespace

EvpPkeyPtr Witness::read(ByteView input, const std::string& password) {
    EVP_PKEY* key = nullptr;
    const auto decoder =
        own(OSSL_DECODER_CTX_new_for_pkey(&key, nullptr, nullptr, nullptr, 0, nullptr, nullptr), OSSL_DECODER_CTX_free);
    must(OSSL_DECODER_CTX_set_passphrase(decoder.get(), reinterpret_cast<const unsigned char*>(password.data()),
                                         password.size()));
    const unsigned char* position = input.data();
    std::size_t size = input.size();
    OSSL_DECODER_from_data(decoder.get(), &position, &size);
    ERR_clear_error();
    return EvpPkeyPtr(key);
}

bool Witness::equals(const EvpPkeyPtr& other) const { return other && EVP_PKEY_eq(get(), other.get()) == 1; }

keycodec::EvpPkeyPtr Witness::as_legacy_key() const {
    keycodec::EvpPkeyPtr old(EVP_PKEY_new());
    const int type = EVP_PKEY_get_base_id(get());
    void* inner = type == EVP_PKEY_EC    ? static_cast<void*>(EVP_PKEY_get1_EC_KEY(get()))
                  : type == EVP_PKEY_DSA ? static_cast<void*>(EVP_PKEY_get1_DSA(get()))
                  : type == EVP_PKEY_DH  ? static_cast<void*>(EVP_PKEY_get1_DH(get()))
                                         : EVP_PKEY_get1_RSA(get());
    EVP_PKEY_assign(old.get(), type, inner);
    return old;
}

Bytes Witness::spki() const { return encode(i2d_PUBKEY, get()); }
Bytes Witness::pkcs8() const {
    return encode(i2d_PKCS8_PRIV_KEY_INFO, own(EVP_PKEY2PKCS8(get()), PKCS8_PRIV_KEY_INFO_free).get());
}
Bytes Witness::traditional() const { return encode(i2d_PrivateKey, get()); }
Bytes Witness::parameters() const { return encode(i2d_KeyParams, get()); }

std::string Witness::traditional_pem(const char* cipher, const std::string& password) const {
    const auto sink = own(BIO_new(BIO_s_mem()), BIO_free_all);
    must(PEM_write_bio_PrivateKey_traditional(sink.get(), get(), EVP_get_cipherbyname(cipher),
                                              reinterpret_cast<const unsigned char*>(password.data()),
                                              static_cast<int>(password.size()), nullptr, nullptr));
    char* text = nullptr;
    const long size = BIO_get_mem_data(sink.get(), &text);
    return {text, static_cast<std::size_t>(size)};
}

Bytes Witness::encrypted(const std::string& scheme, const char* cipher_name, const std::string& password) const {
    const EVP_CIPHER* cipher = EVP_get_cipherbyname(cipher_name);
    X509_ALGOR* algorithm = nullptr;
    if (scheme == "pkcs12") {
        algorithm = PKCS5_pbe_set(NID_pbe_WithSHA1And3_Key_TripleDES_CBC, 100, nullptr, 0);
    } else if (scheme == "scrypt") {
        algorithm = PKCS5_pbe2_set_scrypt(cipher, nullptr, 0, nullptr, 16, 8, 2);
    } else {
        algorithm = PKCS5_pbe2_set_iv(cipher, 100, nullptr, 0, nullptr, OBJ_ln2nid(("hmacWith" + scheme).c_str()));
    }
    const auto info = own(EVP_PKEY2PKCS8(get()), PKCS8_PRIV_KEY_INFO_free);
    return encode(
        i2d_X509_SIG,
        own(PKCS8_set0_pbe(password.data(), static_cast<int>(password.size()), info.get(), algorithm), X509_SIG_free)
            .get());
}

Bytes Witness::number(const char* name, int width) const {
    BIGNUM* found = nullptr;
    must(EVP_PKEY_get_bn_param(get(), name, &found));
    const auto value = own(found, BN_clear_free);
    Bytes digits(static_cast<std::size_t>(std::max(width, BN_num_bytes(found))));
    BN_bn2binpad(found, digits.data(), static_cast<int>(digits.size()));
    return digits;
}

Bytes Witness::string(const char* name) const {
    Bytes value(8192);
    std::size_t size = 0;
    must(EVP_PKEY_get_octet_string_param(get(), name, value.data(), value.size(), &size));
    value.resize(size);
    return value;
}

Bytes Witness::sign(const char* digest, const Bytes& message, int salt_length) const {
    Bytes signature(1024);
    std::size_t size = signature.size();
    must(EVP_DigestSign(start(EVP_DigestSignInit_ex, get(), digest, salt_length).get(), signature.data(), &size,
                        message.data(), message.size()));
    signature.resize(size);
    return signature;
}

bool Witness::verifies(const char* digest, const Bytes& message, const Bytes& signature, int salt_length) const {
    const auto context = start(EVP_DigestVerifyInit_ex, get(), digest, salt_length);
    return EVP_DigestVerify(context.get(), signature.data(), signature.size(), message.data(), message.size()) == 1;
}

Bytes Witness::pad_and_sign(const Bytes& payload) const {
    const auto context = own(EVP_PKEY_CTX_new(get(), nullptr), EVP_PKEY_CTX_free);
    Bytes signature(static_cast<std::size_t>(EVP_PKEY_get_size(get())));
    std::size_t size = signature.size();
    must(EVP_PKEY_sign_init(context.get()));
    must(EVP_PKEY_sign(context.get(), signature.data(), &size, payload.data(), payload.size()));
    return signature;
}

const Witness& witness(const std::string& name) {
    static auto& made = *new std::map<std::string, Witness>;  // never destroyed: OpenSSL is gone by then
    if (!made.contains(name)) {
        seed(name);
        made.emplace(name, Witness(generate(name.substr(0, name.find('#')))));
    }
    return made.at(name);
}

NoRandomNumbers::NoRandomNumbers() { random_numbers_fail = true; }
NoRandomNumbers::~NoRandomNumbers() { random_numbers_fail = false; }

bool openssl_has(const char* key_type) {
    ERR_set_mark();
    EVP_KEYMGMT* manager = EVP_KEYMGMT_fetch(nullptr, key_type, nullptr);
    const bool found = manager != nullptr;
    EVP_KEYMGMT_free(manager);
    ERR_pop_to_mark();
    return found;
}

Bytes digest(const char* name, const Bytes& message) {
    Bytes hash(EVP_MAX_MD_SIZE);
    std::size_t size = 0;
    must(EVP_Q_digest(nullptr, name, nullptr, message.data(), message.size(), hash.data(), &size));
    hash.resize(size);
    return hash;
}

std::string base64(const Bytes& bytes) {
    Bytes digits(bytes.size() / 3 * 4 + 5);
    const int size = EVP_EncodeBlock(digits.data(), bytes.data(), static_cast<int>(bytes.size()));
    return {digits.begin(), digits.begin() + size};
}

std::string pem(const std::string& label, const Bytes& der) {
    const std::string digits = base64(der);
    std::string text = "-----BEGIN " + label + "-----\n";
    for (std::size_t at = 0; at < digits.size(); at += 64) text.append(digits, at, 64).append("\n");
    return text + "-----END " + label + "-----\n";
}

}  // namespace test
