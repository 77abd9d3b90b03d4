/// Converts the generated types of RFC 5280, which a protocol's messages contain, to the library's own classes.
#pragma once

#include <keycodec/asn1/PKIX1Explicit88.hpp>
#include <keycodec/asn1_received.hpp>
#include <keycodec/verify.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// Converts a certificate inside `message`, and keeps its signed part as it was received. Like `Certificate::from_der`,
/// it checks only syntax and limits, and refuses a signed part in BER. Fails with `absent` if `part` is a copy.
template <class T>
Result<Certificate> to_certificate(const asn1::Received<T>& message, const asn1::PKIX1Explicit88::Certificate& part,
                                   const Limits& limits = {}) {
    const auto signed_part = message.bytes_of(part.tbsCertificate);
    if (!signed_part) return signed_part.error();
    const auto algorithm = asn1::encode(part.signatureAlgorithm, limits);
    const auto signature = algorithm ? asn1::encode(part.signature, limits) : algorithm;
    if (!signature) return signature.error();
    const auto der = asn1::encode(std::vector<asn1::Any>{{*signed_part}, {*algorithm}, {*signature}}, limits);
    return der ? Certificate::from_der(*der, limits) : der.error();
}

/// Converts a SubjectPublicKeyInfo. Like `PublicKey::from_der`, it checks only syntax and limits.
inline Result<PublicKey> to_public_key(const asn1::PKIX1Explicit88::SubjectPublicKeyInfo& value,
                                       const Limits& limits = {}) {
    const auto der = asn1::encode(value, limits);
    return der ? PublicKey::from_der(*der, limits) : der.error();
}

/// `to_digest_algorithm` and `to_signature_algorithm` fail if the algorithm is unknown or its parameters are unusable.
inline Result<DigestAlgorithm> to_digest_algorithm(const asn1::PKIX1Explicit88::AlgorithmIdentifier& value) {
    const auto der = asn1::encode(value);
    return der ? DigestAlgorithm::from_der(*der) : der.error();
}

inline Result<SignatureAlgorithm> to_signature_algorithm(const asn1::PKIX1Explicit88::AlgorithmIdentifier& value) {
    const auto der = asn1::encode(value);
    return der ? SignatureAlgorithm::from_der(*der) : der.error();
}

/// Combines a CMS signer's signature and digest algorithms. In CMS, rsaEncryption means PKCS #1 v1.5 with `digest`
/// (RFC 3370 §3.2), and Windows writes id-ecPublicKey for ECDSA with it. Fails also if `value` names a different hash.
/// If `value` names no hash, as with Ed25519, it fails when `digest` is SHA-1, MD5 or MD2, because `verify` would never
/// see that weak hash.
inline Result<SignatureAlgorithm> to_signature_algorithm(const asn1::PKIX1Explicit88::AlgorithmIdentifier& value,
                                                         const asn1::PKIX1Explicit88::AlgorithmIdentifier& digest) {
    const auto der = asn1::encode(value);
    if (!der) return der.error();
    const auto hash = to_digest_algorithm(digest);
    return hash ? detail::signature_with_digest(*der, *hash) : hash.error();
}

/// Verifies a signature, given a message's own fields. An unusable algorithm or unused signature bits give findings.
inline Verdict verify(ByteView message, const asn1::Bits& signature,
                      const asn1::PKIX1Explicit88::AlgorithmIdentifier& algorithm, const PublicKey& key,
                      const Policy& policy = {}) {
    return detail::verify_as_written(message, signature.octets(), signature.size(), asn1::encode(algorithm), key,
                                     policy);
}

/// Returns the value of the extension with that OID, as a view into the list. Fails with `absent` if there is no such
/// extension, and with `ambiguous` if there are several.
inline Result<ByteView> find_extension(
    const std::vector<asn1::PKIX1Explicit88::Extension>& extensions KEYCODEC_BORROWED, const asn1::Oid& oid) {
    constexpr auto id = &asn1::PKIX1Explicit88::Extension::extnID;
    const auto count = static_cast<std::size_t>(std::ranges::count(extensions, oid, id));
    if (count != 1) return detail::not_one_extension(oid, count);
    return ByteView(std::ranges::find(extensions, oid, id)->extnValue);
}

/// Searches an OPTIONAL list of extensions. Fails with `absent` if the list is left out.
template <std::derived_from<std::vector<asn1::PKIX1Explicit88::Extension>> List>
Result<ByteView> find_extension(const std::optional<List>& extensions KEYCODEC_BORROWED, const asn1::Oid& oid) {
    return extensions ? find_extension(*extensions, oid) : detail::not_one_extension(oid, 0);
}

}  // namespace keycodec
#endif
