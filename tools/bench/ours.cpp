#include <benchmark/benchmark.h>

#include <keycodec/keycodec.hpp>
#include <keycodec/openssl.hpp>

#include "contenders.hpp"

namespace bench {

bool ours::decode_certificate(const std::uint8_t* der, std::size_t size) {
    const auto certificate = keycodec::Certificate::from_der({der, size});
    if (!certificate) return false;
    benchmark::DoNotOptimize(certificate->key_usage());
    return certificate->public_key().algorithm() && certificate->signature_algorithm();
}

bool ours::check_certificate(const std::uint8_t* der, std::size_t size) {
    const auto certificate = keycodec::Certificate::from_der({der, size});
    return certificate && keycodec::worst_level(keycodec::check(*certificate)) < keycodec::Level::error;
}

bool ours::load_public_key(const std::uint8_t* der, std::size_t size) {
    return keycodec::load_public_key(keycodec::ByteView(der, size)).has_value();
}

bool ours::public_key_to_evp(const std::uint8_t* der, std::size_t size) {
    const auto key = keycodec::load_public_key(keycodec::ByteView(der, size));
    return key && keycodec::to_evp_pkey(*key);
}

bool ours::private_key_to_evp(const std::uint8_t* der, std::size_t size) {
    const auto key = keycodec::load_private_key(keycodec::ByteView(der, size));
    return key && keycodec::to_evp_pkey(*key);
}

}  // namespace bench
