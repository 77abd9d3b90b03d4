#include "formats/jwk/key.hpp"

#include <deque>

#include "codec/tlv.hpp"
#include "codec/writer.hpp"
#include "formats/jwk/names.hpp"
#include "keys/private_key_data.hpp"
#include "text/base64.hpp"

namespace keycodec::jwk {
namespace {

using formats::Json;
using formats::make_object;

// The name and the size of a private number, in any case of letters.
bool is_like_a_secret(const Json& member) noexcept {
    constexpr std::size_t fewest_digits = 40;
    const auto is_named = [&](std::string_view name) {
        return member.name.size() == name.size() && starts_ignoring_case(member.name, name);
    };
    return member.kind == Json::Kind::string && member.text.size() >= fewest_digits && !contains(member.text, " ") &&
           std::ranges::any_of(std::array{"d", "p", "q", "dp", "dq", "qi", "priv"}, is_named);
}

bool is_like_a_key(const Json& json) noexcept {
    return json.kind == Json::Kind::object &&
           (json.find("kty") != nullptr || std::ranges::any_of(json.items, is_like_a_secret));
}

// A string may be a private key, or any PEM, in base64 or hex. Other DER is let be, since x5c has it.
void search_encoded(std::string_view string, text::Sightings& found) {
    if (!string.starts_with('M') && !string.starts_with("30") && !string.starts_with("LS0t")) return;
    auto bytes = string[0] == '3' ? text::decode_whole<text::HexDecoder>(string)
                                  : text::decode_whole<text::Base64Decoder>(string);
    if (!bytes) bytes = text::decode_base64url(string);
    if (!bytes) return;
    if (string[0] == 'L') return text::search_carried(text_of(bytes->view()), found);
    const codec::Outline whole(bytes->view());
    const codec::Outline version = whole.inside();
    if (whole.size() == bytes->size() && version.tag() == codec::tag::integer && version.contents().size() == 1)
        found.add({text::Sighting::Kind::binary, {std::move(*bytes)}});
}

// The first failure is kept, and a member that fails is empty. No message quotes a number.
class JwkReader {
public:
    JwkReader(const Json& json, formats::Reading& reading) noexcept
        : json_(json), reading_(reading), is_private_(json.find("d") != nullptr) {}

    Result<Object> read() {
        const auto has = [&](const char* name) { return json_.find(name) != nullptr; };
        const bool has_secret =
            std::ranges::any_of(std::array{"d", "p", "q", "dp", "dq", "qi", "oth", "k", "priv"}, has);
        reading_.saw_secret |= has_secret;
        if (json_.kind != Json::Kind::object) return malformed("a JWK is a JSON object, and this is none");
        const KeyType* type = read_type();
        if (has_secret && !is_private_) fail("d", "is missing, though other private members are there");
        const JwkMembers members = read_members();
        if (failure_) return *failure_;
        auto object = type->kty == "RSA"       ? read_rsa()
                      : type->curve != nullptr ? read_ec(*type->curve)
                                               : read_okp(*type->algorithm);
        if (!object) return object;
        wrapping_.algorithm_mismatch = find_mismatch(members, *type);
        check_certificate(*object);
        if (failure_) return *failure_;
        wrapping_.jwk = members;
        return formats::wrapped_in(std::move(object), std::move(wrapping_));
    }

private:
    void fail(std::string_view name, std::string_view fault, ErrorCode code = ErrorCode::malformed) {
        if (!failure_) failure_.emplace(code, concat("the JWK's ", name, " ", fault), Place{.path = std::string(name)});
    }

    std::string_view string(const Json& owner, std::string_view name, bool required) {
        const Json* member = owner.find(name);
        if (member == nullptr && required) fail(name, "is missing");
        if (member != nullptr && member->kind != Json::Kind::string) fail(name, "is not a string");
        return member != nullptr && !failure_ ? member->text : "";
    }

    const std::vector<Json>* array(std::string_view name, Json::Kind kind) {
        const Json* member = json_.find(name);
        if (member == nullptr) return nullptr;
        if (member->kind == Json::Kind::array &&
            std::ranges::all_of(member->items, [&](const Json& one) { return one.kind == kind; }))
            return &member->items;
        fail(name, kind == Json::Kind::string ? "is not an array of strings" : "is not an array of objects");
        return nullptr;
    }

