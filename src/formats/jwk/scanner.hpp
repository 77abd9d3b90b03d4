// Cuts JWKs out of JSON: one, a JWK Set, or several of either. A set of any size is read one key at a time.
#pragma once

#include "formats/object.hpp"
#include "text/input.hpp"

namespace keycodec::jwk {

bool looks_like_jwk(std::string_view start) noexcept;

formats::StreamPtr scan(text::Input& input, formats::Reading& reading);

}  // namespace keycodec::jwk
