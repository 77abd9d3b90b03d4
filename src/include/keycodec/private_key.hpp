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
        Secret coefficient;  ///< As RFC 8017 §3.2 has it: qInv for the second factor, empty for the first.
    };

    RsaPublicNumbers public_numbers;
    Secret private_exponent;
    std::vector<Factor> factors;  ///< Two or more. Given none, `from_rsa` finds the two.
};

/// One of a OneAsymmetricKey's attributes.
struct Attribute {
    std::string oid;            ///< Dotted.
    std::vector<Bytes> values;  ///< The DER of each.

    bool operator==(const Attribute&) const = default;
};

/// A private key. Its memory is wiped when the last copy goes.
///
/// Reading and building check syntax and limits, and derive the public key. A key from outside goes through
/// `load_private_key` or `check` before it is used. The CryptoContext of the options must outlive the key.
class KEYCODEC_API PrivateKey : public KeyInfo {
public:
    /// Reads DER or BER: OneAsymmetricKey, EncryptedPrivateKeyInfo, ECPrivateKey, RSAPrivateKey, or OpenSSL's DSA form.
    static Result<PrivateKey> from_der(ByteView der, const ReadOptions& options = {});

    /// `algorithm` is as for PublicKey::from_rsa.
    static Result<PrivateKey> from_rsa(const RsaPrivateNumbers& numbers, std::optional<KeyAlgorithm> algorithm = {},
                                       const ReadOptions& options = {});
    static Result<PrivateKey> from_rsa_pss(const RsaPrivateNumbers& numbers, const PssParameters& restrictions,
                                           const ReadOptions& options = {});

    /// A DSA, Diffie-Hellman or EC key, as the parameters are. `algorithm` may make an EC key ecDH or ecMQV.
    static Result<PrivateKey> from_scalar(const DomainParameters& parameters, const Secret& scalar,
                                          std::optional<KeyAlgorithm> algorithm = {}, const ReadOptions& options = {});

    /// A key of RFC 8410, or any other whose private key is a string of octets. For ML-DSA and ML-KEM, the DER of
    /// their CHOICE of seed and expanded key.
    static Result<PrivateKey> from_octets(KeyAlgorithm algorithm, const Secret& octets,
                                          const ReadOptions& options = {});

    /// The public key, derived from the private one; an attached key is never taken on trust.
    /// Fails if this key is malformed or out of range, or there is no arithmetic for its algorithm.
    [[nodiscard]] Result<PublicKey> public_key() const;

    /// None if the key is of another family, or malformed.
    [[nodiscard]] std::optional<RsaPrivateNumbers> rsa() const;

    /// What from_scalar or from_octets takes. None for RSA, or if the key is malformed.
    [[nodiscard]] std::optional<Secret> secret() const;

    [[nodiscard]] std::vector<Attribute> attributes() const;
    [[nodiscard]] bool was_encrypted() const noexcept;

    /// Gives an EC key the curve that it lacks, or writes the same parameters another way. Fails if it has others.
    [[nodiscard]] Result<PrivateKey> with_parameters(const DomainParameters& parameters) const;

    /// The same EC key, with its public point to be written in that form.
    [[nodiscard]] Result<PrivateKey> with_point_form(PointForm form) const;

    /// Writes DER, and mends what has one right answer: the scalar's length, a missing or mistagged public key,
    /// the version, RSA's NULL, an early library's layout. Fails for a key that is malformed or contradicts itself, and
    /// for a form that can't express it.
    [[nodiscard]] Result<Secret> to_der(PrivateKeyForm form = PrivateKeyForm::pkcs8) const;
    [[nodiscard]] Result<Secret> to_pem(PrivateKeyForm form = PrivateKeyForm::pkcs8) const;

    /// What `ReadOptions::raw` reads: an EC scalar at its curve's width, a string of octets, or a seed. A key without
    /// its seed gives its expanded form. Fails as `to_der` does, and for RSA, DSA, Diffie-Hellman and restricted keys.
    [[nodiscard]] Result<Secret> to_raw() const;

    /// PKCS #8 inside an EncryptedPrivateKeyInfo: PBES2 with AES-256-CBC and 600,000 rounds of PBKDF2-HMAC-SHA-256,
    /// which take about a tenth of a second. `form` is one of the two of PKCS #8, and the password is not empty.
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
