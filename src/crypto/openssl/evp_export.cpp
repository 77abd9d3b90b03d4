// Builds an EVP_PKEY from a key's numbers.

#include <openssl/core_names.h>
#include <openssl/obj_mac.h>

#include "crypto/curves/ec_group.hpp"
#include "crypto/octet_keys.hpp"
#include "crypto/openssl/evp.hpp"
#include "crypto/openssl/parameter_list.hpp"
#include "crypto/openssl/state.hpp"

namespace keycodec::crypto {
namespace {

using tables::KeyFamily;

Result<KeyPtr> build(const tables::PublicKey& type, ParameterList& parameters, int selection,
                     const CryptoState& state) {
    const auto& slot = state.key_builders[type];
    KeyContextPtr builder = slot.take();
    if (!builder) {
        builder.reset(EVP_PKEY_CTX_new_from_name(state.library(), openssl_key_type(type).c_str(), state.properties()));
        if (!builder || EVP_PKEY_fromdata_init(builder.get()) != 1)
            return unsupported("OpenSSL has no ", type.name, " here");
    }
    EVP_PKEY* built = nullptr;
    const int outcome = EVP_PKEY_fromdata(builder.get(), &built, selection, parameters.finish());
    KeyPtr key(built);
    slot.put(std::move(builder));
    if (outcome != 1) return unsupported("OpenSSL does not take the numbers of this ", type.name, " key here");
    return key;
}

Failure add_rsa(ParameterList& parameters, const KeyNumbers& key) {
    if (!key.modulus.positive() || !key.exponent.positive())
        return malformed("the modulus or the exponent is not positive");
    parameters.add_number(OSSL_PKEY_PARAM_RSA_N, key.modulus);
    parameters.add_number(OSSL_PKEY_PARAM_RSA_E, key.exponent);
    if (!key.secrets) return std::nullopt;
    if (key.secrets->factors.size() > most_rsa_factors)
        return unsupported("OpenSSL takes up to ", most_rsa_factors, " primes");
    parameters.add_number(OSSL_PKEY_PARAM_RSA_D, key.secrets->private_exponent);
    for (std::size_t i = 0; i < key.secrets->factors.size(); ++i) {
        const FactorNames names(i);
        parameters.add_number(names.prime, key.secrets->factors[i].prime);
        parameters.add_number(names.exponent, key.secrets->factors[i].exponent);
        if (i > 0) parameters.add_number(names.coefficient, key.secrets->factors[i].coefficient);
    }
    return std::nullopt;
}

void add_pss(ParameterList& parameters, const PssParameters& pss) {
    parameters.add_text(OSSL_PKEY_PARAM_RSA_DIGEST, entry_of(pss.hash).name);
    parameters.add_text(OSSL_PKEY_PARAM_RSA_MGF1_DIGEST, entry_of(pss.mask_hash).name);
    parameters.add_count(OSSL_PKEY_PARAM_RSA_PSS_SALTLEN, pss.salt_length);
}

// OpenSSL takes any hash as a restriction, but loses one that it has no name for there. It names all others but SHA-1.
Failure check_pss_was_kept(const EVP_PKEY* key, const PssParameters& pss) {
    for (const auto& [name, hash] :
         {std::pair(OSSL_PKEY_PARAM_RSA_DIGEST, pss.hash), {OSSL_PKEY_PARAM_RSA_MGF1_DIGEST, pss.mask_hash}}) {
        if (&entry_of(hash) != &tables::mda_sha1 && EVP_PKEY_get_utf8_string_param(key, name, nullptr, 0, nullptr) != 1)
            return unsupported("OpenSSL can't restrict an RSASSA-PSS key to ", hash.name());
    }
    return std::nullopt;
}

Failure add_group(ParameterList& parameters, const KeyNumbers& key) {
    const Group* group = key.group;
    if (group == nullptr) return unsupported("the key has no group of its own; complete it first");
    if (std::ranges::any_of(std::array{group->p, group->q, group->g, group->j, key.y}, &IntegerView::negative))
        return malformed("a number of the key is negative");
    parameters.add_number(OSSL_PKEY_PARAM_FFC_P, group->p);
    parameters.add_number(OSSL_PKEY_PARAM_FFC_G, group->g);
    if (group->q.present()) parameters.add_number(OSSL_PKEY_PARAM_FFC_Q, group->q);
    if (group->j.present()) parameters.add_number(OSSL_PKEY_PARAM_FFC_COFACTOR, group->j);
    if (const auto counter = group->counter.value(); counter && !group->seed.empty()) {
        parameters.add_octets(OSSL_PKEY_PARAM_FFC_SEED, group->seed);
        parameters.add_count(OSSL_PKEY_PARAM_FFC_PCOUNTER, *counter);
    }
    if (const auto bits = group->private_value_length.value()) parameters.add_count(OSSL_PKEY_PARAM_DH_PRIV_LEN, *bits);
    parameters.add_number(OSSL_PKEY_PARAM_PUB_KEY, key.y);
    if (key.secrets) parameters.add_number(OSSL_PKEY_PARAM_PRIV_KEY, key.secrets->secret);
    return std::nullopt;
}

Failure add_curve(ParameterList& parameters, const CurveRef& domain) {
    Scratch scratch;
    const auto group = group_of(domain, scratch);
    if (!group) return group.error();
    if (domain.named != nullptr) {
        parameters.add_text(OSSL_PKEY_PARAM_GROUP_NAME, OBJ_nid2sn(EC_GROUP_get_curve_name(group->get())));
        return std::nullopt;
    }
    const auto& curve = *domain.specified;
    const bool prime = curve.field == SpecifiedCurve::Field::prime;
    parameters.add_text(OSSL_PKEY_PARAM_EC_FIELD_TYPE,
                        prime ? SN_X9_62_prime_field : SN_X9_62_characteristic_two_field);
    parameters.add_number(OSSL_PKEY_PARAM_EC_P, to_buffer(field_of(curve, scratch)).view());
    parameters.add_number(OSSL_PKEY_PARAM_EC_A, curve.a);
    parameters.add_number(OSSL_PKEY_PARAM_EC_B, curve.b);
    const auto base = encode_point(domain, curve.base, PointForm::uncompressed);
    if (!base) return base.error();
    parameters.add_octets(OSSL_PKEY_PARAM_EC_GENERATOR, *base);
    parameters.add_number(OSSL_PKEY_PARAM_EC_ORDER, curve.order);
    if (curve.cofactor.present()) parameters.add_number(OSSL_PKEY_PARAM_EC_COFACTOR, curve.cofactor);
    return std::nullopt;
}

// Copying a key that has only its curve is several times faster than setting the curve up again. Null if any step
// fails; the longer way then says why.
KeyPtr export_named_point(const KeyNumbers& key, const CryptoState& state) {
    EVP_PKEY* empty_key = state.curve_templates[*key.curve.named].get([&]() -> KeyPtr {
        ParameterList parameters;
        if (add_curve(parameters, key.curve)) return nullptr;
        auto built = build(tables::pk_ec, parameters, EVP_PKEY_KEY_PARAMETERS, state);
        return built ? std::move(*built) : nullptr;
    });
    KeyPtr copy(empty_key != nullptr ? EVP_PKEY_dup(empty_key) : nullptr);
    if (copy && EVP_PKEY_set1_encoded_public_key(copy.get(), key.octets.data(), key.octets.size()) != 1) copy.reset();
    return copy;
}

// The point is decoded here, so that one that is off the curve is told from a refusal, and a crafted field can't make
// OpenSSL's square root slow.
Failure add_point(ParameterList& parameters, const KeyNumbers& key) {
    if (is_normal(key.curve)) return unsupported("OpenSSL has no arithmetic for a normal basis");
    const auto point = encode_point(key.curve, key.octets, PointForm::uncompressed);
    if (!point) return point.error();
    parameters.add_octets(OSSL_PKEY_PARAM_PUB_KEY, *point);
    if (key.secrets) parameters.add_number(OSSL_PKEY_PARAM_PRIV_KEY, key.secrets->secret);
    return add_curve(parameters, key.curve);
}

// A seed is enough, and keeps OpenSSL from having to choose.
void add_octet_key(ParameterList& parameters, const KeyNumbers& key) {
    if (!key.secrets || (!key.octets.empty() && key.algorithm->family != KeyFamily::octets))
        parameters.add_octets(OSSL_PKEY_PARAM_PUB_KEY, key.octets);
    if (!key.secrets) return;
    const SecretParts parts(*key.algorithm, key.secrets->secret);
    parameters.add_octets(parts.seed.empty() ? OSSL_PKEY_PARAM_PRIV_KEY : seed_parameter,
                          parts.seed.empty() ? parts.expanded : parts.seed);
}

Failure add_numbers(ParameterList& parameters, const KeyNumbers& key) {
    switch (key.algorithm->family) {
        case KeyFamily::rsa: return add_rsa(parameters, key);
        case KeyFamily::dsa:
        case KeyFamily::dh: return add_group(parameters, key);
        case KeyFamily::ec: return add_point(parameters, key);
        default: add_octet_key(parameters, key); return std::nullopt;
    }
}

}  // namespace

Result<KeyPtr> export_key(const KeyNumbers& key, const CryptoContext& context) {
    return export_key(key, *StateOf(context));
}

Result<KeyPtr> export_key(const KeyNumbers& key, const CryptoState& state) {
    const ErrorMark mark;
    if (key.algorithm->family == KeyFamily::ec) {
        if (!form_of(key.octets) && !is_hybrid(key.octets))
            return malformed("the point is neither compressed nor uncompressed");
        if (auto copy = key.curve.named != nullptr && !key.secrets ? export_named_point(key, state) : nullptr)
            return copy;
    }
    ParameterList parameters;
    if (auto failure = add_numbers(parameters, key)) return *failure;
    if (key.restrictions != nullptr) add_pss(parameters, *key.restrictions);
    auto built = build(*key.algorithm, parameters, key.secrets ? EVP_PKEY_KEYPAIR : EVP_PKEY_PUBLIC_KEY, state);
    if (auto failure =
            built && key.restrictions != nullptr ? check_pss_was_kept(built->get(), *key.restrictions) : std::nullopt)
        return *failure;
    return built;
}

}  // namespace keycodec::crypto
