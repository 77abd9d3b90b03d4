// The MUSTs of RFC 5280 §4 and §5, which only the lint reports.
#include "support/sound.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(lint_test)

// What the lint finds in an object that is fine by default.
std::string linted(const auto& draft) {
    BOOST_TEST(fired(draft.der()) == "");
    return fired(draft.der(), linting());
}

std::string in_leaf(const Bytes& extensions) { return linted(SoundCertificate{.extensions = extensions}); }
std::string in_ca(const Bytes& extensions) { return in_leaf(ca_extensions() + extensions); }
std::string in_crl(const Bytes& extensions) { return linted(SoundCrl{.extensions = extensions}); }
std::string in_entry(const Bytes& own, const Bytes& of_crl = {}) {
    return linted(SoundCrl{.list = sequence(crl_entry(integer(1), own)), .extensions = of_crl});
}

Bytes alt_names(const Bytes& names) { return uncritical("2.5.29.17", sequence(names)); }
Bytes permitted(const Bytes& subtree) { return extension("2.5.29.30", sequence(tagged(0, sequence(subtree)))); }
Bytes point_name(std::string_view uri = "http://a.example/crl") { return tagged(0, tagged(0, uri_name(uri))); }
Bytes points(const Bytes& fields) { return uncritical("2.5.29.31", sequence(sequence(fields))); }
Bytes issuing_point(const Bytes& fields) { return extension("2.5.29.28", sequence(fields)); }
Bytes access(const char* method, const Bytes& place) {
    return uncritical("1.3.6.1.5.5.7.1.1", sequence(sequence(oid(method), place)));
}
Bytes reason(std::uint8_t number) { return uncritical("2.5.29.21", tlv(0x0A, {number})); }
Bytes delta() { return extension("2.5.29.27", integer(1)); }

BOOST_AUTO_TEST_CASE(the_drafts_are_sound) {
    BOOST_TEST(in_leaf({}) + in_ca({}) + in_crl({}) + in_entry(reason(1)) == "");
}

BOOST_AUTO_TEST_CASE(the_lint_raises_levels_under_any_profile_and_a_chosen_level_wins) {
    BOOST_TEST((Policy().level("crl.empty-list") == Level::off));
    BOOST_TEST((linting(under(Profile::cabf_tls)).level("der.constraint") == Level::error));
    BOOST_TEST((linting().level("extension.critical-unknown") == Level::warning));
    BOOST_TEST((linting().level("strength.weak-key") == Level::warning));
    BOOST_TEST(!linting().level("no.such-rule"));
    const Bytes der = SoundCertificate{.serial = integer(0), .key_id = {}}.der();
    BOOST_TEST(fired(der, linting()) == "certificate.bad-serial extension.missing");
    BOOST_TEST(fired(der, linting(allowing("certificate.bad-serial"))) == "extension.missing");
    Policy one_rule;
    BOOST_TEST(one_rule.deny("certificate.bad-serial"));
    BOOST_TEST(fired(der, one_rule) == "certificate.bad-serial");
}

BOOST_AUTO_TEST_CASE(a_serial_is_positive_and_has_up_to_twenty_octets) {
    BOOST_TEST(linted(SoundCertificate{.serial = tlv(2, Bytes(20, 0x7F))}) == "");
    for (const Bytes& serial : {integer(0), tlv(2, {0xFF}), integer(Bytes(20, 0x80))}) {
        BOOST_TEST(linted(SoundCertificate{.serial = serial}) == "certificate.bad-serial");
        BOOST_TEST(linted(SoundCrl{.list = sequence(crl_entry(serial))}) == "certificate.bad-serial");
    }
}

BOOST_AUTO_TEST_CASE(the_fields_of_a_certificate_and_a_crl) {
    const Bytes earlier = utc_time("241231235959Z");
    BOOST_TEST(linted(SoundCertificate{.validity = utc_time() + earlier}) == "certificate.dates-reversed");
    BOOST_TEST(linted(SoundCrl{.next_update = earlier}) == "certificate.dates-reversed");
    BOOST_TEST(linted(SoundCertificate{.unique_ids = tlv(0x81, {0, 1})}) == "certificate.unique-id");
    BOOST_TEST(linted(SoundCertificate{.unique_ids = tlv(0x82, {0, 1})}) == "certificate.unique-id");
    BOOST_TEST(linted(SoundCrl{.next_update = {}}) == "crl.next-update-absent");
    BOOST_TEST(linted(SoundCrl{.list = sequence()}) == "crl.empty-list");
}

