// Costs that multiply are counted, and stop at a limit.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(work)

Bytes under_scrypt(std::size_t salt, std::uint64_t n, std::uint64_t r, std::uint64_t p) {
    const Bytes scrypt =
        algorithm("1.3.6.1.4.1.11591.4.11", sequence(octets(Bytes(salt)), integer(n), integer(r), integer(p)));
    return sequence(
        algorithm("1.2.840.113549.1.5.13", sequence(scrypt, algorithm("2.16.840.1.101.3.4.1.2", octets(Bytes(16))))),
        octets(Bytes(32)));
}

BOOST_AUTO_TEST_CASE(scrypt_is_held_to_its_true_memory_and_time) {
    BOOST_TEST(mentions(complaint(under_scrypt(8, 2, 1 << 20, 2)), "kdf_bytes"));
    BOOST_TEST(mentions(complaint(under_scrypt(60'000, 2, 1, 1 << 19)), "kdf_iterations"));
    BOOST_TEST(outcomes(under_scrypt(16, 1 << 18, 8, 1)) == "password-required");
}

BOOST_AUTO_TEST_CASE(key_derivation_has_one_budget_for_the_input) {
    const Bytes key = witness("ED25519").encrypted("SHA256", "AES-128-CBC", "pw");
    std::size_t one = 1;
    while (outcomes(key, with_password("pw", {.kdf_iterations = one})) == "limit") one *= 2;
    BOOST_TEST(outcomes(key + key + key + key, with_password("pw", {.kdf_iterations = one})) ==
               "private-key limit limit limit");
}

BOOST_AUTO_TEST_CASE(any_number_of_keys_that_were_encrypted_here_open_again) {
    const Bytes key = must(private_key("ED25519").to_encrypted_der(Secret("pw")));
    BOOST_TEST(outcomes(key + key, with_password("pw", {.kdf_iterations = 600'000})) == "private-key private-key");
    BOOST_TEST(outcomes(key + key, with_password("no", {.kdf_iterations = 600'000})) == "wrong-password limit");
}

BOOST_AUTO_TEST_CASE(guessing_at_large_pairs_has_one_budget_for_the_input) {
    const Bytes pair = sequence(integer(odd_number(4200)), integer(3));
    BOOST_TEST(outcomes(pair + pair + pair, {{.work = 70'000}}) == "public-key public-key limit");
    BOOST_TEST(outcomes(pem("RSA PUBLIC KEY", pair), {{.work = 0}}) == "public-key");
}

BOOST_AUTO_TEST_CASE(a_door_has_one_budget_and_a_reader_one_for_each_object) {
    const Bytes pair = sequence(integer(odd_number(2048)), integer(3));
    Policy policy;
    policy.limits.work = 6000;
    BOOST_TEST(outcomes(pair + pair, {policy.limits}) == "public-key public-key");
    BOOST_TEST(code_of(load_private_key(pair + witness("ED25519").pkcs8(), policy)) == "ok");
    BOOST_TEST(code_of(load_private_key(pair + pair + witness("ED25519").pkcs8(), policy)) == "limit");
    BOOST_TEST(code_of(load_public_key(std::string(100'000, ' ') + pem("PUBLIC KEY", sound_key("EC")), policy)) ==
               "limit");
    BOOST_TEST(mentions(complaint(witness("DH").pkcs8(), {{.work = 10}}), "(Limits::work)"));
}

BOOST_AUTO_TEST_CASE(issuers_of_one_name_are_tried_up_to_the_limit) {
    std::vector<Bytes> candidates;
    for (const char* key : {"P-256#2", "P-384", "P-521", "P-256"})
        candidates.push_back(certificate({.key = witness(key).spki(), .subject = "issuer"}));
    const auto leaf = must(Certificate::from_der(certificate({.signer = ec_signer()})));
    BOOST_TEST(verdict(verify(leaf, issuers(candidates))) == "verified");
    Policy policy;
    policy.limits.work = 3000;
    const Verdict stopped = verify(leaf, issuers(candidates), policy);
    BOOST_TEST(verdict(stopped) == "signature.unchecked");
    BOOST_TEST(mentions(stopped.findings.at(0).message, "(Limits::work)"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
