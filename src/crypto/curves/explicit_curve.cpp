// Whether explicit parameters are sound (SEC 1 §3.1), and whether they are a named curve in disguise.
#include <openssl/obj_mac.h>

#include "crypto/curves/curves.hpp"
#include "crypto/curves/ec_group.hpp"
#include "crypto/numbers.hpp"

namespace keycodec::crypto {
namespace {

using Field = SpecifiedCurve::Field;

bool equals(const SpecifiedCurve& curve, const EC_GROUP* group) {
    if ((curve.field == Field::prime) != (EC_GROUP_get_field_type(group) == NID_X9_62_prime_field)) return false;
    Scratch scratch;
    const auto [field, a, b] = equation_of(group, scratch);
    if (BN_cmp(field, field_of(curve, scratch)) != 0 || BN_cmp(a, scratch.number(curve.a)) != 0 ||
        BN_cmp(b, scratch.number(curve.b)) != 0 ||
        BN_cmp(EC_GROUP_get0_order(group), scratch.number(curve.order)) != 0 ||
        (curve.cofactor.present() && BN_cmp(EC_GROUP_get0_cofactor(group), scratch.number(curve.cofactor)) != 0)) {
        return false;
    }
    const PointPtr base = decode_point(group, curve.base, scratch).object;
    return base && EC_POINT_cmp(group, base.get(), EC_GROUP_get0_generator(group), scratch.context()) == 0;
}

BIGNUM* field_size(const SpecifiedCurve& curve, Scratch& scratch) {
    BIGNUM* q = curve.field == Field::prime ? scratch.number(curve.size) : scratch.zero();
    if (curve.field != Field::prime) require(BN_set_bit(q, static_cast<int>(curve.field_bits())));
    return q;
}

// Hasse: a curve over a field of q elements has N points, with (q + 1 − N)² ≤ 4q.
bool has_possible_size(const SpecifiedCurve& curve, Scratch& scratch) {
    BIGNUM* q = field_size(curve, scratch);
    BIGNUM* gap = scratch.zero();
    require(BN_mul(gap, scratch.number(curve.order), scratch.number(curve.cofactor), scratch.context()));
    require(BN_sub(gap, scratch.minus_one(gap), q));
    require(BN_sqr(gap, gap, scratch.context()));
    require(BN_lshift(q, q, 2));
    return BN_cmp(gap, q) <= 0;
}

#ifndef OPENSSL_NO_EC2M
// Euclid's algorithm on polynomials over GF(2), which it uses up.
bool are_coprime(BIGNUM* a, BIGNUM* b, Scratch& scratch) {
    BIGNUM* shifted = scratch.zero();
    while (BN_is_zero(a) == 0) {
        if (BN_num_bits(a) < BN_num_bits(b)) std::swap(a, b);
        require(BN_lshift(shifted, b, BN_num_bits(a) - BN_num_bits(b)) & BN_GF2m_add(a, a, shifted));
    }
    return BN_is_one(b) == 1;
}
#endif

// Rabin's test: f of degree m is irreducible if x^(2^m) = x modulo f, and x^(2^d) − x is a unit for each d dividing m.
Judgement judge_polynomial([[maybe_unused]] const BIGNUM* polynomial, [[maybe_unused]] Scratch& scratch) {
#ifdef OPENSSL_NO_EC2M
    return openssl_failed;
#else
    constexpr auto reducible = Judgement::unsound("its polynomial is reducible");
    const int degree = BN_num_bits(polynomial) - 1;
    constexpr std::array<std::uint8_t, 1> x_as_number{2};
    const BIGNUM* x = scratch.number(x_as_number);
    BIGNUM* power = scratch.number(x_as_number);
    BIGNUM* difference = scratch.zero();
    BIGNUM* other = scratch.zero();
    for (int d = 1; d <= degree; ++d) {
        require(BN_GF2m_mod_sqr(power, power, polynomial, scratch.context()));
        if (d == degree || degree % d != 0) continue;
        require(BN_GF2m_add(difference, power, x));
        require(BN_copy(other, polynomial));
        if (!are_coprime(difference, other, scratch)) return reducible;
    }
    return BN_cmp(power, x) == 0 ? Judgement{} : reducible;
#endif
}

Judgement judge_thoroughly(const SpecifiedCurve& curve, const EC_GROUP* group, Scratch& scratch) {
    const BIGNUM* field = field_of(curve, scratch);
    const BIGNUM* order = EC_GROUP_get0_order(group);
    Judgement outcome = curve.field == Field::prime ? judge_prime(curve.size, "its field's size is composite")
                                                    : judge_polynomial(field, scratch);
    if (outcome.is_sound()) outcome = judge_prime(curve.order, "its order is composite");
    if (outcome.is_sound())
        outcome = judge_order(group, EC_GROUP_get0_generator(group), "its base point does not have the stated order",
                              scratch);
    if (outcome.is_sound() && BN_cmp(order, field) == 0)
        return Judgement::unsound("it is anomalous: its order is its prime");
    return outcome;
}

}  // namespace

const tables::Curve* find_equal_curve(const SpecifiedCurve& curve) {
    const auto fits = [&](const tables::Curve* known) {
        return known->field_bits == curve.field_bits() && known->order_bits == curve.order.bits();
    };
    if (curve.field == Field::normal_basis || std::ranges::none_of(tables::all_curves, fits)) return nullptr;
    if (shape_fault(curve) != nullptr) return nullptr;

    for (const tables::Curve* known : tables::all_curves) {
        const NamedGroup* named = fits(known) ? named_group(*known) : nullptr;
        if (named != nullptr && equals(curve, named->group.get())) return known;
    }
    return nullptr;
}

// X9.62 §A.1.
const char* find_weakness(const SpecifiedCurve& curve) {
    constexpr int highest_degree = 100;
    if (curve.equals != nullptr || shape_fault(curve) != nullptr) return nullptr;
    Scratch scratch;
    const BIGNUM* q = field_size(curve, scratch);
    const BIGNUM* order = scratch.number(curve.order);
    BIGNUM* power = scratch.zero();
    require(BN_mul(power, order, curve.cofactor.present() ? scratch.number(curve.cofactor) : BN_value_one(),
                   scratch.context()));
    if (BN_cmp(power, q) == 0 || BN_cmp(order, q) == 0)
        return "it is anomalous, with as many points as its field has elements";
    require(BN_one(power));
    for (int degree = 1; degree <= highest_degree; ++degree) {
        require(BN_mod_mul(power, power, q, order, scratch.context()));
        if (BN_is_one(power) == 1)
            return "it fails the MOV condition, so its logarithms can be taken in a small extension of its field";
    }
    return nullptr;
}

Judgement judge_curve(const SpecifiedCurve& curve, bool thorough) {
    constexpr auto unsound = Judgement::unsound;
    if (const char* fault = shape_fault(curve)) return unsound(fault);
    if (curve.equals != nullptr) return {};

    Scratch scratch;
    if (curve.cofactor.present() && !has_possible_size(curve, scratch))
        return unsound("no curve over its field has order times cofactor points");
    if (curve.field == Field::normal_basis) return judge_normal_curve(curve, thorough);
    const auto group = build_group(curve, scratch);
    if (!group.object && group.why_not.is_unchecked() && curve.field != Field::prime) {
        // In a ring that is no field, OpenSSL fails to divide.
        if (const auto polynomial = judge_polynomial(field_of(curve, scratch), scratch); polynomial.is_unsound())
            return polynomial;
    }
    if (!group.object) return group.why_not;
    if (EC_GROUP_check_discriminant(group.object.get(), scratch.context()) != 1) return unsound("it is singular");
    return thorough ? judge_thoroughly(curve, group.object.get(), scratch) : Judgement{};
}

}  // namespace keycodec::crypto
