// An extension's value for people.
#include <keycodec/x509.hpp>

#include "formats/asn1/tree.hpp"

namespace keycodec {

std::string to_text(const Extension& extension) {
    static const codec::NamedType& type = *codec::find_named_type("PKIX1Explicit88", "Extension");
    const auto index_of = [](std::string_view name) {
        const auto& members = type.type->members;
        return static_cast<std::size_t>(std::ranges::find(members, name, &codec::Member::name) - members.begin());
    };
    const Limits limits;
    const auto give = [&](const codec::Cursor& to) {
        const auto oid = asn1::Oid::parse(extension.oid);
        if (const auto id = oid ? to.add_member(index_of("extnID")) : std::nullopt) id->set_octets(oid->contents());
        if (const auto value = to.add_member(index_of("extnValue"))) value->set_octets(extension.value);
    };
    std::string text;
    const auto failure = codec::build_named(type, limits, give, [&](const codec::Cursor& from) {
        const formats::Opener opener(*type.schema, {limits, asn1::EncodingRules::ber});
        if (const auto value = from.member(index_of("extnValue"))) text = formats::contents_in_brief(*value, opener);
    });
    return failure ? "not shown, since " + failure->message() : text;
}

}  // namespace keycodec
