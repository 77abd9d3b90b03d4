// The way into each form that is more than one DER value. The table in intake/recognise/formats.cpp calls these.
#pragma once

#include "formats/object.hpp"
#include "text/piece.hpp"

namespace keycodec::formats {

// Takes BER, which streaming producers write. Each member keeps its bytes, and must be DER itself.
Result<StreamPtr> unpack_pkcs7(text::Piece& piece, ReadContext& context);

// Gives nothing out until the MAC holds and every bag has been decrypted.
Result<StreamPtr> unpack_pkcs12(text::Piece& piece, ReadContext& context);

Result<StreamPtr> scan_raw(text::Input& input, ReadContext& context);

}  // namespace keycodec::formats

namespace keycodec::jwk {
bool looks_like_jwk(std::string_view start) noexcept;
formats::StreamPtr scan(text::Input& input, formats::ReadContext& context);
}  // namespace keycodec::jwk

namespace keycodec::keynote {
bool looks_like_keynote(std::string_view start) noexcept;
formats::StreamPtr scan(text::Input& input, formats::ReadContext& context);
}  // namespace keycodec::keynote

namespace keycodec::openssh {

// .pub, authorized_keys, known_hosts and RFC 4716.
bool looks_like_lines(std::string_view head) noexcept;
bool is_key_line(std::string_view line) noexcept;
formats::StreamPtr scan(text::Input& input, formats::ReadContext& context);

inline constexpr std::string_view private_label = "OPENSSH PRIVATE KEY";
inline constexpr std::string_view private_magic{"openssh-key-v1\0", 15};

Result<Object> read_private_key(text::Piece& piece, formats::ReadContext& context);

}  // namespace keycodec::openssh
