#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(private_key_rules_test)

Bytes ec_key(const Bytes& scalar, const Bytes& point = key_bits("P-256"), const Bytes& curve = oid(id::p256),
             std::uint64_t version = 1) {
    return sequence(integer(version), octets(scalar), curve.empty() ? curve : tagged(0, curve),
                    point.empty() ? point : tagged(1, bits(point)));
}

Bytes scalar() { return witness("P-256").number("priv", 32); }
Bytes ed25519(const Bytes& rest, std::uint64_t version) {
    return key_info(algorithm(id::ed25519), octets(witness("ED25519").string("priv")), rest, version);
}
Bytes attached(const Bytes& key) { return tlv(0x81, Bytes{0} + key); }

// The bytes of a key in RFC 8410 appendix A.
Bytes from_rfc(const char* digits) {
    return ascii(std::string("-----BEGIN PRIVATE KEY-----\n") + digits + "\n-----END PRIVATE KEY-----\n");
}

BOOST_AUTO_TEST_CASE(the_version_fits_the_contents) {
    BOOST_TEST(fired(ec_key(scalar())) == "");
    BOOST_TEST(fired(ec_key(scalar(), key_bits("P-256"), oid(id::p256), 2)) == "private-key.version");
    BOOST_TEST(fired(ed25519(attached(key_bits("ED25519")), 1)) == "");
    BOOST_TEST(fired(ed25519(attached(key_bits("ED25519")), 0)) == "private-key.version");
    BOOST_TEST(fired(ed25519({}, 1)) == "private-key.version");
    for (const char* kind : {"RSA", "RSA-3-primes", "DSA"})
        BOOST_TEST(fired(with_bit_flipped(witness(kind).traditional(), 55)) == "private-key.version", kind);
}

BOOST_AUTO_TEST_CASE(the_inner_key_is_of_its_type_and_length) {
    for (const Bytes& der :
         {key_info(algorithm(id::ed25519), Bytes(32, 7)), key_info(algorithm(id::x448), octets(Bytes(55))),
          key_info(algorithm(id::rsa, null()), null()), key_info(algorithm(id::ec, oid(id::p256)), scalar()),
          key_info(algorithm(id::dsa, witness("DSA").parameters()), octets({1}))}) {
        BOOST_TEST(fired(der) == "private-key.malformed", hex_of(der));
    }
}

BOOST_AUTO_TEST_CASE(a_scalar_lies_from_1_to_below_the_order) {
    const Bytes order = witness("P-256").number("order");
    for (const Bytes& bad : {Bytes(32), order, Bytes(32, 0xFF), Bytes(33, 1), Bytes{}})
        BOOST_TEST(fired(ec_key(bad)) == "private-key.out-of-range");
    BOOST_TEST(fired(ec_key(with_last_bit_flipped(order), {})) == "private-key.public-key-absent");
    const Bytes dsa = algorithm(id::dsa, witness("DSA").parameters());
    for (const Bytes& x : {integer(0), hex("0201ff"), integer(witness("DSA").number("q"))})
        BOOST_TEST(fired(key_info(dsa, x)) == "private-key.out-of-range");
    BOOST_TEST(fired(key_info(dsa, integer(1))) == "");
}

BOOST_AUTO_TEST_CASE(a_scalar_is_as_long_as_the_order) {
    BOOST_TEST(fired(ec_key(Bytes{0} + scalar())) == "private-key.scalar-length");
    BOOST_TEST(fired(ec_key({1}, witness("P-256").string("generator"))) == "private-key.scalar-length");
}

BOOST_AUTO_TEST_CASE(an_attached_public_key_is_this_keys) {
    BOOST_TEST(fired(ec_key(scalar(), key_bits("P-256#2"))) == "private-key.mismatch");
    BOOST_TEST(fired(ec_key(scalar(), with_last_bit_flipped(key_bits("P-256")))) == "private-key.mismatch");
    BOOST_TEST(fired(ec_key(scalar(), key_bits("P-384"))) == "key.malformed");
    BOOST_TEST(fired(ec_key(scalar(), with_bit_flipped(key_bits("P-256"), 7))) == "key.malformed");
    BOOST_TEST(fired(ed25519(attached(key_bits("ED25519#2")), 1)) == "private-key.mismatch");
    BOOST_TEST(fired(ed25519(tlv(0x81, Bytes{1} + Bytes(32)), 1)) == "key.malformed");
    BOOST_TEST(fired(with_last_bit_flipped(witness("DSA").traditional())) == "private-key.mismatch");
    BOOST_TEST(fired(key_info(algorithm(id::ec, oid(id::p256)), ec_key(scalar()), attached(key_bits("P-256#2")), 1)) ==
               "private-key.mismatch");
}

