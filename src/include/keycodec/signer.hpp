/// A key that signs, wherever it is kept: in memory, behind an EVP_PKEY, or in an HSM or a KMS.
#pragma once

#include <keycodec/asn1.hpp>
#include <keycodec/verify.hpp>

struct evp_pkey_st;  // OpenSSL's EVP_PKEY

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace issuing {
struct SignerData;
}

/// A key with the algorithm that it signs by. It is immutable and cheap to copy. Several threads may use it at once, if
/// its callback or its EVP_PKEY allows that. Making one never fails. If its key can't sign, each use says why.
class KEYCODEC_API Signer {
public:
    /// Returns the signature over `input`. For a failure, it may return any Error, or throw.
    using Callback = std::function<Result<Bytes>(ByteView input, const SignatureAlgorithm& algorithm)>;

    /// What a callback gets. A digest is bare, without RSA's DigestInfo.
    enum class Takes : std::uint8_t { message, digest };

    /// How a callback writes the r and s of DSA and ECDSA. It makes no difference to other algorithms.
    enum class Returns : std::uint8_t { der, fixed_width };

    Signer(const PrivateKey& key);  // NOLINT(google-explicit-constructor): a key is passed where a signer is wanted

    /// The signer keeps a reference to the EVP_PKEY, and never asks it for its private half. Give `public_key` if the
    /// EVP_PKEY will not export even its public half.
    explicit Signer(evp_pkey_st& key, const std::optional<PublicKey>& public_key = {});

    Signer(const PublicKey& key, Callback callback, Takes takes = Takes::message, Returns returns = Returns::der);

    /// Returns a signer with the same key, and that algorithm in place of the default.
    [[nodiscard]] Signer with_algorithm(const SignatureAlgorithm& algorithm) const;

    [[nodiscard]] Result<PublicKey> public_key() const;

    /// The default is the key's own scheme, with SHA-256, or with SHA-384 or SHA-512 if the key is as strong as those.
    /// A plain RSA key gets PKCS #1 v1.5. A restricted RSASSA-PSS key gets its own parameters.
    [[nodiscard]] Result<SignatureAlgorithm> algorithm() const;

    /// Returns the signature as a certificate would carry it. The key and the algorithm are checked first, as by
    /// `keycodec::sign`. What an EVP_PKEY or a callback returns is verified. If it fails, throws, or returns a
    /// signature that does not hold, the error is `signer_failed`.
    [[nodiscard]] Result<Bytes> sign(ByteView message, const Policy& policy = {}) const;

    /// Signs the DER of a value of any generated type, such as the ResponseData of OCSP. The value is held to its
    /// module, and to no rule. So use <keycodec/issuing.hpp> for a certificate, a request or a CRL.
    template <class T>
    [[nodiscard]] Result<asn1::Bits> sign_value(const T& value, const Policy& policy = {}) const {
        return asn1::encode(value, policy.limits)
            .and_then([&](const Bytes& der) { return sign(der, policy); })
            .transform([](const Bytes& signature) { return asn1::Bits(signature); });
    }

private:
    friend detail::Access;
    explicit Signer(std::shared_ptr<const issuing::SignerData> data) : data_(std::move(data)) {}
    std::shared_ptr<const issuing::SignerData> data_;
};

}  // namespace keycodec
#endif
