#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(field_rules_test)

Bytes plain_extension(int number) { return extension("2.999.99." + std::to_string(number), null(), {}); }
Bytes names_extension(const Bytes& value) { return extension("2.5.29.17", value, {}); }
Bytes utc(const char* text = "250101000000Z") { return tlv(0x17, ascii(text)); }

Bytes crl_of(const Bytes& entries, const Bytes& extensions = {}, const Bytes& version = integer(1)) {
    return Signing().sign(sequence(version, Signing().identifier, name("issuer"), utc(),
                                   entries.empty() ? entries : sequence(entries),
                                   extensions.empty() ? extensions : tagged(0, sequence(extensions))));
}

Bytes request_of(const Bytes& attributes, const Bytes& subject = name("a")) {
    return Signing().sign(sequence(integer(0), subject, sound_key("Ed25519"), tagged(0, attributes)));
}

BOOST_AUTO_TEST_CASE(no_extension_may_be_there_twice) {
    const Bytes twice = plain_extension(1) + plain_extension(2) + plain_extension(1);
    std::vector<Bytes> many;
    many.reserve(41);
    for (int number = 0; number < 40; ++number) many.push_back(plain_extension(number));
    BOOST_TEST(fired(certificate({.extensions = many})) == "");
    many.push_back(plain_extension(3));
    const Bytes entry = sequence(integer(7), utc(), sequence(twice));
    for (const Bytes& der : {certificate({.extensions = {twice}}), certificate({.extensions = many}),
                             request({.extensions = {twice}}), crl_of({}, twice), crl_of(entry)})
        BOOST_TEST(fired(der) == "certificate.duplicate-extension");
    const Bytes once = sequence(integer(7), utc(), sequence(plain_extension(1)));
    BOOST_TEST(fired(crl_of(once + once, plain_extension(1))) == "");
}

BOOST_AUTO_TEST_CASE(extensions_need_their_version) {
    const Bytes one = plain_extension(1);
    for (const Bytes& der : {certificate({.extensions = {one}, .version = {}}),
                             certificate({.extensions = {one}, .version = tagged(0, integer(1))}), crl_of({}, one, {}),
                             crl_of(sequence(integer(7), utc(), sequence(one)), {}, {})})
        BOOST_TEST(fired(der) == "certificate.version");
    BOOST_TEST(fired(certificate({.version = {}})) + fired(crl_of(sequence(integer(7), utc()), {}, {})) == "");
}

BOOST_AUTO_TEST_CASE(each_bad_date_of_an_entry_is_named) {
    const Bytes bad = sequence(integer(8), utc("251301000000Z"));
    const Findings findings = check(read_one(crl_of(sequence(integer(7), utc()) + bad + bad)));
    BOOST_TEST(ids(findings) == "certificate.bad-time certificate.bad-time");
    BOOST_TEST(findings.at(0).path == "tbsCertList.revokedCertificates[1].revocationDate");
}

BOOST_AUTO_TEST_CASE(no_name_may_hold_a_nul) {
    const Bytes cut = ascii("a.example") + Bytes{0} + ascii(".b.example");
    const auto subject = [](const Bytes& value) { return sequence(set(sequence(oid("2.5.4.3"), value))); };
    const auto with_name = [](const Bytes& one) {
        return fired(certificate({.extensions = {names_extension(sequence(one))}}));
    };
    for (const Bytes& value : {tlv(0x0C, cut), tlv(0x14, cut), tlv(0x1E, {0, 'a', 0, 0}), tlv(0x1C, {0, 0, 0, 0})})
        BOOST_TEST(fired(request_of({}, subject(value))) == "certificate.nul-in-name");
    for (const Bytes& value : {tlv(0x1E, {1, 0, 0, 'a'}), tlv(0x1C, {0, 0, 0, 'a'})})
        BOOST_TEST(fired(request_of({}, subject(value))) == "");
    BOOST_TEST(fired(request_of({}, sequence(set(sequence(oid("2.5.4.45"), bits({0})))))) == "");
    for (const Bytes& one : {tlv(0x81, cut), tlv(0x82, cut), tlv(0x86, cut), tagged(4, subject(tlv(0x0C, cut))),
                             tagged(0, oid("2.999") + tagged(0, tlv(0x0C, cut)))})
        BOOST_TEST(with_name(one) == "certificate.nul-in-name");
    BOOST_TEST(with_name(tlv(0x87, {10, 0, 0, 1})) == "");

    // OpenSSL joins a string that is in pieces.
    BOOST_TEST(with_name(tagged(2, octets(cut))) == "certificate.bad-alt-name certificate.nul-in-name");

    // It also takes a tag in the long form.
    const Bytes plain = tlv(0x82, cut);
    for (const Bytes& list : {sequence(Bytes{0x9F} + tlv(0x02, cut)), Bytes{0x3F} + tlv(0x10, plain),
                              sequence(tagged(4, Bytes{0x3F} + tlv(0x10, plain)))})
        BOOST_TEST(fired(certificate({.extensions = {names_extension(list)}})) ==
                   "certificate.bad-alt-name certificate.nul-in-name");
    const Fields second{
        .extensions = {names_extension(sequence(tlv(0x82, ascii("a")))), names_extension(sequence(tlv(0x82, cut)))}};
    BOOST_TEST(fired(certificate(second), allowing("certificate.duplicate-extension")) == "certificate.nul-in-name");
}

BOOST_AUTO_TEST_CASE(alternative_names_that_cannot_be_read_are_a_warning) {
    for (const Bytes& value : {ascii("a.example"), sequence(), sequence(tlv(0x87, {1, 2, 3}))})
        BOOST_TEST(fired(certificate({.extensions = {names_extension(value)}})) == "certificate.bad-alt-name");
}

BOOST_AUTO_TEST_CASE(microsofts_attribute_is_a_list_of_extensions_too) {
    const auto usual = [](const Bytes& lists) { return sequence(oid("1.2.840.113549.1.9.14"), set(lists)); };
    const auto microsoft = [](const Bytes& list) { return sequence(oid("1.3.6.1.4.1.311.2.1.14"), set(list)); };
    const Bytes authority = sequence(ca(), usage(KeyUsage::key_cert_sign));
    const Bytes other = sequence(plain_extension(1));
    BOOST_TEST(must(must(load_request(request_of(microsoft(authority)))).basic_constraints()).ca);
    BOOST_TEST(must(load_request(request_of(usual(authority) + microsoft(authority)))).extensions().size() == 2U);
    for (const Bytes& attributes :
         {usual(other) + microsoft(authority), usual(other) + usual(authority), usual(other + authority)})
        BOOST_TEST(fired(request_of(attributes)) == "request.ambiguous-extensions");
    BOOST_TEST(outcomes(request_of(microsoft(null()))) == "malformed");
    BOOST_TEST(mentions(load_request(request_of(microsoft(null()))).error().place().path, "szOID-CERT-EXTENSIONS"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
