/// The safe front doors: decode any form, check it, and refuse it, in one call.
///
/// They fail with ErrorCode::rejected on an error finding. They also refuse on `key.unchecked` and
/// `key.params-unresolved`, unless the policy sets that rule's level by name.
#pragma once

#include <keycodec/policy.hpp>
#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// The input holds one object: a public key, or a certificate or request, which is then checked whole.
/// A private key is refused: its owner should learn that it was sent.
/// If it is accepted and `remarks` is given, that gets its warnings and notices.
KEYCODEC_API Result<PublicKey> load_public_key(ByteView input, const Policy& policy = {}, Findings* remarks = nullptr);

inline Result<PublicKey> load_public_key(std::string_view input, const Policy& policy = {},
                                         Findings* remarks = nullptr) {
    return load_public_key(bytes_of(input), policy, remarks);
}

/// The input holds one private key. Certificates beside it are skipped, and parameters must agree with it.
KEYCODEC_API Result<PrivateKey> load_private_key(ByteView input, const Policy& policy = {},
                                                 const PasswordSource& password = {});

inline Result<PrivateKey> load_private_key(std::string_view input, const Policy& policy = {},
                                           const PasswordSource& password = {}) {
    return load_private_key(bytes_of(input), policy, password);
}

}  // namespace keycodec
#endif
