// Puts certificates in the order in which a server sends them.
#pragma once

#include <keycodec/x509.hpp>

namespace keycodec::x509 {

// The one at `leaf`, then its issuers, and then the rest in the order that they came in.
std::vector<Certificate> chain_from(const std::vector<Certificate>& all, std::size_t leaf);

// How many there are from the first on, as long as each has the name of the issuer of the one before it.
std::size_t count_linked(const std::vector<Certificate>& ordered);

}  // namespace keycodec::x509
