#include "crypto/digest.hpp"
#include "crypto/octet_keys.hpp"
#include "formats/json.hpp"
#include "formats/jwk/names.hpp"
#include "keys/private/data.hpp"
#include "text/base64.hpp"

namespace keycodec {
namespace {

class JwkWriter {
public:
    JwkWriter() { json_.begin_object(); }

    void string(std::string_view name, std::string_view value) {
        if (!value.empty()) json_.name(name).string(value);
    }

    void octets(std::string_view name, ByteView value, std::size_t width = 0) {
        json_.name(name).string(text_of(text::to_base64url(padded_to(width, value).view()).view()));
    }

    // RFC 7638 §3.2 has them in the order of their names, which differs from the usual one only in kty and e.
    Failure public_members(const PublicKey& key, bool sorted) {
        const keys::PublicKeyData& data = keys::data_of(key);
        const jwk::KeyType* type = jwk::type_of(data);
        if (type == nullptr)
            return unsupported("a JWK can't express this ", data.name(),
                               " key: it holds unrestricted RSA, EC on P-256, P-384, P-521 or secp256k1, ML-DSA, and "
                               "the keys of RFC 8410");
        if (auto failure = data.remarks.refuse_to_drop()) return failure;
        if (data.malformed || data.modulus.negative() || data.exponent.negative())
            return malformed("the key is malformed");
        if (type->is_pair()) {
            own_alg_ = type->crv;
            string("alg", own_alg_);
            string("kty", type->kty);
            octets("pub", key.octets());
            return std::nullopt;
        }
        if (sorted) type->crv.empty() ? octets("e", data.exponent.magnitude()) : string("crv", type->crv);
        string("kty", type->kty);
        if (!sorted) string("crv", type->crv);
        if (type->crv.empty()) {
            octets("n", data.modulus.magnitude());
            if (!sorted) octets("e", data.exponent.magnitude());
        } else if (type->curve == nullptr) {
            octets("x", key.octets());
        } else {
            const auto point = keys::uncompressed_point(data);
            if (!point) return point.error();
            octets("x", ByteView(*point).subspan(1, point->size() / 2));
            octets("y", ByteView(*point).last(point->size() / 2));
        }
        return std::nullopt;
    }

    void private_members(const keys::PrivateKeyData& key) {
        if (key.family() == keys::KeyFamily::ec)
            return octets("d", without_leading_zeros(key.secret), octets_for(key.order_bits()));
        if (!own_alg_.empty()) return octets("priv", crypto::SecretParts(*key.algorithm, key.secret).seed);
        if (key.family() != keys::KeyFamily::rsa) return octets("d", key.secret);
        const std::span factors(key.factors);
        for (const auto& [name, number] : {std::pair{"d", key.private_exponent},
                                           {"p", factors[0].prime},
                                           {"q", factors[1].prime},
                                           {"dp", factors[0].exponent},
                                           {"dq", factors[1].exponent},
                                           {"qi", factors[1].coefficient}})
            octets(name, number.magnitude());
        if (factors.size() == 2) return;
        json_.name("oth").begin_array();
        for (const crypto::RsaFactor& factor : factors.subspan(2)) {
            json_.begin_object();
            octets("r", factor.prime.magnitude());
            octets("d", factor.exponent.magnitude());
            octets("t", factor.coefficient.magnitude());
            json_.end_object();
        }
        json_.end_array();
    }

    Failure further_members(const JwkMembers& members, bool is_public) {
        string("kid", members.kid);
        string("use", members.use);
        if (!own_alg_.empty() && !members.alg.empty() && members.alg != own_alg_)
            return malformed("the alg of this key is ", own_alg_, ", and not ", quoted(members.alg));
        if (own_alg_.empty()) string("alg", members.alg);
        if (members.key_ops) operations(*members.key_ops, is_public);
        if (members.others.empty()) return std::nullopt;
        Buffer text(bytes_of(members.others));
        const auto others = formats::parse_json(text, {});
        if (!others) return others.error();
        for (const formats::Json& member : others->items) {
            const auto own = {"kid", "use", "alg", "key_ops"};
            if (others->kind != formats::Json::Kind::object || jwk::is_key_member(member.name) ||
                (!own_alg_.empty() && member.name == "pub") || std::ranges::count(own, member.name) != 0)
                return malformed("JwkMembers::others must be an object, without the members that are written anyway");
            member.write(json_.name(member.name));
        }
        return std::nullopt;
    }

    Buffer finish() {
        json_.end_object();
        return std::move(text_);
    }

private:
    void operations(const std::vector<std::string>& given, bool is_public) {
        constexpr std::array<std::array<std::string_view, 2>, 3> opposites{
            {{"sign", "verify"}, {"decrypt", "encrypt"}, {"unwrapKey", "wrapKey"}}};
        json_.name("key_ops").begin_array();
        for (const std::string& operation : given) {
            const auto* const pair =
                std::ranges::find_if(opposites, [&](const auto& one) { return is_public && one[0] == operation; });
            if (pair != opposites.end() && std::ranges::count(given, (*pair)[1]) != 0) continue;
            json_.string(pair != opposites.end() ? (*pair)[1] : operation);
        }
        json_.end_array();
    }

    Buffer text_;
    text::JsonWriter json_{text_};
    std::string_view own_alg_;  // of an algorithm key pair
};

}  // namespace

Result<std::string> to_jwk(const PublicKey& key, const JwkMembers& members) {
    JwkWriter writer;
    if (auto failure = writer.public_members(key, false)) return *failure;
    if (auto failure = writer.further_members(members, true)) return *failure;
    return std::string(text_of(writer.finish().view()));
}

Result<Secret> to_private_jwk(const PrivateKey& key, const JwkMembers& members) {
    const auto public_key = key.public_key();
    if (!public_key) return public_key.error();
    JwkWriter writer;
    if (auto failure = writer.public_members(*public_key, false)) return *failure;
    if (auto failure = keys::check_writable(keys::data_of(key))) return *failure;
    if (const keys::PrivateKeyData& data = keys::data_of(key);
        data.algorithm->seed_size != 0 && crypto::SecretParts(*data.algorithm, data.secret).seed.empty())
        return unsupported("a JWK holds the seed of an ", data.name(), " key, and this key has only its expanded form");
    writer.private_members(keys::data_of(key));
    if (auto failure = writer.further_members(members, false)) return *failure;
    return to_secret(writer.finish());
}

Result<std::string> jwk_thumbprint(const PublicKey& key, const CryptoContext& crypto) {
    JwkWriter writer;
    if (auto failure = writer.public_members(key, true)) return *failure;
    const auto digest = crypto::digest(tables::mda_sha256, writer.finish().view(), crypto);
    if (!digest) return digest.error();
    return std::string(text_of(text::to_base64url(*digest).view()));
}

}  // namespace keycodec
