// A file as a Source, with no buffer of its own.
#pragma once

#include <keycodec/options.hpp>

namespace keycodec::text {

// If the file can't be opened, the first read fails. Errors call it `name`, unless that is empty.
Source file_source(const std::string& path, const std::string& name);

// The same for a descriptor, which the source closes. If it is negative, errno says why.
Source descriptor_source(int descriptor, const std::string& name);

// After a read or write has failed: whether to try it again. If the descriptor does not block, waits for `event`.
bool should_retry(int descriptor, short event) noexcept;

}  // namespace keycodec::text
