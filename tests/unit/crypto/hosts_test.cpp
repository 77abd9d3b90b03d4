// Under a host's own contexts and providers, a refusal or a failure is never a verdict on a key or a signature.
#include <openssl/provider.h>

#include "support/strict_provider.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(hosts_test)

class DefaultLibrary {
public:
    explicit DefaultLibrary(OSSL_LIB_CTX* library) : before_(OSSL_LIB_CTX_set0_default(library)) {}
    DefaultLibrary(const DefaultLibrary&) = delete;
    DefaultLibrary& operator=(const DefaultLibrary&) = delete;
    ~DefaultLibrary() { OSSL_LIB_CTX_set0_default(before_); }

private:
    OSSL_LIB_CTX* before_;
};

Policy in_library(OSSL_LIB_CTX* library, Policy policy = {}) {
    policy.crypto = make_crypto_context(library);
    return policy;
}

std::vector<Bytes> keys_that_need_random_numbers() {
    return {witness("RSA").pkcs8(), witness("DSA").pkcs8(), witness("sect283k1").spki(), witness("P-384").pkcs8()};
}

BOOST_AUTO_TEST_CASE(sound_keys_are_sound_with_only_the_null_provider_by_default) {
    const auto keys = keys_that_need_random_numbers();
    const LibraryPtr good = new_library();
    const Policy policy = in_library(good.get(), thorough());
    const DefaultLibrary none(null_library());
    for (const Bytes& key : keys) BOOST_TEST(fired(key, policy) == "");
}

BOOST_AUTO_TEST_CASE(without_random_numbers_they_are_unchecked) {
    const auto keys = keys_that_need_random_numbers();
    const NoRandomNumbers failing;
    for (const Bytes& key : {keys[0], keys[1], keys[2]}) BOOST_TEST(fired(key, thorough()) == "key.unchecked");
}

BOOST_AUTO_TEST_CASE(a_default_context_of_the_hosts_is_used_and_not_kept) {
    const Bytes der = certificate({.key = witness("brainpoolP320t1").spki(), .signer = ec_signer("brainpoolP320t1")});
    const auto outcome = [&] { return verdict(verify(must(Certificate::from_der(der)))); };
    for (int round = 0; round < 2; ++round) {
        const LibraryPtr passing = new_library();
        const DefaultLibrary installed(passing.get());
        BOOST_TEST(outcome() == "verified");
    }
    BOOST_TEST(outcome() == "verified");
    const DefaultLibrary none(null_library());
    BOOST_TEST(outcome() == "signature.unchecked");
}

BOOST_AUTO_TEST_CASE(the_provider_is_told_the_digest) {
    const Policy strict = in_library(strict_library());
    const auto sha1 = must(SignatureAlgorithm::find("RSA-SHA1"));
    const Bytes data = ascii("data");
    BOOST_TEST(code_of(sign(data, must(SignatureAlgorithm::find("RSA-SHA256")), private_key("RSA"), strict)) == "ok");
    BOOST_TEST(code_of(sign(data, sha1, private_key("RSA"), strict)) == "unsupported");
    BOOST_TEST(verdict(verify(data, witness("RSA").sign("SHA1", data), sha1, public_key(sound_key("RSA")), strict)) ==
               "signature.unchecked");
    const auto assertion = must(keynote::Assertion::parse("Authorizer: \"rsa-hex:" + hex_of(key_bits("RSA")) + "\"\n"));
    BOOST_TEST(code_of(keynote::sign(assertion, "sig-rsa-sha1-hex", private_key("RSA"), strict)) == "unsupported");
}

BOOST_AUTO_TEST_CASE(a_salt_that_the_provider_refuses_is_no_tampering) {
    const auto sha256 = must(DigestAlgorithm::find("SHA-256"));
    const auto with_salt = [&](std::uint32_t salt, const char* data) {
        return verdict(verify(ascii(data), witness("RSA").sign("SHA256", ascii("data"), static_cast<int>(salt)),
                              SignatureAlgorithm::pss({sha256, sha256, salt}), public_key(sound_key("RSA")),
                              in_library(strict_library())));
    };
    BOOST_TEST(with_salt(64, "data") == "signature.unchecked");
    BOOST_TEST(with_salt(32, "other") == "signature.invalid");
    BOOST_TEST(with_salt(32, "data") == "verified");
}

BOOST_AUTO_TEST_CASE(an_object_is_hashed_once_for_all_its_candidate_issuers) {
    const auto leaf = must(Certificate::from_der(certificate({.signer = ec_signer()})));
    const Issuers candidates = issuers({witness("P-256#2").spki(), witness("P-384").spki(), witness("P-256").spki()});
    digests_started = 0;
    BOOST_TEST(verdict(verify(leaf, candidates, in_library(strict_library()))) == "verified");
    BOOST_TEST(digests_started == 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
