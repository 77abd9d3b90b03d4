// The numbers of RSA, DSA, Diffie-Hellman and KEA keys.
#include "crypto/numbers.hpp"
#include "policy/rules/key_rules.hpp"

namespace keycodec::policy {
namespace {

using keys::Group;
using keys::KeyFamily;
using keys::PublicKeyData;
using enum RuleId;

std::string shown(const IntegerView& number) {
    if (const auto value = number.value()) return concat(*value);
    return number.negative() ? "negative" : concat("a number of ", number.bits(), " bits");
}

void check_rsa(const PublicKeyData& key, const Path& path, Report& report) {
    if (key.modulus.negative()) {
        report.add(rsa_bad_modulus, path, "the modulus is negative; its leading zero octet may have been dropped");
    } else if (!key.modulus.odd()) {
        report.add(rsa_bad_modulus, path, "the modulus is even");
    }
    const bool too_large =
        !key.modulus.negative() && compare_numbers(key.exponent.contents(), key.modulus.contents()) >= 0;
    if (key.exponent.negative() || key.exponent.bits() < 2 || !key.exponent.odd() || too_large)
        report.add(rsa_bad_exponent, path, "the public exponent is ", shown(key.exponent),
                   ", and must be odd, at least 3 and below the modulus; use 65537");
}

bool is_proper_element(const IntegerView& x, const IntegerView& p) {
    return x.between_one_and(p) && !crypto::is_one_below(x, p);
}

// The comparisons come first, so that no arithmetic is done on a number longer than p.
const char* group_fault(const Group& group) {
    const bool has_q = group.q.present();
    if (!group.p.positive() || !group.p.odd()) return "p is not positive and odd";
    if (!is_proper_element(group.g, group.p)) return "g is not between 2 and p-2";
    if (has_q && (!group.q.between_one_and(group.p) || !crypto::divides_one_below(group.q, group.p)))
        return "q does not divide p-1; DSA's order is p, q, g and Diffie-Hellman's p, g, q";
    if (group.j.present() &&
        (!group.j.between_one_and(group.p) || !crypto::multiply_to_one_below(group.j, group.q, group.p))) {
        return "p is not j times q plus 1";
    }
    return nullptr;
}

crypto::Judgement judge_group(const Group& group, bool thorough) {
    using crypto::Judgement;
    if (const char* fault = group_fault(group)) return Judgement::unsound(fault);
    if (!thorough) return {};
    if (group.q.present()) {
        if (const auto q = crypto::judge_prime(group.q, "q is composite"); !q.is_sound()) return q;
        if (!crypto::order_divides(group.g, group.q, group.p)) return Judgement::unsound("g is not of order q");
    }
    return crypto::judge_prime(group.p, "p is composite");
}

// The catalogue cites Diffie-Hellman's standard.
Citing group_source(const keys::Domain& domain) noexcept {
    return {domain.family() == KeyFamily::dh ? "" : domain.algorithm->reference};
}

// Returns whether there was a group to hold y against.
bool check_public_value(const PublicKeyData& key, const IntegerView& y, const Group* group, bool group_is_sound,
                        const Path& path, Report& report) {
    const bool has_p =
        group != nullptr && group->p.positive() && (group_is_sound || report.tolerates(group_bad_parameters));
    if (y.negative() || y.bits() < 2 || (has_p && !is_proper_element(y, group->p))) {
        report.add(group_bad_public_value, path, group_source(key), "y is not between 2 and p-2");
    } else if (has_p && report.policy().thorough && group->q.present()) {
        if (!group->p.odd() || !group->q.between_one_and(group->p)) return false;
        if (!crypto::order_divides(y, group->q, group->p))
            report.add(group_bad_public_value, path, group_source(key), "y lies outside the subgroup of order q");
    }
    return has_p;
}

bool check_kea_value(const PublicKeyData& key, const KeyPaths& paths, Report& report) {
    const Path& path = paths.key;
    if (key.kea_wrapped)
        report.add(kea_key_wrapped, path, "y is wrapped in a DER INTEGER, and should fill the BIT STRING");
    const auto& given = report.policy().kea_group;
    if (!given || (report.fired(kea_domain_id_mismatch) && !report.tolerates(kea_domain_id_mismatch))) {
        if (bit_length(key.kea_y) < 2) report.add(group_bad_public_value, path, "y is 0 or 1");
        return true;
    }
    Bytes y(1);  // its sign
    y.insert(y.end(), key.kea_y.begin(), key.kea_y.end());
    const keys::Domain& domain = keys::domain_of(*given);
    return check_public_value(key, IntegerView(y), domain.get<Group>(), check_domain_numbers(domain, paths, report),
                              path, report);
}

// FIPS 203 §7.2: three octets hold two coefficients, least significant bits first.
void check_coefficients(const PublicKeyData& key, const Path& path, Report& report) {
    constexpr unsigned modulus = 3329;
    const ByteView octets =
        key.bits.octets.first(std::min(key.bits.octets.size(), key.algorithm->coefficients / 2 * 3));
    for (std::size_t at = 0; at + 3 <= octets.size(); at += 3) {
        const unsigned pair = octets[at] | unsigned{octets[at + 1]} << 8U | unsigned{octets[at + 2]} << 16U;
        if ((pair & 0xFFFU) >= modulus || pair >> 12U >= modulus)
            return report.add(key_not_canonical, path, Citing{"FIPS 203 §7.2"}, "a coefficient is ", modulus,
                              " or more, so this is no key; export it again");
    }
}

}  // namespace

bool check_domain_numbers(const keys::Domain& domain, const KeyPaths& paths, Report& report) {
    if (domain.family() == KeyFamily::ec) return check_curve(domain, paths.parameters, report);
    const auto* group = domain.get<Group>();
    if (group == nullptr) return false;
    const auto judgement = judge_group(*group, report.policy().thorough);
    if (judgement.is_unsound())
        report.add(group_bad_parameters, paths.parameters, group_source(domain),
                   "the group is unsound: ", judgement.reason);
    if (judgement.is_unchecked())
        report.add(key_unchecked, paths.parameters, "the group can't be checked: ", judgement.reason);
    return !judgement.is_unsound();
}

bool check_key_numbers(const PublicKeyData& key, const KeyPaths& paths, Report& report) {
    const bool sound = check_domain_numbers(key, paths, report);
    if (key.malformed) {
        report.add(key_malformed, paths.key, Citing{key.algorithm->reference}, "the ", key.algorithm->name,
                   " key is malformed: ", key.malformed->message());
        if (!key.readable || !report.tolerates(key_malformed)) return false;
    }
    switch (key.family()) {
        case KeyFamily::dsa:
        case KeyFamily::dh: return check_public_value(key, key.y, key.get<Group>(), sound, paths.key, report);
        case KeyFamily::ec: return check_point(key, sound, paths.key, report);
        case KeyFamily::rsa: check_rsa(key, paths.key, report); break;
        case KeyFamily::kea: return check_kea_value(key, paths, report);
        case KeyFamily::montgomery:
        case KeyFamily::edwards: check_rfc8410_point(key, paths.key, report); break;
        case KeyFamily::octets:
            if (key.algorithm != nullptr) check_coefficients(key, paths.key, report);
    }
    return true;
}

}  // namespace keycodec::policy
