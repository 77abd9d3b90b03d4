// OpenSSL's EC_GROUP for a domain.
#pragma once

#include "crypto/curves.hpp"
#include "crypto/handles.hpp"
#include "crypto/prime_curve.hpp"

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

// Fails with `malformed` for unsound parameters, and with `unsupported` for a normal basis.
Result<GroupPtr> build_group(const SpecifiedCurve& curve, Scratch& scratch);

// A shared named group, or one built from explicit parameters.
class CurveGroup {
public:
    static Result<CurveGroup> of(const CurveRef& curve, Scratch& scratch);

    [[nodiscard]] const EC_GROUP* get() const noexcept { return group_; }

private:
    GroupPtr owned_;
    const EC_GROUP* group_ = nullptr;
};

// Null if it is not a compressed or uncompressed point on the curve.
PointPtr decode_point(const EC_GROUP* group, ByteView point, Scratch& scratch);

bool is_in_subgroup(const EC_GROUP* group, const EC_POINT* point, Scratch& scratch);

inline constexpr const char* no_normal_basis = "OpenSSL has no arithmetic for a normal basis";

}  // namespace keycodec::crypto
