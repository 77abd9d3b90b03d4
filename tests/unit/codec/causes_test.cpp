// An error names its own cause, and not a list of possible ones.
#include <keycodec/asn1/PKIX1Implicit88.hpp>
#include <keycodec/asn1/Sampler.hpp>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(causes_test)

template <class T>
std::string why(const Bytes& der) {
    return to_string(asn1::decode<T>(der).error());
}

BOOST_AUTO_TEST_CASE(each_fault_of_a_time_has_its_own_words) {
    const auto general = [](const char* text) { return asn1::encode(asn1::GeneralizedTime{text}).error().message(); };
    const auto utc = [](const asn1::UtcTime& time) { return asn1::encode(time).error().message(); };
    BOOST_TEST(mentions(general("20260101000000.50Z"), "fraction that ends in zero"));
    BOOST_TEST(mentions(general("20260101000000"), "has no zone"));
    BOOST_TEST(mentions(general("20260101000000+0100"), "has an offset"));
    BOOST_TEST(mentions(general("202601010000Z"), "has no seconds"));
    BOOST_TEST(mentions(general("20260101000000,5Z"), "has a comma"));
    BOOST_TEST(mentions(general("20260230000000Z"), "no such day"));
    BOOST_TEST(mentions(general("2026-01-01"), "is not YYYYMMDDHHMMSSZ"));
    BOOST_TEST(mentions(utc({"260101000000"}), "has no zone"));
    BOOST_TEST(mentions(utc({"20500101000000Z"}), "only the years 1950 to 2049"));
    BOOST_TEST(mentions(utc({"491231230000-0200"}), "only the years 1950 to 2049"));
    BOOST_TEST(mentions(utc(asn1::UtcTime::at(std::chrono::sys_days(std::chrono::year(2050) / 1 / 1))),
                        "use a GeneralizedTime"));
}

BOOST_AUTO_TEST_CASE(members_that_are_out_of_order_are_named) {
    BOOST_TEST(why<asn1::PKIX1Implicit88::PolicyConstraints>(hex("3006 810101 800102")) ==
               "the members of PolicyConstraints are out of order: requireExplicitPolicy must come before "
               "inhibitPolicyMapping (offset 5)");
    BOOST_TEST(mentions(why<asn1::Sampler::Triple>(hex("3006 0101ff 020101")), "x must come before z"));
    BOOST_TEST(mentions(why<asn1::Sampler::Tags>(hex("3009 9f1f0101 800101 3000")), "low must come before high"));
    BOOST_TEST(mentions(why<asn1::Sampler::Spaced>(hex("3004 8200 8000")), "zero must come before two"));
}

BOOST_AUTO_TEST_CASE(a_member_that_is_missing_or_surplus_is_not_out_of_order) {
    BOOST_TEST(mentions(why<asn1::Sampler::Triple>(hex("3003 0101ff")), "expected an INTEGER, found a BOOLEAN"));
    BOOST_TEST(mentions(why<asn1::Sampler::Keywords>(hex("3006 0101ff 020101")), "expected an INTEGER"));
    BOOST_TEST(mentions(why<asn1::Sampler::Pair>(hex("3009 020101 020102 020103")), "no further field"));
}

BOOST_AUTO_TEST_CASE(a_line_end_is_told_from_other_trailing_data) {
    BOOST_TEST(why<asn1::Null>(hex("0500 0d0a")) == "a line end follows the NULL; take it off (offset 2)");
    BOOST_TEST(mentions(why<asn1::Null>(hex("0500 0a01")), "more data follows"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
