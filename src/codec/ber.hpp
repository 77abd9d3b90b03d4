// Rewrites BER, which private keys and PKCS #12 may be, as DER. The reader alone says what is BER.
#pragma once

#include <optional>

#include "codec/schema.hpp"
#include "core/buffer.hpp"
#include "core/errors.hpp"

namespace keycodec::codec {

// The DER of a value of that type, down to the insides of its ANYs; none if it is DER already.
// Errors quote nothing from the input, which may be a private key.
Result<std::optional<Buffer>> der_if_ber(Descriptor& table, ByteView bytes, const Limits& limits);

// The DER of a value that has only the small faults of lenient reading. Anything else is returned as it is.
Buffer mend(ByteView value, const Limits& limits);

}  // namespace keycodec::codec
