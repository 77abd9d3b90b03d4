// The accessors of <keycodec/x509.hpp>. Dates, extensions, alternative names and CRL entries are decoded on demand.
#include "codec/values/session.hpp"
#include "crypto/digest.hpp"
#include "text/pem/writer.hpp"
#include "x509/extensions.hpp"
#include "x509/name.hpp"
#include "x509/signed_data.hpp"

namespace keycodec {
namespace {

using x509::data_of;
using x509::RawExtension;
using Time = std::optional<std::chrono::sys_seconds>;

template <class List>
std::vector<Extension> extensions_in(const List& list, const SignedObject& owner) {
    std::vector<Extension> all;
    x509::for_each_extension(list, [&](const RawExtension& one) {
        all.push_back({to_dotted(one.id()), one.critical(), one.value(), Access::data(owner)});
    });
    return all;
}

CrlEntry decoded(const x509::RawEntry& entry, const Crl& owner) {
    return {entry.serial, entry.date.time(), extensions_in(entry.extensions, owner)};
}

}  // namespace

Error detail::not_one_extension(const asn1::Oid& oid, std::size_t count) {
    if (count == 0) return {ErrorCode::absent, "there is no extension " + oid.dotted()};
    return {ErrorCode::ambiguous, concat("the extension ", oid.dotted(), " is there ", count, " times")};
}

std::string to_rfc3339(std::chrono::sys_seconds time) {
    const std::string digits = codec::to_generalized_time(time);
    const auto pair = [&](std::size_t at) { return std::string_view(digits).substr(at, 2); };
    return digits.empty()
               ? ""
               : concat(pair(0), pair(2), "-", pair(4), "-", pair(6), "T", pair(8), ":", pair(10), ":", pair(12), "Z");
}

Result<ByteView> find_extension(const std::vector<Extension>& extensions, const asn1::Oid& oid) {
    const std::string dotted = oid.dotted();
    const auto count = static_cast<std::size_t>(std::ranges::count(extensions, dotted, &Extension::oid));
    if (count != 1) return detail::not_one_extension(oid, count);
    return std::ranges::find(extensions, dotted, &Extension::oid)->value;
}

std::vector<Extension> SignedObject::extensions() const { return extensions_in(*data_, *this); }

Result<ByteView> SignedObject::extension_value(const asn1::Oid& oid) const { return x509::find_extension(*data_, oid); }

Failure asn1::detail::read_extension(const SignedObject& object, const Oid& oid, const Identity& type,
                                     const Limits& limits, const Visit& take) {
    const auto value = x509::find_extension(data_of(object), oid);
    if (!value) return value.error();
    codec::TypeFinder finder;
    const auto named = finder.find(type);
    if (!named) return named.error();
    const Failure failure = codec::read_named(**named, *value, limits, x509::extension_options(data_of(object)), take);
    return failure ? without_hint(*failure) : failure;
}

Result<std::vector<AltName>> SignedSubject::subject_alt_names() const { return x509::alt_names_of(data_of(*this)); }

ByteView SignedSubject::raw_subject() const noexcept { return data_of(*this).subject; }
ByteView Certificate::raw_issuer() const noexcept { return data_of(*this).issuer; }
ByteView Certificate::serial() const noexcept { return data_of(*this).serial; }
Time Certificate::not_before() const noexcept { return data_of(*this).start.time(); }
Time Certificate::not_after() const noexcept { return data_of(*this).end.time(); }

ByteView Crl::raw_issuer() const noexcept { return data_of(*this).issuer; }
Time Crl::this_update() const noexcept { return data_of(*this).start.time(); }

Time Crl::next_update() const noexcept {
    const x509::Date& date = data_of(*this).end;
    return date.tag != 0 ? Time(date.time().value_or(std::chrono::sys_seconds())) : std::nullopt;
}

void Crl::for_each_entry(const std::function<void(const CrlEntry&)>& visit) const {
    x509::for_each_entry(data_of(*this), [&](const x509::RawEntry& entry) { visit(decoded(entry, *this)); });
}

std::optional<CrlEntry> Crl::find_entry(ByteView serial) const {
    const auto entry = x509::find_entry(data_of(*this), serial);
    return entry ? std::optional(decoded(*entry, *this)) : std::nullopt;
}

PublicKey x509::key_of(const SignedObject& object) noexcept {
    return Access::make<PublicKey>(std::shared_ptr<const keys::Domain>(Access::data(object), &data_of(object).key));
}

ByteView SignedObject::der() const noexcept { return data_->der; }

std::string SignedObject::to_pem() const { return text::to_pem(data_->layout->label, der()); }

Result<Bytes> SignedObject::fingerprint(const CryptoContext& crypto) const {
    return crypto::digest(tables::mda_sha256, der(), crypto);
}

ByteView SignedObject::signed_bytes() const noexcept { return data_->signed_bytes; }
ByteView SignedObject::signature_value() const noexcept { return data_->value.octets; }
Result<SignatureAlgorithm> SignedObject::signature_algorithm() const { return data_->signature.usable(); }
AlgorithmIdentifier SignedObject::signature_identifier() const { return data_->signature.as_written(); }

AlgorithmIdentifier SignedObject::inner_signature_identifier() const {
    return {to_dotted(data_->inner_oid), to_bytes(data_->inner_parameters)};
}

std::string SignedSubject::subject() const { return x509::name_to_text(data_of(*this).subject); }
PublicKey SignedSubject::public_key() const noexcept { return x509::key_of(*this); }

std::optional<KeyUsage> SignedSubject::key_usage() const noexcept {
    const auto& usage = data_of(*this).extensions.usage;
    return usage ? std::optional(usage->bits) : std::nullopt;
}

std::optional<BasicConstraints> SignedSubject::basic_constraints() const noexcept {
    return data_of(*this).extensions.constraints;
}

int Certificate::version() const noexcept { return data_of(*this).version; }
std::string Certificate::issuer() const { return x509::name_to_text(data_of(*this).issuer); }
std::string Crl::issuer() const { return x509::name_to_text(data_of(*this).issuer); }

std::vector<NameAttribute> SignedSubject::subject_attributes() const { return x509::attributes_of(raw_subject()); }
std::vector<NameAttribute> Certificate::issuer_attributes() const { return x509::attributes_of(raw_issuer()); }
std::vector<NameAttribute> Crl::issuer_attributes() const { return x509::attributes_of(raw_issuer()); }

}  // namespace keycodec
