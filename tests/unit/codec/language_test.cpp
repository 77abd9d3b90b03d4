// The types of tests/modules/x680.asn1. Each expected encoding is worked out from X.690.
#include <keycodec/asn1/Language.hpp>

#include "unit/codec/written.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(language_test)

namespace language = asn1::Language;

// Which of the encodings are read and written back: "y" or "n" for each.
template <class T>
std::string taken(std::initializer_list<const char*> encodings) {
    std::string outcomes;
    for (const char* digits : encodings) {
        const auto value = asn1::decode<T>(hex(digits));
        outcomes += value ? 'y' : 'n';
        if (value) BOOST_TEST(written(*value) == hex_of(hex(digits)));
    }
    return outcomes;
}

BOOST_AUTO_TEST_CASE(each_pair_of_hyphens_opens_or_closes_a_comment) {
    BOOST_TEST(written(language::Commented{.a = 1, .c = 2}) == "3006800101810102");
}

BOOST_AUTO_TEST_CASE(instructions_for_xer_are_no_tags) {
    BOOST_TEST(written(language::Instructed{1, true}) == "30068001018101ff");
    BOOST_TEST(written(language::Universal{1}) == "2803830101");
}

BOOST_AUTO_TEST_CASE(a_letter_is_an_arc_below_itu_t_recommendation) {
    BOOST_TEST(taken<language::Lettered>({"060400118767", "060400018767"}) == "yn");
}

BOOST_AUTO_TEST_CASE(the_modules_of_rfc_5915_and_rfc_8410_are_imported_as_published) {
    BOOST_TEST(taken<language::Keys>({"300b a006020101040161 810162"}) == "y");
}

BOOST_AUTO_TEST_CASE(a_set_may_be_empty) { BOOST_TEST(taken<language::Empty>({"3100", "3000", "31020500"}) == "ynn"); }

BOOST_AUTO_TEST_CASE(external_and_embedded_pdv_are_x690s_types) {
    BOOST_TEST(taken<language::Foreign>({"300a a008 0603883701 810161", "3009 a107 a0028500 820161"}) == "yy");
    BOOST_TEST(
        taken<language::Direct>({"280a 0603883701 a003020105", "2806 020103 810161", "280b 0603883701 020103 810161",
                                 "280b 0603883701 070161 810161", "2805 0603883701"}) == "ynnnn");
}

BOOST_AUTO_TEST_CASE(a_full_with_components_wants_those_it_lists_and_no_others) {
    BOOST_TEST(taken<language::OnlyA>({"3003800103", "3000", "3003800106", "3006800103810101"}) == "ynnn");
}

BOOST_AUTO_TEST_CASE(a_single_value_may_have_members) {
    BOOST_TEST(taken<language::NotThat>({"3003800101", "3003800102", "3006800101810101", "3000"}) == "nyyy");
    BOOST_TEST(taken<language::Address>({"1603614062", "160158"}) == "yn");
}

BOOST_AUTO_TEST_CASE(only_the_root_is_left_of_an_extensible_type_that_is_included_or_constrained) {
    BOOST_TEST(taken<language::Growable>({"02010b"}) == "y");
    BOOST_TEST(taken<language::Others>({"020132", "020105"}) == "yn");
    BOOST_TEST(taken<language::Included>({"02010a", "02010b"}) == "yn");
}

BOOST_AUTO_TEST_CASE(min_and_max_are_those_of_the_parent) {
    BOOST_TEST(taken<language::Inner>({"020101", "020102", "020109", "02010a"}) == "nyyn");
    BOOST_TEST(taken<language::Longer>({"16026161", "1603616161"}) == "ny");
    BOOST_TEST(taken<language::Below>({"0201fa", "0201fb", "0201ff", "020101"}) == "nyyn");
}

BOOST_AUTO_TEST_CASE(additions_have_no_gap_and_a_group_is_whole) {
    BOOST_TEST(taken<language::Versions>({"3003 800101", "3006 800101 810101", "300c 800101 810101 820101 830101",
                                          "300f 800101 810101 820101 830101 840101"}) == "yyyy");
    BOOST_TEST(taken<language::Versions>(
                   {"3009 800101 820101 830101", "3009 800101 810101 820101", "3009 800101 810101 840101"}) == "nnn");
    BOOST_TEST(written(language::Versions{.c = 1}) == "refused at ");
}

BOOST_AUTO_TEST_CASE(a_tag_is_free_again_after_a_required_addition) {
    const auto value = must(asn1::decode<language::Repeated>(hex("300c 800100 020101 020102 020103")));
    BOOST_TEST((value.b == 1 && value.c == 2 && value.unknown_members.size() == 1));
    BOOST_TEST(written(value) == "300c800100020101020102020103");
    BOOST_TEST(written(language::Repeated{.unknown_members = value.unknown_members}) == "refused at ");
    BOOST_TEST(taken<language::Repeated>({"3008 800100 0500 020101"}) == "n");
}

BOOST_AUTO_TEST_CASE(a_default_is_a_value_of_the_members_type) {
    const auto filled = must(asn1::decode<language::Converted>(sequence()));
    BOOST_TEST((filled == language::Converted{}));
    BOOST_TEST((filled.bits.size() == 1 && filled.numbers.set == std::vector<asn1::Integer>{1, 2}));
    BOOST_TEST(filled.time.text == "19700101003000Z");
    BOOST_TEST(filled.text == std::string("a\0b", 3));
    BOOST_TEST((filled.struct_.n == 7));
    BOOST_TEST(taken<language::Converted>({"3000", "3004 80020780", "3002 a100", "3005 a403800107", "3002 a400"}) ==
               "ynnny");
}

BOOST_AUTO_TEST_CASE(a_default_may_hold_values_of_its_own_type) {
    BOOST_TEST(language::Family{}.children.size() == 1U);
    BOOST_TEST(taken<language::Family>({"3000", "3002a000", "3006a0043002a000"}) == "yyn");
}

BOOST_AUTO_TEST_CASE(fields_of_different_classes_give_different_instances) {
    BOOST_TEST(written(language::Numbered{1}) == "3005a003020101");
    BOOST_TEST(written(language::Identified{asn1::Oid("2.999")}) == "3006a00406028837");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
