// The library's own values as generated types.
#include <keycodec/issuing.hpp>

#include "codec/values/time.hpp"
#include "core/errors.hpp"

namespace keycodec {

Result<asn1::PKIX1Explicit88::SubjectPublicKeyInfo> to_asn1(const PublicKey& key) {
    return asn1::decode<asn1::PKIX1Explicit88::SubjectPublicKeyInfo>(key.der());
}

Result<asn1::PKIX1Explicit88::Certificate> to_asn1(const Certificate& certificate) {
    return asn1::decode<asn1::PKIX1Explicit88::Certificate>(certificate.der());
}

// RFC 5280 §4.1.2.5.
Result<asn1::PKIX1Explicit88::Time> to_asn1(std::chrono::sys_seconds time) {
    std::string text = codec::to_generalized_time(time);
    if (text.empty()) return malformed("the date is outside the years 0 to 9999");
    if (text < "1950" || text >= "2050") return asn1::PKIX1Explicit88::Time::generalTime({std::move(text)});
    return asn1::PKIX1Explicit88::Time::utcTime({text.substr(2)});
}

asn1::PKIX1Explicit88::AlgorithmIdentifier to_asn1(const SignatureAlgorithm& algorithm) {
    return asn1::decode<asn1::PKIX1Explicit88::AlgorithmIdentifier>(algorithm.to_der()).value();
}

asn1::PKIX1Explicit88::AlgorithmIdentifier to_asn1(const DigestAlgorithm& algorithm) {
    return asn1::decode<asn1::PKIX1Explicit88::AlgorithmIdentifier>(algorithm.to_der()).value();
}

}  // namespace keycodec
