// Reading files. "-" is standard input.
#pragma once

#include <keycodec/reader.hpp>

#include "options.hpp"

namespace cli {

// Or any other pipe, which the second reader would find empty.
bool names_standard_input_twice(const Options& options);

// A file that can't be opened or read gives an error as its next object.
keycodec::Source open_source(const std::string& file);
keycodec::Reader open_reader(const std::string& file, const keycodec::ReadOptions& options);

// These stop the command if the file can't be read, or has more than `most` bytes.
keycodec::Bytes read_bytes(const std::string& file, std::size_t most);
keycodec::Secret read_secret(const std::string& file, std::size_t most);

// The first object in a file. Parameters that stand before another object are passed over.
keycodec::Object first_object(const std::string& file, const keycodec::ReadOptions& options);

}  // namespace cli
