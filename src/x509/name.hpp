// Distinguished names as text. `der` is a Name that the reader has accepted.
#pragma once

#include <keycodec/bytes.hpp>

namespace keycodec::x509 {

std::string name_to_text(ByteView der);

// Equal for two names that differ only in string types, spacing and the case of ASCII letters (RFC 5280 §7.1).
std::string name_to_match_key(ByteView der);

}  // namespace keycodec::x509
