// The classes that generated types are made of.
#include <keycodec/asn1_type.hpp>

#include "unit/codec/written.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(values_test)

BOOST_AUTO_TEST_CASE(an_oid_is_made_only_of_sound_text_or_contents) {
    BOOST_TEST(must(asn1::Oid::from_contents(hex("551d11"))).dotted() == "2.5.29.17");
    BOOST_TEST(must(asn1::Oid::from_contents(Bytes(640, 1))).contents().size() == 640U);
    for (const Bytes& contents : {Bytes{}, hex("5581"), hex("558001"), Bytes(641, 1)})
        BOOST_TEST(!asn1::Oid::from_contents(contents), hex_of(contents));
    std::string longest = "0.1";
    for (int arcs = 1; arcs < 640; ++arcs) longest += ".1";
    BOOST_TEST(must(asn1::Oid::parse(longest)).dotted() == longest);
    for (const std::string& text : {longest + ".1", std::string("1.40"), std::string("1.2."), std::string("1.2.x")})
        BOOST_TEST(!asn1::Oid::parse(text), text);
    BOOST_TEST(code_of(asn1::decode<asn1::Oid>(tlv(0x06, Bytes(641, 1)))) == "unsupported");
}

BOOST_AUTO_TEST_CASE(a_magnitude_has_no_sign_and_no_leading_zero) {
    BOOST_TEST(hex_of(asn1::Integer(0x80).magnitude()) == "80");
    BOOST_TEST(asn1::Integer(0).magnitude().empty());
    BOOST_TEST(asn1::Integer(-1).magnitude().empty());
}

BOOST_AUTO_TEST_CASE(setting_a_bit_grows_the_string_and_clearing_the_last_shrinks_it) {
    asn1::Bits bits;
    bits.set(9);
    bits.set(1);
    bits.set(2);
    BOOST_TEST(written(bits) == "0303066040");
    bits.set(1, false);
    bits.set(40, false);
    BOOST_TEST(written(bits) == "0303062040");
    bits.set(9, false);
    BOOST_TEST(written(bits) == "03020520");
}

BOOST_AUTO_TEST_CASE(a_utc_time_covers_1950_to_2049) {
    const auto start_of = [](int year) {
        return std::chrono::sys_seconds(std::chrono::sys_days(std::chrono::year(year) / 1 / 1));
    };
    const std::chrono::seconds moment(1);
    BOOST_TEST(asn1::UtcTime::at(start_of(1950)).text == "500101000000Z");
    BOOST_TEST(asn1::UtcTime::at(start_of(2050) - moment).text == "491231235959Z");
    BOOST_TEST(to_rfc3339(must(asn1::UtcTime{"500101000000Z"}.time())) == "1950-01-01T00:00:00Z");
    BOOST_TEST(!asn1::encode(asn1::UtcTime::at(start_of(1950) - moment)));
    BOOST_TEST(!asn1::encode(asn1::UtcTime::at(start_of(2050))));
    BOOST_TEST(asn1::GeneralizedTime::at(start_of(2050)).text == "20500101000000Z");
    BOOST_TEST(!asn1::encode(asn1::GeneralizedTime::at(start_of(10000))));
}

BOOST_AUTO_TEST_CASE(a_value_that_has_no_der_is_refused) {
    BOOST_TEST(mentions(asn1::encode(asn1::Any{null() + null()}).error().message(), "exactly one value"));
    BOOST_TEST(mentions(asn1::encode(std::string("\xFF")).error().message(), "not UTF-8"));
    BOOST_TEST(code_of(asn1::encode(asn1::Octets(101), {.object_bytes = 100})) == "limit");
}

BOOST_AUTO_TEST_CASE(a_file_gives_each_of_its_values_or_why_not) {
    const auto type = must(asn1::Type::find("BasicConstraints"));
    const std::string encrypted = "Proc-Type: 4,ENCRYPTED\nDEK-Info: DES-CBC,0011223344556677\n\n";
    const std::string file = pem("ANY", sequence(boolean(true))) + "-----BEGIN A-----\n!\n-----END A-----\n" +
                             "-----BEGIN B-----\n" + encrypted + "AAAA\n-----END B-----\n" + pem("C", Bytes(200, 1));
    std::string told;
    for (const auto& value : type.values_in(bytes_of(file), {.object_bytes = 100}))
        told += (value ? hex_of(*value) : code_of(value)) + " ";
    BOOST_TEST(told == "30030101ff malformed unsupported limit ");
    BOOST_TEST(code_of(type.from_json(std::string(1000, ' ') + "{}", {.object_bytes = 100})) == "limit");
}

BOOST_AUTO_TEST_CASE(a_traditional_private_key_inside_a_string_is_a_secret) {
    const auto type = must(asn1::Type::find("SubjectKeyIdentifier"));
    for (const char* kind : {"RSA", "DSA", "P-256"}) {
        BOOST_TEST(type.is_secret(octets(Bytes{1} + witness(kind).traditional())), kind);
        BOOST_TEST(!type.is_secret(octets(Bytes{1} + witness(kind).spki())), kind);
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
