#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(load_test)

BOOST_AUTO_TEST_CASE(a_public_key_is_loaded_from_any_form) {
    const Fields fields{.key = sound_key("RSA"), .signer = rsa_signer()};
    const std::string principal = "rsa-hex:" + hex_of(key_bits("RSA"));
    for (const Bytes& input : {fields.key, ascii(pem("PUBLIC KEY", fields.key)), key_bits("RSA"), certificate(fields),
                               request(fields), ascii(principal)}) {
        BOOST_TEST(hex_of(must(load_public_key(input)).der()) == hex_of(fields.key));
    }
}

BOOST_AUTO_TEST_CASE(a_crl_is_loaded_only_if_a_given_issuer_signed_it) {
    const Issuers signer = issuers({witness("ED25519").spki()});
    BOOST_TEST(hex_of(must(load_crl(pem("X509 CRL", crl()))).der()) == hex_of(crl()));
    BOOST_TEST(code_of(load_crl(crl(), {}, signer)) == "ok");
    BOOST_TEST(code_of(load_crl(with_last_bit_flipped(crl()), allowing("signature.invalid"), signer)) == "rejected");
    BOOST_TEST(code_of(load_crl(crl(), {}, Issuers())) == "rejected");
    BOOST_TEST(code_of(load_crl(certificate())) == "unsupported");
    BOOST_TEST(code_of(load_crl(crl() + crl())) == "ambiguous");
    Policy tight;
    tight.limits.work = 100;
    BOOST_TEST(code_of(load_crl(crl({}, 1000), tight)) == "ok");
    tight.limits = {.object_bytes = 1000, .crl_bytes = 1000};
    BOOST_TEST(code_of(load_crl(crl({}, 1000), tight)) == "limit");
}

BOOST_AUTO_TEST_CASE(a_trust_store_is_not_called_a_private_key) {
    const Secret password("pw");
    const Bytes store =
        must(to_pkcs12({.certificates = {{must(Certificate::from_der(certificate()))}}, .legacy = true}, password));
    BOOST_TEST(mentions(load_certificate(store).error().message(), "trust store"));
    const Bytes key = must(to_pkcs12({.key = private_key("P-256"), .legacy = true}, password));
    BOOST_TEST(mentions(load_certificate(key).error().message(), "this is a private key"));
}

BOOST_AUTO_TEST_CASE(a_refusal_names_the_rule_the_field_and_the_section) {
    const Bytes der = with_last_bit_flipped(sound_key("EC"));
    for (const Bytes& input : {der, ascii(pem("PUBLIC KEY", der))}) {
        const Error error = load_public_key(input).error();
        BOOST_TEST((error.code() == ErrorCode::rejected));
        BOOST_TEST(to_string(error) ==
                   "ec.bad-point: the point is unsound: it is not on the curve, or a coordinate lies outside the field "
                   "(subjectPublicKey; RFC 5480 §4)");
        BOOST_TEST(ids(error.findings()) == "ec.bad-point");
    }
    BOOST_TEST(code_of(load_public_key(request({.key = witness("ED25519#2").spki()}))) == "rejected");
}

BOOST_AUTO_TEST_CASE(a_warning_does_not_refuse_and_can_be_had) {
    Findings remarks;
    must(load_public_key(witness("RSA-1024").spki(), {}, &remarks));
    BOOST_TEST(ids(remarks) == "strength.weak-key");
    must(load_public_key(pem("RSA PUBLIC KEY", sound_key("EC")), {}, &remarks));
    BOOST_TEST(ids(remarks) == "pem.wrong-label");
}

BOOST_AUTO_TEST_CASE(what_was_not_checked_is_refused_unless_the_policy_names_the_rule) {
    const Bytes normal_basis = spki(algorithm(id::ec, oid(id::normal_basis_curve)), Bytes(25, 2));
    const Bytes heir = spki(algorithm(id::dsa), integer(5));
    const Bytes lattice = key_info(algorithm(id::ml_dsa_44), tlv(0x80, Bytes(32)));
    BOOST_TEST(code_of(load_public_key(normal_basis)) == "rejected");
    BOOST_TEST(code_of(load_public_key(normal_basis, allowing("key.unchecked"))) == "ok");
    BOOST_TEST(code_of(load_public_key(heir, under(Profile::pkalgs_2000))) == "rejected");
    BOOST_TEST(code_of(load_public_key(heir, allowing("key.params-unresolved"))) == "ok");
    BOOST_TEST(code_of(load_private_key(lattice)) == (openssl_has("ML-DSA-44") ? "ok" : "rejected"));
    BOOST_TEST(code_of(load_private_key(lattice, allowing("key.unchecked"))) == "ok");
}

BOOST_AUTO_TEST_CASE(load_public_key_takes_one_public_object) {
    const std::string key = pem("PUBLIC KEY", sound_key("EC"));
    BOOST_TEST(code_of(load_public_key(key + key)) == "ambiguous");
    BOOST_TEST(code_of(load_public_key(crl())) == "unsupported");
    BOOST_TEST(code_of(load_public_key("")) == "unrecognized");
    BOOST_TEST(code_of(load_public_key(sound_key("EC") + Bytes{0})) == "trailing-data");
    for (const Bytes& secret : {witness("P-256").pkcs8(), witness("P-256").encrypted("SHA256", "AES-128-CBC", "pw")}) {
        BOOST_TEST(mentions(load_public_key(secret).error().message(), "this is a private key"));
    }
}

BOOST_AUTO_TEST_CASE(load_private_key_finds_the_one_key_among_its_companions) {
    const std::string key = pem("EC PRIVATE KEY", witness("P-256").traditional());
    BOOST_TEST(code_of(load_private_key(pem("CERTIFICATE", certificate()) + pem("EC PARAMETERS", oid(id::p256)) +
                                        key)) == "ok");
    BOOST_TEST(code_of(load_private_key(pem("DH PARAMETERS", witness("DH").parameters()) + key)) == "ok");
    BOOST_TEST(code_of(load_private_key(pem("EC PARAMETERS", oid(id::p384)) + key)) == "malformed");
    BOOST_TEST(code_of(load_private_key(key + key)) == "ambiguous");
    BOOST_TEST(code_of(load_private_key(sound_key("EC"))) == "unsupported");
    BOOST_TEST(code_of(load_private_key(with_last_bit_flipped(witness("P-256").traditional()))) == "rejected");

    const Bytes locked = witness("P-256").encrypted("SHA256", "AES-128-CBC", "pw");
    BOOST_TEST(code_of(load_private_key(locked)) == "password-required");
    BOOST_TEST(must(load_private_key(locked, {}, with_password("pw").password)).was_encrypted());
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