BOOST_AUTO_TEST_CASE(each_number_of_an_rsa_key_agrees_with_the_others) {
    const RsaPrivateNumbers good = must(private_key("RSA-3-primes").rsa());
    const auto spoil = [](Secret& number) { number = Secret(with_bit_flipped(copy(number.reveal()), 100)); };
    for (std::size_t which = 1; which < 12; ++which) {
        RsaPrivateNumbers numbers = good;
        if (which == 1) numbers.public_numbers.modulus = with_bit_flipped(numbers.public_numbers.modulus, 100);
        if (which == 2) spoil(numbers.private_exponent);
        if (which == 3) numbers.public_numbers.exponent = {3};
        if (which >= 4 && which < 7) spoil(numbers.factors[which - 4].prime);
        if (which >= 7 && which < 10) spoil(numbers.factors[which - 7].exponent);
        if (which >= 10) spoil(numbers.factors[which - 9].coefficient);
        BOOST_TEST(
            ids(check(must(PrivateKey::from_rsa(numbers)), allowing("rsa.small-factor"))) == "private-key.mismatch",
            which);
    }
}

BOOST_AUTO_TEST_CASE(an_rsa_key_has_up_to_five_primes) {
    // With e = 1 + 2·(3·4·5·7·11) and d = 1, every CRT exponent is 1.
    const auto key = [](std::size_t count) {
        constexpr std::array<std::uint64_t, 6> primes{5, 7, 11, 13, 23, 29};
        std::uint64_t product = primes[0] * primes[1];
        Bytes others;
        for (std::size_t i = 2; i < count; product *= primes[i++]) {
            std::uint64_t inverse = 1;
            while (inverse * product % primes[i] != 1) ++inverse;
            others = others + sequence(integer(primes[i]), integer(1), integer(inverse));
        }
        return sequence(integer(1), integer(product), integer(9241), integer(1), integer(5), integer(7), integer(1),
                        integer(1), integer(3), sequence(others));
    };
    BOOST_TEST(!mentions(fired(key(5)), "private-key.too-many-primes"));
    BOOST_TEST(mentions(fired(key(6)), "private-key.too-many-primes"));
    BOOST_TEST(code_of(to_evp_pkey(must(PrivateKey::from_der(key(5))))) == "ok");
    BOOST_TEST(to_evp_pkey(must(PrivateKey::from_der(key(6)))).error().message() == "OpenSSL takes up to 5 primes");
}

BOOST_AUTO_TEST_CASE(rsa_primes_are_tested_only_when_thorough) {
    // n = 15·11, with e·d = 1 modulo 14 and modulo 10.
    const Bytes der = sequence(integer(0), integer(165), integer(3), integer(47), integer(15), integer(11), integer(5),
                               integer(7), integer(11));
    const Policy tiny = allowing("rsa.small-factor", allowing("rsa.close-primes"));
    BOOST_TEST(fired(der, tiny) == "strength.weak-key");
    BOOST_TEST(fired(der, thorough(tiny)) == "private-key.mismatch strength.weak-key");
    BOOST_TEST(fired(witness("RSA").pkcs8(), thorough()) == "");
}

BOOST_AUTO_TEST_CASE(the_curve_is_given_once_or_twice_alike) {
    const Bytes p256 = algorithm(id::ec, oid(id::p256));
    BOOST_TEST(fired(ec_key(scalar(), key_bits("P-256"), {})) == "private-key.curve-missing");
    BOOST_TEST(fired(key_info(p256, ec_key(scalar(), key_bits("P-256"), {}))) == "");
    BOOST_TEST(fired(key_info(p256, ec_key(scalar()))) == "");
    BOOST_TEST(fired(key_info(p256, ec_key(scalar(), key_bits("P-256"), oid(id::p384)))) ==
               "private-key.curve-mismatch");
    BOOST_TEST(fired(key_info(algorithm(id::ec), ec_key(scalar()))) == "key.params-missing");
}

