/// What keys have in common, and the domain parameters that they live in.
///
/// A number is unsigned and big-endian. Leading zeros are accepted, and never returned.
#pragma once

#include <array>
#include <keycodec/algorithm.hpp>
#include <keycodec/options.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace keys {
struct Domain;
}

/// The group of a DSA or Diffie-Hellman key. A number that is absent is empty.
struct GroupNumbers {
    /// How an X9.42 group was generated.
    struct Validation {
        Bytes seed;
        std::uint32_t counter = 0;

        bool operator==(const Validation&) const = default;
    };

    Bytes p{};
    Bytes q{};  ///< Absent in PKCS #3.
    Bytes g{};
    Bytes j{};                                          ///< X9.42 only.
    std::optional<Validation> validation{};             ///< X9.42 only.
    std::optional<std::uint32_t> private_value_bits{};  ///< PKCS #3 only.
    std::uint8_t seed_unused_bits = 0;                  ///< At the end of the validation's seed, up to 7.

    bool operator==(const GroupNumbers&) const = default;
};

/// A curve written out (RFC 3279 §2.3.5).
struct ExplicitCurve {
    Bytes prime{};  ///< Empty for a field of characteristic two, which has the next two members instead.
    std::uint32_t degree = 0;
    std::vector<std::uint32_t> basis{};  ///< {k} for a trinomial, {k1, k2, k3} for a pentanomial, {} if normal.
    Bytes a{};                           ///< A field element, at its full width; so is b.
    Bytes b{};
    Bytes seed{};  ///< May be empty.
    Bytes base{};  ///< An encoded point.
    Bytes order{};
    Bytes cofactor{};  ///< May be empty.
    std::uint8_t seed_unused_bits = 0;

    bool operator==(const ExplicitCurve&) const = default;
};

/// The 80 bits that stand for a KEA key's parameters (RFC 3279 §2.3.4).
using KeaDomainId = std::array<std::uint8_t, 10>;

class DomainParameters;

/// What a public key, a private key and a parameter file can all say about themselves.
/// Like every value of this library they are immutable, own their bytes, and are cheap to copy and safe to share.
class KEYCODEC_API KeyInfo {
public:
    /// None if the OID is in no module.
    [[nodiscard]] std::optional<KeyAlgorithm> algorithm() const noexcept;
    [[nodiscard]] AlgorithmIdentifier identifier() const;

    /// The curve that is named, or that explicit parameters equal in every field.
    [[nodiscard]] std::optional<Curve> curve() const noexcept;

    /// The size of the modulus, the prime, or the curve's order. None where the algorithm fixes it, or it is unknown.
    [[nodiscard]] std::optional<std::size_t> bits() const noexcept;

    /// Bits of security, after SP 800-57. None if they are unknown.
    [[nodiscard]] std::optional<std::size_t> security_bits() const noexcept;

    /// The group or curve. None if the algorithm has none, or it is inherited or malformed.
    [[nodiscard]] std::optional<DomainParameters> parameters() const;

    /// What an RSASSA-PSS key is restricted to. None if it is not, or if the parameters are unusable.
    [[nodiscard]] std::optional<PssParameters> pss_parameters() const noexcept;

    /// A KEA key's own domain identifier, or the one computed from DSA parameters.
    [[nodiscard]] Result<KeaDomainId> kea_domain_id(const CryptoContext& crypto = {}) const;

protected:
    explicit KeyInfo(std::shared_ptr<const keys::Domain> data) : data_(std::move(data)) {}

private:
    friend detail::Access;
    std::shared_ptr<const keys::Domain> data_;
};

/// A DSA group, a Diffie-Hellman group or a curve. Reading and building check syntax and limits; `check` judges.
class KEYCODEC_API DomainParameters : public KeyInfo {
public:
    /// Reads the parameters of `algorithm`: Dss-Parms, DomainParameters, DHParameter or ECParameters.
    static Result<DomainParameters> from_der(KeyAlgorithm algorithm, ByteView der, const Limits& limits = {});

    static DomainParameters from_curve(Curve curve);
    static Result<DomainParameters> from_explicit_curve(const ExplicitCurve& curve, const Limits& limits = {});
    static Result<DomainParameters> from_dsa(const GroupNumbers& group, const Limits& limits = {});

    /// X9.42 if the group has a q, PKCS #3 if not.
    static Result<DomainParameters> from_dh(const GroupNumbers& group, const Limits& limits = {});

    /// None for a curve, or if a number is negative.
    [[nodiscard]] std::optional<GroupNumbers> group() const;

    /// None for a group or a named curve, or if the field is of an unknown kind or a number is negative.
    [[nodiscard]] std::optional<ExplicitCurve> explicit_curve() const;

    [[nodiscard]] ByteView der() const noexcept;
    [[nodiscard]] std::string to_pem() const;

private:
    friend detail::Access;
    using KeyInfo::KeyInfo;
};

/// Whether both have the same group, curve or KEA domain, however it is written. False if either has none.
/// A KEA key has the domain of the DSA group whose identifier it holds.
KEYCODEC_API bool same_domain(const KeyInfo& a, const KeyInfo& b);

}  // namespace keycodec
#endif
