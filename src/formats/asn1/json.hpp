// A value of any type as JSON, after X.697.
#pragma once

#include "codec/session.hpp"
#include "formats/json.hpp"

namespace keycodec::formats {

void write_json(const codec::Cursor& value, Buffer& json);
void read_json(const Json& json, const codec::Cursor& value);

// "0x1f" or "-0x1f".
void append_hex_number(Buffer& text, ByteView contents);

}  // namespace keycodec::formats
