// Finds the numbers that an RSA private key has left out.
#pragma once

#include "core/buffer.hpp"
#include "core/work.hpp"
#include "crypto/key_numbers.hpp"

namespace keycodec::crypto {

// p, q, d mod p−1, d mod q−1 and 1/q mod p, each as the contents of an INTEGER.
using CrtNumbers = std::array<Buffer, 5>;

// Where p or q is zero, both are recovered (SP 800-56B appendix C.1). None if the numbers make no key.
Result<std::optional<CrtNumbers>> complete_rsa(const IntegerView& n, const IntegerView& e, const IntegerView& d,
                                               const IntegerView& p, const IntegerView& q, Work& work);

}  // namespace keycodec::crypto
