// What a later version of a module adds after an extension marker is kept, shown and written back.
#include <keycodec/asn1/Sampler.hpp>

#include "unit/codec/written.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(unknown_test)

namespace made_up = asn1::Sampler;

BOOST_AUTO_TEST_CASE(they_are_written_back_at_the_marker) {
    const Bytes der = sequence(integer(1), tlv(0x89, {7}), tagged(8, null()), boolean(true));
    const auto grown = must(asn1::decode<made_up::Growing>(der));
    BOOST_TEST((grown.unknown_members == std::vector<asn1::Any>{{hex("890107")}, {hex("a8020500")}}));
    BOOST_TEST(written(grown) == hex_of(der));
    BOOST_TEST((grown != made_up::Growing{.first = 1, .last = true}));
    BOOST_TEST(asn1::to_text(grown) ==
               "Growing\n  first: 1\n  ... (unknown) [9]: 07\n  ... (unknown) [8]\n    -: NULL\n  last: TRUE");
}

BOOST_AUTO_TEST_CASE(in_a_set_they_go_by_their_tags) {
    const Bytes der = hex("3108 8000 8100 8300 8500");
    auto loose = must(asn1::decode<made_up::Loose>(der));
    BOOST_TEST(written(loose) == hex_of(der));
    std::ranges::reverse(loose.unknown_members);
    BOOST_TEST(hex_of(must(asn1::encode(loose))) == hex_of(der));
}

BOOST_AUTO_TEST_CASE(an_unknown_alternative_is_kept_wherever_its_choice_stands) {
    auto open = must(asn1::decode<made_up::Open>(null()));
    BOOST_TEST((!open.kind() && open.unknown_alternative == asn1::Any{null()}));
    BOOST_TEST(written(open) == "0500");
    BOOST_TEST(written(made_up::Outer::open(open)) == "0500");
    BOOST_TEST(written(made_up::Perhaps{.open = open, .flag = true, .wrapped = open}) == "300905000101ffa0020500");
    BOOST_TEST(written(must(asn1::decode<made_up::High>(hex("3006 9f6300 9f2900")))) == "30069f63009f2900");
    BOOST_TEST(!must(asn1::decode<made_up::High>(hex("3003 9f2900"))).open);
    open.alternatives.emplace<1>(3);
    BOOST_TEST(written(open) == "020103");
}

BOOST_AUTO_TEST_CASE(none_can_pass_for_a_known_member) {
    for (const char* smuggled : {"8000", "8200", "89008900", "89", "a9800000"})
        BOOST_TEST(written(made_up::Spaced{.unknown_members = {{hex(smuggled)}}}).starts_with("refused"), smuggled);
    made_up::Open open;
    open.unknown_alternative = {integer(1)};
    BOOST_TEST(written(open) == "refused at ");
    open.unknown_alternative = {boolean(true)};
    BOOST_TEST(written(made_up::Perhaps{.open = open}) == "refused at ");
}

BOOST_AUTO_TEST_CASE(one_among_the_known_members_is_the_one_that_the_error_names) {
    const auto value = asn1::decode<made_up::Spaced>(hex("3006 8000 8100 8200"));
    BOOST_TEST(mentions(value.error().message(), "before two, found [1]"));
    BOOST_TEST(value.error().place().offset.value() == 4U);
}

BOOST_AUTO_TEST_CASE(a_structured_binding_has_the_modules_members_only) {
    made_up::Spaced value{asn1::Null{}, std::nullopt};
    auto& [zero, two] = value;
    two = zero;
    const auto [first, second] = value;
    BOOST_TEST((first && second));
    BOOST_TEST(written(value) == "300480008200");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
