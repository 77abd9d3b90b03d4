// One JWK to a key.
#pragma once

#include "formats/json.hpp"
#include "formats/object.hpp"

namespace keycodec::jwk {

Result<Object> read_key(const formats::Json& json, formats::Reading& reading);

}  // namespace keycodec::jwk
