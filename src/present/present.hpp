// A value of any type as JSON, after X.697, or as an indented tree for people.
#pragma once

#include "codec/values/session.hpp"
#include "present/opener.hpp"

namespace keycodec::present {

// The member that holds the unknown members, or the unknown alternative.
constexpr std::string_view unknown_key = "...";

void write_json(const codec::Cursor& value, Buffer& json);

// Builds the value as the text is scanned, which rewrites the text. It fails only if that is not JSON; what does not
// fit the type is refused through the cursor.
Failure read_json(Buffer& text, const Limits& limits, const codec::Cursor& value);

void write_tree(std::string_view name, const codec::Cursor& value, const Opener& opener, Buffer& text);

// The tree of what an open type or an OCTET STRING holds, without the names of types or the numbers of elements.
std::string contents_in_brief(const codec::Cursor& holder, const Opener& opener);

}  // namespace keycodec::present
