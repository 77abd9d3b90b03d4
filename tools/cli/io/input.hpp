// Reading files. "-" is standard input.
#pragma once

#include <keycodec/reader.hpp>

#include "arguments/options.hpp"

namespace cli {

// Whether two files are standard input, or the same pipe. The second reader would find it empty.
bool names_standard_input_twice(const Options& options);

// A file that can't be opened or read gives an error as its next object.
keycodec::Source open_source(const std::string& file);
keycodec::Reader open_reader(const std::string& file, const keycodec::ReadOptions& options);

// These stop the command if the file can't be read, or has more than `most` bytes.
keycodec::Bytes read_bytes(const std::string& file, std::size_t most);
keycodec::Secret read_secret(const std::string& file, std::size_t most);

// Whether it is not the key that its file is about: it came in PKCS #12 beside a private key.
bool accompanies_key(const keycodec::Object& object) noexcept;

// The first object in a file, or the private keys of a PKCS #12 file that has some. Parameters that stand before
// another object are passed over.
std::vector<keycodec::Object> first_objects(const std::string& file, const keycodec::ReadOptions& options);
keycodec::Object first_object(const std::string& file, const keycodec::ReadOptions& options);

}  // namespace cli
