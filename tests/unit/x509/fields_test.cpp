#include <keycodec/asn1/PKIX1Implicit88.hpp>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(fields_test)

Bytes alt_names(const Bytes& names) { return extension("2.5.29.17", sequence(names), {}); }

Bytes with_dates(const Bytes& not_before, const Bytes& subject = name("subject")) {
    const Signing signer;
    return signer.sign(sequence(tagged(0, integer(2)), integer(0x80), signer.identifier, name("issuer"),
                                sequence(not_before, tlv(0x18, ascii("20500101000000Z"))), subject,
                                witness("ED25519").spki()));
}

BOOST_AUTO_TEST_CASE(serial_dates_and_raw_names) {
    const auto read = must(Certificate::from_der(with_dates(tlv(0x17, ascii("500101000000Z")))));
    BOOST_TEST(hex_of(read.serial()) == "0080");
    BOOST_TEST(to_rfc3339(must(read.not_before())) == "1950-01-01T00:00:00Z");
    BOOST_TEST(to_rfc3339(must(read.not_after())) == "2050-01-01T00:00:00Z");
    BOOST_TEST(hex_of(read.raw_issuer()) == hex_of(name("issuer")));
    BOOST_TEST(hex_of(read.raw_subject()) == hex_of(name("subject")));
    BOOST_TEST(ids(check(read)) == "");
}

BOOST_AUTO_TEST_CASE(a_date_must_be_possible_and_in_rfc_5280s_form) {
    for (const char* utc : {"250229000000Z", "251301000000Z", "25010100Z", "250101000000+01", "250101000000",
                            "250101000000+0160", "250101240000Z"}) {
        BOOST_TEST(fired(with_dates(tlv(0x17, ascii(utc)))) == "certificate.bad-time", utc);
        BOOST_TEST(!must(Certificate::from_der(with_dates(tlv(0x17, ascii(utc))))).not_before(), utc);
    }
    for (const char* generalized : {"20490101000000Z", "20500101000000.5Z"})
        BOOST_TEST(fired(with_dates(tlv(0x18, ascii(generalized)))) == "certificate.bad-time", generalized);
}

BOOST_AUTO_TEST_CASE(a_date_in_a_form_of_ber_is_read) {
    const std::vector<std::tuple<std::uint8_t, const char*, const char*>> rows{
        {0x17, "2501020304Z", "2025-01-02T03:04:00Z"},       {0x17, "250101000000+0130", "2024-12-31T22:30:00Z"},
        {0x17, "2501010000-0100", "2025-01-01T01:00:00Z"},   {0x18, "2050010203Z", "2050-01-02T03:00:00Z"},
        {0x18, "2050010203,755-02", "2050-01-02T05:45:18Z"}, {0x18, "205001020304.50Z", "2050-01-02T03:04:30Z"},
        {0x18, "20500102030405.990", "2050-01-02T03:04:05Z"}};
    for (const auto& [tag, text, meant] : rows) {
        const auto read = must(Certificate::from_der(with_dates(tlv(tag, ascii(text)))));
        BOOST_TEST(to_rfc3339(must(read.not_before())) == meant);
        BOOST_TEST(ids(check(read)) == "certificate.bad-time", text);
    }
}

BOOST_AUTO_TEST_CASE(an_impossible_next_update_is_past) {
    const auto next_update = [](const Bytes& date) {
        const Bytes body = sequence(Signing().identifier, name("issuer"), tlv(0x17, ascii("250101000000Z")), date);
        const auto time = must(Crl::from_der(Signing().sign(body))).next_update();
        return time ? to_rfc3339(*time) : "none";
    };
    BOOST_TEST(next_update({}) == "none");
    BOOST_TEST(next_update(tlv(0x17, ascii("250201000000Z"))) == "2025-02-01T00:00:00Z");
    BOOST_TEST(next_update(tlv(0x17, ascii("250231000000Z"))) == "1970-01-01T00:00:00Z");
}

BOOST_AUTO_TEST_CASE(a_negative_path_length_is_zero) {
    const Bytes constraints = extension("2.5.29.19", sequence(boolean(true), tlv(2, {0xFF})));
    const auto read = must(Certificate::from_der(certificate({.extensions = {constraints}})));
    BOOST_TEST((read.basic_constraints() == BasicConstraints{true, 0}));
}

