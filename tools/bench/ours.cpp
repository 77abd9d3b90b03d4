#include <benchmark/benchmark.h>

#include <keycodec/asn1/PKIX1Explicit88.hpp>
#include <keycodec/keycodec.hpp>
#include <keycodec/openssl.hpp>

#include "table.hpp"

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

Codec generated_types(const Inputs& certificates) {
    namespace asn1 = keycodec::asn1;
    using Value = asn1::PKIX1Explicit88::Certificate;
    const auto values = std::make_shared<std::vector<Value>>();
    for (const keycodec::Bytes& der : certificates) values->push_back(asn1::decode<Value>(der).value());
    const auto decode = [](const std::uint8_t* der, std::size_t size) {
        return asn1::decode<Value>({der, size}).has_value();
    };
    const auto encode = [](const Value& value) { return asn1::encode(value).has_value(); };
    return {over(certificates, decode), {values->size(), [=] { return std::ranges::all_of(*values, encode); }}};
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

bool ours::lint_certificate(const std::uint8_t* der, std::size_t size) {
    keycodec::Policy policy;
    policy.lint = true;
    const auto certificate = keycodec::Certificate::from_der({der, size});
    return certificate && keycodec::check(*certificate, policy).empty();
}

Batch serial_lookups(std::size_t entries) {
    namespace asn1 = keycodec::asn1;
    const asn1::PKIX1Explicit88::AlgorithmIdentifier ed25519{.algorithm = "1.3.101.112"};
    const auto date = asn1::PKIX1Explicit88::Time::utcTime({"250101000000Z"});
    asn1::PKIX1Explicit88::CertificateList list{
        {.signature = ed25519, .issuer = asn1::PKIX1Explicit88::Name::rdnSequence({}), .thisUpdate = date}, ed25519};
    const auto serial = [](std::uint64_t index) { return asn1::Integer(index * 0x9E37'79B9'7F4A'7C15U); };
    auto& revoked = list.tbsCertList.revokedCertificates.emplace();
    for (std::size_t i = 0; i < entries; ++i) revoked.push_back({serial(i), date});
    const auto crl = keycodec::Crl::from_der(asn1::encode(list, {.object_bytes = 100 * entries}).value()).value();
    std::vector<asn1::Integer> wanted;
    for (std::size_t i = 0; i < entries; i += 100) wanted.push_back(serial(i));
    const auto is_listed = [crl](const asn1::Integer& one) { return crl.find_entry(one.contents()).has_value(); };
    return {wanted.size(), [=] { return std::ranges::all_of(wanted, is_listed); }};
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
