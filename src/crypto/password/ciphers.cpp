#include "crypto/password/ciphers.hpp"

#include <openssl/core_names.h>
#include <openssl/rand.h>

#include <limits>

#include "crypto/openssl/parameter_list.hpp"
#include "crypto/openssl/state.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::crypto {
namespace {

using Function = Derivation::Function;

enum class DerivedFor : std::uint8_t { key = 1, iv = 2, mac = 3 };  // the ID of RFC 7292 appendix B.3
enum class Direction : std::uint8_t { decrypt = 0, encrypt = 1 };

// RFC 7292 appendix B.1: UTF-16, with a terminator.
Buffer to_bmp_string(ByteView password) {
    Buffer wide = text::to_utf16be(password);
    wide.append(std::array<std::uint8_t, 2>{});
    return wide;
}

const char* describe(const Derivation& derivation, ByteView password, DerivedFor purpose, ParameterList& parameters) {
    parameters.add_octets(OSSL_KDF_PARAM_SALT, derivation.salt);
    if (derivation.function == Function::scrypt) {
        parameters.add_octets(OSSL_KDF_PARAM_PASSWORD, password);
        parameters.add_count(OSSL_KDF_PARAM_SCRYPT_N, derivation.iterations);
        parameters.add_count(OSSL_KDF_PARAM_SCRYPT_R, derivation.block_size);
        parameters.add_count(OSSL_KDF_PARAM_SCRYPT_P, derivation.parallelism);
        parameters.add_count(OSSL_KDF_PARAM_SCRYPT_MAXMEM, std::numeric_limits<std::size_t>::max());
        return OSSL_KDF_NAME_SCRYPT;
    }
    parameters.add_count(OSSL_KDF_PARAM_ITER, derivation.iterations);
    parameters.add_text(OSSL_KDF_PARAM_DIGEST, derivation.hash->name);
    if (derivation.function == Function::pkcs12) {
        parameters.add_octets(OSSL_KDF_PARAM_PASSWORD,
                              derivation.unterminated ? password : to_bmp_string(password).view());
        parameters.add_count(OSSL_KDF_PARAM_PKCS12_ID, static_cast<std::uint64_t>(purpose));
        return "PKCS12KDF";
    }
    parameters.add_octets(OSSL_KDF_PARAM_PASSWORD, password);
    if (derivation.function == Function::pbkdf1) return "PBKDF1";
    parameters.add_count(OSSL_KDF_PARAM_PKCS5, 1);  // no floor on the salt or the count: old keys must open
    return OSSL_KDF_NAME_PBKDF2;
}

Result<Buffer> derive(const Derivation& derivation, ByteView password, DerivedFor purpose, std::size_t size,
                      const CryptoState& state) {
    ParameterList parameters;
    const char* name = describe(derivation, password, purpose, parameters);
    const KdfPtr function(EVP_KDF_fetch(state.library(), name, state.properties()));
    const KdfContextPtr operation(function ? EVP_KDF_CTX_new(function.get()) : nullptr);
    if (state.properties() != nullptr) parameters.add_text(OSSL_KDF_PARAM_PROPERTIES, state.properties());
    Buffer derived;
    if (!operation || EVP_KDF_derive(operation.get(), derived.extend(size), size, parameters.finish()) != 1)
        return unsupported("OpenSSL can't compute ", name, " with these parameters here");
    return derived;
}

Result<Buffer> derive_for_pem(const Encryption& encryption, ByteView password, const EVP_CIPHER* cipher,
                              const CryptoState& state) {
    const EVP_MD* md5 = state.digest(tables::mda_md5);
    const std::uint8_t nothing = 0;  // a null password would only ask for the key's size
    Buffer key;
    if (md5 == nullptr ||
        EVP_BytesToKey(cipher, md5, encryption.iv.data(), password.empty() ? &nothing : password.data(),
                       static_cast<int>(password.size()), 1, key.extend(encryption.cipher->key_size), nullptr) <= 0) {
        return unsupported("OpenSSL has no MD5 here, which a DEK-Info key needs");
    }
    return key;
}

// The key, and then the IV.
Result<Buffer> derive_both(const Encryption& encryption, ByteView password, const EVP_CIPHER* cipher,
                           const CryptoState& state) {
    const Derivation& derivation = encryption.derivation;
    const std::size_t key_size = encryption.cipher->key_size;
    const auto iv_size = static_cast<std::size_t>(EVP_CIPHER_get_iv_length(cipher));
    if (derivation.function == Function::pbkdf1)
        return derive(derivation, password, DerivedFor::key, key_size + iv_size, state);
    auto both = derivation.function == Function::pem ? derive_for_pem(encryption, password, cipher, state)
                                                     : derive(derivation, password, DerivedFor::key, key_size, state);
    if (!both || iv_size == 0) return both;
    const auto iv = derivation.function == Function::pkcs12
                        ? derive(derivation, password, DerivedFor::iv, iv_size, state)
                        : Buffer(encryption.iv);
    if (!iv) return iv.error();
    both->append(iv->view());
    return both;
}

Result<Buffer> transform(const EVP_CIPHER* cipher, const PlainCipher& with, ByteView input, Direction direction,
                         bool padded) {
    const CipherContextPtr operation(require(EVP_CIPHER_CTX_new()));
    Buffer output;
    std::uint8_t* room = output.extend(input.size() + EVP_MAX_BLOCK_LENGTH);
    int body = 0;
    int last = 0;
    if (EVP_CIPHER_get_key_length(cipher) != static_cast<int>(with.key.size()) ||
        EVP_CIPHER_get_iv_length(cipher) != static_cast<int>(with.iv.size()) ||
        EVP_CipherInit_ex2(operation.get(), cipher, with.key.data(), with.iv.data(), static_cast<int>(direction),
                           nullptr) != 1 ||
        (!padded && EVP_CIPHER_CTX_set_padding(operation.get(), 0) != 1) ||
        (!with.tag.empty() &&
         EVP_CIPHER_CTX_ctrl(operation.get(), EVP_CTRL_AEAD_SET_TAG, static_cast<int>(with.tag.size()),
                             const_cast<std::uint8_t*>(with.tag.data())) != 1) ||
        EVP_CipherUpdate(operation.get(), room, &body, input.data(), static_cast<int>(input.size())) != 1) {
        return unsupported("OpenSSL refuses to use ", with.name, " here");
    }
    if (EVP_CipherFinal_ex(operation.get(), room + body, &last) != 1) return wrong_password();
    output.truncate(static_cast<std::size_t>(body) + static_cast<std::size_t>(last));
    return output;
}

Result<Buffer> run(const Encryption& encryption, ByteView password, ByteView input, Direction direction,
                   const CryptoState& state) {
    const ErrorMark mark;
    const std::string name(encryption.cipher->name);
    const CipherPtr cipher(EVP_CIPHER_fetch(state.library(), name.c_str(), state.properties()));
    if (!cipher || EVP_CIPHER_get_key_length(cipher.get()) != static_cast<int>(encryption.cipher->key_size))
        return unsupported("OpenSSL has no ", name, " here",
                           encryption.cipher->weak ? "; it takes the legacy provider" : "");
    const auto both = derive_both(encryption, password, cipher.get(), state);
    if (!both) return both.error();
    const ByteView key = both->view().first(encryption.cipher->key_size);
    return transform(cipher.get(), {name.c_str(), key, both->view().subspan(key.size())}, input, direction, true);
}

Result<Bytes> authenticate(const char* function, const char* hash, ByteView key, ByteView message,
                           const CryptoState& state) {
    Bytes tag(EVP_MAX_MD_SIZE);
    std::size_t size = 0;
    if (EVP_Q_mac(state.library(), function, state.properties(), hash, nullptr, key.data(), key.size(), message.data(),
                  message.size(), tag.data(), tag.size(), &size) == nullptr) {
        return unsupported("OpenSSL has no ", function, " here");
    }
    tag.resize(size);
    return tag;
}

// The first block of the key stream makes the key of Poly1305.
Result<Buffer> decrypt_chacha(const EVP_CIPHER* cipher, const PlainCipher& with, ByteView ciphertext,
                              const CryptoState& state) {
    constexpr std::size_t block = 64;
    Buffer input;
    std::fill_n(input.extend(block), block, 0);
    input.append(ciphertext);
    auto output = transform(cipher, {with.name, with.key, with.iv}, input.view(), Direction::decrypt, false);
    const auto tag =
        output ? authenticate("POLY1305", nullptr, output->view().first(32), ciphertext, state) : output.error();
    if (!tag) return tag.error();
    if (!same_secret(*tag, with.tag)) return wrong_password();
    output->drop_front(block);
    return output;
}

}  // namespace

