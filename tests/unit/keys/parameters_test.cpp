#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(parameters_test)

DomainParameters read_as(const char* known, const Bytes& der) {
    return must(DomainParameters::from_der(must(KeyAlgorithm::find(known)), der));
}

BOOST_AUTO_TEST_CASE(dsa_is_p_q_g_and_x942_is_p_g_q) {
    GroupNumbers group{.p = {23}, .q = {11}, .g = {4}};
    BOOST_TEST(hex_of(must(DomainParameters::from_dsa(group)).der()) ==
               hex_of(sequence(integer(23), integer(11), integer(4))));
    BOOST_TEST((must(DomainParameters::from_dsa(group)).group() == group));

    group.j = {2};
    group.validation = {{0xAB}, 300};
    const DomainParameters dh = must(DomainParameters::from_dh(group));
    BOOST_TEST(dh.to_pem() == pem("X9.42 DH PARAMETERS", sequence(integer(23), integer(4), integer(11), integer(2),
                                                                  sequence(bits({0xAB}), integer(300)))));
    BOOST_TEST((dh.group() == group));
    BOOST_TEST(code_of(DomainParameters::from_dsa({.p = {23}})) == "malformed");
    BOOST_TEST(code_of(DomainParameters::from_dh({.p = {23}})) == "malformed");
}

BOOST_AUTO_TEST_CASE(a_group_without_q_is_pkcs3) {
    const GroupNumbers group{.p = {23}, .g = {5}, .private_value_bits = 4};
    const DomainParameters dh = must(DomainParameters::from_dh(group));
    BOOST_TEST(dh.to_pem() == pem("DH PARAMETERS", sequence(integer(23), integer(5), integer(4))));
    BOOST_TEST((dh.group() == group));
    BOOST_TEST(!dh.explicit_curve());
}

BOOST_AUTO_TEST_CASE(an_explicit_curve_gives_its_numbers_in_each_basis_and_is_built_from_them) {
    const std::vector<std::pair<Bytes, std::vector<std::uint32_t>>> rows{
        {witness("explicit P-256").parameters(), {}},
        {witness("explicit sect233r1").parameters(), {74}},
        {witness("explicit sect283k1").parameters(), {5, 7, 12}},
        {normal_basis_parameters(), {}}};
    for (const auto& [der, basis] : rows) {
        const ExplicitCurve numbers = must(read_as("EC", der).explicit_curve());
        BOOST_TEST(numbers.basis == basis);
        BOOST_TEST(must(DomainParameters::from_explicit_curve(numbers)).to_pem() == pem("EC PARAMETERS", der));
    }
    BOOST_TEST(hex_of(must(read_as("EC", rows[0].first).explicit_curve()).order) ==
               hex_of(witness("P-256").number("order")));
    BOOST_TEST(code_of(DomainParameters::from_explicit_curve({.degree = 5, .basis = {1, 2}})) == "malformed");
}

BOOST_AUTO_TEST_CASE(an_explicit_curve_has_a_name_only_if_every_field_is_that_curves) {
    const ExplicitCurve p256 = must(read_as("EC", witness("explicit P-256").parameters()).explicit_curve());
    const auto name_with = [&](Bytes ExplicitCurve::*field, const Bytes& value) {
        ExplicitCurve changed = p256;
        changed.*field = value;
        const auto curve = must(DomainParameters::from_explicit_curve(changed)).curve();
        return curve ? curve->name() : "none";
    };
    BOOST_TEST(name_with(&ExplicitCurve::seed, {}) == "secp256r1");
    BOOST_TEST(name_with(&ExplicitCurve::cofactor, {}) == "secp256r1");
    BOOST_TEST(name_with(&ExplicitCurve::base, Bytes{3} + Bytes(p256.base.begin() + 1, p256.base.begin() + 33)) ==
               "secp256r1");
    BOOST_TEST(name_with(&ExplicitCurve::base, key_bits("P-256")) == "none");
    BOOST_TEST(name_with(&ExplicitCurve::cofactor, {2}) == "none");
    for (const auto field : {&ExplicitCurve::a, &ExplicitCurve::b, &ExplicitCurve::order, &ExplicitCurve::prime}) {
        BOOST_TEST(name_with(field, with_bit_flipped(p256.*field, 200)) == "none");
    }
}

BOOST_AUTO_TEST_CASE(parameters_that_hold_nothing_are_refused) {
    BOOST_TEST(code_of(DomainParameters::from_der(must(KeyAlgorithm::find("EC")), null())) == "malformed");
    BOOST_TEST(code_of(DomainParameters::from_der(must(KeyAlgorithm::find("DSA")), sequence(integer(1)))) ==
               "malformed");
    BOOST_TEST(!public_key(sound_key("RSA")).parameters());
}

BOOST_AUTO_TEST_CASE(the_kea_domain_identifier_is_the_folded_sha1_of_dss_parms) {
    const Bytes der = sequence(integer(23), integer(11), integer(4));
    const Bytes hash = digest("SHA1", der);
    const KeaDomainId domain = must(read_as("DSA", der).kea_domain_id());
    for (std::size_t i = 0; i < 10; ++i) BOOST_TEST(domain[i] == (hash[i] ^ hash[10 + i]));

    const PublicKey first = must(PublicKey::from_kea(domain, Bytes{9}));
    BOOST_TEST(hex_of(must(first.kea_domain_id())) == hex_of(domain));
    BOOST_TEST(same_domain(first, must(PublicKey::from_kea(domain, Bytes{8}))));
    BOOST_TEST(!same_domain(first, public_key(sound_key("KEA"))));
    BOOST_TEST(code_of(public_key(sound_key("DH")).kea_domain_id()) == "unsupported");
    BOOST_TEST(code_of(public_key(spki(algorithm(id::kea, octets(Bytes(20))), {9})).kea_domain_id()) == "malformed");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
