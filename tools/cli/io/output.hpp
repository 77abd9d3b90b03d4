// Standard output, standard error and output files. Nothing is buffered, so no secret is left in a buffer.
#pragma once

#include <keycodec/result.hpp>

#include "arguments/options.hpp"
#include "io/descriptor.hpp"

namespace cli {

// Writes to standard output. It stops the command if it can't.
void print(std::string_view text);

// Both write to standard error. `complain` adds the tool's name and a line end.
void tell(std::string_view text) noexcept;
void complain(std::string_view message) noexcept;
void complain(const std::string& file, std::string_view message);
void complain(const std::string& file, const keycodec::Error& error);

struct Content {
    bool binary = false;
    bool secret = false;
};

// Stops now if the output would be refused, before anyone is asked for a password.
void check_destination(const Options& options, Content content);

// To --output or standard output. A file is replaced only with --force, and only once the new one is whole.
// What `start` holds comes first.
void deliver(const Options& options, const std::vector<keycodec::ByteView>& parts, Content content,
             const Descriptor* start = nullptr);

// Whether --output is a file, and no descriptor, pipe or device. Only such a one takes a `start`.
bool is_regular_destination(const Options& options);

// Makes a file beside --output that only its owner can read. The file goes when its descriptor is closed.
int open_nameless_file(const Options& options);

bool write_all(int descriptor, const std::vector<keycodec::ByteView>& parts) noexcept;

}  // namespace cli
