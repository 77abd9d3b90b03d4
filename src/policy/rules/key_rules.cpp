// A key's algorithm, the way its parameters are written, and its strength.
#include "policy/rules/key_rules.hpp"

#include "keys/algorithms/identifier.hpp"
#include "policy/profiles.hpp"

namespace keycodec::policy {
namespace {

using keys::Domain;
using keys::KeyFamily;
using keys::ParamOptions;
using enum RuleId;

constexpr std::size_t weak_below = 112;

void check_presence(const Domain& domain, const Path& path, Report& report) {
    const tables::PublicKey& algorithm = *domain.algorithm;
    const Citing source{algorithm.reference};
    const Profile profile = report.policy().profile;
    const ParamOptions presence =
        profile == Profile::current ? algorithm.param_presence : requirements_of(algorithm, profile).presence;
    if (domain.encoded_parameters.empty()) {
        if (presence != ParamOptions::required) return;
        const bool null = algorithm.params == &wire::asn_DEF_NULL;
        report.add(key_params_missing, path, source, algorithm.name, " keys must have ", null ? "NULL as their " : "",
                   "parameters, and this one has none");
        return;
    }
    if (presence == ParamOptions::absent) {
        report.add(key_params_forbidden, path, source, algorithm.name, " keys must have no parameters",
                   keys::is_null(domain.encoded_parameters) ? ", not even NULL" : "", "; leave them out");
        if (!report.tolerates(key_params_forbidden)) return;
    }
    if (const auto* broken = domain.get<keys::Malformed>())
        report.add(key_params_malformed, path, source, "the parameters are not those of ", algorithm.name, ": ",
                   broken->why.message());
}

void check_curve_spelling(const Domain& domain, const Path& path, Report& report) {
    if (domain.get<keys::Null>() != nullptr) {
        report.add(ec_implicit_curve, path, "the curve is left to the issuer (NULL parameters); name it instead");
    } else if (const auto* named = domain.get<keys::NamedCurve>(); named != nullptr && named->curve == nullptr) {
        report.add(ec_unknown_curve, path, "the curve ", refusal_of_unknown(named->oid),
                   ", so the key can't be checked");
    } else if (const auto* specified = domain.get<keys::SpecifiedCurve>()) {
        report.add(ec_explicit_curve, path, "the curve is written out instead of named, and ",
                   specified->equals != nullptr ? concat("equals ", specified->equals->name, "; use that name")
                                                : "equals no known curve");
    }
}

[[gnu::noinline]] void check_kea_domain(const keys::KeaId* id, const Path& path, Report& report) {
    if (id != nullptr && id->octets.size() != KeaDomainId().size())
        report.add(kea_domain_id_length, path, "the domain identifier has ", id->octets.size(),
                   " octets, and must have 10");
    auto expected = report.policy().kea_domain;
    if (const auto& group = report.policy().kea_group) {
        const auto computed = group->kea_domain_id(report.policy().crypto);
        if (!computed)
            return report.add(key_unchecked, path,
                              "the key can't be held against its group: ", computed.error().message());
        if (!expected || (id != nullptr && equal(*expected, id->octets))) expected = *computed;
    }
    if (expected && (id == nullptr || !equal(*expected, id->octets))) {
        constexpr std::size_t longest_shown = 20;
        const bool shown = id != nullptr && id->octets.size() <= longest_shown;
        report.add(kea_domain_id_mismatch, path, "the domain identifier is ", shown ? to_hex(id->octets) : "unusable",
                   ", and that of the given parameters is ", to_hex(*expected));
    }
}

// Such as "RSA key of 1024 bits".
std::string describe_key(const Domain& domain) {
    if (domain.curve() != nullptr) return concat("key on ", domain.curve()->name);
    const auto* group = domain.get<keys::Group>();
    if (group != nullptr && group->q.present())
        return concat(domain.name(), " key with a p of ", group->p.bits(), " bits and a q of ", group->q.bits());
    const std::size_t bits = domain.key_bits();
    return concat(domain.name(), " key", bits != 0 ? concat(" of ", bits, " bits") : "");
}

// Holds a table's entry against the caller's list, and then the profile's. `what` is plural.
template <class Handle, class Entry, class Describe>
[[gnu::noinline]] void check_lists(RuleId rule, const Entry* entry, const std::optional<std::vector<Handle>>& callers,
                                   std::span<const Entry* const> tables::Profile::*member, const Path& path,
                                   const Describe& what, Report& report) {
    const tables::Profile* profile = declared(report.policy().profile);
    const auto in_profile = [&](const Entry* one) {
        return profile == nullptr || (profile->*member).empty() || std::ranges::count(profile->*member, one) != 0;
    };
    if (in_profile(entry) && (!callers || std::ranges::count(*callers, handle_of<Handle>(entry)) != 0)) return;
    std::vector<std::string_view> names;
    if (callers) {
        for (const Handle& one : *callers) {
            if (in_profile(&entry_of(one))) names.push_back(one.name());
        }
    } else {
        for (const Entry* one : profile->*member) names.push_back(one->name);
    }
    report.add(rule, path, Citing{in_profile(entry) ? "" : profile->reference}, what(), " are not accepted here",
               names.empty() ? "" : "; use ", join(names, " or "));
}

void check_allowed_curve(const Domain& domain, const Path& path, Report& report) {
    if (domain.family() != KeyFamily::ec) return;
    if (!report.policy().allowed_curves && declared(report.policy().profile) == nullptr) return;
    const tables::Curve* curve = domain.curve();
    check_lists(
        ec_curve_not_allowed, curve, report.policy().allowed_curves, &tables::Profile::curves, path,
        [&] { return concat("keys on ", curve != nullptr ? curve->name : "a curve that is not known"); }, report);
}

}  // namespace

void check_allowed(const Domain& domain, const Path& path, Report& report) {
    if (!report.policy().allowed_algorithms && declared(report.policy().profile) == nullptr) return;
    check_lists(
        key_algorithm_not_allowed, domain.algorithm, report.policy().allowed_algorithms, &tables::Profile::public_keys,
        path, [&] { return domain.name() + " keys"; }, report);
}

void check_algorithm(const Domain& domain, const KeyPaths& paths, Report& report) {
    if (domain.algorithm == nullptr)
        report.add(key_unknown_algorithm, paths.algorithm, "the key algorithm ", refusal_of_unknown(domain.oid),
                   ", so the key can't be checked");
    check_allowed(domain, paths.algorithm, report);
    check_remarks(domain.remarks, report);
    if (domain.algorithm == nullptr) return;
    check_presence(domain, paths.parameters, report);
    if (domain.family() == KeyFamily::ec) check_curve_spelling(domain, paths.parameters, report);
    if (domain.family() == KeyFamily::kea) check_kea_domain(domain.get<keys::KeaId>(), paths.parameters, report);
    if (const auto* pss = domain.get<keys::Pss>()) check_pss(*pss, Purpose::check, paths.parameters, report);
}

void check_strength(const Domain& domain, const Path& path, Report& report) {
    const std::size_t floor = report.policy().min_strength;
    if (domain.algorithm != nullptr && domain.algorithm->security_bits >= std::max(floor, weak_below)) return;
    const auto bits = domain.security_bits();
    if (bits && *bits < weak_below)
        report.add(strength_weak_key, path, "this ", describe_key(domain), " gives ", *bits,
                   " bits of security; use one that gives ", weak_below, " or more");
    if (bits.value_or(0) < floor)
        report.add(strength_below_minimum, path, "this ", describe_key(domain), " gives ",
                   bits ? concat(*bits) : "an unknown number of", " bits of security, and the minimum here is ", floor);
}

void check_pss(const keys::Pss& pss, Purpose purpose, const Path& path, Report& report) {
    if (purpose == Purpose::check) note_written_default(pss.written_default, report);
    if (!pss.values) {
        report.add(pss_bad_parameters, path, "the PSS parameters can't be used: ", pss.values.error().message());
        return;
    }
    const auto& [hash, mask_hash, salt_length] = *pss.values;
    for (const DigestAlgorithm& one : {hash, mask_hash}) {
        if (entry_of(one).status != tables::DigestStatus::broken) continue;
        report.add(pss_bad_parameters, path, one.name(), " is not one of the hashes of PSS");
        if (!report.tolerates(pss_bad_parameters)) return;
        break;
    }
    if (purpose == Purpose::verify) return;
    if (mask_hash != hash) {
        report.add(pss_unusual_parameters, path, "MGF1 uses ", mask_hash.name(), " and the message ", hash.name(),
                   "; some verifiers need one hash for both");
    } else if (salt_length != hash.size()) {
        report.add(pss_unusual_parameters, path, "the salt has ", salt_length,
                   " octets; some verifiers need the hash's ", hash.size());
    }
}

void note_weak_cipher(std::string_view name, Report& report) {
    if (!name.empty() && !report.fired(strength_weak_encryption))
        report.add(strength_weak_encryption, {}, "this was encrypted with ", name,
                   ", which is weak; encrypt it anew, with AES");
}

void note_written_default(const std::string& field, Report& report) {
    if (!field.empty()) report.add(der_default_encoded, Path(field.c_str()), codec::default_is_written);
}

void report_remarks(const codec::Remarks& remarks, Report& report) {
    using enum codec::Remark::Kind;
    for (const codec::Remark::Kind kind : {constraint, unsorted_set, lenient}) {
        const codec::Remark* remark = remarks.find(kind);
        if (remark != nullptr && !report.fired(rule_for(kind))) report_remark(*remark, report);
    }
}

bool may_inherit(const Domain& domain, Profile profile) noexcept {
    if (!domain.inherits()) return false;
    return !domain.encoded_parameters.empty() ||
           requirements_of(*domain.algorithm, profile).presence == ParamOptions::inheritable;
}

void note_unresolved(const Domain& domain, const Path& path, Report& report) {
    report.add(key_params_unresolved, path, Citing{domain.algorithm->reference}, "this ", domain.name(),
               " key inherits its parameters, and can't be checked without them; give its issuers");
}

void note_unchecked(const Path& path, std::string_view why, Report& report) {
    const bool said = report.fired(key_unchecked) || report.fired(key_params_unresolved) ||
                      report.fired(key_unknown_algorithm) || report.fired(ec_unknown_curve);
    if (!said && !report.has_error()) report.add(key_unchecked, path, why);
}

void check_own_numbers(const keys::PublicKeyData& key, const KeyPaths& paths, Report& report, PublicHalf half) {
    if (key.algorithm != nullptr && !key.algorithm->complete)
        report.add(key_unchecked, paths.key, "the key can't be checked: its module does not say what a sound ",
                   key.name(), " key is");
    if (check_key_numbers(key, paths, report)) {
        if (half == PublicHalf::given || key.family() != KeyFamily::edwards) check_weakness(key, paths.key, report);
    } else {
        note_unchecked(paths.key, "the key can't be checked, because of a fault in it that the policy lets pass",
                       report);
    }
    check_allowed_curve(key, paths.parameters, report);
    if (!report.policy().blocklists.empty()) check_blocklists(key, paths.key, report);
}

void check_public_key(const keys::PublicKeyData& key, const KeyPaths& paths, Report& report) {
    check_algorithm(key, paths, report);
    if (may_inherit(key, report.policy().profile)) note_unresolved(key, paths.parameters, report);
    check_own_numbers(key, paths, report);
    check_strength(key, paths.key, report);
}

void check_parameters(const Domain& domain, Report& report) {
    check_algorithm(domain, {}, report);
    check_allowed_curve(domain, {}, report);
    check_domain_numbers(domain, {}, report);
    check_strength(domain, {}, report);
}

}  // namespace keycodec::policy
