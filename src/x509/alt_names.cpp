
#include <arpa/inet.h>

#include "codec/values/characters.hpp"
#include "x509/extensions.hpp"
#include "x509/name.hpp"

namespace keycodec {
namespace {

using codec::view;

constexpr Path alt_name_path("subjectAltName");

constexpr std::array<std::string_view, 9> alt_name_prefixes{
    "otherName:", "email:", "DNS:", "x400Address:", "DirName:", "ediPartyName:", "URI:", "IP:", "RID:"};

Failure fault_of(const wire::GeneralName& name) {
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

// There are none if the extension is absent. `visit` may fail too.
Failure for_each_alt_name(const x509::SignedData& object, const auto& visit) {
    const auto der = x509::find_extension(object, oid::id_ce_subject_alt_name);
    if (!der) return der.error().code() == ErrorCode::absent ? Failure() : der.error();
    codec::DerReader reader(object.der, object.limits, x509::extension_options(object));
    const auto list = reader.read<wire::GeneralNames>(*der, alt_name_path);
    Failure failure = list ? x509::find_fault(**list) : list.error();
    for (std::size_t index = 0; !failure && index < codec::elements(*list).size(); ++index)
        failure = visit(*codec::elements(*list)[index], Path(alt_name_path, index));
    return failure;
}

}  // namespace

std::string x509::address_to_text(ByteView address) {
    std::array<char, INET6_ADDRSTRLEN> text{};
    return ::inet_ntop(address.size() == 4 ? AF_INET : AF_INET6, address.data(), text.data(), text.size());
}

std::string to_string(const AltName& name) {
    return concat(alt_name_prefixes[static_cast<std::size_t>(name.kind)], name.value);
}

std::optional<AltName> x509::split_alt_name(std::string_view text) {
    for (std::size_t kind = 0; kind < alt_name_prefixes.size(); ++kind) {
        if (starts_ignoring_case(text, alt_name_prefixes[kind]))
            return AltName{static_cast<AltName::Kind>(kind), std::string(text.substr(alt_name_prefixes[kind].size()))};
    }
    return std::nullopt;
}

Failure x509::find_fault(const wire::GeneralNames& names) {
    const auto all = codec::elements(&names);
    for (std::size_t index = 0; index < all.size(); ++index) {
        if (const auto fault = fault_of(*all[index]))
            return moved_to(*fault, {.path = Path(alt_name_path, index).str()});
    }
    return std::nullopt;
}

Result<std::vector<AltName>> x509::alt_names_of(const SignedData& object) {
    std::vector<AltName> names;
    const Failure failure = for_each_alt_name(object, [&](const wire::GeneralName& name, const Path& /*path*/) {
        // The kinds are in the order of the alternatives.
        names.push_back({static_cast<AltName::Kind>(name.present - wire::GeneralName_PR_otherName), value_of(name)});
        return Failure();
    });
    if (failure) return *failure;
    return names;
}

Result<std::vector<std::string>> SignedSubject::other_names(const asn1::Oid& type) const {
    std::vector<std::string> texts;
    const auto keep = [&](const wire::GeneralName& name, const Path& path) -> Failure {
        if (name.present != wire::GeneralName_PR_otherName || type != view(name.choice.otherName.type_id))
            return std::nullopt;
        const codec::Outline value(view(name.choice.otherName.value));
        // A type that is carried as octets is not converted, so it must be UTF-8 already.
        const std::uint8_t kind = codec::is_carried_as_octets(value.tag()) ? codec::tag::utf8_string : value.tag();
        if (!codec::tag::is_text(kind) || !codec::count_characters(kind, value.contents()))
            return Error(ErrorCode::malformed, concat("the otherName ", type.dotted(), " is no valid string"),
                         {.path = Path(path, "otherName.value").str()});
        texts.push_back(codec::to_utf8(kind, value.contents()));
        return std::nullopt;
    };
    if (auto failure = for_each_alt_name(x509::data_of(*this), keep)) return *failure;
    return texts;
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
