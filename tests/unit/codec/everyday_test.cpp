// The generated types and their parts as ordinary C++ values.
#include <keycodec/asn1/PKIX1Implicit88.hpp>
#include <keycodec/asn1/Sampler.hpp>
#include <map>
#include <sstream>
#include <unordered_set>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(everyday_test)

std::string printed(const auto& value) {
    std::ostringstream out;
    out << value;
    return out.str();
}

std::string oid_of_largest_arcs(std::size_t count) {
    std::string dotted = "1.3";
    for (std::size_t arcs = 2; arcs < count; ++arcs) dotted += ".4294967295";
    return dotted;
}

BOOST_AUTO_TEST_CASE(an_oid_holds_the_128_arcs_of_snmp) {
    const std::string dotted = oid_of_largest_arcs(128);
    auto original = asn1::Oid::parse(dotted);
    const asn1::Oid copy = must(original);
    original.reset();
    BOOST_TEST(copy.dotted() == dotted);
    BOOST_TEST(copy.contents().size() == 1 + 126 * 5U);
    BOOST_TEST(must(asn1::decode<asn1::Oid>(must(asn1::encode(copy)))) == copy);
    BOOST_TEST(must(asn1::from_json<asn1::Oid>(must(asn1::to_json(copy)))) == copy);
    BOOST_TEST(copy != must(asn1::Oid::parse(oid_of_largest_arcs(127))));
    BOOST_TEST(!asn1::Oid::parse(oid_of_largest_arcs(130)));
}

BOOST_AUTO_TEST_CASE(a_long_oid_can_be_a_constant) {
    static constexpr asn1::Oid constant{
        "1.3.4294967295.4294967295.4294967295.4294967295.4294967295.4294967295.4294967295.4294967295.4294967295."
        "4294967295.4294967295.4294967295.4294967295"};
    asn1::Oid other = must(asn1::Oid::parse(oid_of_largest_arcs(15)));
    BOOST_TEST(constant.contents().size() == 66U);
    BOOST_TEST(constant == other);
    other = asn1::Oid("1.2.3");
    BOOST_TEST(other.dotted() == "1.2.3");
    other = constant;
    BOOST_TEST(other.dotted() == oid_of_largest_arcs(15));
}

BOOST_AUTO_TEST_CASE(oids_are_ordered_arc_by_arc) {
    const std::vector<asn1::Oid> rising{"0.39",      "1.2",       "1.2.0", "1.2.127", "1.2.128", "1.2.16383.9",
                                        "1.2.16384", "1.2.16385", "1.3",   "2.47",    "2.48",    "2.999"};
    for (std::size_t a = 0; a < rising.size(); ++a) {
        for (std::size_t b = 0; b < rising.size(); ++b) BOOST_TEST(((rising[a] <=> rising[b]) == (a <=> b)));
    }
    static_assert(asn1::Oid("1.2.9") < asn1::Oid("1.2.10"));
}

BOOST_AUTO_TEST_CASE(oids_and_integers_are_keys_also_under_a_name_of_their_own) {
    using asn1::PKIX1Implicit88::CertPolicyId;
    BOOST_TEST((std::unordered_set<asn1::Oid>{"1.2.3", "1.2.4", "1.2.3"}.size() == 2U));
    BOOST_TEST((std::unordered_set<asn1::Integer>{0, 255, -1, asn1::Integer(), 255}.size() == 3U));
    BOOST_TEST((std::unordered_set<asn1::Sampler::Version>{1, 2, 1}.size() == 2U));
    BOOST_TEST(std::unordered_set<CertPolicyId>{CertPolicyId("1.2.3")}.contains(asn1::Oid("1.2.3")));
    const std::map<CertPolicyId, int> policies{{CertPolicyId("1.2.10"), 1}, {CertPolicyId("1.2.9"), 2}};
    BOOST_TEST(printed(policies.begin()->first) == "1.2.9");
}

BOOST_AUTO_TEST_CASE(an_integer_is_printed_in_decimal_unless_it_is_huge) {
    BOOST_TEST(printed(asn1::Integer()) == "0");
    BOOST_TEST(printed(asn1::Integer(-128)) == "-128");
    BOOST_TEST(printed(asn1::Integer(1'000'000'007)) == "1000000007");
    BOOST_TEST(printed(asn1::Integer(INT64_MIN)) == "-9223372036854775808");
    BOOST_TEST(printed(asn1::Integer::from_magnitude(Bytes(16, 0xFF))) == "340282366920938463463374607431768211455");
    BOOST_TEST(printed(asn1::Integer::from_contents(Bytes(640, 0x7F))).size() == 1541U);
    BOOST_TEST(printed(asn1::Integer::from_contents(Bytes(641, 0x11))) == "0x" + std::string(1282, '1'));
}

BOOST_AUTO_TEST_CASE(a_named_oid_type_takes_a_literal) {
    const asn1::PKIX1Implicit88::PolicyInformation policy{.policyIdentifier = "1.2.3"};
    BOOST_TEST(hex_of(must(asn1::encode(policy))) == "300406022a03");
}

BOOST_AUTO_TEST_CASE(an_alternative_is_changed_in_place_and_chosen_if_it_was_not) {
    auto filter = asn1::Sampler::Filter::present("a");
    filter.mutable_present() += "b";
    BOOST_TEST(hex_of(must(asn1::encode(filter))) == "82026162");
    filter.mutable_not().mutable_present() = "c";
    filter.mutable_not().mutable_present() += "d";
    BOOST_TEST(hex_of(must(asn1::encode(filter))) == "a10482026364");
}

BOOST_AUTO_TEST_CASE(an_enumerator_converts_to_and_from_its_name) {
    using asn1::Sampler::Colour;
    using asn1::Sampler::Tinted;
    BOOST_TEST(asn1::name_of(Colour::violet) == "violet");
    BOOST_TEST(asn1::name_of(static_cast<Colour>(99)).empty());
    BOOST_TEST(asn1::name_of(Tinted(Colour::green)) == "green");
    BOOST_TEST(asn1::name_of(asn1::Sampler::Tags_highest::off) == "off");
    BOOST_TEST((asn1::from_name<Colour>("blue") == Colour::blue));
    BOOST_TEST((must(asn1::from_name<Tinted>("red")) == Colour::red));
    BOOST_TEST(!asn1::from_name<Colour>("Blue"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
