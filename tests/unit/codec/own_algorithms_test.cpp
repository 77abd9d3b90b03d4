// The algorithms, extensions and profile of tests/modules, in a build that has that folder in its option `modules`.
#include "support/sound.hpp"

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

BOOST_AUTO_TEST_CASE(an_extension_has_its_value_its_criticality_and_its_place_checked) {
    const auto with = [](const Bytes& list) { return fired(SoundCertificate{.extensions = list}.der(), linting()); };
    const auto pass = [](const Bytes& fields) { return uncritical("2.999.41", sequence(fields)); };
    BOOST_TEST(with(extension("2.999.40", octets({1, 2})) + pass(integer(1))) == "");
    BOOST_TEST(with(extension("2.999.40", null())) == "extension.critical-malformed");
    BOOST_TEST(with(extension("2.999.40", octets({1}))) == "der.constraint");
    BOOST_TEST(with(uncritical("2.999.40", octets({1, 2}))) == "extension.criticality");
    BOOST_TEST(with(extension("2.999.41", sequence(integer(1)))) == "extension.criticality");
    BOOST_TEST(with(pass(integer(10))) == "der.constraint");
    BOOST_TEST(with(pass(integer(1) + dns_name("a b"))) == "name.bad-syntax");
    BOOST_TEST(with(pass(integer(1) + tagged(4, name("")))) == "name.irregular");
    BOOST_TEST(with(pass(integer(1)) + ca_extensions()) == "extension.misplaced");
}

BOOST_AUTO_TEST_CASE(an_attribute_is_held_to_its_type) {
    const auto with = [](const Bytes& value) {
        return fired(SoundCertificate{.subject = name_with("2.999.42", value)}.der());
    };
    BOOST_TEST(with(tlv(0x12, ascii("123"))) == "");
    BOOST_TEST(with(tlv(0x12, ascii("12"))) == "name.irregular");
    BOOST_TEST(with(integer(123)) == "name.malformed");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
