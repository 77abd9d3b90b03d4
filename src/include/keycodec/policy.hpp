/// The catalogue of rules, and the `Policy` that says how they apply.
#pragma once

#include <keycodec/blocklist.hpp>
#include <keycodec/parameters.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

enum class Profile : std::uint8_t {
    current,      ///< The published RFCs, with their updates and errata.
    ecc_2008,     ///< draft-ietf-pkix-ecc-subpubkeyinfo-07, for material of its time.
    pkalgs_2000,  ///< draft-ietf-pkix-ipki-pkalgs-00, for material of its time.
    cabf_tls,     ///< `current`, and the key and algorithm rules of the TLS Baseline Requirements.
};

/// Returns every profile. That includes those from your own ASN.1 modules, which have no enumerator.
KEYCODEC_API std::vector<Profile> profiles();

/// These convert between a profile and its name, such as "current" or "cabf-tls".
KEYCODEC_API std::string_view to_string(Profile profile) noexcept;
KEYCODEC_API std::optional<Profile> find_profile(std::string_view name) noexcept;

/// Writes the AlgorithmIdentifier as `profile` wants it. For example, `pkalgs_2000` gives ecdsa-with-SHA1 a NULL.
KEYCODEC_API Bytes to_der(const SignatureAlgorithm& algorithm, Profile profile);

/// An entry of the catalogue. Its views point to static text.
struct Rule {
    std::string_view id;
    std::string_view summary;
    std::string_view reference;  ///< A finding may cite its algorithm's standard instead.
    Level level;                 ///< The level in the profile that was passed to `rules`.
};

/// Returns every rule, with the level that it has in `profile`.
KEYCODEC_API std::vector<Rule> rules(Profile profile = Profile::current);

/// Says what you accept. It is a plain value, which you can set up once and share between threads.
class KEYCODEC_API Policy {
public:
    Profile profile = Profile::current;

    /// If set, a key of any other algorithm gets the finding `key.algorithm-not-allowed`.
    std::optional<std::vector<KeyAlgorithm>> allowed_algorithms{};

    /// The minimum bits of security. A weaker key, or one of unknown strength, gets `strength.below-minimum`.
    std::size_t min_strength = 0;

    /// If set, a KEA key of any other domain gets `kea.domain-id-mismatch`.
    std::optional<KeaDomainId> kea_domain{};

    /// Adds primality and subgroup tests. They take milliseconds on ordinary keys, and up to a minute on a prime of
    /// 10,000 bits. Lower the limits before you turn this on for untrusted input.
    bool thorough = false;

    Limits limits{};
    CryptoContext crypto{};

    /// If set, an EC key on any other curve gets `ec.curve-not-allowed`.
    std::optional<std::vector<Curve>> allowed_curves{};

    /// A key on any of these lists gets `key.blocked`.
    std::vector<Blocklist> blocklists{};

    /// The `load_*` functions use these two as a Reader uses the members of ReadOptions with the same names.
    std::optional<std::vector<Form>> allowed_forms{};
    bool lenient = false;

    /// If set, these DSA parameters take the place of `kea_domain`, and a KEA key's y is checked against them too.
    std::optional<DomainParameters> kea_group{};

    /// For what you issue. Each MUST of RFC 5280 §4 and §5 that the object and its issuer can show becomes an error,
    /// under any profile. A level that you set for a rule still wins.
    bool lint = false;

    /// Returns the level that the rule has under this policy, or nullopt if there is no such rule.
    [[nodiscard]] std::optional<Level> level(std::string_view rule) const noexcept;

    /// These change the level of one rule. Each returns false, and changes nothing, if there is no such rule.
    [[nodiscard]] bool set_level(std::string_view rule, Level level);
    [[nodiscard]] bool allow(std::string_view rule) { return set_level(rule, Level::off); }
    [[nodiscard]] bool deny(std::string_view rule) { return set_level(rule, Level::error); }

private:
    friend detail::Access;
    std::vector<std::optional<Level>> data_;  // by the rule's place in the catalogue
};

}  // namespace keycodec
#endif
