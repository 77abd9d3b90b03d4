// Where a message ends in a stream.
#include <keycodec/asn1.hpp>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(stream_test)

constexpr auto ber = asn1::EncodingRules::ber;

std::string first(const std::string& digits, asn1::EncodingRules rules = ber, const Limits& limits = {}) {
    save_as_seed(hex(digits));
    const auto size = asn1::size_of_first(hex(digits), rules, limits);
    return size ? std::to_string(*size) : code_of(size) + " at " + std::to_string(must(size.error().place().offset));
}

BOOST_AUTO_TEST_CASE(more_is_needed_until_the_last_byte_and_what_follows_changes_nothing) {
    for (const std::string message :
         {"0500", "3003020101", "30840000000105", "bf814803020101", "30800400248000000000", "3080040200000000"}) {
        for (std::size_t cut = 0; cut < message.size(); cut += 2)
            BOOST_TEST(first(message.substr(0, cut)) == "truncated at " + std::to_string(cut / 2));
        BOOST_TEST(first(message) == std::to_string(message.size() / 2));
        BOOST_TEST(first(message + "ffff") == std::to_string(message.size() / 2));
    }
}

BOOST_AUTO_TEST_CASE(a_length_is_refused_as_soon_as_it_is_too_large) {
    BOOST_TEST(first("30830ffffb") == "truncated at 5");
    BOOST_TEST(first("30830ffffc") == "limit at 0");
    BOOST_TEST(first("30847f") == "limit at 0");
    BOOST_TEST(first("3089ffffffffffffffffff") == "limit at 0");
    BOOST_TEST(first("308004847fffffff") == "limit at 2");
    BOOST_TEST(first("308005000500", ber, {.object_bytes = 6}) == "limit at 6");
    BOOST_TEST(first("308030803080", ber, {.nesting = 2}) == "limit at 4");
}

BOOST_AUTO_TEST_CASE(what_starts_no_value_is_refused) {
    BOOST_TEST(first("0000") == "malformed at 0");
    BOOST_TEST(first("30ff") == "not-der at 0");
    BOOST_TEST(first("308005000480") == "not-der at 4");
    for (const std::string only_ber : {"3080", "308101"}) {
        BOOST_TEST(first(only_ber, asn1::EncodingRules::der) == "not-der at 0");
        BOOST_TEST(mentions(asn1::size_of_first(hex(only_ber)).error().message(), "EncodingRules::ber"));
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
