/// Verifies and makes signatures. This is not path validation: no trust, dates, revocation or constraints.
///
/// A key keeps what OpenSSL has prepared for it, so keep a key that is used again.
#pragma once

#include <keycodec/issuers.hpp>
#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

struct [[nodiscard]] Verdict {
    /// The signature was computed and holds under a sound key, and no finding is an error.
    /// No policy can make this true for a signature that failed or was not checked.
    bool verified = false;
    Findings findings{};

    explicit operator bool() const noexcept { return verified; }
};

/// Verifies a certificate or CRL against each candidate among the issuers, or with none, against its own key.
/// A request is verified against its own key; given issuers, that key must be one of theirs.
///
/// This applies the signature rules and `strength.broken-hash`, and takes NULL for absent parameters and the reverse.
/// `check` with issuers is the full verdict.
KEYCODEC_API Verdict verify(const SignedObject& object, const Issuers& issuers = {}, const Policy& policy = {});

/// Verifies a detached signature. For DSA and ECDSA it is DER; SignatureValue converts the fixed-width form.
KEYCODEC_API Verdict verify(ByteView message, ByteView signature, const SignatureAlgorithm& algorithm,
                            const PublicKey& key, const Policy& policy = {});

/// Makes a signature value as a certificate would carry it. Refuses, with ErrorCode::rejected, a key with an error
/// finding, a key that can't make this algorithm, and MD2 or MD5 unless the policy allows them.
KEYCODEC_API Result<Bytes> sign(ByteView message, const SignatureAlgorithm& algorithm, const PrivateKey& key,
                                const Policy& policy = {});

/// The same two for a message of any size, which is hashed as it comes. EdDSA and the post-quantum algorithms take it
/// whole, so for them it is held in memory, up to `Limits::message_bytes`. They fail if it can't be read.
KEYCODEC_API Result<Verdict> verify_stream(const Source& message, ByteView signature,
                                           const SignatureAlgorithm& algorithm, const PublicKey& key,
                                           const Policy& policy = {});
KEYCODEC_API Result<Bytes> sign_stream(const Source& message, const SignatureAlgorithm& algorithm,
                                       const PrivateKey& key, const Policy& policy = {});

// For <keycodec/asn1_x509.hpp>. An identifier is the DER of an AlgorithmIdentifier.
namespace detail {
KEYCODEC_API Result<SignatureAlgorithm> signature_with_digest(ByteView identifier, const DigestAlgorithm& digest);
KEYCODEC_API Verdict verify_as_written(ByteView message, ByteView signature, std::size_t signature_bits,
                                       const Result<Bytes>& identifier, const PublicKey& key, const Policy& policy);
}  // namespace detail

}  // namespace keycodec
#endif
