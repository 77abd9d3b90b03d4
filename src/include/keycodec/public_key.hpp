/// Public keys.
#pragma once

#include <keycodec/parameters.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

struct RsaPublicNumbers {
    Bytes modulus;
    Bytes exponent;

    bool operator==(const RsaPublicNumbers&) const = default;
};

/// A SubjectPublicKeyInfo.
///
/// Reading and building check syntax and limits only, so that a bad key can be explained. A key from a stranger
/// goes through `load_public_key` or `check` before it is used.
class KEYCODEC_API PublicKey : public KeyInfo {
public:
    /// Reads a SubjectPublicKeyInfo, with one allocation. A key of an unknown algorithm is kept as it is.
    static Result<PublicKey> from_der(ByteView der, const Limits& limits = {});

    /// Reads an RSAPublicKey.
    static Result<PublicKey> from_pkcs1(ByteView der, const Limits& limits = {});

    /// `algorithm` is RSA by default, or RSASSA-PSS without restrictions, or RSAES-OAEP.
    static Result<PublicKey> from_rsa(const RsaPublicNumbers& numbers, std::optional<KeyAlgorithm> algorithm = {},
                                      const Limits& limits = {});
    static Result<PublicKey> from_rsa_pss(const RsaPublicNumbers& numbers, const PssParameters& restrictions,
                                          const Limits& limits = {});

    /// A DSA or Diffie-Hellman key, as the group is. Without a group, a DSA key that inherits it.
    static Result<PublicKey> from_public_value(const std::optional<DomainParameters>& group, ByteView y);

    /// `y` is written as it is given, leading zeros included.
    static Result<PublicKey> from_kea(const KeaDomainId& domain, ByteView y);

    /// `algorithm` is EC by default, or ecDH, or ecMQV. Without a curve, a key that inherits it.
    static Result<PublicKey> from_ec_point(Curve curve, ByteView point, std::optional<KeyAlgorithm> algorithm = {});
    static Result<PublicKey> from_ec_point(const std::optional<DomainParameters>& curve, ByteView point,
                                           std::optional<KeyAlgorithm> algorithm = {});

    /// A key that is a plain string of octets: those of RFC 8410, and the post-quantum ones.
    static Result<PublicKey> from_octets(KeyAlgorithm algorithm, ByteView octets);

    /// None if the key is of another family or malformed, or a number is negative.
    [[nodiscard]] std::optional<RsaPublicNumbers> rsa() const;

    /// The y of DSA, Diffie-Hellman or KEA. None as for rsa().
    [[nodiscard]] std::optional<Bytes> public_value() const;

    /// The contents of subjectPublicKey: the encoded point of an EC key, or the key itself for RFC 8410.
    [[nodiscard]] ByteView octets() const noexcept;

    /// Whether this DSA or EC key leaves its parameters to its issuer.
    [[nodiscard]] bool inherits_parameters() const noexcept;

    /// Completes a key that inherits, or writes the same parameters another way, such as a curve by its name.
    /// Fails if the key has other parameters. The result is not checked.
    [[nodiscard]] Result<PublicKey> with_parameters(const DomainParameters& parameters) const;

    /// The same EC key with its point in that form. Fails if the point is not on the curve.
    [[nodiscard]] Result<PublicKey> with_point_form(PointForm form) const;

    /// The SubjectPublicKeyInfo, byte for byte as it was read.
    [[nodiscard]] ByteView der() const noexcept;
    [[nodiscard]] std::string to_pem() const;

    /// The RSAPublicKey. Fails for any algorithm but RSA, since PKCS #1 can't carry a restriction.
    [[nodiscard]] Result<Bytes> to_pkcs1() const;
    [[nodiscard]] Result<std::string> to_pkcs1_pem() const;

    /// The SHA-256 of der(). Fails only if the context has no SHA-256.
    [[nodiscard]] Result<Bytes> fingerprint(const CryptoContext& crypto = {}) const;

    /// The SHA-1 of octets(), as in a subjectKeyIdentifier (RFC 5280 §4.2.1.2, method 1). Fails likewise.
    [[nodiscard]] Result<Bytes> key_id(const CryptoContext& crypto = {}) const;

private:
    friend detail::Access;
    using KeyInfo::KeyInfo;
};

/// Whether both have the same numbers. Point form, curve spelling and restrictions to a scheme make no difference.
KEYCODEC_API bool same_key(const PublicKey& a, const PublicKey& b);

}  // namespace keycodec
#endif