BOOST_AUTO_TEST_CASE(only_an_end_entity_with_a_critical_alt_name_may_have_no_subject) {
    const auto nameless = [](const Bytes& list) {
        return linted(SoundCertificate{.subject = sequence(), .extensions = list});
    };
    const Bytes critical = extension("2.5.29.17", sequence(dns_name("a.example")));
    BOOST_TEST(nameless(critical) == "");
    BOOST_TEST(nameless({}) == "name.empty");
    BOOST_TEST(nameless(critical + ca_extensions()) == "name.empty");
    BOOST_TEST(nameless(critical + usage(KeyUsage::crl_sign)) == "name.empty");
    BOOST_TEST(nameless(alt_names(dns_name("a.example"))) == "extension.criticality");
    BOOST_TEST(linted(SoundCertificate{.issuer = sequence()}) == "name.empty");
    BOOST_TEST(linted(SoundCrl{.issuer = sequence()}) == "name.empty");
}

BOOST_AUTO_TEST_CASE(an_alternative_name_has_the_syntax_of_its_form) {
    const std::string longest =
        std::string(63, 'a') + "." + std::string(63, 'b') + "." + std::string(63, 'c') + "." + std::string(61, 'd');
    for (const Bytes& good :
         {dns_name("*.a.example"), dns_name("3com.EXAMPLE"), dns_name("localhost"), dns_name("xn--bcher-kva.example"),
          dns_name("xn--fiqs8s"), dns_name(longest), email_name("a.b+c@a.example"), email_name(R"("a@\" b"@a.example)"),
          email_name("a@[192.0.2.1]"), email_name("a@[IPv6:2001:db8::1]"), uri_name("urn:example:a"),
          uri_name("https://u:p@[2001:db8::1]:8443/a%20b?c=d#e"), uri_name("http://192.0.2.1"),
          uri_name("mailto:a@a.example")})
        BOOST_TEST(in_leaf(alt_names(good)) == "", text_of(good));
    for (const Bytes& bad : {dns_name(""),
                             dns_name(" "),
                             dns_name("a..example"),
                             dns_name("a.example."),
                             dns_name("-a.example"),
                             dns_name("a-.example"),
                             dns_name("a_b.example"),
                             dns_name("a.*.example"),
                             dns_name("*"),
                             dns_name("192.0.2.1"),
                             dns_name(std::string(64, 'a') + ".example"),
                             dns_name(longest + "d"),
                             dns_name("xn--99999999999.example"),
                             dns_name("xn--bcher-kv9.example"),
                             email_name("nobody"),
                             email_name("@a.example"),
                             email_name("a@b"),
                             email_name("<a@a.example>"),
                             email_name("a..b@a.example"),
                             email_name("a b@a.example"),
                             email_name("\"a@a.example"),
                             uri_name("/relative"),
                             uri_name("//a.example"),
                             uri_name("http:"),
                             uri_name("http://"),
                             uri_name("1a:b"),
                             uri_name("http://a b.example/"),
                             uri_name("http://a.example/ b"),
                             uri_name("http://a.example/%2"),
                             uri_name("http://a.example:x/"),
                             uri_name("http://[a]/"),
                             uri_name("ldap:///cn=a"),
                             uri_name("http://host/"),
                             uri_name("a:b#c#d"),
                             email_name(std::string(65, 'a') + "@a.example"),
                             tagged(3, sequence()),
                             tagged(0, oid("2.999") + tagged(0, tlv(0x0C, {0xFF}))),
                             tagged(4, sequence())})
        BOOST_TEST(in_leaf(alt_names(bad)) == "name.bad-syntax", text_of(bad));
    BOOST_TEST(in_leaf(uncritical("2.5.29.18", sequence(tlv(0x87, {1, 2, 3})))) == "name.bad-syntax");
}

