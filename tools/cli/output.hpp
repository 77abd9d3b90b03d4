// Standard output, standard error and output files. Nothing is buffered, so no secret is left in a buffer.
#pragma once

#include <keycodec/result.hpp>

#include "options.hpp"

namespace cli {

// To standard output. Stops the command if it can't.
void print(std::string_view text);

// To standard error: as it is, and as one line after the tool's name.
void tell(std::string_view text) noexcept;
void complain(std::string_view message) noexcept;
void complain(const std::string& file, std::string_view message);
void complain(const std::string& file, const keycodec::Error& error);

// A message of the library's, with what to type about it.
std::string explain(const keycodec::Error& error);

struct Content {
    bool binary = false;
    bool secret = false;
};

// Stops now if the output would be refused, before anyone is asked for a password.
void check_destination(const Options& options, Content content);

// To --output or standard output. A file is replaced only with --force, and only once the new one is whole.
void deliver(const Options& options, const std::vector<keycodec::ByteView>& parts, Content content);

}  // namespace cli
