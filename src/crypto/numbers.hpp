// Arithmetic on the numbers of RSA, DSA and Diffie-Hellman.
// The caller has made sure that each is positive and no longer than the modulus, which a limit bounds.
#pragma once

#include "core/buffer.hpp"
#include "core/work.hpp"
#include "crypto/key_numbers.hpp"

namespace keycodec::crypto {

// Whether y = p − 1, whether q divides p − 1, and whether j·q = p − 1.
bool is_one_below(const IntegerView& y, const IntegerView& p);
bool divides_one_below(const IntegerView& q, const IntegerView& p);
bool multiply_to_one_below(const IntegerView& j, const IntegerView& q, const IntegerView& p);

// Whether x^q = 1 modulo the odd p.
bool order_divides(const IntegerView& x, const IntegerView& q, const IntegerView& p);

// Sound against a number that was chosen to fool it, and slow.
Judgement judge_prime(const IntegerView& n, const char* if_composite);

// One Fermat test of an odd number: enough to tell an honest prime from an RSA modulus.
bool looks_prime(const IntegerView& n);

// Whether 0 < secret < limit, in a time that depends on their lengths alone.
bool is_in_range(ByteView secret, ByteView limit) noexcept;

// g^x modulo the odd p, for a secret x.
Bytes secret_power(const IntegerView& g, ByteView x, const IntegerView& p);

// Whether the numbers of a private key agree (RFC 8017 §3.2).
Judgement judge_rsa_numbers(const IntegerView& n, const IntegerView& e, const IntegerView& d,
                            std::span<const RsaFactor> factors, bool test_primes);

// p, q, d mod p−1, d mod q−1 and 1/q mod p, each as the contents of an INTEGER.
using CrtNumbers = std::array<Buffer, 5>;

// Where p or q is zero, both are recovered (SP 800-56B appendix C.1). None if the numbers make no key.
Result<std::optional<CrtNumbers>> complete_rsa(const IntegerView& n, const IntegerView& e, const IntegerView& d,
                                               const IntegerView& p, const IntegerView& q, Work& work);

}  // namespace keycodec::crypto
