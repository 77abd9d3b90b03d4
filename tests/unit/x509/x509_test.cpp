#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(x509_test)

using enum KeyUsage;

std::string text_of_name(const Bytes& name) {
    const Signing signer;
    return must(CertificateRequest::from_der(signer.sign(sequence(integer(0), name, sound_key("Ed25519"))))).subject();
}

std::string text_of_value(std::uint8_t tag, const Bytes& value) {
    return text_of_name(sequence(set(sequence(oid("2.5.4.3"), tlv(tag, value)))));
}

BOOST_AUTO_TEST_CASE(a_certificate_gives_its_key_its_signature_and_its_extensions) {
    const Fields fields{
        .key = sound_key("EC"),
        .extensions = {extension("1.2.3", {9}), extension("2.5.29.19", sequence(boolean(true), integer(3))),
                       usage(key_cert_sign | decipher_only)},
        .signer = rsa_signer(),
        .inner = algorithm(id::rsa_sha1)};
    const Bytes der = certificate(fields);
    const Certificate read = must(Certificate::from_der(der));
    BOOST_TEST(read.version() == 3);
    BOOST_TEST(read.subject() == "CN=subject");
    BOOST_TEST(read.issuer() == "CN=issuer");
    BOOST_TEST(hex_of(read.public_key().der()) == hex_of(fields.key));
    BOOST_TEST((read.key_usage() == (key_cert_sign | decipher_only)));
    BOOST_TEST((read.basic_constraints() == BasicConstraints{true, 3}));
    BOOST_TEST(must(read.signature_algorithm()).name() == "sha256WithRSAEncryption");
    BOOST_TEST((read.signature_identifier() == AlgorithmIdentifier{id::rsa_sha256, null()}));
    BOOST_TEST((read.inner_signature_identifier() == AlgorithmIdentifier{id::rsa_sha1, {}}));
    BOOST_TEST(hex_of(read.signed_bytes()) == hex_of(certificate_body(fields)));
    BOOST_TEST(witness("RSA").verifies("SHA256", copy(read.signed_bytes()), copy(read.signature_value())));
    BOOST_TEST(read.to_pem() == pem("CERTIFICATE", der));
}

BOOST_AUTO_TEST_CASE(a_key_outlives_its_certificate) {
    const PublicKey key = must(Certificate::from_der(certificate())).public_key();
    BOOST_TEST(hex_of(key.der()) == hex_of(sound_key("Ed25519")));
}

BOOST_AUTO_TEST_CASE(versions_1_to_3_are_read) {
    const Certificate first = *read_one(certificate({.version = {}})).as<Certificate>();
    BOOST_TEST(first.version() == 1);
    BOOST_TEST(!first.key_usage());
    BOOST_TEST(!first.basic_constraints());
    BOOST_TEST(read_one(certificate({.version = tagged(0, integer(1))})).as<Certificate>()->version() == 2);
    BOOST_TEST(mentions(complaint(certificate({.version = tagged(0, integer(3))})), "unknown version"));
}

BOOST_AUTO_TEST_CASE(a_crl_is_read_with_or_without_its_version) {
    const Crl read = must(Crl::from_der(crl({}, 3)));
    BOOST_TEST(read.issuer() == "CN=issuer");
    BOOST_TEST(read.to_pem() == pem("X509 CRL", crl({}, 3)));
    const Bytes head = algorithm(id::ed25519) + name("issuer") + tlv(0x18, ascii("20500101000000Z"));
    BOOST_TEST(outcomes(Signing().sign(sequence(head))) == "crl");
    BOOST_TEST(mentions(complaint(Signing().sign(sequence(head, sequence(sequence(hex("02020001")))))),
                        "tbsCertList.revokedCertificates[0].userCertificate"));
}

BOOST_AUTO_TEST_CASE(a_requests_extensions_are_those_that_it_asks_for) {
    const Bytes der = request({.extensions = {usage(digital_signature), ca()}});
    const CertificateRequest read = must(CertificateRequest::from_der(der));
    BOOST_TEST((read.key_usage() == digital_signature));
    BOOST_TEST(must(read.basic_constraints()).ca);
    BOOST_TEST(read.to_pem() == pem("CERTIFICATE REQUEST", der));
}

BOOST_AUTO_TEST_CASE(a_second_extension_request_cannot_hide_a_usage) {
    const auto wanting = [](KeyUsage bits_set) {
        return sequence(oid("1.2.840.113549.1.9.14"), set(sequence(usage(bits_set))));
    };
    const Bytes body = sequence(integer(0), name("a"), sound_key("Ed25519"),
                                tagged(0, wanting(digital_signature) + wanting(key_cert_sign)));
    BOOST_TEST(fired(Signing().sign(body), allowing("der.unsorted-set")) ==
               "certificate.duplicate-extension request.ambiguous-extensions");
}

