// Keys that are well-formed, and that anyone can break or the caller does not want. `verify` applies none of these.
#include "core/work.hpp"
#include "crypto/cost.hpp"
#include "crypto/curves/rfc8410.hpp"
#include "crypto/rsa/weak_keys.hpp"
#include "policy/profiles.hpp"
#include "policy/rules/key_rules.hpp"

namespace keycodec::policy {
namespace {

using enum RuleId;

constexpr std::string_view replace_key = ", so anyone can find the private key; make a new key";

void check_factors(ByteView n, const Path& path, Report& report) {
    const bool small = report.is_on(rsa_small_factor);
    const bool close = report.is_on(rsa_close_primes);
    const bool roca = report.is_on(rsa_roca);
    if (!small && !close && !roca) return;
    crypto::Modulus modulus(n);
    if (small && modulus.has_small_factor())
        report.add(rsa_small_factor, path, "the modulus has a small factor", replace_key,
                   ", or if this one was copied by hand, copy it again");
    if (close && modulus.yields_to_fermat())
        report.add(rsa_close_primes, path, "the modulus's factors are close together", replace_key,
                   " with other software");
    if (roca && modulus.has_roca_form())
        report.add(rsa_roca, path, "the key was made by a chip with the ROCA flaw", replace_key,
                   " elsewhere, or after a firmware update");
}

void check_private_exponent(ByteView n, ByteView e, const Path& path, Report& report) {
    if (!crypto::may_yield_to_wiener(n, e) || !report.is_on(rsa_short_private_exponent)) return;
    const std::size_t cost = 2 * crypto::cost_of_power(bit_length(n), bit_length(n) + bit_length(e));
    if (const auto failure = Work(report.policy().limits).spend(cost, "testing an exponent this large")) {
        report.add(key_unchecked, path, "the key can't be checked: ", failure->message());
    } else if (crypto::yields_to_wiener(n, e)) {
        report.add(rsa_short_private_exponent, path, "the private exponent is short", replace_key,
                   " with the public exponent 65537");
    }
}

void check_rsa_sizes(const keys::PublicKeyData& key, const Path& path, Report& report) {
    const tables::Profile* profile = declared(report.policy().profile);
    if (profile != nullptr && (key.modulus_bits < profile->least_modulus_bits ||
                               key.modulus_bits % std::max<std::size_t>(profile->modulus_step, 1) != 0)) {
        report.add(rsa_size_not_allowed, path, Citing{profile->reference}, "the modulus has ", key.modulus_bits,
                   " bits; make a key with ", profile->least_modulus_bits, " or more",
                   profile->modulus_step > 1 ? concat(", in a multiple of ", profile->modulus_step) : "");
    }
    if (!report.is_on(rsa_unusual_exponent)) return;
    if (key.exponent.bits() > 256 || key.exponent.value().value_or(65537) < 65537)
        report.add(rsa_unusual_exponent, path,
                   "the public exponent is outside 2^16+1 to 2^256−1; make a key with 65537");
}

// Where a waiver lets a negative modulus pass, it is used without its sign.
[[gnu::noinline]] void check_rsa_weakness(const keys::PublicKeyData& key, const Path& path, Report& report) {
    check_rsa_sizes(key, path, report);
    if (report.fired(rsa_bad_modulus) && !report.tolerates(rsa_bad_modulus)) return;
    const ByteView n = key.modulus.contents();
    check_factors(n, path, report);
    if (!key.modulus.odd() || key.modulus_bits < 2) return;
    if (!report.fired(rsa_bad_exponent) || report.tolerates(rsa_bad_exponent))
        check_private_exponent(n, key.exponent.contents(), path, report);
    if (!report.policy().thorough || !report.is_on(rsa_prime_power)) return;
    const auto judgement = crypto::judge_prime_power(n);
    if (judgement.is_unsound()) report.add(rsa_prime_power, path, judgement.reason, replace_key);
    if (judgement.is_unchecked()) report.add(key_unchecked, path, "the key can't be checked: ", judgement.reason);
}

}  // namespace

void check_weakness(const keys::PublicKeyData& key, const Path& path, Report& report) {
    if (key.family() == keys::KeyFamily::rsa) return check_rsa_weakness(key, path, report);
    if (key.family() != keys::KeyFamily::edwards || !report.is_on(key_not_canonical)) return;
    if (crypto::examine_edwards_point(key.bits.octets).canonical && !crypto::is_on_edwards_curve(key.bits.octets))
        report.add(key_not_canonical, path, "the point is not on the curve, so this is no key; export it again");
}

}  // namespace keycodec::policy
