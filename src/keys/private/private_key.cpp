#include "crypto/octet_keys.hpp"
#include "keys/labels.hpp"
#include "keys/private/data.hpp"
#include "keys/private/encryption.hpp"
#include "text/pem/writer.hpp"

namespace keycodec {
namespace {

using keys::data_of;
using keys::KeyFamily;
using keys::PrivateKeyData;

Result<PrivateKey> build(const keys::KeyParts& parts, const ReadOptions& options) {
    Budget budget(options.limits);
    return keys::assemble_private_key(parts, options, budget);
}

Result<PrivateKey> build_rsa(const tables::PublicKey& algorithm, ByteView parameters, const RsaPrivateNumbers& numbers,
                             const ReadOptions& options) {
    if (numbers.factors.size() == 1 || (numbers.factors.empty() && numbers.private_exponent.reveal().empty()))
        return malformed("an RSA private key needs two or more primes, or else its private exponent and none");
    keys::KeyParts parts{.algorithm = &algorithm,
                         .parameters = parameters,
                         .secret = numbers.private_exponent.reveal(),
                         .modulus = numbers.public_numbers.modulus,
                         .exponent = numbers.public_numbers.exponent};
    for (const auto& factor : numbers.factors)
        parts.factors.push_back({factor.prime.reveal(), factor.exponent.reveal(), factor.coefficient.reveal()});
    return build(parts, options);
}

std::string_view label_of(PrivateKeyForm form) noexcept {
    if (form == PrivateKeyForm::pkcs1) return keys::label::rsa_private_key;
    return form == PrivateKeyForm::sec1 ? keys::label::ec_private_key : keys::label::private_key;
}

}  // namespace

Result<PrivateKey> PrivateKey::from_rsa(const RsaPrivateNumbers& numbers, std::optional<KeyAlgorithm> algorithm,
                                        const ReadOptions& options) {
    const auto chosen = keys::choose_algorithm(algorithm, tables::pk_rsa);
    if (!chosen) return chosen.error();
    return build_rsa(**chosen, {}, numbers, options);
}

Result<PrivateKey> PrivateKey::from_rsa_pss(const RsaPrivateNumbers& numbers, const PssParameters& restrictions,
                                            const ReadOptions& options) {
    return build_rsa(tables::pk_rsa_ssa_pss, keys::encode_pss(restrictions).view(), numbers, options);
}

Result<PrivateKey> PrivateKey::from_scalar(const DomainParameters& parameters, const Secret& scalar,
                                           std::optional<KeyAlgorithm> algorithm, const ReadOptions& options) {
    const keys::Domain& domain = keys::domain_of(parameters);
    const auto chosen = keys::choose_algorithm(algorithm, *domain.algorithm);
    if (!chosen) return chosen.error();
    return build({.algorithm = *chosen, .parameters = parameters.der(), .secret = scalar.reveal()}, options);
}

Result<PrivateKey> PrivateKey::from_octets(KeyAlgorithm algorithm, const Secret& octets, const ReadOptions& options) {
    const tables::PublicKey& entry = entry_of(algorithm);
    if (auto failure = keys::check_plain_octets(entry)) return *failure;
    return build({.algorithm = &entry, .secret = octets.reveal()}, options);
}

Result<PublicKey> PrivateKey::public_key() const {
    const PrivateKeyData& key = data_of(*this);
    if (key.derived) return *key.derived;
    return *key.underivable;
}

std::optional<RsaPrivateNumbers> PrivateKey::rsa() const {
    const PrivateKeyData& key = data_of(*this);
    auto public_numbers = key.derived ? key.derived->rsa() : std::nullopt;
    if (!public_numbers) return std::nullopt;
    RsaPrivateNumbers numbers{std::move(*public_numbers), Secret(key.private_exponent.magnitude()), {}};
    for (const crypto::RsaFactor& factor : key.factors) {
        numbers.factors.push_back({Secret(factor.prime.magnitude()), Secret(factor.exponent.magnitude()),
                                   Secret(factor.coefficient.magnitude())});
    }
    return numbers;
}

std::optional<Secret> PrivateKey::secret() const {
    const PrivateKeyData& key = data_of(*this);
    if (key.malformed || key.negative_secret || key.family() == KeyFamily::rsa) return std::nullopt;
    return Secret(keys::has_domain(key.family()) ? without_leading_zeros(key.secret) : key.secret);
}

std::vector<Attribute> PrivateKey::attributes() const {
    std::vector<Attribute> attributes;
    const auto& views = data_of(*this).attributes;
    if (!views) return attributes;
    for (const keys::AttributeView& view : *views) {
        attributes.push_back({to_dotted(view.type), {}});
        for (const ByteView value : view.values) attributes.back().values.push_back(to_bytes(value));
    }
    return attributes;
}

bool PrivateKey::was_encrypted() const noexcept { return data_of(*this).provenance.encrypted; }

Result<PrivateKey> PrivateKey::with_parameters(const DomainParameters& parameters) const {
    PrivateKeyData key = data_of(*this);
    if (auto failure = keys::check_fits(key, keys::domain_of(parameters))) return *failure;
    const ByteView der = key.own(Buffer(parameters.der()));
    codec::DerReader reader(der, keys::no_limits());
    if (auto failure = keys::read_domain(reader, key.oid, der, {}, keys::no_limits(), key)) return *failure;
    return keys::finish_private_key(std::move(key));
}

Result<PrivateKey> PrivateKey::with_point_form(PointForm form) const {
    PrivateKeyData key = data_of(*this);
    if (key.family() != KeyFamily::ec)
        return unsupported("only an EC key has a point form, and this one is ", key.name());
    if (key.underivable) return *key.underivable;
    key.point_form = form;
    return keys::finish_private_key(std::move(key));
}

Result<Secret> PrivateKey::to_der(PrivateKeyForm form) const {
    auto der = keys::encode_private_key(data_of(*this), form);
    if (!der) return der.error();
    return to_secret(std::move(*der));
}

Result<Secret> PrivateKey::to_pem(PrivateKeyForm form) const {
    const auto der = keys::encode_private_key(data_of(*this), form);
    if (!der) return der.error();
    return text::to_secret_pem(label_of(form), der->view());
}

Result<Secret> PrivateKey::to_raw() const {
    const PrivateKeyData& key = data_of(*this);
    const bool is_scalar = key.algorithm == &tables::pk_ec && key.curve() != nullptr;
    if (!is_scalar && (key.algorithm == nullptr || keys::check_plain_octets(*key.algorithm)))
        return unsupported(
            "only an unrestricted EC key on a known curve, or a key that is a string of octets, has a raw form");
    if (auto failure = keys::check_writable(key)) return *failure;
    if (const crypto::SecretParts parts(*key.algorithm, key.secret); !is_scalar)
        return Secret(parts.seed.empty() ? parts.expanded : parts.seed);
    return to_secret(padded_to(octets_for(key.order_bits()), without_leading_zeros(key.secret)));
}

Result<Bytes> PrivateKey::to_encrypted_der(const Secret& password, PrivateKeyForm form) const {
    if (label_of(form) != keys::label::private_key) return unsupported("only PKCS #8 is written encrypted");
    if (password.reveal().empty()) return Error(ErrorCode::password_required, "the password to encrypt with is empty");
    const auto der = keys::encode_private_key(data_of(*this), form);
    if (!der) return der.error();
    return keys::encrypt_key_info(der->view(), password, data_of(*this).crypto);
}

Result<std::string> PrivateKey::to_encrypted_pem(const Secret& password, PrivateKeyForm form) const {
    const auto der = to_encrypted_der(password, form);
    if (!der) return der.error();
    return text::to_pem(keys::label::encrypted_private_key, *der);
}

}  // namespace keycodec
