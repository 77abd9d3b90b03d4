// Finding the issuer, and inheriting its parameters.
#include <algorithm>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(issuers_test)

std::vector<Bytes> authority() { return {ca(), usage(KeyUsage::key_cert_sign)}; }

// A chain of DSA certificates, each named after its key. All but "DSA" leave their parameters out.
Bytes dsa_link(const std::string& key, const std::string& issuer, const std::string& signer = "") {
    const Bytes info = key == "DSA" ? witness(key).spki() : spki(algorithm(id::dsa), key_bits(key));
    return certificate({.key = info,
                        .extensions = authority(),
                        .subject = key,
                        .issuer = issuer,
                        .signer = dsa_signer(signer.empty() ? issuer : signer)});
}

Bytes ec_link(const std::string& key, const std::string& issuer, const Bytes& parameters) {
    return certificate({.key = spki(algorithm(id::ec, parameters), key_bits(key)),
                        .extensions = authority(),
                        .subject = key,
                        .issuer = issuer,
                        .signer = ec_signer(issuer)});
}

std::string verified(const Bytes& der, const std::vector<Bytes>& by, const Policy& policy = {}) {
    return verdict(verify(must(Certificate::from_der(der)), issuers(by, policy), policy));
}

BOOST_AUTO_TEST_CASE(issuers_are_matched_by_name_and_each_namesake_is_tried) {
    const Bytes real = certificate({.subject = "  ISSUER "});
    const Bytes namesake = certificate({.key = witness("ED25519#2").spki(), .subject = "issuer"});
    const Bytes stranger = certificate({.subject = "stranger"});
    BOOST_TEST(verified(certificate(), {namesake, stranger, real}) == "verified");
    BOOST_TEST(verified(certificate(), {namesake, stranger}) == "signature.invalid");
    BOOST_TEST(verified(certificate(), {stranger}) == "verified", "a lone issuer is used whatever its name");
    BOOST_TEST(verified(certificate(), {stranger, sound_key("RSA"), sound_key("Ed25519")}) == "verified",
               "a bare key has no name");

    const Verdict none =
        verify(must(Certificate::from_der(certificate())), issuers({stranger, certificate({.subject = "other"})}));
    BOOST_TEST(verdict(none) == "signature.unchecked");
    BOOST_TEST(mentions(none.findings.at(0).message, "none of the 2 issuers given is named CN=issuer"));
}

BOOST_AUTO_TEST_CASE(dsa_parameters_come_down_through_issuers_in_any_order) {
    std::vector<Bytes> chain{dsa_link("DSA", "DSA"), dsa_link("DSA#1", "DSA"), dsa_link("DSA#2", "DSA#1")};
    const Bytes leaf = dsa_link("DSA#3", "DSA#2");
    std::ranges::sort(chain);
    do {
        BOOST_TEST(fired(leaf, {}, issuers(chain)) == "");
        BOOST_TEST(hex_of(must(complete_key(must(Certificate::from_der(leaf)), issuers(chain))).der()) ==
                   hex_of(witness("DSA#3").spki()));
    } while (std::ranges::next_permutation(chain).found);
    BOOST_TEST(verified(leaf, {dsa_link("DSA#2", "DSA"), sound_key("DSA")}) == "verified");
}

BOOST_AUTO_TEST_CASE(parameters_that_cannot_be_had_are_said_to_be_so) {
    const Bytes leaf = dsa_link("DSA#2", "DSA#1");
    BOOST_TEST(fired(leaf) == "key.params-unresolved");
    BOOST_TEST(fired(leaf, {}, issuers({dsa_link("DSA#1", "DSA")})) ==
               "key.params-not-inheritable signature.unchecked");
    BOOST_TEST(code_of(complete_key(must(Certificate::from_der(leaf)), {})) == "rejected");

    const Bytes under_rsa = certificate({.key = spki(algorithm(id::dsa), key_bits("DSA")), .signer = rsa_signer()});
    BOOST_TEST(fired(under_rsa) == "key.params-not-inheritable");
    BOOST_TEST(fired(under_rsa, {}, issuers({sound_key("RSA"), sound_key("DSA")})) == "key.params-not-inheritable");
}

BOOST_AUTO_TEST_CASE(a_matching_name_hands_nothing_down) {
    const Bytes not_by_root = dsa_link("DSA#1", "DSA", "DSA#9");
    BOOST_TEST(verified(dsa_link("DSA#2", "DSA#1"), {dsa_link("DSA", "DSA"), not_by_root}) == "signature.unchecked");
    BOOST_TEST(fired(not_by_root, {}, issuers({dsa_link("DSA", "DSA")})) ==
               "key.params-not-inheritable signature.invalid");
}

BOOST_AUTO_TEST_CASE(an_empty_list_of_issuers_verifies_nothing) {
    const Issuers none(std::vector<Certificate>{});
    const auto self_signed = must(Certificate::from_der(certificate()));
    BOOST_TEST((none.empty() && Issuers().empty() && !issuers({certificate()}).empty()));
    for (const Bytes& der : {certificate(), with_last_bit_flipped(certificate()), crl()}) {
        BOOST_TEST(fired(der, {}, none) == "signature.unchecked");
        BOOST_TEST(fired(der, {}, Issuers()) == "");
    }
    BOOST_TEST(verdict(verify(self_signed, none)) == "signature.unchecked");
    BOOST_TEST(verdict(verify(self_signed)) == "verified");
    BOOST_TEST(verdict(verify(must(CertificateRequest::from_der(request())), none)) == "signature.not-issued");
    BOOST_TEST(fired(sound_key("EC"), {}, none) == "signature.not-issued");
}

