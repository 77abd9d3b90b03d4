// Takes the numbers out of an EVP_PKEY.
#include <openssl/core_names.h>
#include <openssl/obj_mac.h>

#include "crypto/evp_export.hpp"

namespace keycodec {
namespace {

using keys::KeyFamily;

// Each getter gives an empty value for a parameter that the key lacks.
class Exporter {
public:
    explicit Exporter(const EVP_PKEY& key) noexcept : key_(&key) {}

    // The first that fits: RSA and EC come before their restricted kinds, which OpenSSL does not have.
    [[nodiscard]] Result<const tables::PublicKey*> algorithm() const {
        for (const tables::PublicKey* known : tables::all_public_keys) {
            if (EVP_PKEY_is_a(key_, crypto::openssl_key_type(*known).c_str()) != 1) continue;
            if (known->family == KeyFamily::ec) return &tables::pk_ec;
            return known->family == KeyFamily::rsa && known != &tables::pk_rsa_ssa_pss ? &tables::pk_rsa : known;
        }
        const char* type = EVP_PKEY_get0_type_name(key_);
        return unsupported("OpenSSL's key type ", type != nullptr ? type : "(none)", " is in no module");
    }

    [[nodiscard]] Secret secret(const std::string& name, std::size_t width = 0) const {
        BIGNUM* value = nullptr;
        const bool found = EVP_PKEY_get_bn_param(key_, name.c_str(), &value) == 1;
        const crypto::NumberPtr owner(value);
        return found ? to_secret(crypto::to_buffer(value, width)) : Secret();
    }

    [[nodiscard]] Bytes number(const char* name, std::size_t width = 0) const {
        return to_bytes(secret(name, width).reveal());
    }

    [[nodiscard]] Buffer octets(const char* name) const {
        std::size_t size = 0;
        Buffer value;
        if (EVP_PKEY_get_octet_string_param(key_, name, nullptr, 0, &size) != 1 ||
            EVP_PKEY_get_octet_string_param(key_, name, value.extend(size), size, &size) != 1) {
            return {};
        }
        value.truncate(size);
        return value;
    }

    [[nodiscard]] std::string text(const char* name) const {
        std::array<char, 80> value{};
        return EVP_PKEY_get_utf8_string_param(key_, name, value.data(), value.size(), nullptr) == 1 ? value.data() : "";
    }

    [[nodiscard]] std::optional<std::uint32_t> count(const char* name) const {
        int value = -1;
        if (EVP_PKEY_get_int_param(key_, name, &value) != 1 || value < 0) return std::nullopt;
        return static_cast<std::uint32_t>(value);
    }

    [[nodiscard]] RsaPublicNumbers rsa() const {
        return {number(OSSL_PKEY_PARAM_RSA_N), number(OSSL_PKEY_PARAM_RSA_E)};
    }

    // OpenSSL leaves out a hash that is the default, and gives the salt length of every restricted key.
    [[nodiscard]] Result<std::optional<PssParameters>> pss() const {
        const auto salt_length = count(OSSL_PKEY_PARAM_RSA_PSS_SALTLEN);
        if (!salt_length) return std::optional<PssParameters>();
        const auto find = [&](const char* name) {
            return DigestAlgorithm::find(text(name).empty() ? "SHA-1" : text(name));
        };
        const auto hash = find(OSSL_PKEY_PARAM_RSA_DIGEST);
        const auto mask_hash = find(OSSL_PKEY_PARAM_RSA_MGF1_DIGEST);
        if (!hash || !mask_hash) return unsupported("the key is restricted to a hash that is in no module");
        return std::optional(PssParameters{*hash, *mask_hash, *salt_length});
    }

