// The keys, certificates and CRLs of a PKCS #12 container (RFC 7292, RFC 9579).
#pragma once

#include "formats/object.hpp"

namespace keycodec::formats {

// Gives nothing out until the MAC holds and every bag has been decrypted.
Result<StreamPtr> unpack_pkcs12(ByteView ber, Reading& reading);

}  // namespace keycodec::formats
