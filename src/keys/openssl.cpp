// Keys to EVP_PKEY and back.
#include <keycodec/openssl.hpp>

#include "crypto/openssl/evp.hpp"
#include "keys/private/data.hpp"

namespace keycodec {
namespace {

using crypto::ImportedKey;
using keys::KeyFamily;

Result<EvpPkeyPtr> export_numbers(const Result<crypto::KeyNumbers>& numbers, const CryptoContext& context) {
    if (!numbers) return numbers.error();
    auto key = crypto::export_key(*numbers, context);
    if (!key) return key.error();
    return EvpPkeyPtr(key->release());
}

Result<DomainParameters> imported_curve(const ImportedKey& key, const Limits& limits) {
    if (const auto named = Curve::find(key.curve_name)) return DomainParameters::from_curve(*named);
    const Bytes& field = key.field;
    if (field.empty()) return malformed("the key has no curve");
    ExplicitCurve curve{
        .a = key.a, .b = key.b, .seed = key.seed, .base = key.base, .order = key.order, .cofactor = key.cofactor};
    if (key.prime_field) {
        curve.prime = field;
    } else {
        curve.degree = static_cast<std::uint32_t>(bit_length(field) - 1);
        for (std::uint32_t k = 1; k < curve.degree; ++k) {
            if ((field[field.size() - 1 - k / 8] >> k % 8 & 1) != 0) curve.basis.push_back(k);
        }
    }
    return DomainParameters::from_explicit_curve(curve, limits);
}

Result<DomainParameters> imported_parameters(const ImportedKey& key, const Limits& limits) {
    if (key.algorithm->family == KeyFamily::ec) return imported_curve(key, limits);
    GroupNumbers group{.p = key.p, .g = key.g};
    if (key.algorithm == &tables::pk_dh_pkcs3) {
        if (key.private_value_bits > 0U) group.private_value_bits = key.private_value_bits;
        return DomainParameters::from_dh(group, limits);
    }
    group.q = key.q;
    if (key.algorithm->family == KeyFamily::dsa) return DomainParameters::from_dsa(group, limits);
    group.j = key.j;
    if (key.counter && !key.seed.empty()) group.validation = {key.seed, *key.counter};
    return DomainParameters::from_dh(group, limits);
}

Error no_such_half(std::string_view half) {
    return unsupported("the EVP_PKEY has no ", half, " key, or will not export it");
}

Result<PublicKey> public_half(const ImportedKey& key, const Limits& limits) {
    const auto algorithm = Access::make<KeyAlgorithm>(key.algorithm);
    const KeyFamily family = key.algorithm->family;
    if (!key.pss_key_info.empty()) return PublicKey::from_der(key.pss_key_info, limits);
    if ((family == KeyFamily::rsa ? key.modulus : key.public_value).empty()) return no_such_half("public");
    if (family == KeyFamily::rsa) return PublicKey::from_rsa({key.modulus, key.exponent}, algorithm, limits);
    if (!keys::has_domain(family)) return PublicKey::from_octets(algorithm, key.public_value);
    const auto parameters = imported_parameters(key, limits);
    if (!parameters) return parameters.error();
    return family == KeyFamily::ec ? PublicKey::from_ec_point(*parameters, key.public_value)
                                   : PublicKey::from_public_value(*parameters, key.public_value);
}

}  // namespace

void EvpPkeyDeleter::operator()(EVP_PKEY* key) const noexcept { crypto::KeyDeleter()(key); }

CryptoContext make_crypto_context(OSSL_LIB_CTX* library, std::string_view properties) {
    return crypto::make_context(library, properties);
}

Result<EvpPkeyPtr> to_evp_pkey(const PublicKey& key, const CryptoContext& crypto) {
    return export_numbers(keys::numbers_of(keys::data_of(key), keys::Restrictions::keep), crypto);
}

Result<EvpPkeyPtr> to_evp_pkey(const PrivateKey& key, const CryptoContext& crypto) {
    return export_numbers(keys::numbers_of(keys::data_of(key), keys::Restrictions::keep), crypto);
}

Result<PublicKey> public_key_from_evp_pkey(const EVP_PKEY& key, const Limits& limits) {
    const auto imported = crypto::import_key(key, crypto::Half::public_only);
    return imported ? public_half(*imported, limits) : imported.error();
}

// An EC key keeps its point, so that `check` holds that against the secret.
Result<PrivateKey> private_key_from_evp_pkey(const EVP_PKEY& key, const ReadOptions& options) {
    const auto imported = crypto::import_key(key, crypto::Half::both);
    if (!imported) return imported.error();
    if (imported->secret.reveal().empty()) return no_such_half("private");
    const KeyFamily family = imported->algorithm->family;
    if (family != KeyFamily::rsa && !keys::has_domain(family))
        return PrivateKey::from_octets(Access::make<KeyAlgorithm>(imported->algorithm), imported->secret, options);
    keys::KeyParts parts{.algorithm = imported->algorithm,
                         .secret = imported->secret.reveal(),
                         .modulus = imported->modulus,
                         .exponent = imported->exponent};
    for (const auto& [prime, exponent, coefficient] : imported->factors)
        parts.factors.push_back({prime.reveal(), exponent.reveal(), coefficient.reveal()});
    if (family != KeyFamily::rsa && (family != KeyFamily::ec || imported->public_value.empty())) {
        const auto parameters = imported_parameters(*imported, options.limits);
        return parameters ? PrivateKey::from_scalar(*parameters, imported->secret, {}, options) : parameters.error();
    }
    const auto half = public_half(*imported, options.limits);
    if (!half) return half.error();
    parts.parameters = keys::data_of(*half).encoded_parameters;
    if (family == KeyFamily::ec) parts.public_key = half->octets();
    Budget budget(options.limits);
    return keys::assemble_private_key(parts, options, budget);
}

}  // namespace keycodec
