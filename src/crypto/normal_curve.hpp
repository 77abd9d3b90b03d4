// What public keys need of y² + xy = x³ + ax² + b over a normal basis, for which OpenSSL has no arithmetic.
#pragma once

#include "core/errors.hpp"
#include "crypto/judgement.hpp"
#include "crypto/key_numbers.hpp"

namespace keycodec::crypto {

// The caller has held cost_on_curve against its limit.
Judgement judge_normal_curve(const SpecifiedCurve& curve, bool thorough);
Judgement judge_normal_point(const SpecifiedCurve& curve, ByteView point);
Result<Bytes> encode_normal_point(const SpecifiedCurve& curve, ByteView point, PointForm form);

// ECDSA. The curve and the point have been judged sound, and r and s are positive.
bool verify_on_normal_curve(const SpecifiedCurve& curve, ByteView point, ByteView digest, const IntegerView& r,
                            const IntegerView& s);

}  // namespace keycodec::crypto
