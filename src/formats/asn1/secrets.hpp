// Tells a private key by its tags, wherever it stands in bytes of no known type.
#pragma once

#include <keycodec/bytes.hpp>

namespace keycodec::formats {

// It looks into constructed values and OCTET STRINGs, and for the first line of a PEM key.
bool has_private_key_inside(ByteView bytes) noexcept;

}  // namespace keycodec::formats
