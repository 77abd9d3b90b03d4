// The library's errors advise a program what to set. These say what to type instead.
#pragma once

#include <keycodec/result.hpp>

namespace cli {

keycodec::Error with_flags(const keycodec::Error& error);

// The error as a line for people, with its place.
std::string explain(const keycodec::Error& error);

}  // namespace cli
