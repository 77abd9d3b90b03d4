#include "formats/jwk/key.hpp"

#include <deque>

#include "codec/write/writer.hpp"
#include "crypto/octet_keys.hpp"
#include "formats/jwk/names.hpp"
#include "keys/private/data.hpp"
#include "text/base64.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::jwk {
namespace {

using formats::Json;
using formats::make_object;

// Null if it is absent, or is JSON's null.
const Json* member_of(const Json& owner, std::string_view name) noexcept {
    const Json* member = owner.find(name);
    return member != nullptr && member->kind != Json::Kind::null ? member : nullptr;
}

// Takes base64url with padding too, and the standard alphabet.
std::optional<Buffer> decode_any_base64(std::string_view text) {
    const std::size_t digits = text.find_last_not_of('=') + 1;
    if (digits < text.size() && text.size() != (digits + 3) / 4 * 4) return std::nullopt;
    Buffer url;
    for (const char c : text.substr(0, digits)) url.append(c == '+' ? "-" : c == '/' ? "_" : std::string_view(&c, 1));
    return text::decode_base64url(text_of(url.view()));
}

// The first failure is kept, and a member that fails is empty. No message quotes a number.
class JwkReader {
public:
    JwkReader(const Json& json, formats::ReadContext& context) noexcept : json_(json), context_(context) {}

    Result<Object> read() {
        const bool has_secret = has_private_members(json_);
        if (json_.kind != Json::Kind::object) return malformed("a JWK is a JSON object, and this is none");
        const bool is_in_certificate = !has_secret && has_any({"x5c"}) && !has_any({"n", "e", "x", "y", "pub"});
        const auto certificate = first_certificate();
        const KeyType* type = read_type(is_in_certificate && certificate && *certificate ? &**certificate : nullptr);
        const bool is_pair = type != nullptr && type->is_pair();
        is_private_ = has_any({is_pair ? "priv" : "d"});
        if (has_secret && !is_private_)
            fail(is_pair ? "priv" : "d", "is missing, though other private members are there");
        const JwkMembers& members = container_.jwk.emplace(read_members(is_pair));
        if (failure_) return *failure_;
        auto object = is_in_certificate && certificate ? read_from(*certificate, *type)
                      : type->kty == "RSA"             ? read_rsa()
                      : type->curve != nullptr         ? read_ec(*type->curve)
                                                       : read_octets(*type);
        if (!object) return object;
        container_.algorithm_mismatch = find_mismatch(members, *type);
        if (certificate) check_certificate(*certificate, *object);
        if (failure_) return *failure_;
        return formats::with_container(std::move(object), std::move(container_));
    }

private:
    [[nodiscard]] bool has_any(std::initializer_list<std::string_view> names) const noexcept {
        return std::ranges::any_of(names, [&](std::string_view name) { return member_of(json_, name) != nullptr; });
    }

    void note_irregular(std::string_view name, std::string_view fault) {
        if (container_.irregular.empty()) container_.irregular = concat(name, " ", fault, "; some readers refuse that");
    }

    void fail(std::string_view name, std::string_view fault, ErrorCode code = ErrorCode::malformed) {
        if (!failure_) failure_.emplace(code, concat("the JWK's ", name, " ", fault), Place{.path = std::string(name)});
    }

    std::string_view string(const Json& owner, std::string_view name, bool required) {
        const Json* member = member_of(owner, name);
        if (member == nullptr && required) fail(name, "is missing");
        if (member != nullptr && member->kind != Json::Kind::string) fail(name, "is not a string");
        return member != nullptr && !failure_ ? member->text : "";
    }

    const std::vector<Json>* array(std::string_view name, Json::Kind kind) {
        const Json* member = member_of(json_, name);
        if (member == nullptr) return nullptr;
        if (member->kind == Json::Kind::array &&
            std::ranges::all_of(member->items, [&](const Json& one) { return one.kind == kind; }))
            return &member->items;
        fail(name, kind == Json::Kind::string ? "is not an array of strings" : "is not an array of objects");
        return nullptr;
    }

