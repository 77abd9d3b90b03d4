#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(usage_rules_test)

constexpr KeyUsage ds = KeyUsage::digital_signature;
constexpr KeyUsage nr = KeyUsage::non_repudiation;
constexpr KeyUsage ke = KeyUsage::key_encipherment;
constexpr KeyUsage de = KeyUsage::data_encipherment;
constexpr KeyUsage ka = KeyUsage::key_agreement;
constexpr KeyUsage cs = KeyUsage::key_cert_sign;
constexpr KeyUsage cr = KeyUsage::crl_sign;
constexpr KeyUsage eo = KeyUsage::encipher_only;
constexpr KeyUsage dc = KeyUsage::decipher_only;
constexpr KeyUsage any = KeyUsage::none;

std::string with_usage(const char* kind, KeyUsage bits_set, Role role = Role::end_entity, const Policy& policy = {}) {
    const Bytes der =
        certificate({.key = sound_key(kind), .extensions = {usage(bits_set), role == Role::ca ? ca() : Bytes{}}});
    return fired(der, allowing("strength.weak-key", policy));
}

BOOST_AUTO_TEST_CASE(each_algorithm_allows_and_needs_the_bits_of_its_standard) {
    struct Row {
        const char* kind;
        KeyUsage allowed, end_entity_needs, ca_needs;
    };
    const KeyUsage signing = ds | nr | cs | cr;
    const KeyUsage agreeing = ka | eo | dc;
    const std::vector<Row> rows{{"RSA", signing | ke | de, any, any},
                                {"RSASSA-PSS", signing, ds | nr, any},
                                {"RSAES-OAEP", ke | de, any, any},
                                {"DSA", signing, any, any},
                                {"DH", agreeing, ka, ka},
                                {"KEA", agreeing, ka, ka},
                                {"EC", signing | agreeing, any, any},
                                {"ecDH", agreeing, ka, ka},
                                {"ecMQV", agreeing, ka, ka},
                                {"X25519", agreeing, ka, ka},
                                {"X448", agreeing, ka, ka},
                                {"Ed25519", signing, ds | nr | cr, cs},
                                {"Ed448", signing, ds | nr | cr, cs},
                                {"ML-DSA-44", signing, any, any},
                                {"SLH-DSA-SHA2-128s", signing, any, any},
                                {"ML-KEM-768", ke, ke, ke}};
    for (const Row& row : rows) {
        const PublicKey key = public_key(sound_key(row.kind));
        BOOST_TEST((allowed_key_usage(key, Role::ca) == row.allowed), row.kind);
        BOOST_TEST((allowed_key_usage(key, Role::end_entity) == (row.allowed & ~cs)), row.kind);
        for (const KeyUsage bit : {ds, nr, ke, de, ka, cs, cr, eo, dc}) {
            for (const auto& [role, needs] :
                 {std::pair(Role::end_entity, row.end_entity_needs), std::pair(Role::ca, row.ca_needs)}) {
                const std::string found = with_usage(row.kind, bit, role);
                BOOST_TEST_INFO_SCOPE(row.kind << " " << names_of(bit)[0] << ": " << found);
                BOOST_TEST(bool(mentions(found, "key-usage.not-allowed")) == !has_any(row.allowed, bit));
                BOOST_TEST(bool(mentions(found, "key-usage.missing-required")) ==
                           (needs != any && !has_any(needs, bit)));
                BOOST_TEST(ids(check_key_usage(key, bit, role)) == found);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_finding_says_what_to_do_and_cites_the_algorithms_standard) {
    const Findings findings = check(read_one(certificate({.key = sound_key("EC"), .extensions = {usage(ds | ke)}})));
    BOOST_TEST(to_string(findings.at(0)) ==
               "key-usage.not-allowed: EC keys may not assert keyEncipherment; use keyAgreement "
               "(tbsCertificate.extensions[0]; RFC 8813 §3)");
}

BOOST_AUTO_TEST_CASE(some_bits_depend_on_others_or_on_the_role) {
    BOOST_TEST(with_usage("RSA", KeyUsage::none) == "key-usage.empty");
    BOOST_TEST(with_usage("RSA", ds | KeyUsage::undefined) == "key-usage.not-allowed");
    BOOST_TEST(with_usage("RSA", cs) == "key-usage.cert-sign-without-ca");
    BOOST_TEST(with_usage("RSA", cr) == "");
    BOOST_TEST(with_usage("EC", ds | eo) == "key-usage.only-without-agreement");
    BOOST_TEST(with_usage("EC", ka | eo) == "");
    BOOST_TEST(with_usage("EC", ka | eo | dc) == "key-usage.encipher-and-decipher");
    BOOST_TEST(with_usage("EC", cs | ka, Role::ca) == "key-usage.discouraged-mix");
    BOOST_TEST(with_usage("RSA", cr | de) == "key-usage.discouraged-mix");
    BOOST_TEST(with_usage("RSAES-OAEP", ke | de) == "key-usage.discouraged-mix");
    BOOST_TEST(with_usage("RSA", ke | de) == "");
}

BOOST_AUTO_TEST_CASE(the_older_profiles_differ) {
    const Policy of_2000 = under(Profile::pkalgs_2000);
    for (const Policy& older : {under(Profile::ecc_2008), of_2000}) {
        BOOST_TEST(with_usage("RSA", cr, Role::end_entity, older) == "key-usage.crl-sign-without-ca");
        BOOST_TEST(with_usage("Ed25519", ds, Role::ca, older) == "");
        BOOST_TEST(with_usage("Ed448", cr, Role::end_entity, older) ==
                   "key-usage.crl-sign-without-ca key-usage.missing-required");
        BOOST_TEST((allowed_key_usage(public_key(sound_key("DSA")), Role::end_entity, older) == (ds | nr)));
    }
    BOOST_TEST(with_usage("EC", ka, Role::end_entity, under(Profile::ecc_2008)) == "");
    BOOST_TEST(with_usage("EC", ka, Role::end_entity, of_2000) == "key-usage.not-allowed");
    BOOST_TEST(with_usage("DH", eo, Role::end_entity, of_2000) == "key-usage.only-without-agreement");
}

BOOST_AUTO_TEST_CASE(the_extension_is_written_once_critical_and_in_der) {
    const auto with = [](const std::vector<Bytes>& extensions) {
        return fired(certificate({.extensions = extensions}));
    };
    const auto written = [&](const Bytes& value, const Bytes& critical = boolean(true)) {
        return with({extension("2.5.29.15", value, critical)});
    };
    BOOST_TEST(written(bits({0x80}, 7)) == "");
    BOOST_TEST(written(bits({0x80})) == "der.named-bits-padded");
    BOOST_TEST(written(bits({0x80, 0x00}, 7)) == "der.named-bits-padded");
    BOOST_TEST(written(bits({0x06})) == "der.named-bits-padded key-usage.cert-sign-without-ca");
    BOOST_TEST(written(bits({0x81}, 7)) == "key-usage.malformed");
    BOOST_TEST(written(integer(1)) == "key-usage.malformed");
    BOOST_TEST(written(bits({0x80}, 7), {}) == "key-usage.not-critical");
    BOOST_TEST(written(bits({0x80}, 7), boolean(false)) == "der.default-encoded key-usage.not-critical");
    BOOST_TEST(with({extension("2.5.29.19", sequence(boolean(false)))}) == "der.default-encoded");
    BOOST_TEST(fired(certificate({.version = tagged(0, integer(0))})) == "der.default-encoded");
    BOOST_TEST(with({usage(ds), usage(ds)}) == "certificate.duplicate-extension");
    BOOST_TEST(with({usage(cs), ca(), ca()}) == "certificate.duplicate-extension");
    BOOST_TEST(with({ca()}) == "key-usage.absent-in-ca");
}

BOOST_AUTO_TEST_CASE(a_request_is_judged_like_a_certificate) {
    BOOST_TEST(fired(request({.key = sound_key("EC"), .extensions = {usage(ke)}, .signer = ec_signer()})) ==
               "key-usage.not-allowed");
}

BOOST_AUTO_TEST_CASE(nothing_is_promised_for_an_unknown_algorithm) {
    const PublicKey key = public_key(spki(algorithm(id::unknown), {1}));
    BOOST_TEST((allowed_key_usage(key, Role::ca) == KeyUsage::none));
    BOOST_TEST(ids(check_key_usage(key, ds, Role::ca)) == "key.unknown-algorithm");
}

BOOST_AUTO_TEST_CASE(an_issuer_with_a_usage_has_the_bit_for_what_it_signs) {
    const auto issuer = [](KeyUsage bits_set) {
        return certificate({.extensions = {ca(), usage(bits_set)}, .subject = "issuer"});
    };
    BOOST_TEST(fired(certificate(), {}, issuers({issuer(cs)})) == "");
    BOOST_TEST(fired(certificate(), {}, issuers({issuer(cr)})) == "key-usage.issuer-not-permitted");
    BOOST_TEST(fired(crl(), {}, issuers({issuer(cr)})) == "");
    BOOST_TEST(fired(crl(), {}, issuers({issuer(cs)})) == "key-usage.issuer-not-permitted");
    BOOST_TEST(fired(crl(), {}, issuers({issuer(cs), issuer(cr)})) == "", "the same key, certified twice");
    BOOST_TEST(verdict(verify(must(Crl::from_der(crl())), issuers({issuer(cs)}))) == "verified");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
