// Each contender decodes one input, frees what it made, and says whether it succeeded.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bench {

using Decode = bool (*)(const std::uint8_t* der, std::size_t size);

// A function is null for a peer that is not installed.
struct Peer {
    const char* name = nullptr;
    Decode certificate = nullptr;
    Decode public_key = nullptr;
    Decode private_key = nullptr;
    Decode pem_key = nullptr;
    Decode checked_private_key = nullptr;  // with the test that its halves agree
};

Peer openssl();
Peer mbed_tls();

// Its symbols clash with OpenSSL's, so it lives in a module of its own, which is bound to itself when it is loaded.
Peer boringssl(const char* module);

namespace ours {
bool decode_certificate(const std::uint8_t* der, std::size_t size);
bool check_certificate(const std::uint8_t* der, std::size_t size);
bool check_certificate_waived(const std::uint8_t* der, std::size_t size);
bool lint_certificate(const std::uint8_t* der, std::size_t size);
bool load_public_key_waived(const std::uint8_t* der, std::size_t size);
bool load_public_key(const std::uint8_t* der, std::size_t size);
bool public_key_to_evp(const std::uint8_t* der, std::size_t size);
bool private_key_to_evp(const std::uint8_t* der, std::size_t size);
}  // namespace ours

}  // namespace bench
