#include "formats/jwk/names.hpp"

namespace keycodec {
namespace jwk {
namespace {

constexpr std::array<KeyType, 12> key_types{{
    {"RSA", "", &tables::pk_rsa},
    {"EC", "P-256", &tables::pk_ec, &tables::curve_secp256r1},
    {"EC", "P-384", &tables::pk_ec, &tables::curve_secp384r1},
    {"EC", "P-521", &tables::pk_ec, &tables::curve_secp521r1},
    {"EC", "secp256k1", &tables::pk_ec, &tables::curve_secp256k1},
    {"OKP", "Ed25519", &tables::pk_ed25519},
    {"OKP", "Ed448", &tables::pk_ed448},
    {"OKP", "X25519", &tables::pk_x25519},
    {"OKP", "X448", &tables::pk_x448},
    {"AKP", "ML-DSA-44", &tables::pk_ml_dsa_44},
    {"AKP", "ML-DSA-65", &tables::pk_ml_dsa_65},
    {"AKP", "ML-DSA-87", &tables::pk_ml_dsa_87},
}};

// Each list is words with spaces around them.
bool is_among(std::string_view word, std::string_view list) noexcept {
    for (std::size_t at = list.find(word); !word.empty() && at != std::string_view::npos;
         at = list.find(word, at + 1)) {
        if (at > 0 && list[at - 1] == ' ' && list.substr(at + word.size()).starts_with(' '))
            return !contains(word, " ");
    }
    return false;
}

std::string_view short_name(const KeyType& type) noexcept { return type.crv.empty() ? type.kty : type.crv; }

// Values of alg, use or key_ops, and the keys that they go with.
struct Usage {
    std::string_view names;
    bool signs;
    std::string_view keys;
};

constexpr std::string_view signing_keys =
    " RSA P-256 P-384 P-521 secp256k1 Ed25519 Ed448 ML-DSA-44 ML-DSA-65 ML-DSA-87 ";
constexpr std::string_view agreeing_keys = " P-256 P-384 P-521 secp256k1 X25519 X448 ";
constexpr std::string_view encrypting_keys = " RSA P-256 P-384 P-521 secp256k1 X25519 X448 ";

// RFC 7518 §3.1 and §4.1, RFC 8037 §3, RFC 8812 §3.2, RFC 9864, draft-ietf-cose-dilithium.
constexpr std::array<Usage, 15> algorithms{{
    {" RS256 RS384 RS512 PS256 PS384 PS512 ", true, " RSA "},
    {" ES256 ", true, " P-256 "},
    {" ES384 ", true, " P-384 "},
    {" ES512 ", true, " P-521 "},
    {" ES256K ", true, " secp256k1 "},
    {" EdDSA ", true, " Ed25519 Ed448 "},
    {" Ed25519 ", true, " Ed25519 "},
    {" Ed448 ", true, " Ed448 "},
    {" ML-DSA-44 ", true, " ML-DSA-44 "},
    {" ML-DSA-65 ", true, " ML-DSA-65 "},
    {" ML-DSA-87 ", true, " ML-DSA-87 "},
    {" RSA1_5 RSA-OAEP RSA-OAEP-256 RSA-OAEP-384 RSA-OAEP-512 ", false, " RSA "},
    {" ECDH-ES ECDH-ES+A128KW ECDH-ES+A192KW ECDH-ES+A256KW ", false, agreeing_keys},
    {" HS256 HS384 HS512 none ", true, ""},
    {" dir A128KW A192KW A256KW A128GCMKW A192GCMKW A256GCMKW A128GCM A192GCM A256GCM A128CBC-HS256 A192CBC-HS384 "
     "A256CBC-HS512 PBES2-HS256+A128KW PBES2-HS384+A192KW PBES2-HS512+A256KW ",
     false, ""},
}};

constexpr std::array<Usage, 2> uses{{{" sig ", true, signing_keys}, {" enc ", false, encrypting_keys}}};

constexpr std::array<Usage, 3> operations{{
    {" sign verify ", true, signing_keys},
    {" encrypt decrypt wrapKey unwrapKey ", false, encrypting_keys},
    {" deriveKey deriveBits ", false, agreeing_keys},
}};

const Usage* find_usage(std::span<const Usage> table, std::string_view name) noexcept {
    const auto found = std::ranges::find_if(table, [&](const Usage& one) { return is_among(name, one.names); });
    return found != table.end() ? &*found : nullptr;
}

}  // namespace

const KeyType* find_type(std::string_view kty, std::string_view crv) noexcept {
    const auto* const found = std::ranges::find_if(
        key_types, [&](const KeyType& one) { return one.kty == kty && (one.crv.empty() || one.crv == crv); });
    return found != key_types.end() ? found : nullptr;
}

const KeyType* type_of(const keys::Domain& key) noexcept {
    const auto* const found = std::ranges::find_if(
        key_types, [&](const KeyType& one) { return one.algorithm == key.algorithm && one.curve == key.curve(); });
    return found != key_types.end() ? found : nullptr;
}

std::string_view without_azures_spelling(std::string_view name) noexcept {
    if (is_among(name, " RSA-HSM EC-HSM OKP-HSM oct-HSM ")) return name.substr(0, name.find('-'));
    return name == "P-256K" ? "secp256k1" : name;
}

bool is_key_member(std::string_view name) noexcept {
    return is_among(name, " kty crv x y n e d p q dp dq qi oth k priv ");
}

// A value that is not registered says nothing.
std::string find_mismatch(const JwkMembers& members, const KeyType& type) {
    const Usage* first = nullptr;  // of alg or use, which the rest must agree with
    std::string named;
    const auto add = [&](std::string_view member, std::span<const Usage> table, const std::string& value) {
        const Usage* usage = find_usage(table, value);
        if (usage == nullptr) return std::string();
        const std::string said = concat(member, " ", value);
        if (!is_among(short_name(type), usage->keys))
            return concat(said, " does not go with this ", short_name(type), " key; correct it or leave it out");
        if (first != nullptr && first->signs != usage->signs) return concat(said, " contradicts ", named, "; keep one");
        if (member != "key_ops") first = usage, named = said;
        return std::string();
    };
    std::string fault = add("alg", algorithms, members.alg);
    if (fault.empty()) fault = add("use", uses, members.use);
    auto listed = members.key_ops.value_or(std::vector<std::string>());
    std::ranges::sort(listed);
    for (std::size_t i = 0; i < listed.size() && fault.empty(); ++i)
        fault = i > 0 && listed[i] == listed[i - 1] ? concat("key_ops has ", quoted(listed[i]), " twice")
                                                    : add("key_ops", operations, listed[i]);
    return fault;
}

// A key that may sign may also verify its own signatures. An alg that is not registered keeps no owner from signing.
bool allows(const JwkMembers& members, std::string_view operation, const SignatureAlgorithm& algorithm,
            const KeyInfo& key) {
    const auto permits = [&](const std::string& listed) { return listed == operation || listed == "sign"; };
    if (members.use == "enc" || (members.key_ops && std::ranges::none_of(*members.key_ops, permits))) return false;
    if (members.alg.empty() || (operation == "sign" && find_usage(algorithms, members.alg) == nullptr)) return true;
    const auto own = find_jose_algorithm(members.alg, key);
    return own && *own == algorithm;
}

}  // namespace jwk

bool allows_verifying(const JwkMembers& members, const SignatureAlgorithm& algorithm, const PublicKey& key) {
    return jwk::allows(members, "verify", algorithm, key);
}

Result<SignatureAlgorithm> find_jose_algorithm(std::string_view name, const KeyInfo& key) {
    const jwk::Usage* usage = jwk::find_usage(jwk::algorithms, name);
    if (usage == nullptr || !usage->signs || usage->keys.empty())
        return Error(ErrorCode::absent, concat(quoted(name), " is no signature algorithm of JOSE for a public key"));
    const keys::Domain& domain = keys::domain_of(key);
    const jwk::KeyType* type = domain.algorithm == &tables::pk_rsa_ssa_pss && name.starts_with("PS")
                                   ? jwk::key_types.data()
                                   : jwk::type_of(domain);
    if (type == nullptr || !jwk::is_among(jwk::short_name(*type), usage->keys))
        return Error(ErrorCode::rejected,
                     concat(name, " is for keys of", usage->keys, "only, and this one is ",
                            domain.curve() != nullptr ? std::string(domain.curve()->name) : domain.name()));
    return SignatureAlgorithm::find(type->kty == "OKP" ? type->crv : name).value();
}

}  // namespace keycodec
