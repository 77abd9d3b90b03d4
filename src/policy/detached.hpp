// Signatures over any bytes.
#pragma once

#include "policy/signature_rules.hpp"

namespace keycodec::policy {

// Refuses, as `sign` does, before it signs.
Result<Bytes> sign_if_allowed(const crypto::Scheme& scheme, const crypto::Message& message, const PrivateKey& key,
                              const Policy& policy);

}  // namespace keycodec::policy
