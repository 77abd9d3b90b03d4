#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(signature_rules_test)

// A certificate that says `identifier`, whatever it was signed with.
Bytes saying(const Bytes& identifier, Signing signer) {
    signer.identifier = identifier;
    return certificate({.signer = signer});
}

Bytes with_value(const Signing& signer, const Bytes& bit_string) {
    return sequence(certificate_body({.signer = signer}), signer.identifier, bit_string);
}

std::string verified_by(const Bytes& der, const Bytes& key, const Policy& policy = {}) {
    return verdict(verify(*read_one(der).as<SignedObject>(), issuers({key}), policy));
}

Signing pss_signer(const std::string& key, int salt_length = 32) {
    return {key, algorithm(id::pss, pss_parameters(id::sha256, id::sha256, static_cast<std::uint64_t>(salt_length))),
            "SHA256", salt_length};
}

BOOST_AUTO_TEST_CASE(check_holds_parameters_to_the_standard_and_verify_overlooks_only_null) {
    struct Row {
        Bytes identifier;
        Signing signer;
        const char* checked;
        const char* verified;
    };
    const std::vector<Row> rows{
        {algorithm(id::rsa_sha256, null()), rsa_signer(), "", "verified"},
        {algorithm(id::rsa_sha256), rsa_signer(), "signature.params-missing", "verified"},
        {algorithm(id::rsa_sha256, integer(0)), rsa_signer(), "signature.params-malformed",
         "signature.params-malformed"},
        {algorithm(id::dsa_sha256, null()), dsa_signer(), "signature.params-forbidden", "verified"},
        {algorithm(id::ecdsa_sha256, null()), ec_signer(), "signature.params-forbidden", "verified"},
        {algorithm(id::ecdsa_sha256, oid(id::p256)), ec_signer(), "signature.params-forbidden",
         "signature.params-forbidden"},
        {algorithm(id::ed25519, null()), {}, "signature.params-forbidden", "verified"},
        {algorithm(id::pss), pss_signer("RSA"), "signature.params-missing", "signature.params-missing"},
        {algorithm(id::pss, null()), pss_signer("RSA"), "signature.params-malformed", "signature.params-malformed"},
        {algorithm(id::pss, sequence(tagged(3, integer(2)))), pss_signer("RSA"), "pss.bad-parameters",
         "pss.bad-parameters"},
        {pss_signer("RSA", 0).identifier, pss_signer("RSA", 0), "pss.unusual-parameters", "verified"},
        {pss_signer("RSA", 32).identifier, pss_signer("RSA", 0), "", "signature.invalid"},
        {algorithm(id::unknown), {}, "signature.unknown-algorithm", "signature.unknown-algorithm"}};
    for (const Row& row : rows) {
        const Bytes der = saying(row.identifier, row.signer);
        BOOST_TEST(fired(der) == row.checked, hex_of(row.identifier));
        BOOST_TEST(verified_by(der, witness(row.signer.key).spki()) == row.verified, hex_of(row.identifier));
    }
}

BOOST_AUTO_TEST_CASE(ecdsa_with_sha1_took_null_in_2000) {
    const auto under_each = [](const Bytes& parameters) {
        const Bytes der = saying(algorithm(id::ecdsa_sha1, parameters), ec_signer());
        return fired(der) + " | " + fired(der, under(Profile::ecc_2008)) + " | " +
               fired(der, under(Profile::pkalgs_2000));
    };
    BOOST_TEST(under_each({}) == "strength.weak-hash |  | signature.params-missing");
    BOOST_TEST(under_each(null()) == "signature.params-forbidden strength.weak-hash | signature.params-forbidden | ");
}

BOOST_AUTO_TEST_CASE(the_two_identifiers_are_the_same_and_each_is_judged) {
    const Bytes other = certificate({.inner = algorithm(id::ed448)});
    BOOST_TEST(fired(other) == "signature.algorithm-mismatch");
    BOOST_TEST(verified_by(other, sound_key("Ed25519")) == "signature.algorithm-mismatch");
    BOOST_TEST(fired(certificate({.signer = rsa_signer(), .inner = algorithm(id::rsa_sha256)})) ==
               "signature.algorithm-mismatch signature.params-missing");
}

