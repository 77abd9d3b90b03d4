#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(key_rules_test)

// The group of order 11 modulo 23, which is too small to be anything but weak.
std::string in_small_group(const char* kind, const Bytes& group, std::uint64_t y, const Policy& policy = {}) {
    return fired(spki(algorithm(kind, group), integer(y)), allowing("strength.weak-key", policy));
}

Bytes numbers(std::uint64_t a, std::uint64_t b, std::uint64_t c, const Bytes& more = {}) {
    return sequence(integer(a), integer(b), integer(c), more);
}

BOOST_AUTO_TEST_CASE(a_sound_key_has_no_findings) {
    for (const char* kind : {"RSA", "RSASSA-PSS", "RSAES-OAEP", "DSA", "DH", "DH-PKCS3", "EC", "ecDH", "ecMQV",
                             "X25519", "X448", "Ed25519", "Ed448", "ML-DSA-44"}) {
        BOOST_TEST(ids(check(public_key(sound_key(kind)))) == "", kind);
    }
    for (const char* kind : {"DSA", "EC", "Ed25519", "Ed448"})
        BOOST_TEST(fired(sound_key(kind), thorough()) == "", kind);
}

BOOST_AUTO_TEST_CASE(the_algorithm_is_known_and_wanted) {
    Policy policy;
    policy.allowed_algorithms = {{must(KeyAlgorithm::find("EC")), must(KeyAlgorithm::find("Ed25519"))}};
    BOOST_TEST(fired(spki(algorithm(id::unknown), {1})) == "key.unknown-algorithm");
    BOOST_TEST(fired(spki(algorithm(id::unknown), {1}), allowing("key.unknown-algorithm", policy)) ==
               "key.algorithm-not-allowed");
    BOOST_TEST(fired(sound_key("EC"), policy) == "");
    BOOST_TEST(check(public_key(sound_key("ecDH")), policy).at(0).message ==
               "ecDH keys are not accepted here; use EC or Ed25519");
}

BOOST_AUTO_TEST_CASE(required_parameters_are_there) {
    BOOST_TEST(fired(spki(algorithm(id::rsa), key_bits("RSA"))) == "key.params-missing");
    BOOST_TEST(fired(spki(algorithm(id::dh), key_bits("DHX"))) == "key.params-missing");
    BOOST_TEST(fired(spki(algorithm(id::kea), Bytes(128, 1))) == "key.params-missing strength.weak-key");
    for (const char* kind : {id::ec, id::ecdh, id::ecmqv})
        BOOST_TEST(fired(spki(algorithm(kind), key_bits("P-256"))) == "key.params-missing");
}

BOOST_AUTO_TEST_CASE(forbidden_parameters_are_not_even_null) {
    BOOST_TEST(fired(spki(algorithm(id::ed25519, null()), key_bits("ED25519"))) == "key.params-forbidden");
    BOOST_TEST(fired(spki(algorithm(id::x448, oid(id::p256)), key_bits("X448"))) == "key.params-forbidden");
    BOOST_TEST(fired(spki(algorithm(id::oaep, sequence()), key_bits("RSA"))) == "key.params-forbidden");
    BOOST_TEST(fired(spki(algorithm(id::ml_dsa_44, null()), Bytes(1312))) == "key.params-forbidden");
}

BOOST_AUTO_TEST_CASE(parameters_are_of_the_algorithms_type) {
    BOOST_TEST(fired(spki(algorithm(id::rsa, integer(0)), key_bits("RSA"))) == "key.params-malformed");
    BOOST_TEST(fired(spki(algorithm(id::pss, null()), key_bits("RSA"))) == "key.params-malformed");
    BOOST_TEST(fired(spki(algorithm(id::dsa, null()), key_bits("DSA"))) == "key.params-malformed");
    BOOST_TEST(fired(spki(algorithm(id::ec, integer(1)), key_bits("P-256"))) == "key.params-malformed");
    BOOST_TEST(fired(spki(algorithm(id::kea, null()), Bytes(128, 1))) == "key.params-malformed strength.weak-key");
}

