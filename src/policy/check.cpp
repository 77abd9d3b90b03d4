#include <keycodec/check.hpp>

#include "formats/object.hpp"
#include "policy/rules/key_rules.hpp"
#include "policy/rules/object_rules.hpp"
#include "policy/signatures/issuer_index.hpp"

namespace keycodec {

using policy::Report;

namespace {

void check_ssh_entry(const SshEntry& entry, Report& report) {
    using enum policy::RuleId;
    if (formats::is_revoked(entry)) report.add(ssh_revoked, {}, "the line marks this key as @revoked; do not use it");
    std::vector<std::string_view> ways;
    const std::string options = "with " + quoted(entry.options);
    if (!entry.options.empty()) ways.emplace_back(options);
    if (contains(entry.type, "-cert-")) ways.emplace_back("in a certificate");
    if (entry.type.starts_with("sk-")) ways.emplace_back("from a security key");
    if (!ways.empty())
        report.add(ssh_restricted, {}, "the key came ", join(ways, " and "), ", and the plain key does not say so");
}

void check_container(const formats::ContainerFacts& container, Report& report) {
    using enum policy::RuleId;
    policy::note_weak_cipher(container.weak_cipher, report);
    if (!container.irregular.empty()) report.add(jwk_irregular, {}, container.irregular);
    if (!container.lenient.empty()) report.add(der_lenient, {}, container.lenient);
    if (!container.number_length.empty()) report.add(jwk_number_length, {}, container.number_length);
    if (!container.algorithm_mismatch.empty()) report.add(jwk_algorithm_mismatch, {}, container.algorithm_mismatch);
    if (!container.certificate_mismatch.empty())
        report.add(jwk_certificate_mismatch, Path("x5c"), container.certificate_mismatch);
    if (container.ssh) check_ssh_entry(*container.ssh, report);
    if (!container.second_key.empty()) report.add(ssh_second_key, {}, container.second_key);
}

}  // namespace

bool policy::check_object(const Object& object, const Issuers& issuers, Report& report) {
    if (const auto& container = Access::data(object).container) check_container(*container, report);
    if (const auto& data = Access::data(object); data.wrong_label)
        report.add(RuleId::pem_wrong_label, {}, "the label is ", quoted(*data.wrong_label),
                   ", and the content is read as what it is: ", quoted(data.right_label));
    if (index_of(issuers) != nullptr &&
        (object.as<PublicKey>() != nullptr || object.as<keynote::Assertion>() != nullptr)) {
        report.add(RuleId::signature_not_issued, {}, "this is a ",
                   object.as<PublicKey>() != nullptr ? "bare key" : "KeyNote assertion",
                   " and no certificate, so it was not held against the issuers");
    }
    if (const auto* signed_object = object.as<SignedObject>())
        return check_signed_object(*signed_object, issuers, report);
    if (const auto* key = object.as<PublicKey>()) check_public_key(keys::data_of(*key), policy::key_info_paths, report);
    if (const auto* key = object.as<PrivateKey>()) check_private_key(keys::data_of(*key), report);
    if (const auto* parameters = object.as<DomainParameters>()) check_parameters(keys::domain_of(*parameters), report);
    if (const auto* assertion = object.as<keynote::Assertion>()) keynote::check_assertion(*assertion, report);
    return false;
}

Findings check(const PublicKey& key, const Policy& policy) {
    Report report(policy);
    policy::check_public_key(keys::data_of(key), policy::key_info_paths, report);
    return std::move(report).take();
}

Findings check(const PrivateKey& key, const Policy& policy) { return check(formats::make_object(key), policy); }

Findings check(const DomainParameters& parameters, const Policy& policy) {
    return check(formats::make_object(parameters), policy);
}

Findings check(const SignedObject& object, const Policy& policy, const Issuers& issuers) {
    Report report(policy);
    policy::check_signed_object(object, issuers, report);
    return std::move(report).take();
}

Findings check(const Object& object, const Policy& policy, const Issuers& issuers) {
    Report report(policy);
    policy::check_object(object, issuers, report);
    return std::move(report).take();
}

}  // namespace keycodec
