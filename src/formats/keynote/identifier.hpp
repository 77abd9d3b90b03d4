// The ALGORITHM:ENCODEDBITS strings of RFC 2704 §4.5.2, for keys and signatures alike.
#pragma once

#include <keycodec/keynote.hpp>

#include "codec/read/remarks.hpp"
#include "core/buffer.hpp"

namespace keycodec::keynote {

// "rsa-hex" is the kind "rsa" in hex. Letter case makes no difference.
struct AlgorithmName {
    static std::optional<AlgorithmName> parse(std::string_view name) noexcept;

    [[nodiscard]] bool is(std::string_view wanted) const noexcept;

    std::string_view kind;
    Encoding encoding;
};

// The name before the colon, if it is that of a key or a binary identifier.
std::optional<AlgorithmName> principal_algorithm(std::string_view identifier) noexcept;

// Whether a line starts with such a name, perhaps indented or in quotes.
bool starts_principal(std::string_view line) noexcept;

// As `Principal::parse`. What leniency let through in a certificate is added to `remarks`.
Result<Principal> parse_principal(std::string_view identifier, const ReadOptions& options, codec::Remarks& remarks);

// What follows the colon, decoded.
Result<Buffer> decode_bits(std::string_view identifier, Encoding encoding);

// Such as "rsa-hex:3082...".
std::string encode_identifier(std::string_view kind, Encoding encoding, ByteView bits);
std::string encode_bits(Encoding encoding, ByteView bits);

}  // namespace keycodec::keynote
