// Certificates, CRLs and requests, with their issuers.
#include "crypto/cost.hpp"
#include "policy/profiles.hpp"
#include "policy/rules/key_rules.hpp"
#include "policy/rules/object_rules.hpp"
#include "policy/signatures/issuer_index.hpp"
#include "policy/signatures/signature_rules.hpp"
#include "x509/extensions.hpp"
#include "x509/name.hpp"

namespace keycodec {
namespace policy {
namespace {

using x509::SignedData;
using enum RuleId;

// The outcome of holding a signature against one issuer.
struct Attempt {
    const Issuer* signer;  // null unless it holds
    Report report;

    // Among several failures, a signature that was computed says the most.
    [[nodiscard]] int rank() const noexcept {
        if (signer != nullptr) return report.has_error() ? 3 : 4;
        if (report.fired(signature_invalid)) return 2;
        return report.fired(signature_unchecked) ? 1 : 0;
    }
};

// RFC 5280 §4.1.2.6. Only an issuer that was given alone can have another name, since several are searched by name.
void check_issuer_name(const SignedData& object, const SignedData& issuer, Report& report) {
    if (equal(object.issuer, issuer.subject)) return;
    const Path path(object.layout->issuer);
    if (!same_name(object.issuer, issuer.subject)) {
        report.add(certificate_issuer_name_mismatch, path, "the ", object.layout->noun, " names its issuer as ",
                   x509::name_in_brief(object.issuer), ", and the issuer that was given is ",
                   x509::name_in_brief(issuer.subject), "; give the right one, or copy its subject");
    } else if (report.policy().lint) {
        report.add(certificate_issuer_name_mismatch, path,
                   "the issuer's name is encoded otherwise than in its certificate; copy its subject byte for byte");
    }
}

void check_against_issuer(const SignedData& object, const SignedData& issuer, Report& report) {
    check_issuer_name(object, issuer, report);
    lint_against_issuer(object, issuer, report);
}

// Whether the issuer may sign the object so. `key` is the issuer's, with any parameters that it inherits.
void check_issuer(const SignedData& object, const SignatureAlgorithm& algorithm, const Issuer& issuer,
                  const PublicKey& key, Report& report) {
    if (issuer.certificate) check_against_issuer(object, x509::data_of(*issuer.certificate), report);
    if (report.fired(signature_key_mismatch)) return;
    if (issuer.certificate) check_issuer_usage(x509::data_of(*issuer.certificate), object, report);
    check_signer_strength(algorithm, keys::data_of(key), report);
    check_allowed_signer(algorithm, keys::data_of(key), report);
}

Attempt attempt(const SignedData& object, const Claim& claim, const Issuer& issuer, Purpose purpose,
                const Policy& policy) {
    Attempt outcome{nullptr, Report(policy)};
    const PublicKey key = issuer.key_under(policy.profile);
    if (verify_claim(claim, key, WhoseKey::anothers, {}, outcome.report)) outcome.signer = &issuer;
    if (purpose == Purpose::check) check_issuer(object, claim.scheme.algorithm, issuer, key, outcome.report);
    return outcome;
}

// The first candidate is always tried, and any hash but MD2 is quick beside reading the object.
Failure admit_attempt(const Claim& claim, const Issuer& issuer, bool first, Work& work) {
    if (!first)
        return work.spend(cost_of_verifying(claim, keys::data_of(issuer.key)), "trying one more issuer of that name");
    const bool md2 = entry_of(claim.scheme.algorithm).hash == &tables::mda_md2;
    return md2 ? work.spend(crypto::cost_of_md2(claim.message.whole.size()), "MD2") : std::nullopt;
}

// Tries each candidate, and reports on the best. Returns the issuer under whose key the signature holds, or null.
const Issuer* find_signer(const SignedData& object, const Claim& claim, const IssuerIndex& index, Purpose purpose,
                          Report& report) {
    if (index.size() == 0) {
        report.add(signature_unchecked, Path(claim.path),
                   "the signature can't be checked: the list of issuers is empty");
        return nullptr;
    }
    std::optional<Attempt> best;
    Work work(report.policy().limits);
    for (const Issuer* candidate : index.candidates(object.issuer)) {
        if (const auto failure = admit_attempt(claim, *candidate, !best, work)) {
            if (best && best->signer != nullptr) break;
            report.add(signature_unchecked, Path(claim.path), "the signature can't be checked: ", failure->message());
            return nullptr;
        }
        Attempt outcome = attempt(object, claim, *candidate, purpose, report.policy());
        if (!best || outcome.rank() > best->rank()) best = std::move(outcome);
        if (best->signer != nullptr && !best->report.has_error()) break;
    }
    if (!best) {
        report.add(signature_unchecked, Path(claim.path), "the signature can't be checked: none of the ", index.size(),
                   " issuers given is named ", x509::name_in_brief(object.issuer));
        return nullptr;
    }
    report.merge(std::move(best->report));
    return best->signer;
}

bool verify_with_own_key(const SignedObject& object, const Claim& claim, Report& report) {
    const SignedData& data = x509::data_of(object);
    if (!data.has_key()) {
        report.add(signature_unchecked, Path(claim.path), "a CRL has no key of its own; give the key of its issuer, ",
                   x509::name_in_brief(data.issuer));
        return false;
    }
    Report own(report.policy());
    const bool holds = verify_claim(claim, x509::key_of(object), WhoseKey::own, Path(data.layout->key), own);
    std::string advice;
    if (!holds && !data.issuer.empty() && !same_name(data.issuer, data.subject))
        advice = concat("the certificate is not self-issued, so give the key of its issuer, ",
                        x509::name_in_brief(data.issuer), "; with the certificate's own key, ");
    report.merge(std::move(own), advice);
    return holds;
}

// The signer of a root is known without any issuer. Its signature is computed only if a rule would object.
void check_root_signer(const SignedObject& certificate, const Claim& claim, Report& report) {
    const SignedData& data = x509::data_of(certificate);
    if (!same_name(data.issuer, data.subject)) return;  // a CRL and a request have only one name
    Report objection(report.policy());
    if (!report.fired(signature_algorithm_not_allowed))
        check_allowed_signer(claim.scheme.algorithm, data.key, objection);
    check_against_issuer(data, data, objection);
    Report unused(report.policy());
    if (objection.rules_fired() != 0 && verify_with_own_key(certificate, claim, unused))
        report.merge(std::move(objection));
}

// RFC 5280 §4.2.1.1. A certificate with one name for both counts as self-signed, unless its own key shows otherwise.
void lint_authority_key_id(const SignedObject& certificate, const std::optional<Claim>& claim, Report& report) {
    const SignedData& data = x509::data_of(certificate);
    if (!report.is_on(extension_missing) || x509::has_extension(data, oid::id_ce_authority_key_identifier)) return;
    if (same_name(data.issuer, data.subject)) {
        Report own(report.policy());
        if (claim) verify_with_own_key(certificate, *claim, own);
        if (!own.fired(signature_invalid) && !own.fired(signature_key_mismatch)) return;
    }
    report.add(extension_missing, Path(data.layout->extensions), Citing{"RFC 5280 §4.2.1.1"},
               "a certificate that is not self-signed must have authorityKeyIdentifier; add that extension");
}

// A request is signed by its own key, so it is an issuer's only if that key is. Returns whether it is.
bool check_request_is_issuers(const SignedObject& request, const IssuerIndex* index, Report& report) {
    if (index == nullptr || index->holds(x509::key_of(request))) return true;
    report.add(signature_not_issued, Path(x509::request_layout.signature_value),
               "this is a request and no certificate: it is signed by its own key, and by none of the issuers");
    return false;
}

// Whether the signature on a certificate is of the family whose parameters its key leaves out.
bool is_signed_in_family(const SignedData& certificate) noexcept {
    const auto* algorithm = certificate.signature.algorithm;
    const auto in_family = [&](const tables::PublicKey* key) { return key->family == certificate.key.family(); };
    return algorithm != nullptr && std::ranges::any_of(algorithm->public_keys, in_family);
}

// RFC 3279 §2.3.2, §2.3.5. Returns the key with its parameters, if they can be had.
std::optional<PublicKey> resolve(const SignedObject& certificate, bool issuers_given, const Issuer* signer,
                                 const Path& path, Report& report) {
    const SignedData& data = x509::data_of(certificate);
    if (!is_signed_in_family(data)) {
        report.add(key_params_not_inheritable, path, Citing{data.key.algorithm->reference}, "this ", data.key.name(),
                   " key inherits its parameters, but its issuer signs with another kind of key");
        return std::nullopt;
    }
    if (!issuers_given) {
        note_unresolved(data.key, path, report);
        return std::nullopt;
    }
    auto completed = signer != nullptr ? inherit(x509::key_of(certificate), signer->key) : std::nullopt;
    if (!completed && !data.key.malformed)
        report.add(key_params_not_inheritable, path, Citing{data.key.algorithm->reference}, "this ", data.key.name(),
                   " key inherits its parameters, and no issuer given has them and signed it");
    if (completed && (signer->certificate ? x509::data_of(*signer->certificate).key : keys::data_of(signer->key))
                             .get<keys::NamedCurve>() != nullptr) {
        report.add(ec_inherits_named_curve, path, "the issuer names its curve, so this key must name it too");
    }
    return completed;
}

// Returns the key as it is to be used.
PublicKey check_subject_key(const SignedObject& object, bool issuers_given, const Issuer* signer, Report& report) {
    const SignedData& data = x509::data_of(object);
    const Path info(data.layout->key);
    const KeyPaths paths = KeyPaths::in_key_info(info);
    if (data.layout != &x509::certificate_layout || !may_inherit(data.key, report.policy().profile)) {
        check_public_key(data.key, paths, report);
        return x509::key_of(object);
    }
    check_algorithm(data.key, paths, report);
    PublicKey key = resolve(object, issuers_given, signer, paths.parameters, report).value_or(x509::key_of(object));
    check_own_numbers(keys::data_of(key), paths, report);
    check_strength(keys::data_of(key), paths.key, report);
    return key;
}

// The two functions below hold every rule that needs no signature. They serve both before and after signing.
std::optional<Claim> check_body(const SignedObject& object, SignatureValue value, Report& report) {
    const SignedData& data = x509::data_of(object);
    note_written_default(data.written_default, report);
    check_remarks(data.remarks, report);
    check_fields(data, report);
    auto claim = check_signature(data, Purpose::check, report, value);
    // A draft always gets that extension, and has no signature to show whether it needs one.
    if (value == SignatureValue::made && data.layout == &x509::certificate_layout)
        lint_authority_key_id(object, claim, report);
    if (data.layout != &x509::request_layout) check_allowed_signature(data.signature, report);
    return claim;
}

void check_key_and_extensions(const SignedObject& object, bool issuers_given, const Issuer* signer, Report& report) {
    check_subject_key(object, issuers_given, signer, report);
    check_extensions(x509::data_of(object), report);
}

// Returns the key that the signature will be held against. It may be more restricted than the signer's own.
PublicKey check_is_signers(const PublicKey& certified, const PublicKey& signer, const SignatureAlgorithm& algorithm,
                           std::string_view whose, Report& report) {
    PublicKey key = certified.inherits_parameters() ? inherit(certified, signer).value_or(certified) : certified;
    if (!same_key(key, signer)) {
        report.insist(signature_key_mismatch, concat("the signer's key is not ", whose, "; sign with that one"));
    } else if (Report why(report.policy()); !check_signer_fit(algorithm, keys::data_of(key), {}, why)) {
        const bool is_pss = keys::data_of(key).algorithm == &tables::pk_rsa_ssa_pss;
        const auto conflict = is_pss && algorithm.pss_parameters() ? why.rejection() : std::nullopt;
        const std::string cause = conflict ? conflict->findings().front().message
                                           : concat(whose, " is of the algorithm ", keys::data_of(key).name(),
                                                    ", and can't make these ", algorithm.name(), " signatures");
        report.insist(
            signature_key_mismatch,
            concat(cause, is_pss ? "; give RSASSA-PSS and the key's parameters to Signer::with_algorithm" : ""));
    }
    return key;
}

}  // namespace

void check_before_signing(const SignedObject& object, const Certificate* issuer, const PublicKey& signer,
                          Report& report) {
    const SignedData& data = x509::data_of(object);
    const bool request = data.layout == &x509::request_layout;
    const auto claim = check_body(object, SignatureValue::not_yet_made, report);
    if (!claim) return report.insist(signature_unchecked, "the signer's algorithm is unusable");
    const SignatureAlgorithm& algorithm = claim->scheme.algorithm;
    std::optional<Issuer> above;
    if (issuer != nullptr) {
        above = {*issuer, check_is_signers(issuer->public_key(), signer, algorithm, "the issuer's key", report)};
        check_issuer(data, algorithm, *above, above->key, report);
    } else {
        check_is_signers(x509::key_of(object), signer, algorithm, "the key that is certified", report);
        check_curve_and_hash(algorithm, data.key, report);
        if (!request) check_allowed_signer(algorithm, data.key, report);
        if (!request) lint_against_issuer(data, data, report);
    }
    if (data.has_key()) check_key_and_extensions(object, true, above ? &*above : nullptr, report);
}

bool check_signed_object(const SignedObject& object, const Issuers& issuers, Report& report) {
    const SignedData& data = x509::data_of(object);
    const IssuerIndex* index = index_of(issuers);
    const bool request = data.layout == &x509::request_layout;
    const auto claim = check_body(object, SignatureValue::made, report);
    const bool asks_more = declared(report.policy().profile) != nullptr || lints_contents(report.policy());
    if (claim && asks_more && index == nullptr) check_root_signer(object, *claim, report);
    if (!claim && (request || index != nullptr)) note_nothing_to_verify(Path(data.layout->signature_value), report);
    const Issuer* signer =
        claim && !request && index != nullptr ? find_signer(data, *claim, *index, Purpose::check, report) : nullptr;
    if (!data.has_key()) return signer != nullptr;
    if (request) check_request_is_issuers(object, index, report);
    check_key_and_extensions(object, index != nullptr, signer, report);
    if (!claim || !request || !verify_with_own_key(object, *claim, report)) return signer != nullptr;
    check_curve_and_hash(claim->scheme.algorithm, data.key, report);
    return true;
}

}  // namespace policy

Verdict verify(const SignedObject& object, const Issuers& issuers, const Policy& policy) {
    using policy::Purpose;
    const x509::SignedData& data = x509::data_of(object);
    const policy::IssuerIndex* index = policy::index_of(issuers);
    policy::Report report(policy);
    const auto claim = policy::check_signature(data, Purpose::verify, report);
    if (const auto* remark = data.remarks.find(codec::Remark::Kind::lenient))
        report.add(policy::RuleId::der_lenient, Path(remark->path.c_str()), remark->message);
    bool holds = false;
    if (!claim) {
        policy::note_nothing_to_verify(Path(data.layout->signature_value), report);
    } else if (index == nullptr || data.layout == &x509::request_layout) {
        holds = policy::verify_with_own_key(object, *claim, report);
        holds = policy::check_request_is_issuers(object, index, report) && holds;
    } else {
        holds = policy::find_signer(data, *claim, *index, Purpose::verify, report) != nullptr;
    }
    return {holds && !report.has_error(), std::move(report).take()};
}

Result<PublicKey> complete_key(const Certificate& certificate, const Issuers& issuers, const Policy& policy) {
    using policy::Purpose;
    const x509::SignedData& data = x509::data_of(certificate);
    const policy::IssuerIndex* index = policy::index_of(issuers);
    policy::Report report(policy);
    const auto claim =
        data.key.inherits() && index != nullptr ? policy::check_signature(data, Purpose::verify, report) : std::nullopt;
    const auto* signer = claim ? policy::find_signer(data, *claim, *index, Purpose::verify, report) : nullptr;
    PublicKey key = policy::check_subject_key(certificate, index != nullptr, signer, report);
    if (auto failure = report.strict_rejection()) return *failure;
    return key;
}

}  // namespace keycodec
