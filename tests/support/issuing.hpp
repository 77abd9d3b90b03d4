// A CA, and drafts that pass, for the tests of issuing.
#pragma once

#include <keycodec/issuing.hpp>

#include "support/sound.hpp"

namespace test {

namespace objects = asn1::PKIX1Implicit_2009;
namespace pkix = asn1::PKIX1Implicit88;

inline std::chrono::sys_seconds new_year(int year) { return std::chrono::sys_days(std::chrono::year(year) / 1 / 1); }

inline CertificateDraft root_draft() {
    return {
        .subject = "CN=Root", .not_before = new_year(2025), .not_after = new_year(2035), .basic_constraints = {true}};
}

inline CertificateDraft leaf_draft(const Bytes& key = witness("P-256#2").spki()) {
    return {.subject = "CN=a", .key = public_key(key), .not_before = new_year(2025), .not_after = new_year(2026)};
}

inline CrlDraft crl_draft() { return {.this_update = new_year(2025), .next_update = new_year(2026)}; }

struct Authority {
    explicit Authority(const std::string& kind = "ED25519")
        : key(private_key(kind)), certificate(must(issue_self_signed(root_draft(), key))) {}

    [[nodiscard]] Result<Certificate> issue(const CertificateDraft& draft, const Policy& policy = {}) const {
        return issue_certificate(draft, certificate, key, policy);
    }
    [[nodiscard]] Result<Crl> issue(const CrlDraft& draft, const Policy& policy = {}) const {
        return issue_crl(draft, certificate, key, policy);
    }

    // Whether the lint passes it, and its signature holds.
    [[nodiscard]] bool signed_well(const SignedObject& object) const {
        const Issuers above({certificate});
        return worst_level(check(object, linting(), above)) < Level::error && verify(object, above).verified;
    }

    PrivateKey key;
    Certificate certificate;
};

}  // namespace test
