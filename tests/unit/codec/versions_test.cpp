// Whether a value stays within this version of its module.
#include <keycodec/asn1/Versions.hpp>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(versions_test)

// "within", or else the path.
std::string place(const std::string& json) {
    save_as_seed(bytes_of(json));
    const auto later = asn1::beyond_this_version(must(asn1::from_json<asn1::Versions::Offer>(json)));
    if (later) BOOST_TEST(to_string(later->code()) == "unsupported");
    return later ? later->place().path : "within";
}

BOOST_AUTO_TEST_CASE(the_root_and_the_additions_are_this_version) {
    BOOST_TEST(place(R"({"slots": 64, "tone": "low", "names": ["ab"], "how": {"fast": null}})") == "within");
    BOOST_TEST(place(R"({"slots": 100, "tone": "high", "added": true, "inner": "020101"})") == "within");
}

BOOST_AUTO_TEST_CASE(each_kind_of_later_part_has_its_path) {
    BOOST_TEST(place(R"({"slots": -5})") == "slots");
    BOOST_TEST(place(R"({"slots": 65})") == "slots");
    BOOST_TEST(place(R"({"tone": 99})") == "tone");
    BOOST_TEST(place(R"({"names": ["a", "abc"]})") == "names[1]");
    BOOST_TEST(place(R"({"names": ["a", "b", "c"]})") == "names");
    BOOST_TEST(place(R"({"how": {"...": ["8700"]}})") == "how");
    BOOST_TEST(place(R"({"...": ["9e00"]})") == "");
    BOOST_TEST(place(R"({"inner": "020141"})") == "inner");
    BOOST_TEST(place(R"({"pair": {"x": 3}})") == "pair");
    BOOST_TEST(place(R"({"slots": 0, "tone": 99})") == "slots");
}

BOOST_AUTO_TEST_CASE(a_value_that_breaks_its_module_is_in_no_version) {
    const auto later = asn1::beyond_this_version(asn1::Versions::Offer{.names = {{"\xff"}}});
    BOOST_TEST(to_string(must(later).code()) == "malformed");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
