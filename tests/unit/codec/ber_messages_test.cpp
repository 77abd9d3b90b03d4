// The types of the modules, read as BER. Each input is worked out from X.690 §8.
#include <keycodec/asn1/Sampler.hpp>

#include "unit/codec/written.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(ber_messages_test)

namespace made_up = asn1::Sampler;
constexpr auto ber = asn1::EncodingRules::ber;

// The DER of what it means, or how it is refused. What BER takes, DER refuses with advice.
template <class T>
std::string as_ber(const Bytes& input) {
    save_as_seed(input);
    const auto value = asn1::decode<T>(input, ber);
    if (!value) return code_of(value) + " at " + value.error().place().path;
    BOOST_TEST(mentions(asn1::decode<T>(input).error().message(), "EncodingRules::ber"));
    return written(*value);
}

BOOST_AUTO_TEST_CASE(lengths_may_be_indefinite_or_padded) {
    BOOST_TEST(as_ber<made_up::Pair>(hex("3080 020101 0000")) == "3003020101");
    BOOST_TEST(as_ber<made_up::Pair>(hex("3084 00000004 02810101")) == "3003020101");
    BOOST_TEST(as_ber<made_up::Ticket>(hex("6180 3080 1b0172 0000 0000")) == "610530031b0172");
    BOOST_TEST(as_ber<made_up::Tags>(hex("3080 bf854080 3180 0000 0000 3080 0000 0000")) == "3008bf85400231003000");
    BOOST_TEST(as_ber<asn1::Octets>(hex("2480 04020000 0000")) == "04020000");
}

BOOST_AUTO_TEST_CASE(strings_come_in_pieces_under_any_tag) {
    BOOST_TEST(as_ber<made_up::Stamp>(hex("6280 04020102 2405 0400 040103 040104 0000")) == "420401020304");
    BOOST_TEST(as_ber<std::string>(hex("2c06 0401c3 0401a9")) == "0c02c3a9");
    BOOST_TEST(as_ber<asn1::Bits>(hex("2308 030200ff 030204f0")) == "030304fff0");
    BOOST_TEST(as_ber<asn1::Bits>(hex("2300")) == "030100");
    BOOST_TEST(as_ber<made_up::Stamp>(hex("6203 040101")) == "malformed at ");
    BOOST_TEST(as_ber<asn1::Bits>(hex("2308 030204f0 030200ff")) == "malformed at ");
    BOOST_TEST(as_ber<asn1::Octets>(hex("2403 020101")) == "malformed at ");
    BOOST_TEST(as_ber<asn1::Any>(hex("2403 020101")) == "malformed at ");
    BOOST_TEST(as_ber<asn1::Integer>(hex("2203 020101")) == "not-der at ");
}

BOOST_AUTO_TEST_CASE(sets_may_be_unsorted_and_lists_keep_their_order) {
    BOOST_TEST(as_ber<made_up::Unordered>(hex("310a 9f280101 0101ff 9f3200")) == "310a0101ff9f2801019f3200");
    BOOST_TEST(as_ber<made_up::Loose>(hex("3104 8100 8100")) == "malformed at one");
    BOOST_TEST(as_ber<made_up::Loose>(hex("3106 8300 8100 8300")) == "malformed at ");
    const auto numbers = must(asn1::decode<asn1::SetOf<asn1::Integer>>(set(integer(2), integer(1)), ber));
    BOOST_TEST((numbers == std::vector<asn1::Integer>{2, 1}));
}

BOOST_AUTO_TEST_CASE(defaults_booleans_and_bits_have_several_forms) {
    BOOST_TEST(as_ber<made_up::Defaults>(hex("3006 010101 0201ff")) == "3000");
    BOOST_TEST(as_ber<asn1::Bits>(hex("030204ff")) == "030204f0");
    BOOST_TEST(as_ber<made_up::Defaults>(hex("3005 0303004000")) == "300403020640");
    BOOST_TEST(asn1::decode<made_up::Limited>(hex("3009 8607 3080 020101 0000"), ber).has_value());
}

BOOST_AUTO_TEST_CASE(a_time_with_a_zone_becomes_the_same_instant_in_utc) {
    const auto general = [](const char* text) {
        return must(asn1::decode<asn1::GeneralizedTime>(tlv(0x18, ascii(text)), ber));
    };
    BOOST_TEST(general("20250101003000.250+0100").text == "20241231233000.25Z");
    BOOST_TEST(general("2025010112,5Z").text == "20250101123000Z");
    BOOST_TEST(general("202501011200.001Z").text == "20250101120000.06Z");
    BOOST_TEST((general("20250101120000").text == "20250101120000" && !general("20250101120000").time()));
    BOOST_TEST(as_ber<asn1::UtcTime>(tlv(0x17, ascii("2501010000-0130"))) == hex_of(tlv(0x17, ascii("250101013000Z"))));
    BOOST_TEST(as_ber<asn1::UtcTime>(tlv(0x17, ascii("2502300000Z"))) == "not-der at ");
}

BOOST_AUTO_TEST_CASE(an_open_type_keeps_its_ber_and_is_not_written_as_der) {
    const auto any = must(asn1::decode<asn1::Any>(hex("3080 020101 0000"), ber));
    BOOST_TEST(hex_of(any.der) == "30800201010000");
    BOOST_TEST(code_of(asn1::encode(any)) == "not-der");
    BOOST_TEST(written(must(asn1::decode<made_up::Pair>(any, ber))) == "3003020101");
}

BOOST_AUTO_TEST_CASE(bad_ber_has_its_path) {
    BOOST_TEST(as_ber<made_up::Tree>(hex("3080 020101 3080 3080 0202 01")) == "truncated at children[0].label");
    BOOST_TEST(as_ber<made_up::Tree>(hex("3080 020101 3080 0000")) == "truncated at ");
    BOOST_TEST(as_ber<made_up::Tree>(hex("3005 020101 3080")) == "malformed at children");
    BOOST_TEST(as_ber<made_up::Tree>(hex("3080 020101 3080 3080 02ff")) == "not-der at children[0].label");
    BOOST_TEST(as_ber<made_up::Pair>(hex("3080 02020001 0000")) == "not-der at x");
    BOOST_TEST(as_ber<made_up::Pair>(hex("3080 020101 0000 0000")) == "trailing-data at ");
    BOOST_TEST(as_ber<made_up::Pair>(hex("3080 020101 008100")) == "malformed at ");
    BOOST_TEST(as_ber<made_up::Spaced>(hex("3002 0000")) == "not-der at ");
    BOOST_TEST(as_ber<asn1::Any>(hex("3004 3080 0500")) == "malformed at ");
}

BOOST_AUTO_TEST_CASE(no_advice_is_given_that_would_not_help) {
    for (const char* bad : {"3004 02020001", "3005 2203020101", "3002 0500"})
        BOOST_TEST(!mentions(asn1::decode<made_up::Pair>(hex(bad)).error().message(), "BER"), bad);
}

BOOST_AUTO_TEST_CASE(the_limits_are_those_of_der) {
    Bytes string = octets({});
    for (int level = 0; level < 33; ++level) string = open_ended(0x24, string);
    BOOST_TEST(as_ber<asn1::Octets>(string) == "limit at ");
    BOOST_TEST(as_ber<asn1::Any>(string) == "limit at ");
    BOOST_TEST(code_of(asn1::decode<asn1::Octets>(string, ber, {.nesting = 33})) == "ok");
    BOOST_TEST(code_of(asn1::decode<asn1::Octets>(string, ber, {.object_bytes = 100, .nesting = 33})) == "limit");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
