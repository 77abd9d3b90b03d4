// What is checked by default inside names and extensions.
#include <keycodec/asn1/PKIX1Implicit-2009.hpp>

#include "support/sound.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(contents_test)

std::string of_subject(const char* type, const Bytes& value) {
    return fired(SoundCertificate{.subject = name_with(type, value)}.der());
}

std::string of_extensions(const Bytes& list) { return fired(SoundCertificate{.extensions = list}.der()); }

Bytes policy_with(const char* qualifier, const Bytes& value) {
    return sequence(sequence(oid("2.999.5"), sequence(sequence(oid(qualifier), value))));
}

BOOST_AUTO_TEST_CASE(a_string_that_cannot_be_decoded_is_malformed_in_any_attribute_and_any_object) {
    for (const Bytes& value : {tlv(0x0C, {0xC3}), tlv(0x0C, {0xED, 0xA0, 0x80}), tlv(0x1E, {1}), tlv(0x1E, {0xD8, 1}),
                               tlv(0x1C, {1, 1, 1, 1})}) {
        BOOST_TEST(of_subject("2.5.4.3", value) == "name.malformed");
        BOOST_TEST(of_subject("2.999.9", value) == "name.malformed");
        BOOST_TEST(fired(SoundCrl{.issuer = name_with("2.5.4.3", value)}.der()) == "name.malformed");
    }
    BOOST_TEST(of_subject("2.5.4.3", integer(1)) == "name.malformed");
    BOOST_TEST(of_subject("2.5.4.15", octets({1})) == "name.malformed");
    BOOST_TEST(of_subject("2.5.4.45", bits({1})) + of_subject("2.999.9", integer(1)) == "");
}

BOOST_AUTO_TEST_CASE(a_root_with_a_bad_name_has_it_twice) {
    const Bytes bad = name_with("2.5.4.3", tlv(0x0C, {0xFF}));
    const Findings findings = check(read_one(SoundCertificate{.issuer = bad, .subject = bad}.der()));
    BOOST_TEST(findings.at(0).path == "tbsCertificate.issuer.rdnSequence[0][0].value");
    BOOST_TEST(findings.at(1).path == "tbsCertificate.subject.rdnSequence[0][0].value");
}

BOOST_AUTO_TEST_CASE(an_attribute_keeps_to_its_size_alphabet_and_string_types) {
    std::string accents;
    for (int i = 0; i < 64; ++i) accents += "\u00e9";
    BOOST_TEST(of_subject("2.5.4.3", utf8(accents)) == "");
    BOOST_TEST(of_subject("2.5.4.3", tlv(0x14, {0xE9})) == "");
    for (const auto& [type, value] : {std::pair{"2.5.4.3", utf8(accents + "a")},
                                      {"2.5.4.3", utf8("")},
                                      {"2.5.4.3", tlv(0x13, ascii("a@b"))},
                                      {"2.5.4.3", tlv(0x16, ascii("a"))},
                                      {"2.5.4.6", utf8("NL")},
                                      {"2.5.4.6", tlv(0x13, ascii("NLD"))},
                                      {"2.999.9", tlv(0x16, {0xFF})},
                                      {"2.5.4.9", utf8("")},
                                      {"2.5.4.9", utf8(std::string(129, 'a'))}})
        BOOST_TEST(of_subject(type, value) == "name.irregular", type);
    const auto findings = check(read_one(SoundCertificate{.subject = name(accents + "a")}.der()));
    BOOST_TEST(mentions(findings.at(0).message, "which allows 1 to 64"));
    const Bytes in_ia5 = SoundCertificate{.subject = name_with("2.5.4.3", tlv(0x16, ascii("a")))}.der();
    BOOST_TEST(check(read_one(in_ia5)).at(0).message == "the attribute CN is an IA5String; make it a UTF8String");
}

