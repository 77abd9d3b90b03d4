// Names what is not read here, and says what to do with it.
#pragma once

#include "core/errors.hpp"

namespace keycodec::intake {

// By its first bytes, which settle it.
Failure foreign_start(std::string_view start);

// By something in it, for an input in which nothing was found.
Failure foreign_content(std::string_view start);

Failure foreign_label(std::string_view pem_label);

}  // namespace keycodec::intake
