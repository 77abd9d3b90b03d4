#include "text/json_writer.hpp"

#include "codec/schema/constraints.hpp"
#include "codec/values/characters.hpp"
#include "codec/values/digits.hpp"
#include "codec/values/integer.hpp"
#include "codec/values/oid.hpp"
#include "codec/values/real.hpp"
#include "present/present.hpp"

namespace keycodec::present {
namespace {

using codec::Cursor;
using Kind = codec::WireType::Kind;
using text::JsonWriter;
namespace tag = codec::tag;

void write_value(const Cursor& value, JsonWriter& json);

void write_number(const Cursor& value, JsonWriter& json) {
    constexpr std::int64_t exact_below = std::int64_t{1} << 53;
    const auto number = IntegerView(value.octets()).signed_value();
    if (const char* name =
            number && value.type().universal == tag::enumerated ? codec::name_of(value.type(), *number) : nullptr)
        return json.string(name);
    if (number && std::clamp(*number, 1 - exact_below, exact_below - 1) == *number) return json.number(*number);
    Buffer digits;
    codec::append_hex_number(digits, value.octets());
    json.string(text_of(digits.view()));
}

void write_as_hex(const Cursor& value, JsonWriter& json) {
    json.begin_object();
    json.name("hex").hex(value.octets());
    json.end_object();
}

// Only a finite value in base 2 is a JSON number, so that each keeps its base.
void write_real(const Cursor& value, JsonWriter& json) {
    const std::string text = codec::real_to_text(value.octets());
    if (text.empty()) return write_as_hex(value, json);
    value.octets().empty() || value.octets()[0] >= 0x80 ? json.value(text) : json.string(text);
}

void write_octets(const Cursor& value, JsonWriter& json) {
    switch (const std::uint8_t universal = value.type().universal) {
        case tag::integer:
        case tag::enumerated: return write_number(value, json);
        case tag::real: return write_real(value, json);
        case tag::octet_string: return json.hex(value.octets());
        case tag::oid:
        case tag::relative_oid:
            if (value.octets().size() > asn1::detail::longest_oid)
                value.refuse("the OBJECT IDENTIFIER is too long to show", ErrorCode::unsupported);
            return json.string(to_dotted(value.octets(), universal == tag::relative_oid));
        default:
            if (!codec::is_carried_as_octets(universal) || codec::count_characters(tag::utf8_string, value.octets()))
                return json.string(value.text());
            return write_as_hex(value, json);
    }
}

void write_members(const Cursor& value, JsonWriter& json) {
    json.begin_object();
    for (std::size_t i = 0; i < value.type().members.size(); ++i) {
        if (const auto member = value.member(i)) write_value(*member, json.name(value.type().members[i].name));
    }
    if (value.count_unknown() > 0) {
        json.name(unknown_key).begin_array();
        for (std::size_t i = 0; i < value.count_unknown(); ++i) json.hex(value.unknown(i));
        json.end_array();
    }
    json.end_object();
}

void write_value(const Cursor& value, JsonWriter& json) {
    switch (value.type().kind) {
        case Kind::null: return json.value("null");
        case Kind::boolean: return json.boolean(value.boolean());
        case Kind::any: return json.hex(value.octets());
        case Kind::octets: return write_octets(value, json);
        case Kind::bit_string:
            json.begin_object();
            json.name("value").hex(value.octets());
            json.name("length").number(value.bit_count());
            return json.end_object();
        case Kind::list:
            json.begin_array();
            for (std::size_t i = 0, count = value.count(0); i < count; ++i) write_value(value.element(i), json);
            return json.end_array();
        default: return write_members(value, json);
    }
}

}  // namespace

void write_json(const Cursor& value, Buffer& json) {
    JsonWriter writer(json);
    write_value(value, writer);
}

}  // namespace keycodec::present