BOOST_AUTO_TEST_CASE(a_location_needs_no_qualified_host_and_a_constraint_has_its_own_forms) {
    BOOST_TEST(in_leaf(points(point_name("http://host/crl"))) == "");
    BOOST_TEST(in_leaf(points(point_name() + tagged(2, tagged(4, sequence())))) == "name.bad-syntax");
    BOOST_TEST(in_leaf(points(point_name("http://*.a.example/crl"))) == "name.bad-syntax");
    BOOST_TEST(in_leaf(points(point_name("http://a b/crl"))) == "name.bad-syntax");
    for (const Bytes& good : {dns_name("a.example"), dns_name(""), email_name(".a.example"), email_name("a.example"),
                              email_name("a@a.example"), uri_name(".a.example"), tlv(0x87, hex("c0000200 fffffe00")),
                              tlv(0x87, Bytes(32)), tagged(4, sequence())})
        BOOST_TEST(in_ca(permitted(good)) == "", text_of(good));
    for (const Bytes& bad :
         {dns_name(".a.example"), dns_name("*.a.example"), email_name("@a.example"), uri_name("http://a.example"),
          uri_name(""), tlv(0x87, hex("c0000200")), tlv(0x87, hex("c0000200 ff00ff00")),
          tlv(0x87, hex("c0000200 fffffd00")), tlv(0x87, hex("0a000001 ff000000"))})
        BOOST_TEST(in_ca(permitted(bad)) == "name.bad-syntax", text_of(bad));
}

BOOST_AUTO_TEST_CASE(an_attribute_has_the_syntax_of_its_type) {
    const auto with = [](const Bytes& subject) { return linted(SoundCertificate{.subject = subject}); };
    BOOST_TEST(with(name_with("0.9.2342.19200300.100.1.25", tlv(0x16, ascii("a.example")))) == "name.bad-syntax");
    BOOST_TEST(with(name("a\nb")) == "name.bad-syntax");
    BOOST_TEST(with(sequence(set(attribute("2.5.4.3", utf8("a")), attribute("2.5.4.3", utf8("b"))))) ==
               "name.bad-syntax");
    BOOST_TEST(linted(SoundCertificate{.issuer = name_with("1.2.840.113549.1.9.1", tlv(0x16, ascii("nobody")))}) ==
               "name.bad-syntax");
}

BOOST_AUTO_TEST_CASE(an_extension_is_critical_where_its_section_says) {
    const Bytes can_sign = usage(KeyUsage::key_cert_sign) + subject_key_id();
    const Bytes lax_ca = uncritical("2.5.29.19", sequence(boolean(true)));
    BOOST_TEST(in_leaf(lax_ca + can_sign) == "extension.criticality");
    const Bytes only_crls = lax_ca + usage(KeyUsage::crl_sign) + subject_key_id() + authority_key_id();
    BOOST_TEST(fired(certificate({.key = witness("P-256").spki(), .extensions = {only_crls}}), linting()) == "");
    BOOST_TEST(in_ca(uncritical("2.5.29.54", integer(0))) == "extension.criticality");
    BOOST_TEST(in_leaf(extension("2.5.29.14", octets({1}))) == "extension.criticality");
    BOOST_TEST(in_crl(uncritical("2.5.29.27", integer(1))) == "extension.criticality");
    BOOST_TEST(in_entry(extension("2.5.29.21", tlv(0x0A, {1}))) == "extension.criticality");
}

BOOST_AUTO_TEST_CASE(an_extension_stands_only_where_it_may) {
    const Bytes other_issuer = extension("2.5.29.29", sequence(tagged(4, name("other"))));
    BOOST_TEST(in_leaf(permitted(dns_name("a.example"))) == "extension.misplaced");
    BOOST_TEST(in_leaf(extension("2.5.29.19", sequence(integer(0)))) == "extension.misplaced");
    BOOST_TEST(in_leaf(uncritical("2.5.29.20", integer(1))) == "extension.misplaced");
    BOOST_TEST(in_crl(reason(1)) == "extension.misplaced");
    BOOST_TEST(in_entry(subject_key_id()) == "extension.misplaced");
    BOOST_TEST(in_crl(uncritical("2.5.29.46", sequence(sequence(point_name()))) + delta()) == "extension.misplaced");
    BOOST_TEST(in_entry(other_issuer) == "extension.misplaced");
    BOOST_TEST(in_entry(other_issuer, issuing_point(tlv(0x84, {0xFF}))) == "");
}

