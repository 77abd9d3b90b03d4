// Passwords come from a file or a terminal, never from an argument.
#pragma once

#include <keycodec/options.hpp>

#include "arguments/options.hpp"

namespace cli {

// Reads --password-file now; without it, asks the terminal when a key needs one.
keycodec::PasswordSource password_source(const Options& options);

// For --encrypt. A terminal is asked twice.
keycodec::Secret new_password(const Options& options, const keycodec::PasswordSource& old_password);

}  // namespace cli
