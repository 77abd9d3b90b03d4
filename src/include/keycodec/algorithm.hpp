/// The algorithms and curves that the ASN.1 modules declare. Each class is a small handle on a static table. Its `find`
/// takes a name, an alias or a dotted OID, in any letter case.
#pragma once

#include <keycodec/options.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace tables {
struct Curve;
struct DigestAlgorithm;
struct KeyAgree;
struct KeyWrap;
struct PublicKey;
struct SignatureAlgorithm;
}  // namespace tables

/// An AlgorithmIdentifier as it was in the input, whether or not the library knows the algorithm.
struct AlgorithmIdentifier {
    std::string oid;   ///< In dotted form.
    Bytes parameters;  ///< The DER of the parameters, or empty if they are absent.

    bool operator==(const AlgorithmIdentifier&) const = default;
};

/// A kind of key: "RSA", "RSASSA-PSS", "DSA", "DH", "KEA", "EC", "ecDH", "X25519", "Ed448", "ML-DSA-44" and so on.
class KEYCODEC_API KeyAlgorithm {
public:
    static std::optional<KeyAlgorithm> find(std::string_view name) noexcept;
    static std::vector<KeyAlgorithm> all();

    [[nodiscard]] std::string_view name() const noexcept;
    [[nodiscard]] std::string_view oid() const noexcept;
    [[nodiscard]] std::span<const std::string_view> aliases() const noexcept;
    [[nodiscard]] std::string_view reference() const noexcept;

    bool operator==(const KeyAlgorithm&) const = default;

private:
    friend detail::Access;
    explicit KeyAlgorithm(const tables::PublicKey* data) : data_(data) {}
    const tables::PublicKey* data_;
};

/// A named curve of X9.62, NIST, SEC 2 or Brainpool.
class KEYCODEC_API Curve {
public:
    static std::optional<Curve> find(std::string_view name) noexcept;
    static std::vector<Curve> all();

    [[nodiscard]] std::string_view name() const noexcept;
    [[nodiscard]] std::string_view oid() const noexcept;
    [[nodiscard]] std::span<const std::string_view> aliases() const noexcept;
    [[nodiscard]] std::size_t field_bits() const noexcept;
    [[nodiscard]] std::size_t order_bits() const noexcept;
    [[nodiscard]] std::size_t security_bits() const noexcept;

    bool operator==(const Curve&) const = default;

private:
    friend detail::Access;
    explicit Curve(const tables::Curve* data) : data_(data) {}
    const tables::Curve* data_;
};

enum class PointForm : std::uint8_t { uncompressed, compressed };

class KEYCODEC_API DigestAlgorithm {
public:
    static std::optional<DigestAlgorithm> find(std::string_view name) noexcept;
    static std::vector<DigestAlgorithm> all();

    /// Reads an AlgorithmIdentifier whose parameters are NULL or absent.
    static Result<DigestAlgorithm> from_der(ByteView der);

    /// Writes the AlgorithmIdentifier. Its parameters are NULL for MD2 and MD5, and absent for SHA.
    [[nodiscard]] Bytes to_der() const;

    [[nodiscard]] std::string_view name() const noexcept;
    [[nodiscard]] std::string_view oid() const noexcept;
    [[nodiscard]] std::span<const std::string_view> aliases() const noexcept;
    [[nodiscard]] std::size_t size() const noexcept;  ///< The length of a digest, in octets.

    /// Hashes `message`. No policy applies, so MD5 works too. Fails only if the context lacks the algorithm.
    [[nodiscard]] Result<Bytes> digest(ByteView message, const CryptoContext& crypto = {}) const;

    bool operator==(const DigestAlgorithm&) const = default;

private:
    friend detail::Access;
    explicit DigestAlgorithm(const tables::DigestAlgorithm* data) : data_(data) {}
    const tables::DigestAlgorithm* data_;
};

/// RSASSA-PSS-params, with the mask function MGF1 and the trailer field 1. In a key, `salt_length` is a minimum.
struct PssParameters {
    DigestAlgorithm hash;
    DigestAlgorithm mask_hash;
    std::uint32_t salt_length;

    bool operator==(const PssParameters&) const = default;
};

/// A signature algorithm, with its parameters if it is RSASSA-PSS.
class KEYCODEC_API SignatureAlgorithm {
public:
    /// Finding RSASSA-PSS by name gives SHA-256 for both hashes, and 32 octets of salt. JOSE names such as "ES256" work
    /// as aliases, but only `find_jose_algorithm` checks that the key is on the curve that the name requires.
    static std::optional<SignatureAlgorithm> find(std::string_view name) noexcept;
    static std::vector<SignatureAlgorithm> all();
    static SignatureAlgorithm pss(const PssParameters& parameters) noexcept;

    /// Reads an AlgorithmIdentifier. NULL and absent parameters are interchangeable, except for RSASSA-PSS.
    static Result<SignatureAlgorithm> from_der(ByteView der);

    /// Writes the AlgorithmIdentifier, with the parameters that the current RFCs ask for.
    [[nodiscard]] Bytes to_der() const;

    [[nodiscard]] std::string_view name() const noexcept;
    [[nodiscard]] std::string_view oid() const noexcept;
    [[nodiscard]] std::span<const std::string_view> aliases() const noexcept;
    [[nodiscard]] std::string_view reference() const noexcept;

    /// Returns nullopt for an algorithm that takes the whole message instead of a digest, such as Ed25519.
    [[nodiscard]] std::optional<DigestAlgorithm> digest() const noexcept;
    [[nodiscard]] const std::optional<PssParameters>& pss_parameters() const noexcept { return pss_; }

    bool operator==(const SignatureAlgorithm&) const = default;

private:
    friend detail::Access;
    explicit SignatureAlgorithm(const tables::SignatureAlgorithm* data) noexcept;
    const tables::SignatureAlgorithm* data_;
    std::optional<PssParameters> pss_;
};

/// An S/MIME capability (RFC 8410 §9): a signature algorithm, or a key agreement with its key wrap.
class KEYCODEC_API SmimeCapability {
public:
    /// Takes, for example, ("Ed25519") or ("X25519", "aes128-wrap"). Give an unknown key wrap as its dotted OID.
    static std::optional<SmimeCapability> find(std::string_view algorithm, std::string_view key_wrap = {});
    static std::vector<SmimeCapability> all();
    static Result<SmimeCapability> from_der(ByteView der);

    [[nodiscard]] Bytes to_der() const;
    [[nodiscard]] std::string_view algorithm() const noexcept;
    [[nodiscard]] std::string_view key_wrap() const noexcept;  ///< Empty for a signature algorithm.

    bool operator==(const SmimeCapability&) const = default;

private:
    SmimeCapability() = default;
    const tables::SignatureAlgorithm* signature_ = nullptr;
    const tables::KeyAgree* agreement_ = nullptr;
    const tables::KeyWrap* wrap_ = nullptr;
    AlgorithmIdentifier other_wrap_{};
};

}  // namespace keycodec
#endif
