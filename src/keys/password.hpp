// Opens what a password protects, within the limits on key derivation.
#pragma once

#include "core/work.hpp"
#include "crypto/ciphers.hpp"

namespace keycodec::keys {

using Attempt = std::function<Result<Buffer>(const crypto::Derivation& derivation, ByteView password)>;

// Asks for the password only if the budget has room for the derivation. Then tries each spelling of it, and charges
// for each, until one gives anything but ErrorCode::wrong_password.
Result<Buffer> try_password(crypto::Derivation derivation, const ReadOptions& options, Budget& budget,
                            const Attempt& attempt);

}  // namespace keycodec::keys
