// A key as the arithmetic takes it.
#pragma once

#include "keys/private_key_data.hpp"

namespace keycodec::keys {

// Signing and verifying set their own padding, after the rules have held it against the key's restrictions.
enum class Restrictions : std::uint8_t { keep, drop };

// The views live as long as the key. These fail for a key that is unknown or malformed.
Result<crypto::KeyNumbers> numbers_of(const PublicKeyData& key, Restrictions restrictions);
Result<crypto::KeyNumbers> numbers_of(const PrivateKeyData& key, Restrictions restrictions);

}  // namespace keycodec::keys