BOOST_AUTO_TEST_CASE(the_key_rules_apply_too) {
    BOOST_TEST(fired(witness("explicit P-256").pkcs8()) == "ec.explicit-curve");
    BOOST_TEST(fired(witness("RSA-1024").pkcs8()) == "strength.weak-key");
    BOOST_TEST(fired(key_info(algorithm(id::ed25519, null()), octets(Bytes(32)))) == "key.params-forbidden");
    BOOST_TEST(fired(key_info(algorithm(id::dsa, sequence(integer(24), integer(11), integer(4))), integer(2))) ==
               "group.bad-parameters strength.weak-key");
    BOOST_TEST(fired(key_info(algorithm(id::dsa), integer(2))) == "key.params-missing");
}

BOOST_AUTO_TEST_CASE(each_fault_of_rfc_8410_appendix_a_is_found) {
    BOOST_TEST(fired(from_rfc("MIACAQAwgAYDK2VwAAAEIgQg1O5y2/kTWErVttjx92n4rTr+fCjL8dT74Jeoj0R1WEIAAA==")) ==
               "der.ber");
    BOOST_TEST(fired(from_rfc("MFMCAQEwBQYDK2VuBCIEIPj///////////////////////////////////////8/oS"
                              "MDIQCEfA0sN1I082XmYJVRh6NzWg92E9FgnTpqTYxTrqpaIg==")) ==
               "private-key.public-key-tag private-key.unclamped");
    BOOST_TEST(fired(from_rfc("MFICAQEwBQYDK2VwBCIEIC3GfeUYbZGTAhwLEE2cbvJL7ivTlcy17VottfN6L8HwoS"
                              "IDIADBfk2Lv/J8H7YYwj/OmIcDx++jzVkKrKwS0/HjyQyM")) ==
               "key.malformed private-key.public-key-tag");
    BOOST_TEST(fired(from_rfc("MFICAQEwBQYDK2VwBCIEILJXn1VaLqvausjUaZexwI/ozmOFjfEk78KcYN+7hsNJoS"
                              "IDIACdQhJwzi/MCGcsQeQnIUh2JFybDxSrZxuLudJmpJLk")) ==
               "key.malformed private-key.public-key-tag");
    BOOST_TEST(fired(key_info(algorithm(id::x448), octets(Bytes(56, 0x7C)))) == "private-key.unclamped");

    BOOST_TEST(mentions(complaint(ed25519(tlv(0x81, Bytes(32, 0x19)), 1)), "OCTET STRING"));
    BOOST_TEST(mentions(complaint(ed25519(tagged(1, octets(Bytes(32, 0x19))), 1)), "OCTET STRING"));
    BOOST_TEST(mentions(check(read_one(ed25519(tlv(0x81, Bytes(32)), 1))).at(0).message, "OCTET STRING"));
}

BOOST_AUTO_TEST_CASE(a_post_quantum_key_has_its_forms_measured_and_is_unchecked_without_arithmetic) {
    const std::string sound = openssl_has("ML-DSA-44") ? "" : "key.unchecked";
    const std::string unsound = openssl_has("ML-DSA-44") ? "private-key.mismatch" : "key.unchecked";
    const auto ml_dsa = [](const Bytes& inner) { return fired(key_info(algorithm(id::ml_dsa_44), inner)); };
    BOOST_TEST(ml_dsa(tlv(0x80, Bytes(32))) == sound);
    BOOST_TEST(ml_dsa(octets(Bytes(2560))) == unsound);
    BOOST_TEST(ml_dsa(sequence(octets(Bytes(32)), octets(Bytes(2560)))) == unsound);
    BOOST_TEST(ml_dsa(tlv(0x80, Bytes(31))) == "private-key.malformed");
    BOOST_TEST(ml_dsa(octets(Bytes(32))) == "private-key.malformed");
    BOOST_TEST(ml_dsa(sequence(octets(Bytes(32)), octets(Bytes(2559)))) == "private-key.malformed");
    BOOST_TEST(fired(key_info(algorithm(id::ml_kem_768), tlv(0x80, Bytes(64)))) == sound);
    BOOST_TEST(fired(key_info(algorithm(id::slh_dsa_128s), Bytes(64))) == unsound);
    BOOST_TEST(fired(key_info(algorithm(id::slh_dsa_128s), octets(Bytes(64)))) == "private-key.malformed");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
