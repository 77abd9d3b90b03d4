// Takes the numbers out of an EVP_PKEY.
#include <openssl/core_names.h>
#include <openssl/obj_mac.h>
#include <openssl/x509.h>

#include "core/errors.hpp"
#include "crypto/octet_keys.hpp"
#include "crypto/openssl/evp.hpp"
#include "crypto/openssl/handles.hpp"

namespace keycodec::crypto {
namespace {

using tables::KeyFamily;

// Each getter gives an empty value for a parameter that the key lacks.
class Exporter {
public:
    explicit Exporter(const EVP_PKEY& key) noexcept : key_(&key) {}

    // The first that fits: RSA and EC come before their restricted kinds, which OpenSSL does not have.
    [[nodiscard]] Result<const tables::PublicKey*> algorithm() const {
        for (const tables::PublicKey* known : tables::all_public_keys) {
            if (EVP_PKEY_is_a(key_, openssl_key_type(*known).c_str()) != 1) continue;
            if (known->family == KeyFamily::ec) return &tables::pk_ec;
            return known->family == KeyFamily::rsa && known != &tables::pk_rsa_ssa_pss ? &tables::pk_rsa : known;
        }
        const char* type = EVP_PKEY_get0_type_name(key_);
        return unsupported("OpenSSL's key type ", type != nullptr ? type : "(none)", " is in no module");
    }

    [[nodiscard]] Secret secret(const std::string& name, std::size_t width = 0) const {
        BIGNUM* value = nullptr;
        const bool found = EVP_PKEY_get_bn_param(key_, name.c_str(), &value) == 1;
        const NumberPtr owner(value);
        return found ? to_secret(to_buffer(value, width)) : Secret();
    }

    [[nodiscard]] Bytes number(const char* name, std::size_t width = 0) const {
        return to_bytes(secret(name, width).reveal());
    }

    [[nodiscard]] Buffer octets(const char* name) const { return octets_of(key_, name); }

    [[nodiscard]] std::string text(const char* name) const {
        std::array<char, 80> value{};
        return EVP_PKEY_get_utf8_string_param(key_, name, value.data(), value.size(), nullptr) == 1 ? value.data() : "";
    }

