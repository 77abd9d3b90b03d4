// The rules about keyUsage.
#include <keycodec/check.hpp>

#include "policy/profiles.hpp"
#include "policy/rules/object_rules.hpp"

namespace keycodec {
namespace policy {
namespace {

using enum KeyUsage;
using enum RuleId;

constexpr KeyUsage issuing = key_cert_sign | crl_sign;
constexpr KeyUsage key_management = key_encipherment | data_encipherment | key_agreement;
constexpr KeyUsage one_way = encipher_only | decipher_only;

std::string listed(KeyUsage usage, std::string_view last) { return join(names_of(usage), last); }

// What the owner of a key most likely meant by the bits that it may not have.
std::string suggestion(KeyUsage refused, KeyUsage allowed) {
    const KeyUsage alike = allowed & (has_any(refused, key_management) ? key_management : none);
    return alike != none ? "; use " + listed(alike, " or ") : "; they may have " + listed(allowed, " and ");
}

void check_against_algorithm(const tables::PublicKey& algorithm, KeyUsage usage, Role role, const Path& path,
                             Report& report) {
    const KeyRequirements required = requirements_of(algorithm, report.policy().profile);
    const Citing source{required.usage_reference};
    if (const KeyUsage refused = usage & ~required.allowed & ~undefined; refused != none)
        report.add(key_usage_not_allowed, path, source, algorithm.name, " keys may not assert ",
                   listed(refused, " or "), suggestion(refused, required.allowed));
    if (const KeyUsage needed = role == Role::ca ? required.ca_needs : required.end_entity_needs;
        needed != none && !has_any(usage, needed)) {
        report.add(key_usage_missing_required, path, source, role == Role::ca ? "a CA's " : "an end entity's ",
                   algorithm.name, " key must assert ", listed(needed, " or "));
    }
    if (const auto apart = static_cast<KeyUsage>(algorithm.not_together); apart != none && has_all(usage, apart))
        report.add(key_usage_discouraged_mix, path, source, algorithm.name, " keys should not assert both ",
                   listed(apart, " and "));
}

void check_against_profile(const keys::Domain& key, KeyUsage usage, Role role, const Path& path, Report& report) {
    const tables::ProfileUsage* required = profile_usage_of(key.algorithm, role, report.policy().profile);
    if (required == nullptr) return;
    const Citing source{required->reference};
    const std::string whose = concat("under ", required->profile->name,
                                     role == Role::ca ? ", a CA's " : ", an end entity's ", key.name(), " key ");
    const auto allowed = static_cast<KeyUsage>(required->key_usage);
    if (const KeyUsage refused = usage & ~allowed & ~undefined; refused != none && !report.fired(key_usage_not_allowed))
        report.add(key_usage_not_allowed, path, source, whose, "may not assert ", listed(refused, " or "),
                   "; it may have ", listed(allowed, " and "));
    if (const KeyUsage lacking = static_cast<KeyUsage>(required->needs) & ~usage; lacking != none)
        report.add(key_usage_missing_required, path, source, whose, "must assert ", listed(lacking, " and "));
    if (const KeyUsage odd = usage & static_cast<KeyUsage>(required->discouraged); odd != none)
        report.add(key_usage_discouraged_mix, path, source, whose, "should not assert ", listed(odd, " or "));
}

void check_bits(const keys::Domain& key, KeyUsage usage, Role role, const Path& path, Report& report) {
    if (usage == none)
        report.add(key_usage_empty, path, "keyUsage has no bit set; set one, or leave the extension out");
    if (has_any(usage, undefined))
        report.add(key_usage_not_allowed, path, Citing{"RFC 5280 §4.2.1.3"},
                   "keyUsage has a bit set after decipherOnly, bit 8, which is the last that has a meaning; clear it");
    if (key.algorithm != nullptr) check_against_algorithm(*key.algorithm, usage, role, path, report);
    check_against_profile(key, usage, role, path, report);
    if (role != Role::ca && has_any(usage, key_cert_sign))
        report.add(key_usage_cert_sign_without_ca, path, "keyCertSign needs basicConstraints with cA TRUE");
    if (role != Role::ca && has_any(usage, crl_sign))
        report.add(key_usage_crl_sign_without_ca, path,
                   "cRLSign needs basicConstraints with cA TRUE under this policy");
    if (has_any(usage, one_way) && !has_any(usage, key_agreement))
        report.add(key_usage_only_without_agreement, path, listed(usage & one_way, " or "),
                   " means nothing without keyAgreement");
    if (has_all(usage, one_way))
        report.add(key_usage_encipher_and_decipher, path, "encipherOnly and decipherOnly exclude each other; keep one");
    if (has_any(usage, issuing) && has_any(usage, key_management))
        report.add(key_usage_discouraged_mix, path, "a key with ", listed(usage & issuing, " and "),
                   " should not also have ", listed(usage & key_management, " or "), "; use a second key");
}

void check_usage(const x509::SignedData& object, const x509::UsageExtension& usage, const Path& list, Report& report) {
    const Path path(list, usage.index);
    if (usage.malformed) {
        report.add(key_usage_malformed, path, "keyUsage is malformed: ", usage.malformed->message());
        if (!report.tolerates(key_usage_malformed)) return;
    }
    if (usage.padded) report.add(der_named_bits_padded, path, "keyUsage has trailing zero bits; DER leaves them out");
    check_bits(object.key, usage.bits | usage.lax_bits, object.extensions.role(), path, report);
    if (!usage.critical) report.add(key_usage_not_critical, path, "keyUsage should be marked critical");
}

}  // namespace

void check_extensions(const x509::SignedData& object, Report& report) {
    const x509::Extensions& extensions = object.extensions;
    const Path list(object.layout->extensions);
    if (!extensions.usage) {
        if (extensions.role() != Role::ca) return;
        report.add(key_usage_absent_in_ca, list, "this CA has no keyUsage; it should assert keyCertSign");
        check_against_profile(object.key, none, Role::ca, list, report);
        return;
    }
    check_usage(object, *extensions.usage, list, report);
    if (extensions.repeated_usages.empty() || !report.tolerates(certificate_duplicate_extension)) return;
    for (const x509::UsageExtension& usage : extensions.repeated_usages) {
        Report own(report.policy());
        check_usage(object, usage, list, own);
        if (report.would_learn_from(own)) report.merge(std::move(own));
    }
}

// Where an issuer repeats an extension, each of them must allow it.
void check_issuer_usage(const x509::SignedData& issuer, const x509::SignedData& object, Report& report) {
    const x509::Extensions& extensions = issuer.extensions;
    const KeyUsage needed = object.has_key() ? key_cert_sign : crl_sign;
    const auto forbids = [&](const x509::UsageExtension& usage) { return !has_any(usage.bits, needed); };
    if ((extensions.usage && forbids(*extensions.usage)) || std::ranges::any_of(extensions.repeated_usages, forbids))
        report.add(key_usage_issuer_not_permitted, {}, "the issuer's keyUsage lacks ", listed(needed, ""),
                   ", so it may not sign a ", object.layout->noun);
    // Version 1 has no way to say that it is a CA. The lint takes that only from a root (RFC 5280 §6.1.4).
    const bool must_say = issuer.version == 3 || !issuer.extension_list.empty() ||
                          (report.policy().lint && !same_name(issuer.subject, issuer.issuer));
    const bool is_ca = extensions.role() == Role::ca && !extensions.repeat_denies_ca;
    if (object.has_key() && must_say && !is_ca && !equal(issuer.der, object.der))
        report.add(certificate_issuer_not_ca, {},
                   "the issuer lacks basicConstraints with cA TRUE, so it may not sign a certificate");
}

}  // namespace policy

Findings check_key_usage(const KeyInfo& key, KeyUsage usage, Role role, const Policy& policy) {
    policy::Report report(policy);
    const keys::Domain& domain = keys::domain_of(key);
    if (domain.algorithm == nullptr)
        report.add(policy::RuleId::key_unknown_algorithm, {}, "the key algorithm ", domain.name(),
                   " is not known, nor is what it may be used for");
    policy::check_bits(domain, usage, role, Path("keyUsage"), report);
    return std::move(report).take();
}

KeyUsage allowed_key_usage(const KeyInfo& key, Role role, const Policy& policy) {
    const tables::PublicKey* algorithm = keys::domain_of(key).algorithm;
    if (algorithm == nullptr) return KeyUsage::none;
    const auto barred = [&](policy::RuleId rule, KeyUsage bit) {
        return role != Role::ca && policy::level_of(policy, rule) == Level::error ? bit : KeyUsage::none;
    };
    const tables::ProfileUsage* narrower = policy::profile_usage_of(algorithm, role, policy.profile);
    return policy::requirements_of(*algorithm, policy.profile).allowed &
           (narrower != nullptr ? static_cast<KeyUsage>(narrower->key_usage) : ~KeyUsage::none) &
           ~barred(policy::RuleId::key_usage_cert_sign_without_ca, KeyUsage::key_cert_sign) &
           ~barred(policy::RuleId::key_usage_crl_sign_without_ca, KeyUsage::crl_sign);
}

}  // namespace keycodec
