// Tells which format a DER or BER object has.
#pragma once

#include "intake/formats.hpp"

namespace keycodec::intake {

// The format of the `label`, which may be null, settles what the content leaves open: a SEQUENCE of two or three
// INTEGERs, or an object too broken to tell.
Result<const Format*> identify(ByteView der, const Format* label, Reading& reading);

}  // namespace keycodec::intake
