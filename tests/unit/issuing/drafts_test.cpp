// What is written for a draft that passes.
#include <set>

#include "support/issuing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(drafts_test)

using enum KeyUsage;

Bytes key_id_of(const std::string& kind) { return digest("SHA1", key_bits(kind)); }
Bytes issuer_id(const Bytes& id) { return uncritical("2.5.29.35", sequence(tlv(0x80, id))); }

BOOST_AUTO_TEST_CASE(a_leaf_is_what_rfc_5280_describes) {
    CertificateDraft draft = leaf_draft();
    draft.subject = "C=NL, CN=a";
    draft.not_after = new_year(2050);
    draft.serial = 128;
    draft.alt_names = {"DNS:a.example", "IP:192.0.2.1"};
    draft.ext_key_usage = {pkix::id_kp_serverAuth};
    const Bytes extensions =
        sequence(extension("2.5.29.19", sequence()), extension("2.5.29.15", bits({0x80}, 7)),
                 uncritical("2.5.29.37", sequence(oid("1.3.6.1.5.5.7.3.1"))),
                 uncritical("2.5.29.17", sequence(dns_name("a.example"), tlv(0x87, {192, 0, 2, 1}))),
                 uncritical("2.5.29.14", octets(key_id_of("P-256#2"))), issuer_id(key_id_of("ED25519")));
    const Bytes subject =
        sequence(set(attribute("2.5.4.6", tlv(0x13, ascii("NL")))), set(attribute("2.5.4.3", utf8("a"))));
    const Bytes body = sequence(tagged(0, integer(2)), integer(128), algorithm(id::ed25519), name("Root"),
                                sequence(utc_time(), tlv(0x18, ascii("20500101000000Z"))), subject,
                                witness("P-256#2").spki(), tagged(3, extensions));
    BOOST_TEST(hex_of(must(Authority().issue(draft)).der()) == hex_of(Signing().sign(body)));
}

BOOST_AUTO_TEST_CASE(a_request_has_its_attributes_even_if_they_are_empty) {
    const auto body = [](const Bytes& attributes) {
        return Signing().sign(sequence(integer(0), name("a"), witness("ED25519").spki(), tagged(0, attributes)));
    };
    RequestDraft draft{.subject = "CN=a"};
    BOOST_TEST(hex_of(must(make_request(draft, private_key("ED25519"))).der()) == hex_of(body({})));

    draft.alt_names = {"DNS:a"};
    draft.attributes = {{"1.2.840.113549.1.9.7", {asn1::Any{utf8(std::string(40, 'p'))}}}};
    const Bytes asked = sequence(uncritical("2.5.29.17", sequence(dns_name("a"))));
    const Bytes sorted = sequence(oid("1.2.840.113549.1.9.14"), set(asked)) +
                         sequence(oid("1.2.840.113549.1.9.7"), set(utf8(std::string(40, 'p'))));
    BOOST_TEST(hex_of(must(make_request(draft, private_key("ED25519"))).der()) == hex_of(body(sorted)));
}

