#include "issuing/job.hpp"

#include "policy/rules/object_rules.hpp"

namespace keycodec::issuing {

Job::Job(const Certificate* issuer, const Signer& signer, const Policy& policy)
    : parts(policy),
      key(parts.unless_failed(signer.public_key(), "signer")),
      issuer_(issuer),
      signer_(signer),
      algorithm_(parts.unless_failed(signer.algorithm(), "signer")) {}

ByteView Job::issuers_key_id() {
    const ByteView own = x509::subject_key_id(x509::data_of(*issuer_));
    return own.empty() ? parts.key_id(issuer_->public_key(), "issuer") : own;
}

std::size_t Job::longest_signature() const {
    constexpr std::size_t around_r_and_s = 12;
    const keys::Domain& domain = keys::domain_of(key.value());
    return std::max({std::size_t{entry_of(algorithm_.value()).value_size}, octets_for(domain.modulus_bits),
                     2 * octets_for(domain.order_bits()) + around_r_and_s});
}

Failure Job::lint(const SignedObject& draft, const DraftFields& fields, Findings& findings) const {
    Policy linting = parts.policy;
    linting.lint = true;
    policy::Report report(linting);
    policy::check_before_signing(draft, issuer_, key.value(), report);
    report.change_paths([&](const Finding& finding) { return fields.of(finding.path, finding.rule); });
    Failure failure = report.strict_rejection();
    findings = std::move(report).take();
    return failure;
}

// As in `check`, the lists of what is allowed are about the key that is certified, and not about its issuer's.
Result<Bytes> Job::sign(ByteView body) const {
    Policy for_signer = parts.policy;
    for_signer.allowed_algorithms.reset();
    for_signer.allowed_curves.reset();
    for_signer.lint = false;
    auto signature = signer_.sign(body, for_signer);
    if (signature) return signature;
    Findings findings = signature.error().findings();
    for (Finding& finding : findings) finding.path = "signer";
    const auto first = std::ranges::find(findings, Level::error, &Finding::level);
    std::string message = first != findings.end() ? to_string(*first) : signature.error().message();
    return Error(signature.error().code(), std::move(message), {.path = "signer"}, std::move(findings));
}

}  // namespace keycodec::issuing
