// The JSON of what only the sampler has.
#include <keycodec/asn1/Language.hpp>
#include <keycodec/asn1/Sampler.hpp>
#include <keycodec/asn1_type.hpp>

#include "codec/values/session.hpp"
#include "core/access.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(json_test)

namespace made_up = asn1::Sampler;

template <class T>
asn1::Type type() {
    return Access::make<asn1::Type>(*must(codec::TypeFinder().find(asn1::detail::identity<T>)));
}

template <class T>
std::string json_of(const char* digits) {
    std::string json(text_of(must(type<T>().to_json(hex(digits))).reveal()));
    save_as_seed(bytes_of(json));
    BOOST_TEST(hex_of(must(type<T>().from_json(json))) == hex_of(hex(digits)));
    return json;
}

template <class T>
std::string why_not(std::string_view json) {
    const auto der = type<T>().from_json(json);
    return der ? "ok" : to_string(der.error());
}

BOOST_AUTO_TEST_CASE(unknown_members_are_an_array_of_hex) {
    BOOST_TEST(json_of<made_up::Spaced>("3006 8000 8900 8a00") == R"({"zero":null,"...":["8900","8a00"]})");
    BOOST_TEST(json_of<made_up::Open>("0500") == R"({"...":["0500"]})");
    BOOST_TEST(mentions(why_not<made_up::Pair>(R"({"x":1,"...":[]})"), "has no member"));
    BOOST_TEST(mentions(why_not<made_up::Spaced>(R"({"...":["8200"]})"), "has the tag of two"));
    BOOST_TEST(mentions(why_not<made_up::Spaced>(R"({"...":"8900"})"), "an array of hex"));
    for (const char* json : {R"({"...":[]})", R"({"...":["0500","0500"]})", R"({"known":1,"...":["0500"]})", "{}"})
        BOOST_TEST(mentions(why_not<made_up::Open>(json), "exactly one"), json);
}

BOOST_AUTO_TEST_CASE(a_general_string_that_is_not_utf8_is_hex) {
    BOOST_TEST(json_of<made_up::Realm>("3004 1b02c3bc") == R"({"name":"ü"})");
    BOOST_TEST(json_of<made_up::Realm>("3003 1b01fc") == R"({"name":{"hex":"fc"}})");
    BOOST_TEST(mentions(why_not<made_up::Realm>(R"({"name":{"hex":"fc","more":1}})"), "expected a string, or"));
}

BOOST_AUTO_TEST_CASE(bad_json_is_refused_wherever_its_fault_stands) {
    BOOST_TEST(mentions(why_not<made_up::Pair>(R"({"x":1,"x":2})"), "twice"));
    BOOST_TEST(mentions(why_not<made_up::Pair>(R"({"x":[{"y":1}]})"), "expected a whole number"));
    BOOST_TEST(mentions(why_not<made_up::Pair>(R"({"x":{"y":[]}})"), "expected a whole number"));
    BOOST_TEST(mentions(why_not<made_up::Pair>(R"({"x":true,"y":)"), "cut short"));
    BOOST_TEST(mentions(why_not<made_up::Pair>(R"({"x":1} 2)"), "not JSON"));
    BOOST_TEST(mentions(why_not<made_up::Defaults>(R"({"bits":{"length":0,"value":"","value":""}})"), "bits"));
}

BOOST_AUTO_TEST_CASE(a_real_keeps_its_base_and_its_exact_value) {
    using asn1::Language::Measure;
    BOOST_TEST(json_of<Measure>("0900") == "0");
    BOOST_TEST(json_of<Measure>("0903 c0ff03") == "-1.5");
    BOOST_TEST(json_of<Measure>("0907 0331352e452d31") == R"("15.E-1")");
    BOOST_TEST(json_of<Measure>("090141") + json_of<Measure>("090143") == R"("-INF""-0")");
    BOOST_TEST(json_of<Measure>("0904 817fff01") == R"({"hex":"817fff01"})");
    for (const char* wrong : {R"("much")", "true", R"({"hex":"800002"})"}) BOOST_TEST(why_not<Measure>(wrong) != "ok");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
