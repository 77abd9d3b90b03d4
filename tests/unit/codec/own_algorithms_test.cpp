// The algorithms and the profile of tests/modules, in a build that has that folder in its option `modules`.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(own_algorithms_test)

BOOST_AUTO_TEST_CASE(an_algorithm_in_rfc_5912s_syntax_is_enforced_as_far_as_its_object_goes) {
    const auto lean = [](const Bytes& parameters) { return spki(algorithm("2.999.20", parameters), {1, 2}); };
    BOOST_TEST(fired(lean(sequence(integer(1)))) == "key.unchecked");
    BOOST_TEST(mentions(fired(lean({})), "key.params-missing"));
    BOOST_TEST(mentions(fired(lean(sequence(integer(10)))), "der.constraint"));
    BOOST_TEST(fired(spki(algorithm("2.999.21"), Bytes(4))) == "");
    BOOST_TEST(fired(spki(algorithm("2.999.21"), Bytes(5))) == "key.malformed");
}

BOOST_AUTO_TEST_CASE(a_service_declares_a_profile_of_its_own) {
    const Policy policy = under(must(find_profile("badges")));
    const Bytes key = witness("P-384").spki();
    BOOST_TEST(to_string(policy.profile) == "badges");
    BOOST_TEST(fired(key, policy) == "");
    BOOST_TEST(fired(witness("P-256").spki(), policy) == "ec.curve-not-allowed");
    BOOST_TEST(fired(witness("RSA").spki(), policy) == "key.algorithm-not-allowed");
    BOOST_TEST(fired(certificate({.key = key, .extensions = {usage(KeyUsage::key_agreement)}}), policy) ==
               "key-usage.not-allowed");
    const Bytes lax = extension("2.5.29.15", bits({0x80}, 7), {});
    BOOST_TEST(code_of(load_certificate(certificate({.key = key, .extensions = {lax}}), policy)) == "rejected");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
