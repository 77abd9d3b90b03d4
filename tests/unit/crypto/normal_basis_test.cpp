#include <random>

#include "crypto/curves/normal_field.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(normal_basis_test)

using crypto::NormalField;

BOOST_AUTO_TEST_CASE(the_types_are_those_of_fips_186) {
    for (const auto& [m, type] :
         {std::pair{163U, 4U}, {233U, 2U}, {283U, 6U}, {409U, 4U}, {571U, 10U}, {10U, 1U}, {18U, 2U}, {16U, 0U}})
        BOOST_TEST(NormalField::type_for(m) == type, m);
}

BOOST_AUTO_TEST_CASE(the_laws_of_a_field_hold_for_even_and_odd_types) {
    using crypto::operator+;
    std::mt19937 random(962);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    for (const std::size_t m : {4U, 10U, 20U, 34U, 63U, 65U, 191U, 572U, 661U}) {
        const NormalField field(m);
        const auto any = [&] {
            Bytes octets((m + 7) / 8);
            for (auto& octet : octets) octet = static_cast<std::uint8_t>(random() | 1U);
            octets[0] &= static_cast<std::uint8_t>((1U << m % 8) - 1);
            return must(field.read(octets));
        };
        const auto a = any();
        const auto b = any();
        const auto c = any();
        BOOST_TEST((field.multiply(a, a) == field.square(a) && field.multiply(a, field.one()) == a), m);
        BOOST_TEST((field.multiply(a, field.multiply(b, c)) == field.multiply(field.multiply(c, a), b)), m);
        BOOST_TEST((field.multiply(a, field.inverse(a)) == field.one()), m);
        const auto z = must(field.solve(field.square(a) + a));
        BOOST_TEST((z == a || z == a + field.one()), m);
    }
}

Bytes key_at(const Bytes& point) { return spki(algorithm(id::ec, normal_basis_parameters()), point); }
Policy tolerant(Policy policy = {}) {
    return allowing("ec.explicit-curve", allowing("strength.weak-key", std::move(policy)));
}

BOOST_AUTO_TEST_CASE(a_point_is_validated_and_decompressed) {
    const Bytes base = normal_basis_base();
    BOOST_TEST(fired(key_at(base), tolerant(thorough())) == "");
    BOOST_TEST(fired(key_at(with_last_bit_flipped(base)), tolerant()) == "ec.bad-point");
    BOOST_TEST(fired(key_at(Bytes{2} + Bytes(21)), tolerant()) == "ec.bad-point");  // of order 2
    const PublicKey compressed = must(public_key(key_at(base)).with_point_form(PointForm::compressed));
    BOOST_TEST(hex_of(must(compressed.with_point_form(PointForm::uncompressed)).octets()) == hex_of(base));
    Policy hurried = tolerant();
    hurried.limits.work = 1000;
    BOOST_TEST(fired(key_at(base), hurried) == "key.unchecked");
}

// With 1 for both the key and the nonce, r is the base point's x, and s is r plus the digest.
BOOST_AUTO_TEST_CASE(ecdsa_takes_r_from_x_in_the_normal_basis) {
    const Bytes signature = sequence(integer(hex("5679b353caa46825fea2d3713ba450da0c2a4541")),
                                     integer(hex("010012f18a11aae990b8e0f8e2b3f51346a8fb1dde")));
    const auto over = [&](const char* message) {
        return verdict(verify(ascii(message), signature, must(SignatureAlgorithm::find("ecdsa-with-SHA1")),
                              public_key(key_at(normal_basis_base()))));
    };
    BOOST_TEST(over("abc") == "verified");
    BOOST_TEST(over("abd") == "signature.invalid");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