BOOST_AUTO_TEST_CASE(key_identifiers_a_crl_number_and_email_addresses_are_required) {
    BOOST_TEST(linted(SoundCertificate{.key_id = {}}) == "extension.missing");
    BOOST_TEST(linted(SoundCertificate{.key_id = uncritical("2.5.29.35", sequence())}) == "extension.missing");
    BOOST_TEST(linted(SoundCertificate{.issuer = name("subject"), .key_id = {}}) == "");
    BOOST_TEST(fired(certificate({.key = witness("P-256").spki(), .issuer = "subject"}), linting()) ==
               "extension.missing");
    BOOST_TEST(in_leaf(ca() + usage(KeyUsage::key_cert_sign)) == "extension.missing");
    BOOST_TEST(linted(SoundCrl{.required = {}}) == "extension.missing extension.missing");
    const Bytes subject = name_with("1.2.840.113549.1.9.1", tlv(0x16, ascii("a@a.example")));
    BOOST_TEST(linted(SoundCertificate{.subject = subject}) == "extension.missing");
    BOOST_TEST(linted(SoundCertificate{.subject = subject, .extensions = alt_names(email_name("a@A.example"))}) == "");
    BOOST_TEST(fired(request({.extensions = {ca(), usage(KeyUsage::key_cert_sign)}}), linting()) == "");
}

BOOST_AUTO_TEST_CASE(a_value_in_a_certificate_keeps_to_the_prose) {
    const auto policies = [](const Bytes& list) { return uncritical("2.5.29.32", sequence(list)); };
    const Bytes any = oid("2.5.29.32.0");
    const Bytes crl_issuer = tagged(4, name("other"));
    for (const Bytes& bad : {
             policies(sequence(oid("2.999")) + sequence(any) + sequence(oid("2.999"))),
             policies(sequence(any, sequence(sequence(oid("2.999"), null())))),
             policies(sequence(any, sequence(sequence(oid("1.3.6.1.5.5.7.2.2"), sequence(tlv(0x16, ascii("a"))))))),
             extension("2.5.29.33", sequence(sequence(any, oid("2.999")))),
             extension("2.5.29.33", sequence(sequence(oid("2.999"), any))),
             extension("2.5.29.30", sequence()),
             extension("2.5.29.36", sequence()),
             uncritical("2.5.29.16", sequence()),
             uncritical("2.5.29.9", sequence(sequence(oid("2.999"), set()))),
             permitted(dns_name("a.example") + tlv(0x80, {1})),
             permitted(dns_name("a.example") + tlv(0x81, {1})),
             points({}),
             points(point_name() + tlv(0x81, {6, 0x40})),
             points(point_name() + tagged(2, crl_issuer + crl_issuer)),
             points(point_name() + tagged(2, uri_name("http://a.example"))),
             points(point_name() + tagged(2, tagged(4, name("Issuer")))),
             points(point_name("ldap://a.example/cn=a")),
             points(point_name("ldap://a.example/cn=a?mail")),
             points(point_name("ldap://a.example/a?certificateRevocationList")),
             points(point_name("ldap:a")),
             points(point_name("ldap://a.example/?b")),
             points(point_name("ldap://a.example/cn=a?certificateRevocationList,cn")),
             access("1.3.6.1.5.5.7.48.2", uri_name("ldap://a.example/cn=a")),
         })
        BOOST_TEST(in_ca(bad) == "extension.bad-value", hex_of(bad));
    BOOST_TEST(in_ca(points(point_name("ldap:///cn=a?authorityRevocationList;binary") + tlv(0x81, {7, 0x7F, 0x80}) +
                            tagged(2, crl_issuer))) == "");
    BOOST_TEST(in_ca(access("1.3.6.1.5.5.7.48.2",
                            uri_name("ldap://a.example/cn=a?cACertificate,crossCertificatePair"))) == "");
    BOOST_TEST(in_leaf(uncritical("2.5.29.14", octets({}))) == "extension.bad-value");
    BOOST_TEST(linted(SoundCertificate{.key_id = uncritical("2.5.29.35", sequence(tlv(0x80, {1}), tlv(0x82, {1})))}) ==
               "extension.bad-value");
}

