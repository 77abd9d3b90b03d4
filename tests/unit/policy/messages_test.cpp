// Messages name the real cause, and cite the standard of the key at hand.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(messages_test)

std::string said_about(const Bytes& signature, const char* algorithm_name, const std::string& key) {
    const Verdict outcome = verify(ascii("data"), signature, must(SignatureAlgorithm::find(algorithm_name)),
                                   public_key(witness(key).spki()));
    BOOST_TEST(!outcome.verified);
    return outcome.findings.at(0).message;
}

std::string first_finding(const Bytes& input) { return to_string(check(read_one(input)).at(0)); }

BOOST_AUTO_TEST_CASE(another_salt_length_is_named_and_refused) {
    for (const int salt : {0, 20, 222}) {
        BOOST_TEST(said_about(witness("RSA").sign("SHA256", ascii("data"), salt), "RSASSA-PSS", "RSA") ==
                   "the signature was made with a salt length of " + std::to_string(salt) + ", and 32 is asked for");
    }
    BOOST_TEST(mentions(said_about(witness("RSA").sign("SHA256", ascii("other"), 20), "RSASSA-PSS", "RSA"),
                        "data was changed"));
}

BOOST_AUTO_TEST_CASE(a_signature_in_another_form_is_named) {
    const Bytes der = witness("P-256").sign("SHA256", ascii("data"));
    const Bytes raw = must(must(SignatureValue::from_der(der)).to_raw(must(Curve::find("P-256"))));
    BOOST_TEST(mentions(said_about(raw, "ecdsa-with-SHA256", "P-256"), "fixed-width"));
    BOOST_TEST(mentions(said_about(ascii(base64(der) + "\n"), "ecdsa-with-SHA256", "P-256"), "base64"));
    BOOST_TEST(mentions(said_about(ascii(hex_of(der)), "ecdsa-with-SHA256", "P-256"), "hex"));
    BOOST_TEST(mentions(said_about(Bytes(der.begin(), der.begin() + 64), "ecdsa-with-SHA256", "P-256"), "cut short"));
    BOOST_TEST(mentions(said_about(ascii(base64(witness("RSA").sign("SHA256", ascii("data")))), "RSA-SHA256", "RSA"),
                        "base64"));
    BOOST_TEST(mentions(
        said_about(ascii(base64(witness("ED25519").sign(nullptr, ascii("data")))), "Ed25519", "ED25519"), "base64"));
}

BOOST_AUTO_TEST_CASE(a_key_is_held_to_its_own_standard) {
    BOOST_TEST(mentions(first_finding(with_last_bit_flipped(witness("RSA").traditional())), "RFC 8017 §3.2"));
    BOOST_TEST(
        mentions(first_finding(spki(algorithm(id::dsa, witness("DSA").parameters()), integer(1))), "RFC 3279 §2.3.2"));
    const Bytes as_octets = key_info(algorithm(id::rsa, null()), witness("RSA").traditional(), tlv(0x81, {9, 9}), 1);
    BOOST_TEST(!mentions(complaint(as_octets), "RFC 8410"));
}

BOOST_AUTO_TEST_CASE(a_bit_without_a_name_is_described) {
    const Bytes bit_9 = extension("2.5.29.15", hex("03 03 06 80 40"));
    BOOST_TEST(mentions(first_finding(certificate({.extensions = {bit_9}})), "a bit set after decipherOnly"));
}

BOOST_AUTO_TEST_CASE(a_missing_field_is_named) {
    BOOST_TEST(mentions(first_finding(spki(algorithm(id::rsa, null()), sequence(integer(15)))),
                        "field publicExponent is missing"));
    BOOST_TEST(mentions(first_finding(spki(algorithm(id::dsa, sequence(integer(7), integer(3))), integer(2))),
                        "field g is missing"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
