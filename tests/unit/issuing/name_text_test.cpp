// Names and alternative names, read from the text that is printed for them.
#include <random>

#include "support/issuing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(name_text_test)

template <class T>
std::string written(const Result<T>& parsed) {
    return parsed ? hex_of(must(asn1::encode(*parsed))) : parsed.error().message();
}

Certificate named(const Bytes& subject) {
    return must(Certificate::from_der(SoundCertificate{.subject = subject}.der()));
}

BOOST_AUTO_TEST_CASE(each_attribute_gets_its_own_string_type) {
    for (const auto& [label, type, tag] : std::vector<std::tuple<std::string, const char*, std::uint8_t>>{
             {"CN", "2.5.4.3", 0x0C},
             {"cn", "2.5.4.3", 0x0C},
             {"commonName", "2.5.4.3", 0x0C},
             {"C", "2.5.4.6", 0x13},
             {"2.5.4.6", "2.5.4.6", 0x13},
             {"serialNumber", "2.5.4.5", 0x13},
             {"dnQualifier", "2.5.4.46", 0x13},
             {"DC", "0.9.2342.19200300.100.1.25", 0x16},
             {"emailAddress", "1.2.840.113549.1.9.1", 0x16},
             {"mail", "0.9.2342.19200300.100.1.3", 0x16},
             {"jurisdictionC", "1.3.6.1.4.1.311.60.2.1.3", 0x13},
             {"pseudonym", "2.5.4.65", 0x0C},
             {"2.999.77", "2.999.77", 0x0C}}) {
        BOOST_TEST(written(parse_name(label + "=NL")) == hex_of(name_with(type, tlv(tag, ascii("NL")))), label);
    }
}

BOOST_AUTO_TEST_CASE(what_subject_prints_is_read_back) {
    const Bytes several = sequence(set(attribute("2.5.4.3", utf8(" a ")), attribute("2.5.4.10", utf8("b + c "))),
                                   set(attribute("2.5.4.45", bits({1}))), set(attribute("2.5.4.11", utf8("#1=2"))));
    for (const Bytes& der : {sequence(), several, name("a,\\b\n\u200B\u0085é😀"), name("")})
        BOOST_TEST(written(parse_name(named(der).subject())) == hex_of(der));
    BOOST_TEST(written(parse_name("O=a,CN=b")) == written(parse_name("O=a, CN=b")));
}

BOOST_AUTO_TEST_CASE(a_strangers_text_stays_one_value) {
    std::mt19937 random(33);  // NOLINT(cert-msc32-c, cert-msc51-cpp)
    const std::vector<std::string> pieces{",", "+",   " ",  " + ",  "\\", "#",     "=",
                                          "O", "x41", "\n", {'\0'}, "é",  "\u2028"};
    for (int round = 0; round < 500; ++round) {
        std::string text;
        for (auto count = random() % 7; count > 0; --count) text += pieces[random() % pieces.size()];
        const Bytes both = sequence(set(attribute("2.5.4.3", utf8(text))), set(attribute("2.5.4.10", utf8("o"))));
        BOOST_TEST(written(parse_name("CN=" + escape_in_name(text) + ", O=o")) == hex_of(both));
    }
    BOOST_TEST(code_of(parse_name("CN=" + escape_in_name("\x85"))) == "malformed");
}

BOOST_AUTO_TEST_CASE(a_mistake_in_a_name_is_named) {
    for (const auto& [text, words] :
         std::vector<std::pair<const char*, const char*>>{{"a.example", "expected an attribute such as CN=a"},
                                                          {"O=Example, Inc.", "write \\, for a comma"},
                                                          {"CN=a,", "expected an attribute"},
                                                          {"/O=a/CN=b", "starts with a slash"},
                                                          {"CN = a", "take it out"},
                                                          {"XY=a", "\"XY\" is not known"},
                                                          {"CN=C++", "write \\+"},
                                                          {"CN=a\\", "for a backslash"},
                                                          {"CN=\\C3\\A9", "stands for no character"},
                                                          {"CN=\\xe9", "stands for no character"},
                                                          {"CN=\\ud800", "stands for no character"},
                                                          {"CN=\xE9", "not UTF-8"},
                                                          {"CN=#1", "write \\#"},
                                                          {"CN=#0c05", "is no DER"},
                                                          {"C=É", "a PrintableString can't have"},
                                                          {"postalAddress=a", "its DER in hex"}}) {
        BOOST_TEST(mentions(written(parse_name(text)), words));
    }
}

BOOST_AUTO_TEST_CASE(what_to_string_prints_for_an_alternative_name_is_read_back) {
    for (const Bytes& der : {dns_name("a.example"), email_name("a@b"), uri_name("urn:a:b"), tlv(0x87, {192, 0, 2, 1}),
                             tlv(0x87, Bytes(16, 1)), tagged(4, name("a, b")), tlv(0x88, {0x2A, 3})}) {
        const SoundCertificate holder{.extensions = uncritical("2.5.29.17", sequence(der))};
        const AltName read = must(must(Certificate::from_der(holder.der())).subject_alt_names()).at(0);
        BOOST_TEST(written(parse_alt_name(to_string(read))) == hex_of(der));
    }
}

BOOST_AUTO_TEST_CASE(a_mistake_in_an_alternative_name_is_named) {
    BOOST_TEST(mentions(written(parse_alt_name("a.example")), "start it with DNS:"));
    BOOST_TEST(mentions(written(parse_alt_name("DNS:bücher.example")), "xn--"));
    BOOST_TEST(mentions(written(parse_alt_name("IP:192.0.2")), "no IP address"));
    BOOST_TEST(mentions(written(parse_alt_name({"IP:192.0.2.1\0a", 14})), "no IP address"));
    BOOST_TEST(mentions(written(parse_alt_name("RID:a")), "no dotted OID"));
    BOOST_TEST(mentions(written(parse_alt_name("otherName:1.2.3")), "give a GeneralName"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
