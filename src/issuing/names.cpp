// Reads names from the text that the library prints for them.
#include <arpa/inet.h>

#include <keycodec/issuing.hpp>

#include "codec/schema/lookup.hpp"
#include "codec/values/characters.hpp"
#include "codec/write/writer.hpp"
#include "text/base64.hpp"
#include "text/unicode.hpp"
#include "x509/facts.hpp"
#include "x509/name.hpp"

namespace keycodec {
namespace issuing {
namespace {

namespace pkix = asn1::PKIX1Explicit88;
using asn1::PKIX1Implicit88::GeneralName;

constexpr std::string_view escaped_characters = ",+\\#";

Result<asn1::Oid> attribute_named(std::string_view name) {
    if (const auto id = x509::find_attribute(name)) return *id;
    if (name.starts_with('/')) return malformed("the name starts with a slash; write it as \"O=Example, CN=a\"");
    if (trim(name) != name) return malformed("there is a space in ", quoted(concat(name, "=")), "; take it out");
    return malformed("the attribute ", quoted(name), " is not known; use a name such as CN, or a dotted OID");
}

// `rest` starts after the backslash.
std::optional<char32_t> take_escape(std::string_view& rest) {
    const std::string_view kind = rest.substr(0, 1);
    rest.remove_prefix(kind.size());
    if (kind.empty()) return std::nullopt;
    if (contains(escaped_characters, kind)) return kind[0];
    const std::size_t size = kind == "x" ? 1 : kind == "u" ? 2 : kind == "U" ? 4 : 0;
    const auto octets = text::decode_hex(rest.substr(0, 2 * size));
    if (size == 0 || !octets || octets->size() != size) return std::nullopt;
    rest.remove_prefix(2 * size);
    // Above 9f, \x stands for a byte that is not UTF-8.
    const auto character = value_of_octets<char32_t>(octets->view());
    return text::is_scalar_value(character) && (size > 1 || character < 0xA0) ? std::optional(character) : std::nullopt;
}

// Stops at the end, at a comma, or at the space and the plus sign between two attributes of one RDN.
Result<std::string> take_value(std::string_view& rest) {
    std::string value;
    while (!rest.empty() && rest[0] != ',' && !rest.starts_with(" + ")) {
        const std::string_view start = std::exchange(rest, rest.substr(1));
        if (start[0] == '+')
            return malformed(R"(has a plus sign; write \+, or " + " between the attributes of an RDN)");
        if (start[0] != '\\') {
            value += start[0];
        } else if (const auto character = take_escape(rest)) {
            text::append_utf8(value, *character);
        } else {
            return malformed("has a backslash before ", quoted(start.substr(1, 3)), ", which stands for no character; ",
                             R"(write the character itself, or \, for a comma, or \\ for a backslash)");
        }
    }
    return value;
}

// A UTF8String, unless the attribute's type does not take one. Null if it takes no string at all.
const codec::WireType* string_type_for(const asn1::Oid& id) {
    const auto& [facts, declared] = x509::facts().attributes[id.contents()];
    const auto* type = facts != nullptr && facts->written != nullptr ? &codec::type_of(*facts->written) : declared;
    if (type == nullptr) return &codec::type_of<&wire::asn_DEF_UTF8String>();
    return x509::preferred_string_type(*type);
}

Result<asn1::Any> encode_text(const asn1::Oid& id, std::string_view text) {
    const codec::WireType* type = string_type_for(id);
    if (type == nullptr) return malformed("is no string in its module; give # and its DER in hex");
    if (!codec::count_characters(codec::tag::utf8_string, bytes_of(text))) return malformed("is not UTF-8");
    const auto contents = codec::from_utf8(type->universal, text);
    if (!contents) return malformed("has a character that ", codec::tag::name(type->universal), " can't have");
    return asn1::Any{codec::encode_as(*type->descriptor, codec::octet_string(contents->view())).view()};
}

Result<asn1::Any> decode_value(std::string_view digits) {
    const auto der = text::decode_hex(digits);
    if (!der) return malformed("starts with #, and is no DER in hex; write \\# for that character");
    const auto value = asn1::decode<asn1::Any>(der->view());
    return value ? value : malformed("is no DER after its #: ", value.error().message());
}

Result<pkix::AttributeTypeAndValue> take_attribute(std::string_view& rest) {
    const std::string_view name = rest.substr(0, rest.find_first_of("=,"));
    if (name.empty() || !rest.substr(name.size()).starts_with('='))
        return malformed("expected an attribute such as CN=a, found ", quoted(rest),
                         "; write \\, for a comma in a value");
    const auto id = attribute_named(name);
    if (!id) return id.error();
    rest.remove_prefix(name.size() + 1);
    const bool is_der = rest.starts_with('#');
    auto value = take_value(rest).and_then(
        [&](std::string_view text) { return is_der ? decode_value(text.substr(1)) : encode_text(*id, text); });
    if (!value) return malformed("the value of ", name, " ", value.error().message());
    return pkix::AttributeTypeAndValue{*id, std::move(*value)};
}

Result<GeneralName> address_from(const std::string& text) {
    const bool is_v6 = contains(text, ":");
    asn1::Octets address(is_v6 ? 16 : 4);
    if (has_zero(bytes_of(text)) || ::inet_pton(is_v6 ? AF_INET6 : AF_INET, text.c_str(), address.data()) != 1)
        return malformed(quoted(text), " is no IP address");
    return GeneralName::iPAddress(std::move(address));
}

Result<GeneralName> alt_name_from(const AltName& name) {
    using enum AltName::Kind;
    const auto& [kind, value] = name;
    if ((kind == dns || kind == email || kind == uri) &&
        !codec::count_characters(codec::tag::ia5_string, bytes_of(value)))
        return malformed(quoted(value), " is not ASCII; write a host's labels as xn--, and the rest of a URI with %");
    switch (kind) {
        case dns: return GeneralName::dNSName(value);
        case email: return GeneralName::rfc822Name(value);
        case uri: return GeneralName::uniformResourceIdentifier(value);
        case ip: return address_from(value);
        case directory: return parse_name(value).transform(GeneralName::directoryName<>);
        case registered_id:
            if (const auto id = asn1::Oid::parse(value)) return GeneralName::registeredID(*id);
            return malformed(quoted(value), " is no dotted OID");
        default: return unsupported(quoted(to_string(name)), " does not hold the name's value; give a GeneralName");
    }
}

}  // namespace
}  // namespace issuing

Result<asn1::PKIX1Explicit88::Name> parse_name(std::string_view text) {
    asn1::PKIX1Explicit88::RDNSequence rdns;
    if (auto failure = check_object_size(text.size(), {}, "the name")) return *failure;
    for (bool more = !text.empty(), same_rdn = false; more;) {
        auto attribute = issuing::take_attribute(text);
        if (!attribute) return attribute.error();
        (same_rdn ? rdns.back() : rdns.emplace_back()).push_back(std::move(*attribute));
        more = !text.empty();
        same_rdn = text.starts_with(" + ");
        text.remove_prefix(same_rdn ? 3 : more ? 1 : 0);
        text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    }
    return asn1::PKIX1Explicit88::Name::rdnSequence(std::move(rdns));
}

// Other bytes stay as they are, so that `parse_name` still sees what is not UTF-8.
std::string escape_in_name(std::string_view value) {
    std::string text;
    for (const char character : value) {
        if (contains(issuing::escaped_characters, {&character, 1})) text += '\\';
        text += character;
    }
    return text;
}

Result<asn1::PKIX1Implicit88::GeneralName> parse_alt_name(std::string_view text) {
    const auto name = x509::split_alt_name(text);
    if (name) return issuing::alt_name_from(*name);
    return malformed(quoted(text), " does not say what kind of name it is; start it with DNS:, IP:, email: or URI:");
}

}  // namespace keycodec
