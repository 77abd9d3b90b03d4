#include <openssl/bytestring.h>

#include "openssl_api.hpp"

extern "C" void describe_boringssl(bench::Peer* peer) {
    *peer = bench::openssl_api("BoringSSL");
    // Its quickest way in.
    peer->public_key = [](const std::uint8_t* der, std::size_t size) {
        CBS input;
        CBS_init(&input, der, size);
        return bssl::UniquePtr<EVP_PKEY>(EVP_parse_public_key(&input)) != nullptr;
    };
}
