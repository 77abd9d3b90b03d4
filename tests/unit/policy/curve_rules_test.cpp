#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(curve_rules_test)

std::string on_curve(const char* curve, const Bytes& point) {
    return fired(spki(algorithm(id::ec, oid(curve)), point), allowing("strength.weak-key"));
}

ExplicitCurve numbers_of(const std::string& curve) {
    return must(must(public_key(witness("explicit " + curve).spki()).parameters()).explicit_curve());
}

Policy for_explicit_curves(const Policy& policy = {}) {
    return allowing("strength.weak-key", allowing("ec.explicit-curve", policy));
}

// Why the curve is unsound, or nothing.
std::string fault_of(const ExplicitCurve& curve, const Policy& policy = {}) {
    const Findings findings = check(must(DomainParameters::from_explicit_curve(curve)), for_explicit_curves(policy));
    return findings.empty() ? "" : ids(findings) + ": " + findings[0].message;
}

template <class Value>
ExplicitCurve with(ExplicitCurve curve, Value ExplicitCurve::*field, const std::type_identity_t<Value>& value) {
    curve.*field = value;
    return curve;
}

BOOST_AUTO_TEST_CASE(a_curve_is_named_unless_the_profile_is_older) {
    const Bytes written_out = witness("explicit P-256").spki();
    const Bytes inherited = spki(algorithm(id::ec, null()), key_bits("P-256"));
    const Bytes absent = spki(algorithm(id::ec), key_bits("P-256"));
    BOOST_TEST(mentions(check(public_key(written_out)).at(0).message, "equals secp256r1"));
    BOOST_TEST(fired(written_out, under(Profile::ecc_2008)) == "ec.explicit-curve");
    BOOST_TEST(fired(written_out, under(Profile::pkalgs_2000)) == "");
    BOOST_TEST(fired(inherited) == "ec.implicit-curve key.params-unresolved");
    BOOST_TEST(fired(inherited, under(Profile::ecc_2008)) == "key.params-unresolved");
    BOOST_TEST(fired(absent, under(Profile::ecc_2008)) == "key.params-missing");
    BOOST_TEST(fired(absent, under(Profile::pkalgs_2000)) == "key.params-unresolved");
    BOOST_TEST(on_curve(id::unknown, key_bits("P-256")) == "ec.unknown-curve");
}

BOOST_AUTO_TEST_CASE(a_point_is_compressed_or_uncompressed) {
    Bytes point = key_bits("P-256");
    for (const int first : {0, 1, 5, 6 + point.back() % 2}) {
        point[0] = static_cast<std::uint8_t>(first);
        BOOST_TEST(on_curve(id::p256, point) == "ec.bad-point-form");
    }
    BOOST_TEST(on_curve(id::p256, {0}) == "ec.bad-point-form");
}

BOOST_AUTO_TEST_CASE(a_point_is_on_its_curve_with_coordinates_in_range) {
    const Bytes point = key_bits("P-256");
    BOOST_TEST(on_curve(id::p256, with_last_bit_flipped(point)) == "ec.bad-point");
    BOOST_TEST(on_curve(id::p256, point + Bytes{0}) == "ec.bad-point");
    BOOST_TEST(on_curve(id::p384, point) == "ec.bad-point");
    BOOST_TEST(on_curve(id::p256, Bytes{2} + Bytes(31) + Bytes{1}) == "ec.bad-point");

    // x = 0 is on P-256, so x = p satisfies the equation too.
    const Bytes zero = copy(must(public_key(spki(algorithm(id::ec, oid(id::p256)), Bytes{2} + Bytes(32)))
                                     .with_point_form(PointForm::uncompressed))
                                .octets());
    BOOST_TEST(on_curve(id::p256, zero) == "");
    BOOST_TEST(on_curve(id::p256, Bytes{4} + witness("P-256").number("p") + Bytes(zero.begin() + 33, zero.end())) ==
               "ec.bad-point");
}

BOOST_AUTO_TEST_CASE(a_point_is_in_the_subgroup) {
    const Bytes of_order_2 = Bytes{4} + Bytes(21) + Bytes(20) + Bytes{1};
    BOOST_TEST(on_curve("1.3.132.0.1", of_order_2) == "ec.bad-point");
    BOOST_TEST(on_curve("1.3.132.0.1", key_bits("sect163k1")) == "");
}

