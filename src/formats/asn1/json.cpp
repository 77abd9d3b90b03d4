#include "formats/asn1/json.hpp"

#include <charconv>

#include "codec/constraints.hpp"
#include "codec/integer.hpp"
#include "codec/oid.hpp"
#include "codec/tlv.hpp"
#include "text/base64.hpp"
#include "text/unicode.hpp"

namespace keycodec::formats {
namespace {

using codec::Cursor;
using Kind = codec::Type::Kind;
namespace tag = codec::tag;

void negate(asn1::Octets& number) noexcept {
    unsigned carry = 1;
    for (auto octet = number.rbegin(); octet != number.rend(); ++octet, carry >>= 8U)
        *octet = static_cast<std::uint8_t>(carry += *octet ^ 0xFFU);
}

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
    if (number && *number<exact_below&& * number> - exact_below) return json.append(std::to_string(*number));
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
        default: return text::append_json_string(json, value.text());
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
    json.push_back('}');
}

bool expect(const Json& json, Json::Kind kind, const Cursor& value, std::string_view what) {
    if (json.kind != kind) value.refuse(concat("expected ", what));
    return json.kind == kind;
}

std::optional<Buffer> read_hex(const Json* json, const Cursor& value) {
    auto bytes = json != nullptr && json->kind == Json::Kind::string ? text::decode_whole<text::HexDecoder>(json->text)
                                                                     : std::nullopt;
    if (!bytes) value.refuse("expected a string of hex digits, two for each octet");
    return bytes;
}

template <class Number>
std::optional<Number> whole_number(const Json& json) noexcept {
    Number number = 0;
    const char* const last = json.text.data() + json.text.size();
    const auto [end, error] = std::from_chars(json.text.data(), last, number);
    return json.kind == Json::Kind::number && error == std::errc() && end == last ? std::optional(number)
                                                                                  : std::nullopt;
}

std::optional<asn1::Integer> number_in(const Json& json, const codec::Type& type) {
    if (const auto number = whole_number<std::int64_t>(json)) return *number;
    if (const auto number = whole_number<std::uint64_t>(json)) return *number;
    if (json.kind != Json::Kind::string) return std::nullopt;
    for (const codec::NamedNumber& known : type.terms->names) {
        if (json.text == known.name) return known.number;
    }
    const bool negative = json.text.starts_with('-');
    const std::string_view digits = json.text.substr(negative ? 1 : 0);
    if (!digits.starts_with("0x") || digits.size() == 2) return std::nullopt;
    Buffer padded(bytes_of(digits.size() % 2 == 0 ? "00" : "000"));
    padded.append(digits.substr(2));
    const auto bytes = text::decode_whole<text::HexDecoder>(text_of(padded.view()));
    if (!bytes) return std::nullopt;
    asn1::Octets contents(bytes->view());
    if (negative) negate(contents);
    return asn1::Integer::from_contents(contents);
}

void read_number(const Json& json, const Cursor& value) {
    if (const auto number = number_in(json, value.type())) return value.set_octets(number->contents());
    std::vector<std::string_view> names;
    for (const codec::NamedNumber& known : value.type().terms->names) names.emplace_back(known.name);
    if (value.type().universal == tag::integer)
        names.emplace_back("a whole number of up to 64 bits, or hex such as \"0x1f\"");
    value.refuse("expected " + join(names, " or "));
}

void read_octets(const Json& json, const Cursor& value) {
    const std::uint8_t universal = value.type().universal;
    if (universal == tag::integer || universal == tag::enumerated) return read_number(json, value);
    if (universal == tag::octet_string || value.type().kind == Kind::any) {
        if (const auto bytes = read_hex(&json, value)) value.set_octets(bytes->view());
        return;
    }
    if (!expect(json, Json::Kind::string, value, "a string")) return;
    if (universal != tag::oid && universal != tag::relative_oid) return value.set_text(json.text);
    std::array<std::uint8_t, longest_dotted_oid> room{};
    const std::size_t size = asn1::detail::encode_arcs(json.text, room, universal == tag::relative_oid);
    if (size == 0) return value.refuse("expected dotted numbers, such as \"2.5.29.17\"");
    value.set_octets(ByteView(room).first(size));
}

void read_bits(const Json& json, const Cursor& value) {
    const Json* length = json.find("length");
    const auto size = length != nullptr && json.items.size() == 2 ? whole_number<std::uint32_t>(*length) : std::nullopt;
    if (!size) return value.refuse(R"(expected {"value": hex, "length": the number of bits})");
    const auto bytes = read_hex(json.find("value"), value);
    if (!bytes) return;
    const asn1::Bits bits(bytes->view(), *size);
    if (bits.size() != *size || !equal(bits.octets(), bytes->view()))
        return value.refuse("the length does not fit the value, or a bit after the last is set");
    value.set_bits(bits);
}

void read_members(const Json& json, const Cursor& value) {
    const codec::Type& type = value.type();
    if (!expect(json, Json::Kind::object, value, "an object")) return;
    std::vector<std::string_view> names;
    for (const codec::Member& member : type.members) names.emplace_back(member.name);
    for (const Json& given : json.items) {
        if (std::ranges::count(names, given.name) == 0)
            return value.refuse(concat(type.terms->name, " has no member ", quoted(given.name), "; it has ",
                                       names.empty() ? "none" : join(names, " and ")));
    }
    if (type.kind == Kind::choice && json.items.size() != 1)
        return value.refuse("expected exactly one of " + join(names, " and "));
    for (std::size_t i = 0; i < names.size(); ++i) {
        const Json* given = json.find(names[i]);
        if (given == nullptr && type.kind != Kind::choice) value.leave_out(i);
        if (const auto member = given != nullptr ? value.add_member(i) : std::nullopt) read_json(*given, *member);
    }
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

void read_json(const Json& json, const Cursor& value) {
    switch (value.type().kind) {
        case Kind::null: expect(json, Json::Kind::null, value, "null"); break;
        case Kind::boolean:
            if (expect(json, Json::Kind::boolean, value, "true or false")) value.set_boolean(json.text == "true");
            break;
        case Kind::any:
        case Kind::octets: return read_octets(json, value);
        case Kind::bit_string: return read_bits(json, value);
        case Kind::list:
            if (!expect(json, Json::Kind::array, value, "an array")) break;
            for (const Json& item : json.items) {
                if (const auto element = value.add_element()) read_json(item, *element);
            }
            break;
        default: return read_members(json, value);
    }
}

}  // namespace keycodec::formats