BOOST_AUTO_TEST_CASE(some_purpose_of_an_end_entity_goes_with_its_key_usage) {
    const auto with = [](const Bytes& purposes) {
        return in_leaf(usage(KeyUsage::non_repudiation) + uncritical("2.5.29.37", sequence(purposes)));
    };
    const Bytes server = oid("1.3.6.1.5.5.7.3.1");
    BOOST_TEST(with(server) == "extension.bad-value");
    BOOST_TEST(with(server + oid("1.3.6.1.5.5.7.3.4")) + with(server + oid("2.999")) == "");
    BOOST_TEST(in_ca(uncritical("2.5.29.37", sequence(server))) == "");
}

BOOST_AUTO_TEST_CASE(a_value_in_a_crl_keeps_to_the_prose) {
    const auto only = [](std::uint8_t tag) { return tlv(tag, {0xFF}); };
    for (const Bytes& bad : {issuing_point({}), issuing_point(only(0x81) + only(0x82)), issuing_point(only(0x85)),
                             issuing_point(point_name("ldap://a.example")), extension("2.5.29.27", integer(2)),
                             access("1.3.6.1.5.5.7.48.1", uri_name("http://a.example")),
                             uncritical("2.5.29.46", sequence(sequence(point_name(), tlv(0x81, {6, 0x40}))))})
        BOOST_TEST(in_crl(bad) == "extension.bad-value", hex_of(bad));
    const Bytes long_number = uncritical("2.5.29.20", integer(Bytes(21, 1)));
    BOOST_TEST(linted(SoundCrl{.required = authority_key_id() + long_number}) == "extension.bad-value");
    BOOST_TEST(in_entry(reason(8)) == "extension.bad-value");
    BOOST_TEST(in_entry(reason(8), delta()) + in_entry(reason(0)) == "");
    BOOST_TEST(in_entry(reason(0), issuing_point(tlv(0x83, {6, 0x40}))) == "extension.bad-value");
    BOOST_TEST(in_entry(uncritical("2.5.29.24", tlv(0x18, ascii("20250101000000.5Z")))) == "extension.bad-value");
    BOOST_TEST(in_entry(extension("2.5.29.29", sequence(dns_name("a.example"))), issuing_point(only(0x84))) ==
               "extension.bad-value");
}

BOOST_AUTO_TEST_CASE(the_authority_key_identifier_is_the_issuers) {
    const Issuers given = issuers({SoundCertificate{.subject = name("issuer"), .extensions = ca_extensions()}.der()});
    const Bytes other = SoundCertificate{.key_id = authority_key_id(2)}.der();
    BOOST_TEST(fired(other, {}, given) + fired(SoundCrl{}.der(), linting(), given) == "");
    BOOST_TEST(fired(other, linting(), given) == "extension.key-id-mismatch");
    BOOST_TEST(fired(SoundCrl{.required = authority_key_id(2) + uncritical("2.5.29.20", integer(1))}.der(), linting(),
                     given) == "extension.key-id-mismatch");
}

BOOST_AUTO_TEST_CASE(a_root_is_held_against_itself) {
    BOOST_TEST(linted(SoundCertificate{.subject = name("issuer"), .extensions = ca_extensions()}) == "");
    BOOST_TEST(linted(SoundCertificate{
                   .subject = name("issuer"), .key_id = authority_key_id(2), .extensions = ca_extensions()}) ==
               "extension.key-id-mismatch");
    BOOST_TEST(linted(SoundCertificate{.subject = name("Issuer"), .extensions = ca_extensions()}) ==
               "certificate.issuer-name-mismatch");
    const Fields new_key{
        .key = witness("P-256").spki(), .extensions = {ca_extensions(), authority_key_id(2)}, .subject = "issuer"};
    BOOST_TEST(fired(certificate(new_key), linting()) == "");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