BOOST_AUTO_TEST_CASE(an_extension_outlives_its_certificate) {
    std::string seen;
    for (const auto& [id, critical, value] : load_certificate(certificate({.extensions = {ca()}}))->extensions()) {
        const auto reuses_the_memory = Certificate::from_der(certificate({.extensions = {alt_names({1, 2, 3})}}));
        seen += id + (critical ? " critical " : " ") + hex_of(value);
    }
    BOOST_TEST(seen == "2.5.29.19 critical 30030101ff");
}

BOOST_AUTO_TEST_CASE(long_oids_are_shown_rightly_compared_whole_and_kept_out_of_messages) {
    const auto id_of = [](const Bytes& id) {
        return must(Certificate::from_der(certificate({.extensions = {sequence(tlv(6, id), octets({}))}})))
            .extensions()
            .at(0)
            .oid;
    };
    BOOST_TEST(id_of(hex("69 83f09da7ebcfdee0c7a1a7b2c0948cc8f9d776")) ==
               "2.25.329800735698586629295641978511506172918");
    BOOST_TEST(id_of(hex("83dceb944f 83dceb9400 00")) == "2.999999999.1000000000.0");

    const auto long_name = [](std::uint8_t last) {
        const Bytes part = set(sequence(tlv(6, Bytes(300, 1) + Bytes{last}), utf8("a")));
        return sequence(part, part, part);
    };
    const Bytes date = tlv(0x17, ascii("250101000000Z"));
    const auto issued = must(Crl::from_der(Signing().sign(sequence(Signing().identifier, long_name(1), date))));
    BOOST_TEST(verdict(verify(issued, issuers({with_dates(date, long_name(1)), certificate()}))) == "verified");
    const Verdict other = verify(issued, issuers({with_dates(date, long_name(2)), certificate()}));
    BOOST_TEST(verdict(other) == "signature.unchecked");
    BOOST_TEST(other.findings.at(0).message.size() < 400U);
}

BOOST_AUTO_TEST_CASE(a_request_shows_possession_whatever_is_waived) {
    Policy lax;
    for (const Rule& rule : rules()) BOOST_TEST(lax.allow(rule.id));
    BOOST_TEST(code_of(load_request(request(), lax)) == "ok");
    for (const Bytes& forged : {with_last_bit_flipped(request()), request({.key = sound_key("RSA")}),
                                request({.signer = {.identifier = algorithm(id::unknown)}})})
        BOOST_TEST(code_of(load_request(forged, lax)) == "rejected");
}

BOOST_AUTO_TEST_CASE(a_breach_of_the_module_is_a_finding_and_no_failure) {
    const Bytes date = tlv(0x17, ascii("250101000000Z"));
    const Bytes unsorted = sequence(set(sequence(oid("2.5.4.7"), utf8("b")), sequence(oid("2.5.4.3"), utf8("a"))));
    BOOST_TEST(fired(with_dates(date, unsorted)) == "der.unsorted-set");
    BOOST_TEST(fired(with_dates(date, sequence(set()))) == "der.constraint");
}

BOOST_AUTO_TEST_CASE(alternative_names_come_in_order_from_certificates_and_requests) {
    const Fields fields{.extensions = {alt_names(tlv(0x82, ascii("a.example")) + tlv(0x87, {192, 0, 2, 1}) +
                                                 tlv(0x87, hex("20010db8000000000000000000000001")) +
                                                 tlv(0x81, ascii("a@b")) + tlv(0x86, ascii("urn:x")))}};
    for (const auto& names : {must(Certificate::from_der(certificate(fields))).subject_alt_names(),
                              must(load_request(request(fields))).subject_alt_names()}) {
        std::string all;
        for (const AltName& one : must(names)) all += to_string(one) + " ";
        BOOST_TEST(all == "DNS:a.example IP:192.0.2.1 IP:2001:db8::1 email:a@b URI:urn:x ");
    }
    const Bytes one = alt_names(tlv(0x82, ascii("a")));
    BOOST_TEST(code_of(must(Certificate::from_der(certificate({.extensions = {one, one}}))).subject_alt_names()) ==
               "ambiguous");
}

BOOST_AUTO_TEST_CASE(an_extension_is_decoded_as_a_generated_type) {
    namespace pkix = asn1::PKIX1Implicit88;
    const auto read = must(Certificate::from_der(certificate({.extensions = {ca()}})));
    BOOST_TEST(must(read.extension<pkix::BasicConstraints>(pkix::id_ce_basicConstraints)).cA);
    BOOST_TEST(code_of(read.extension<pkix::KeyUsage>(pkix::id_ce_keyUsage)) == "absent");
    BOOST_TEST(code_of(read.extension<pkix::KeyUsage>(pkix::id_ce_basicConstraints)) == "malformed");
    BOOST_TEST((read.extensions().at(0).oid == "2.5.29.19" && read.extensions().at(0).critical));
}

