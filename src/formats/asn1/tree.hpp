// A value of any type as an indented tree for people.
#pragma once

#include "codec/session.hpp"

namespace keycodec::formats {

void write_tree(std::string_view name, const codec::Cursor& value, const Limits& limits, Buffer& text);

}  // namespace keycodec::formats
