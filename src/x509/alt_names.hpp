// subjectAltName (RFC 5280 §4.2.1.6). `der` is the value of that extension in `object`.
#pragma once

#include "x509/signed_data.hpp"

namespace keycodec::x509 {

// Returns what was irregular in its DER. Given `names`, it also adds each to them.
Result<codec::Remarks> read_alt_names(const SignedData& object, ByteView der, std::vector<AltName>* names = nullptr);

// Whether the text of any name has a NUL. This looks at BER too, as other readers would.
bool alt_names_hold_nul(ByteView der) noexcept;

// Of 4 or 16 octets.
std::string address_to_text(ByteView address);

}  // namespace keycodec::x509
