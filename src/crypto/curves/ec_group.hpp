// OpenSSL's EC_GROUP for a domain.
#pragma once

#include "crypto/curves/curves.hpp"
#include "crypto/curves/prime_curve.hpp"
#include "crypto/openssl/handles.hpp"

namespace keycodec::crypto {

// Made once for each named curve, and shared.
struct NamedGroup {
    GroupPtr group;
    std::optional<PrimeCurve> quick;  // for a prime curve of cofactor 1
};

// Null if OpenSSL does not know the curve.
const NamedGroup* named_group(const tables::Curve& curve);

// What is wrong with explicit parameters that can be seen without arithmetic, or null.
// Once it has passed, every number is about as long as the field, which a limit bounds.
const char* shape_fault(const SpecifiedCurve& curve) noexcept;

// The prime, or the reduction polynomial as a number. The curve has passed shape_fault.
BIGNUM* field_of(const SpecifiedCurve& curve, Scratch& scratch);

// The group's prime or polynomial, and then its a and b.
std::array<const BIGNUM*, 3> equation_of(const EC_GROUP* group, Scratch& scratch);

// An object of OpenSSL's, or why there is none.
template <class Pointer>
struct OrReason {
    Pointer object;
    Judgement why_not{};
};

// `malformed` for what is unsound, and `unsupported` for what is unchecked. `what` is "curve" or "point".
Error error_of(const Judgement& judgement, std::string_view what);

OrReason<GroupPtr> build_group(const SpecifiedCurve& curve, Scratch& scratch);

// A named group, which lasts for ever and so has no owner, or one that is built from explicit parameters.
Result<std::shared_ptr<const EC_GROUP>> group_of(const CurveRef& curve, Scratch& scratch);

// Replaces a value below the odd p with its root, if it has one and p is prime, and otherwise with some other number:
// the caller checks it. OpenSSL's method takes a hundred times as long if p − 1 is made of little but twos.
Judgement take_square_root(BIGNUM* value, const BIGNUM* p, Scratch& scratch);

// The point may be compressed, uncompressed or hybrid.
OrReason<PointPtr> decode_point(const EC_GROUP* group, ByteView point, Scratch& scratch);

Judgement judge_order(const EC_GROUP* group, const EC_POINT* point, const char* if_outside, Scratch& scratch);

#ifdef OPENSSL_NO_EC2M
inline constexpr bool has_binary_curves = false;
#else
inline constexpr bool has_binary_curves = true;
#endif

inline constexpr const char* off_curve = "it is not on the curve, or a coordinate lies outside the field";

}  // namespace keycodec::crypto
