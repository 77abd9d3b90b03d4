// The numbers of RSA, DSA, Diffie-Hellman and KEA keys.
#include "crypto/numbers.hpp"
#include "policy/key_rules.hpp"

namespace keycodec::policy {
namespace {

using keys::Group;
using keys::KeyFamily;
using keys::PublicKeyData;
using enum RuleId;

std::string shown(const Integer& number) {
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
    if (key.exponent.negative() || key.exponent.bits() < 2 || !key.exponent.odd() || too_large) {
        report.add(rsa_bad_exponent, path, "the public exponent is ", shown(key.exponent),
                   ", and must be odd, at least 3 and below the modulus; use 65537");
    }
}

bool is_proper_element(const Integer& x, const Integer& p) {
    return x.between_one_and(p) && !crypto::is_one_below(x, p);
}

// The comparisons come first, so that no arithmetic is done on a number longer than p.
const char* group_fault(const Group& group, bool thorough) {
    const bool has_q = group.q.present();
    if (!group.p.positive() || !group.p.odd()) return "p is not positive and odd";
    if (!is_proper_element(group.g, group.p)) return "g is not between 2 and p-2";
    if (has_q && (!group.q.between_one_and(group.p) || !crypto::divides_one_below(group.q, group.p))) {
        return "q does not divide p-1; DSA's order is p, q, g and Diffie-Hellman's p, g, q";
    }
    if (group.j.present() &&
        (!group.j.between_one_and(group.p) || !crypto::multiply_to_one_below(group.j, group.q, group.p))) {
        return "p is not j times q plus 1";
    }
    if (!thorough) return nullptr;
    if (has_q && !crypto::is_prime(group.q)) return "q is composite";
    if (has_q && !crypto::order_divides(group.g, group.q, group.p)) return "g is not of order q";
    return crypto::is_prime(group.p) ? nullptr : "p is composite";
}

void check_public_value(const PublicKeyData& key, bool group_is_sound, const Path& path, Report& report) {
    const auto* group = key.get<Group>();
    if (key.y.negative() || key.y.bits() < 2 || (group_is_sound && !is_proper_element(key.y, group->p))) {
        report.add(group_bad_public_value, path, "y is not between 2 and p-2");
    } else if (group_is_sound && report.policy().thorough && group->q.present() &&
               !crypto::order_divides(key.y, group->q, group->p)) {
        report.add(group_bad_public_value, path, "y lies outside the subgroup of order q");
    }
}

void check_kea_value(const PublicKeyData& key, const Path& path, Report& report) {
    if (key.kea_wrapped)
        report.add(kea_key_wrapped, path, "y is wrapped in a DER INTEGER, and should fill the BIT STRING");
    if (bit_length(key.kea_y) < 2) report.add(group_bad_public_value, path, "y is 0 or 1");
}

}  // namespace

bool check_domain_numbers(const keys::Domain& domain, const KeyPaths& paths, Report& report) {
    if (domain.family() == KeyFamily::ec) return check_curve(domain, paths.parameters, report);
    const auto* group = domain.get<Group>();
    if (group == nullptr) return false;
    const char* fault = group_fault(*group, report.policy().thorough);
    if (fault != nullptr) report.add(group_bad_parameters, paths.parameters, "the group is unsound: ", fault);
    return fault == nullptr;
}

void check_key_numbers(const PublicKeyData& key, const KeyPaths& paths, Report& report) {
    const bool usable = check_domain_numbers(key, paths, report);
    if (key.malformed) {
        report.add(key_malformed, paths.key, Citing{key.algorithm->reference}, "the ", key.algorithm->name,
                   " key is malformed: ", key.malformed->message());
        return;
    }
    switch (key.family()) {
        case KeyFamily::rsa: return check_rsa(key, paths.key, report);
        case KeyFamily::dsa:
        case KeyFamily::dh: return check_public_value(key, usable, paths.key, report);
        case KeyFamily::kea: return check_kea_value(key, paths.key, report);
        case KeyFamily::ec: return check_point(key, usable, paths.key, report);
        case KeyFamily::montgomery:
        case KeyFamily::edwards: return check_rfc8410_point(key, paths.key, report);
        case KeyFamily::octets: return;
    }
}

}  // namespace keycodec::policy