BOOST_AUTO_TEST_CASE(the_rarer_alternative_names_have_a_value) {
    const Bytes names =
        tagged(0, oid("2.999.7") + tagged(0, utf8("a"))) + tagged(4, name("b")) + tlv(0x88, hex("551d11"));
    std::string told;
    for (const AltName& one :
         must(must(Certificate::from_der(certificate({.extensions = {alt_names(names)}}))).subject_alt_names()))
        told += to_string(one) + " ";
    BOOST_TEST(told == "otherName:2.999.7 DirName:CN=b RID:2.5.29.17 ");
}

BOOST_AUTO_TEST_CASE(a_crl_gives_its_dates_and_each_entrys_serial_date_and_reason) {
    namespace pkix = asn1::PKIX1Implicit88;
    const auto utc = [](const char* text) { return tlv(0x17, ascii(text)); };
    const Bytes entries = sequence(
        sequence(integer(0x80), utc("500101000000Z"), sequence(extension("2.5.29.21", tlv(0x0A, Bytes{9}), {}))),
        sequence(tlv(0x02, Bytes{0xFF}), tlv(0x18, ascii("20500102030405Z"))),
        sequence(integer(1), utc("250230000000Z")));
    const auto read = must(
        Crl::from_der(Signing().sign(sequence(integer(1), Signing().identifier, name("issuer"), utc("491231235959Z"),
                                              tlv(0x18, ascii("20500101000000Z")), entries))));
    BOOST_TEST(to_rfc3339(must(read.this_update())) == "2049-12-31T23:59:59Z");
    BOOST_TEST(to_rfc3339(must(read.next_update())) == "2050-01-01T00:00:00Z");
    BOOST_TEST(hex_of(read.raw_issuer()) == hex_of(name("issuer")));
    std::string told;
    read.for_each_entry([&](const CrlEntry& entry) {
        const auto reason = find_extension(entry.extensions, pkix::id_ce_cRLReasons);
        told += hex_of(entry.serial) + " " + (entry.date ? to_rfc3339(*entry.date) : "impossible") + " " +
                code_of(reason) + ";";
        if (reason) BOOST_TEST((must(asn1::decode<pkix::CRLReason>(*reason)) == pkix::CRLReason::privilegeWithdrawn));
    });
    BOOST_TEST(told == "0080 1950-01-01T00:00:00Z ok;ff 2050-01-02T03:04:05Z absent;01 impossible absent;");
}

BOOST_AUTO_TEST_CASE(each_load_function_takes_only_its_own_kind) {
    const Bytes key = witness("ED25519").spki();
    BOOST_TEST(code_of(load_certificate(certificate())) == "ok");
    BOOST_TEST(code_of(load_request(with_last_bit_flipped(request()))) == "rejected");
    for (const Bytes& other : {key, crl(), witness("ED25519").pkcs8()})
        BOOST_TEST((!load_certificate(other) && !load_request(other)));
    BOOST_TEST((!load_certificate(request()) && !load_request(certificate())));
}

BOOST_AUTO_TEST_CASE(given_issuers_one_of_them_must_have_signed_whatever_is_waived) {
    const Policy lax = allowing("signature.invalid", allowing("signature.unchecked"));
    const Issuers right = issuers({witness("ED25519").spki()});
    BOOST_TEST(code_of(load_certificate(certificate(), {}, right)) == "ok");
    BOOST_TEST(code_of(load_certificate(with_last_bit_flipped(certificate()), lax, right)) == "rejected");
    BOOST_TEST(code_of(load_certificate(certificate(), lax, Issuers())) == "rejected");
}

BOOST_AUTO_TEST_CASE(a_name_has_its_attributes_with_nothing_escaped) {
    const auto leaf = must(Certificate::from_der(certificate({.subject = "a,é\n", .issuer = "\xFF"})));
    BOOST_TEST((leaf.subject_attributes() == std::vector<NameAttribute>{{"2.5.4.3", "CN", "a,é\n", utf8("a,é\n"), 0}}));
    BOOST_TEST(!leaf.issuer_attributes().at(0).text);
    BOOST_TEST(must(Crl::from_der(crl())).issuer_attributes().at(0).text.value() == "issuer");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
