// The three kinds of signer, and what becomes of one that goes wrong.
#include <openssl/err.h>

#include "support/issuing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(signer_test)

using Takes = Signer::Takes;
using Returns = Signer::Returns;

PublicKey half_of(const std::string& kind) { return public_key(witness(kind).spki()); }

std::string outcome_of(const Signer& signer) {
    const auto root = issue_self_signed(root_draft(), signer);
    return root ? verdict(verify(*root)) : code_of(root) + ": " + root.error().message();
}

Signer::Callback signing_messages(const std::string& kind) {
    return [=](ByteView message, const SignatureAlgorithm& algorithm) {
        return sign(message, algorithm, private_key(kind));
    };
}

Signer::Callback signing_digests(const std::string& kind, Returns returns = Returns::der) {
    return [=](ByteView digest, const SignatureAlgorithm& algorithm) {
        auto der = sign_digest(digest, algorithm, private_key(kind));
        return returns == Returns::der ? der : must(SignatureValue::from_der(*der)).to_raw(half_of(kind));
    };
}

BOOST_AUTO_TEST_CASE(the_default_algorithm_suits_the_key) {
    for (const auto& [kind, algorithm] :
         std::vector<std::pair<std::string, std::string>>{{"RSA", "sha256WithRSAEncryption"},
                                                          {"RSA-PSS", "RSASSA-PSS"},
                                                          {"RSA-PSS-restricted", "RSASSA-PSS"},
                                                          {"DSA", "dsa-with-sha256"},
                                                          {"P-256", "ecdsa-with-SHA256"},
                                                          {"P-384", "ecdsa-with-SHA384"},
                                                          {"P-521", "ecdsa-with-SHA512"},
                                                          {"sect233k1", "ecdsa-with-SHA256"},
                                                          {"ED25519", "Ed25519"},
                                                          {"ED448", "Ed448"}}) {
        for (const Signer& signer :
             {Signer(private_key(kind)), Signer(*witness(kind).get()), Signer(half_of(kind), signing_messages(kind))}) {
            BOOST_TEST((must(signer.algorithm()).oid() == must(SignatureAlgorithm::find(algorithm)).oid()), kind);
            BOOST_TEST(outcome_of(signer) == "verified", kind);
        }
    }
    const PrivateKey restricted = private_key("RSA-PSS-restricted");
    BOOST_TEST((must(Signer(restricted).algorithm()).pss_parameters() == restricted.pss_parameters()));
}

BOOST_AUTO_TEST_CASE(a_post_quantum_key_signs_where_openssl_has_it) {
    for (const char* kind : {"ML-DSA-44", "ML-DSA-65", "ML-DSA-87", "SLH-DSA-SHA2-128f"}) {
        if (!openssl_has(kind)) continue;
        const EvpPkeyPtr key(EVP_PKEY_Q_keygen(nullptr, nullptr, kind));
        BOOST_TEST(outcome_of(Signer(*key)) == "verified", kind);
        BOOST_TEST(outcome_of(must(private_key_from_evp_pkey(*key))) == "verified", kind);
    }
    // Elsewhere its signature can't be verified, so it is not used.
    const auto zeros = [](ByteView, const SignatureAlgorithm&) { return Bytes(2420); };
    BOOST_TEST(
        !issue_self_signed(root_draft(), Signer(public_key(sound_key("ML-DSA-44")), zeros), allowing("key.unchecked")));
}

BOOST_AUTO_TEST_CASE(a_callback_may_take_a_digest_and_return_fixed_width_numbers) {
    for (const char* kind : {"RSA", "RSA-PSS", "DSA", "P-521"})
        BOOST_TEST(outcome_of({half_of(kind), signing_digests(kind), Takes::digest}) == "verified");
    for (const char* kind : {"DSA", "P-521"})
        BOOST_TEST(outcome_of({half_of(kind), signing_digests(kind, Returns::fixed_width), Takes::digest,
                               Returns::fixed_width}) == "verified");
    BOOST_TEST(outcome_of({half_of("RSA"), signing_digests("RSA"), Takes::digest, Returns::fixed_width}) == "verified");
    BOOST_TEST(outcome_of({half_of("ED25519"), signing_digests("ED25519"), Takes::digest}) ==
               "unsupported: Ed25519 takes the whole message, and no digest");
}

BOOST_AUTO_TEST_CASE(a_callback_that_fails_or_throws_gives_an_error) {
    const auto with = [](const Signer::Callback& callback) { return outcome_of({half_of("P-256"), callback}); };
    BOOST_TEST(with([](auto, auto) { return Error(ErrorCode::io, "no\nroute"); }) ==
               "signer-failed: the signer failed: no\\x0aroute");
    BOOST_TEST(with([](auto, auto) -> Bytes { throw std::runtime_error("locked"); }) ==
               "signer-failed: the signer threw an exception: locked");
    BOOST_TEST(with([](auto, auto) -> Bytes { throw 7; }) == "signer-failed: the signer threw an exception");
    BOOST_TEST(with({}) == "unsupported: the signer's callback is empty");
}

BOOST_AUTO_TEST_CASE(a_wrong_signature_is_named_and_never_used) {
    const PublicKey key = half_of("P-256");
    const auto raw = signing_digests("P-256", Returns::fixed_width);
    for (const auto& [signer, words] : std::vector<std::pair<Signer, const char*>>{
             {{key, signing_messages("P-256#2")}, "another key signed it"},
             {{key, [](auto, auto) { return Bytes(); }}, "it is empty"},
             {{key, raw, Takes::digest}, "fixed-width"},
             {{key, signing_digests("P-256"), Takes::digest, Returns::fixed_width}, "it is DER"},
             {{key, signing_messages("P-256"), Takes::digest}, "twice"},
             {Signer(*witness("P-256#2").get(), key), "another key signed it"},
             {Signer(*must(to_evp_pkey(key))), "OpenSSL can't sign"}}) {
        BOOST_TEST(mentions(outcome_of(signer), "signer-failed"));
        BOOST_TEST(mentions(outcome_of(signer), words));
        const Policy lax = allowing("signature.invalid", allowing("signature.malformed"));
        BOOST_TEST(code_of(signer.sign(ascii("a"), lax)) == "signer-failed");
    }
    BOOST_TEST(ERR_peek_error() == 0U);
}

BOOST_AUTO_TEST_CASE(a_key_that_cant_sign_says_so) {
    BOOST_TEST(outcome_of(private_key("X25519")) == "unsupported: X25519 keys can't sign");
    const Signer unfit = Signer(private_key("P-256")).with_algorithm(must(SignatureAlgorithm::find("Ed25519")));
    BOOST_TEST(mentions(outcome_of(unfit), "signature.key-mismatch"));
}

BOOST_AUTO_TEST_CASE(a_signer_signs_any_generated_value) {
    const pkix::BasicConstraints value{true, 3};
    const asn1::Bits signature = must(Signer(private_key("P-256")).sign_value(value));
    BOOST_TEST(witness("P-256").verifies("SHA256", sequence(boolean(true), integer(3)), copy(signature.octets())));
    BOOST_TEST(code_of(Signer(private_key("P-256")).sign_value(pkix::BasicConstraints{true, -3})) == "malformed");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