BOOST_AUTO_TEST_CASE(a_named_curve_over_a_normal_basis_is_unchecked_but_still_measured) {
    const Bytes point = Bytes{2} + Bytes(24, 0x11);
    BOOST_TEST(on_curve(id::normal_basis_curve, point) == "key.unchecked");
    BOOST_TEST(on_curve(id::normal_basis_curve, point + Bytes{0}) == "ec.bad-point");
    BOOST_TEST(on_curve(id::normal_basis_curve, Bytes{2} + Bytes(24, 0x80)) == "ec.bad-point");
}

BOOST_AUTO_TEST_CASE(a_sound_explicit_curve_passes_the_thorough_checks) {
    for (const std::string curve : {"secp160r1", "secp112r2", "sect113r1", "sect131r1"}) {
        BOOST_TEST(fired(witness("explicit " + curve).spki(), for_explicit_curves(thorough())) == "", curve);
    }
}

BOOST_AUTO_TEST_CASE(an_unsound_explicit_curve_is_told_why) {
    using C = ExplicitCurve;
    const C prime = numbers_of("secp160r1");
    const C binary = numbers_of("sect131r1");
    const C singular{.prime = {23}, .a = {0}, .b = {0}, .base = {4, 1, 1}, .order = {46}};
    const std::vector<std::pair<C, const char*>> rows{
        {with(prime, &C::prime, with_last_bit_flipped(prime.prime)), "prime is even"},
        {with(prime, &C::prime, {3}), "too small"},
        {with(prime, &C::b, Bytes(20, 0xFF)), "outside the field"},
        {with(prime, &C::base, {0}), "wrong form or length"},
        {with(prime, &C::base, with_last_bit_flipped(prime.base)), "not on it"},
        {with(prime, &C::order, {1}), "order does not fit"},
        {with(prime, &C::order, Bytes(22, 1)), "order does not fit"},
        {with(prime, &C::cofactor, Bytes(22, 1)), "cofactor does not fit"},
        {with(prime, &C::cofactor, {2}), "order times cofactor"},
        {with(binary, &C::basis, {3, 2, 8}), "exponents"},
        {with(binary, &C::basis, {131}), "exponents"},
        {with(binary, &C::a, Bytes(17, 0xFF)), "outside the field"},
        {singular, "singular"}};
    for (const auto& [curve, cause] : rows) {
        BOOST_TEST(fault_of(curve).starts_with("ec.bad-curve"), cause);
        BOOST_TEST(mentions(fault_of(curve), cause));
    }
}

BOOST_AUTO_TEST_CASE(an_explicit_curve_has_version_1_and_a_known_field_and_basis) {
    const auto changed = [](const char* from, const char* to) {
        return fired(hex(replaced(hex_of(normal_basis_parameters()), from, to)), for_explicit_curves());
    };
    BOOST_TEST(changed("020101", "020101") == "");
    BOOST_TEST(changed("020101", "020102") == "ec.bad-curve");
    BOOST_TEST(changed("3d0102030105", "3d0102030905") == "ec.bad-curve");
    BOOST_TEST(changed("3d0102030105", "3d0102030205") == "ec.bad-curve");
    const Bytes unknown_field = hex(replaced(hex_of(normal_basis_parameters()), "3d010230", "3d010930"));
    BOOST_TEST(fired(spki(algorithm(id::ec, unknown_field), {2, 1}), for_explicit_curves()) == "ec.bad-curve");
}

BOOST_AUTO_TEST_CASE(primality_and_the_order_are_tested_only_when_thorough) {
    const ExplicitCurve prime = numbers_of("secp160r1");
    const std::vector<std::pair<ExplicitCurve, const char*>> rows{
        {with(prime, &ExplicitCurve::order, with_last_bit_flipped(prime.order)), "order is composite"},
        {with(prime, &ExplicitCurve::order, numbers_of("secp160r2").order), "stated order"},
        {{.prime = {35}, .a = {1}, .b = {1}, .base = {4, 0, 1}, .order = {31}}, "size is composite"},
        {{.degree = 8, .basis = {1}, .a = {1}, .b = {1}, .base = {4, 0, 1}, .order = {127}}, "reducible"},
        {{.prime = {17}, .a = {1}, .b = {3}, .base = {4, 2, 8}, .order = {17}}, "anomalous"}};
    for (const auto& [curve, cause] : rows) {
        BOOST_TEST(fault_of(curve, allowing("ec.weak-curve")) == "");
        BOOST_TEST(mentions(fault_of(curve, thorough(allowing("ec.weak-curve"))), cause));
    }
}

