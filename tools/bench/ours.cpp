#include <benchmark/benchmark.h>

#include <keycodec/asn1/PKIX1Explicit88.hpp>
#include <keycodec/keycodec.hpp>
#include <keycodec/openssl.hpp>

#include "contenders.hpp"

namespace bench {
namespace {

const keycodec::Policy& without_weak_key_rules() {
    static const keycodec::Policy waived = [] {
        keycodec::Policy policy;
        for (const char* rule :
             {"rsa.small-factor", "rsa.close-primes", "rsa.roca", "rsa.short-private-exponent", "key.not-canonical"}) {
            if (!policy.allow(rule)) throw std::logic_error(rule);
        }
        return policy;
    }();
    return waived;
}

}  // namespace

bool ours::check_certificate_waived(const std::uint8_t* der, std::size_t size) {
    const auto certificate = keycodec::Certificate::from_der({der, size});
    return certificate &&
           keycodec::worst_level(keycodec::check(*certificate, without_weak_key_rules())) < keycodec::Level::error;
}

bool ours::load_public_key_waived(const std::uint8_t* der, std::size_t size) {
    return keycodec::load_public_key(keycodec::ByteView(der, size), without_weak_key_rules()).has_value();
}

bool ours::decode_generated(const std::uint8_t* der, std::size_t size) {
    return keycodec::asn1::decode<keycodec::asn1::PKIX1Explicit88::Certificate>({der, size}).has_value();
}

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