BOOST_AUTO_TEST_CASE(a_value_has_its_algorithms_form) {
    for (const Bytes& value :
         {Bytes(64, 1), sequence(integer(0), integer(1)), sequence(integer(1), hex("0201ff")),
          sequence(hex("02020001"), integer(1)), sequence(integer(1), integer(1)) + Bytes{0}, Bytes{}}) {
        BOOST_TEST(fired(with_value(ec_signer(), bits(value))) == "signature.malformed", hex_of(value));
    }
    BOOST_TEST(fired(with_value(ec_signer(), bits(sequence(integer(1), integer(1))))) == "");
    BOOST_TEST(fired(with_value({}, bits(Bytes(63)))) == "signature.malformed");
    BOOST_TEST(fired(with_value({}, bits(Bytes(64), 1))) == "signature.malformed");
    BOOST_TEST(verified_by(with_value(rsa_signer(), bits(Bytes(255, 1))), sound_key("RSA")) ==
               "signature.invalid signature.malformed");
}

BOOST_AUTO_TEST_CASE(the_signers_key_can_make_the_signature) {
    const Bytes by_ec = certificate({.signer = ec_signer()});
    const Bytes by_rsa = certificate({.signer = rsa_signer()});
    for (const char* kind : {"RSA", "ecDH", "ecMQV"})
        BOOST_TEST(verified_by(by_ec, sound_key(kind)) == "signature.key-mismatch", kind);
    for (const char* kind : {"RSASSA-PSS", "RSAES-OAEP"})
        BOOST_TEST(verified_by(by_rsa, sound_key(kind)) == "signature.key-mismatch", kind);
    BOOST_TEST(verified_by(certificate(), sound_key("Ed448")) == "signature.key-mismatch");
}

// RFC 4055 §3.3.
BOOST_AUTO_TEST_CASE(a_pss_key_fixes_the_hashes_and_a_least_salt) {
    const Bytes der = certificate({.signer = pss_signer("RSA", 40)});
    const auto restricted_to = [&](const Bytes& parameters) {
        return verified_by(der, spki(algorithm(id::pss, parameters), key_bits("RSA")));
    };
    BOOST_TEST(restricted_to({}) == "verified");
    BOOST_TEST(restricted_to(pss_parameters(id::sha256, id::sha256, 40)) == "verified");
    BOOST_TEST(restricted_to(pss_parameters(id::sha256, id::sha256, 32)) == "verified");
    BOOST_TEST(restricted_to(pss_parameters(id::sha256, id::sha256, 41)) == "signature.key-mismatch");
    BOOST_TEST(restricted_to(pss_parameters(id::sha384, id::sha256, 40)) == "signature.key-mismatch");
    BOOST_TEST(restricted_to(pss_parameters(id::sha256, id::sha384, 40)) == "signature.key-mismatch");
    BOOST_TEST(restricted_to(null()) == "signature.unchecked");
}

BOOST_AUTO_TEST_CASE(no_signature_holds_under_an_unsound_key_whatever_is_waived) {
    // With e = 1, the padded digest is its own signature.
    const Bytes info =
        sequence(algorithm(id::sha256, null()), octets(digest("SHA256", certificate_body({.signer = rsa_signer()}))));
    const Bytes forged = with_value(rsa_signer(), bits(hex("0001") + Bytes(253 - info.size(), 0xFF) + Bytes{0} + info));
    const Bytes exponent_1 = rsa_spki(integer(odd_number(2048)), integer(1));
    BOOST_TEST(verified_by(forged, exponent_1) == "rsa.bad-exponent signature.invalid");
    BOOST_TEST(verified_by(forged, exponent_1, allowing("rsa.bad-exponent", allowing("signature.invalid"))) == "");

    // Under the identity, the identity and zero sign everything.
    const Bytes identity = Bytes{1} + Bytes(31);
    BOOST_TEST(verified_by(with_value({}, bits(identity + Bytes(32))), spki(algorithm(id::ed25519), identity)) ==
               "key.small-order signature.invalid");
    BOOST_TEST(verified_by(certificate({.signer = ec_signer()}), with_last_bit_flipped(sound_key("EC"))) ==
               "ec.bad-point signature.invalid");
}

