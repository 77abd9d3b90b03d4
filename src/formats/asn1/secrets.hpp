// Tells a private key by its tags, wherever it stands in bytes of no known type.
#pragma once

#include <keycodec/bytes.hpp>

namespace keycodec::formats {

// It looks at every offset, in strings that are written in pieces too, and for the first line of a PEM key.
bool has_private_key_inside(ByteView bytes);

}  // namespace keycodec::formats
