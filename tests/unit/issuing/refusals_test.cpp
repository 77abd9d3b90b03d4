// A bad draft is refused in the words of its own fields, and the signer never hears of it.
#include "support/issuing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(refusals_test)

// Each error as "rule at field", or else the code and the field.
template <class Issue>
std::string refusal(const Issue& issue, const std::string& kind = "ED25519") {
    bool called = false;
    const Signer signer(must(private_key(kind).public_key()), [&](ByteView input, const SignatureAlgorithm& algorithm) {
        called = true;
        return sign(input, algorithm, private_key(kind));
    });
    const auto outcome = issue(signer);
    BOOST_TEST(called == outcome.has_value());
    if (outcome) return "issued";
    std::string text;
    for (const Finding& finding : outcome.error().findings()) {
        if (finding.level == Level::error)
            text += (text.empty() ? "" : ", ") + std::string(finding.rule) + " at " + finding.path;
    }
    return text.empty() ? code_of(outcome) + " at " + outcome.error().place().path : text;
}

std::string leaf_with(const std::function<void(CertificateDraft&)>& change, const Policy& policy = {},
                      const Certificate& issuer = Authority().certificate) {
    CertificateDraft draft = leaf_draft();
    change(draft);
    return refusal([&](const Signer& signer) { return issue_certificate(draft, issuer, signer, policy); });
}

std::string crl_with(const std::function<void(CrlDraft&)>& change, const Policy& policy = {}) {
    CrlDraft draft = crl_draft();
    draft.revoked = {{1, new_year(2025)}, {2, new_year(2025), pkix::CRLReason::superseded}};
    change(draft);
    return refusal([&](const Signer& signer) { return issue_crl(draft, Authority().certificate, signer, policy); });
}

std::string request_for(const RequestDraft& draft) {
    return refusal([&](const Signer& signer) { return make_request(draft, signer); });
}

const auto unchanged = [](auto& /*draft*/) {};

BOOST_AUTO_TEST_CASE(each_field_of_a_certificate) {
    BOOST_TEST(leaf_with(unchanged) == "issued");
    BOOST_TEST(leaf_with([](auto& d) { d.serial = 0; }) == "certificate.bad-serial at serial");
    BOOST_TEST(leaf_with([](auto& d) { d.not_after = new_year(2024); }) == "certificate.dates-reversed at not_after");
    BOOST_TEST(leaf_with([](auto& d) { d.subject = "C=NLD"; }) == "name.irregular at subject");
    BOOST_TEST(leaf_with([](auto& d) { d.subject = ""; }) == "name.empty at subject");
    BOOST_TEST(leaf_with([](auto& d) { d.subject = "emailAddress=a@a.example"; }) == "extension.missing at alt_names");
    BOOST_TEST(leaf_with([](auto& d) { d.alt_names = {"DNS:a", "DNS:a b"}; }) == "name.bad-syntax at alt_names[1]");
    BOOST_TEST(leaf_with([](auto& d) { d.key_usage = KeyUsage::none; }) == "key-usage.empty at key_usage");
    BOOST_TEST(leaf_with([](auto& d) { d.key_usage = KeyUsage::undefined; }) == "key-usage.not-allowed at key_usage");
    BOOST_TEST(leaf_with([](auto& d) { d.basic_constraints.path_length = 1; }) ==
               "extension.misplaced at basic_constraints");
    BOOST_TEST(leaf_with([](auto& d) {
                   d.key_usage = KeyUsage::key_agreement;
                   d.ext_key_usage = {pkix::id_kp_codeSigning};
               }) == "extension.bad-value at ext_key_usage");
    BOOST_TEST(leaf_with([](auto& d) { d.key = public_key(with_last_bit_flipped(witness("P-256").spki())); }) ==
               "ec.bad-point at key");
}

