#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(callers_lists_test)

BOOST_AUTO_TEST_CASE(curves_are_held_to_the_callers_list) {
    Policy policy;
    policy.allowed_curves = {must(Curve::find("P-384"))};
    BOOST_TEST(fired(witness("P-256").spki(), policy) == "ec.curve-not-allowed");
    BOOST_TEST(fired(witness("P-256").pkcs8(), policy) == "ec.curve-not-allowed");
    BOOST_TEST(fired(witness("P-384").spki(), policy) + fired(witness("RSA").spki(), policy) == "");
}

BOOST_AUTO_TEST_CASE(cabf_tls_narrows_keys) {
    const Policy cabf = under(Profile::cabf_tls);
    BOOST_TEST(fired(witness("RSA").spki(), cabf) + fired(witness("P-521").spki(), cabf) == "");
    BOOST_TEST(fired(witness("ED25519").spki(), cabf) == "key.algorithm-not-allowed");
    BOOST_TEST(fired(witness("sect233k1").spki(), cabf) == "ec.curve-not-allowed");
    BOOST_TEST(fired(rsa_spki(integer(odd_number(2052)), integer(65537)), cabf) == "rsa.size-not-allowed");
    BOOST_TEST(mentions(fired(rsa_spki(integer(odd_number(2040)), integer(65537)), cabf), "rsa.size-not-allowed"));
    BOOST_TEST(fired(rsa_spki(integer(odd_number(2048)), integer(65535)), cabf) == "rsa.unusual-exponent");
}

BOOST_AUTO_TEST_CASE(cabf_tls_narrows_signatures_but_not_those_of_requests) {
    const Policy cabf = allowing("strength.unrecommended-pair", under(Profile::cabf_tls));
    const Bytes key = witness("P-256").spki();
    const Signing sha384{"P-256", algorithm(id::ecdsa_sha384), "SHA384"};
    const auto pss = [&](std::uint64_t salt) {
        const Signing signer{"RSA", algorithm(id::pss, pss_parameters(id::sha256, id::sha256, salt)), "SHA256",
                             static_cast<int>(salt)};
        return fired(certificate({.key = key, .signer = signer}), allowing("pss.unusual-parameters", cabf));
    };
    BOOST_TEST(pss(32) == "");
    BOOST_TEST(pss(33) == "signature.algorithm-not-allowed");
    BOOST_TEST(fired(crl(), cabf) == "signature.algorithm-not-allowed");
    BOOST_TEST(fired(certificate({.key = key, .signer = sha384}), cabf) == "");
    BOOST_TEST(fired(certificate({.key = key, .signer = sha384}), cabf, issuers({key})) ==
               "signature.algorithm-not-allowed");
    BOOST_TEST(fired(certificate({.key = key, .issuer = "subject", .signer = sha384}), cabf) ==
               "signature.algorithm-not-allowed");
    BOOST_TEST(fired(request({.key = key, .signer = sha384}), cabf) == "");
}

BOOST_AUTO_TEST_CASE(cabf_tls_narrows_key_usage) {
    using enum KeyUsage;
    const auto of = [](const char* key, KeyUsage bits, Role role) {
        return ids(check_key_usage(public_key(witness(key).spki()), bits, role, under(Profile::cabf_tls)));
    };
    BOOST_TEST(of("RSA", digital_signature | key_encipherment, Role::end_entity) == "");
    BOOST_TEST(of("RSA", non_repudiation, Role::end_entity) == "key-usage.not-allowed");
    BOOST_TEST(of("P-256", key_agreement, Role::end_entity) == "key-usage.discouraged-mix key-usage.missing-required");
    BOOST_TEST(of("P-256", key_cert_sign, Role::ca) == "key-usage.missing-required");
    BOOST_TEST(of("RSA", key_cert_sign | crl_sign | digital_signature, Role::ca) == "");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
