
#include <arpa/inet.h>

#include "x509/extensions.hpp"
#include "x509/name.hpp"

namespace keycodec {
namespace {

using codec::view;

Failure find_fault(const wire::GeneralName& name) {
    if (name.present < wire::GeneralName_PR_otherName || name.present > wire::GeneralName_PR_registeredID)
        return unsupported("a name is of a kind that is not known");
    if (name.present != wire::GeneralName_PR_iPAddress) return std::nullopt;
    const std::size_t size = view(name.choice.iPAddress).size();
    if (size == 4 || size == 16) return std::nullopt;
    return malformed("an IP address has ", size, " octets, and must have 4 or 16");
}

std::string value_of(const wire::GeneralName& name) {
    switch (name.present) {
        case wire::GeneralName_PR_otherName: return to_dotted(view(name.choice.otherName.type_id));
        case wire::GeneralName_PR_rfc822Name: return std::string(text_of(view(name.choice.rfc822Name)));
        case wire::GeneralName_PR_dNSName: return std::string(text_of(view(name.choice.dNSName)));
        case wire::GeneralName_PR_uniformResourceIdentifier:
            return std::string(text_of(view(name.choice.uniformResourceIdentifier)));
        case wire::GeneralName_PR_directoryName:
            return x509::name_to_text(codec::original(name.choice.directoryName.choice.rdnSequence));
        case wire::GeneralName_PR_iPAddress: return x509::address_to_text(view(name.choice.iPAddress));
        case wire::GeneralName_PR_registeredID: return to_dotted(view(name.choice.registeredID));
        default: return {};
    }
}

}  // namespace

std::string x509::address_to_text(ByteView address) {
    std::array<char, INET6_ADDRSTRLEN> text{};
    return ::inet_ntop(address.size() == 4 ? AF_INET : AF_INET6, address.data(), text.data(), text.size());
}

std::string to_string(const AltName& name) {
    constexpr std::array prefixes{
        "otherName:", "email:", "DNS:", "x400Address:", "DirName:", "ediPartyName:", "URI:", "IP:", "RID:"};
    return prefixes[static_cast<std::size_t>(name.kind)] + name.value;
}

Result<codec::Remarks> x509::read_alt_names(const SignedData& object, ByteView der, std::vector<AltName>* names) {
    codec::DerReader reader(object.der, object.limits, extension_options(object));
    const Path path("subjectAltName");
    const auto list = reader.read<wire::GeneralNames>(der, path);
    if (!list) return list.error();
    const auto elements = codec::elements(*list);
    for (std::size_t index = 0; index < elements.size(); ++index) {
        const wire::GeneralName& name = *elements[index];
        if (const auto fault = find_fault(name)) return moved_to(*fault, {.path = Path(path, index).str()});
        // The kinds are in the order of the alternatives.
        const auto kind = static_cast<AltName::Kind>(name.present - wire::GeneralName_PR_otherName);
        if (names != nullptr) names->push_back({kind, value_of(name)});
    }
    codec::Remarks remarks;
    reader.hand_over_remarks(remarks);
    return remarks;
}

bool x509::alt_names_hold_nul(ByteView der) noexcept {
    if (!has_zero(der)) return false;
    const codec::Outline list(der);
    codec::Outline name = list.done() ? list : list.inside();
    for (; !name.done(); name = name.next()) {
        // The number of an alternative's tag is its kind.
        const auto kind = static_cast<AltName::Kind>(name.tag() & codec::tag::number_mask);
        const bool is_text = kind == AltName::Kind::email || kind == AltName::Kind::dns || kind == AltName::Kind::uri;
        if (holds_nul(name, is_text)) return true;
    }
    return holds_nul(name);
}

}  // namespace keycodec
