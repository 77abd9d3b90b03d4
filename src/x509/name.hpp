// Distinguished names and alternative names. `der` is a Name that the reader has accepted.
#pragma once

#include "x509/signed_data.hpp"

namespace keycodec::x509 {

std::string name_to_text(ByteView der);

// The same for a message: a long one is cut short.
std::string name_in_brief(ByteView der);

std::vector<NameAttribute> attributes_of(ByteView der);

// For an index of names: two have the same key if `same_name` holds for them (RFC 5280 §7.1).
std::string name_to_match_key(ByteView der);

// Whether any string in the value has the character NUL. `is_text` says that the value is one, whatever its tag.
bool holds_nul(const codec::Outline& value, bool is_text = false, std::size_t depth = 0) noexcept;

// subjectAltName (RFC 5280 §4.2.1.6). Here `der` is the value of that extension in `object`.
// Returns what was irregular in its DER. Given `names`, it also adds each to them.
Result<codec::Remarks> read_alt_names(const SignedData& object, ByteView der, std::vector<AltName>* names = nullptr);

// Whether the text of any name has a NUL. This looks at BER too, as other readers would.
bool alt_names_hold_nul(ByteView der) noexcept;

// The address has 4 or 16 octets.
std::string address_to_text(ByteView address);

}  // namespace keycodec::x509
