// The objects of an input that is DER or PEM.
#pragma once

#include "intake/formats.hpp"

namespace keycodec::intake {

StreamPtr scan_der(text::Input& input, Reading& reading);
StreamPtr scan_pem(text::Input& input, Reading& reading);

}  // namespace keycodec::intake
