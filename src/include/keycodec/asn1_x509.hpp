/// From the generated types of RFC 5280, as a protocol's messages hold them, to the library's own classes.
#pragma once

#include <keycodec/asn1/PKIX1Explicit88.hpp>
#include <keycodec/asn1_received.hpp>
#include <keycodec/verify.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// A certificate that is a part of the message, with its signed part as that came. Like `Certificate::from_der`, it
/// checks syntax and limits only, and refuses a signed part in BER. It fails as `bytes_of` does for a copy of a part.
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

/// It checks syntax and limits only, as `PublicKey::from_der` does.
inline Result<PublicKey> to_public_key(const asn1::PKIX1Explicit88::SubjectPublicKeyInfo& value,
                                       const Limits& limits = {}) {
    const auto der = asn1::encode(value, limits);
    return der ? PublicKey::from_der(*der, limits) : der.error();
}

/// These two fail if the algorithm is unknown or its parameters are unusable.
inline Result<DigestAlgorithm> to_digest_algorithm(const asn1::PKIX1Explicit88::AlgorithmIdentifier& value) {
    const auto der = asn1::encode(value);
    return der ? DigestAlgorithm::from_der(*der) : der.error();
}

inline Result<SignatureAlgorithm> to_signature_algorithm(const asn1::PKIX1Explicit88::AlgorithmIdentifier& value) {
    const auto der = asn1::encode(value);
    return der ? SignatureAlgorithm::from_der(*der) : der.error();
}

/// For CMS, which names the hash apart. There, rsaEncryption stands for PKCS #1 v1.5 with that hash (RFC 3370 §3.2).
/// Fails too if the algorithm has another hash of its own. One that has none, such as Ed25519, is
/// refused beside SHA-1, MD5 or MD2, since `verify` would not see that hash.
inline Result<SignatureAlgorithm> to_signature_algorithm(const asn1::PKIX1Explicit88::AlgorithmIdentifier& value,
                                                         const asn1::PKIX1Explicit88::AlgorithmIdentifier& digest) {
    const auto der = asn1::encode(value);
    if (!der) return der.error();
    const auto hash = to_digest_algorithm(digest);
    return hash ? detail::signature_with_digest(*der, *hash) : hash.error();
}

/// Verifies a signature as a message carries it. An unusable algorithm or unused bits are findings.
inline Verdict verify(ByteView message, const asn1::Bits& signature,
                      const asn1::PKIX1Explicit88::AlgorithmIdentifier& algorithm, const PublicKey& key,
                      const Policy& policy = {}) {
    return detail::verify_as_written(message, signature.octets(), signature.size(), asn1::encode(algorithm), key,
                                     policy);
}

/// The value of the one extension with that OID, as a view into the list. Fails with `absent` if there is none, and
/// with `ambiguous` if there are several.
inline Result<ByteView> find_extension(
    const std::vector<asn1::PKIX1Explicit88::Extension>& extensions KEYCODEC_BORROWED, const asn1::Oid& oid) {
    constexpr auto id = &asn1::PKIX1Explicit88::Extension::extnID;
    const auto count = static_cast<std::size_t>(std::ranges::count(extensions, oid, id));
    if (count != 1) return detail::not_one_extension(oid, count);
    return ByteView(std::ranges::find(extensions, oid, id)->extnValue);
}

/// The same for an OPTIONAL list.
template <std::derived_from<std::vector<asn1::PKIX1Explicit88::Extension>> List>
Result<ByteView> find_extension(const std::optional<List>& extensions KEYCODEC_BORROWED, const asn1::Oid& oid) {
    return extensions ? find_extension(*extensions, oid) : detail::not_one_extension(oid, 0);
}

}  // namespace keycodec
#endif