    ByteView octets(const Json& owner, std::string_view name, bool required = true) {
        auto decoded = text::decode_base64url(string(owner, name, required));
        if (!decoded) fail(name, "is not base64url, which has - and _ for + and /, and no padding (RFC 7515 §2)");
        if (decoded && decoded->size() == 0 && owner.find(name) != nullptr) fail(name, "is empty");
        return decoded ? kept_.emplace_back(std::move(*decoded)).view() : ByteView{};
    }

    void note_length(std::string_view name, std::string_view fault) {
        if (wrapping_.number_length.empty())
            wrapping_.number_length = concat(name, " ", fault, "; some readers refuse that, or get another thumbprint");
    }

    ByteView number(const Json& owner, std::string_view name, bool required = true) {
        const ByteView value = octets(owner, name, required);
        if (value.size() > 1 && value[0] == 0) note_length(name, "has a leading zero octet");
        return value;
    }

    void append_padded(Buffer& out, std::string_view name, std::size_t width) {
        const ByteView given = octets(json_, name);
        const ByteView digits = without_leading_zeros(given);
        const std::string fault = concat("has ", given.size(), " octets, and must have ", width);
        if (digits.size() > width) return fail(name, fault);
        if (given.size() != width) note_length(name, fault);
        std::fill_n(out.extend(width - digits.size()), width - digits.size(), 0);
        out.append(digits);
    }

    const KeyType* read_type() {
        const std::string_view kty = string(json_, "kty", true);
        const bool has_curve = kty == "EC" || kty == "OKP";
        const std::string_view crv = has_curve ? string(json_, "crv", true) : "";
        const KeyType* type = find_type(kty, crv);
        if (kty == "oct")
            fail("kty", "is oct: this is a symmetric key, which has no public half", ErrorCode::unsupported);
        if (type == nullptr)
            fail(has_curve ? "crv" : "kty",
                 concat(quoted(has_curve ? crv : kty), " is not supported", has_curve ? concat(" with kty ", kty) : ""),
                 ErrorCode::unsupported);
        return type;
    }

    JwkMembers read_members() {
        JwkMembers members{std::string(string(json_, "kid", false)), std::string(string(json_, "use", false)),
                           std::string(string(json_, "alg", false))};
        if (const auto* operations = array("key_ops", Json::Kind::string)) {
            members.key_ops.emplace();
            for (const Json& one : *operations) members.key_ops->emplace_back(one.text);
        }
        constexpr std::array<std::string_view, 4> own{"kid", "use", "alg", "key_ops"};
        constexpr std::array<std::string_view, 9> registered{"x5u", "x5c", "x5t", "x5t#S256", "ext",
                                                             "iat", "nbf", "exp", "revoked"};
        Buffer others;
        for (const Json& member : json_.items) {
            if (is_key_member(member.name) || std::ranges::count(own, member.name) != 0 ||
                (is_private_ && std::ranges::count(registered, member.name) == 0))
                continue;
            others.append(others.size() == 0 ? "{" : ",");
            formats::append_member(others, member);
        }
        if (others.size() != 0) members.others = concat(text_of(others.view()), "}");
        return members;
    }

    Result<Object> assemble(const keys::KeyParts& parts) {
        return failure_ ? *failure_ : make_object(keys::assemble_private_key(parts, reading_.options, reading_.budget));
    }

    Result<Object> read_rsa() {
        keys::KeyParts parts{
            .algorithm = &tables::pk_rsa, .modulus = number(json_, "n"), .exponent = number(json_, "e")};
        if (!is_private_) {
            return failure_ ? *failure_
                            : make_object(PublicKey::from_rsa({to_bytes(parts.modulus), to_bytes(parts.exponent)}, {},
                                                              reading_.options.limits));
        }
        parts.secret = number(json_, "d");
        parts.factors = {{number(json_, "p", false), number(json_, "dp", false), {}},
                         {number(json_, "q", false), number(json_, "dq", false), number(json_, "qi", false)}};
        if (const auto* others = array("oth", Json::Kind::object)) {
            for (const Json& other : *others)
                parts.factors.push_back({number(other, "r"), number(other, "d"), number(other, "t")});
        }
        return assemble(parts);
    }