BOOST_AUTO_TEST_CASE(an_extension_must_be_a_value_of_its_type) {
    for (const auto& [type, value] : {std::pair{"2.5.29.30", ascii("junk")},
                                      {"2.5.29.37", sequence(oid("2.999")) + null()},
                                      {"2.5.29.18", sequence(tlv(0x82, {0xE9}))},
                                      {"2.5.29.18", sequence(tagged(4, name_with("2.5.4.3", tlv(0x0C, {0xFF}))))},
                                      {"2.5.29.16", sequence(tlv(0x80, ascii("soon")))},
                                      {"2.5.29.32", policy_with("1.3.6.1.5.5.7.2.1", integer(1))},
                                      {"2.5.29.9", sequence(sequence(oid("2.5.4.6"), set(integer(1))))},
                                      {"1.3.6.1.5.5.7.48.1.5", Bytes{}}}) {
        BOOST_TEST(of_extensions(extension(type, value)) == "extension.critical-malformed", type);
        BOOST_TEST(of_extensions(uncritical(type, value)) == "extension.malformed", type);
    }
    BOOST_TEST(fired(request({.extensions = {extension("2.5.29.37", null())}})) == "extension.critical-malformed");
    const Bytes no_reason = crl_entry(integer(2), uncritical("2.5.29.21", tlv(0x0A, {7})));
    const auto findings = check(read_one(SoundCrl{.list = sequence(crl_entry(integer(1)), no_reason)}.der()));
    BOOST_TEST(ids(findings) == "extension.malformed");
    BOOST_TEST(findings.at(0).path == "tbsCertList.revokedCertificates[1].crlEntryExtensions[0].extnValue");
    BOOST_TEST(findings.at(0).reference == "RFC 5280 §5.3.1");
}

BOOST_AUTO_TEST_CASE(three_extensions_keep_their_own_rules) {
    BOOST_TEST(of_extensions(extension("2.5.29.15", null())) == "key-usage.malformed");
    BOOST_TEST(of_extensions(uncritical("2.5.29.17", null())) == "certificate.bad-alt-name");
    BOOST_TEST(of_extensions(extension("2.5.29.17", null())) ==
               "certificate.bad-alt-name extension.critical-malformed");
}

BOOST_AUTO_TEST_CASE(irregular_der_in_an_extension_has_its_own_rule) {
    const Bytes unsorted = sequence(set(attribute("2.5.4.4", utf8("a")), attribute("2.5.4.3", utf8("a"))));
    BOOST_TEST(of_extensions(extension("2.5.29.37", sequence())) == "der.constraint");
    BOOST_TEST(of_extensions(extension("2.5.29.18", sequence(tagged(4, unsorted)))) == "der.unsorted-set");
    BOOST_TEST(of_extensions(extension("2.5.29.30", sequence(tagged(0, sequence(dns_name("a"), tlv(0x80, {0})))))) ==
               "der.default-encoded");
    BOOST_TEST(of_extensions(extension("2.5.29.31", sequence(sequence(tlv(0x81, {0, 0x40}))))) ==
               "der.named-bits-padded");
    BOOST_TEST(of_extensions(
                   extension("2.5.29.32", policy_with("1.3.6.1.5.5.7.2.2", sequence(utf8(std::string(201, 'a')))))) ==
               "der.constraint");
}

BOOST_AUTO_TEST_CASE(an_unknown_qualifier_leaves_the_policies_readable) {
    const Bytes der = SoundCertificate{.extensions = extension("2.5.29.32", policy_with("2.999.6", null()))}.der();
    BOOST_TEST(fired(der, linting()) == "");
    BOOST_TEST(code_of(must(load_certificate(der)).extension(asn1::PKIX1Implicit_2009::ext_CertificatePolicies)) ==
               "ok");
}

BOOST_AUTO_TEST_CASE(only_a_critical_extension_is_missed_if_no_module_has_it) {
    BOOST_TEST(of_extensions(extension("2.999.9", null())) == "extension.critical-unknown");
    BOOST_TEST(of_extensions(uncritical("2.999.9", ascii("junk"))) == "");
    BOOST_TEST(code_of(load_certificate(SoundCertificate{.extensions = extension("2.999.9", null())}.der(),
                                        linting())) == "ok");
}

