// Base64 or hex with nothing around it.
#pragma once

#include "text/input.hpp"

namespace keycodec::text {

// Whether these are the first bytes of something that the caller can read.
using Recogniser = bool (*)(std::string_view start);

// If the input is base64 or hex of what is wanted, replaces it with what it decodes to.
bool unwrap_bare_text(std::shared_ptr<Input>& input, Recogniser is_wanted, const Limits& limits);

}  // namespace keycodec::text
