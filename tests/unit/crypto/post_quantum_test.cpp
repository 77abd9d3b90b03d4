// Each case asserts what is right for the OpenSSL that it runs on: 3.5 has the arithmetic, and 3.0 does not.
#include <openssl/evp.h>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(post_quantum_test)

Bytes seed_of(std::size_t size) { return tlv(0x80, Bytes(size, 7)); }

BOOST_AUTO_TEST_CASE(an_ml_kem_key_has_coefficients_below_3329) {
    const auto with_last = [](const Bytes& three) {
        return fired(spki(algorithm(id::ml_kem_768), Bytes(1149) + three + Bytes(32, 0xFF)));
    };
    BOOST_TEST(with_last(hex("000dd0")) == "");
    BOOST_TEST(with_last(hex("010d00")) == "key.not-canonical");
    BOOST_TEST(with_last(hex("0010d0")) == "key.not-canonical");
}

BOOST_AUTO_TEST_CASE(a_bare_seed_or_expanded_key_is_named) {
    const auto said = [](std::size_t size) {
        return check(read_one(key_info(algorithm(id::ml_dsa_44), Bytes(size, 7)))).at(0).message;
    };
    BOOST_TEST(mentions(said(32), "a bare seed"));
    BOOST_TEST(mentions(said(2560), "a bare expanded key"));
    const Object both = read_one(key_info(algorithm(id::ml_dsa_44), octets(Bytes(2560, 7) + Bytes(1312, 8))));
    BOOST_TEST(hex_of(must(both.as<PrivateKey>()->secret())) == hex_of(octets(Bytes(2560, 7))));
    const Object raw = read_one(Bytes(32, 7), {.raw = {{"ML-DSA-44", true}}});
    BOOST_TEST(hex_of(must(raw.as<PrivateKey>()->secret())) == hex_of(seed_of(32)));
}

BOOST_AUTO_TEST_CASE(a_seed_and_an_expanded_key_must_agree) {
    for (const auto& [name, dotted, size] :
         {std::tuple{"ML-DSA-44", id::ml_dsa_44, 32U}, {"ML-KEM-768", id::ml_kem_768, 64U}}) {
        const auto info = [oid = dotted](const Bytes& inner) { return key_info(algorithm(oid), inner); };
        if (!openssl_has(name)) {
            BOOST_TEST(fired(info(seed_of(size))) == "key.unchecked");
            continue;
        }
        const Witness theirs(Witness::read(info(seed_of(size))));
        const Bytes expanded = theirs.string("priv");
        const Bytes seed = octets(Bytes(size, 7));
        for (const Bytes& inner : {seed_of(size), octets(expanded), sequence(seed, octets(expanded))}) {
            const PrivateKey key = must(load_private_key(info(inner)));
            BOOST_TEST(hex_of(must(key.public_key()).der()) == hex_of(theirs.spki()));
            const PrivateKey back = must(private_key_from_evp_pkey(*must(to_evp_pkey(key))));
            BOOST_TEST(same_key(must(back.public_key()), must(key.public_key())));
            BOOST_TEST(fired(copy(must(key.to_der(PrivateKeyForm::pkcs8_v2)).reveal())) == "");
        }
        const Bytes spoilt = octets(with_bit_flipped(expanded, 8 * 70 + 7));
        BOOST_TEST(fired(info(spoilt)) == "private-key.mismatch", name);
        BOOST_TEST(fired(info(sequence(seed, spoilt))) == "private-key.mismatch", name);
    }
}

BOOST_AUTO_TEST_CASE(ml_dsa_signs) {
    const PrivateKey key = must(PrivateKey::from_der(key_info(algorithm(id::ml_dsa_44), seed_of(32))));
    const auto scheme = must(SignatureAlgorithm::find("ML-DSA-44"));
    BOOST_TEST(code_of(sign(ascii("a"), scheme, key)) == (openssl_has("ML-DSA-44") ? "ok" : "unsupported"));
    if (!openssl_has("ML-DSA-44")) return;
    const Bytes signature = must(sign(ascii("b"), scheme, key));
    BOOST_TEST(Witness(Witness::read(copy(must(key.public_key()).der()))).verifies(nullptr, ascii("b"), signature));
    BOOST_TEST(verdict(verify(ascii("a"), signature, scheme, must(key.public_key()))) == "signature.invalid");
}

BOOST_AUTO_TEST_CASE(the_public_half_of_an_slh_dsa_key_is_derived_or_unchecked) {
    constexpr const char* name = "SLH-DSA-SHA2-128f";
    const auto info = [](const Bytes& inner) { return key_info(algorithm("2.16.840.1.101.3.4.3.21"), inner); };
    BOOST_TEST(fired(info(Bytes(64, 7))) == (openssl_has(name) ? "private-key.mismatch" : "key.unchecked"));
    const auto key = must(PrivateKey::from_der(info(Bytes(64, 7))));
    BOOST_TEST(!sign(ascii("a"), must(SignatureAlgorithm::find(name)), key, allowing("private-key.mismatch")));
    if (!openssl_has(name)) return;
    const Witness theirs{EvpPkeyPtr(EVP_PKEY_Q_keygen(nullptr, nullptr, name))};
    BOOST_TEST(hex_of(must(must(load_private_key(info(theirs.string("priv")))).public_key()).der()) ==
               hex_of(theirs.spki()));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
