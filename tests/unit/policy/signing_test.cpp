// Each algorithm against OpenSSL, in both directions.
#include "crypto/digest.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(signing_test)

struct Row {
    std::string algorithm;
    std::string key;
    const char* digest;
    int salt_length = -1;

    [[nodiscard]] SignatureAlgorithm named() const { return must(SignatureAlgorithm::find(algorithm)); }
};

const std::vector<Row> rows{{"md5WithRSAEncryption", "RSA", "MD5"},
                            {"sha1WithRSAEncryption", "RSA", "SHA1"},
                            {"sha224WithRSAEncryption", "RSA", "SHA224"},
                            {"sha256WithRSAEncryption", "RSA", "SHA256"},
                            {"sha384WithRSAEncryption", "RSA-3-primes", "SHA384"},
                            {"sha512WithRSAEncryption", "RSA", "SHA512"},
                            {"RSASSA-PSS", "RSA", "SHA256", 32},
                            {"RSASSA-PSS", "RSA-PSS-restricted", "SHA256", 32},
                            {"dsa-with-sha1", "DSA", "SHA1"},
                            {"dsa-with-sha224", "DSA", "SHA224"},
                            {"dsa-with-sha256", "DSA", "SHA256"},
                            {"ecdsa-with-SHA1", "sect163k1", "SHA1"},
                            {"ecdsa-with-SHA224", "P-224", "SHA224"},
                            {"ecdsa-with-SHA256", "P-256", "SHA256"},
                            {"ecdsa-with-SHA384", "brainpoolP384r1", "SHA384"},
                            {"ecdsa-with-SHA512", "P-521", "SHA512"},
                            {"ecdsa-with-SHA256", "explicit secp224k1", "SHA256"},
                            {"ecdsa-with-SHA256", "explicit sect239k1", "SHA256"},
                            {"Ed25519", "ED25519", nullptr},
                            {"Ed448", "ED448", nullptr}};

const Bytes message = ascii("a message");

Policy lenient() { return allowing("ec.explicit-curve", allowing("strength.broken-hash")); }

BOOST_AUTO_TEST_CASE(what_openssl_signs_verifies_and_a_changed_bit_anywhere_does_not) {
    for (const Row& row : rows) {
        BOOST_TEST_CONTEXT(row.algorithm << " by " << row.key) {
            const Bytes key = witness(row.key).spki();
            const Bytes signature = witness(row.key).sign(row.digest, message, row.salt_length);
            const auto outcome = [&](const Bytes& data, const Bytes& value, const Bytes& by) {
                return verdict(verify(data, value, row.named(), public_key(by), lenient()));
            };
            BOOST_TEST(outcome(message, signature, key) == "verified");
            BOOST_TEST(outcome(with_bit_flipped(message, 3), signature, key) == "signature.invalid");
            BOOST_TEST(outcome(message, with_bit_flipped(signature, 8 * signature.size() - 20), key) ==
                       "signature.invalid");
            BOOST_TEST(mentions(outcome(message, signature, with_bit_flipped(key, 8 * key.size() - 100)),
                                "signature.invalid"));
        }
    }
}

BOOST_AUTO_TEST_CASE(certificates_crls_and_requests_verify_with_each_algorithm) {
    for (const Row& row : rows) {
        const Fields fields{.key = witness(row.key).spki(),
                            .signer = {row.key, row.named().to_der(), row.digest, row.salt_length}};
        for (const Bytes& der : {certificate(fields), crl(fields.signer), request(fields)}) {
            BOOST_TEST(
                verdict(verify(*read_one(der).as<SignedObject>(), issuers({fields.key}), lenient())) == "verified",
                row.algorithm);
        }
    }
}

BOOST_AUTO_TEST_CASE(what_is_signed_here_openssl_verifies) {
    for (const Row& row : rows) {
        for (const Bytes& data : {message, Bytes{}}) {
            const Bytes signature = must(sign(data, row.named(), private_key(row.key), lenient()));
            BOOST_TEST(witness(row.key).verifies(row.digest, data, signature, row.salt_length),
                       row.algorithm << " by " << row.key);
        }
    }
}