BOOST_AUTO_TEST_CASE(what_cannot_be_computed_is_unchecked_and_never_verified) {
    const Bytes by_ec = certificate({.signer = ec_signer()});
    const Signing lattice{.identifier = algorithm(id::ml_dsa_44)};
    BOOST_TEST(verified_by(with_value(lattice, bits(Bytes(2420))), sound_key("ML-DSA-44")) ==
               (openssl_has("ML-DSA-44") ? "signature.invalid" : "signature.unchecked"));
    BOOST_TEST(verified_by(by_ec, spki(algorithm(id::ec, oid(id::normal_basis_curve)), Bytes(25, 2))) ==
               "signature.unchecked");
    BOOST_TEST(verified_by(by_ec, spki(algorithm(id::ec, oid(id::unknown)), key_bits("P-256"))) ==
               "signature.unchecked");
    BOOST_TEST(verified_by(certificate(), spki(algorithm(id::ed25519, integer(1)), key_bits("ED25519"))) ==
               "signature.unchecked");
    BOOST_TEST(verified_by(with_value(rsa_signer(), bits(Bytes(512, 1))),
                           rsa_spki(integer(odd_number(4096)), integer(odd_number(65)))) == "signature.unchecked");
    BOOST_TEST(verified_by(certificate({.signer = dsa_signer()}),
                           spki(algorithm(id::dsa, sequence(integer(23), integer(11), integer(4))), integer(9))) ==
               "signature.unchecked");
    BOOST_TEST(verdict(verify(must(Crl::from_der(crl())))) == "signature.unchecked");

    const Bytes unknown = saying(algorithm(id::unknown), {});
    BOOST_TEST(verified_by(unknown, sound_key("Ed25519"), allowing("signature.unknown-algorithm")) ==
               "signature.unchecked");
    BOOST_TEST(fired(unknown, allowing("signature.unknown-algorithm"), issuers({sound_key("Ed25519")})) ==
               "signature.unchecked");
}

BOOST_AUTO_TEST_CASE(without_issuers_verify_uses_the_own_key_and_check_verifies_only_a_request) {
    const Fields by_another{.key = witness("ED25519#2").spki()};
    BOOST_TEST(verdict(verify(must(Certificate::from_der(certificate())))) == "verified");
    BOOST_TEST(mentions(verify(must(Certificate::from_der(certificate(by_another)))).findings.at(0).message,
                        "give the key of its issuer, CN=issuer"));
    const Bytes rollover = certificate({.key = by_another.key, .subject = "ISSUER"});
    BOOST_TEST(!mentions(verify(must(Certificate::from_der(rollover))).findings.at(0).message, "self-issued"));
    BOOST_TEST(fired(certificate(by_another)) == "");
    BOOST_TEST(fired(request()) == "");
    BOOST_TEST(fired(request(by_another)) == "signature.invalid");
    BOOST_TEST(verified_by(request(by_another), sound_key("Ed25519")) == "signature.invalid signature.not-issued",
               "an issuer can't vouch for a request");
}

BOOST_AUTO_TEST_CASE(md5_is_refused_and_sha1_warned_of) {
    const Bytes md5 = certificate({.signer = {"RSA", algorithm(id::rsa_md5, null()), "MD5"}});
    const Bytes sha1 = certificate({.signer = {"RSA", algorithm(id::rsa_sha1, null()), "SHA1"}});
    BOOST_TEST(verified_by(md5, sound_key("RSA")) == "strength.broken-hash");
    BOOST_TEST(verified_by(md5, sound_key("RSA"), allowing("strength.broken-hash")) == "verified");
    BOOST_TEST(verified_by(md5, sound_key("RSA"), under(Profile::pkalgs_2000)) == "verified");
    BOOST_TEST(fired(sha1) == "strength.weak-hash");
    BOOST_TEST(fired(certificate({.signer = {"RSA", algorithm(id::pss, sequence()), "SHA1", 20}})) ==
               "strength.weak-hash");
}

// RFC 5480 §4.
BOOST_AUTO_TEST_CASE(the_hash_suits_the_signing_curve_and_the_signer_is_strong) {
    const auto pair = [](const std::string& curve, const char* dotted, const char* hash) {
        return fired(certificate({.signer = {curve, algorithm(dotted), hash}}), {}, issuers({witness(curve).spki()}));
    };
    BOOST_TEST(pair("P-256", id::ecdsa_sha256, "SHA256") == "");
    BOOST_TEST(pair("P-384", id::ecdsa_sha384, "SHA384") == "");
    BOOST_TEST(pair("P-384", id::ecdsa_sha256, "SHA256") == "strength.hash-weaker-than-key");
    BOOST_TEST(pair("P-256", id::ecdsa_sha384, "SHA384") == "strength.unrecommended-pair");
    BOOST_TEST(pair("sect283k1", id::ecdsa_sha256, "SHA256") == "strength.unrecommended-pair");
    BOOST_TEST(pair("P-192", id::ecdsa_sha256, "SHA256") == "strength.weak-key");
    BOOST_TEST(fired(request({.key = witness("P-384").spki(), .signer = ec_signer("P-384")})) ==
               "strength.hash-weaker-than-key");

    Policy floor;
    floor.min_strength = 128;
    BOOST_TEST(fired(certificate({.signer = rsa_signer()}), floor) == "");
    BOOST_TEST(fired(certificate({.signer = rsa_signer()}), floor, issuers({sound_key("RSA")})) ==
               "strength.below-minimum");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
