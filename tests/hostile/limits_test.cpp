// Each limit, just under and just over. Those on key derivation are in keys/encryption_test.cpp.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(limits_test)

constexpr std::size_t mebibyte = std::size_t{1} << 20;

// Pads what `make` gives to exactly that size.
template <class Make>
Bytes of_size(std::size_t size, const Make& make) {
    return make(size - 1000 + (size - make(size - 1000).size()));
}

void expect_limit(const Bytes& under, const Bytes& over, const char* kind, const char* label, const char* member,
                  const ReadOptions& options = {}) {
    for (const bool as_text : {false, true}) {
        BOOST_TEST(outcomes(as_text ? ascii(pem(label, under)) : under, options) == kind);
        BOOST_TEST(mentions(complaint(as_text ? ascii(pem(label, over)) : over, options),
                            std::string("(Limits::") + member + ")"));
    }
}

BOOST_AUTO_TEST_CASE(one_object_has_up_to_a_mebibyte) {
    const auto padded = [](std::size_t size) { return Fields{.extensions = {extension("1.2", Bytes(size))}}; };
    const auto a_certificate = [&](std::size_t size) { return certificate(padded(size)); };
    const auto a_request = [&](std::size_t size) { return request(padded(size)); };
    const auto a_key = [](std::size_t size) { return spki(algorithm(id::unknown), Bytes(size)); };
    const auto a_secret = [](std::size_t size) { return key_info(algorithm(id::unknown), Bytes(size)); };
    expect_limit(of_size(mebibyte, a_certificate), of_size(mebibyte + 1, a_certificate), "certificate", "CERTIFICATE",
                 "object_bytes");
    expect_limit(of_size(mebibyte, a_request), of_size(mebibyte + 1, a_request), "csr", "CERTIFICATE REQUEST",
                 "object_bytes");
    expect_limit(of_size(mebibyte, a_key), of_size(mebibyte + 1, a_key), "public-key", "PUBLIC KEY", "object_bytes");
    expect_limit(of_size(mebibyte, a_secret), of_size(mebibyte + 1, a_secret), "private-key", "PRIVATE KEY",
                 "object_bytes");

    BOOST_TEST(code_of(Certificate::from_der(of_size(mebibyte + 1, a_certificate))) == "limit");
    BOOST_TEST(code_of(load_public_key(of_size(mebibyte + 1, a_key))) == "limit");
    BOOST_TEST(outcomes(of_size(mebibyte + 1, a_key), {{.object_bytes = 2 * mebibyte}}) == "public-key");
    BOOST_TEST(outcomes(of_size(2 * mebibyte, a_key) + certificate()) == "limit certificate");
    BOOST_TEST(outcomes(pem("X509 CRL", of_size(2 * mebibyte, a_key)) + pem("CERTIFICATE", certificate())) ==
               "limit certificate");
}