    ByteView octets(const Json& owner, std::string_view name, bool required = true) {
        const std::string_view digits = string(owner, name, required);
        auto decoded = text::decode_base64url(digits);
        if (!decoded) {
            decoded = decode_any_base64(digits);
            note_irregular(name, "has padding, or + and / for - and _, and so is not base64url (RFC 7515 §2)");
        }
        if (!decoded) fail(name, "is not base64url (RFC 7515 §2)");
        if (decoded && decoded->size() == 0 && member_of(owner, name) != nullptr) fail(name, "is empty");
        return decoded ? kept_.emplace_back(std::move(*decoded)).view() : ByteView{};
    }

    void note_length(std::string_view name, std::string_view fault) {
        if (container_.number_length.empty())
            container_.number_length =
                concat(name, " ", fault, "; some readers refuse that, or get another thumbprint");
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
        out.append(padded_to(width, digits).view());
    }

    std::string_view registered_name(std::string_view member) {
        const std::string_view given = string(json_, member, true);
        const std::string_view name = without_azures_spelling(given);
        if (name != given) note_irregular(member, concat("is ", given, ", which is Azure's name for ", name));
        return name;
    }

    // `certificate` is given if the JWK has its key only in x5c. A missing crv is then taken from the certificate.
    const KeyType* read_type(const Certificate* certificate) {
        const std::string_view kty = registered_name("kty");
        const char* variety = kty == "EC" || kty == "OKP" ? "crv" : kty == "AKP" ? "alg" : nullptr;
        const KeyType* implied = certificate != nullptr ? type_of(keys::data_of(certificate->public_key())) : nullptr;
        if (implied != nullptr && implied->kty == kty && (variety == nullptr || !has_any({variety}))) return implied;
        const std::string_view name = variety != nullptr ? registered_name(variety) : "";
        const KeyType* type = find_type(kty, name);
        if (kty == "oct")
            fail("kty", "is oct: this is a symmetric key, which has no public half", ErrorCode::unsupported);
        if (type == nullptr && variety == nullptr)
            fail("kty", quoted(kty) + " is not supported", ErrorCode::unsupported);
        if (type == nullptr && variety != nullptr)
            fail(variety, concat(quoted(name), " is not supported with kty ", kty), ErrorCode::unsupported);
        return type;
    }

    JwkMembers read_members(bool is_pair) {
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
        text::JsonWriter writer(others);
        for (const Json& member : json_.items) {
            if (member.kind == Json::Kind::null) note_irregular(quoted(member.name), "is null, and is taken as absent");
            if (member.kind == Json::Kind::null || is_key_member(member.name) || (is_pair && member.name == "pub") ||
                std::ranges::count(own, member.name) != 0 ||
                (is_private_ && std::ranges::count(registered, member.name) == 0))
                continue;
            if (others.size() == 0) writer.begin_object();
            member.write(writer.name(member.name));
        }
        if (others.size() != 0) writer.end_object();
        members.others = text_of(others.view());
        return members;
    }

    Result<Object> assemble(keys::KeyParts parts) {
        parts.provenance.jwk = std::make_shared<const JwkMembers>(container_.jwk.value_or(JwkMembers{}));
        return failure_ ? *failure_ : make_object(keys::assemble_private_key(parts, context_.options, context_.budget));
    }