    [[nodiscard]] Result<DomainParameters> parameters(const tables::PublicKey& algorithm, const Limits& limits) const {
        if (algorithm.family == KeyFamily::ec) return curve(limits);
        GroupNumbers group{.p = number(OSSL_PKEY_PARAM_FFC_P), .g = number(OSSL_PKEY_PARAM_FFC_G)};
        if (&algorithm == &tables::pk_dh_pkcs3) {
            const auto bits = count(OSSL_PKEY_PARAM_DH_PRIV_LEN);
            if (bits > 0U) group.private_value_bits = bits;
            return DomainParameters::from_dh(group, limits);
        }
        group.q = number(OSSL_PKEY_PARAM_FFC_Q);
        if (algorithm.family == KeyFamily::dsa) return DomainParameters::from_dsa(group, limits);
        group.j = number(OSSL_PKEY_PARAM_FFC_COFACTOR);
        const Bytes seed = to_bytes(octets(OSSL_PKEY_PARAM_FFC_SEED));
        if (const auto counter = count(OSSL_PKEY_PARAM_FFC_PCOUNTER); counter && !seed.empty())
            group.validation = {seed, *counter};
        return DomainParameters::from_dh(group, limits);
    }

private:
    [[nodiscard]] Result<DomainParameters> curve(const Limits& limits) const {
        if (const auto named = Curve::find(text(OSSL_PKEY_PARAM_GROUP_NAME)))
            return DomainParameters::from_curve(*named);
        ExplicitCurve curve{.base = to_bytes(octets(OSSL_PKEY_PARAM_EC_GENERATOR)),
                            .order = number(OSSL_PKEY_PARAM_EC_ORDER),
                            .cofactor = number(OSSL_PKEY_PARAM_EC_COFACTOR)};
        const Bytes field = number(OSSL_PKEY_PARAM_EC_P);
        if (field.empty()) return malformed("the key has no curve");
        std::size_t bits = bit_length(field);
        if (text(OSSL_PKEY_PARAM_EC_FIELD_TYPE) == SN_X9_62_prime_field) {
            curve.prime = field;
        } else {
            curve.degree = static_cast<std::uint32_t>(--bits);
            for (std::uint32_t k = 1; k < curve.degree; ++k) {
                if ((field[field.size() - 1 - k / 8] >> k % 8 & 1) != 0) curve.basis.push_back(k);
            }
        }
        curve.a = number(OSSL_PKEY_PARAM_EC_A, octets_for(bits));
        curve.b = number(OSSL_PKEY_PARAM_EC_B, octets_for(bits));
        return DomainParameters::from_explicit_curve(curve, limits);
    }

    crypto::ErrorMark mark_;
    const EVP_PKEY* key_;
};

Error no_such_half(std::string_view half) {
    return unsupported("the EVP_PKEY has no ", half, " key, or will not export it");
}

Result<PrivateKey> import_rsa(const Exporter& source, KeyAlgorithm algorithm, const ReadOptions& options) {
    RsaPrivateNumbers numbers{source.rsa(), source.secret(OSSL_PKEY_PARAM_RSA_D), {}};
    for (std::size_t i = 0; i < crypto::most_rsa_factors; ++i) {
        const crypto::FactorNames names(i);
        const Secret prime = source.secret(names.prime);
        if (prime.reveal().empty()) break;
        numbers.factors.push_back({prime, source.secret(names.exponent), source.secret(names.coefficient)});
    }
    if (numbers.private_exponent.reveal().empty()) return no_such_half("private");
    const auto pss = source.pss();
    if (!pss) return pss.error();
    const std::optional<PssParameters>& restrictions = *pss;
    return restrictions ? PrivateKey::from_rsa_pss(numbers, *restrictions, options)
                        : PrivateKey::from_rsa(numbers, algorithm, options);
}

}  // namespace

Result<PublicKey> public_key_from_evp_pkey(const EVP_PKEY& key, const Limits& limits) {
    const Exporter source(key);
    const auto entry = source.algorithm();
    if (!entry) return entry.error();
    const auto algorithm = Access::make<KeyAlgorithm>(*entry);
    if ((*entry)->family == KeyFamily::rsa) {
        const RsaPublicNumbers numbers = source.rsa();
        if (numbers.modulus.empty()) return no_such_half("public");
        const auto pss = source.pss();
        if (!pss) return pss.error();
        const std::optional<PssParameters>& restrictions = *pss;
        return restrictions ? PublicKey::from_rsa_pss(numbers, *restrictions, limits)
                            : PublicKey::from_rsa(numbers, algorithm, limits);
    }
    if (!keys::has_domain((*entry)->family))
        return PublicKey::from_octets(algorithm, source.octets(OSSL_PKEY_PARAM_PUB_KEY).view());
    const auto parameters = source.parameters(**entry, limits);
    if (!parameters) return parameters.error();
    const bool ec = (*entry)->family == KeyFamily::ec;
    const Bytes value =
        ec ? to_bytes(source.octets(OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY)) : source.number(OSSL_PKEY_PARAM_PUB_KEY);
    if (value.empty()) return no_such_half("public");
    return ec ? PublicKey::from_ec_point(*parameters, value) : PublicKey::from_public_value(*parameters, value);
}

Result<PrivateKey> private_key_from_evp_pkey(const EVP_PKEY& key, const ReadOptions& options) {
    const Exporter source(key);
    const auto entry = source.algorithm();
    if (!entry) return entry.error();
    const auto algorithm = Access::make<KeyAlgorithm>(*entry);
    if ((*entry)->family == KeyFamily::rsa) return import_rsa(source, algorithm, options);
    const bool number = keys::has_domain((*entry)->family);
    const Secret secret =
        number ? source.secret(OSSL_PKEY_PARAM_PRIV_KEY) : to_secret(source.octets(OSSL_PKEY_PARAM_PRIV_KEY));
    if (secret.reveal().empty()) return no_such_half("private");
    if (!number) return PrivateKey::from_octets(algorithm, secret, options);
    const auto parameters = source.parameters(**entry, options.limits);
    if (!parameters) return parameters.error();
    return PrivateKey::from_scalar(*parameters, secret, {}, options);
}

}  // namespace keycodec
