// A program of its own, so that the threads are the first to use the library. It is meant to run under TSan.
#include <atomic>
#include <latch>
#include <thread>

#include "support/issuing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(threads_test)

constexpr int thread_count = 8;

// Runs the work on every thread at once, and returns how often it succeeded.
template <class Work>
int successes(const Work& work) {
    std::atomic<int> count = 0;
    std::latch start(thread_count);
    std::vector<std::jthread> threads;
    threads.reserve(thread_count);
    for (int i = 0; i < thread_count; ++i) {
        threads.emplace_back([&] {
            start.arrive_and_wait();
            for (int round = 0; round < 5; ++round) count += work() ? 1 : 0;
        });
    }
    threads.clear();
    return count / 5;
}

BOOST_AUTO_TEST_CASE(many_threads_decode_check_and_verify_from_a_cold_start_and_then_share_values) {
    std::vector<Bytes> inputs;
    for (const Signing& signer : {Signing(), rsa_signer(), dsa_signer(), ec_signer(), ec_signer("sect233k1")}) {
        inputs.push_back(request({.key = witness(signer.key).spki(), .signer = signer}));
        inputs.push_back(ascii(pem("PRIVATE KEY", witness(signer.key).pkcs8())));
    }
    inputs.push_back(pkcs7(certificate()));
    inputs.push_back(open_ended(0x30, integer(0) + algorithm(id::ed25519) + octets(octets(Bytes(32)))));
    const Policy policy = allowing("der.ber");

    const auto on_its_own = [&](const Bytes& input) {
        const auto object = *Reader(input).next();
        return object && worst_level(check(*object, policy)) < Level::error && to_evp_pkey(*object->public_key());
    };
    BOOST_TEST(successes([&] { return std::ranges::all_of(inputs, on_its_own); }) == thread_count);

    const PrivateKey key = private_key("P-256");
    const auto shared = must(Certificate::from_der(certificate({.signer = ec_signer()})));
    const Issuers store = issuers({sound_key("EC"), sound_key("RSA")});
    const SignatureAlgorithm ecdsa = must(shared.signature_algorithm());
    const auto together = [&] {
        const auto signature = sign(shared.der(), ecdsa, key, policy);
        return signature && verify(shared.der(), *signature, ecdsa, *key.public_key(), policy) &&
               check(shared, policy, store).empty() && key.to_pem() && shared.subject() == "CN=subject";
    };
    BOOST_TEST(successes(together) == thread_count);

    const PrivateKey edwards = private_key("ED25519");
    const auto in_passing_contexts = [&] {
        Policy own;
        own.crypto = make_crypto_context(nullptr);
        const auto pure = SignatureAlgorithm::find("Ed25519").value();
        const auto signature = sign(shared.der(), pure, edwards, own);
        return signature && verify(shared.der(), *signature, pure, *edwards.public_key());
    };
    BOOST_TEST(successes(in_passing_contexts) == thread_count);
}

BOOST_AUTO_TEST_CASE(many_threads_issue_with_one_signer) {
    const Authority ca("P-256");
    const CertificateDraft leaf = leaf_draft();
    const auto in_the_kms = [&](ByteView digest, const SignatureAlgorithm& algorithm) {
        return sign_digest(digest, algorithm, ca.key);
    };
    for (const Signer& signer : {Signer(ca.key), Signer(*ca.key.public_key(), in_the_kms, Signer::Takes::digest)}) {
        const auto issues = [&] {
            const auto issued = issue_certificate(leaf, ca.certificate, signer);
            return issued && ca.signed_well(*issued) && issue_crl(crl_draft(), ca.certificate, signer);
        };
        BOOST_TEST(successes(issues) == thread_count);
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
