// A value with no structure to tell it by, such as a raw key or a signature.
#pragma once

#include <optional>

#include "core/buffer.hpp"

namespace keycodec::text {

// Text is decoded as hex, base64 or base64url, and gives none if it is none of them. Anything else is binary already.
// That a binary value is all printable is far less likely than guessing it.
std::optional<Buffer> binary_or_digits(std::string_view all);

}  // namespace keycodec::text
