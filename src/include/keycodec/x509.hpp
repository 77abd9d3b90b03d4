/// Certificates, CRLs and certification requests, as far as keys and signatures go.
///
/// Reading checks syntax and limits only, so that a bad object can be explained. Dates, serial numbers, CRL entries
/// and other extensions are carried, not judged.
#pragma once

#include <keycodec/key_usage.hpp>
#include <keycodec/public_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace x509 {
struct SignedData;
}

struct BasicConstraints {
    bool ca = false;
    std::optional<std::uint64_t> path_length{};  ///< None if it is absent, negative or beyond 64 bits.

    bool operator==(const BasicConstraints&) const = default;
};

/// What the three have in common.
///
/// Names come as text, in the order of their encoding: "C=US, O=Example, CN=Root". The text is UTF-8, with control
/// characters and the separators escaped by a backslash, so it is safe to print. It is made on each call.
class KEYCODEC_API SignedObject {
public:
    /// The whole object, byte for byte as it was read.
    [[nodiscard]] ByteView der() const noexcept;
    [[nodiscard]] std::string to_pem() const;

    /// The part that the signature covers.
    [[nodiscard]] ByteView signed_bytes() const noexcept;
    [[nodiscard]] ByteView signature_value() const noexcept;

    /// Fails if the algorithm is unknown or its parameters are unusable.
    [[nodiscard]] Result<SignatureAlgorithm> signature_algorithm() const;

    /// The identifier beside the signature, and its copy inside the signed part. A request has only the one.
    [[nodiscard]] AlgorithmIdentifier signature_identifier() const;
    [[nodiscard]] AlgorithmIdentifier inner_signature_identifier() const;

protected:
    explicit SignedObject(std::shared_ptr<const x509::SignedData> data) : data_(std::move(data)) {}

private:
    friend detail::Access;
    std::shared_ptr<const x509::SignedData> data_;
};

/// What a certificate says about its subject, or a request asks to have said.
class KEYCODEC_API SignedSubject : public SignedObject {
public:
    [[nodiscard]] std::string subject() const;
    [[nodiscard]] PublicKey public_key() const noexcept;

    /// None if the extension is absent. A malformed one gives KeyUsage::none, which permits nothing.
    [[nodiscard]] std::optional<KeyUsage> key_usage() const noexcept;
    [[nodiscard]] std::optional<BasicConstraints> basic_constraints() const noexcept;

protected:
    using SignedObject::SignedObject;
};

class KEYCODEC_API Certificate : public SignedSubject {
public:
    /// Reads version 1, 2 or 3, as a rule with one allocation.
    static Result<Certificate> from_der(ByteView der, const Limits& limits = {});

    [[nodiscard]] int version() const noexcept;  ///< 1, 2 or 3.
    [[nodiscard]] std::string issuer() const;

private:
    friend detail::Access;
    using SignedSubject::SignedSubject;
};

/// A PKCS #10 request. Its extensions are those of its extensionRequest attribute.
class KEYCODEC_API CertificateRequest : public SignedSubject {
public:
    static Result<CertificateRequest> from_der(ByteView der, const Limits& limits = {});

private:
    friend detail::Access;
    using SignedSubject::SignedSubject;
};

class KEYCODEC_API Crl : public SignedObject {
public:
    /// Its entries are checked for syntax, and take no memory beyond the copy of `der`.
    static Result<Crl> from_der(ByteView der, const Limits& limits = {});

    [[nodiscard]] std::string issuer() const;

private:
    friend detail::Access;
    using SignedObject::SignedObject;
};

}  // namespace keycodec
#endif
