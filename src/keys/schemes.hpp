// The identifiers of password-based encryption and MACs (RFC 8018, RFC 7914, RFC 7292).
#pragma once

#include "codec/der_reader.hpp"
#include "crypto/ciphers.hpp"

namespace keycodec::keys {

// The views point into what `reader` has read.
Result<crypto::Encryption> read_scheme(codec::DerReader& reader, const wire::AlgorithmIdentifier& scheme);

// `key_size` is the one that is expected, or 0 for any; it becomes the one that is stated, if there is one.
Result<crypto::Derivation> read_derivation(codec::DerReader& reader, const wire::AlgorithmIdentifier& function,
                                           std::size_t& key_size);

// A count too large for 64 bits is past any limit.
Result<std::uint64_t> read_count(const wire::INTEGER_t& field, std::string_view name);

Error unknown_encryption(std::string_view what, std::string_view which);

}  // namespace keycodec::keys
