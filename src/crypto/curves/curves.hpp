// Arithmetic on the curves of X9.62.
#pragma once

#include "core/errors.hpp"
#include "crypto/key_numbers.hpp"

namespace keycodec::crypto {

// The named curve that this equals in every field, or null. A missing cofactor and the seed make no difference.
const tables::Curve* find_equal_curve(const SpecifiedCurve& curve);

// What makes logarithms on a curve easy that is otherwise in order; null if nothing does.
const char* find_weakness(const SpecifiedCurve& curve);

Judgement judge_curve(const SpecifiedCurve& curve, bool thorough);

// The first octet of an encoded point (SEC 1 §2.3.3). X9.62's hybrid form is an uncompressed point whose first octet
// also has the bit that a compressed one has.
constexpr bool is_hybrid(ByteView point) noexcept { return !point.empty() && (point[0] == 0x06 || point[0] == 0x07); }
std::optional<PointForm> form_of(ByteView point) noexcept;
std::size_t point_size(std::size_t field_bits, PointForm form) noexcept;

// Whether a point of the right form and size is on the curve, and in its subgroup.
Judgement judge_point(const CurveRef& curve, ByteView point);

// These fail for a curve that is unknown or unsound, and the last two for one over a normal basis.
Result<Bytes> encode_point(const CurveRef& curve, ByteView point, PointForm form);
Result<Bytes> curve_order(const CurveRef& curve);
// `expected` may be anything. If it is the product, that saves an inverse.
Result<Bytes> multiply_base(const CurveRef& curve, ByteView secret, PointForm form, ByteView expected);

// Whether verifying an ECDSA signature with this r leads to the point at infinity, which makes it invalid
// (SEC 1 §4.1.4). That is so, whatever s is, if the digest times the base point cancels r times the key.
bool gives_infinity(const CurveRef& curve, ByteView point, ByteView digest, const IntegerView& r);

bool same_point(const CurveRef& curve, ByteView a, ByteView b);

// What public keys need of y² + xy = x³ + ax² + b over a normal basis, for which OpenSSL has no arithmetic.
// The caller has held cost_on_curve against its limit.
Judgement judge_normal_curve(const SpecifiedCurve& curve, bool thorough);
Judgement judge_normal_point(const SpecifiedCurve& curve, ByteView point);
Result<Bytes> encode_normal_point(const SpecifiedCurve& curve, ByteView point, PointForm form);

// ECDSA. The curve and the point have been judged sound, and r and s are positive.
bool verify_on_normal_curve(const SpecifiedCurve& curve, ByteView point, ByteView digest, const IntegerView& r,
                            const IntegerView& s);

}  // namespace keycodec::crypto
