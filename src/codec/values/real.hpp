// The contents of a REAL (X.690 §8.5). All but `to_der_real` take them in DER's one form.
#pragma once

#include <keycodec/bytes.hpp>
#include <optional>
#include <string>

namespace keycodec::codec {

// The same value as DER writes it. None if the contents are not BER either.
std::optional<Bytes> to_der_real(ByteView contents);

// False if either is NOT-A-NUMBER, or if they have one sign and different bases. Minus zero is below zero.
bool is_at_most(ByteView real, ByteView other);

// Such as "1.5" for a double, "15.E-1" for a value in base 10, or "INF". Empty for one in base 2 that no double holds.
std::string real_to_text(ByteView contents);

// The reverse, for all but a double.
std::optional<Bytes> real_from_text(std::string_view text);

}  // namespace keycodec::codec
