// Square roots of public numbers.
#pragma once

#include "crypto/limbs.hpp"

namespace keycodec::crypto {

// Sets `root`, of half as many limbs as n or more, to the square root rounded down, and returns whether it is exact.
// `room` has twice as many limbs as n, and four more.
bool integer_root(LimbView n, LimbSpan root, LimbSpan room) noexcept;

inline constexpr Limb most_root_error = 3;

// Much quicker, but it may differ from `integer_root` by `most_root_error` either way. `root` needs two limbs more.
void approximate_root(LimbView n, LimbSpan root, LimbSpan room) noexcept;

}  // namespace keycodec::crypto
