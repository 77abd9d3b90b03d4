// The library's errors advise a program what to set. These say what to type instead.
#pragma once

#include <keycodec/asn1_type.hpp>

namespace cli {

keycodec::Error with_flags(const keycodec::Error& error);

// The same for the tree of a value, where it says why a part was not read.
keycodec::Result<keycodec::Secret> tree_with_flags(const keycodec::asn1::Type& type, keycodec::ByteView bytes,
                                                   const keycodec::Limits& limits);

// The error as a line for people, with its place.
std::string explain(const keycodec::Error& error);

}  // namespace cli
