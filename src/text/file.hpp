// A file as a Source, with no buffer of its own.
#pragma once

#include <keycodec/options.hpp>

namespace keycodec::text {

Source file_source(const std::string& path);

}  // namespace keycodec::text
