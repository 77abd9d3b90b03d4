// Points on the curves of X9.62.
#include "crypto/curves/curves.hpp"
#include "crypto/curves/ec_group.hpp"

namespace keycodec::crypto {
namespace {

Result<Bytes> to_octets(const EC_GROUP* group, const EC_POINT* point, PointForm form, Scratch& scratch) {
    Bytes octets(point_size(static_cast<std::size_t>(EC_GROUP_get_degree(group)), form));
    const auto conversion = form == PointForm::compressed ? POINT_CONVERSION_COMPRESSED : POINT_CONVERSION_UNCOMPRESSED;
    if (EC_POINT_point2oct(group, point, conversion, octets.data(), octets.size(), scratch.context()) != octets.size())
        return error_of(openssl_failed, "point");
    return octets;
}

// Without arithmetic, all that can be said of a point is whether its coordinates have too many bits.
Judgement judge_without_arithmetic(std::size_t field_bits, ByteView point) {
    const std::size_t width = octets_for(field_bits);
    if (bit_length(point.subspan(1, width)) > field_bits || bit_length(point.last(width)) > field_bits)
        return {Judgement::Kind::unsound, "a coordinate lies outside the field"};
    return {Judgement::Kind::unchecked, "OpenSSL has no arithmetic for this curve here"};
}

// None unless the point is uncompressed, and the curve is one that needs no big numbers.
std::optional<bool> contains_quickly(const CurveRef& curve, ByteView point) {
    const NamedGroup* named = curve.named != nullptr ? named_group(*curve.named) : nullptr;
    if (named == nullptr || !named->quick || form_of(point) != PointForm::uncompressed ||
        point.size() != point_size(curve.field_bits(), PointForm::uncompressed))
        return std::nullopt;
    const std::size_t width = point.size() / 2;
    return named->quick->contains(point.subspan(1, width), point.last(width));
}

}  // namespace

std::optional<PointForm> form_of(ByteView point) noexcept {
    if (point.empty() || point[0] < 0x02 || point[0] > 0x04) return std::nullopt;
    return point[0] == 0x04 ? PointForm::uncompressed : PointForm::compressed;
}

std::size_t point_size(std::size_t field_bits, PointForm form) noexcept {
    return 1 + octets_for(field_bits) * (form == PointForm::compressed ? 1 : 2);
}

Judgement judge_point(const CurveRef& curve, ByteView point) {
    if (const auto on_curve = contains_quickly(curve, point))
        return *on_curve ? Judgement() : Judgement::unsound(off_curve);
    if (is_normal(curve)) return judge_normal_point(*curve.specified, point);
    Scratch scratch;
    const auto group = group_of(curve, scratch);
    if (!group) return judge_without_arithmetic(curve.field_bits(), point);
    const auto decoded = decode_point(group->get(), point, scratch);
    if (!decoded.object) return decoded.why_not;

    // An explicit curve's word about its cofactor is not taken.
    const bool whole_curve = curve.named != nullptr && BN_is_one(EC_GROUP_get0_cofactor(group->get())) == 1;
    if (whole_curve) return {};
    return judge_order(group->get(), decoded.object.get(), "it lies outside the subgroup of the base point", scratch);
}

Result<Bytes> encode_point(const CurveRef& curve, ByteView point, PointForm form) {
    if (form == PointForm::uncompressed && contains_quickly(curve, point) == true) return to_bytes(point);
    if (is_normal(curve)) return encode_normal_point(*curve.specified, point, form);
    Scratch scratch;
    const auto group = group_of(curve, scratch);
    if (!group) return group.error();
    const auto decoded = decode_point(group->get(), point, scratch);
    if (!decoded.object) return error_of(decoded.why_not, "point");
    if (form_of(point) == form) return to_bytes(point);  // OpenSSL would take an inverse to write the same
    return to_octets(group->get(), decoded.object.get(), form, scratch);
}

Result<Bytes> curve_order(const CurveRef& curve) {
    Scratch scratch;
    const auto group = group_of(curve, scratch);
    if (!group) return group.error();
    return to_bytes(to_buffer(EC_GROUP_get0_order(group->get())));
}

Result<Bytes> multiply_base(const CurveRef& curve, ByteView secret, PointForm form, ByteView expected) {
    Scratch scratch;
    const auto group = group_of(curve, scratch);
    if (!group) return group.error();
    // OpenSSL's constant-time ladder needs the cofactor, which it can't always work out for an explicit curve.
    if (BN_is_zero(EC_GROUP_get0_cofactor(group->get())) == 1) return unsupported("the curve's cofactor is not given");
    const PointPtr product(require(EC_POINT_new(group->get())));
    if (EC_POINT_mul(group->get(), product.get(), scratch.secret(secret), nullptr, nullptr, scratch.context()) != 1)
        return error_of(openssl_failed, "curve");
    if (EC_POINT_is_at_infinity(group->get(), product.get()) == 1)
        return malformed("the curve is unsound: the scalar gives no point on it");
    if (form == PointForm::uncompressed && form_of(expected) == form) {
        const PointPtr other = decode_point(group->get(), expected, scratch).object;
        if (other && EC_POINT_cmp(group->get(), product.get(), other.get(), scratch.context()) == 0)
            return to_bytes(expected);
    }
    return to_octets(group->get(), product.get(), form, scratch);
}

bool gives_infinity(const CurveRef& curve, ByteView point, ByteView digest, const IntegerView& r) {
    Scratch scratch;
    const auto group = group_of(curve, scratch);
    const PointPtr key = group ? decode_point(group->get(), point, scratch).object : nullptr;
    if (!key) return false;
    BIGNUM* e = scratch.number(digest);
    require(BN_rshift(e, e, std::max(static_cast<int>(8 * digest.size()) - EC_GROUP_order_bits(group->get()), 0)));
    const PointPtr sum(require(EC_POINT_new(group->get())));
    return EC_POINT_mul(group->get(), sum.get(), e, key.get(), scratch.number(r), scratch.context()) == 1 &&
           EC_POINT_is_at_infinity(group->get(), sum.get()) == 1;
}

bool same_point(const CurveRef& curve, ByteView a, ByteView b) {
    if (a.size() == b.size() && is_hybrid(a) == is_hybrid(b)) return equal(a, b);
    const auto x = encode_point(curve, a, PointForm::uncompressed);
    const auto y = encode_point(curve, b, PointForm::uncompressed);
    return x && y && *x == *y;
}

}  // namespace keycodec::crypto
