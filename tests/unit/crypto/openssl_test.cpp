#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/provider.h>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(openssl_test)

BOOST_AUTO_TEST_CASE(a_public_key_goes_to_evp_and_back) {
    for (const std::string& kind : key_kinds) {
        const Witness ours(must(to_evp_pkey(public_key(witness(kind).spki()))));
        BOOST_TEST(hex_of(ours.spki()) == hex_of(witness(kind).spki()), kind);
        BOOST_TEST(hex_of(must(public_key_from_evp_pkey(*witness(kind).get())).der()) == hex_of(witness(kind).spki()),
                   kind);
    }
}

BOOST_AUTO_TEST_CASE(a_private_key_goes_to_evp_and_back) {
    for (const std::string& kind : key_kinds) {
        const Witness ours(must(to_evp_pkey(private_key(kind))));
        BOOST_TEST(hex_of(ours.pkcs8()) == hex_of(witness(kind).pkcs8()), kind);
        BOOST_TEST(hex_of(must(must(private_key_from_evp_pkey(*witness(kind).get())).to_der())) ==
                       hex_of(witness(kind).pkcs8()),
                   kind);
    }
}

BOOST_AUTO_TEST_CASE(a_curve_that_no_module_names_crosses_written_out) {
    for (const char* curve : {"secp160r1", "sect193r1", "sect131r1"}) {
        const PublicKey key = must(public_key_from_evp_pkey(*witness(curve).get()));
        BOOST_TEST(same_domain(key, public_key(witness(std::string("explicit ") + curve).spki())), curve);
        BOOST_TEST(witness(curve).equals(must(to_evp_pkey(key))), curve);
    }
}

BOOST_AUTO_TEST_CASE(a_written_out_curve_and_the_form_of_a_point_cross_as_they_are) {
    const Bytes compressed =
        copy(must(public_key(witness("P-256").spki()).with_point_form(PointForm::compressed)).der());
    for (const Bytes& der : {witness("explicit P-256").spki(), witness("explicit sect233k1").spki(), compressed})
        BOOST_TEST(hex_of(must(public_key_from_evp_pkey(*Witness::read(der))).der()) == hex_of(der));
    BOOST_TEST(
        mentions(ids(check(must(private_key_from_evp_pkey(*witness("explicit P-256").get())))), "ec.explicit-curve"));
}

BOOST_AUTO_TEST_CASE(a_key_made_with_openssls_older_calls_crosses) {
    for (const char* kind : {"RSA", "RSA-3-primes", "RSA-PSS-restricted", "DSA", "DH", "P-256", "explicit P-256"}) {
        const Witness old(witness(kind).as_legacy_key());
        const PublicKey key = must(public_key_from_evp_pkey(*old.get()));
        BOOST_TEST(hex_of(key.der()) == hex_of(old.spki()), kind);
        BOOST_TEST((key.pss_parameters() == public_key(witness(kind).spki()).pss_parameters()), kind);
        BOOST_TEST(hex_of(must(must(private_key_from_evp_pkey(*old.get())).to_der())) == hex_of(old.pkcs8()), kind);
    }
}

BOOST_AUTO_TEST_CASE(a_restriction_crosses_exactly_or_not_at_all) {
    constexpr auto sha3 = "2.16.840.1.101.3.4.2.8";
    for (const Bytes& parameters : {pss_parameters(sha3, sha3, 32), pss_parameters(id::sha256, sha3, 32)}) {
        const Bytes der = spki(algorithm(id::pss, parameters), key_bits("RSA"));
        const auto exported = to_evp_pkey(public_key(der));
        BOOST_TEST((exported ? hex_of(Witness(EvpPkeyPtr(EVP_PKEY_dup(exported->get()))).spki()) == hex_of(der)
                             : code_of(exported) == "unsupported"));
        const auto imported = public_key_from_evp_pkey(*Witness::read(der));
        BOOST_TEST((imported ? hex_of(imported->der()) == hex_of(der) : code_of(imported) == "unsupported"));
    }
}

BOOST_AUTO_TEST_CASE(an_x942_group_crosses_with_its_cofactor_and_its_seed) {
    const PublicKey plain = public_key(witness("DHX").spki());
    GroupNumbers group = must(must(plain.parameters()).group());
    group.j = {2};
    group.validation = {Bytes(32, 0xAB), 300};
    const PublicKey key =
        must(PublicKey::from_public_value(must(DomainParameters::from_dh(group)), must(plain.public_value())));
    const Witness ours(must(to_evp_pkey(key)));
    BOOST_TEST(hex_of(ours.spki()) == hex_of(key.der()));
    BOOST_TEST(hex_of(must(public_key_from_evp_pkey(*ours.get())).der()) == hex_of(key.der()));
}

BOOST_AUTO_TEST_CASE(a_kind_of_key_that_no_module_has_is_named) {
    const EvpPkeyPtr mac(EVP_PKEY_new_raw_private_key_ex(nullptr, "HMAC", nullptr, Bytes(16).data(), 16));
    BOOST_TEST(public_key_from_evp_pkey(*mac).error().message() == "OpenSSL's key type HMAC is in no module");
}

