// A value of any type as an indented tree for people.
#pragma once

#include "formats/asn1/opener.hpp"

namespace keycodec::formats {

void write_tree(std::string_view name, const codec::Cursor& value, const Opener& opener, Buffer& text);

}  // namespace keycodec::formats
