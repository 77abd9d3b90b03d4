// Names the formats that people bring and that are not read here, and says how to convert them.
#pragma once

#include "core/errors.hpp"

namespace keycodec::intake {

Error pkcs12_error();

Failure foreign_label(std::string_view pem_label);

// From the start of an input in which no object was found.
Failure foreign_content(std::string_view start);

}  // namespace keycodec::intake
