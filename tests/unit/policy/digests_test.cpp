// Signing and verifying a digest, and the mistakes that signers in hardware make with one.
#include <keycodec/asn1_x509.hpp>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(digests_test)

SignatureAlgorithm named(const char* name) { return must(SignatureAlgorithm::find(name)); }
PublicKey half_of(const char* kind) { return public_key(witness(kind).spki()); }
Bytes hash(const Bytes& data = ascii("hello")) { return digest("SHA256", data); }
Bytes digest_info(const Bytes& value, const Bytes& parameters = null()) {
    return sequence(algorithm(id::sha256, parameters), octets(value));
}

std::string why_refused(const Bytes& signature, const char* name = "RS256", const Bytes& message = ascii("hello")) {
    const Verdict outcome = verify(message, signature, named(name), half_of("RSA"));
    BOOST_REQUIRE(verdict(outcome) == "signature.invalid");
    return outcome.findings.at(0).message;
}

BOOST_AUTO_TEST_CASE(a_digest_stands_for_its_message) {
    for (const auto& [kind, name, salt] : std::vector<std::tuple<const char*, const char*, int>>{
             {"RSA", "RS256", -1}, {"RSA", "PS256", 32}, {"DSA", "dsa-with-sha256", -1}, {"P-256", "ES256", -1}}) {
        const Bytes ours = must(sign_digest(hash(), named(name), private_key(kind)));
        BOOST_TEST(witness(kind).verifies("SHA256", ascii("hello"), ours, salt));
        const Bytes theirs = witness(kind).sign("SHA256", ascii("hello"), salt);
        BOOST_TEST(verdict(verify_digest(hash(), theirs, named(name), half_of(kind))) == "verified");
        BOOST_TEST(verdict(verify_digest(hash({}), theirs, named(name), half_of(kind))) == "signature.invalid");
    }
}

BOOST_AUTO_TEST_CASE(a_digest_of_the_wrong_length_is_refused) {
    const Bytes over_nothing = witness("P-256").sign("SHA256", {});
    for (const Bytes& wrong : {Bytes(), Bytes(31), hash({}) + Bytes{0}, ascii(hex_of(hash({})))}) {
        BOOST_TEST(mentions(sign_digest(wrong, named("ES256"), private_key("P-256")).error().message(), "has 32"));
        BOOST_TEST(
            !verify_digest(wrong, over_nothing, named("ES256"), half_of("P-256"), allowing("signature.unchecked")));
    }
}

BOOST_AUTO_TEST_CASE(eddsa_takes_no_digest) {
    BOOST_TEST(code_of(sign_digest(Bytes(64), named("Ed25519"), private_key("ED25519"))) == "unsupported");
    for (const Bytes& message : {Bytes(), Bytes(64)})
        BOOST_TEST(verdict(verify_digest(message, witness("ED25519").sign(nullptr, message), named("Ed25519"),
                                         half_of("ED25519"))) == "signature.unchecked");
}

BOOST_AUTO_TEST_CASE(an_rsa_signers_mistake_is_named) {
    const Witness& rsa = witness("RSA");
    BOOST_TEST(mentions(why_refused(rsa.pad_and_sign(hash())), "without a DigestInfo"));
    BOOST_TEST(mentions(why_refused(rsa.pad_and_sign(digest_info(hash(), {}))), "lacks the NULL"));
    BOOST_TEST(mentions(why_refused(rsa.sign("SHA256", hash())), "hashed twice"));
    BOOST_TEST(mentions(why_refused(rsa.sign("SHA256", digest_info(hash()))), "hashed twice"));
    BOOST_TEST(mentions(why_refused(rsa.sign("SHA256", hash(), 32), "PS256"), "hashed twice"));
    BOOST_TEST(mentions(why_refused(rsa.sign("SHA256", ascii("hello")), "RS256", hash()), "is a digest already"));
}

BOOST_AUTO_TEST_CASE(other_data_or_another_key_is_not_taken_for_one) {
    for (const Bytes& signature :
         {witness("RSA").sign("SHA256", ascii("other")), witness("RSA#2").sign("SHA256", hash())})
        BOOST_TEST(mentions(why_refused(signature), "the data was changed, or another key"));
    BOOST_TEST(
        mentions(why_refused(witness("RSA").sign("SHA256", ascii("other"), 32), "PS256"), "the data was changed"));
}

BOOST_AUTO_TEST_CASE(a_cms_signer_may_give_id_ec_public_key) {
    using Identifier = asn1::PKIX1Explicit88::AlgorithmIdentifier;
    const auto with = [](const Bytes& parameters, const char* hash_id) {
        const auto found = to_signature_algorithm(must(asn1::decode<Identifier>(algorithm(id::ec, parameters))),
                                                  must(asn1::decode<Identifier>(algorithm(hash_id))));
        return found ? std::string(found->oid()) : code_of(found);
    };
    BOOST_TEST(with({}, id::sha256) == id::ecdsa_sha256);
    BOOST_TEST(with(null(), id::sha384) == id::ecdsa_sha384);
    BOOST_TEST(with(oid(id::p256), id::sha256) == id::ecdsa_sha256);
    BOOST_TEST(with(integer(1), id::sha256) == "malformed");
    BOOST_TEST(with({}, "1.2.840.113549.2.5") == "unsupported");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
