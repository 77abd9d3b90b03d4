// Clauses of the base standards that belong to no one group of rules.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(base_standards_test)

BOOST_AUTO_TEST_CASE(a_kea_key_is_held_against_the_callers_group) {
    const auto group = must(DomainParameters::from_dsa({.p = {23}, .q = {11}, .g = {4}}));
    const auto key = [&](std::uint8_t y) {
        return must(PublicKey::from_kea(must(group.kea_domain_id()), Bytes(127) + Bytes{y}));
    };
    Policy policy = allowing("strength.weak-key");
    policy.kea_group = group;
    BOOST_TEST(ids(check(key(9), thorough(policy))) == "");
    BOOST_TEST(ids(check(key(22), policy)) == "group.bad-public-value");
    BOOST_TEST(ids(check(key(5), policy)) == "");
    BOOST_TEST(ids(check(key(5), thorough(policy))) == "group.bad-public-value");
    BOOST_TEST(fired(sound_key("KEA"), policy) == "kea.domain-id-mismatch");
    BOOST_TEST((same_domain(key(9), group) && same_domain(group, key(9)) &&
                !same_domain(key(9), public_key(sound_key("DSA")))));
}

BOOST_AUTO_TEST_CASE(the_curve_inside_pkcs8_is_named_and_never_inherited) {
    const auto inner = [](const Bytes& curve) {
        return sequence(integer(1), octets(witness("P-256").number("priv", 32)), curve,
                        tagged(1, bits(key_bits("P-256"))));
    };
    const Bytes written_out = tagged(0, witness("explicit P-256").parameters());
    BOOST_TEST(fired(key_info(algorithm(id::ec, oid(id::p256)), inner(written_out))) == "ec.explicit-curve");
    for (const Profile profile : profiles())
        BOOST_TEST(mentions(fired(key_info(algorithm(id::ec, null()), inner({})), under(profile)),
                            "private-key.curve-missing"));
}

BOOST_AUTO_TEST_CASE(an_identifier_is_written_as_its_profile_wants_it) {
    const auto ecdsa = must(SignatureAlgorithm::find("ecdsa-with-SHA1"));
    BOOST_TEST(hex_of(to_der(ecdsa, Profile::pkalgs_2000)) == hex_of(algorithm(id::ecdsa_sha1, null())));
    BOOST_TEST(hex_of(to_der(ecdsa, Profile::current)) == hex_of(algorithm(id::ecdsa_sha1)));
}

BOOST_AUTO_TEST_CASE(a_seed_keeps_its_unused_bits) {
    const Bytes der = sequence(integer(23), integer(4), integer(11), sequence(bits({0xA8}, 3), integer(7)));
    const auto read = must(DomainParameters::from_der(must(KeyAlgorithm::find("DH")), der));
    BOOST_TEST(hex_of(must(DomainParameters::from_dh(must(read.group()))).der()) == hex_of(der));
}

BOOST_AUTO_TEST_CASE(a_capability_may_name_any_key_wrap) {
    const Bytes der = sequence(oid(id::x25519), algorithm("1.2.840.113549.1.9.16.3.6", null()));
    const auto capability = must(SmimeCapability::from_der(der));
    BOOST_TEST(capability.key_wrap() == "1.2.840.113549.1.9.16.3.6");
    BOOST_TEST(hex_of(capability.to_der()) == hex_of(der));
}

BOOST_AUTO_TEST_CASE(sha3_truncated_sha512_and_the_old_oid_verify) {
    for (const Signing& signer : {Signing{"RSA", algorithm("2.16.840.1.101.3.4.3.14", null()), "SHA3-256"},
                                  Signing{"P-256", algorithm("2.16.840.1.101.3.4.3.12"), "SHA3-512"},
                                  Signing{"RSA", algorithm("1.2.840.113549.1.1.15", null()), "SHA512-224"},
                                  Signing{"RSA", algorithm("1.2.840.113549.1.1.16", null()), "SHA512-256"},
                                  Signing{"RSA", algorithm("1.3.14.3.2.29", null()), "SHA1"}}) {
        const Bytes der = certificate({.key = witness(signer.key).spki(), .signer = signer});
        BOOST_TEST(verdict(verify(must(Certificate::from_der(der)))) == "verified", signer.digest);
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
