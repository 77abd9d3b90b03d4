#include "issuing/parts.hpp"

#include "x509/facts.hpp"

namespace keycodec {

bool detail::is_critical_by_default(const asn1::Oid& extension) {
    using enum tables::Criticality;
    const auto* facts = extension.contents().empty() ? nullptr : x509::facts().extensions[extension.contents()].entry;
    return facts != nullptr && (facts->criticality == critical || facts->criticality == preferably_critical);
}

namespace issuing {

void Parts::fail(const Error& error, std::string field) {
    if (!failure) failure = moved_to(error, {.path = std::move(field)});
}

ByteView Parts::name(const TextOr<asn1::PKIX1Explicit88::Name>& given) {
    const auto* text = std::get_if<std::string>(&given);
    if (text == nullptr) return encoded(std::get<asn1::PKIX1Explicit88::Name>(given), "subject");
    const auto parsed = unless_failed(parse_name(*text), "subject");
    return parsed ? encoded(*parsed, "subject") : ByteView();
}

wire::Time_x Parts::date(const std::optional<std::chrono::sys_seconds>& given, std::string_view field) {
    const auto time = unless_failed(
        given ? to_asn1(*given) : malformed("the date is not set; give one, since the library reads no clock"), field);
    wire::Time_x written{};
    if (!time) return written;
    const auto* utc = time->utcTime();
    written.present = utc != nullptr ? wire::Time_x_PR_utcTime : wire::Time_x_PR_generalTime;
    written.choice.utcTime =
        codec::octet_string(keep(bytes_of(utc != nullptr ? utc->text : time->generalTime()->text)));
    return written;
}

ByteView Parts::key_id(const PublicKey& key, std::string_view field) {
    const auto id = unless_failed(key.key_id(policy.crypto), field);
    return id ? keep(*id) : ByteView();
}

wire::Name carried_name(ByteView der) noexcept {
    wire::Name name{};
    name.present = wire::Name_PR_rdnSequence;
    name.choice.rdnSequence = codec::carried<wire::RDNSequence>(der);
    return name;
}

bool ExtensionList::is_given(const tables::Extension& which) const noexcept {
    return std::ranges::count(given_, which.id, &asn1::PKIX1Explicit88::Extension::extnID) != 0;
}

std::optional<ByteView> ExtensionList::given_key_id() const noexcept {
    const auto found =
        std::ranges::find(given_, tables::ext_subject_key_identifier.id, &asn1::PKIX1Explicit88::Extension::extnID);
    return found != given_.end() ? std::optional(codec::Outline(found->extnValue).contents()) : std::nullopt;
}

void ExtensionList::append(ByteView id, bool critical, ByteView value) {
    auto extension = codec::measured_once<wire::Extension>();
    extension.extnID = codec::borrow<wire::OBJECT_IDENTIFIER_t>(id);
    if (critical) extension.critical = parts_.present(wire::BOOLEAN_t{0xFF});
    extension.extnValue = codec::octet_string(value);
    all_.push_back(parts_.present(extension));
}

void ExtensionList::add(const tables::Extension& which, const char* field, ByteView value, bool must_be_critical) {
    fields_.push_back(field);
    append(which.id.contents(), must_be_critical || detail::is_critical_by_default(which.id), parts_.keep(value));
}

void ExtensionList::basic_constraints(const BasicConstraints& constraints) {
    wire::BasicConstraints value{};
    if (constraints.ca) value.cA = parts_.present(wire::BOOLEAN_t{0xFF});
    if (constraints.path_length) value.pathLenConstraint = parts_.present(parts_.number(*constraints.path_length));
    add(tables::ext_basic_constraints, "basic_constraints", codec::encode(value).view());
}

void ExtensionList::key_usage(KeyUsage usage, const char* field) {
    asn1::Bits bits;
    for (std::size_t bit = 0; bit < 8 * sizeof usage; ++bit) {
        if (has_any(usage, static_cast<KeyUsage>(1U << bit))) bits.set(bit);
    }
    wire::BIT_STRING_t value = codec::bit_string(bits.octets());
    value.bits_unused = static_cast<int>(8 * bits.octets().size() - bits.size());
    add(tables::ext_key_usage, field, codec::encode_as(wire::asn_DEF_KeyUsage, value).view());
}

void ExtensionList::ext_key_usage(const std::vector<asn1::Oid>& purposes) {
    if (purposes.empty()) return;
    const asn1::PKIX1Implicit88::ExtKeyUsageSyntax value(purposes.begin(), purposes.end());
    add(tables::ext_ext_key_usage, "ext_key_usage", parts_.encoded(value, "ext_key_usage"));
}

void ExtensionList::alt_names(const std::vector<TextOr<asn1::PKIX1Implicit88::GeneralName>>& names, ByteView subject) {
    if (names.empty()) return;
    asn1::PKIX1Implicit88::GeneralNames value;
    value.reserve(names.size());
    for (const auto& name : names) {
        const auto* text = std::get_if<std::string>(&name);
        auto parsed = text != nullptr ? parse_alt_name(*text) : std::get<asn1::PKIX1Implicit88::GeneralName>(name);
        if (!parsed) return parts_.fail(parsed.error(), concat("alt_names[", value.size(), "]"));
        value.push_back(std::move(*parsed));
    }
    const auto der = asn1::encode(value, parts_.policy.limits);
    if (!der) return parts_.fail(der.error(), "alt_names" + der.error().place().path);
    add(tables::ext_subject_alt_name, "alt_names", *der, codec::Outline(subject).inside().done());
}

void ExtensionList::subject_key_id(ByteView id) {
    if (!is_given(tables::ext_subject_key_identifier))
        add(tables::ext_subject_key_identifier, "key", codec::encode_octet_string(id).view());
}

void ExtensionList::authority_key_id(ByteView id, const char* field) {
    if (is_given(tables::ext_authority_key_identifier)) return;
    wire::AuthorityKeyIdentifier value{};
    value.keyIdentifier = parts_.present(codec::octet_string(id));
    add(tables::ext_authority_key_identifier, field, codec::encode(value).view());
}

void ExtensionList::crl_number(const asn1::Integer& number) {
    add(tables::ext_crl_number, "number",
        codec::encode_as(wire::asn_DEF_INTEGER, codec::borrow<wire::INTEGER_t>(number.contents())).view());
}

// RFC 5280 §5.3.1 asks to leave `unspecified` out.
void ExtensionList::reason(asn1::PKIX1Implicit88::CRLReason reason) {
    if (reason == asn1::PKIX1Implicit88::CRLReason::unspecified) return;
    const auto value = parts_.number(static_cast<std::uint64_t>(reason));
    add(tables::ext_crl_reasons, "reason", codec::encode_as(wire::asn_DEF_CRLReason, value).view());
}

wire::Extensions* ExtensionList::finish() {
    for (const auto& [id, critical, value] : given_) {
        if (id.contents().empty()) parts_.fail(malformed("extnID is not set"), field_at(all_.size()));
        if (auto failure = check_object_size(value.size(), parts_.policy.limits, "the extension"))
            parts_.fail(*failure, field_at(all_.size()));
        append(id.contents(), critical, value);
    }
    return all_.empty() ? nullptr : parts_.list<wire::Extensions>(all_);
}

std::string ExtensionList::field_at(std::size_t index) const {
    return is_callers(index) ? concat("extensions[", index - fields_.size(), "]") : fields_[index];
}

std::string ExtensionList::field_of_alt_names() const {
    const auto is_it = [](const wire::Extension* one) {
        return tables::ext_subject_alt_name.id == codec::view(one->extnID);
    };
    if (std::ranges::count_if(all_, is_it) > 1) return "extensions";
    return field_at(static_cast<std::size_t>(std::ranges::find_if(all_, is_it) - all_.begin()));
}

}  // namespace issuing
}  // namespace keycodec