BOOST_AUTO_TEST_CASE(only_a_ca_signs_another_certificate) {
    const Bytes no_ca = extension("2.5.29.19", sequence());
    const auto under_one = [](const Bytes& der, Fields issuer) {
        issuer.subject = "issuer";
        return fired(der, {}, issuers({certificate(issuer)}));
    };
    const Bytes leaf = certificate({.subject = "leaf"});
    BOOST_TEST(under_one(leaf, {}) == "certificate.issuer-not-ca");
    BOOST_TEST(under_one(leaf, {.extensions = {no_ca}}) == "certificate.issuer-not-ca");
    BOOST_TEST(under_one(leaf, {.extensions = {ca(), no_ca}}) == "certificate.issuer-not-ca");
    BOOST_TEST(under_one(leaf, {.extensions = {no_ca}, .version = {}}) == "certificate.issuer-not-ca");
    BOOST_TEST(under_one(leaf, {.extensions = {ca(), usage(KeyUsage::key_cert_sign), usage(KeyUsage::crl_sign)}}) ==
               "key-usage.issuer-not-permitted");
    BOOST_TEST(under_one(leaf, {.extensions = {ca()}}) == "");
    BOOST_TEST(under_one(leaf, {.version = {}}) == "");
    BOOST_TEST(under_one(certificate({.subject = "issuer"}), {}) + under_one(crl(), {}) == "");
    BOOST_TEST(fired(leaf, {}, issuers({sound_key("Ed25519")})) == "");
}

BOOST_AUTO_TEST_CASE(a_loop_ends) {
    const Bytes first = dsa_link("DSA#1", "DSA#2");
    const Bytes second = dsa_link("DSA#2", "DSA#1");
    BOOST_TEST(verified(first, {first, second, dsa_link("DSA#3", "DSA#3")}) == "signature.unchecked");
    BOOST_TEST(verified(first, {first, second, dsa_link("DSA#1", "DSA"), dsa_link("DSA", "DSA")}) == "verified");
}

BOOST_AUTO_TEST_CASE(curves_are_inherited_as_each_profile_has_it) {
    const Bytes root = ec_link("P-256", "P-256", oid(id::p256));
    const Bytes middle = ec_link("P-256#1", "P-256", null());
    const Bytes leaf = ec_link("P-256#2", "P-256#1", null());
    BOOST_TEST(fired(middle, {}, issuers({root})) == "ec.implicit-curve");
    BOOST_TEST(fired(middle, under(Profile::ecc_2008), issuers({root})) == "ec.inherits-named-curve");
    BOOST_TEST(fired(leaf, under(Profile::ecc_2008), issuers({root, middle})) == "");
    BOOST_TEST(fired(middle, under(Profile::pkalgs_2000), issuers({root})) == "signature.algorithm-not-allowed");
    BOOST_TEST((worst_level(check(read_one(middle), under(Profile::pkalgs_2000), issuers({root}))) == Level::warning));

    const Bytes by_absence = ec_link("P-256#1", "P-256", {});
    BOOST_TEST(verified(leaf, {root, middle}) == "verified");
    BOOST_TEST(verified(leaf, {root, by_absence}) == "signature.unchecked");
    BOOST_TEST(verified(leaf, {root, by_absence}, under(Profile::pkalgs_2000)) == "verified");
}

BOOST_AUTO_TEST_CASE(the_completed_key_is_validated) {
    const Bytes off_curve = certificate(
        {.key = spki(algorithm(id::ec, null()), with_last_bit_flipped(key_bits("P-256#1"))), .signer = ec_signer()});
    const Policy policy = allowing("signature.algorithm-not-allowed", under(Profile::pkalgs_2000));
    BOOST_TEST(fired(off_curve, policy, issuers({sound_key("EC")})) == "ec.bad-point");
    BOOST_TEST(ids(complete_key(must(Certificate::from_der(off_curve)), issuers({sound_key("EC")}), policy)
                       .error()
                       .findings()) == "ec.bad-point");
}

BOOST_AUTO_TEST_CASE(wrong_issuers_are_tried_only_up_to_the_limit) {
    const auto namesake = [](const char* key) { return certificate({.key = witness(key).spki(), .subject = "DSA"}); };
    const std::vector<Bytes> store{namesake("DSA#7"), namesake("DSA#8"), dsa_link("DSA", "DSA"),
                                   dsa_link("DSA#1", "DSA")};
    Policy policy;
    policy.limits.issuer_attempts = 3;
    BOOST_TEST(verified(dsa_link("DSA#2", "DSA#1"), store, policy) == "verified");
    policy.limits.issuer_attempts = 2;
    BOOST_TEST(verified(dsa_link("DSA#2", "DSA#1"), store, policy) == "signature.unchecked");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
