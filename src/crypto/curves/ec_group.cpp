#include "crypto/curves/ec_group.hpp"

#include <openssl/objects.h>

#include "crypto/openssl/lazy.hpp"

namespace keycodec::crypto {
namespace {

using Field = SpecifiedCurve::Field;

std::unique_ptr<NamedGroup> load_named_group(const tables::Curve& curve) {
    Scratch scratch;
    GroupPtr group(
        EC_GROUP_new_by_curve_name_ex(arithmetic_library(), nullptr, OBJ_txt2nid(curve.id.dotted().c_str())));
    if (!group || EC_GROUP_get_degree(group.get()) != static_cast<int>(curve.field_bits)) return nullptr;
    const bool prime = EC_GROUP_get_field_type(group.get()) == NID_X9_62_prime_field;
    if (!prime && !has_binary_curves) return nullptr;
    std::optional<PrimeCurve> quick;
    if (prime && curve.field_bits <= PrimeCurve::max_bits && BN_is_one(EC_GROUP_get0_cofactor(group.get())) == 1) {
        const auto [p, a, b] = equation_of(group.get(), scratch);
        quick.emplace(to_buffer(p).view(), to_buffer(a).view(), to_buffer(b).view());
    }
    return std::make_unique<NamedGroup>(NamedGroup{std::move(group), quick});
}

const char* field_fault(const SpecifiedCurve& curve) noexcept {
    if (curve.field == Field::unknown) return curve.unknown_because;
    if (curve.field_bits() < 3) return "its field is too small, or has a negative size";
    if (curve.field == Field::prime) return curve.size.odd() ? nullptr : "its prime is even";
    std::uint64_t previous = 0;
    for (const IntegerView& exponent : curve.exponents) {
        if (!exponent.present()) break;
        const std::uint64_t k = exponent.value().value_or(0);
        if (k <= previous || k >= curve.field_bits()) return "the exponents of its basis do not rise from 1 to below m";
        previous = k;
    }
    return nullptr;
}

bool is_field_element(const SpecifiedCurve& curve, ByteView element) noexcept {
    if (curve.field == Field::prime) return compare_numbers(element, curve.size.contents()) < 0;
    return bit_length(element) <= curve.field_bits();
}

GroupPtr new_curve(const SpecifiedCurve& curve, Scratch& scratch) {
    const BIGNUM* field = field_of(curve, scratch);
#ifdef OPENSSL_NO_EC2M
    const auto make = EC_GROUP_new_curve_GFp;
#else
    const auto make = curve.field == Field::prime ? EC_GROUP_new_curve_GFp : EC_GROUP_new_curve_GF2m;
#endif
    return GroupPtr(make(field, scratch.number(curve.a), scratch.number(curve.b), scratch.context()));
}

// Whether OpenSSL's last complaint was about a point, and not about its own state.
bool blames_the_point() noexcept {
    const unsigned long error = ERR_peek_last_error();
    constexpr std::array reasons{EC_R_INVALID_ENCODING, EC_R_POINT_IS_NOT_ON_CURVE, EC_R_INVALID_COMPRESSED_POINT,
                                 EC_R_INVALID_COMPRESSION_BIT, EC_R_COORDINATES_OUT_OF_RANGE};
    return ERR_GET_LIB(error) == ERR_LIB_EC && std::ranges::count(reasons, ERR_GET_REASON(error)) != 0;
}

Judgement decompress(const EC_GROUP* group, ByteView point, EC_POINT* decoded, Scratch& scratch) {
    const auto [p, a, b] = equation_of(group, scratch);
    const BIGNUM* x = scratch.number(point.subspan(1));
    if (point.size() != 1 + static_cast<std::size_t>(BN_num_bytes(p)) || BN_cmp(x, p) >= 0)
        return Judgement::unsound(off_curve);
    BIGNUM* y = scratch.zero();
    require(BN_sqr(y, x, scratch.context()) & BN_add(y, y, a) & BN_mul(y, y, x, scratch.context()));
    require(BN_mod_add(y, y, b, p, scratch.context()));
    if (const auto root = take_square_root(y, p, scratch); !root.is_sound()) return root;
    if (BN_is_odd(y) != (point[0] & 1)) require(BN_sub(y, p, y));
    if (BN_cmp(y, p) == 0) return Judgement::unsound(off_curve);
    if (EC_POINT_set_affine_coordinates(group, decoded, x, y, scratch.context()) == 1) return {};
    return blames_the_point() ? Judgement::unsound(off_curve) : openssl_failed;
}

}  // namespace

const NamedGroup* named_group(const tables::Curve& curve) {
    // Never destroyed: OpenSSL may be gone by then.
    static const auto& groups = *new SlotPerEntry<tables::all_curves, std::unique_ptr<NamedGroup>>;
    return groups[curve].get([&] { return load_named_group(curve); });
}

const char* shape_fault(const SpecifiedCurve& curve) noexcept {
    if (curve.version.value() != 1) return "its version is not 1";
    if (const char* fault = field_fault(curve)) return fault;
    const std::size_t bits = curve.field_bits();
    if (!is_field_element(curve, curve.a) || !is_field_element(curve, curve.b)) return "a or b lies outside the field";
    const auto form = is_hybrid(curve.base) ? PointForm::uncompressed : form_of(curve.base);
    if (!form || curve.base.size() != point_size(bits, *form)) return "its base point has the wrong form or length";
    if (curve.order.negative() || curve.order.bits() < 2 || curve.order.bits() > bits + 1)
        return "its order does not fit its field";
    if (curve.cofactor.present() && (!curve.cofactor.positive() || curve.cofactor.bits() > bits))
        return "its cofactor does not fit its field";
    return nullptr;
}

BIGNUM* field_of(const SpecifiedCurve& curve, Scratch& scratch) {
    if (curve.field == Field::prime) return scratch.number(curve.size);
    BIGNUM* polynomial = scratch.zero();
    require(BN_set_bit(polynomial, static_cast<int>(curve.field_bits())));
    require(BN_set_bit(polynomial, 0));
    for (const IntegerView& exponent : curve.exponents)
        require(BN_set_bit(polynomial, static_cast<int>(exponent.value().value_or(0))));
    return polynomial;
}

std::array<const BIGNUM*, 3> equation_of(const EC_GROUP* group, Scratch& scratch) {
    const std::array numbers{scratch.zero(), scratch.zero(), scratch.zero()};
    require(EC_GROUP_get_curve(group, numbers[0], numbers[1], numbers[2], scratch.context()));
    return {numbers[0], numbers[1], numbers[2]};
}

Error error_of(const Judgement& judgement, std::string_view what) {
    return judgement.is_unsound() ? malformed("the ", what, " is unsound: ", judgement.reason)
                                  : unsupported(judgement.reason);
}

OrReason<GroupPtr> build_group(const SpecifiedCurve& curve, Scratch& scratch) {
    if (const char* fault = shape_fault(curve)) return {nullptr, Judgement::unsound(fault)};
    if (curve.field == Field::normal_basis)
        return {nullptr, Judgement::unchecked("there is no constant-time arithmetic for a normal basis")};
    if (curve.field != Field::prime && !has_binary_curves)
        return {nullptr, Judgement::unchecked("this OpenSSL is built without binary curves")};
    GroupPtr group = new_curve(curve, scratch);
    if (!group) return {nullptr, openssl_failed};
    const auto base = decode_point(group.get(), curve.base, scratch);
    if (!base.object)
        return {nullptr, base.why_not.is_unsound() ? Judgement::unsound("its base point is not on it") : base.why_not};
    const BIGNUM* cofactor = curve.cofactor.present() ? scratch.number(curve.cofactor) : nullptr;
    if (EC_GROUP_set_generator(group.get(), base.object.get(), scratch.number(curve.order), cofactor) != 1)
        return {nullptr, openssl_failed};
    return {std::move(group)};
}

Result<std::shared_ptr<const EC_GROUP>> group_of(const CurveRef& curve, Scratch& scratch) {
    if (curve.named != nullptr) {
        const NamedGroup* named = named_group(*curve.named);
        if (named == nullptr) return unsupported("OpenSSL has no arithmetic for ", curve.named->name);
        return std::shared_ptr<const EC_GROUP>(std::shared_ptr<void>(), named->group.get());
    }
    if (curve.specified == nullptr) return unsupported("the curve is ", curve.inherited ? "not given" : "unknown");
    auto built = build_group(*curve.specified, scratch);
    if (!built.object) return error_of(built.why_not, "curve");
    return std::shared_ptr<const EC_GROUP>(std::move(built.object));
}

OrReason<PointPtr> decode_point(const EC_GROUP* group, ByteView point, Scratch& scratch) {
    const auto form = form_of(point);
    if (!form && !is_hybrid(point)) return {nullptr, Judgement::unsound(off_curve)};
    PointPtr decoded(require(EC_POINT_new(group)));
    Judgement outcome;
    if (form == PointForm::compressed && EC_GROUP_get_field_type(group) == NID_X9_62_prime_field) {
        outcome = decompress(group, point, decoded.get(), scratch);
    } else if (EC_POINT_oct2point(group, decoded.get(), point.data(), point.size(), scratch.context()) != 1) {
        outcome = blames_the_point() ? Judgement::unsound(off_curve) : openssl_failed;
    }
    return {outcome.is_sound() ? std::move(decoded) : nullptr, outcome};
}

Judgement judge_order(const EC_GROUP* group, const EC_POINT* point, const char* if_outside, Scratch& scratch) {
    const PointPtr product(require(EC_POINT_new(group)));
    if (EC_POINT_mul(group, product.get(), nullptr, point, EC_GROUP_get0_order(group), scratch.context()) != 1)
        return openssl_failed;
    return judgement_of(EC_POINT_is_at_infinity(group, product.get()), if_outside);
}

}  // namespace keycodec::crypto
