// One JWK to a key.
#pragma once

#include "formats/json.hpp"
#include "formats/object.hpp"

namespace keycodec::jwk {

// As `parse_json`, within the limits on an object and on work.
Result<formats::Json> parse(Buffer& text, formats::ReadContext& context);

bool has_private_members(const formats::Json& json) noexcept;

Result<Object> read_key(const formats::Json& json, formats::ReadContext& context);

}  // namespace keycodec::jwk
