// Square roots modulo a prime, for public numbers.
#pragma once

#include "crypto/handles.hpp"
#include "crypto/judgement.hpp"

namespace keycodec::crypto {

// Replaces a value below the odd p with its root, if it has one and p is prime, and otherwise with some other number:
// the caller checks it. OpenSSL's method takes a hundred times as long if p − 1 is made of little but twos.
Judgement take_square_root(BIGNUM* value, const BIGNUM* p, Scratch& scratch);

}  // namespace keycodec::crypto
