#include "policy/detached.hpp"

#include <keycodec/verify.hpp>

#include "keys/numbers.hpp"
#include "policy/key_rules.hpp"

namespace keycodec {
namespace policy {
namespace {

void check_choice(const SignatureAlgorithm& algorithm, Report& report) {
    check_hash(algorithm, Purpose::verify, {}, report);
    if (const auto& parameters = algorithm.pss_parameters()) check_pss({*parameters, {}}, Purpose::verify, {}, report);
}

}  // namespace

Result<Bytes> sign_if_allowed(const crypto::Scheme& scheme, ByteView message, const PrivateKey& key,
                              const Policy& policy) {
    Report report(policy);
    const bool fits = check_signer_fit(scheme.algorithm, keys::data_of(key), {}, report);
    check_choice(scheme.algorithm, report);
    check_private_key(keys::data_of(key), report);
    if (auto failure = report.rejection()) return *failure;
    if (!fits) return unsupported("this key can't make ", scheme.algorithm.name(), " signatures");
    // One signature by an RSA key whose numbers disagree can give its primes away.
    if (report.fired(RuleId::private_key_mismatch)) return malformed("the key contradicts itself");
    const auto numbers = keys::numbers_of(keys::data_of(key), keys::Restrictions::drop);
    if (!numbers) return numbers.error();
    return crypto::make_signature(scheme, *numbers, {message}, policy.crypto);
}

}  // namespace policy

Verdict verify(ByteView message, ByteView signature, const SignatureAlgorithm& algorithm, const PublicKey& key,
               const Policy& policy) {
    policy::Report report(policy);
    policy::check_choice(algorithm, report);
    const bool holds =
        policy::check_signature_value(algorithm, codec::Bits(signature), {}, report) &&
        policy::verify_claim({{algorithm}, {message}, signature, ""}, key, policy::Signer::another, {}, report);
    if (!holds) policy::note_nothing_to_verify({}, report);
    return {holds && !report.has_error(), std::move(report).take()};
}

Result<Bytes> sign(ByteView message, const SignatureAlgorithm& algorithm, const PrivateKey& key, const Policy& policy) {
    return policy::sign_if_allowed({algorithm}, message, key, policy);
}

}  // namespace keycodec