BOOST_AUTO_TEST_CASE(the_bits_are_of_the_algorithms_type_and_length) {
    const Bytes rsa = algorithm(id::rsa, null());
    for (const Bytes& der :
         {spki(rsa, key_bits("RSA") + Bytes{0}), rsa_spki(integer(odd_number(2048)), hex("02020003")), spki(rsa, {}),
          spki(algorithm(id::dsa, witness("DSA").parameters()), octets({5})),
          spki(algorithm(id::ed25519), octets(key_bits("ED25519"))), spki(algorithm(id::x448), Bytes(57, 9)),
          sequence(algorithm(id::x25519), bits(Bytes(32, 8), 1))}) {
        BOOST_TEST(fired(der) == "key.malformed", hex_of(der));
    }
}

BOOST_AUTO_TEST_CASE(an_rsa_modulus_is_positive_and_odd) {
    const Bytes n = odd_number(2048);
    BOOST_TEST(fired(rsa_spki(integer(with_last_bit_flipped(n)), integer(3))) == "rsa.bad-modulus");
    BOOST_TEST(fired(rsa_spki(tlv(0x02, n), integer(3))) == "rsa.bad-modulus");
    BOOST_TEST(fired(rsa_spki(integer(0), integer(3))) == "rsa.bad-exponent rsa.bad-modulus");
}

BOOST_AUTO_TEST_CASE(an_rsa_exponent_is_odd_from_3_to_below_the_modulus) {
    const Bytes n = integer(odd_number(2048));
    for (const Bytes& e : {integer(0), integer(1), integer(2), integer(65536), hex("0201fd"), n})
        BOOST_TEST(fired(rsa_spki(n, e)) == "rsa.bad-exponent");
    for (const Bytes& e : {integer(3), integer(odd_number(2047))}) BOOST_TEST(fired(rsa_spki(n, e)) == "");
}

BOOST_AUTO_TEST_CASE(a_group_is_sound) {
    BOOST_TEST(in_small_group(id::dsa, numbers(23, 11, 4), 9, thorough()) == "");
    BOOST_TEST(in_small_group(id::dh, numbers(23, 4, 11, integer(2)), 9, thorough()) == "");
    for (const Bytes& group : {numbers(24, 23, 4), numbers(23, 11, 1), numbers(23, 11, 22), numbers(23, 11, 23),
                               numbers(23, 7, 4), numbers(23, 0, 4), numbers(23, 1, 4)}) {
        BOOST_TEST(in_small_group(id::dsa, group, 9) == "group.bad-parameters", hex_of(group));
    }
    BOOST_TEST(in_small_group(id::dh, numbers(23, 11, 4), 9) == "group.bad-parameters");
    BOOST_TEST(in_small_group(id::dh, numbers(23, 4, 11, integer(3)), 9) == "group.bad-parameters");
    BOOST_TEST(mentions(ids(check(must(DomainParameters::from_dsa({.p = {23}, .q = {7}, .g = {4}})))),
                        "group.bad-parameters"));
}

BOOST_AUTO_TEST_CASE(primality_and_orders_are_tested_only_when_thorough) {
    for (const Bytes& group : {numbers(23, 11, 5), numbers(23, 22, 4), numbers(91, 3, 9)}) {
        BOOST_TEST(in_small_group(id::dsa, group, 9) == "");
        BOOST_TEST(in_small_group(id::dsa, group, 9, thorough()) == "group.bad-parameters");
    }
    BOOST_TEST(in_small_group(id::dsa, numbers(23, 11, 4), 5) == "");
    BOOST_TEST(in_small_group(id::dsa, numbers(23, 11, 4), 5, thorough()) == "group.bad-public-value");
}

BOOST_AUTO_TEST_CASE(y_lies_from_2_to_p_minus_2) {
    for (const std::uint64_t y : {0U, 1U, 22U, 23U})
        BOOST_TEST(in_small_group(id::dsa, numbers(23, 11, 4), y) == "group.bad-public-value", y);
    for (const std::uint64_t y : {2U, 21U}) BOOST_TEST(in_small_group(id::dsa, numbers(23, 11, 4), y) == "", y);
}

BOOST_AUTO_TEST_CASE(a_kea_key_has_a_ten_octet_domain_and_a_bare_y) {
    Policy policy = allowing("strength.weak-key");
    const auto kea = [&](std::size_t size, const Bytes& y) {
        return fired(spki(algorithm(id::kea, octets(Bytes(size))), y), policy);
    };
    BOOST_TEST(kea(10, Bytes(128, 1)) == "");
    BOOST_TEST(kea(20, Bytes(128, 1)) == "kea.domain-id-length");
    BOOST_TEST(kea(10, integer(Bytes(128, 1))) == "kea.key-wrapped");
    BOOST_TEST(kea(10, integer(Bytes(126, 1))) == "", "a bare y that looks like an INTEGER");
    BOOST_TEST(kea(10, Bytes(128)) == "group.bad-public-value");
    policy.kea_domain = KeaDomainId{};
    BOOST_TEST(kea(10, Bytes(128, 1)) == "");
    policy.kea_domain = KeaDomainId{1};
    BOOST_TEST(kea(10, Bytes(128, 1)) == "kea.domain-id-mismatch");
}

