// The types of tests/modules/sampler.asn1. Each expected encoding is worked out from X.690.
#include <keycodec/asn1/Sampler-Automatic.hpp>
#include <keycodec/asn1/Sampler.hpp>

#include "unit/codec/written.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(sampler_test)

namespace made_up = asn1::Sampler;

BOOST_AUTO_TEST_CASE(tags_are_written_as_x690_has_them) {
    BOOST_TEST(written(made_up::Tags{.high = 5}) == "30069f1f01053000");
    BOOST_TEST(written(made_up::Tags{.higher = {{1}}}) == "300bbf85400531030201013000");
    BOOST_TEST(written(made_up::Tags{.stacked = 7}) == "3009a105a2038301073000");
    BOOST_TEST(written(made_up::Ticket{"r"}) == "610530031b0172");
    BOOST_TEST(written(made_up::Picked::number(1)) == "6403020101");
    const asn1::Sampler_Automatic::Ping ping{
        .id = 1, .body = asn1::Sampler_Automatic::Ping_body::text("a"), .end = true};
    BOOST_TEST(written(ping) == "300b800101a1038001618201ff");
}

BOOST_AUTO_TEST_CASE(a_set_is_in_the_order_of_its_tags) {
    const made_up::Unordered value{.last = 1, .first = true, .middle = made_up::Unordered_middle::b({})};
    BOOST_TEST(written(value) == "310a0101ff9f2801019f3200");
    BOOST_TEST(refusal<made_up::Unordered>(hex("310a 9f280101 0101ff 9f3200")).starts_with("not-der"));
}

BOOST_AUTO_TEST_CASE(defaults_are_filled_in_and_left_out) {
    const auto filled = must(asn1::decode<made_up::Defaults>(sequence()));
    BOOST_TEST((filled.flag && filled.number == -1 && filled.huge == UINT64_MAX && filled.text == "a \"b\""));
    BOOST_TEST((filled.id == made_up::id_sampler && filled.colour == made_up::Colour::blue && filled.pair.y == 2));
    BOOST_TEST(written(filled) == "3000");
    BOOST_TEST(written(made_up::Defaults{.flag = false}) == "3003010100");
    BOOST_TEST(refusal<made_up::Defaults>(sequence(boolean(true))) == "not-der at flag");
}

BOOST_AUTO_TEST_CASE(a_constraint_may_be_on_each_element_or_on_the_very_bits) {
    BOOST_TEST(code_of(asn1::decode<made_up::LowDigits>(sequence(integer(0), integer(4)))) == "ok");
    BOOST_TEST(code_of(asn1::decode<made_up::LowDigits>(sequence(integer(0), integer(5)))) == "malformed");
    BOOST_TEST(code_of(asn1::decode<made_up::Pattern>(bits({0xA0}, 5))) == "ok");
    for (const Bytes& other : {bits({0xA0}, 4), bits({0xE0}, 5)})
        BOOST_TEST(code_of(asn1::decode<made_up::Pattern>(other)) == "malformed");
}

BOOST_AUTO_TEST_CASE(constraints_hold_in_both_directions) {
    using made_up::Limited;
    BOOST_TEST(written(Limited{.exponent = 65537}) == "30058003010001");
    BOOST_TEST(written(Limited{.exponent = 65536}) == "refused at exponent");
    BOOST_TEST(refusal<Limited>(hex("3003 800103")) == "malformed at exponent");
    BOOST_TEST(written(Limited{.wide = UINT64_MAX}) == "300b810900ffffffffffffffff");
    for (const int outside : {-5, 0, 11, 25, 301}) BOOST_TEST(written(Limited{.gaps = outside}) == "refused at gaps");
    for (const char* outside : {"a", "ag", "abcd"})
        BOOST_TEST(written(Limited{.letters = outside}) == "refused at letters");
    BOOST_TEST(written(Limited{.glyphs = "éé"}) == "30068404c3a9c3a9");
    BOOST_TEST(written(Limited{.few = {{4}}}) == "refused at few[0]");
    BOOST_TEST(written(Limited{.holder = asn1::Octets{5, 0}}) == "refused at holder");
    BOOST_TEST(written(Limited{.open = 9}) == "3003870109");
    BOOST_TEST(refusal<made_up::Full>(sequence(integer(1))).starts_with("malformed"));
}

BOOST_AUTO_TEST_CASE(a_default_that_is_left_out_is_held_to_with_components) {
    BOOST_TEST(refusal<made_up::Lowered>(sequence()) == "malformed at ");
    BOOST_TEST(refusal<made_up::Lowered>(sequence(boolean(false))) == "ok");
    BOOST_TEST(written(made_up::Lowered{}) == "refused at ");
    BOOST_TEST(written(made_up::Usual{}) == "3000");
    BOOST_TEST(refusal<made_up::Usual>(sequence(tlv(0x82, {1}))) == "malformed at ");
}

BOOST_AUTO_TEST_CASE(unknown_members_are_taken_only_after_an_extension_marker) {
    const auto grown = must(asn1::decode<made_up::Growing>(sequence(integer(1), tlv(0x89, {7}), boolean(true))));
    BOOST_TEST((grown.first == 1 && grown.last));
    BOOST_TEST(!must(asn1::decode<made_up::Open>(null())).kind());
    BOOST_TEST(!asn1::decode<made_up::Pair>(sequence(integer(1), null())));
}

BOOST_AUTO_TEST_CASE(recursion_ends_at_the_nesting_limit) {
    auto filter = made_up::Filter::present("a");
    BOOST_TEST(written(made_up::Filter::not_(filter)) == "a103820161");
    Bytes der = hex("820161");
    for (int level = 0; level < 100; ++level) {
        filter = made_up::Filter::not_(std::move(filter));
        der = tagged(1, der);
    }
    BOOST_TEST(code_of(asn1::encode(filter)) == "limit");
    BOOST_TEST(code_of(asn1::decode<made_up::Filter>(der)) == "limit");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
