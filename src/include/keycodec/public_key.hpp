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

/// A SubjectPublicKeyInfo. The `from_*` functions check only syntax and limits, so that `check` can explain a bad key.
/// Pass an untrusted key through `load_public_key` or `check` before you use it.
class KEYCODEC_API PublicKey : public KeyInfo {
public:
    /// Reads a SubjectPublicKeyInfo, with one allocation. A key of an unknown algorithm is kept as it is.
    static Result<PublicKey> from_der(ByteView der, const Limits& limits = {});

    /// Reads an RSAPublicKey.
    static Result<PublicKey> from_pkcs1(ByteView der, const Limits& limits = {});

    /// `algorithm` may be RSA (the default), RSASSA-PSS without restrictions, or RSAES-OAEP.
    static Result<PublicKey> from_rsa(const RsaPublicNumbers& numbers, std::optional<KeyAlgorithm> algorithm = {},
                                      const Limits& limits = {});
    static Result<PublicKey> from_rsa_pss(const RsaPublicNumbers& numbers, const PssParameters& restrictions,
                                          const Limits& limits = {});

    /// Builds a DSA or Diffie-Hellman key, depending on `group`. If `group` is nullopt, it builds a DSA key that
    /// inherits its group from its issuer.
    static Result<PublicKey> from_public_value(const std::optional<DomainParameters>& group, ByteView y);

    /// Builds a KEA key. `y` is written as it is given, including any leading zeros.
    static Result<PublicKey> from_kea(const KeaDomainId& domain, ByteView y);

    /// `algorithm` may be EC (the default), ecDH or ecMQV. If `curve` is nullopt, the key inherits its curve.
    static Result<PublicKey> from_ec_point(Curve curve, ByteView point, std::optional<KeyAlgorithm> algorithm = {});
    static Result<PublicKey> from_ec_point(const std::optional<DomainParameters>& curve, ByteView point,
                                           std::optional<KeyAlgorithm> algorithm = {});

    /// Builds a key that is a plain string of octets: a key of RFC 8410, or a post-quantum key.
    static Result<PublicKey> from_octets(KeyAlgorithm algorithm, ByteView octets);

    /// Returns nullopt if this is not an RSA key, if it is malformed, or if a number is negative.
    [[nodiscard]] std::optional<RsaPublicNumbers> rsa() const;

    /// Returns the y of a DSA, Diffie-Hellman or KEA key. Returns nullopt for any other kind of key, if the key is
    /// malformed, or if y is negative.
    [[nodiscard]] std::optional<Bytes> public_value() const;

    /// Returns the contents of subjectPublicKey, such as the encoded point of an EC key or the key itself for RFC 8410.
    [[nodiscard]] ByteView octets() const noexcept;

    /// Returns true if this DSA or EC key omits its parameters, and so inherits them from its issuer.
    [[nodiscard]] bool inherits_parameters() const noexcept;

    /// Returns the key with `parameters`, unchecked. Use it to complete a key that inherits its parameters, or to write
    /// the same parameters another way, such as a curve by its name. Fails if the key has different parameters.
    [[nodiscard]] Result<PublicKey> with_parameters(const DomainParameters& parameters) const;

    /// Returns a copy of this EC key with its point in `form`. Fails if the point is not on the curve.
    [[nodiscard]] Result<PublicKey> with_point_form(PointForm form) const;

    /// Returns the SubjectPublicKeyInfo, byte for byte as it was read.
    [[nodiscard]] ByteView der() const noexcept;
    [[nodiscard]] std::string to_pem() const;

    /// These write an RSAPublicKey. They fail for any algorithm but plain RSA, since PKCS #1 can't carry a restriction.
    [[nodiscard]] Result<Bytes> to_pkcs1() const;
    [[nodiscard]] Result<std::string> to_pkcs1_pem() const;

    /// Returns the SHA-256 of der(). Fails only if the context has no SHA-256.
    [[nodiscard]] Result<Bytes> fingerprint(const CryptoContext& crypto = {}) const;

    /// Returns the SHA-1 of octets(), as in a subjectKeyIdentifier (RFC 5280 §4.2.1.2, method 1). Fails only if the
    /// context has no SHA-1.
    [[nodiscard]] Result<Bytes> key_id(const CryptoContext& crypto = {}) const;

private:
    friend detail::Access;
    using KeyInfo::KeyInfo;
};

/// Returns true if both keys have the same numbers. It ignores the point form, whether a curve is named or explicit,
/// and any restriction to one scheme.
KEYCODEC_API bool same_key(const PublicKey& a, const PublicKey& b);

}  // namespace keycodec
#endif
