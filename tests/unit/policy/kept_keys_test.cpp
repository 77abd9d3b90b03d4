// A key keeps what was prepared for it, and a message may be streamed.
#include "support/strict_provider.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(kept_keys_test)

SignatureAlgorithm named(const char* name) { return must(SignatureAlgorithm::find(name)); }

Source in_pieces(const Bytes& message) {
    return [rest = ByteView(message)](std::span<std::uint8_t> room) mutable -> Result<std::size_t> {
        const std::size_t count = std::min({rest.size(), room.size(), std::size_t{999}});
        std::copy_n(rest.begin(), count, room.begin());
        rest = rest.subspan(count);
        return count;
    };
}

BOOST_AUTO_TEST_CASE(one_key_serves_many_schemes_and_verdicts_in_turn) {
    const PrivateKey key = private_key("RSA");
    const PublicKey checker = must(key.public_key());
    for (const char* name : {"RS256", "PS256", "PS384", "RS256", "RS512"}) {
        const Bytes signature = must(sign(ascii("a"), named(name), key));
        BOOST_TEST(verdict(verify(ascii("b"), signature, named(name), checker)) == "signature.invalid");
        BOOST_TEST(verdict(verify(ascii("a"), signature, named(name), checker)) == "verified");
        BOOST_TEST(verdict(verify(ascii("a"), signature, named("PS512"), checker)) == "signature.invalid");
    }
}

BOOST_AUTO_TEST_CASE(no_verdict_of_one_policy_or_context_is_kept_for_the_next) {
    const PrivateKey key = private_key("RSA");
    Policy demanding;
    demanding.min_strength = 128;
    Policy strict;
    strict.crypto = make_crypto_context(strict_library());
    BOOST_TEST(code_of(sign(ascii("a"), named("RSA-SHA1"), key)) == "ok");
    BOOST_TEST(code_of(sign(ascii("a"), named("RSA-SHA1"), key, demanding)) == "rejected");
    BOOST_TEST(code_of(sign(ascii("a"), named("RSA-SHA1"), key, strict)) == "unsupported");

    Bytes point = key_bits("P-256");
    point[0] = 6 + point.back() % 2;
    const PublicKey hybrid = public_key(spki(algorithm(id::ec, oid(id::p256)), point));
    const Bytes signature = witness("P-256").sign("SHA256", ascii("a"));
    BOOST_TEST(verify(ascii("a"), signature, named("ES256"), hybrid, under(Profile::pkalgs_2000)).verified);
    BOOST_TEST(!verify(ascii("a"), signature, named("ES256"), hybrid).verified);
}

BOOST_AUTO_TEST_CASE(a_key_may_outlive_the_contexts_that_it_was_used_with) {
    const PublicKey key = public_key(witness("ED25519").spki());
    const Bytes signature = witness("ED25519").sign(nullptr, ascii("a"));
    for (int round = 0; round < 12; ++round) {
        const LibraryPtr library = new_library();
        Policy policy;
        policy.crypto = make_crypto_context(library.get());
        for (const char* message : {"a", "b", "a"})
            BOOST_TEST(verify(ascii(message), signature, named("Ed25519"), key, policy).verified == (*message == 'a'));
    }
}

BOOST_AUTO_TEST_CASE(a_streamed_message_is_the_same_message) {
    const Bytes message(200'000, 'x');
    for (const auto& [kind, name] :
         {std::pair{"RSA", "PS256"}, {"DSA", "DSA-SHA256"}, {"P-256", "ES256"}, {"ED25519", "EdDSA"}}) {
        const PublicKey key = public_key(witness(kind).spki());
        const Bytes signature = must(sign_stream(in_pieces(message), named(name), private_key(kind)));
        BOOST_TEST(verify(message, signature, named(name), key).verified, kind);
        BOOST_TEST(must(verify_stream(in_pieces(message), signature, named(name), key)).verified, kind);
        BOOST_TEST(!must(verify_stream(in_pieces({}), signature, named(name), key)).verified, kind);
    }
    Policy small;
    small.limits.message_bytes = 1000;
    BOOST_TEST(code_of(sign_stream(in_pieces(message), named("ES256"), private_key("P-256"), small)) == "ok");
    BOOST_TEST(code_of(sign_stream(in_pieces(message), named("EdDSA"), private_key("ED25519"), small)) == "limit");
}

BOOST_AUTO_TEST_CASE(a_message_that_cannot_be_read_or_hashed_is_never_taken_for_an_empty_one) {
    const Bytes of_nothing = witness("P-256").sign("SHA256", {});
    const PublicKey key = public_key(witness("P-256").spki());
    const Source broken = [](std::span<std::uint8_t>) -> Result<std::size_t> { return Error(ErrorCode::io, "gone"); };
    BOOST_TEST(code_of(verify_stream(broken, of_nothing, named("ES256"), key)) == "io");
    Policy bare;
    bare.crypto = make_crypto_context(null_library());
    BOOST_TEST(verdict(must(verify_stream(in_pieces(ascii("a")), of_nothing, named("ES256"), key, bare))) ==
               "signature.unchecked");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
