// The points and scalars of X25519, X448, Ed25519 and Ed448 (RFC 7748, RFC 8032). A key's length tells its curve.
#pragma once

#include <keycodec/bytes.hpp>

namespace keycodec::crypto {

struct PointFacts {
    bool known = false;        // the length is that of one of the two curves
    bool canonical = false;    // the coordinate is below p
    bool small_order = false;  // once it is reduced
};

PointFacts examine_montgomery_point(ByteView key);
PointFacts examine_edwards_point(ByteView key);

// Whether some x goes with the key's y. The key is canonical.
bool is_on_edwards_curve(ByteView key);

// Masked and reduced, as RFC 7748 §5 has every receiver do.
Bytes reduced_montgomery_point(ByteView key);

// Whether an X25519 or X448 scalar is already masked.
bool is_clamped(ByteView scalar) noexcept;

}  // namespace keycodec::crypto
