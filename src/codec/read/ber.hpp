// Rewrites BER as DER, since private keys and PKCS #12 may be BER. The reader alone says what is BER.
#pragma once

#include <optional>
#include <string>

#include "codec/schema/schema.hpp"
#include "codec/tlv/tlv.hpp"
#include "core/buffer.hpp"
#include "core/errors.hpp"

namespace keycodec::codec {

// The DER of a value of that type, down to the insides of its ANYs. That is `bytes`, or else what is put into
// `rewritten`. Errors quote nothing from the input, which may be a private key.
Result<ByteView> as_der(Descriptor& table, ByteView bytes, const Limits& limits, Buffer& rewritten);

// The DER of a value that has only the small faults of lenient reading. Anything else is returned as it is.
Buffer mend(ByteView value, const Limits& limits);

// The same instant as DER writes it. None if it is no time, has no zone, or falls outside its type's years.
std::optional<std::string> to_der_time(std::uint8_t universal_tag, ByteView contents);

// Rewrites the contents of a BIT STRING as DER has them, and returns the part that is left.
ByteView to_der_bits(std::span<std::uint8_t> contents, bool has_names) noexcept;

// Takes the outermost tag off a constructed value that has been read.
ByteView without_tag(ByteView whole) noexcept;

}  // namespace keycodec::codec
