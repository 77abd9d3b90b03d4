// JSON, names and trees for the types of a service's modules.
#include <keycodec/asn1/PKIX1Implicit88.hpp>
#include <keycodec/asn1/Sampler.hpp>
#include <keycodec/asn1/Versions.hpp>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(own_types_test)

namespace sampler = asn1::Sampler;

template <class T>
std::string refusal(const std::string& json, const Limits& limits = {}) {
    save_as_seed(bytes_of(json));
    return to_string(asn1::from_json<T>(json, limits).error());
}

// A program's own, from before the library had one.
template <class T>
std::string to_json(const T& /*value*/) {
    return "our own";
}

BOOST_AUTO_TEST_CASE(json_is_the_tools_and_leaves_defaults_out) {
    const sampler::Defaults value{.number = 5, .colour = sampler::Colour::red};
    const std::string json = must(asn1::to_json(value));
    save_as_seed(bytes_of(json));
    BOOST_TEST(json == R"({"number":5,"colour":"red"})");
    BOOST_TEST((must(asn1::from_json<sampler::Defaults>(json)) == value));
    const auto type = must(asn1::Type::find("Sampler.Defaults"));
    BOOST_TEST(text_of(must(type.to_json(must(asn1::encode(value)))).reveal()) == json);
    BOOST_TEST(must(asn1::to_json(std::vector<asn1::Integer>{1, 2})) == "[1,2]");
}

BOOST_AUTO_TEST_CASE(both_ways_enforce_the_module_and_the_limits) {
    BOOST_TEST(asn1::to_json(sampler::Limited{.exponent = 3}).error().place().path == "exponent");
    BOOST_TEST(mentions(refusal<sampler::Limited>(R"({"few": [1, 4]})"), "(0..3) (few[1])"));
    BOOST_TEST(mentions(refusal<sampler::Pair>(R"({"x": 1,})"), "offset 8"));
    BOOST_TEST(mentions(refusal<sampler::Pair>(R"({"x": 1, "x": 2})"), "(offset 0)"));
    BOOST_TEST(mentions(refusal<sampler::Pair>(std::string(100, '[')), "(Limits::nesting) (offset 0)"));
    BOOST_TEST(mentions(refusal<sampler::Digits>("[1, 2, 3, 4]", {.object_bytes = 8}), "object_bytes"));
    BOOST_TEST(
        mentions(refusal<sampler::Filter>(R"({"not": {"not": {"not": {"present": ""}}}})", {.nesting = 2}), "nesting"));
}

BOOST_AUTO_TEST_CASE(a_private_key_is_not_put_into_a_string_but_the_advice_gives_a_secret) {
    const sampler::Carrier carrier{.any = asn1::Any{witness("P-256").pkcs8()}};
    BOOST_TEST(code_of(asn1::to_json(carrier)) == "unsupported");
    BOOST_TEST(code_of(asn1::to_json(asn1::Octets(witness("P-256").pkcs8()))) == "unsupported");
    const auto json = must(asn1::Type::find("Carrier")).to_json(must(asn1::encode_secret(carrier)).reveal());
    BOOST_TEST((must(asn1::from_json<sampler::Carrier>(text_of(json->reveal()))) == carrier));
}

BOOST_AUTO_TEST_CASE(a_programs_own_to_json_is_not_ambiguous) {
    BOOST_TEST(to_json(sampler::Filter::present("a")) == "our own");
}

BOOST_AUTO_TEST_CASE(linked_modules_are_known_by_name) {
    BOOST_TEST(must(asn1::Type::find("Offer")).module() == "Versions");
    BOOST_TEST(std::ranges::count(asn1::Type::all(), "Offer", &asn1::Type::name) == 1);
    BOOST_TEST(asn1::Versions::id_offer.name() == "id-offer");
    const Bytes offer = must(asn1::encode(asn1::Versions::Offer{.slots = 7}));
    const asn1::PKIX1Explicit88::Extension outer{.extnID = asn1::Versions::id_offer, .extnValue = offer};
    BOOST_TEST(mentions(asn1::to_text(outer), "extnValue (Offer)\n    slots: 7"));
    BOOST_TEST(to_text(Extension{"2.999.31", false, offer}) == "slots: 7");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
