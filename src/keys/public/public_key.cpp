#include "codec/write/writer.hpp"
#include "core/owned.hpp"
#include "crypto/cost.hpp"
#include "crypto/curves/curves.hpp"
#include "crypto/digest.hpp"
#include "keys/labels.hpp"
#include "keys/public/data.hpp"
#include "text/pem/writer.hpp"

namespace keycodec {
namespace {

using keys::data_of;
using keys::domain_of;
using keys::KeyFamily;
using keys::PublicKeyData;

// A builder's caller hears at once if the parts make no key.
Result<PublicKey> build(const tables::PublicKey& algorithm, ByteView parameters, ByteView bits,
                        const Limits& limits = keys::no_limits()) {
    auto key = keys::assemble_public_key(algorithm.id.contents(), parameters, bits, limits);
    if (key && data_of(*key).malformed)
        return malformed("this is no ", algorithm.name, " key: ", data_of(*key).malformed->message());
    return key;
}

Buffer encode_numbers(const RsaPublicNumbers& numbers) {
    codec::Writer writer;
    return keys::encode_rsa_key(codec::integer(writer.number(numbers.modulus)),
                                codec::integer(writer.number(numbers.exponent)));
}

Result<PublicKey> rebuild(const PublicKeyData& key, ByteView parameters, ByteView bits) {
    if (key.malformed) return malformed("the key is malformed: ", key.malformed->message());
    if (auto failure = key.remarks.refuse_to_drop()) return *failure;
    return build(*key.algorithm, parameters, bits);
}

}  // namespace

Result<PublicKey> PublicKey::from_der(ByteView der, const Limits& limits) {
    if (auto failure = check_object_size(der.size(), limits)) return *failure;
    auto [key, bytes] = make_with_copy<PublicKeyData>(der);
    codec::DerReader reader(bytes, limits);
    const auto fields = reader.read<wire::SubjectPublicKeyInfo>(bytes);
    if (!fields) return fields.error();
    if (auto failure = keys::read_public_key(reader, **fields, {}, limits, *key)) return *failure;
    return PublicKey(std::move(key));
}

Result<PublicKey> PublicKey::from_pkcs1(ByteView der, const Limits& limits) {
    if (auto failure = check_object_size(der.size(), limits)) return *failure;
    codec::DerReader reader(der, limits);
    if (const auto fields = reader.read<wire::RSAPublicKey>(der); !fields) return fields.error();
    return build(tables::pk_rsa, codec::encoded_null(), der, limits);
}

Result<PublicKey> PublicKey::from_rsa(const RsaPublicNumbers& numbers, std::optional<KeyAlgorithm> algorithm,
                                      const Limits& limits) {
    const auto chosen = keys::choose_algorithm(algorithm, tables::pk_rsa);
    if (!chosen) return chosen.error();
    return build(**chosen, keys::plain_parameters((*chosen)->param_presence), encode_numbers(numbers).view(), limits);
}

Result<PublicKey> PublicKey::from_rsa_pss(const RsaPublicNumbers& numbers, const PssParameters& restrictions,
                                          const Limits& limits) {
    return build(tables::pk_rsa_ssa_pss, keys::encode_pss(restrictions).view(), encode_numbers(numbers).view(), limits);
}

Result<PublicKey> PublicKey::from_public_value(const std::optional<DomainParameters>& group, ByteView y) {
    if (!group) return build(tables::pk_dsa, {}, codec::encode_number(y).view());
    if (domain_of(*group).get<keys::Group>() == nullptr)
        return unsupported("a key on a curve is made from a point, not a number");
    return build(*domain_of(*group).algorithm, group->der(), codec::encode_number(y).view());
}

Result<PublicKey> PublicKey::from_kea(const KeaDomainId& domain, ByteView y) {
    return build(tables::pk_kea, codec::encode_octet_string(domain).view(), y);
}

Result<PublicKey> PublicKey::from_ec_point(Curve curve, ByteView point, std::optional<KeyAlgorithm> algorithm) {
    return from_ec_point(DomainParameters::from_curve(curve), point, algorithm);
}

Result<PublicKey> PublicKey::from_ec_point(const std::optional<DomainParameters>& curve, ByteView point,
                                           std::optional<KeyAlgorithm> algorithm) {
    const auto chosen = keys::choose_algorithm(algorithm, tables::pk_ec);
    if (!chosen) return chosen.error();
    if (curve && domain_of(*curve).family() != KeyFamily::ec) return unsupported("a point needs a curve, not a group");
    return build(**chosen, curve ? curve->der() : codec::encoded_null(), point);
}

Result<PublicKey> PublicKey::from_octets(KeyAlgorithm algorithm, ByteView octets) {
    const tables::PublicKey& entry = entry_of(algorithm);
    if (auto failure = keys::check_plain_octets(entry)) return *failure;
    return build(entry, keys::plain_parameters(entry.param_presence), octets);
}

std::optional<RsaPublicNumbers> PublicKey::rsa() const {
    const PublicKeyData& key = data_of(*this);
    if (key.malformed || !key.modulus.present() || key.modulus.negative() || key.exponent.negative())
        return std::nullopt;
    return RsaPublicNumbers{to_bytes(key.modulus.magnitude()), to_bytes(key.exponent.magnitude())};
}

std::optional<Bytes> PublicKey::public_value() const {
    const PublicKeyData& key = data_of(*this);
    if (key.family() == KeyFamily::kea && !key.malformed) return to_bytes(without_leading_zeros(key.kea_y));
    if (key.malformed || !key.y.present() || key.y.negative()) return std::nullopt;
    return to_bytes(key.y.magnitude());
}

ByteView PublicKey::octets() const noexcept { return data_of(*this).bits.octets; }

bool PublicKey::inherits_parameters() const noexcept { return data_of(*this).inherits(); }

Result<PublicKey> PublicKey::with_parameters(const DomainParameters& parameters) const {
    if (auto failure = keys::check_fits(data_of(*this), domain_of(parameters))) return *failure;
    return rebuild(data_of(*this), parameters.der(), octets());
}

Result<PublicKey> PublicKey::with_point_form(PointForm form) const {
    const PublicKeyData& key = data_of(*this);
    if (key.family() != KeyFamily::ec)
        return unsupported("only an EC key has a point form, and this one is ", key.name());
    const auto point = crypto::encode_point(key.curve_ref(), octets(), form);
    if (!point) return point.error();
    return rebuild(key, key.encoded_parameters, *point);
}

ByteView PublicKey::der() const noexcept { return data_of(*this).der; }

std::string PublicKey::to_pem() const { return text::to_pem(keys::label::public_key, der()); }

Result<Bytes> PublicKey::to_pkcs1() const {
    const PublicKeyData& key = data_of(*this);
    if (key.algorithm != &tables::pk_rsa)
        return unsupported("PKCS #1 holds unrestricted RSA keys only, and this one is ", key.name());
    if (key.malformed) return malformed("the key is malformed: ", key.malformed->message());
    if (auto failure = key.remarks.refuse_to_drop()) return *failure;
    return to_bytes(octets());
}

Result<std::string> PublicKey::to_pkcs1_pem() const {
    const auto pkcs1 = to_pkcs1();
    if (!pkcs1) return pkcs1.error();
    return text::to_pem(keys::label::rsa_public_key, *pkcs1);
}

Result<Bytes> PublicKey::fingerprint(const CryptoContext& crypto) const {
    return crypto::digest(tables::mda_sha256, der(), crypto);
}

Result<Bytes> PublicKey::key_id(const CryptoContext& crypto) const {
    return crypto::digest(tables::mda_sha1, octets(), crypto);
}

Result<bool> keys::compare_keys(const PublicKey& a, const PublicKey& b, Work& work) {
    const PublicKeyData& x = data_of(a);
    const bool takes_arithmetic = x.family() == KeyFamily::ec && x.has_group_or_curve() && !equal(x.der, b.der());
    if (auto failure =
            takes_arithmetic ? work.spend(crypto::cost_on_curve(x.curve_ref()), "comparing two points") : std::nullopt)
        return *failure;
    return same_key(a, b);
}

bool same_key(const PublicKey& a, const PublicKey& b) {
    const PublicKeyData& x = data_of(a);
    const PublicKeyData& y = data_of(b);
    if (equal(x.der, y.der)) return true;
    if (x.algorithm == nullptr || y.algorithm == nullptr || x.malformed || y.malformed || x.family() != y.family())
        return false;
    switch (x.family()) {
        case KeyFamily::rsa: return x.modulus == y.modulus && x.exponent == y.exponent;
        case KeyFamily::kea: return keys::same_domain(x, y) && std::is_eq(compare_numbers(x.kea_y, y.kea_y));
        case KeyFamily::dsa:
        case KeyFamily::dh:
        case KeyFamily::ec: return keys::same_domain(x, y) && keys::same_bits(x, a.octets(), b.octets());
        default: return x.algorithm == y.algorithm && keys::same_bits(x, a.octets(), b.octets());
    }
}

}  // namespace keycodec
