#include "codec/characters.hpp"
#include "codec/constraints.hpp"
#include "codec/integer.hpp"
#include "codec/oid.hpp"
#include "formats/asn1/json.hpp"
#include "text/base64.hpp"
#include "text/unicode.hpp"

namespace keycodec::formats {
namespace {

using codec::Cursor;
using Kind = codec::Type::Kind;
namespace tag = codec::tag;

void write_hex(ByteView bytes, Buffer& json) {
    json.push_back('"');
    text::append_hex(json, bytes);
    json.push_back('"');
}

void write_number(const Cursor& value, Buffer& json) {
    constexpr std::int64_t exact_below = std::int64_t{1} << 53;
    const auto number = Integer(value.octets()).signed_value();
    if (const char* name =
            number && value.type().universal == tag::enumerated ? codec::name_of(value.type(), *number) : nullptr)
        return text::append_json_string(json, name);
    if (number && std::clamp(*number, 1 - exact_below, exact_below - 1) == *number)
        return json.append(std::to_string(*number));
    json.push_back('"');
    append_hex_number(json, value.octets());
    json.push_back('"');
}

void write_octets(const Cursor& value, Buffer& json) {
    switch (const std::uint8_t universal = value.type().universal) {
        case tag::integer:
        case tag::enumerated: return write_number(value, json);
        case tag::octet_string: return write_hex(value.octets(), json);
        case tag::oid:
        case tag::relative_oid:
            if (value.octets().size() > longest_dotted_oid)
                value.refuse("the OBJECT IDENTIFIER is too long to show", ErrorCode::unsupported);
            return text::append_json_string(json, to_dotted(value.octets(), universal == tag::relative_oid));
        default:
            if (!codec::is_carried_as_octets(universal) || codec::count_characters(tag::utf8_string, value.octets()))
                return text::append_json_string(json, value.text());
            json.append(R"({"hex":)");
            write_hex(value.octets(), json);
            return json.push_back('}');
    }
}

void write_members(const Cursor& value, Buffer& json) {
    json.push_back('{');
    const char* separator = "\"";
    for (std::size_t i = 0; i < value.type().members.size(); ++i) {
        const auto member = value.member(i);
        if (!member) continue;
        json.append(concat(std::exchange(separator, ",\""), value.type().members[i].name, "\":"));
        write_json(*member, json);
    }
    for (std::size_t i = 0; i < value.count_unknown(); ++i) {
        json.append(i == 0 ? concat(separator, unknown_key, "\":[") : ",");
        write_hex(value.unknown(i), json);
    }
    json.append(value.count_unknown() > 0 ? "]}" : "}");
}

}  // namespace

void append_hex_number(Buffer& text, ByteView contents) {
    asn1::Octets magnitude(contents);
    const bool negative = Integer(contents).negative();
    if (negative) negate(magnitude);
    Buffer digits;
    text::append_hex(digits, magnitude);
    const std::string_view all = text_of(digits.view());
    text.append(negative ? "-0x" : "0x");
    text.append(all.substr(std::min(all.find_first_not_of('0'), all.size() - 1)));
}

void write_json(const Cursor& value, Buffer& json) {
    switch (value.type().kind) {
        case Kind::null: return json.append("null");
        case Kind::boolean: return json.append(value.boolean() ? "true" : "false");
        case Kind::any: return write_hex(value.octets(), json);
        case Kind::octets: return write_octets(value, json);
        case Kind::bit_string:
            json.append(R"({"value":)");
            write_hex(value.octets(), json);
            return json.append(concat(R"(,"length":)", value.bit_count(), "}"));
        case Kind::list:
            json.push_back('[');
            for (std::size_t i = 0, count = value.count(0); i < count; ++i) {
                if (i > 0) json.push_back(',');
                write_json(value.element(i), json);
            }
            return json.push_back(']');
        default: return write_members(value, json);
    }
}

}  // namespace keycodec::formats
