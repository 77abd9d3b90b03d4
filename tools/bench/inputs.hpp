// What the benchmarks read: the Mozilla roots, and keys that OpenSSL makes on the spot.
#pragma once

#include <keycodec/openssl.hpp>

namespace bench {

using Inputs = std::vector<keycodec::Bytes>;

struct KeySet {
    Inputs public_keys;   // SubjectPublicKeyInfo
    Inputs pem_keys;      // the same
    Inputs private_keys;  // PKCS #8
};

// The DER of each certificate in the folder.
Inputs read_roots(const std::string& folder);

// A public CA's certificates for TLS servers, with RSA-2048 keys and the usual nine extensions.
Inputs make_leaves(std::size_t count);

// `type` is "RSA-2048", "Ed25519", or a curve such as "P-256".
keycodec::EvpPkeyPtr generate(std::string_view type);
KeySet make_keys(std::string_view type, std::size_t count);

}  // namespace bench
