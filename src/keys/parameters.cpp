#include <limits>

#include "codec/write/writer.hpp"
#include "core/owned.hpp"
#include "crypto/digest.hpp"
#include "keys/domain.hpp"
#include "keys/labels.hpp"
#include "text/pem/writer.hpp"

namespace keycodec {
namespace {

using codec::Writer;
using keys::domain_of;
using keys::SpecifiedCurve;

Result<DomainParameters> read_as(const tables::PublicKey& algorithm, const Buffer& der, const Limits& limits) {
    return DomainParameters::from_der(Access::make<KeyAlgorithm>(&algorithm), der.view(), limits);
}

std::string_view parameter_label(const tables::PublicKey& algorithm) noexcept {
    if (algorithm.params == tables::pk_dsa.params) return keys::label::dsa_parameters;
    if (algorithm.params == tables::pk_dh.params) return keys::label::x942_parameters;
    return algorithm.params == tables::pk_dh_pkcs3.params ? keys::label::pkcs3_parameters : keys::label::ec_parameters;
}

std::optional<std::uint32_t> small(const IntegerView& number) {
    const auto value = number.value();
    if (!value || *value > std::numeric_limits<std::uint32_t>::max()) return std::nullopt;
    return static_cast<std::uint32_t>(*value);
}

bool any_negative(std::initializer_list<IntegerView> numbers) {
    return std::ranges::any_of(numbers, &IntegerView::negative);
}

Failure check_seed(ByteView seed, unsigned unused_bits) {
    if (unused_bits == 0 || (unused_bits < 8 && !seed.empty() && seed.back() % (1U << unused_bits) == 0))
        return std::nullopt;
    return malformed("the seed's unused bits must be zeros in its last octet");
}

Result<Buffer> encode_binary_field(const ExplicitCurve& curve) {
    Writer writer;
    wire::Characteristic_two field{};
    field.m = writer.number(curve.degree);
    ByteView parameters = codec::encoded_null();
    if (curve.basis.empty()) {
        field.basis = codec::object_id(oid::gn_basis);
    } else if (curve.basis.size() == 1) {
        field.basis = codec::object_id(oid::tp_basis);
        parameters = writer.keep(codec::encode_as(wire::asn_DEF_Trinomial, writer.number(curve.basis[0])));
    } else if (curve.basis.size() == 3) {
        field.basis = codec::object_id(oid::pp_basis);
        wire::Pentanomial ks{};
        ks.k1 = writer.number(curve.basis[0]);
        ks.k2 = writer.number(curve.basis[1]);
        ks.k3 = writer.number(curve.basis[2]);
        parameters = writer.keep(codec::encode(ks));
    } else {
        return malformed("a basis has 0, 1 or 3 exponents, not ", curve.basis.size());
    }
    field.parameters = codec::borrow<wire::ANY_t>(parameters);
    return codec::encode(field);
}

}  // namespace

std::optional<KeyAlgorithm> KeyInfo::algorithm() const noexcept { return handle_of<KeyAlgorithm>(data_->algorithm); }

AlgorithmIdentifier KeyInfo::identifier() const { return {to_dotted(data_->oid), to_bytes(data_->encoded_parameters)}; }

std::optional<Curve> KeyInfo::curve() const noexcept { return handle_of<Curve>(data_->curve()); }

std::optional<std::size_t> KeyInfo::bits() const noexcept {
    const std::size_t bits = data_->key_bits();
    return bits != 0 ? std::optional(bits) : std::nullopt;
}

std::optional<std::size_t> KeyInfo::security_bits() const noexcept { return data_->security_bits(); }

std::optional<DomainParameters> KeyInfo::parameters() const {
    if (!data_->has_group_or_curve()) return std::nullopt;
    // A copy, so that a private key's memory is not kept alive by its parameters.
    return *DomainParameters::from_der(*algorithm(), data_->encoded_parameters, keys::no_limits());
}

std::optional<PssParameters> KeyInfo::pss_parameters() const noexcept {
    const auto* pss = data_->get<keys::Pss>();
    return pss != nullptr && pss->values ? std::optional(*pss->values) : std::nullopt;
}

// RFC 3279 §2.3.4: the SHA-1 of the DER Dss-Parms, its first half XOR its second.
Result<KeaDomainId> KeyInfo::kea_domain_id(const CryptoContext& crypto) const {
    KeaDomainId id{};
    if (const auto* own = data_->get<keys::KeaId>()) {
        if (own->octets.size() != id.size())
            return malformed("the domain identifier has ", own->octets.size(), " octets, not 10");
        std::ranges::copy(own->octets, id.begin());
        return id;
    }
    if (data_->family() != keys::KeyFamily::dsa || data_->get<keys::Group>() == nullptr)
        return unsupported("a KEA domain identifier is made from DSA parameters, and this ", data_->name(),
                           " object has none");
    const auto hash = crypto::digest(tables::mda_sha1, data_->encoded_parameters, crypto);
    if (!hash) return hash.error();
    for (std::size_t i = 0; i < id.size(); ++i) id[i] = (*hash)[i] ^ (*hash)[i + id.size()];
    return id;
}

Result<DomainParameters> DomainParameters::from_der(KeyAlgorithm algorithm, ByteView der, const Limits& limits) {
    if (auto failure = check_object_size(der.size(), limits)) return *failure;
    auto [domain, bytes] = make_with_copy<keys::Domain>(der);
    codec::DerReader reader(bytes, limits);
    if (auto failure = keys::read_domain(reader, entry_of(algorithm).id.contents(), bytes, {}, limits, *domain))
        return *failure;
    if (const auto* broken = domain->get<keys::Malformed>()) return broken->why;
    if (!domain->has_group_or_curve())
        return malformed("these ", algorithm.name(), " parameters hold no group or curve");
    return DomainParameters(std::move(domain));
}

DomainParameters DomainParameters::from_curve(Curve curve) {
    return *read_as(tables::pk_ec, codec::encode_oid(entry_of(curve).id), keys::no_limits());
}

Result<DomainParameters> DomainParameters::from_explicit_curve(const ExplicitCurve& curve, const Limits& limits) {
    const bool binary = curve.prime.empty();
    const auto field = binary ? encode_binary_field(curve) : codec::encode_number(curve.prime);
    if (!field) return field.error();
    Writer writer;
    wire::SpecifiedECDomain fields{};
    fields.version = writer.number(1);
    fields.fieldID.fieldType = codec::object_id(binary ? oid::characteristic_two_field : oid::prime_field);
    fields.fieldID.parameters = codec::borrow<wire::ANY_t>(field->view());
    fields.curve.a = codec::octet_string(curve.a);
    fields.curve.b = codec::octet_string(curve.b);
    fields.curve.seed = writer.optional_bits(curve.seed);
    if (auto failure = check_seed(curve.seed, curve.seed_unused_bits)) return *failure;
    if (fields.curve.seed != nullptr) fields.curve.seed->bits_unused = curve.seed_unused_bits;
    fields.base = codec::octet_string(curve.base);
    fields.order = writer.number(curve.order);
    fields.cofactor = writer.optional_number(curve.cofactor);
    return read_as(tables::pk_ec, codec::encode(fields), limits);
}

Result<DomainParameters> DomainParameters::from_dsa(const GroupNumbers& group, const Limits& limits) {
    if (group.p.empty() || group.q.empty() || group.g.empty()) return malformed("a DSA group needs p, q and g");
    Writer writer;
    wire::Dss_Parms fields{};
    fields.p = writer.number(group.p);
    fields.q = writer.number(group.q);
    fields.g = writer.number(group.g);
    return read_as(tables::pk_dsa, codec::encode(fields), limits);
}

Result<DomainParameters> DomainParameters::from_dh(const GroupNumbers& group, const Limits& limits) {
    if (group.p.empty() || group.g.empty()) return malformed("a Diffie-Hellman group needs p and g");
    Writer writer;
    if (group.q.empty()) {
        wire::DHParameter fields{};
        fields.prime = writer.number(group.p);
        fields.base = writer.number(group.g);
        if (group.private_value_bits)
            fields.privateValueLength = writer.present(writer.number(*group.private_value_bits));
        return read_as(tables::pk_dh_pkcs3, codec::encode(fields), limits);
    }
    wire::DomainParameters fields{};
    fields.p = writer.number(group.p);
    fields.g = writer.number(group.g);
    fields.q = writer.number(group.q);
    fields.j = writer.optional_number(group.j);
    wire::ValidationParms validation{};
    if (group.validation) {
        validation.seed = codec::bit_string(group.validation->seed);
        if (auto failure = check_seed(group.validation->seed, group.seed_unused_bits)) return *failure;
        validation.seed.bits_unused = group.seed_unused_bits;
        validation.pgenCounter = writer.number(group.validation->counter);
        fields.validationParms = &validation;
    }
    return read_as(tables::pk_dh, codec::encode(fields), limits);
}

std::optional<GroupNumbers> DomainParameters::group() const {
    const auto* group = domain_of(*this).get<keys::Group>();
    if (group == nullptr || any_negative({group->p, group->q, group->g, group->j})) return std::nullopt;
    GroupNumbers numbers{.p = to_bytes(group->p.magnitude()),
                         .q = to_bytes(group->q.magnitude()),
                         .g = to_bytes(group->g.magnitude()),
                         .j = to_bytes(group->j.magnitude()),
                         .private_value_bits = small(group->private_value_length),
                         .seed_unused_bits = static_cast<std::uint8_t>(group->seed_unused_bits)};
    if (const auto counter = small(group->counter)) numbers.validation = {to_bytes(group->seed), *counter};
    return numbers;
}

std::optional<ExplicitCurve> DomainParameters::explicit_curve() const {
    const auto* curve = domain_of(*this).get<SpecifiedCurve>();
    if (curve == nullptr || curve->field_bits() == 0 || any_negative({curve->order, curve->cofactor}))
        return std::nullopt;
    ExplicitCurve numbers{.a = to_bytes(curve->a),
                          .b = to_bytes(curve->b),
                          .seed = to_bytes(curve->seed),
                          .base = to_bytes(curve->base),
                          .order = to_bytes(curve->order.magnitude()),
                          .cofactor = to_bytes(curve->cofactor.magnitude()),
                          .seed_unused_bits = static_cast<std::uint8_t>(curve->seed_unused_bits)};
    if (curve->field == SpecifiedCurve::Field::prime) {
        numbers.prime = to_bytes(curve->size.magnitude());
        return numbers;
    }
    numbers.degree = static_cast<std::uint32_t>(curve->field_bits());
    for (const IntegerView& exponent : curve->exponents) {
        if (!exponent.present()) break;
        const auto k = small(exponent);
        if (!k) return std::nullopt;
        numbers.basis.push_back(*k);
    }
    return numbers;
}

ByteView DomainParameters::der() const noexcept { return domain_of(*this).encoded_parameters; }

std::string DomainParameters::to_pem() const {
    return text::to_pem(parameter_label(*domain_of(*this).algorithm), der());
}

bool same_domain(const KeyInfo& a, const KeyInfo& b) {
    if ((domain_of(a).family() == keys::KeyFamily::kea) == (domain_of(b).family() == keys::KeyFamily::kea))
        return keys::same_domain(domain_of(a), domain_of(b));
    const auto first = a.kea_domain_id();
    const auto second = b.kea_domain_id();
    return first && second && *first == *second;
}

}  // namespace keycodec
