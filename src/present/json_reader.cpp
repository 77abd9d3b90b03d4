#include <charconv>
#include <deque>

#include "codec/values/characters.hpp"
#include "codec/values/digits.hpp"
#include "codec/values/oid.hpp"
#include "codec/values/real.hpp"
#include "formats/json.hpp"
#include "present/present.hpp"
#include "text/base64.hpp"

namespace keycodec::present {
namespace {

using codec::Cursor;
using formats::Json;
using Kind = codec::WireType::Kind;
namespace tag = codec::tag;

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
std::optional<Number> number_as(const Json& json) noexcept {
    Number number = 0;
    const char* const last = json.text.data() + json.text.size();
    const auto [end, error] = std::from_chars(json.text.data(), last, number);
    return json.kind == Json::Kind::number && error == std::errc() && end == last ? std::optional(number)
                                                                                  : std::nullopt;
}

std::optional<asn1::Integer> number_in(const Json& json, const codec::WireType& type) {
    if (const auto number = number_as<std::int64_t>(json)) return *number;
    if (const auto number = number_as<std::uint64_t>(json)) return *number;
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
    if (negative) codec::negate(contents);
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

void read_real(const Json& json, const Cursor& value) {
    if (const auto number = number_as<double>(json)) return value.set_octets(asn1::Real(*number).contents());
    const auto contents = json.kind == Json::Kind::string ? codec::real_from_text(json.text) : std::nullopt;
    if (!contents)
        return value.refuse(R"(expected a number that a double holds, or a string such as "15.E-1" or "INF")");
    value.set_octets(*contents);
}

void read_octets(const Json& json, const Cursor& value) {
    const std::uint8_t universal = value.type().universal;
    if (universal == tag::integer || universal == tag::enumerated) return read_number(json, value);
    if (universal == tag::octet_string || value.type().kind == Kind::any) {
        if (const auto bytes = read_hex(&json, value)) value.set_octets(bytes->view());
        return;
    }
    if ((codec::is_carried_as_octets(universal) || universal == tag::real) && json.kind == Json::Kind::object) {
        if (json.items.size() != 1 || json.find("hex") == nullptr)
            return value.refuse(R"(expected a string, or {"hex": hex})");
        if (const auto bytes = read_hex(json.find("hex"), value)) value.set_octets(bytes->view());
        return;
    }
    if (universal == tag::real) return read_real(json, value);
    if (!expect(json, Json::Kind::string, value, "a string")) return;
    if (universal != tag::oid && universal != tag::relative_oid) return value.set_text(json.text);
    std::array<std::uint8_t, asn1::detail::longest_oid> room{};
    const std::size_t size = asn1::detail::encode_arcs(json.text, room, universal == tag::relative_oid);
    if (size == 0)
        return value.refuse(
            concat("expected dotted numbers, such as \"2.5.29.17\", of up to ", room.size(), " octets"));
    value.set_octets(ByteView(room).first(size));
}

void read_bits(const Json& json, const Cursor& value) {
    const Json* length = json.find("length");
    const auto size = length != nullptr && json.items.size() == 2 ? number_as<std::uint32_t>(*length) : std::nullopt;
    if (!size) return value.refuse(R"(expected {"value": hex, "length": the number of bits})");
    const auto bytes = read_hex(json.find("value"), value);
    if (!bytes) return;
    const asn1::Bits bits(bytes->view(), *size);
    if (bits.size() != *size || !equal(bits.octets(), bytes->view()))
        return value.refuse("the length does not fit the value, or a bit after the last is set");
    value.set_bits(bits);
}

void read_simple(const Json& json, const Cursor& value) {
    switch (value.type().kind) {
        case Kind::null: expect(json, Json::Kind::null, value, "null"); break;
        case Kind::boolean:
            if (expect(json, Json::Kind::boolean, value, "true or false")) value.set_boolean(json.text == "true");
            break;
        case Kind::bit_string: return read_bits(json, value);
        default: return read_octets(json, value);
    }
}

std::string member_names(const codec::WireType& type) {
    return type.members.empty() ? "none" : join(type.members, &codec::Member::name, " and ");
}

// Holds no more of the JSON than the arrays and objects that are open. After a refusal it does nothing.
class ValueBuilder final : public formats::JsonVisitor {
public:
    explicit ValueBuilder(const Cursor& whole) : whole_(whole) {}

    Failure start(const Json& json) override {
        if (!whole_.failed()) open_.empty() ? begin(json, whole_) : add(json, open_.back());
        return std::nullopt;
    }

    Failure close() override {
        if (whole_.failed()) return std::nullopt;
        finish(open_.back());
        open_.pop_back();
        return std::nullopt;
    }

private:
    struct Open {
        enum class Role : std::uint8_t { members, elements, unknown, simple };

        Role role;
        Cursor value;
        std::vector<bool> given{};  // for each member, and then for the unknown ones
        Json simple{};              // the object that stands for a simple value
    };
    using enum Open::Role;

    void begin(const Json& json, const Cursor& value) {
        const codec::WireType& type = value.type();
        if (type.kind == Kind::list) {
            if (expect(json, Json::Kind::array, value, "an array")) open_.push_back({elements, value});
        } else if (type.kind <= Kind::choice) {
            if (expect(json, Json::Kind::object, value, "an object"))
                open_.push_back({members, value, std::vector<bool>(type.members.size() + 1)});
        } else if (json.kind == Json::Kind::object) {
            open_.push_back({.role = simple, .value = value, .simple = json});
        } else {
            read_simple(json, value);
        }
    }

    void add(const Json& json, Open& owner) {
        if (owner.role == members) return add_member(json, owner);
        if (owner.role == elements) {
            if (const auto element = owner.value.add_element()) begin(json, *element);
        } else if (owner.role == unknown) {
            if (const auto bytes = read_hex(&json, owner.value)) owner.value.add_unknown(bytes->view());
        } else {
            owner.simple.items.push_back(json);
            // A simple value has at most two members, and no nested ones. Reading it now gives the error at once.
            if (owner.simple.items.size() > 2 || json.kind >= Json::Kind::array) read_simple(owner.simple, owner.value);
        }
    }

    static void refuse_choice(const Cursor& value) {
        value.refuse("expected exactly one of " + member_names(value.type()));
    }

    void add_member(const Json& json, Open& owner) {
        const Cursor& value = owner.value;
        const codec::WireType& type = value.type();
        const std::size_t index = type.index_of(json.name);
        const bool is_known = index < type.members.size();
        if (!is_known && !(type.extensible && json.name == unknown_key))
            return value.refuse(
                concat(type.terms->name, " has no member ", quoted(json.name), "; it has ", member_names(type)));
        if (owner.given[index]) return value.refuse(formats::member_twice(json.name).message());
        if (type.kind == Kind::choice && std::ranges::count(owner.given, true) > 0) return refuse_choice(value);
        owner.given[index] = true;
        if (!is_known) {
            if (expect(json, Json::Kind::array, value, R"(an array of hex as "...")"))
                open_.push_back({unknown, value});
        } else if (const auto member = value.add_member(index)) {
            begin(json, *member);
        }
    }

    static void finish(const Open& done) {
        const Cursor& value = done.value;
        const bool is_choice = value.type().kind == Kind::choice;
        if (done.role == simple) read_simple(done.simple, value);
        if (done.role == unknown && is_choice && value.count_unknown() != 1)
            value.refuse("expected exactly one unknown alternative");
        if (done.role != members) return;
        if (is_choice && std::ranges::count(done.given, true) == 0) refuse_choice(value);
        for (std::size_t i = 0; !is_choice && i + 1 < done.given.size(); ++i) {
            if (!done.given[i]) value.leave_out(i);
        }
    }

    const Cursor& whole_;
    std::deque<Open> open_;  // a cursor points to the one before it, so none may move
};

}  // namespace

Failure read_json(Buffer& text, const Limits& limits, const Cursor& value) {
    ValueBuilder builder(value);
    return formats::scan_json(text, limits, builder);
}

}  // namespace keycodec::present
