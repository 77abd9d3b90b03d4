#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(encryption_test)

// Not ASCII, and not all in the Basic Multilingual Plane, for the sake of PKCS #12's UTF-16.
const std::string password = "pass \u00E9\U0001F511";

std::string opened(ByteView input) {
    const PrivateKey key = *read_one(input, with_password(password)).as<PrivateKey>();
    return key.was_encrypted() ? hex_of(must(key.to_der())) : "not encrypted";
}

Bytes pbes2(const Bytes& derivation, const Bytes& cipher = algorithm("2.16.840.1.101.3.4.1.2", octets(Bytes(16))),
            std::size_t size = 32) {
    return sequence(algorithm("1.2.840.113549.1.5.13", sequence(derivation, cipher)), octets(Bytes(size)));
}

Bytes pbkdf2(const Bytes& after_salt) {
    return algorithm("1.2.840.113549.1.5.12", sequence(octets(Bytes(8)), after_salt));
}

Bytes scrypt(std::uint64_t n, std::uint64_t r, std::uint64_t p) {
    return algorithm("1.3.6.1.4.1.11591.4.11", sequence(octets(Bytes(8)), integer(n), integer(r), integer(p)));
}

BOOST_AUTO_TEST_CASE(what_openssl_encrypts_is_opened) {
    const Witness& key = witness("P-256");
    for (const char* cipher : {"AES-128-CBC", "AES-192-CBC", "AES-256-CBC", "DES-EDE3-CBC"}) {
        for (const char* scheme : {"SHA1", "SHA224", "SHA256", "SHA384", "SHA512", "scrypt", "pkcs12"}) {
            BOOST_TEST(opened(key.encrypted(scheme, cipher, password)) == hex_of(key.pkcs8()), cipher << " " << scheme);
        }
        for (const char* kind : {"RSA", "DSA", "P-256"}) {
            BOOST_TEST(
                opened(bytes_of(witness(kind).traditional_pem(cipher, password))) == hex_of(witness(kind).pkcs8()),
                cipher << " " << kind);
        }
    }
    BOOST_TEST(outcomes(key.encrypted("SHA256", "AES-128-CBC", ""), with_password("")) == "private-key");
}

BOOST_AUTO_TEST_CASE(dek_info_survives_the_loss_of_its_line_ends) {
    for (const char* cipher : {"AES-128-CBC", "DES-EDE3-CBC"}) {
        const std::string text = witness("P-256").traditional_pem(cipher, password);
        for (const char* line_end : {"", " ", "\\n", "\r\n  "})
            BOOST_TEST(opened(bytes_of(replaced(text, "\n", line_end))) == hex_of(witness("P-256").pkcs8()));
    }
}