BOOST_AUTO_TEST_CASE(restricted_keys_become_plain_ones) {
    BOOST_TEST(witness("P-256").equals(must(to_evp_pkey(public_key(sound_key("ecDH"))))));
    BOOST_TEST(witness("P-256").equals(must(to_evp_pkey(public_key(sound_key("ecMQV"))))));
    BOOST_TEST(witness("RSA").equals(must(to_evp_pkey(public_key(sound_key("RSAES-OAEP"))))));
}

BOOST_AUTO_TEST_CASE(what_openssl_cannot_hold_is_unsupported_with_the_reason) {
    const auto reason = [](const Bytes& der) {
        const auto key = to_evp_pkey(public_key(der));
        return code_of(key) + ": " + key.error().message();
    };
    const Bytes point = Bytes{2} + Bytes(24, 1);
    BOOST_TEST(reason(sound_key("KEA")) == "unsupported: OpenSSL has no KEA here");
    BOOST_TEST(mentions(reason(spki(algorithm(id::ec, oid(id::normal_basis_curve)), point)),
                        "unsupported: OpenSSL has no arithmetic for c2onb191v4"));
    BOOST_TEST(reason(spki(algorithm(id::ec, normal_basis_parameters()), point)) ==
               "unsupported: OpenSSL has no arithmetic for a normal basis");
    BOOST_TEST(mentions(reason(spki(algorithm(id::dsa), integer(5))), "unsupported: the key has no group"));
    BOOST_TEST(mentions(reason(spki(algorithm(id::unknown), {1})), "unsupported: the algorithm 2.999.1"));
}

BOOST_AUTO_TEST_CASE(a_broken_key_never_reaches_openssl) {
    const Bytes p256 = algorithm(id::ec, oid(id::p256));
    for (const Bytes& der :
         {spki(p256, {0}), with_last_bit_flipped(witness("P-256").spki()), rsa_spki(hex("0201ff"), integer(3)),
          spki(algorithm(id::ed25519), {1}), spki(algorithm(id::pss, null()), key_bits("RSA")),
          spki(algorithm(id::dsa, witness("DSA").parameters()), hex("0201ff"))}) {
        BOOST_TEST(code_of(to_evp_pkey(public_key(der))) == "malformed", hex_of(der));
    }
}

BOOST_AUTO_TEST_CASE(a_public_evp_key_gives_no_private_key) {
    for (const char* kind : {"RSA", "P-256", "ED25519"}) {
        BOOST_TEST(code_of(private_key_from_evp_pkey(*Witness::read(witness(kind).spki()))) == "unsupported", kind);
    }
    BOOST_TEST(code_of(public_key_from_evp_pkey(*EvpPkeyPtr(EVP_PKEY_new()))) == "unsupported");
}

BOOST_AUTO_TEST_CASE(the_error_queue_is_left_as_it_was_found) {
    const Bytes forged = with_last_bit_flipped(certificate({.key = witness("RSA").spki(), .signer = rsa_signer()}));
    const Bytes off_curve = with_last_bit_flipped(witness("sect233k1").spki());
    const Bytes locked = witness("P-256").encrypted("SHA256", "AES-128-CBC", "right");
    ERR_clear_error();
    ERR_raise(ERR_LIB_USER, 42);
    BOOST_TEST(!verify(must(Certificate::from_der(forged))));
    BOOST_TEST(!load_public_key(off_curve));
    BOOST_TEST(!to_evp_pkey(public_key(sound_key("KEA"))));
    BOOST_TEST(!PrivateKey::from_der(locked, with_password("wrong")));
    BOOST_TEST(ERR_GET_REASON(ERR_get_error()) == 42);
    BOOST_TEST(ERR_get_error() == 0);
}

BOOST_AUTO_TEST_CASE(the_callers_library_context_does_the_work) {
    const std::unique_ptr<OSSL_LIB_CTX, void (*)(OSSL_LIB_CTX*)> library(OSSL_LIB_CTX_new(), OSSL_LIB_CTX_free);
    const auto signed_one =
        must(Certificate::from_der(certificate({.key = witness("P-256").spki(), .signer = ec_signer()})));
    Policy policy;
    policy.crypto = make_crypto_context(library.get(), "provider=none-such");
    BOOST_TEST(verdict(verify(signed_one, {}, policy)) == "signature.unchecked");
    BOOST_TEST(code_of(signed_one.public_key().fingerprint(policy.crypto)) == "unsupported");
    const ReadOptions starved{.password = with_password("pw").password, .crypto = policy.crypto};
    BOOST_TEST(outcomes(witness("P-256").encrypted("SHA256", "AES-128-CBC", "pw"), starved) == "unsupported");

    policy.crypto = make_crypto_context(library.get());
    BOOST_TEST(verdict(verify(signed_one, {}, policy)) == "verified");
    const OSSL_PROVIDER* used = EVP_PKEY_get0_provider(must(to_evp_pkey(signed_one.public_key(), policy.crypto)).get());
    BOOST_TEST(used != EVP_PKEY_get0_provider(witness("P-256").get()));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