    Result<Object> read_ec(const tables::Curve& curve) {
        Buffer point(std::array<std::uint8_t, 1>{0x04});
        for (const char* name : {"x", "y"}) append_padded(point, name, octets_for(curve.field_bits));
        if (!is_private_)
            return failure_ ? *failure_
                            : make_object(PublicKey::from_ec_point(Access::make<Curve>(&curve), point.view()));
        Buffer scalar;
        append_padded(scalar, "d", octets_for(curve.order_bits));
        return assemble({&tables::pk_ec, codec::encode_oid(curve.id).view(), scalar.view(), point.view()});
    }

    Result<Object> read_okp(const tables::PublicKey& algorithm) {
        const ByteView x = octets(json_, "x");
        if (x.size() != algorithm.key_size)
            fail("x", concat("has ", x.size(), " octets, and must have ", algorithm.key_size));
        if (is_private_) return assemble({&algorithm, {}, octets(json_, "d"), x});
        return failure_ ? *failure_ : make_object(PublicKey::from_octets(Access::make<KeyAlgorithm>(&algorithm), x));
    }

    void check_certificate(const Object& object) {
        const auto* chain = array("x5c", Json::Kind::string);
        const auto key = object.public_key();
        if (chain == nullptr || chain->empty() || !key) return;
        Buffer digits;
        for (const char c : chain->front().text) {
            if (!is_space(c)) digits.append({&c, 1});
        }
        const auto der = text::decode_whole<text::Base64Decoder>(text_of(digits.view()));
        const auto first =
            der ? Certificate::from_der(der->view(), reading_.options.limits) : malformed("it is not base64");
        if (!first) {
            wrapping_.certificate_mismatch =
                "the first certificate of x5c can't be read, and so is not shown to have this key: " +
                first.error().message();
        } else if (const auto same = keys::compare_keys(first->public_key(), *key, reading_.budget.work); !same) {
            if (!failure_) failure_ = same.error();
        } else if (!*same) {
            wrapping_.certificate_mismatch =
                "the first certificate of x5c has another key; put this key's own first, or leave x5c out";
        }
    }

    const Json& json_;
    formats::Reading& reading_;
    bool is_private_;
    Failure failure_;
    formats::Wrapping wrapping_;
    std::deque<Buffer> kept_;
};

}  // namespace

Result<Json> parse(Buffer& text, formats::Reading& reading) {
    constexpr std::size_t cost_of_value = 2;  // more than its time, so that this bounds the memory of a set too
    const Limits& limits = reading.options.limits;
    if (text.size() > limits.object_bytes)
        return over_limit("the JWK is longer", limits.object_bytes, "object_bytes", {.offset = 0});
    auto json = formats::parse_json(text, limits);
    if (auto failure = json ? reading.budget.work.spend(cost_of_value * json->count(), "this JSON") : std::nullopt)
        return *failure;
    return json;
}

void search_members(const Json& json, formats::Reading& reading) {
    for (const Json& item : json.items) {
        if (reading.carried.full()) return;
        text::search_carried(item.name, reading.carried);
        text::search_carried(item.text, reading.carried);
        if (!is_key_member(item.name)) search_encoded(item.text, reading.carried);
        if (item.name == "oth" && json.find("d") != nullptr) continue;
        if (is_like_a_secret(item) && !is_key_member(item.name)) {
            reading.carried.add({text::Sighting::Kind::jwk});
        } else if (is_like_a_key(item)) {
            text::Sighting nested{text::Sighting::Kind::jwk};
            formats::append_value(nested.piece.bytes, item);
            reading.carried.add(std::move(nested));
        } else {
            search_members(item, reading);
        }
    }
}

Result<Object> read_key(const Json& json, formats::Reading& reading) {
    search_members(json, reading);
    return JwkReader(json, reading).read();
}

}  // namespace keycodec::jwk
