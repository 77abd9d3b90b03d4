// OpenSSH's files: lines of public keys, RFC 4716's blocks, and private keys.
#pragma once

#include "formats/object.hpp"
#include "text/piece.hpp"

namespace keycodec::openssh {

// .pub, authorized_keys, known_hosts and RFC 4716.
bool looks_like_lines(std::string_view head) noexcept;
bool is_key_line(std::string_view line) noexcept;
formats::StreamPtr scan(text::Input& input, formats::Reading& reading);

inline constexpr std::string_view private_label = "OPENSSH PRIVATE KEY";
inline constexpr std::string_view private_magic{"openssh-key-v1\0", 15};

Result<Object> read_private_key(text::Piece& piece, formats::Reading& reading);

}  // namespace keycodec::openssh
