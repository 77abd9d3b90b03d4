// A bare point, scalar or string of octets. Only the caller can say which it is.
#pragma once

#include "formats/object.hpp"
#include "text/input.hpp"

namespace keycodec::formats {

Result<StreamPtr> scan_raw(text::Input& input, Reading& reading);

}  // namespace keycodec::formats