void Derivation::count_blocks(std::size_t key_size, std::size_t iv_size) noexcept {
    constexpr std::size_t bcrypt_block = 32;
    const auto blocks = [](std::size_t size, std::size_t block) { return (size + block - 1) / block; };
    if (function == Function::bcrypt) parallelism = blocks(key_size + iv_size, bcrypt_block);
    if (function == Function::pbkdf2) parallelism = blocks(key_size, hash->size);
    if (function == Function::pkcs12) parallelism = blocks(key_size, hash->size) + blocks(iv_size, hash->size);
}

Error wrong_password() { return {ErrorCode::wrong_password, "the password is wrong, or the encrypted key is damaged"}; }

Result<Buffer> decrypt(const Encryption& encryption, ByteView password, ByteView ciphertext,
                       const CryptoContext& context) {
    const CryptoState* legacy = encryption.cipher->weak ? legacy_state(context) : nullptr;
    return run(encryption, password, ciphertext, Direction::decrypt, legacy != nullptr ? *legacy : *StateOf(context));
}

Result<Buffer> decrypt(const PlainCipher& cipher, ByteView ciphertext, const CryptoContext& context) {
    const ErrorMark mark;
    const StateOf state(context);
    const CipherPtr fetched(EVP_CIPHER_fetch(state->library(), cipher.name, state->properties()));
    if (!fetched) return unsupported("OpenSSL has no ", cipher.name, " here");
    if (std::string_view(cipher.name) == "ChaCha20") return decrypt_chacha(fetched.get(), cipher, ciphertext, *state);
    return transform(fetched.get(), cipher, ciphertext, Direction::decrypt, false);
}

Result<Bytes> password_hmac(const Derivation& derivation, std::size_t key_size, const tables::DigestAlgorithm& hash,
                            ByteView password, ByteView message, const CryptoContext& context) {
    const ErrorMark mark;
    const StateOf state(context);
    const auto key = derive(derivation, password, DerivedFor::mac, key_size, *state);
    return key ? authenticate("HMAC", std::string(hash.name).c_str(), key->view(), message, *state) : key.error();
}

bool same_secret(ByteView a, ByteView b) noexcept {
    return a.size() == b.size() && CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

Result<Buffer> encrypt(const Encryption& encryption, ByteView password, ByteView plaintext,
                       const CryptoContext& context) {
    return run(encryption, password, plaintext, Direction::encrypt, *StateOf(context));
}

Result<Bytes> random_bytes(std::size_t count, const CryptoContext& context) {
    const ErrorMark mark;
    Bytes bytes(count);
    if (RAND_bytes_ex(StateOf(context)->library(), bytes.data(), count, 0) != 1)
        return unsupported("OpenSSL has no random numbers here");
    return bytes;
}

}  // namespace keycodec::crypto