BOOST_AUTO_TEST_CASE(the_callers_own_extensions) {
    const auto adding = [](const asn1::PKIX1Explicit88::Extension& extension) {
        return leaf_with([&](auto& d) { d.extensions = {{"2.999.77", false, null()}, extension}; });
    };
    BOOST_TEST(adding(must(make_extension(objects::ext_InhibitAnyPolicy, 0, false))) ==
               "extension.criticality at extensions[1]");
    BOOST_TEST(adding({"2.5.29.32", false, null()}) == "extension.malformed at extensions[1].extnValue");
    BOOST_TEST(adding({"2.5.29.17", false, sequence(dns_name(""))}) == "name.bad-syntax at extensions[1]");
    BOOST_TEST(adding({"2.5.29.19", true, null()}) == "malformed at extensions[1].extnValue");
    BOOST_TEST(adding({}) == "malformed at extensions[1]");
}

BOOST_AUTO_TEST_CASE(an_extension_that_is_copied_from_a_request_cant_make_a_ca) {
    BOOST_TEST(leaf_with([](auto& d) {
                   d.extensions = {must(make_extension(objects::ext_BasicConstraints, {true}))};
               }) == "certificate.duplicate-extension at extensions");
}

BOOST_AUTO_TEST_CASE(what_cant_be_written_at_all) {
    BOOST_TEST(leaf_with([](auto& d) { d.key.reset(); }) == "malformed at key");
    BOOST_TEST(leaf_with([](auto& d) { d.not_before.reset(); }) == "malformed at not_before");
    BOOST_TEST(leaf_with([](auto& d) { d.not_after = std::chrono::sys_seconds::max(); }) == "malformed at not_after");
    BOOST_TEST(leaf_with([](auto& d) { d.subject = "a"; }) == "malformed at subject");
    BOOST_TEST(leaf_with([](auto& d) { d.subject = asn1::PKIX1Explicit88::Name(); }) == "malformed at subject");
    BOOST_TEST(leaf_with([](auto& d) { d.alt_names = {"DNS:a", "b"}; }) == "malformed at alt_names[1]");
    BOOST_TEST(leaf_with([](auto& d) { d.alt_names = {pkix::GeneralName()}; }) == "malformed at alt_names[0]");
    BOOST_TEST(leaf_with([](auto& d) { d.ext_key_usage = {asn1::Oid()}; }) == "malformed at ext_key_usage");
    BOOST_TEST(leaf_with([](auto& d) {
                   d.extensions = {{"2.999.77", false, Bytes(2 << 20)}};
               }) == "limit at extensions[0]");
}

BOOST_AUTO_TEST_CASE(an_object_that_its_signature_would_make_too_large_is_not_signed) {
    for (const char* kind : {"RSA", "DSA", "P-521", "ED25519"}) {
        Policy policy;
        const auto issue = [&](const Signer& signer) { return issue_self_signed(root_draft(), signer, policy); };
        const std::size_t size = must(issue(private_key(kind))).der().size();
        policy.limits.object_bytes = size - 1;
        BOOST_TEST(refusal(issue, kind) == "limit at ", kind);
        policy.limits.object_bytes = size + 16;
        BOOST_TEST(refusal(issue, kind) == "issued", kind);
    }
}

BOOST_AUTO_TEST_CASE(no_field_is_blamed_that_the_caller_left_alone_or_got_right) {
    BOOST_TEST(mentions(leaf_with([](auto& d) {
                            d.alt_names = {"DNS:a"};
                            d.extensions = {{"2.5.29.17", false, sequence(dns_name("_"))}};
                        }),
                        "name.bad-syntax at extensions"));
    BOOST_TEST(leaf_with([](auto& d) {
                   d.key = public_key(sound_key("X25519"));
                   d.basic_constraints.ca = true;
               }).ends_with(" at key"));
    BOOST_TEST(crl_with([](auto& d) { d.this_update = new_year(1960); }) == "issued");

    CertificateDraft root = root_draft();
    const auto issue = [&](const Signer& signer) { return issue_self_signed(root, signer); };
    root.subject = "C=NLD";
    BOOST_TEST(refusal(issue) == "name.irregular at subject");
    root.subject = "CN=a";
    root.extensions = {{"2.5.29.14", false, octets({})}};
    BOOST_TEST(!mentions(refusal(issue), "at issuer"));
}