    [[nodiscard]] std::optional<std::uint32_t> count(const char* name) const {
        int value = -1;
        if (EVP_PKEY_get_int_param(key_, name, &value) != 1 || value < 0) return std::nullopt;
        return static_cast<std::uint32_t>(value);
    }

private:
    const EVP_PKEY* key_;
};

// A key that was made with OpenSSL's older calls answers only some questions, so it is copied into a provider first.
KeyPtr copy_into_provider(const EVP_PKEY& key, const tables::PublicKey& algorithm, Half half) {
    const int selection = half == Half::both ? EVP_PKEY_KEYPAIR : EVP_PKEY_PUBLIC_KEY;
    const KeyContextPtr builder(
        EVP_PKEY_CTX_new_from_name(arithmetic_library(), openssl_key_type(algorithm).c_str(), nullptr));
    OSSL_PARAM* all = nullptr;
    EVP_PKEY* copy = nullptr;
    if (EVP_PKEY_fromdata_init(builder.get()) != 1 || EVP_PKEY_todata(&key, selection, &all) != 1) return nullptr;
    EVP_PKEY_fromdata(builder.get(), &copy, selection, all);
    for (OSSL_PARAM* one = all; one->key != nullptr; ++one) detail::wipe(one->data, one->data_size);
    OSSL_PARAM_free(all);
    return KeyPtr(copy);
}

// Among a key's parameters, OpenSSL leaves out a hash that it has no name for just as it leaves out SHA-1. Its encoder
// writes the restrictions exactly, or fails.
Failure import_restrictions(const EVP_PKEY& source, ImportedKey& key) {
    key.pss_key_info.resize(static_cast<std::size_t>(std::max(i2d_PUBKEY(&source, nullptr), 0)));
    std::uint8_t* room = key.pss_key_info.data();
    if (!key.pss_key_info.empty() && i2d_PUBKEY(&source, &room) > 0) return std::nullopt;
    return unsupported(
        "OpenSSL can't say what this RSASSA-PSS key is restricted to; read the key from its file instead");
}

void import_rsa(const Exporter& source, Half half, ImportedKey& key) {
    key.modulus = source.number(OSSL_PKEY_PARAM_RSA_N);
    key.exponent = source.number(OSSL_PKEY_PARAM_RSA_E);
    if (half == Half::both) key.secret = source.secret(OSSL_PKEY_PARAM_RSA_D);
    while (half == Half::both) {
        const FactorNames names(key.factors.size());
        const Secret prime = source.secret(names.prime);
        if (prime.reveal().empty()) break;
        key.factors.push_back({prime, source.secret(names.exponent), source.secret(names.coefficient)});
    }
}

void import_in_group(const Exporter& source, ImportedKey& key) {
    key.p = source.number(OSSL_PKEY_PARAM_FFC_P);
    key.q = source.number(OSSL_PKEY_PARAM_FFC_Q);
    key.g = source.number(OSSL_PKEY_PARAM_FFC_G);
    key.j = source.number(OSSL_PKEY_PARAM_FFC_COFACTOR);
    key.seed = to_bytes(source.octets(OSSL_PKEY_PARAM_FFC_SEED));
    key.counter = source.count(OSSL_PKEY_PARAM_FFC_PCOUNTER);
    key.private_value_bits = source.count(OSSL_PKEY_PARAM_DH_PRIV_LEN);
    key.public_value = source.number(OSSL_PKEY_PARAM_PUB_KEY);
}

void import_on_curve(const Exporter& source, ImportedKey& key) {
    key.public_value = to_bytes(source.octets(OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY));
    if (source.text(OSSL_PKEY_PARAM_EC_POINT_CONVERSION_FORMAT) != OSSL_PKEY_EC_POINT_CONVERSION_FORMAT_UNCOMPRESSED)
        key.public_value = to_bytes(source.octets(OSSL_PKEY_PARAM_PUB_KEY));
    // OpenSSL also gives the name of a curve that is written out, if it knows the numbers.
    if (source.text(OSSL_PKEY_PARAM_EC_ENCODING) != OSSL_PKEY_EC_ENCODING_EXPLICIT)
        key.curve_name = source.text(OSSL_PKEY_PARAM_GROUP_NAME);
    if (find_by_name(tables::all_curves, key.curve_name) != nullptr) return;
    key.prime_field = source.text(OSSL_PKEY_PARAM_EC_FIELD_TYPE) == SN_X9_62_prime_field;
    key.field = source.number(OSSL_PKEY_PARAM_EC_P);
    if (key.field.empty()) return;
    const std::size_t width = octets_for(bit_length(key.field) - (key.prime_field ? 0 : 1));
    key.a = source.number(OSSL_PKEY_PARAM_EC_A, width);
    key.b = source.number(OSSL_PKEY_PARAM_EC_B, width);
    key.base = to_bytes(source.octets(OSSL_PKEY_PARAM_EC_GENERATOR));
    key.seed = to_bytes(source.octets(OSSL_PKEY_PARAM_EC_SEED));
    key.order = source.number(OSSL_PKEY_PARAM_EC_ORDER);
    key.cofactor = source.number(OSSL_PKEY_PARAM_EC_COFACTOR);
}

Secret import_octets(const Exporter& source, const tables::PublicKey& algorithm) {
    Buffer secret = algorithm.seed_size != 0 ? source.octets(seed_parameter) : Buffer();
    if (secret.size() == 0) secret = source.octets(OSSL_PKEY_PARAM_PRIV_KEY);
    return secret.size() != 0 ? to_secret(wrap_secret(algorithm, secret.view())) : Secret();
}

}  // namespace

Result<ImportedKey> import_key(const EVP_PKEY& key, Half half) {
    const ErrorMark mark;
    const auto algorithm = Exporter(key).algorithm();
    if (!algorithm) return algorithm.error();
    const bool is_legacy = EVP_PKEY_get0_provider(&key) == nullptr && EVP_PKEY_get_id(&key) != EVP_PKEY_NONE;
    const KeyPtr copy = is_legacy ? copy_into_provider(key, **algorithm, half) : nullptr;
    const Exporter source(*(copy ? copy.get() : &key));
    ImportedKey imported;
    imported.algorithm = *algorithm;
    switch (imported.algorithm->family) {
        case KeyFamily::rsa:
            import_rsa(source, half, imported);
            if (auto failure = *algorithm != &tables::pk_rsa ? import_restrictions(key, imported) : std::nullopt)
                return *failure;
            return imported;
        case KeyFamily::dsa:
        case KeyFamily::dh: import_in_group(source, imported); break;
        case KeyFamily::ec: import_on_curve(source, imported); break;
        default:
            imported.public_value = to_bytes(source.octets(OSSL_PKEY_PARAM_PUB_KEY));
            if (half == Half::both) imported.secret = import_octets(source, *imported.algorithm);
            return imported;
    }
    if (half == Half::both) imported.secret = source.secret(OSSL_PKEY_PARAM_PRIV_KEY);
    return imported;
}

}  // namespace keycodec::crypto
