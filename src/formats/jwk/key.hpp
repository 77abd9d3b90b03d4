// One JWK to a key.
#pragma once

#include "formats/json.hpp"
#include "formats/object.hpp"

namespace keycodec::jwk {

// As `parse_json`, within the limits on an object and on work.
Result<formats::Json> parse(Buffer& text, formats::Reading& reading);

// Adds what may be keys among its members to `reading.carried`.
void search_members(const formats::Json& json, formats::Reading& reading);

Result<Object> read_key(const formats::Json& json, formats::Reading& reading);

}  // namespace keycodec::jwk
