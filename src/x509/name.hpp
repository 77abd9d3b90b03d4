// Distinguished names as text. `der` is a Name that the reader has accepted.
#pragma once

#include <keycodec/x509.hpp>

#include "codec/tlv.hpp"

namespace keycodec::x509 {

std::string name_to_text(ByteView der);

// The same for a message: a long one is cut short.
std::string name_in_brief(ByteView der);

std::vector<NameAttribute> attributes_of(ByteView der);

// For an index of names: two have the same key if `same_name` holds for them (RFC 5280 §7.1).
std::string name_to_match_key(ByteView der);

// Whether any string in the value has the character NUL. `is_text` says that the value is one, whatever its tag.
bool holds_nul(const codec::Outline& value, bool is_text = false, std::size_t depth = 0) noexcept;

}  // namespace keycodec::x509
