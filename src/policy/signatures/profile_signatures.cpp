// The signatures that a profile allows on certificates and CRLs.
#include "policy/profiles.hpp"
#include "policy/signatures/signature_rules.hpp"

namespace keycodec::policy {
namespace {

void refuse_signature(const tables::Profile& profile, std::string_view why, Report& report) {
    report.add(RuleId::signature_algorithm_not_allowed, Path("signatureAlgorithm"), Citing{profile.reference}, "under ",
               profile.name, ", ", why);
}

}  // namespace

void check_allowed_signature(const keys::SignatureId& id, Report& report) {
    if (report.policy().profile == Profile::pkalgs_2000 && id.algorithm != nullptr &&
        id.algorithm->scheme == tables::SignatureScheme::ecdsa && id.algorithm->hash != &tables::mda_sha1) {
        report.add(RuleId::signature_algorithm_not_allowed, Path("signatureAlgorithm"),
                   Citing{"draft-ietf-pkix-ipki-pkalgs-00 §3.2.3"}, "under pkalgs-2000, ECDSA goes only with SHA-1");
    }
    const tables::Profile* profile = declared(report.policy().profile);
    if (profile == nullptr) return;
    if (!profile->signatures.empty() && std::ranges::count(profile->signatures, id.algorithm) == 0)
        return refuse_signature(
            *profile, "sign with " + join(profile->signatures, &tables::SignatureAlgorithm::name, " or "), report);
    if (id.algorithm == nullptr || id.algorithm->scheme != tables::SignatureScheme::pss || profile->pss_hashes.empty())
        return;
    const auto is_written = [&](const tables::DigestAlgorithm* entry) {
        const auto hash = Access::make<DigestAlgorithm>(entry);
        return equal(id.parameters, keys::encode_pss({hash, hash, static_cast<std::uint32_t>(entry->size)}).view());
    };
    if (std::ranges::none_of(profile->pss_hashes, is_written)) {
        refuse_signature(*profile,
                         concat("PSS takes ", join(profile->pss_hashes, &tables::DigestAlgorithm::name, " or "),
                                ", the same in MGF1, a salt of its length, and NULL in both identifiers"),
                         report);
    }
}

void check_allowed_signer(const SignatureAlgorithm& algorithm, const keys::Domain& signer, Report& report) {
    const tables::Profile* profile = declared(report.policy().profile);
    if (profile == nullptr || !profile->hash_by_curve || signer.family() != keys::KeyFamily::ec ||
        report.fired(RuleId::signature_algorithm_not_allowed))
        return;
    const tables::Curve* curve = signer.curve();
    if (curve == nullptr || curve->recommended_hash == nullptr ||
        (!profile->curves.empty() && std::ranges::count(profile->curves, curve) == 0)) {
        refuse_signature(*profile, "a key on the signer's curve may not sign", report);
    } else if (curve->recommended_hash != entry_of(algorithm).hash) {
        refuse_signature(*profile, concat("a key on ", curve->name, " signs with ", curve->recommended_hash->name),
                         report);
    }
}

}  // namespace keycodec::policy
