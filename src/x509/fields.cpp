// What is decoded only when it is asked for: dates, extensions, alternative names and CRL entries.
#include <arpa/inet.h>

#include "codec/structs.hpp"
#include "x509/name.hpp"
#include "x509/signed_data.hpp"

namespace keycodec {
namespace {

using codec::view;
using x509::data_of;
using Time = std::optional<std::chrono::sys_seconds>;

void append_extensions(const wire::Extensions* list, std::vector<Extension>& to) {
    for (const wire::Extension* one : codec::elements(list))
        to.push_back(
            {to_dotted(view(one->extnID)), one->critical != nullptr && *one->critical != 0, view(one->extnValue)});
}

// The list has been read once already.
void append_extensions(ByteView list, std::vector<Extension>& to) {
    codec::DerReader reader(list, keys::no_limits());
    reader.be_lenient();
    if (!list.empty()) append_extensions(*reader.read<wire::Extensions>(list), to);
}

Result<std::string> address_to_text(ByteView address) {
    std::array<char, INET6_ADDRSTRLEN> text{};
    if (address.size() != 4 && address.size() != 16)
        return malformed("an IP address has ", address.size(), " octets, and must have 4 or 16");
    return std::string(::inet_ntop(address.size() == 4 ? AF_INET : AF_INET6, address.data(), text.data(), text.size()));
}

Result<std::string> value_of(const wire::GeneralName& name) {
    switch (name.present) {
        case wire::GeneralName_PR_otherName: return to_dotted(view(name.choice.otherName.type_id));
        case wire::GeneralName_PR_rfc822Name: return std::string(text_of(view(name.choice.rfc822Name)));
        case wire::GeneralName_PR_dNSName: return std::string(text_of(view(name.choice.dNSName)));
        case wire::GeneralName_PR_uniformResourceIdentifier:
            return std::string(text_of(view(name.choice.uniformResourceIdentifier)));
        case wire::GeneralName_PR_directoryName:
            return x509::name_to_text(codec::original(name.choice.directoryName.choice.rdnSequence));
        case wire::GeneralName_PR_iPAddress: return address_to_text(view(name.choice.iPAddress));
        case wire::GeneralName_PR_registeredID: return to_dotted(view(name.choice.registeredID));
        case wire::GeneralName_PR_x400Address:
        case wire::GeneralName_PR_ediPartyName: return std::string();
        default: return unsupported("a name is of a kind that is not known");
    }
}

}  // namespace

std::string to_rfc3339(std::chrono::sys_seconds time) {
    const std::string digits = codec::to_generalized_time(time);
    const auto pair = [&](std::size_t at) { return std::string_view(digits).substr(at, 2); };
    return digits.empty()
               ? ""
               : concat(pair(0), pair(2), "-", pair(4), "-", pair(6), "T", pair(8), ":", pair(10), ":", pair(12), "Z");
}

std::string to_string(const AltName& name) {
    constexpr std::array prefixes{
        "otherName:", "email:", "DNS:", "x400Address:", "DirName:", "ediPartyName:", "URI:", "IP:", "RID:"};
    return prefixes[static_cast<std::size_t>(name.kind)] + name.value;
}

Result<ByteView> find_extension(const std::vector<Extension>& extensions, const asn1::Oid& oid) {
    const std::string dotted = oid.dotted();
    const auto count = std::ranges::count(extensions, dotted, &Extension::oid);
    if (count == 0) return Error(ErrorCode::absent, "there is no extension " + dotted);
    if (count > 1) return Error(ErrorCode::ambiguous, concat("the extension ", dotted, " is there ", count, " times"));
    return std::ranges::find(extensions, dotted, &Extension::oid)->value;
}

std::vector<Extension> SignedObject::extensions() const {
    std::vector<Extension> all;
    append_extensions(data_->extension_list, all);
    for (const ByteView list : data_->requested_lists) append_extensions(list, all);
    return all;
}

Result<std::vector<AltName>> SignedSubject::subject_alt_names() const {
    std::vector<AltName> names;
    const auto der = find_extension(extensions(), asn1::Oid::from_contents(oid::id_ce_subject_alt_name.octets).value());
    if (!der) return der.error().code() == ErrorCode::absent ? Result<std::vector<AltName>>(names) : der.error();
    codec::DerReader reader(this->der());
    reader.be_strict(der->size());
    if (data_of(*this).lenient) reader.be_lenient();
    const Path path("subjectAltName");
    const auto list = reader.read<wire::GeneralNames>(*der, path);
    if (!list) return list.error();
    for (const wire::GeneralName* name : codec::elements(*list)) {
        auto value = value_of(*name);
        if (!value)
            return Error(value.error().code(), value.error().message(), {.path = Path(path, names.size()).str()});
        // The kinds are in the order of the alternatives.
        names.push_back(
            {static_cast<AltName::Kind>(name->present - wire::GeneralName_PR_otherName), std::move(*value)});
    }
    return names;
}

ByteView SignedSubject::raw_subject() const noexcept { return data_of(*this).subject; }
ByteView Certificate::raw_issuer() const noexcept { return data_of(*this).issuer; }
ByteView Certificate::serial() const noexcept { return data_of(*this).serial; }
Time Certificate::not_before() const noexcept { return data_of(*this).start.time(); }
Time Certificate::not_after() const noexcept { return data_of(*this).end.time(); }

ByteView Crl::raw_issuer() const noexcept { return data_of(*this).issuer; }
Time Crl::this_update() const noexcept { return data_of(*this).start.time(); }
Time Crl::next_update() const noexcept { return data_of(*this).end.time(); }

void Crl::for_each_entry(const std::function<void(const CrlEntry&)>& visit) const {
    for (ByteView rest = codec::Outline(data_of(*this).entries).contents(); !rest.empty();) {
        const ByteView der = rest.first(codec::Outline(rest).size().value());
        rest = rest.subspan(der.size());
        codec::DerReader reader(der, keys::no_limits());
        const auto& fields = **reader.read<wire::TBSCertList_revokedCertificates_Item>(der);
        CrlEntry entry{view(fields.userCertificate), x509::Date(fields.revocationDate).time(), {}};
        append_extensions(fields.crlEntryExtensions, entry.extensions);
        visit(entry);
    }
}

}  // namespace keycodec
