#include "keys/algorithms/registry.hpp"

#include "codec/read/der_reader.hpp"
#include "codec/write/writer.hpp"
#include "crypto/digest.hpp"
#include "keys/algorithms/identifier.hpp"

namespace keycodec {
namespace keys {

ByteView plain_parameters(ParamOptions presence) {
    const bool wanted = presence == ParamOptions::required || presence == ParamOptions::preferred_present;
    return wanted ? codec::encoded_null() : ByteView{};
}

namespace {

struct Row {
    std::size_t security;
    std::size_t order_bits;
    std::size_t modulus_bits;
};

constexpr std::array<Row, 5> rows{
    {{256, 512, 15360}, {192, 384, 7680}, {128, 256, 3072}, {112, 224, 2048}, {80, 160, 1024}}};

}  // namespace

std::size_t curve_security(std::size_t order_bits) noexcept {
    for (const Row& row : rows) {
        if (order_bits >= row.order_bits) return row.security;
    }
    return order_bits / 2;
}

std::size_t modulus_security(std::size_t bits) noexcept {
    for (const Row& row : rows) {
        if (bits >= row.modulus_bits) return row.security;
    }
    return 0;
}

}  // namespace keys

namespace {

template <class Handle, class Table>
std::vector<Handle> handles(const Table& table) {
    std::vector<Handle> all;
    all.reserve(table.size());
    for (const auto* entry : table) all.push_back(Access::make<Handle>(entry));
    return all;
}

}  // namespace

std::optional<KeyAlgorithm> KeyAlgorithm::find(std::string_view name) noexcept {
    return handle_of<KeyAlgorithm>(find_by_name(tables::all_public_keys, name));
}
std::vector<KeyAlgorithm> KeyAlgorithm::all() { return handles<KeyAlgorithm>(tables::all_public_keys); }
std::string_view KeyAlgorithm::name() const noexcept { return data_->name; }
std::string_view KeyAlgorithm::oid() const noexcept { return data_->dotted_id; }
std::span<const std::string_view> KeyAlgorithm::aliases() const noexcept { return data_->aliases; }
std::string_view KeyAlgorithm::reference() const noexcept { return data_->reference; }

std::optional<Curve> Curve::find(std::string_view name) noexcept {
    return handle_of<Curve>(find_by_name(tables::all_curves, name));
}
std::vector<Curve> Curve::all() { return handles<Curve>(tables::all_curves); }
std::string_view Curve::name() const noexcept { return data_->name; }
std::string_view Curve::oid() const noexcept { return data_->dotted_id; }
std::span<const std::string_view> Curve::aliases() const noexcept { return data_->aliases; }
std::size_t Curve::field_bits() const noexcept { return data_->field_bits; }
std::size_t Curve::order_bits() const noexcept { return data_->order_bits; }
std::size_t Curve::security_bits() const noexcept { return keys::curve_security(data_->order_bits); }

std::optional<DigestAlgorithm> DigestAlgorithm::find(std::string_view name) noexcept {
    return handle_of<DigestAlgorithm>(find_by_name(tables::all_digest_algorithms, name));
}
std::vector<DigestAlgorithm> DigestAlgorithm::all() { return handles<DigestAlgorithm>(tables::all_digest_algorithms); }
std::string_view DigestAlgorithm::name() const noexcept { return data_->name; }
std::string_view DigestAlgorithm::oid() const noexcept { return data_->dotted_id; }
std::span<const std::string_view> DigestAlgorithm::aliases() const noexcept { return data_->aliases; }
std::size_t DigestAlgorithm::size() const noexcept { return data_->size; }

Result<Bytes> DigestAlgorithm::digest(ByteView message, const CryptoContext& crypto) const {
    return crypto::digest(*data_, message, crypto);
}

Result<DigestAlgorithm> DigestAlgorithm::from_der(ByteView der) {
    codec::DerReader reader(der);
    const auto identifier = reader.read<wire::AlgorithmIdentifier>(der);
    if (!identifier) return identifier.error();
    return keys::find_digest(**identifier);
}

Bytes DigestAlgorithm::to_der() const {
    return to_bytes(keys::encode_identifier(data_->id, keys::plain_parameters(data_->param_presence)));
}

SignatureAlgorithm::SignatureAlgorithm(const tables::SignatureAlgorithm* data) noexcept : data_(data) {
    if (data->scheme != tables::SignatureScheme::pss) return;
    const auto sha256 = Access::make<DigestAlgorithm>(&tables::mda_sha256);
    pss_ = {sha256, sha256, static_cast<std::uint32_t>(sha256.size())};
}

std::optional<SignatureAlgorithm> SignatureAlgorithm::find(std::string_view name) noexcept {
    const auto found = handle_of<SignatureAlgorithm>(find_by_name(tables::all_signature_algorithms, name));
    for (const auto* entry : {&tables::mda_sha384, &tables::mda_sha512}) {
        const auto hash = Access::make<DigestAlgorithm>(entry);
        if (found && starts_ignoring_case(name, "PS") && entry->name.ends_with(name.substr(2)))
            return pss({hash, hash, static_cast<std::uint32_t>(hash.size())});
    }
    return found;
}
std::vector<SignatureAlgorithm> SignatureAlgorithm::all() {
    return handles<SignatureAlgorithm>(tables::all_signature_algorithms);
}
std::string_view SignatureAlgorithm::name() const noexcept { return data_->name; }
std::string_view SignatureAlgorithm::oid() const noexcept { return data_->dotted_id; }
std::span<const std::string_view> SignatureAlgorithm::aliases() const noexcept { return data_->aliases; }
std::string_view SignatureAlgorithm::reference() const noexcept { return data_->reference; }

SignatureAlgorithm SignatureAlgorithm::pss(const PssParameters& parameters) noexcept {
    SignatureAlgorithm algorithm(&tables::sa_rsa_ssa_pss);
    algorithm.pss_ = parameters;
    return algorithm;
}

std::optional<DigestAlgorithm> SignatureAlgorithm::digest() const noexcept {
    return pss_ ? pss_->hash : handle_of<DigestAlgorithm>(data_->hash);
}

Result<SignatureAlgorithm> SignatureAlgorithm::from_der(ByteView der) {
    codec::DerReader reader(der);
    const auto identifier = reader.read<wire::AlgorithmIdentifier>(der);
    if (!identifier) return identifier.error();
    return keys::SignatureId::read(reader, **identifier, {}).usable();
}

Bytes SignatureAlgorithm::to_der() const {
    if (pss_) return to_bytes(keys::encode_identifier(data_->id, keys::encode_pss(*pss_).view()));
    return to_bytes(keys::encode_identifier(data_->id, keys::plain_parameters(data_->param_presence)));
}

}  // namespace keycodec
