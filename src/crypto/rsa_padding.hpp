// Looks inside an RSA signature that has failed, to say how it was made. Nothing here verifies.
#pragma once

#include <keycodec/algorithm.hpp>

#include "crypto/key_numbers.hpp"

namespace keycodec::crypto {

// What the key turns the signature into, at the modulus's length.
Bytes recover_encoded(const KeyNumbers& key, ByteView signature);

// Where the salt would start, if it is PSS with those hashes.
std::optional<std::uint32_t> read_salt_length(const PssParameters& pss, const KeyNumbers& key, ByteView encoded,
                                              const CryptoContext& context);

// If this key made it with another padding or hash than the algorithm's, a sentence that names both.
std::optional<std::string> find_other_scheme(const SignatureAlgorithm& algorithm, const KeyNumbers& key,
                                             ByteView signature, const CryptoContext& context);

}  // namespace keycodec::crypto