BOOST_AUTO_TEST_CASE(a_rule_can_be_waived_or_added) {
    BOOST_TEST(leaf_with([](auto& d) { d.serial = 0; }, allowing("certificate.bad-serial")) == "issued");
    BOOST_TEST(leaf_with(unchanged, under(Profile::cabf_tls)) == "signature.algorithm-not-allowed at signer");
    Policy strong;
    strong.min_strength = 192;
    BOOST_TEST(leaf_with(unchanged, strong) == "strength.below-minimum at signer, strength.below-minimum at key");
}

BOOST_AUTO_TEST_CASE(the_lists_of_a_policy_are_about_the_certified_key) {
    Policy policy;
    policy.allowed_algorithms = {must(KeyAlgorithm::find("EC"))};
    BOOST_TEST(leaf_with(unchanged, policy) == "issued");
    BOOST_TEST(code_of(Authority().issue(leaf_draft(), policy)) == "ok");
    BOOST_TEST(leaf_with([](auto& d) { d.key = public_key(sound_key("RSA")); }, policy) ==
               "key.algorithm-not-allowed at key");
}

BOOST_AUTO_TEST_CASE(a_blocked_key_does_not_sign) {
    Policy policy;
    policy.blocklists = {must(Blocklist::from_bytes(witness("ED25519").spki()))};
    BOOST_TEST(leaf_with(unchanged, policy) == "key.blocked at signer");
    BOOST_TEST(Authority().issue(leaf_draft(), policy).error().place().path == "signer");
}

BOOST_AUTO_TEST_CASE(the_issuer_must_be_allowed_to_sign) {
    const auto under_issuer = [](const Bytes& extensions) {
        return leaf_with(unchanged, {}, must(Certificate::from_der(SoundCertificate{.extensions = extensions}.der())));
    };
    BOOST_TEST(under_issuer({}) == "certificate.issuer-not-ca at issuer");
    BOOST_TEST(under_issuer(ca() + usage(KeyUsage::crl_sign)) == "key-usage.issuer-not-permitted at issuer");
}

BOOST_AUTO_TEST_CASE(an_issuer_of_version_1_must_be_a_root) {
    const auto issued_by = [](const Bytes& above) {
        const Bytes body = sequence(integer(1), algorithm(id::ed25519), above, sequence(utc_time(), utc_time()),
                                    name("Old"), witness("ED25519").spki());
        return must(Certificate::from_der(Signing().sign(body)));
    };
    BOOST_TEST(leaf_with(unchanged, {}, issued_by(name("Old"))) == "issued");
    const Certificate middle = issued_by(name("Other"));
    BOOST_TEST(leaf_with(unchanged, {}, middle) == "certificate.issuer-not-ca at issuer");
    const auto leaf =
        must(issue_certificate(leaf_draft(), middle, private_key("ED25519"), allowing("certificate.issuer-not-ca")));
    BOOST_TEST(ids(check(leaf, {}, Issuers({middle}))) == "");
}

BOOST_AUTO_TEST_CASE(no_policy_lets_another_key_sign) {
    const Policy lax = allowing("signature.key-mismatch", allowing("signature.invalid"));
    BOOST_TEST(leaf_with(unchanged, lax, Authority("ED25519#2").certificate) == "signature.key-mismatch at signer");
    BOOST_TEST(refusal([&](const Signer& signer) { return issue_self_signed(leaf_draft(), signer, lax); }) ==
               "signature.key-mismatch at signer");

    CertificateDraft restricted = root_draft();
    restricted.key = public_key(sound_key("RSASSA-PSS"));
    BOOST_TEST(refusal([&](const Signer& signer) { return issue_self_signed(restricted, signer, lax); }, "RSA") ==
               "signature.key-mismatch at signer");
}

