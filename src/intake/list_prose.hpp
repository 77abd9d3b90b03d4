// Tells the prose in a blocklist from an entry that can't be read, which must not pass unnoticed.
#pragma once

#include "intake/list_entries.hpp"

namespace keycodec::intake {

// `line` is the first of `text`. What `openssl -text` and `openssl pkcs12` write around PEM is prose.
bool is_meant_as_entry(std::string_view line, std::string_view text);

// Whether 64 hex digits are the start of a key or certificate. Fewer than one digest in 10^10 is taken for one.
bool starts_key(const Digest& digest) noexcept;

// As `ssh-keygen -l` shows one.
bool has_ssh_fingerprint(std::string_view line);

}  // namespace keycodec::intake
