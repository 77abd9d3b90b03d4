// Arithmetic on the curves of X9.62.
#pragma once

#include "keys/domain.hpp"

namespace keycodec::crypto {

struct Judgement {
    enum class Kind : std::uint8_t { sound, unsound, unchecked };

    Kind kind = Kind::sound;
    const char* reason = "";
};

// The named curve that this equals in every field, or null. A missing cofactor and the seed make no difference.
const tables::Curve* find_equal_curve(const keys::SpecifiedCurve& curve);

Judgement judge_curve(const keys::SpecifiedCurve& curve, bool thorough);

// The first octet of an encoded point (SEC 1 §2.3.3).
std::optional<PointForm> form_of(ByteView point) noexcept;
std::size_t point_size(std::size_t field_bits, PointForm form) noexcept;

// Whether a point of the right form and size is on the domain's curve, and in its subgroup.
Judgement judge_point(const keys::Domain& domain, ByteView point);

// These fail for a curve that is unknown or unsound, or has a normal basis.
Result<Bytes> encode_point(const keys::Domain& domain, ByteView point, PointForm form);
Result<Bytes> curve_order(const keys::Domain& domain);
Result<Bytes> multiply_base(const keys::Domain& domain, ByteView secret, PointForm form);

bool same_point(const keys::Domain& domain, ByteView a, ByteView b);

}  // namespace keycodec::crypto
