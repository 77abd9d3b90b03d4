// A value of any type as an indented tree for people.
#pragma once

#include "formats/asn1/opener.hpp"

namespace keycodec::formats {

void write_tree(std::string_view name, const codec::Cursor& value, const Opener& opener, Buffer& text);

// Only what the value holds, without the names of types or the numbers of elements. It is open, or a string of DER.
std::string contents_in_brief(const codec::Cursor& holder, const Opener& opener);

}  // namespace keycodec::formats
