/// `KeyInfo`, which describes any key, and `DomainParameters`, which is a key's group or curve. Numbers are unsigned
/// and big-endian. Leading zeros are accepted, and never returned.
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
    std::uint8_t seed_unused_bits = 0;                  ///< The unused bits that end `validation->seed`, 0 to 7.

    bool operator==(const GroupNumbers&) const = default;
};

/// A curve that is given by its parameters instead of by name (RFC 3279 §2.3.5).
struct ExplicitCurve {
    Bytes prime{};  ///< Empty for a field of characteristic two, which has `degree` and `basis` instead.
    std::uint32_t degree = 0;
    std::vector<std::uint32_t> basis{};  ///< {k} for a trinomial, {k1, k2, k3} for a pentanomial, {} if normal.
    Bytes a{};                           ///< `a` and `b` are field elements, at their full width.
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

/// The base of PublicKey, PrivateKey and DomainParameters. Like every value of this library, they are immutable, own
/// their bytes, and are cheap to copy and safe to share.
class KEYCODEC_API KeyInfo {
public:
    /// Returns nullopt if no ASN.1 module declares the algorithm's OID.
    [[nodiscard]] std::optional<KeyAlgorithm> algorithm() const noexcept;
    [[nodiscard]] AlgorithmIdentifier identifier() const;

    /// Returns the curve that the parameters name, or the named curve that explicit parameters equal in every field.
    [[nodiscard]] std::optional<Curve> curve() const noexcept;

    /// Returns the size of the modulus, prime or curve order, or nullopt if that is unknown or fixed by the algorithm.
    [[nodiscard]] std::optional<std::size_t> bits() const noexcept;

    /// Returns the bits of security according to SP 800-57, or nullopt if they are unknown.
    [[nodiscard]] std::optional<std::size_t> security_bits() const noexcept;

    /// Returns the group or curve, or nullopt if the algorithm has none or the parameters are inherited or malformed.
    [[nodiscard]] std::optional<DomainParameters> parameters() const;

    /// Returns the restrictions of an RSASSA-PSS key, or nullopt if it has none or they are unusable.
    [[nodiscard]] std::optional<PssParameters> pss_parameters() const noexcept;

    /// Returns a KEA key's own domain identifier, or computes one from DSA parameters.
    [[nodiscard]] Result<KeaDomainId> kea_domain_id(const CryptoContext& crypto = {}) const;

protected:
    explicit KeyInfo(std::shared_ptr<const keys::Domain> data) : data_(std::move(data)) {}

private:
    friend detail::Access;
    std::shared_ptr<const keys::Domain> data_;
};

/// A DSA group, a Diffie-Hellman group or a curve. The `from_*` functions check only syntax and limits. Call `check` to
/// find out whether the parameters are sound.
class KEYCODEC_API DomainParameters : public KeyInfo {
public:
    /// Reads the parameters of `algorithm`: Dss-Parms, DomainParameters, DHParameter or ECParameters.
    static Result<DomainParameters> from_der(KeyAlgorithm algorithm, ByteView der, const Limits& limits = {});

    static DomainParameters from_curve(Curve curve);
    static Result<DomainParameters> from_explicit_curve(const ExplicitCurve& curve, const Limits& limits = {});
    static Result<DomainParameters> from_dsa(const GroupNumbers& group, const Limits& limits = {});

    /// Builds X9.42 parameters if the group has a q, and PKCS #3 parameters otherwise.
    static Result<DomainParameters> from_dh(const GroupNumbers& group, const Limits& limits = {});

    /// Returns nullopt for a curve, or if a number is negative.
    [[nodiscard]] std::optional<GroupNumbers> group() const;

    /// Returns nullopt for a group, a named curve or an unknown kind of field, or if a number is negative.
    [[nodiscard]] std::optional<ExplicitCurve> explicit_curve() const;

    [[nodiscard]] ByteView der() const noexcept;
    [[nodiscard]] std::string to_pem() const;

private:
    friend detail::Access;
    using KeyInfo::KeyInfo;
};

/// Returns true if both have the same group, curve or KEA domain, however it is written, and false if either has none.
/// A KEA key has the same domain as the DSA group whose identifier it holds.
KEYCODEC_API bool same_domain(const KeyInfo& a, const KeyInfo& b);

}  // namespace keycodec
#endif
