// Costs that multiply are counted, and stop at a limit.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(work_test)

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

// A container without a MAC. Each part is encrypted as that EncryptedPrivateKeyInfo is.
Bytes container_of(const Bytes& encrypted_key, std::size_t parts) {
    const auto data = [](const Bytes& der) { return sequence(oid("1.2.840.113549.1.7.1"), tagged(0, octets(der))); };
    Bytes bags;
    while (parts-- > 0) bags = bags + sequence(oid("1.2.840.113549.1.12.10.1.2"), tagged(0, encrypted_key));
    return sequence(integer(3), data(sequence(data(sequence(bags)))));
}

Bytes under_3des(std::uint64_t rounds) {
    return sequence(algorithm("1.2.840.113549.1.12.1.3", sequence(octets(Bytes(8)), integer(rounds))),
                    octets(Bytes(16)));
}

BOOST_AUTO_TEST_CASE(a_right_password_refunds_nothing_in_a_container_or_an_upload) {
    const Bytes key = must(private_key("ED25519").to_encrypted_der(Secret("pw")));
    const ReadOptions options = with_password("pw", {.kdf_iterations = 1'000'000});
    BOOST_TEST(outcomes(container_of(key, 2), options) == "limit");
    Policy policy;
    policy.limits = options.limits;
    BOOST_TEST(code_of(load_private_key(key + key, policy, options.password)) == "limit");
}

BOOST_AUTO_TEST_CASE(each_block_and_each_spelling_is_counted) {
    // SHA-1 takes two blocks for the key of 3DES, and one for its IV.
    BOOST_TEST(outcomes(under_3des(100), with_password("pw", {.kdf_iterations = 299})) == "limit");
    BOOST_TEST(outcomes(under_3des(100), with_password("pw", {.kdf_iterations = 300})) == "wrong-password");
    for (const char* two_spellings : {"pw\r", ""}) {
        BOOST_TEST(outcomes(under_3des(100), with_password(two_spellings, {.kdf_iterations = 599})) == "limit");
        BOOST_TEST(outcomes(under_3des(100), with_password(two_spellings, {.kdf_iterations = 600})) ==
                   "wrong-password");
    }
}

BOOST_AUTO_TEST_CASE(trying_the_empty_password_unasked_is_work) {
    BOOST_TEST(
        mentions(to_string(load_private_key(container_of(under_3des(3'000'000), 1)).error()), "even an empty one"));
    const Bytes file = container_of(witness("P-256").encrypted("SHA256", "AES-128-CBC", ""), 1);
    BOOST_TEST(outcomes(file) == "private-key");
    BOOST_TEST(outcomes(file, {{.work = 1}}) == "limit");
    const Bytes many = container_of(witness("ED25519").encrypted("SHA256", "AES-128-CBC", ""), 10);
    BOOST_TEST(outcomes(many, {{.work = 600}}) == "password-required");
    BOOST_TEST(outcomes(many, with_password("", {.work = 1000})).starts_with("private-key private-key"));
}

BOOST_AUTO_TEST_CASE(where_no_password_can_be_given_the_error_names_the_limit_that_helps) {
    const Bytes file = container_of(under_3des(1000), 1);  // three blocks and two spellings make 6000 rounds
    Policy policy;
    for (const std::size_t work : {1000U, 6000U, 12'000U}) {
        policy.limits.work = work;
        const Error error = load_certificate(file, policy).error();
        BOOST_TEST((error.code() == ErrorCode::limit));
        BOOST_TEST(mentions(error.message(), "(Limits::work)"));
    }
    policy.limits.work = 13'000;
    BOOST_TEST(mentions(load_certificate(file, policy).error().message(), "this is a private key"));
}

BOOST_AUTO_TEST_CASE(a_set_pays_for_each_key_and_each_point_of_x5c) {
    const PublicKey key = public_key(witness("P-521").spki());
    const std::string compressed =
        base64(certificate({.key = copy(must(key.with_point_form(PointForm::compressed)).der())}));
    const auto set = [](const std::string& one, int count) {
        std::string keys = one;
        while (--count > 0) keys += "," + one;
        Policy policy;
        policy.limits.work = 20'000;
        return code_of(JwkSet::load(R"({"keys":[)" + keys + "]}", policy));
    };
    const std::string with_x5c = must(to_jwk(key, {.others = R"({"x5c":[")" + compressed + "\"]}"}));
    BOOST_TEST(set(with_x5c, 3) + " " + set(with_x5c, 4) == "ok limit");
    BOOST_TEST(set("{}", 1000) + " " + set("{}", 3000) == "ok limit");
}

BOOST_AUTO_TEST_CASE(guessing_at_large_pairs_has_one_budget_for_the_input) {
    const Bytes pair = sequence(integer(odd_number(4200)), integer(3));
    BOOST_TEST(outcomes(pair + pair + pair, {{.work = 70'000}}) == "public-key public-key limit");
    BOOST_TEST(outcomes(pem("RSA PUBLIC KEY", pair), {{.work = 0}}) == "public-key");
}

BOOST_AUTO_TEST_CASE(a_load_has_one_budget_and_a_reader_one_for_each_object) {
    const Bytes pair = sequence(integer(odd_number(2048)), integer(3));
    Policy policy;
    policy.limits.work = 6000;
    const Bytes group = sequence(integer(witness("DH").number("p")), integer(5));
    BOOST_TEST(outcomes(pair + pair, {policy.limits}) == "public-key public-key");
    BOOST_TEST(code_of(load_private_key(group + witness("ED25519").pkcs8(), policy)) == "ok");
    BOOST_TEST(code_of(load_private_key(group + group + witness("ED25519").pkcs8(), policy)) == "limit");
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