BOOST_AUTO_TEST_CASE(a_plain_key_that_is_certified_for_pss_is_told_to_sign_with_that) {
    CertificateDraft restricted = root_draft();
    restricted.key = public_key(sound_key("RSASSA-PSS"));
    const Signer plain(private_key("RSA"));
    BOOST_TEST(mentions(
        issue_self_signed(restricted, plain).error().message(),
        "the key that is certified is of the algorithm RSASSA-PSS, and can't make these "
        "sha256WithRSAEncryption signatures; give RSASSA-PSS and the key's parameters to Signer::with_algorithm"));
    const Signer advised = plain.with_algorithm(must(Signer(*restricted.key, {}).algorithm()));
    BOOST_TEST(verdict(verify(must(issue_self_signed(restricted, advised)))) == "verified");

    const DigestAlgorithm hash = must(DigestAlgorithm::find("SHA-384"));
    restricted.key = must(PublicKey::from_rsa_pss(restricted.key->rsa().value(), PssParameters{hash, hash, 48}));
    BOOST_TEST(
        mentions(issue_self_signed(restricted, advised).error().message(), "restricted to SHA-384, not SHA-256"));
}

BOOST_AUTO_TEST_CASE(a_broken_hash_is_refused) {
    const auto with_md5 = [](const Signer& signer) {
        return issue_self_signed(root_draft(), signer.with_algorithm(must(SignatureAlgorithm::find("RSA-MD5"))));
    };
    BOOST_TEST(refusal(with_md5, "RSA") == "strength.broken-hash at signer");
}

BOOST_AUTO_TEST_CASE(each_field_of_a_crl) {
    BOOST_TEST(crl_with(unchanged) == "issued");
    BOOST_TEST(crl_with([](auto& d) { d.this_update.reset(); }) == "malformed at this_update");
    BOOST_TEST(crl_with([](auto& d) { d.next_update.reset(); }) == "crl.next-update-absent at next_update");
    BOOST_TEST(crl_with([](auto& d) { d.number = -1; }) == "der.constraint at number");
    BOOST_TEST(crl_with([](auto& d) { d.revoked[1].serial = -1; }) == "certificate.bad-serial at revoked[1].serial");
    BOOST_TEST(crl_with([](auto& d) { d.revoked[1].date = {}; }) == "malformed at revoked[1].date");
    BOOST_TEST(crl_with([](auto& d) { d.revoked[0].reason = pkix::CRLReason::removeFromCRL; }) ==
               "extension.bad-value at revoked[0].reason");
    BOOST_TEST(crl_with([](auto& d) { d.revoked[0].reason = static_cast<pkix::CRLReason>(7); }) ==
               "extension.malformed at revoked[0].reason");
    BOOST_TEST(crl_with([](auto& d) { d.revoked[1].extensions = {must(make_extension(objects::ext_CRLNumber, 1))}; }) ==
               "extension.misplaced at revoked[1].extensions[0]");
}

BOOST_AUTO_TEST_CASE(each_field_of_a_request) {
    BOOST_TEST(request_for({.alt_names = {"DNS:a"}}) == "issued");
    BOOST_TEST(request_for({}) == "name.empty at subject");
    BOOST_TEST(request_for({.subject = "CN=a", .alt_names = {"email:a"}}) == "name.bad-syntax at alt_names[0]");
    BOOST_TEST(request_for({.subject = "CN=a", .basic_constraints = BasicConstraints{true}}) == "issued");
    BOOST_TEST(request_for({.subject = "CN=a", .attributes = {{.type = "2.999.77"}}}) == "malformed at attributes[0]");
    BOOST_TEST(request_for({.subject = "CN=a", .attributes = {{"1.2.840.113549.1.9.14", {asn1::Any{null()}}}}}) ==
               "malformed at attributes[0]");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
