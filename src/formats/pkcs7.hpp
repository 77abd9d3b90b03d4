// The certificates and CRLs of a PKCS #7 bundle. The bundle's own signatures are not read.
#pragma once

#include "formats/object.hpp"

namespace keycodec::formats {

// Takes BER, which streaming producers write. Each member keeps its bytes, and must be DER itself.
Result<StreamPtr> unpack_pkcs7(ByteView ber, Reading& reading);

}  // namespace keycodec::formats