    Result<Object> read_rsa() {
        keys::KeyParts parts{
            .algorithm = &tables::pk_rsa, .modulus = number(json_, "n"), .exponent = number(json_, "e")};
        if (!is_private_)
            return failure_ ? *failure_
                            : make_object(PublicKey::from_rsa({to_bytes(parts.modulus), to_bytes(parts.exponent)}, {},
                                                              context_.options.limits));
        parts.secret = number(json_, "d");
        parts.factors = {{number(json_, "p", false), number(json_, "dp", false), {}},
                         {number(json_, "q", false), number(json_, "dq", false), number(json_, "qi", false)}};
        if (const auto* others = array("oth", Json::Kind::object)) {
            for (const Json& other : *others)
                parts.factors.push_back({number(other, "r"), number(other, "d"), number(other, "t")});
        }
        return assemble(std::move(parts));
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

    Result<Object> read_octets(const KeyType& type) {
        const tables::PublicKey& algorithm = *type.algorithm;
        const auto sized = [&](const char* name, std::size_t size) {
            const ByteView value = octets(json_, name);
            if (value.size() != size) fail(name, concat("has ", value.size(), " octets, and must have ", size));
            return value;
        };
        const ByteView key = sized(type.is_pair() ? "pub" : "x", algorithm.key_size);
        if (!is_private_)
            return failure_ ? *failure_
                            : make_object(PublicKey::from_octets(Access::make<KeyAlgorithm>(&algorithm), key));
        const ByteView secret = type.is_pair() ? sized("priv", algorithm.seed_size) : octets(json_, "d");
        return assemble({&algorithm, {}, crypto::wrap_secret(algorithm, secret).view(), key});
    }

    // None if there is no x5c.
    std::optional<Result<Certificate>> first_certificate() {
        const auto* chain = array("x5c", Json::Kind::string);
        if (chain == nullptr || chain->empty()) return std::nullopt;
        Buffer digits;
        for (const char c : chain->front().text) {
            if (!is_space(c)) digits.append({&c, 1});
        }
        const auto der = text::decode_whole<text::Base64Decoder>(text_of(digits.view()));
        return der ? x509::read_subject<Certificate>(der->view(), context_.options) : malformed("it is not base64");
    }

    Result<Object> read_from(const Result<Certificate>& certificate, const KeyType& type) {
        if (!certificate)
            return prefixed(ErrorCode::malformed, "the JWK's x5c is all that gives its key, and can't be read: ",
                            moved_to(certificate.error(), {.path = "x5c"}));
        if (type_of(keys::data_of(certificate->public_key())) != &type)
            fail("x5c", "is all that gives its key, and has one of another kind than kty and crv say");
        note_irregular("x5c", "is all that gives the key's numbers");
        return failure_ ? Result<Object>(*failure_) : make_object(certificate->public_key());
    }

    void check_certificate(const Result<Certificate>& first, const Object& object) {
        if (const auto* fault = first ? x509::data_of(*first).remarks.find(codec::Remark::Kind::lenient) : nullptr)
            container_.lenient = "in the first certificate of x5c, " + fault->message;
        const auto key = object.public_key();
        if (!key) return;
        if (!first) {
            container_.certificate_mismatch =
                "the first certificate of x5c can't be read, and so is not shown to have this key: " +
                without_hint(first.error()).message();
        } else if (const auto same = keys::compare_keys(first->public_key(), *key, context_.budget.work); !same) {
            if (!failure_) failure_ = same.error();
        } else if (!*same) {
            container_.certificate_mismatch =
                "the first certificate of x5c has another key; put this key's own first, or leave x5c out";
        }
    }

    const Json& json_;
    formats::ReadContext& context_;
    bool is_private_ = false;
    Failure failure_;
    formats::ContainerFacts container_;
    std::deque<Buffer> kept_;
};

}  // namespace

Result<Json> parse(Buffer& text, formats::ReadContext& context) {
    constexpr std::size_t cost_of_value = 2;  // more than its time, so that this bounds the memory of a set too
    const Limits& limits = context.options.limits;
    if (text.size() > limits.object_bytes)
        return over_limit("the JWK is longer", limits.object_bytes, "object_bytes", {.offset = 0});
    auto json = formats::parse_json(text, limits);
    if (auto failure = json ? context.budget.work.spend(cost_of_value * json->count(), "this JSON") : std::nullopt)
        return *failure;
    return json;
}

bool has_private_members(const Json& json) noexcept {
    return std::ranges::any_of(std::array{"d", "p", "q", "dp", "dq", "qi", "oth", "k", "priv"},
                               [&](const char* name) { return member_of(json, name) != nullptr; });
}

Result<Object> read_key(const Json& json, formats::ReadContext& context) {
    if (context.jwk_observer != nullptr) context.jwk_observer->see_key(json);
    return JwkReader(json, context).read();
}

}  // namespace keycodec::jwk