BOOST_AUTO_TEST_CASE(a_crl_leaves_out_an_empty_list_and_an_unspecified_reason) {
    SoundCrl expected{.issuer = name("Root"),
                      .next_update = utc_time("260101000000Z"),
                      .required = issuer_id(key_id_of("ED25519")) + uncritical("2.5.29.20", integer(1'735'689'600))};
    CrlDraft draft = crl_draft();
    BOOST_TEST(hex_of(must(Authority().issue(draft)).der()) == hex_of(expected.der()));

    draft.revoked = {{7, new_year(2025)}, {5, new_year(2025), pkix::CRLReason::keyCompromise}};
    expected.list = sequence(crl_entry(integer(7)), crl_entry(integer(5), uncritical("2.5.29.21", tlv(0x0A, {1}))));
    BOOST_TEST(hex_of(must(Authority().issue(draft)).der()) == hex_of(expected.der()));
}

BOOST_AUTO_TEST_CASE(a_crl_may_be_larger_than_any_other_object) {
    CrlDraft draft = crl_draft();
    for (int serial = 1; serial <= 60'000; ++serial) draft.revoked.push_back({serial, new_year(2025)});
    const Authority ca;
    const Crl crl = must(ca.issue(draft));
    BOOST_TEST(crl.der().size() > Limits().object_bytes);
    BOOST_TEST(crl.find_entry(hex("00ea60")).has_value());
    Policy small;
    small.limits.crl_bytes = 100'000;
    BOOST_TEST(mentions(to_string(ca.issue(draft, small).error()), "Limits::crl_bytes"));
}

BOOST_AUTO_TEST_CASE(the_default_serial_is_random_and_positive) {
    const Authority ca;
    std::set<std::string> seen;
    for (int i = 0; i < 50; ++i) {
        const Certificate leaf = must(ca.issue(leaf_draft()));
        BOOST_TEST((leaf.serial().size() == 16 && leaf.serial()[0] >> 6 == 1));
        seen.insert(hex_of(leaf.serial()));
    }
    BOOST_TEST(seen.size() == 50U);
    const CertificateDraft draft = leaf_draft();
    const NoRandomNumbers none;
    BOOST_TEST(ca.issue(draft).error().place().path == "serial");
}

BOOST_AUTO_TEST_CASE(a_time_is_a_utc_time_from_1950_to_2049) {
    const std::chrono::seconds second(1);
    BOOST_TEST(must(to_asn1(new_year(1950) - second)).generalTime()->text == "19491231235959Z");
    BOOST_TEST(must(to_asn1(new_year(1950))).utcTime()->text == "500101000000Z");
    BOOST_TEST(must(to_asn1(new_year(2050) - second)).utcTime()->text == "491231235959Z");
    BOOST_TEST(must(to_asn1(new_year(10'000) - second)).generalTime()->text == "99991231235959Z");
    BOOST_TEST(code_of(to_asn1(new_year(10'000))) == "malformed");
}

BOOST_AUTO_TEST_CASE(each_kind_of_key_gets_a_usage_that_it_may_have) {
    const Authority ca;
    const Policy unchecked = allowing("key.unchecked");
    for (const auto& [usage, kinds] : std::vector<std::pair<KeyUsage, std::vector<const char*>>>{
             {digital_signature, {"RSA", "RSASSA-PSS", "DSA", "EC", "Ed25519", "Ed448", "ML-DSA-44"}},
             {key_agreement, {"DH", "DH-PKCS3", "KEA", "ecDH", "ecMQV", "X25519", "X448"}},
             {key_encipherment, {"RSAES-OAEP", "ML-KEM-768"}}}) {
        for (const std::string_view kind : kinds) {
            const Certificate leaf =
                must(ca.issue(leaf_draft(sound_key(kind)), kind.starts_with("ML") ? unchecked : Policy()));
            BOOST_TEST((leaf.key_usage() == usage), kind);
            BOOST_TEST(hex_of(leaf.public_key().der()) == hex_of(sound_key(kind)));
            BOOST_TEST(ca.signed_well(leaf), kind);
        }
    }
    BOOST_TEST((ca.certificate.key_usage() == (digital_signature | key_cert_sign | crl_sign)));
}

BOOST_AUTO_TEST_CASE(the_issuers_name_and_key_identifier_are_copied_byte_for_byte) {
    const Bytes odd = name_with("2.5.4.3", tlv(0x14, ascii("  R\xE9 ")));
    const auto under_issuer = [&](const Bytes& extensions) {
        const SoundCertificate issuer{.subject = odd, .extensions = extensions};
        return must(issue_certificate(leaf_draft(), must(Certificate::from_der(issuer.der())), private_key("ED25519")));
    };
    const Certificate leaf = under_issuer(ca_extensions());
    BOOST_TEST(hex_of(leaf.raw_issuer()) == hex_of(odd));
    BOOST_TEST(hex_of(must(must(leaf.extension(objects::ext_AuthorityKeyIdentifier)).keyIdentifier)) == "01");
    BOOST_TEST(hex_of(must(must(under_issuer(ca()).extension(objects::ext_AuthorityKeyIdentifier)).keyIdentifier)) ==
               hex_of(key_id_of("ED25519")));
}

BOOST_AUTO_TEST_CASE(an_issuers_name_is_not_sorted_again) {
    const Bytes unsorted = sequence(set(attribute("2.5.4.10", utf8("a")), attribute("2.5.4.3", utf8("a"))));
    const auto issuer = must(Certificate::from_der(SoundCertificate{.subject = unsorted, .extensions = ca()}.der()));
    const auto issue = [&](const Policy& policy) {
        return issue_certificate(leaf_draft(), issuer, private_key("ED25519"), policy);
    };
    BOOST_TEST(issue({}).error().place().path == "issuer");
    BOOST_TEST(hex_of(must(issue(allowing("der.unsorted-set"))).raw_issuer()) == hex_of(unsorted));
}

BOOST_AUTO_TEST_CASE(a_key_may_inherit_its_group_and_then_issue) {
    const Authority top("DSA");
    CertificateDraft draft = root_draft();
    draft.subject = "CN=Below";
    draft.key = public_key(spki(algorithm(id::dsa), key_bits("DSA")));
    const Certificate below = must(top.issue(draft));
    const Certificate leaf = must(issue_certificate(leaf_draft(), below, top.key));
    BOOST_TEST(verdict(verify(leaf, Issuers({top.certificate, below}))) == "verified");
    BOOST_TEST(ids(Authority().issue(draft).error().findings()) == "key.params-not-inheritable");

    const auto callback = [&](ByteView message, const SignatureAlgorithm& used) {
        return sign(message, used, top.key);
    };
    const auto refused =
        issue_certificate(leaf_draft(), below, Signer(below.public_key(), callback), allowing("key.params-unresolved"));
    BOOST_TEST(mentions(refused.error().message(), "give the one that `complete_key` returns"));
    const Signer completed(must(complete_key(below, Issuers({top.certificate}))), callback);
    BOOST_TEST(issue_certificate(leaf_draft(), below, completed).has_value());
}

BOOST_AUTO_TEST_CASE(criticality_follows_the_rfc_unless_it_is_given) {
    BOOST_TEST(must(make_extension(objects::ext_InhibitAnyPolicy, 0)).critical);
    BOOST_TEST(must(make_extension(objects::ext_PolicyMappings, {{"2.999.1", "2.999.2"}})).critical);
    BOOST_TEST(!must(make_extension(objects::ext_CertificatePolicies, {{.policyIdentifier = "2.999.1"}})).critical);
    BOOST_TEST(!must(make_extension(objects::ext_InhibitAnyPolicy, 0, false)).critical);
    BOOST_TEST(code_of(make_extension(objects::ext_InhibitAnyPolicy, -1)) == "malformed");

    CertificateDraft draft = leaf_draft();
    draft.subject = "";
    draft.alt_names = {"DNS:a"};
    BOOST_TEST(mentions(hex_of(must(Authority().issue(draft)).der()),
                        hex_of(extension("2.5.29.17", sequence(dns_name("a"))))));
}

BOOST_AUTO_TEST_CASE(an_extension_of_ones_own_is_added_in_the_same_way) {
    constexpr asn1::InfoObject<std::string> own{"2.999.77"};
    CertificateDraft draft = leaf_draft();
    draft.extensions = {must(make_extension(own, "text", true))};
    const Authority ca;
    Findings remarks;
    BOOST_TEST(must(must(issue_certificate(draft, ca.certificate, ca.key, {}, &remarks)).extension(own)) == "text");
    BOOST_TEST(ids(remarks) == "extension.critical-unknown");
    BOOST_TEST(remarks.at(0).path == "extensions[0]");
}

BOOST_AUTO_TEST_CASE(a_given_key_identifier_or_number_replaces_the_default) {
    CertificateDraft draft = root_draft();
    draft.extensions = {must(make_extension(objects::ext_SubjectKeyIdentifier, Bytes{9}))};
    const Certificate root = must(issue_self_signed(draft, private_key("ED25519")));
    BOOST_TEST(hex_of(must(root.extension(objects::ext_SubjectKeyIdentifier))) == "09");
    BOOST_TEST(hex_of(must(must(root.extension(objects::ext_AuthorityKeyIdentifier)).keyIdentifier)) == "09");

    CrlDraft list = crl_draft();
    list.extensions = {must(make_extension(objects::ext_CRLNumber, 3))};
    BOOST_TEST(must(must(Authority().issue(list)).extension(objects::ext_CRLNumber)) == 3);
}

BOOST_AUTO_TEST_CASE(values_convert_to_the_generated_types) {
    const Authority ca;
    BOOST_TEST(hex_of(must(asn1::encode(must(to_asn1(ca.certificate))))) == hex_of(ca.certificate.der()));
    BOOST_TEST(hex_of(must(asn1::encode(must(to_asn1(ca.certificate.public_key()))))) ==
               hex_of(witness("ED25519").spki()));
    BOOST_TEST((must(to_asn1_name(name("a"))) == must(parse_name("CN=a"))));
    BOOST_TEST(hex_of(must(asn1::encode(to_asn1(must(SignatureAlgorithm::find("RS256")))))) ==
               hex_of(algorithm(id::rsa_sha256, null())));
    BOOST_TEST(hex_of(must(asn1::encode(to_asn1(must(DigestAlgorithm::find("SHA-256")))))) ==
               hex_of(algorithm(id::sha256)));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