// OpenSSL has no MD2, so it is given the DigestInfo.
BOOST_AUTO_TEST_CASE(md2_works_where_the_policy_allows_it) {
    const auto md2 = must(SignatureAlgorithm::find("md2WithRSAEncryption"));
    const Bytes expected =
        witness("RSA").pad_and_sign(sequence(algorithm("1.2.840.113549.2.2", null()), octets(crypto::md2(message))));
    const PublicKey key = public_key(sound_key("RSA"));
    BOOST_TEST(hex_of(must(sign(message, md2, private_key("RSA"), lenient()))) == hex_of(expected));
    BOOST_TEST(verdict(verify(message, expected, md2, key, lenient())) == "verified");
    BOOST_TEST(verdict(verify(with_bit_flipped(message, 0), expected, md2, key, lenient())) == "signature.invalid");
    BOOST_TEST(verdict(verify(message, with_last_bit_flipped(expected), md2, key, lenient())) == "signature.invalid");
    BOOST_TEST(verdict(verify(message, expected, md2, key)) == "strength.broken-hash");
    BOOST_TEST(ids(sign(message, md2, private_key("RSA")).error().findings()) == "strength.broken-hash");
}

BOOST_AUTO_TEST_CASE(the_digest_info_is_compared_whole) {
    const auto sha256 = must(SignatureAlgorithm::find(id::rsa_sha256));
    const Bytes hash = octets(digest("SHA256", message));
    for (const Bytes& payload :
         {sequence(algorithm(id::sha256), hash), sequence(algorithm(id::sha256, null()), hash) + Bytes{0}, hash}) {
        BOOST_TEST(verdict(verify(message, witness("RSA").pad_and_sign(payload), sha256,
                                  public_key(sound_key("RSA")))) == "signature.invalid");
    }
}

BOOST_AUTO_TEST_CASE(a_key_that_cannot_or_should_not_sign_is_refused) {
    const auto rsa = must(SignatureAlgorithm::find(id::rsa_sha256));
    BOOST_TEST(ids(sign(message, rsa, private_key("RSA-PSS")).error().findings()) == "signature.key-mismatch");
    BOOST_TEST(code_of(sign(message, rsa, private_key("X25519"), allowing("signature.key-mismatch"))) == "unsupported");

    const PrivateKey faulty = must(PrivateKey::from_der(with_last_bit_flipped(witness("RSA").traditional())));
    BOOST_TEST(code_of(sign(message, rsa, faulty)) == "rejected");
    BOOST_TEST(code_of(sign(message, rsa, faulty, allowing("private-key.mismatch"))) == "malformed");

    const auto sha512 = must(DigestAlgorithm::find("SHA-512"));
    BOOST_TEST(mentions(
        sign(message, SignatureAlgorithm::pss({sha512, sha512, 64}), private_key("RSA-1024")).error().message(),
        "too short"));
    BOOST_TEST(!verify(message, witness("RSA").sign("SHA512", message, 64),
                       SignatureAlgorithm::pss({sha512, sha512, 0xFFFFFFFE}), public_key(sound_key("RSA"))));
}

// With the key G and the digest e, r = n − e makes u1·G + u2·G the point at infinity.
BOOST_AUTO_TEST_CASE(an_ecdsa_signature_that_gives_infinity_is_invalid) {
    const Bytes e = digest("SHA256", ascii("data"));
    Bytes r = witness("P-256").number("order");
    int borrow = 0;
    for (std::size_t i = r.size(); i-- > 0;) {
        const int difference = r[i] - e[i] - borrow;
        r[i] = static_cast<std::uint8_t>(difference);
        borrow = difference < 0 ? 1 : 0;
    }
    const PublicKey key = public_key(spki(algorithm(id::ec, oid(id::p256)), witness("P-256").string("generator")));
    BOOST_TEST(verdict(verify(ascii("data"), sequence(integer(r), integer(7)), must(SignatureAlgorithm::find("ES256")),
                              key)) == "signature.invalid");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
