#include "crypto/ec_group.hpp"

#include <openssl/objects.h>

#include "crypto/lazy.hpp"

namespace keycodec::crypto {
namespace {

using Field = SpecifiedCurve::Field;

std::unique_ptr<NamedGroup> load_named_group(const tables::Curve& curve) {
    Scratch scratch;
    GroupPtr group(EC_GROUP_new_by_curve_name(OBJ_txt2nid(std::string(curve.id.dotted).c_str())));
    if (!group || EC_GROUP_get_degree(group.get()) != static_cast<int>(curve.field_bits)) return nullptr;
    std::optional<PrimeCurve> quick;
    if (EC_GROUP_get_field_type(group.get()) == NID_X9_62_prime_field && curve.field_bits <= PrimeCurve::max_bits &&
        BN_is_one(EC_GROUP_get0_cofactor(group.get())) == 1) {
        BIGNUM* p = scratch.zero();
        BIGNUM* a = scratch.zero();
        BIGNUM* b = scratch.zero();
        require(EC_GROUP_get_curve(group.get(), p, a, b, scratch.context()));
        quick.emplace(to_buffer(p).view(), to_buffer(a).view(), to_buffer(b).view());
    }
    return std::make_unique<NamedGroup>(NamedGroup{std::move(group), quick});
}

const char* field_fault(const SpecifiedCurve& curve) noexcept {
    if (curve.field == Field::unknown) return curve.unknown_because;
    if (curve.field_bits() < 3) return "its field is too small, or has a negative size";
    if (curve.field == Field::prime) return curve.size.odd() ? nullptr : "its prime is even";
    std::uint64_t previous = 0;
    for (const Integer& exponent : curve.exponents) {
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
    const auto make = curve.field == Field::prime ? EC_GROUP_new_curve_GFp : EC_GROUP_new_curve_GF2m;
    return GroupPtr(make(field, scratch.number(curve.a), scratch.number(curve.b), scratch.context()));
}

}  // namespace

const NamedGroup* named_group(const tables::Curve& curve) {
    // Never destroyed: OpenSSL may be gone by then.
    static const auto& groups = *new SlotPerEntry<tables::all_curves, std::unique_ptr<NamedGroup>>;
    return groups[curve].get([&] { return load_named_group(curve); });
}

const char* shape_fault(const SpecifiedCurve& curve) noexcept {
    if (curve.version.value() != wire::ECPVer_ecpVer1) return "its version is not 1";
    if (const char* fault = field_fault(curve)) return fault;
    const std::size_t bits = curve.field_bits();
    if (curve.a.size() != octets_for(bits) || curve.b.size() != octets_for(bits))
        return "a or b is not as long as the field";
    if (!is_field_element(curve, curve.a) || !is_field_element(curve, curve.b)) return "a or b lies outside the field";
    const auto form = form_of(curve.base);
    if (!form || curve.base.size() != point_size(bits, *form)) return "its base point has the wrong form or length";
    if (curve.order.negative() || curve.order.bits() < 2 || curve.order.bits() > bits + 1)
        return "its order does not fit its field";
    if (curve.cofactor.present() && (!curve.cofactor.positive() || curve.cofactor.bits() > bits)) {
        return "its cofactor does not fit its field";
    }
    return nullptr;
}

BIGNUM* field_of(const SpecifiedCurve& curve, Scratch& scratch) {
    if (curve.field == Field::prime) return scratch.number(curve.size);
    BIGNUM* polynomial = scratch.zero();
    require(BN_set_bit(polynomial, static_cast<int>(curve.field_bits())));
    require(BN_set_bit(polynomial, 0));
    for (const Integer& exponent : curve.exponents)
        require(BN_set_bit(polynomial, static_cast<int>(exponent.value().value_or(0))));
    return polynomial;
}

Result<GroupPtr> build_group(const SpecifiedCurve& curve, Scratch& scratch) {
    const auto unsound = [](const char* reason) { return malformed("the curve is unsound: ", reason); };
    if (const char* fault = shape_fault(curve)) return unsound(fault);
    if (curve.field == Field::normal_basis) return unsupported(no_normal_basis);
    GroupPtr group = new_curve(curve, scratch);
    const PointPtr base = group ? decode_point(group.get(), curve.base, scratch) : nullptr;
    const BIGNUM* cofactor = curve.cofactor.present() ? scratch.number(curve.cofactor) : nullptr;
    if (!base) return unsound("its base point is not on it");
    if (EC_GROUP_set_generator(group.get(), base.get(), scratch.number(curve.order), cofactor) != 1) {
        return unsound("its order does not fit its field");
    }
    return group;
}

Result<CurveGroup> CurveGroup::of(const CurveRef& curve, Scratch& scratch) {
    CurveGroup result;
    if (curve.named != nullptr) {
        const NamedGroup* named = named_group(*curve.named);
        if (named == nullptr) return unsupported("OpenSSL has no arithmetic for ", curve.named->name);
        result.group_ = named->group.get();
        return result;
    }
    if (curve.specified == nullptr) return unsupported("the curve is ", curve.inherited ? "not given" : "unknown");
    auto built = build_group(*curve.specified, scratch);
    if (!built) return built.error();
    result.owned_ = std::move(*built);
    result.group_ = result.owned_.get();
    return result;
}

PointPtr decode_point(const EC_GROUP* group, ByteView point, Scratch& scratch) {
    PointPtr decoded(require(EC_POINT_new(group)));
    if (!form_of(point) || EC_POINT_oct2point(group, decoded.get(), point.data(), point.size(), scratch.context()) != 1)
        return nullptr;
    return decoded;
}

bool is_in_subgroup(const EC_GROUP* group, const EC_POINT* point, Scratch& scratch) {
    const PointPtr product(require(EC_POINT_new(group)));
    return EC_POINT_mul(group, product.get(), nullptr, point, EC_GROUP_get0_order(group), scratch.context()) == 1 &&
           EC_POINT_is_at_infinity(group, product.get()) == 1;
}

}  // namespace keycodec::crypto
