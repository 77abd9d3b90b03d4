#include "keys/domain.hpp"

#include <limits>

#include "crypto/curves/curves.hpp"
#include "keys/algorithms/identifier.hpp"

namespace keycodec::keys {
namespace {

using codec::DerReader;
using codec::integer;
using codec::view;
using Parameters = decltype(Domain::parameters);

Parameters group_of(const wire::Dss_Parms& fields) {
    return Group{.p = integer(fields.p), .q = integer(fields.q), .g = integer(fields.g)};
}

Parameters group_of(const wire::DomainParameters& fields) {
    Group group{.p = integer(fields.p), .q = integer(fields.q), .g = integer(fields.g), .j = integer(fields.j)};
    if (fields.validationParms != nullptr) {
        group.seed = view(fields.validationParms->seed);
        group.seed_unused_bits = fields.validationParms->seed.bits_unused;
        group.counter = integer(fields.validationParms->pgenCounter);
    }
    return group;
}

Parameters group_of(const wire::DHParameter& fields) {
    return Group{.p = integer(fields.prime),
                 .g = integer(fields.base),
                 .private_value_length = integer(fields.privateValueLength)};
}

template <class Struct>
Parameters read_group(DerReader& reader, ByteView der, const Path& path) {
    const auto fields = reader.read<Struct>(der, path);
    return fields ? group_of(**fields) : Malformed{fields.error()};
}

// Returns whether the basis is known and has parameters of its type.
bool read_basis(DerReader& reader, const wire::Characteristic_two& field, SpecifiedCurve& curve) {
    const ByteView basis = view(field.basis);
    const ByteView parameters = view(field.parameters);
    if (oid::gn_basis == basis) return is_null(parameters);
    if (oid::tp_basis == basis) {
        const auto k = reader.read_integer(parameters);
        if (k) curve.exponents = {*k};
        return k.has_value();
    }
    const auto ks = reader.read<wire::Pentanomial>(parameters);
    if (ks) curve.exponents = {integer((*ks)->k1), integer((*ks)->k2), integer((*ks)->k3)};
    return oid::pp_basis == basis && ks;
}

void read_field(DerReader& reader, const wire::FieldID& field, SpecifiedCurve& curve) {
    using Field = SpecifiedCurve::Field;
    curve.unknown_because = "its field is neither a prime field nor one of characteristic two, or is not of its type";
    if (oid::prime_field == view(field.fieldType)) {
        const auto p = reader.read_integer(view(field.parameters));
        if (!p) return;
        curve.size = *p;
        curve.field = Field::prime;
    } else if (oid::characteristic_two_field == view(field.fieldType)) {
        const auto binary = reader.read<wire::Characteristic_two>(view(field.parameters));
        if (!binary) return;
        curve.size = integer((*binary)->m);
        curve.unknown_because = "its basis is unknown, or does not have parameters of its type";
        if (!read_basis(reader, **binary, curve)) return;
        curve.field = curve.exponents[0].present() ? Field::polynomial_basis : Field::normal_basis;
    }
}

Parameters read_curve(DerReader& reader, ByteView der, const Path& path) {
    const auto read = reader.read<wire::ECParameters>(der, path);
    if (!read) return Malformed{read.error()};
    const wire::ECParameters& choice = **read;
    if (choice.present == wire::ECParameters_PR_implicitCurve) return Null{};
    if (choice.present == wire::ECParameters_PR_namedCurve) {
        const ByteView oid = view(choice.choice.namedCurve);
        return NamedCurve{find_by_oid(tables::all_curves, oid), oid};
    }
    const wire::SpecifiedECDomain& fields = choice.choice.specifiedCurve;
    SpecifiedCurve curve;
    read_field(reader, fields.fieldID, curve);
    curve.version = integer(fields.version);
    curve.a = view(fields.curve.a);
    curve.b = view(fields.curve.b);
    curve.seed = view(fields.curve.seed);
    if (fields.curve.seed != nullptr) curve.seed_unused_bits = fields.curve.seed->bits_unused;
    curve.base = view(fields.base);
    curve.order = integer(fields.order);
    curve.cofactor = integer(fields.cofactor);
    curve.equals = crypto::find_equal_curve(curve);
    return curve;
}

Parameters read_parameters(DerReader& reader, codec::Descriptor* type, ByteView der, const Path& path) {
    if (type == nullptr) return Uninterpreted{};
    if (type == &wire::asn_DEF_NULL && is_null(der)) return Null{};
    if (type == &wire::asn_DEF_ECParameters) return read_curve(reader, der, path);
    if (type == &wire::asn_DEF_Dss_Parms) return read_group<wire::Dss_Parms>(reader, der, path);
    if (type == &wire::asn_DEF_DomainParameters) return read_group<wire::DomainParameters>(reader, der, path);
    if (type == &wire::asn_DEF_DHParameter) return read_group<wire::DHParameter>(reader, der, path);
    if (type == &wire::asn_DEF_KEA_Parms_Id) {
        const auto octets = reader.read<wire::OCTET_STRING_t, &wire::asn_DEF_KEA_Parms_Id>(der, path);
        return octets ? Parameters(KeaId{view(*octets)}) : Malformed{octets.error()};
    }
    if (type == &wire::asn_DEF_RSASSA_PSS_params) {
        auto pss = read_pss(reader, der, path);
        return pss ? Parameters(std::move(*pss)) : Malformed{pss.error()};
    }
    const auto value = reader.read(*type, der, path);
    return value ? Parameters(Uninterpreted{}) : Malformed{value.error()};
}

bool same_curve(const SpecifiedCurve& a, const SpecifiedCurve& b) {
    const bool cofactors_agree = a.cofactor == b.cofactor || !a.cofactor.present() || !b.cofactor.present();
    return a.field != SpecifiedCurve::Field::unknown && a.field == b.field && a.size == b.size &&
           a.exponents == b.exponents && std::is_eq(compare_numbers(a.a, b.a)) &&
           std::is_eq(compare_numbers(a.b, b.b)) && a.order == b.order && cofactors_agree;
}

}  // namespace

bool Domain::inherits() const noexcept {
    if (family() == KeyFamily::ec) return get<Null>() != nullptr || get<Absent>() != nullptr;
    return family() == KeyFamily::dsa && get<Absent>() != nullptr;
}

bool Domain::has_group_or_curve() const noexcept {
    return get<Group>() != nullptr || get<NamedCurve>() != nullptr || get<SpecifiedCurve>() != nullptr;
}

const tables::Curve* Domain::curve() const noexcept {
    if (const auto* named = get<NamedCurve>()) return named->curve;
    const auto* specified = get<SpecifiedCurve>();
    return specified != nullptr ? specified->equals : nullptr;
}

std::size_t Domain::order_bits() const noexcept {
    if (const auto* specified = get<SpecifiedCurve>()) return specified->order.bits();
    if (const auto* group = get<Group>()) return group->q.bits();
    return curve() != nullptr ? curve()->order_bits : 0;
}

std::size_t Domain::key_bits() const noexcept {
    const auto* group = get<Group>();
    return group != nullptr ? group->p.bits() : std::max(modulus_bits, order_bits());
}

std::optional<std::size_t> Domain::security_of_numbers() const noexcept {
    if (modulus_bits != 0) return modulus_security(modulus_bits);
    if (const auto* group = get<Group>()) {
        const std::size_t by_prime = modulus_security(group->p.bits());
        return group->q.present() ? std::min(by_prime, group->q.bits() / 2) : by_prime;
    }
    if (const auto* specified = get<SpecifiedCurve>(); specified != nullptr && specified->weakness != nullptr)
        return std::nullopt;
    // An order can't be longer than the field by more than a bit, whatever an explicit curve claims.
    if (order_bits() != 0 && field_bits() != 0) return curve_security(std::min(order_bits(), field_bits() + 1));
    return std::nullopt;
}

Failure read_domain(DerReader& reader, ByteView oid, ByteView parameters, const Path& path, const Limits& limits,
                    Domain& domain) {
    domain.oid = oid;
    domain.algorithm = find_by_oid(tables::all_public_keys, oid);
    domain.encoded_parameters = parameters;
    if (parameters.empty()) return std::nullopt;
    domain.parameters =
        read_parameters(reader, domain.algorithm != nullptr ? domain.algorithm->params : nullptr, parameters, path);
    reader.hand_over_remarks(domain.remarks);

    const auto place = [&] { return reader.place_of(parameters.data(), path); };
    if (const auto* group = domain.get<Group>(); group != nullptr && group->p.bits() > limits.group_bits)
        return over_limit(concat("the prime has ", group->p.bits(), " bits"), limits.group_bits, "group_bits", place());
    if (domain.field_bits() > limits.ec_field_bits)
        return over_limit(concat("the curve's field has ", domain.field_bits(), " bits"), limits.ec_field_bits,
                          "ec_field_bits", place());
    if (auto* curve = std::get_if<SpecifiedCurve>(&domain.parameters)) curve->weakness = crypto::find_weakness(*curve);
    return std::nullopt;
}

const Limits& no_limits() noexcept {
    constexpr std::size_t any = std::numeric_limits<std::size_t>::max();
    static constexpr Limits limits{
        .object_bytes = any, .nesting = any, .rsa_bits = any, .group_bits = any, .ec_field_bits = any, .work = any};
    return limits;
}

Result<const tables::PublicKey*> choose_algorithm(const std::optional<KeyAlgorithm>& chosen,
                                                  const tables::PublicKey& fallback) {
    const tables::PublicKey& algorithm = chosen ? entry_of(*chosen) : fallback;
    const bool fits = algorithm.family == fallback.family &&
                      (algorithm.family == KeyFamily::rsa || algorithm.params == fallback.params);
    if (!fits) return unsupported(algorithm.name, " keys are not made of the numbers of ", fallback.name);
    return &algorithm;
}

Failure check_plain_octets(const tables::PublicKey& algorithm) {
    if (algorithm.key_value != nullptr || (algorithm.params != nullptr && algorithm.params != &wire::asn_DEF_NULL))
        return unsupported(algorithm.name, " keys are not plain strings of octets");
    return std::nullopt;
}

Failure check_fits(const Domain& key, const Domain& offered) {
    if (key.algorithm == nullptr || key.algorithm->params != offered.algorithm->params)
        return unsupported("these are ", offered.name(), " parameters, and the key is ", key.name());
    if (key.inherits() || same_domain(key, offered)) return std::nullopt;
    return malformed("the key has other parameters of its own");
}

bool same_domain(const Domain& a, const Domain& b) {
    if (a.family() != b.family()) return false;
    if (const auto* x = a.get<Group>(), *y = b.get<Group>(); x != nullptr && y != nullptr)
        return x->p == y->p && x->g == y->g && (x->q == y->q || !x->q.present() || !y->q.present());
    if (a.curve() != nullptr || b.curve() != nullptr) return a.curve() == b.curve();
    if (const auto* x = a.get<SpecifiedCurve>(), *y = b.get<SpecifiedCurve>(); x != nullptr && y != nullptr)
        return same_curve(*x, *y) && crypto::same_point(a.curve_ref(), x->base, y->base);
    const bool names_one = a.get<KeaId>() != nullptr || a.get<NamedCurve>() != nullptr;
    return names_one && equal(a.encoded_parameters, b.encoded_parameters);
}

}  // namespace keycodec::keys
