/// Verifies and makes signatures. This is not path validation: nothing checks trust, dates, revocation or constraints.
/// A key caches the OpenSSL objects that its first use prepares, so keep a key that you will use again.
#pragma once

#include <keycodec/issuers.hpp>
#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// The outcome of verifying a signature. If it is false, `findings` says why.
struct [[nodiscard]] Verdict {
    /// True if the signature was checked and is valid, the key is sound, and no finding is an error. No policy can make
    /// this true for a signature that failed or was not checked.
    bool verified = false;
    Findings findings{};

    explicit operator bool() const noexcept { return verified; }
};

/// Verifies a certificate or CRL against each issuer that may have signed it. If `issuers` is left out, a certificate
/// is verified against its own key. A request is always verified against its own key. If you give `issuers` with a
/// request, its key must be one of theirs.
///
/// Only the signature rules and `strength.broken-hash` apply, and NULL and absent parameters are interchangeable. To
/// apply all the rules, call `check` with issuers.
KEYCODEC_API Verdict verify(const SignedObject& object, const Issuers& issuers = {}, const Policy& policy = {});

/// Verifies a detached signature. A DSA or ECDSA signature must be DER. SignatureValue converts the fixed-width form.
KEYCODEC_API Verdict verify(ByteView message, ByteView signature, const SignatureAlgorithm& algorithm,
                            const PublicKey& key, const Policy& policy = {});

/// Returns the signature value as a certificate would carry it. Fails with ErrorCode::rejected if the key has an error
/// finding or does not suit the algorithm. It also refuses MD2 and MD5, unless the policy allows them.
KEYCODEC_API Result<Bytes> sign(ByteView message, const SignatureAlgorithm& algorithm, const PrivateKey& key,
                                const Policy& policy = {});

/// These verify and sign a message of any size, and hash it as it is read. They fail if `message` can't be read. EdDSA
/// and the post-quantum algorithms need the whole message, so it is held in memory, up to `Limits::message_bytes`.
KEYCODEC_API Result<Verdict> verify_stream(const Source& message, ByteView signature,
                                           const SignatureAlgorithm& algorithm, const PublicKey& key,
                                           const Policy& policy = {});
KEYCODEC_API Result<Bytes> sign_stream(const Source& message, const SignatureAlgorithm& algorithm,
                                       const PrivateKey& key, const Policy& policy = {});

/// These take the digest of the message in its place, and give the same results as `verify` and `sign`. A digest of the
/// wrong length is refused. So is any digest for EdDSA and the post-quantum algorithms, which need the message.
///
/// Verify only a digest that you computed. For a digest of their own choice, anyone can forge DSA and ECDSA.
KEYCODEC_API Verdict verify_digest(ByteView digest, ByteView signature, const SignatureAlgorithm& algorithm,
                                   const PublicKey& key, const Policy& policy = {});
KEYCODEC_API Result<Bytes> sign_digest(ByteView digest, const SignatureAlgorithm& algorithm, const PrivateKey& key,
                                       const Policy& policy = {});

// For <keycodec/asn1_x509.hpp> and the tool. An identifier is the DER of an AlgorithmIdentifier.
namespace detail {
KEYCODEC_API std::optional<Error> digest_fault(ByteView digest, const SignatureAlgorithm& algorithm);
KEYCODEC_API Result<SignatureAlgorithm> signature_with_digest(ByteView identifier, const DigestAlgorithm& digest);
KEYCODEC_API Verdict verify_as_written(ByteView message, ByteView signature, std::size_t signature_bits,
                                       const Result<Bytes>& identifier, const PublicKey& key, const Policy& policy);
}  // namespace detail

}  // namespace keycodec
#endif
