#include "policy/signatures/signature_rules.hpp"

#include "crypto/cost.hpp"
#include "crypto/curves/curves.hpp"
#include "crypto/signing.hpp"
#include "keys/private/data.hpp"
#include "policy/profiles.hpp"
#include "policy/rules/key_rules.hpp"
#include "text/base64.hpp"

namespace keycodec::policy {
namespace {

using keys::ParamOptions;
using tables::SignatureScheme;
using enum RuleId;

constexpr Path algorithm_path("signatureAlgorithm");

void check_identifier(const keys::SignatureId& id, Purpose purpose, const Path& path, Report& report) {
    if (id.algorithm == nullptr)
        return report.add(signature_unknown_algorithm, path, "the signature algorithm ", refusal_of_unknown(id.oid));
    const Path parameters_path(path, "parameters");
    if (id.pss) check_pss(*id.pss, purpose, parameters_path, report);
    const std::string_view name = id.algorithm->name;
    const auto [presence, reference] = requirements_of(*id.algorithm, report.policy().profile);
    const bool takes_null_at_most = id.algorithm->params == nullptr || id.algorithm->params == &wire::asn_DEF_NULL;
    const bool overlooked = purpose == Purpose::verify && takes_null_at_most && !id.malformed_parameters;
    if (overlooked) return;
    if (id.parameters.empty() && presence == ParamOptions::required) {
        report.add(signature_params_missing, parameters_path, Citing{reference}, name, " must have ",
                   takes_null_at_most ? "NULL as its" : "its", " parameters");
    } else if (!id.parameters.empty() && presence == ParamOptions::absent) {
        report.add(signature_params_forbidden, parameters_path, Citing{reference}, name, " must have no parameters",
                   keys::is_null(id.parameters) ? ", not even NULL" : "", "; leave them out");
        if (!report.tolerates(signature_params_forbidden)) return;
    }
    if (id.malformed_parameters)
        report.add(signature_params_malformed, parameters_path, Citing{reference}, "the parameters are not those of ",
                   name, ": ", id.malformed_parameters->message());
}

// The identifier inside the signed part is judged on its own only where it is not a copy of the one outside.
bool check_inner_identifier(const x509::SignedData& object, Purpose purpose, Report& report) {
    const keys::SignatureId& outer = object.signature;
    if (equal(outer.oid, object.inner_oid) && equal(outer.parameters, object.inner_parameters)) return true;
    const Path path(object.layout->inner_algorithm);
    codec::DerReader reader(object.der, keys::no_limits());
    const auto inner = keys::SignatureId::read(reader, object.inner_oid, object.inner_parameters, path);
    const auto name = [](const keys::SignatureId& id) {
        return id.algorithm != nullptr ? std::string(id.algorithm->name) : name_of_unknown(id.oid);
    };
    report.add(signature_algorithm_mismatch, path, "the signed part says ", name(inner),
               ", and the identifier outside it ",
               equal(outer.oid, inner.oid) ? "has other parameters" : "says " + name(outer));
    check_identifier(inner, purpose, path, report);
    return false;
}

// The likeliest reason why a signature has the wrong form; empty if there is none.
std::string_view likely_mistake(ByteView value) noexcept {
    constexpr std::size_t shortest = 32;
    const auto is_all = [&](auto is_digit) {
        return std::ranges::all_of(text_of(value), [&](char c) { return is_space(c) || is_digit(c); });
    };
    if (value.size() < shortest) return "";
    if (contains(text_of(value), "BEGIN SSH SIGNATURE") || text_of(value).starts_with("SSHSIG"))
        return "it is an SSH signature, which signs more than the data; `ssh-keygen -Y verify` checks it";
    if (contains(text_of(value), "-----BEGIN ")) return "it is a block of PEM or OpenPGP, and no bare signature";
    if (is_all(text::HexDecoder::is_digit)) return "it is hex text, and must be decoded first";
    const auto is_base64 = [](char c) { return text::Base64Decoder::is_digit(c) || c == '=' || c == '-' || c == '_'; };
    return is_all(is_base64) ? "it is base64 text, and must be decoded first" : "";
}

// Whether it is as long as r and s of some curve together, and does not start like DER.
bool looks_fixed_width(ByteView value) noexcept {
    const auto fits = [&](const tables::Curve* curve) { return 2 * octets_for(curve->order_bits) == value.size(); };
    const bool starts_as_der = value.size() > 3 && value[0] == 0x30 && value[value[1] == 0x81 ? 3 : 2] == 0x02;
    return !starts_as_der && std::ranges::any_of(tables::all_curves, fits);
}

std::optional<std::string> value_fault(const tables::SignatureAlgorithm& algorithm, codec::BitsView value) {
    if (value.unused != 0) return "it is not whole octets";
    if (value.octets.empty()) return "it is empty";
    if (algorithm.value_size != 0 && value.octets.size() != algorithm.value_size)
        return concat("it has ", value.octets.size(), " octets, and must have ", algorithm.value_size);
    if (algorithm.value == nullptr) return std::nullopt;
    codec::DerReader reader(value.octets);
    if (algorithm.scheme != SignatureScheme::dsa && algorithm.scheme != SignatureScheme::ecdsa) {
        const auto read = reader.read(*algorithm.value, value.octets);
        return read ? std::nullopt : std::optional(read.error().message());
    }
    const auto pair = reader.read<wire::Dss_Sig_Value>(value.octets);
    if (!pair && looks_fixed_width(value.octets)) return "it looks like fixed-width r and s, and must be DER";
    if (!pair) return concat("it is not a DER SEQUENCE of r and s (", pair.error().message(), ")");
    if (!codec::integer((*pair)->r).positive() || !codec::integer((*pair)->s).positive())
        return "r or s is not positive";
    return std::nullopt;
}

// RFC 4055 §3.3.
std::optional<std::string> pss_conflict(const PssParameters& used, const PssParameters& allowed) {
    if (used.hash != allowed.hash)
        return concat("the key is restricted to ", allowed.hash.name(), ", not ", used.hash.name());
    if (used.mask_hash != allowed.mask_hash)
        return concat("the key is restricted to MGF1 with ", allowed.mask_hash.name());
    if (used.salt_length < allowed.salt_length)
        return concat("the key asks for ", allowed.salt_length, " octets of salt or more, not ", used.salt_length);
    return std::nullopt;
}

// Why the key can't be checked, or null if it can.
const char* obstacle(const keys::PublicKeyData& key) noexcept {
    if (key.inherits()) return "the signer's key inherits its parameters, and no issuer that holds them was given";
    const auto* pss = key.get<keys::Pss>();
    if (key.get<keys::Malformed>() != nullptr || (pss != nullptr && !pss->values))
        return "the parameters of the signer's key are malformed";
    if (key.get<keys::Uninterpreted>() != nullptr && key.algorithm->params == nullptr &&
        !keys::is_null(key.encoded_parameters)) {
        return "the signer's key has parameters that its algorithm does not know";
    }
    const auto* named = key.get<keys::NamedCurve>();
    return named != nullptr && named->curve == nullptr ? "the curve of the signer's key is not known" : nullptr;
}

bool check_signer_is_sound(const keys::PublicKeyData& key, WhoseKey whose, const Path& key_path, const Path& path,
                           Report& report) {
    const bool thorough = report.policy().thorough;
    if (!thorough && key.cache.known_sound()) return true;
    Report own(report.policy());
    check_key_numbers(key, whose == WhoseKey::own ? KeyPaths::in_key_info(key_path) : KeyPaths{}, own);
    const bool unchecked = own.fired(key_unchecked);
    const char* reason = unchecked ? "the signer's key can't be checked here" : obstacle(key);
    // A hybrid point or a weak curve that the policy lets pass has been validated like any other.
    const auto passes = [&](RuleId rule) { return own.fired(rule) && own.tolerates(rule) ? 1U : 0U; };
    if (own.rules_fired() > (unchecked ? 1U : 0U) + passes(ec_bad_point_form) + passes(ec_weak_curve)) {
        report.merge(std::move(own), whose == WhoseKey::own ? "" : "in the signer's key, ");
        report.add(signature_invalid, path, "no signature holds under an unsound key");
        return false;
    }
    if (reason != nullptr) report.add(signature_unchecked, path, "the signature can't be checked: ", reason);
    // What is said of a hybrid point depends on the profile, and of an explicit curve on the limits.
    if (reason == nullptr && own.rules_fired() == 0 && key.get<keys::SpecifiedCurve>() == nullptr &&
        (key.family() != keys::KeyFamily::ec || !crypto::is_hybrid(key.bits.octets)))
        key.cache.note_sound();
    return reason == nullptr;
}

}  // namespace

std::optional<Claim> check_signature(const x509::SignedData& object, Purpose purpose, Report& report,
                                     SignatureValue value) {
    const keys::SignatureId& id = object.signature;
    const bool agree = check_inner_identifier(object, purpose, report);
    check_identifier(id, purpose, algorithm_path, report);
    if (id.algorithm == nullptr) return std::nullopt;
    const auto algorithm = id.usable();
    const char* path = object.layout->signature_value;
    const bool well_formed =
        value == SignatureValue::not_yet_made ||
        check_signature_value(Access::make<SignatureAlgorithm>(id.algorithm), object.value, Path(path), report);
    if (algorithm) check_hash(*algorithm, purpose, algorithm_path, report);
    if (!algorithm || !well_formed || !agree) return std::nullopt;
    return Claim{{*algorithm}, {object.signed_bytes}, object.value.octets, path};
}

bool check_signature_value(const SignatureAlgorithm& algorithm, codec::BitsView value, const Path& path,
                           Report& report) {
    const auto fault = value_fault(entry_of(algorithm), value);
    if (!fault) return true;
    const std::string_view mistake = likely_mistake(value.octets);
    report.add(signature_malformed, path, Citing{algorithm.reference()}, "the ", algorithm.name(),
               " signature is malformed: ", mistake.empty() ? *fault : mistake);
    return false;
}

void check_hash(const SignatureAlgorithm& algorithm, Purpose purpose, const Path& path, Report& report) {
    const auto hash = algorithm.digest();
    const auto status = hash ? entry_of(*hash).status : tables::DigestStatus::sound;
    if (status == tables::DigestStatus::broken) {
        report.add(strength_broken_hash, path, "the signature uses ", hash->name(),
                   ", which is broken; sign with SHA-256 or better");
    } else if (status == tables::DigestStatus::weak &&
               (purpose == Purpose::check || !report.tolerates(strength_weak_hash))) {
        report.add(strength_weak_hash, path, "the signature uses ", hash->name(),
                   ", whose collisions are within reach; sign with SHA-256 or better");
    }
}

void check_signer_strength(const SignatureAlgorithm& algorithm, const keys::Domain& signer, Report& report) {
    Report own(report.policy());
    check_strength(signer, {}, own);
    report.merge(std::move(own), "in the signer's key, ");
    check_curve_and_hash(algorithm, signer, report);
}

// The two tables of RFC 5480 §4. A hash is in a curve's row if half its bits reach the curve's security.
void check_curve_and_hash(const SignatureAlgorithm& algorithm, const keys::Domain& signer, Report& report) {
    constexpr std::size_t lowest_row = 80;
    const auto hash = algorithm.digest();
    const std::size_t security = signer.security_bits().value_or(0);
    if (!hash || signer.family() != keys::KeyFamily::ec || security < lowest_row) return;
    const tables::Curve* curve = signer.curve();
    const std::string_view name = curve != nullptr ? curve->name : "an explicit curve";
    if (4 * hash->size() < security) {
        report.add(strength_hash_weaker_than_key, algorithm_path, hash->name(), " is weaker than the ", security,
                   " bits of ", name, "; use a hash of ", 2 * security, " bits or more");
    } else if (curve == nullptr || curve->recommended_hash != &entry_of(*hash)) {
        const bool has_pair = curve != nullptr && curve->recommended_hash != nullptr;
        report.add(strength_unrecommended_pair, algorithm_path, name, " with ", hash->name(),
                   " is not a recommended pair",
                   has_pair ? concat("; it goes with ", curve->recommended_hash->name) : "");
    }
}

bool check_signer_fit(const SignatureAlgorithm& algorithm, const keys::Domain& signer, const Path& path,
                      Report& report) {
    const auto keys = entry_of(algorithm).public_keys;
    if (keys.empty()) return signer.algorithm != nullptr;  // its module does not say, and it can't be computed
    if (std::ranges::count(keys, signer.algorithm) == 0) {
        report.add(signature_key_mismatch, path, Citing{algorithm.reference()}, algorithm.name(), " is made by ",
                   join(keys, &tables::PublicKey::name, " or "), " keys, and the signer's is ", signer.name());
        return false;
    }
    const auto* restriction = signer.get<keys::Pss>();
    const auto& used = algorithm.pss_parameters();
    const auto conflict = restriction != nullptr && restriction->values && used
                              ? pss_conflict(*used, *restriction->values)
                              : std::nullopt;
    if (conflict) report.add(signature_key_mismatch, path, Citing{"RFC 4055 §3.3"}, *conflict);
    return !conflict;
}

std::size_t cost_of_verifying(const Claim& claim, const keys::PublicKeyData& key) noexcept {
    if (key.algorithm == nullptr ||
        std::ranges::count(entry_of(claim.scheme.algorithm).public_keys, key.algorithm) == 0)
        return 1;
    if (key.modulus_bits != 0)
        return 3 * crypto::cost_of_power(key.modulus_bits, std::min(key.exponent.bits(), key.modulus_bits));
    if (key.family() == keys::KeyFamily::ec) return crypto::cost_on_curve(key.curve_ref());
    if (const auto* group = key.get<keys::Group>()) return 2 * crypto::cost_of_power(group->p.bits(), 256);
    return crypto::cost_with_octets(*key.algorithm) + crypto::cost_of_hash(claim.message.whole.size());
}

void note_nothing_to_verify(const Path& path, Report& report) {
    if (report.has_error() || report.fired(signature_unchecked) || report.fired(signature_invalid)) return;
    report.add(signature_unchecked, path,
               "the signature can't be checked: its algorithm, its value or its key is unusable");
}

bool verify_claim(const Claim& claim, const PublicKey& key, WhoseKey whose, const Path& key_path, Report& report) {
    const keys::PublicKeyData& data = keys::data_of(key);
    const Path path(claim.path);
    if (!check_signer_fit(claim.scheme.algorithm, data, path, report)) {
        note_nothing_to_verify(path, report);
        return false;
    }
    if (!check_signer_is_sound(data, whose, key_path, path, report)) return false;
    if (const std::size_t wanted = octets_for(data.modulus_bits); wanted != 0 && claim.signature.size() != wanted) {
        const std::string_view mistake = likely_mistake(claim.signature);
        report.add(signature_malformed, path, Citing{"RFC 8017 §8.2.2"}, "the signature has ", claim.signature.size(),
                   " octets, and one by this key has ", wanted, mistake.empty() ? "" : "; ", mistake);
        report.add(signature_invalid, path, "the signature does not verify",
                   mistake.empty() ? ": it is damaged, or another key made it" : " as it is");
        return false;
    }
    const CryptoContext& context = report.policy().crypto;
    const auto numbers = keys::numbers_of(data, keys::Restrictions::drop);
    const auto holds = numbers
                           ? crypto::verify_signature(claim.scheme, *numbers, claim.message, claim.signature, context)
                           : numbers.error();
    if (holds && *holds) return true;
    if (!holds) {
        report.add(signature_unchecked, path, "the signature can't be checked: ", holds.error().message());
    } else if (const auto salt =
                   crypto::find_salt_length(claim.scheme, *numbers, claim.message, claim.signature, context)) {
        report.add(signature_invalid, path, Citing{"RFC 4055 §3.1"}, "the signature was made with a salt length of ",
                   *salt, ", and ", claim.scheme.algorithm.pss_parameters()->salt_length, " is asked for");
    } else if (const auto mistake =
                   crypto::find_signers_mistake(claim.scheme, *numbers, claim.message, claim.signature, context)) {
        report.add(signature_invalid, path, "the signature does not verify: ", *mistake);
    } else {
        report.add(signature_invalid, path,
                   "the signature does not verify: the data was changed, or another key signed it");
    }
    return false;
}

}  // namespace keycodec::policy