BOOST_AUTO_TEST_CASE(a_crl_or_a_bundle_has_a_limit_of_its_own) {
    const Bytes large = crl({}, 60'000);
    const Bytes bundle = pkcs7({}, large);
    expect_limit(large, crl({}, 60'001), "crl", "X509 CRL", "crl_bytes", {{.crl_bytes = large.size()}});
    expect_limit(bundle, pkcs7(certificate(), large), "crl", "PKCS7", "crl_bytes", {{.crl_bytes = bundle.size()}});
    BOOST_TEST(code_of(Crl::from_der(crl(), {.crl_bytes = 10})) == "limit");

    // The default, by what a header declares: the first is read until it ends, and the second not at all.
    const Bytes start = hex("3084 0f000000") + integer(1) + algorithm(id::ed25519) + name("a") + tlv(0x17, {});
    BOOST_TEST(outcomes(hex("3084 0ffffffa") + start) == "truncated");
    BOOST_TEST(mentions(complaint(hex("3084 0ffffffb") + start), "over the limit of 268435456"));
}

BOOST_AUTO_TEST_CASE(only_the_list_of_entries_may_make_a_crl_large) {
    const auto outcome = [](std::size_t in_entry, std::size_t in_crl) {
        const auto extensions = [](std::size_t size) { return sequence(extension("1.2", Bytes(size))); };
        const Bytes time = tlv(0x17, ascii("250101000000Z"));
        const Bytes entry = sequence(integer(1), time, extensions(in_entry));
        const Bytes body = sequence(integer(1), algorithm(id::ed25519), name("a"), time, time, sequence(entry, entry),
                                    tagged(0, extensions(in_crl)));
        const auto read =
            Crl::from_der(sequence(body, algorithm(id::ed25519), bits(Bytes(64))), {.object_bytes = 1000});
        return read ? "ok" : to_string(read.error());
    };
    BOOST_TEST(outcome(900, 800) == "ok");
    BOOST_TEST(mentions(outcome(1, 900), "apart from its entries, the CRL has"));
    BOOST_TEST(mentions(outcome(1000, 1), "(Limits::object_bytes) (tbsCertList.revokedCertificates[0])"));
}

BOOST_AUTO_TEST_CASE(values_nest_up_to_32_deep) {
    const auto key = [](std::size_t depth) { return spki(algorithm(id::unknown, nested(depth - 2)), {1}); };
    expect_limit(key(32), key(33), "public-key", "PUBLIC KEY", "nesting");
    BOOST_TEST(outcomes(key(33), {{.nesting = 33}}) == "public-key");
}

BOOST_AUTO_TEST_CASE(a_modulus_has_up_to_16384_bits) {
    const auto numbers = [](std::size_t size) { return integer(odd_number(size)) + integer(65537); };
    const auto key = [](std::size_t size) { return rsa_spki(integer(odd_number(size)), integer(3)); };
    const auto secret = [&](std::size_t size) {
        return sequence(integer(0), numbers(size), hex(replaced("......", ".", "020103")));
    };
    expect_limit(key(16384), key(16385), "public-key", "PUBLIC KEY", "rsa_bits");
    expect_limit(sequence(numbers(16384)), sequence(numbers(16385)), "public-key", "RSA PUBLIC KEY", "rsa_bits");
    expect_limit(secret(16384), key_info(algorithm(id::rsa, null()), secret(16385)), "private-key", "PRIVATE KEY",
                 "rsa_bits");
    BOOST_TEST(outcomes(certificate({.key = key(16385)})) == "limit");
    BOOST_TEST(outcomes("rsa-hex:" + hex_of(sequence(numbers(16385)))) == "limit");
}

BOOST_AUTO_TEST_CASE(a_prime_has_up_to_10000_bits) {
    const auto group = [](std::size_t size) { return sequence(integer(odd_number(size)), integer(2), integer(2)); };
    for (const char* kind : {id::dsa, id::dh}) {
        expect_limit(spki(algorithm(kind, group(10'000)), integer(2)), spki(algorithm(kind, group(10'001)), integer(2)),
                     "public-key", "PUBLIC KEY", "group_bits");
    }
    BOOST_TEST(outcomes(group(10'001)) == "limit");
    BOOST_TEST(outcomes(key_info(algorithm(id::dsa, group(10'001)), integer(1))) == "limit");
}

BOOST_AUTO_TEST_CASE(a_field_has_up_to_661_bits) {
    BOOST_TEST(code_of(DomainParameters::from_explicit_curve({.prime = odd_number(661)})) == "ok");
    BOOST_TEST(code_of(DomainParameters::from_explicit_curve({.prime = odd_number(662)})) == "limit");
    BOOST_TEST(code_of(DomainParameters::from_explicit_curve({.degree = 661, .basis = {1}})) == "ok");
    BOOST_TEST(code_of(DomainParameters::from_explicit_curve({.degree = 662, .basis = {1}})) == "limit");
    BOOST_TEST(outcomes(sound_key("EC"), {{.ec_field_bits = 255}}) == "limit");
}

BOOST_AUTO_TEST_CASE(keynote_has_the_same_limits) {
    const auto parenthesised = [](std::size_t depth) {
        return "Authorizer: " + std::string(depth, '(') + "\"a\"" + std::string(depth, ')');
    };
    BOOST_TEST(outcomes(parenthesised(32)) == "keynote-assertion");
    BOOST_TEST(outcomes(parenthesised(33)) == "limit");

    const auto padded = [](std::size_t size) { return "Authorizer: \"a\"\nComment:" + std::string(size - 24, ' '); };
    BOOST_TEST(outcomes(padded(mebibyte)) == "keynote-assertion");
    BOOST_TEST(outcomes(padded(mebibyte + 1)) == "limit");
    BOOST_TEST(code_of(keynote::Assertion::parse(padded(mebibyte + 1))) == "limit");
    BOOST_TEST(outcomes("Local-Constants: A = \"" + std::string(2000, 'x') + "\"\nAuthorizer: A" +
                        replaced(std::string(2000, '?'), "?", ".A")) == "limit");
}

BOOST_AUTO_TEST_CASE(a_limit_may_be_the_largest_number) {
    const Limits none{.object_bytes = SIZE_MAX, .crl_bytes = SIZE_MAX};
    BOOST_TEST(outcomes(pem("X509 CRL", crl()), {none}) == "crl");
    BOOST_TEST(outcomes("rsa-hex:" + hex_of(key_bits("RSA")), {none}) == "public-key");

    Bytes raw = key_bits("ED25519");
    const Source once = [&](std::span<std::uint8_t> room) -> Result<std::size_t> {
        std::ranges::copy(raw, room.begin());
        return std::exchange(raw, {}).size();
    };
    BOOST_TEST(code_of(must(Reader(once, {.limits = none, .raw = {{"Ed25519", false}}}).next())) == "ok");
}

BOOST_AUTO_TEST_CASE(an_endless_input_gets_an_answer) {
    const std::string bare = base64(sound_key("EC")).substr(0, 40);
    for (const auto& [start, filler] : std::vector<std::pair<std::string, char>>{{"", 'x'},
                                                                                 {"", '-'},
                                                                                 {"", '\0'},
                                                                                 {"-----BEGIN X-----", 'A'},
                                                                                 {"-----BEGIN X-----", ' '},
                                                                                 {bare, '\n'},
                                                                                 {"Authorizer:", ' '},
                                                                                 {"\x30\x80", '\x05'}}) {
        Reader reader(
            [&, start = start, filler = filler,
             first = true](std::span<std::uint8_t> room) mutable -> Result<std::size_t> {
                std::ranges::fill(room, filler);
                if (std::exchange(first, false)) std::ranges::copy(start, room.begin());
                return room.size();
            },
            {{.object_bytes = 100'000, .crl_bytes = 200'000}});
        BOOST_TEST(code_of(must(reader.next())) == "limit", start << filler);
        for (int more = 0; reader.next(); ++more) BOOST_TEST_REQUIRE(more < 1);
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