BOOST_AUTO_TEST_CASE(a_supersingular_or_anomalous_curve_is_weak_and_of_unknown_strength) {
    // y² = x³ + 1 has p + 1 points where p is 2 modulo 3.
    const ExplicitCurve supersingular{
        .prime = {101}, .a = {0}, .b = {1}, .base = {4, 0, 1}, .order = {17}, .cofactor = {6}};
    BOOST_TEST(fault_of(supersingular).starts_with("ec.weak-curve: the curve is weak: it fails the MOV condition"));
    BOOST_TEST(!must(DomainParameters::from_explicit_curve(supersingular)).security_bits());
    BOOST_TEST(mentions(fault_of({.prime = {17}, .a = {1}, .b = {3}, .base = {4, 2, 8}, .order = {17}}), "anomalous"));
}

BOOST_AUTO_TEST_CASE(coefficients_may_be_padded_or_short) {
    ExplicitCurve curve = numbers_of("secp256k1");
    curve.a = {0};
    curve.b = Bytes(2) + curve.b;
    BOOST_TEST(fault_of(curve) == "");
    BOOST_TEST(must(must(DomainParameters::from_explicit_curve(curve)).curve()).name() == "secp256k1");
}

BOOST_AUTO_TEST_CASE(a_hybrid_point_is_allowed_in_pkalgs_2000_and_its_parity_checked) {
    Bytes point = key_bits("P-256");
    point[0] = 6 + point.back() % 2;
    const auto key = [&] { return spki(algorithm(id::ec, oid(id::p256)), point); };
    BOOST_TEST(fired(key(), under(Profile::pkalgs_2000)) == "");
    BOOST_TEST(fired(key()) == "ec.bad-point-form");
    point[0] ^= 1U;
    BOOST_TEST(fired(key(), under(Profile::pkalgs_2000)) == "ec.bad-point");
}

BOOST_AUTO_TEST_CASE(a_point_of_small_order_is_refused_in_each_encoding) {
    const auto padded = [](const char* first, std::size_t size, std::uint8_t fill, const char* last) {
        return hex(first) + Bytes(size - hex(first).size() - hex(last).size(), fill) + hex(last);
    };
    const std::vector<Bytes> in_both{Bytes(32),
                                     padded("01", 32, 0, ""),
                                     padded("01", 32, 0, "80"),
                                     padded("ec", 32, 0xFF, "7f"),
                                     padded("ed", 32, 0xFF, "7f"),
                                     padded("ee", 32, 0xFF, "ff")};
    const std::vector<Bytes> in_448{Bytes(56), padded("01", 56, 0, ""),
                                    hex("fe") + Bytes(27, 0xFF) + padded("fe", 28, 0xFF, ""),
                                    Bytes(28, 0xFF) + padded("fe", 28, 0xFF, ""), Bytes(28) + Bytes(28, 0xFF)};
    const auto small = [](const char* kind, const Bytes& point) {
        return mentions(fired(spki(algorithm(kind), point)), "key.small-order");
    };
    for (const Bytes& point : in_both)
        BOOST_TEST((small(id::x25519, point) && small(id::ed25519, point)), hex_of(point));
    for (const Bytes& point : in_448)
        BOOST_TEST((small(id::x448, point) && small(id::ed448, point + Bytes{0x80})), hex_of(point));
    BOOST_TEST(small(id::x25519, hex("e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b800")));
    BOOST_TEST(small(id::x25519, hex("5f9c95bca3508c24b1d0b1559c83ef5b04445cc4581c8e86d8224eddd09f11d7")));
    BOOST_TEST(small(id::ed25519, hex("26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc85")));
    BOOST_TEST(small(id::ed25519, hex("c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac037a")));
}

BOOST_AUTO_TEST_CASE(an_edwards_key_is_canonical_and_a_montgomery_key_is_reduced) {
    const Bytes above_p = hex("f0") + Bytes(30, 0xFF) + hex("7f");
    BOOST_TEST(fired(spki(algorithm(id::ed25519), above_p)) == "key.not-canonical");
    BOOST_TEST(fired(spki(algorithm(id::x25519), above_p)) == "");
    BOOST_TEST(fired(with_last_bit_flipped(sound_key("Ed448"))) == "key.not-canonical");

    // On both curves, no point has y = 2, and one has y = 3.
    for (const auto& [kind, size] : {std::pair(id::ed25519, 31U), std::pair(id::ed448, 56U)}) {
        BOOST_TEST(fired(spki(algorithm(kind), Bytes{2} + Bytes(size))) == "key.not-canonical");
        BOOST_TEST(fired(spki(algorithm(kind), Bytes{3} + Bytes(size)), thorough()) == "");
    }
    for (int i = 0; i < 20; ++i) {
        for (const std::string kind : {"ED25519#", "ED448#"})
            BOOST_TEST(fired(witness(kind + std::to_string(i)).spki(), thorough()) == "");
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