BOOST_AUTO_TEST_CASE(pss_parameters_are_usable_and_usual) {
    const auto pss = [](const Bytes& parameters) {
        return fired(spki(algorithm(id::pss, parameters), key_bits("RSA")));
    };
    BOOST_TEST(pss(pss_parameters(id::sha256, id::sha256, 32)) == "");
    BOOST_TEST(pss(sequence()) == "");
    for (const Bytes& bad : {pss_parameters(id::unknown, id::sha256, 32), pss_parameters(id::sha256, id::unknown, 32),
                             pss_parameters("1.2.840.113549.2.5", id::sha256, 16),
                             sequence(tagged(1, algorithm(id::unknown))), sequence(tagged(1, algorithm(id::mgf1))),
                             sequence(tagged(2, hex("0201ff"))), sequence(tagged(3, integer(2)))}) {
        BOOST_TEST(pss(bad) == "pss.bad-parameters", hex_of(bad));
    }
    BOOST_TEST(pss(pss_parameters(id::sha256, id::sha384, 32)) == "pss.unusual-parameters");
    BOOST_TEST(pss(pss_parameters(id::sha256, id::sha256, 0)) == "pss.unusual-parameters");
    for (const Bytes& field : {tagged(0, algorithm(id::sha1)), tagged(1, algorithm(id::mgf1, algorithm(id::sha1))),
                               tagged(2, integer(20)), tagged(3, integer(1))}) {
        BOOST_TEST(pss(sequence(field)) == "der.default-encoded");
    }
}

BOOST_AUTO_TEST_CASE(strength_follows_sp_800_57) {
    const auto strength = [](const Bytes& der) { return must(public_key(der).security_bits()); };
    const std::vector<std::pair<std::size_t, std::size_t>> rows{{1023, 0},   {1024, 80},  {2047, 80},  {2048, 112},
                                                                {3072, 128}, {7680, 192}, {15360, 256}};
    for (const auto& [size, expected] : rows)
        BOOST_TEST(strength(rsa_spki(integer(odd_number(size)), integer(3))) == expected);
    BOOST_TEST(
        strength(spki(algorithm(id::dsa, sequence(integer(odd_number(3072)), integer(odd_number(160)), integer(2))),
                      integer(2))) == 80);
    BOOST_TEST(strength(witness("explicit secp112r1").spki()) == 56);
    BOOST_TEST(must(Curve::find("sect233k1")).security_bits() == 112);
    BOOST_TEST(must(Curve::find("brainpoolP320r1")).security_bits() == 128);
    BOOST_TEST(must(Curve::find("sect571k1")).security_bits() == 256);
}

BOOST_AUTO_TEST_CASE(a_weak_key_is_a_warning_and_a_floor_an_error) {
    BOOST_TEST(fired(witness("RSA-1024").spki()) == "strength.weak-key");
    Policy policy;
    policy.min_strength = 128;
    BOOST_TEST(fired(sound_key("EC"), policy) == "");
    BOOST_TEST(fired(sound_key("RSA"), policy) == "strength.below-minimum");
    BOOST_TEST(fired(spki(algorithm(id::dsa), integer(5)), policy) == "key.params-unresolved strength.below-minimum");
}

BOOST_AUTO_TEST_CASE(a_policy_changes_a_level_by_name) {
    Policy policy;
    const PublicKey weak = public_key(witness("RSA-1024").spki());
    BOOST_TEST((worst_level(check(weak, policy)) == Level::warning));
    BOOST_TEST(policy.deny("strength.weak-key"));
    BOOST_TEST((worst_level(check(weak, policy)) == Level::error));
    BOOST_TEST(policy.allow("strength.weak-key"));
    BOOST_TEST(check(weak, policy).empty());
    BOOST_TEST(!policy.deny("strength.week-key"));
    BOOST_TEST((find_profile("ECC-2008") == Profile::ecc_2008));
    BOOST_TEST(!find_profile("modern"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
