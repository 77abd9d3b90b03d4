// Waiving one rule never switches off another's check, and what it leaves unchecked is said to be.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(waivers_test)

std::string waiving(std::string_view rule, const Bytes& input, const Policy& policy = {}, const Issuers& given = {}) {
    return fired(input, allowing(rule, policy), given);
}

Bytes on_p256(const Bytes& point) { return spki(algorithm(id::ec, oid(id::p256)), point); }

BOOST_AUTO_TEST_CASE(a_point_of_another_form_is_still_validated) {
    Bytes point = key_bits("P-256");
    point[0] = static_cast<std::uint8_t>(6 + point.back() % 2);
    BOOST_TEST(waiving("ec.bad-point-form", on_p256(point)) == "");
    BOOST_TEST(waiving("ec.bad-point-form", on_p256(with_bit_flipped(point, 7))) == "ec.bad-point", "the parity");
    BOOST_TEST(waiving("ec.bad-point-form", on_p256(with_bit_flipped(point, 100))) == "ec.bad-point");
    BOOST_TEST(waiving("ec.bad-point-form", on_p256({6, 1})) == "ec.bad-point");
    BOOST_TEST(waiving("ec.bad-point-form", on_p256({0})) == "ec.bad-point");
}

BOOST_AUTO_TEST_CASE(a_key_whose_parameters_are_let_pass_is_unchecked_and_loading_refuses_it) {
    for (const auto& [rule, key] : std::vector<std::pair<std::string, Bytes>>{
             {"key.params-missing", spki(algorithm(id::ec), {4, 1, 2})},
             {"key.params-missing", spki(algorithm(id::dh), integer(5))},
             {"key.params-malformed", spki(algorithm(id::ec, integer(1)), {4, 1, 2})},
             {"key.params-malformed", spki(algorithm(id::dsa, sequence()), integer(5))},
             {"key.malformed", spki(algorithm(id::rsa, null()), {1, 2, 3})},
             {"key.malformed", spki(algorithm(id::ed25519), Bytes(31, 3))}}) {
        BOOST_TEST(waiving(rule, key) == "key.unchecked", rule);
        BOOST_TEST(code_of(load_public_key(key, allowing(rule))) == "rejected", rule);
    }
    const Bytes heir = certificate({.key = spki(algorithm(id::dsa), integer(5))});
    BOOST_TEST(waiving("key.params-not-inheritable", heir) == "key.unchecked");
}

BOOST_AUTO_TEST_CASE(numbers_are_judged_behind_a_fault_that_is_let_pass) {
    const Bytes ragged = sequence(algorithm(id::rsa, null()), bits(sequence(integer(odd_number(2048)), integer(4)), 1));
    BOOST_TEST(mentions(waiving("key.malformed", ragged), "rsa.bad-exponent"));

    const Bytes group = sequence(integer(23), integer(7), integer(2));
    BOOST_TEST(waiving("group.bad-parameters", spki(algorithm(id::dsa, group), integer(22)),
                       allowing("strength.weak-key")) == "group.bad-public-value");

    ExplicitCurve curve = must(must(public_key(witness("explicit P-256").spki()).parameters()).explicit_curve());
    curve.cofactor = {9};
    const auto key = [&](const Bytes& point) {
        return spki(algorithm(id::ec, copy(must(DomainParameters::from_explicit_curve(curve)).der())), point);
    };
    const Policy explicit_curves = allowing("ec.explicit-curve");
    BOOST_TEST(waiving("ec.bad-curve", key(with_last_bit_flipped(key_bits("P-256"))), explicit_curves) ==
               "ec.bad-point");
    curve.base = with_last_bit_flipped(curve.base);
    BOOST_TEST(waiving("ec.bad-curve", key(key_bits("P-256")), explicit_curves) == "key.unchecked");
}

BOOST_AUTO_TEST_CASE(parameters_are_judged_behind_a_fault_that_is_let_pass) {
    Policy policy = allowing("strength.weak-key");
    policy.kea_domain = KeaDomainId{};
    BOOST_TEST(waiving("kea.domain-id-length", spki(algorithm(id::kea, octets({1})), Bytes(128, 1)), policy) ==
               "kea.domain-id-mismatch");
    BOOST_TEST(waiving("key.params-missing", spki(algorithm(id::kea), Bytes(128, 1)), policy) ==
               "kea.domain-id-mismatch");
}

BOOST_AUTO_TEST_CASE(a_key_usage_that_is_let_pass_hides_no_bit) {
    const Bytes not_der = extension("2.5.29.15", hex("03 02 02 05"));
    BOOST_TEST(mentions(waiving("key-usage.malformed", certificate({.extensions = {not_der}})),
                        "key-usage.cert-sign-without-ca"));
    const Bytes twice =
        certificate({.extensions = {usage(KeyUsage::digital_signature), usage(KeyUsage::key_encipherment)}});
    BOOST_TEST(mentions(waiving("certificate.duplicate-extension", twice), "key-usage.not-allowed"));
}

BOOST_AUTO_TEST_CASE(a_private_key_that_is_let_pass_is_unchecked) {
    const Bytes scalar = sequence(integer(1), octets(Bytes(32, 1)));
    BOOST_TEST(waiving("private-key.curve-missing", scalar) == "key.unchecked private-key.public-key-absent");
    Policy only_rsa;
    only_rsa.allowed_algorithms = {{must(KeyAlgorithm::find("RSA"))}};
    BOOST_TEST(mentions(waiving("private-key.curve-missing", scalar, only_rsa), "key.algorithm-not-allowed"));
    BOOST_TEST(waiving("private-key.malformed", key_info(algorithm(id::ed25519), octets({1}))) == "key.unchecked");
    const Bytes zero = key_info(algorithm(id::ec, oid(id::p256)), sequence(integer(1), octets(Bytes(32))));
    BOOST_TEST(mentions(waiving("private-key.out-of-range", zero), "key.unchecked"));
}

BOOST_AUTO_TEST_CASE(a_signature_that_was_never_computed_is_unchecked) {
    BOOST_TEST(waiving("signature.key-mismatch", certificate(), {}, issuers({sound_key("EC")})) ==
               "signature.unchecked");
    BOOST_TEST(waiving("signature.key-mismatch", request({.key = sound_key("EC")})) == "signature.unchecked");
    const Bytes assertion =
        ascii("Authorizer: \"rsa-hex:" + hex_of(key_bits("RSA")) + "\"\nSignature: \"sig-new-hex:00\"\n");
    BOOST_TEST(waiving("signature.unknown-algorithm", assertion) == "signature.unchecked");
}

BOOST_AUTO_TEST_CASE(what_no_issuer_signed_is_never_verified_by_them) {
    const auto stranger = must(CertificateRequest::from_der(request()));
    const Issuers authority = issuers({witness("ED25519#2").spki()});
    BOOST_TEST(verdict(verify(stranger, authority)) == "signature.not-issued");
    BOOST_TEST(!verify(stranger, authority, allowing("signature.not-issued")).verified);
    BOOST_TEST(ids(check(stranger, {}, authority)) == "signature.not-issued");
    BOOST_TEST(fired(sound_key("EC"), {}, authority) == "signature.not-issued");
    BOOST_TEST(verdict(verify(stranger, issuers({witness("ED25519").spki()}))) == "verified",
               "its own key did sign it");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