BOOST_AUTO_TEST_CASE(what_is_encrypted_here_openssl_opens) {
    const std::string text = must(private_key("ED25519").to_encrypted_pem(Secret(password)));
    BOOST_TEST(text.starts_with("-----BEGIN ENCRYPTED PRIVATE KEY-----\n"));
    BOOST_TEST(witness("ED25519").equals(Witness::read(bytes_of(text), password)));

    const Bytes der = must(private_key("ED25519").to_encrypted_der(Secret(password), PrivateKeyForm::pkcs8_v2));
    BOOST_TEST(mentions(hex_of(der), hex_of(integer(600'000) + algorithm("1.2.840.113549.2.9", null()))));
    BOOST_TEST(mentions(hex_of(der), hex_of(oid("2.16.840.1.101.3.4.1.42"))));
    BOOST_TEST(opened(der) == hex_of(witness("ED25519").pkcs8()));
    BOOST_TEST(code_of(private_key("RSA").to_encrypted_der(Secret(password), PrivateKeyForm::pkcs1)) == "unsupported");
    BOOST_TEST(code_of(private_key("RSA").to_encrypted_pem(Secret())) == "password-required");
}

BOOST_AUTO_TEST_CASE(four_failures_are_four_errors) {
    const Bytes der = witness("P-256").encrypted("SHA256", "AES-256-CBC", password);
    BOOST_TEST(outcomes(der) == "password-required");
    BOOST_TEST(outcomes(der, with_password("wrong")) == "wrong-password");
    BOOST_TEST(outcomes(witness("P-256").encrypted("SHA256", "CAMELLIA-128-CBC", password), with_password(password)) ==
               "unsupported");
    BOOST_TEST(outcomes(pbes2(pbkdf2(integer(2'000'000'000))), with_password(password)) == "limit");
}

BOOST_AUTO_TEST_CASE(a_wrong_password_that_gives_good_padding_is_still_a_wrong_password) {
    const Bytes der = witness("ED25519").encrypted("SHA1", "AES-128-CBC", password);
    for (int guess = 0; guess < 1000; ++guess)
        BOOST_TEST(code_of(PrivateKey::from_der(der, with_password(std::to_string(guess)))) == "wrong-password");
}

// Without a password, `password-required` shows that the scheme was accepted.
BOOST_AUTO_TEST_CASE(the_scheme_is_judged_before_a_password_is_asked_for) {
    BOOST_TEST(outcomes(pbes2(pbkdf2(integer(10'000'000)))) == "password-required");
    BOOST_TEST(outcomes(pbes2(pbkdf2(integer(10'000'001)))) == "limit");
    BOOST_TEST(outcomes(pbes2(pbkdf2(integer(Bytes(20, 1))))) == "limit");
    BOOST_TEST(outcomes(pbes2(scrypt(1 << 18, 8, 1))) == "password-required");
    BOOST_TEST(mentions(complaint(pbes2(scrypt((1 << 21) + 1, 1, 1))), "kdf_bytes"));
    BOOST_TEST(mentions(complaint(pbes2(scrypt(1 << 10, 8, 1 << 12))), "kdf_iterations"));
    BOOST_TEST(outcomes(pbes2(scrypt(1ULL << 32, 1ULL << 32, 1))) == "limit");

    BOOST_TEST(outcomes(pbes2(pbkdf2(integer(0)))) == "malformed");
    BOOST_TEST(outcomes(pbes2(scrypt(16, 0, 1))) == "malformed");
    BOOST_TEST(outcomes(pbes2(pbkdf2(integer(1) + integer(32)))) == "malformed");
    BOOST_TEST(outcomes(pbes2(pbkdf2(integer(1)), algorithm("2.16.840.1.101.3.4.1.2", octets(Bytes(8))))) ==
               "malformed");
    BOOST_TEST(outcomes(pbes2(pbkdf2(integer(1)), algorithm("1.2.840.113549.3.7", octets(Bytes(8))), 31)) ==
               "truncated");
    BOOST_TEST(outcomes(pbes2(pbkdf2(integer(1) + algorithm(id::unknown)))) == "unsupported");
    BOOST_TEST(outcomes(pbes2(algorithm(id::unknown))) == "unsupported");
    BOOST_TEST(outcomes(sequence(algorithm("1.2.840.113549.1.5.1"), octets(Bytes(8)))) == "unsupported");
    BOOST_TEST(outcomes(pbes2(scrypt(15, 1, 1)), with_password("")) == "unsupported");
}

BOOST_AUTO_TEST_CASE(broken_pem_headers_are_named) {
    const std::string text = witness("P-256").traditional_pem("AES-128-CBC", password);
    BOOST_TEST(mentions(complaint(replaced(text, "AES-128-CBC", "SEED-CBC")), "the cipher \"SEED-CBC\""));
    BOOST_TEST(mentions(complaint(replaced(text, "CBC,", "CBC;")), "DEK-Info"));
    BOOST_TEST(mentions(complaint(replaced(text, "DEK-Info", "Other")), "no DEK-Info"));
    BOOST_TEST(mentions(complaint(replaced(text, "ENCRYPTED", "MIC-ONLY")), "Proc-Type"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
