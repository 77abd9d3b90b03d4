// A library context whose one provider acts as a FIPS provider does. It lends all its algorithms from OpenSSL's
// default one, but refuses RSA with SHA-1, and says no to a PSS signature whose salt is longer than 32 octets.
#pragma once

#include <openssl/crypto.h>

#include <memory>

namespace test {

using LibraryPtr = std::unique_ptr<OSSL_LIB_CTX, void (*)(OSSL_LIB_CTX*)>;

inline LibraryPtr new_library() { return {OSSL_LIB_CTX_new(), OSSL_LIB_CTX_free}; }

// Each is made once, and kept.
OSSL_LIB_CTX* strict_library();
OSSL_LIB_CTX* null_library();

// How many digests have been started in the strict one.
inline int digests_started = 0;

}  // namespace test
