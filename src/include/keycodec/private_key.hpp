/// Private keys.
#pragma once

#include <keycodec/public_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

enum class PrivateKeyForm : std::uint8_t {
    pkcs8,     ///< PrivateKeyInfo, version 0, byte for byte as OpenSSL writes it.
    pkcs8_v2,  ///< OneAsymmetricKey with the public key.
    pkcs1,     ///< RSAPrivateKey. It has no room for attributes.
    sec1,      ///< ECPrivateKey with the curve and the public key. It has no room for attributes.
};

struct RsaPrivateNumbers {
    struct Factor {
        Secret prime;
        Secret exponent;     ///< d mod (prime − 1).
        Secret coefficient;  ///< Empty for the first factor, and qInv for the second (RFC 8017 §3.2).
    };

    RsaPublicNumbers public_numbers;
    Secret private_exponent;
    std::vector<Factor> factors;  ///< Two or more. If it is empty, `from_rsa` computes the two factors.
};

/// One of a OneAsymmetricKey's attributes.
struct Attribute {
    std::string oid;            ///< In dotted form.
    std::vector<Bytes> values;  ///< The DER of each value.

    bool operator==(const Attribute&) const = default;
};

/// A private key. Its memory is wiped when the last copy is destroyed.
///
/// The `from_*` functions check only syntax and limits, and derive the public key. Pass an untrusted key through
/// `load_private_key` or `check` before you use it. The CryptoContext in the options must outlive the key.
class KEYCODEC_API PrivateKey : public KeyInfo {
public:
    /// Reads DER or BER: OneAsymmetricKey, EncryptedPrivateKeyInfo, ECPrivateKey, RSAPrivateKey, or OpenSSL's DSA form.
    static Result<PrivateKey> from_der(ByteView der, const ReadOptions& options = {});

    /// `algorithm` may be RSA (the default), RSASSA-PSS without restrictions, or RSAES-OAEP.
    static Result<PrivateKey> from_rsa(const RsaPrivateNumbers& numbers, std::optional<KeyAlgorithm> algorithm = {},
                                       const ReadOptions& options = {});
    static Result<PrivateKey> from_rsa_pss(const RsaPrivateNumbers& numbers, const PssParameters& restrictions,
                                           const ReadOptions& options = {});

    /// Builds a DSA, Diffie-Hellman or EC key, depending on `parameters`. `algorithm` may make an EC key ecDH or ecMQV.
    static Result<PrivateKey> from_scalar(const DomainParameters& parameters, const Secret& scalar,
                                          std::optional<KeyAlgorithm> algorithm = {}, const ReadOptions& options = {});

    /// Builds a key whose private part is a string of octets, such as a key of RFC 8410. For ML-DSA and ML-KEM,
    /// `octets` is the DER of their CHOICE of seed and expanded key.
    static Result<PrivateKey> from_octets(KeyAlgorithm algorithm, const Secret& octets,
                                          const ReadOptions& options = {});

    /// Returns the public key that was derived from the private key. An attached public key is never taken on trust.
    /// Fails if this key is malformed or out of range, or if the library can't compute with its algorithm.
    [[nodiscard]] Result<PublicKey> public_key() const;

    /// Returns nullopt if this is not an RSA key, or if it is malformed.
    [[nodiscard]] std::optional<RsaPrivateNumbers> rsa() const;

    /// Returns the value that `from_scalar` or `from_octets` takes, or nullopt for an RSA key or a malformed key.
    [[nodiscard]] std::optional<Secret> secret() const;

    [[nodiscard]] std::vector<Attribute> attributes() const;
    [[nodiscard]] bool was_encrypted() const noexcept;

    /// Returns the key with `parameters`. Use it to give an EC key the curve that it lacks, or to write the same
    /// parameters another way. Fails if the key has different parameters.
    [[nodiscard]] Result<PrivateKey> with_parameters(const DomainParameters& parameters) const;

    /// Returns a copy of this EC key whose public point will be written in `form`.
    [[nodiscard]] Result<PrivateKey> with_point_form(PointForm form) const;

    /// These write the key, and repair the faults that have only one right answer: the scalar's length, a missing or
    /// mistagged public key, the version, RSA's NULL, and a layout from before the key's standard. They fail if the key
    /// is malformed or contradicts itself, or if `form` can't express it.
    [[nodiscard]] Result<Secret> to_der(PrivateKeyForm form = PrivateKeyForm::pkcs8) const;
    [[nodiscard]] Result<Secret> to_pem(PrivateKeyForm form = PrivateKeyForm::pkcs8) const;

    /// Writes the form that `ReadOptions::raw` reads: an EC scalar at its curve's width, a string of octets, or a seed.
    /// An ML-DSA or ML-KEM key without its seed gives its expanded form. Fails as `to_der` does, and also for RSA, DSA,
    /// Diffie-Hellman and restricted keys.
    [[nodiscard]] Result<Secret> to_raw() const;

    /// These write an EncryptedPrivateKeyInfo: PBES2 with AES-256-CBC and 600,000 rounds of PBKDF2-HMAC-SHA-256. That
    /// takes about a tenth of a second. They fail if the password is empty, or `form` is not `pkcs8` or `pkcs8_v2`.
    [[nodiscard]] Result<Bytes> to_encrypted_der(const Secret& password,
                                                 PrivateKeyForm form = PrivateKeyForm::pkcs8) const;
    [[nodiscard]] Result<std::string> to_encrypted_pem(const Secret& password,
                                                       PrivateKeyForm form = PrivateKeyForm::pkcs8) const;

private:
    friend detail::Access;
    using KeyInfo::KeyInfo;
};

}  // namespace keycodec
#endif