BOOST_AUTO_TEST_CASE(a_precertificate_is_refused_by_whoever_refuses_unknown_critical_extensions) {
    BOOST_TEST(of_extensions(extension("1.3.6.1.4.1.11129.2.4.3", null())) == "extension.critical-unknown");
    BOOST_TEST(fired(SoundCertificate{.extensions = uncritical("1.3.6.1.4.1.11129.2.4.3", null())}.der(), linting()) ==
               "extension.criticality");
}

BOOST_AUTO_TEST_CASE(a_request_needs_its_attributes_field) {
    const Bytes der = Signing().sign(sequence(integer(0), name("a"), witness("ED25519").spki()));
    BOOST_TEST(fired(der) == "request.attributes-absent");
    BOOST_TEST(code_of(load_request(der)) + code_of(load_request(der, linting())) == "okrejected");
}

BOOST_AUTO_TEST_CASE(the_one_issuer_has_the_name_that_the_object_gives) {
    const Issuers given = issuers({SoundCertificate{.subject = name("issuer"), .extensions = ca_extensions()}.der()});
    BOOST_TEST(fired(SoundCertificate{}.der(), linting(), given) == "");
    BOOST_TEST(fired(SoundCertificate{.issuer = name("other")}.der(), {}, given) == "certificate.issuer-name-mismatch");
    BOOST_TEST(fired(SoundCrl{.issuer = name("other")}.der(), {}, given) == "certificate.issuer-name-mismatch");
    const Bytes respelled = SoundCertificate{.issuer = name("ISSUER")}.der();
    BOOST_TEST(fired(respelled, {}, given) == "");
    BOOST_TEST(fired(respelled, linting(), given) == "certificate.issuer-name-mismatch");
}

BOOST_AUTO_TEST_CASE(a_rule_has_up_to_twenty_findings_and_crowds_out_no_other) {
    Bytes entries;
    for (std::uint64_t i = 1; i <= 3000; ++i)
        entries = std::move(entries) + crl_entry(integer(i), uncritical("2.5.29.21", null()));
    entries = entries + crl_entry(integer(1), extension("2.5.29.29", null()));
    const Findings findings = check(read_one(SoundCrl{.list = sequence(entries)}.der()));
    BOOST_TEST_REQUIRE(findings.size() == 21U);
    BOOST_TEST(mentions(findings[19].message, "more than 20 findings"));
    BOOST_TEST(!mentions(findings[18].message, "more than 20 findings"));
    BOOST_TEST(findings[20].rule == "extension.critical-malformed");
}

BOOST_AUTO_TEST_CASE(what_is_not_supported_is_named_and_refused_as_any_unknown_algorithm) {
    const auto said = [](const Bytes& der) { return to_string(check(read_one(der)).at(0)); };
    BOOST_TEST(mentions(said(spki(algorithm("1.2.840.113549.1.9.16.3.17"), {1})),
                        "key.unknown-algorithm: the key algorithm HSS/LMS"));
    BOOST_TEST(
        mentions(said(spki(algorithm("1.3.6.1.5.5.7.6.34"), {1})), "XMSS (1.3.6.1.5.5.7.6.34) is not supported"));
    BOOST_TEST(mentions(said(spki(algorithm("1.2.643.2.2.19"), {1})), "GOST R 34.10-2001"));
    BOOST_TEST(mentions(said(spki(algorithm(id::ec, oid("1.2.156.10197.1.301")), {4, 1, 1})),
                        "ec.unknown-curve: the curve SM2"));
    const Signing nobody{.identifier = algorithm("1.3.6.1.5.5.7.6.36")};
    BOOST_TEST(mentions(said(sequence(certificate_body({.signer = nobody}), nobody.identifier, bits({}))),
                        "signature.unknown-algorithm: the signature algorithm id-alg-unsigned"));
}

BOOST_AUTO_TEST_CASE(dsa_verifies_with_sha_384) {
    const Signing signer{"DSA", algorithm("2.16.840.1.101.3.4.3.3"), "SHA384"};
    const auto der = certificate({.key = witness("DSA").spki(), .signer = signer});
    BOOST_TEST(verdict(verify(must(Certificate::from_der(der)), {})) == "verified");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