BOOST_AUTO_TEST_CASE(a_broken_object_gets_its_cause_its_field_and_its_offset) {
    const Bytes der = certificate({.extensions = {extension("2.5.29.19", integer(1))}});
    BOOST_TEST(complaint(der) ==
               "expected a SEQUENCE, found an INTEGER (tbsCertificate.extensions[0].extnValue, offset 152)");
    BOOST_TEST(mentions(complaint(ByteView(der).first(120)),
                        "(tbsCertificate.subjectPublicKeyInfo.subjectPublicKey, offset 101)"));
}

BOOST_AUTO_TEST_CASE(a_name_is_readable_in_every_string_type) {
    const auto part = [](const char* type, const char* value) { return sequence(oid(type), utf8(value)); };
    BOOST_TEST(
        text_of_name(sequence(set(part("2.5.4.6", "US")), set(part("2.5.4.10", "A, B+C"), part("1.2.3", "x")))) ==
        "C=US, O=A\\, B\\+C + 1.2.3=x");
    BOOST_TEST(text_of_name(sequence()) == "");
    BOOST_TEST(text_of_value(0x0C, hex("c3a9 e282ac f09f9491")) == "CN=\u00E9\u20AC\U0001F511");
    BOOST_TEST(text_of_value(0x14, hex("e9")) == "CN=\u00E9");
    BOOST_TEST(text_of_value(0x1E, hex("0041 20ac")) == "CN=A\u20AC");
    BOOST_TEST(text_of_value(0x1C, hex("0001f511")) == "CN=\U0001F511");
    BOOST_TEST(text_of_value(0x1E, hex("004100")) == "CN=#1e03004100");
    BOOST_TEST(text_of_value(0x02, hex("05")) == "CN=#020105");
}

BOOST_AUTO_TEST_CASE(a_name_cannot_drive_a_terminal_or_break_utf8) {
    BOOST_TEST(text_of_value(0x0C, hex("1b5b 0a 00 7f c29b e280ae")) == R"(CN=\x1b[\x0a\x00\x7f\x9b\u202e)");
    BOOST_TEST(text_of_value(0x0C, hex("ff c080 eda080 e2")) == R"(CN=\xff\xc0\x80\xed\xa0\x80\xe2)");
    BOOST_TEST(text_of_value(0x1E, hex("d800")) == R"(CN=\ud800)");
    BOOST_TEST(text_of_value(0x1C, hex("00110000")) == R"(CN=\U00110000)");
    BOOST_TEST(printable("a\x1B\xFF\u00E9") == "a\\x1b\\xff\u00E9");
}

BOOST_AUTO_TEST_CASE(a_bundle_gives_each_member_as_it_stood) {
    const Bytes first = certificate({.subject = "z"});
    const Bytes bundle = pkcs7(first + certificate({.subject = "a"}), crl());
    BOOST_TEST(outcomes(bundle) == "certificate certificate crl");
    BOOST_TEST(hex_of(read_all(bundle)[0]->as<Certificate>()->der()) == hex_of(first));
    BOOST_TEST(outcomes(pem("PKCS7", bundle) + pem("CERTIFICATE", first)) == "certificate certificate crl certificate");
}

BOOST_AUTO_TEST_CASE(a_bundle_may_be_ber_but_its_members_may_not) {
    const Bytes good = certificate();
    const Bytes loose = open_ended(0x30, Bytes(good.begin() + 3, good.end()));
    const Bytes content = open_ended(0x30, integer(1) + set() + open_ended(0x30, oid("1.2.840.113549.1.7.1")) +
                                               open_ended(0xA0, loose + good) + set());
    BOOST_TEST(outcomes(open_ended(0x30, oid("1.2.840.113549.1.7.2") + open_ended(0xA0, content))) ==
               "not-der certificate");
}

BOOST_AUTO_TEST_CASE(a_bundle_without_certificates_says_so) {
    BOOST_TEST(mentions(complaint(pkcs7({})), "empty"));
    BOOST_TEST(mentions(complaint(sequence(oid("1.2.840.113549.1.7.3"), tagged(0, sequence()))), "not signedData"));
    BOOST_TEST(mentions(complaint(sequence(tlv(6, hex("8000")), tagged(0, sequence()))), "well-formed OID"));
    BOOST_TEST(outcomes(sequence(oid("1.2.840.113549.1.7.2"), tagged(0, sequence(null())))) == "malformed");
    BOOST_TEST(mentions(complaint(pkcs7(hex(replaced(std::string(1000, '.'), ".", "0500")))), "too short"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
