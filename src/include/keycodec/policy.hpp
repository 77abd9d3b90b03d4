/// The rule catalogue, and the caller's choices about it.
#pragma once

#include <keycodec/blocklist.hpp>
#include <keycodec/parameters.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

enum class Profile : std::uint8_t {
    current,      ///< The published RFCs, with their updates and errata.
    ecc_2008,     ///< draft-ietf-pkix-ecc-subpubkeyinfo-07, for material of its time.
    pkalgs_2000,  ///< draft-ietf-pkix-ipki-pkalgs-00, likewise.
    cabf_tls,     ///< `current`, and the key and algorithm rules of the TLS Baseline Requirements.
};

/// All of them, with those that a service's own modules declare, which have no enumerator.
KEYCODEC_API std::vector<Profile> profiles();

/// Such as "current" or "cabf-tls", and the reverse.
KEYCODEC_API std::string_view to_string(Profile profile) noexcept;
KEYCODEC_API std::optional<Profile> find_profile(std::string_view name) noexcept;

/// The AlgorithmIdentifier as that profile wants it, such as ecdsa-with-SHA1 with NULL under `pkalgs_2000`.
KEYCODEC_API Bytes to_der(const SignatureAlgorithm& algorithm, Profile profile);

/// An entry of the catalogue. Its views are of static text.
struct Rule {
    std::string_view id;
    std::string_view summary;
    std::string_view reference;  ///< A finding may cite its algorithm's standard instead.
    Level level;                 ///< In the profile that was asked for.
};

KEYCODEC_API std::vector<Rule> rules(Profile profile = Profile::current);

/// What a caller accepts. A plain value: set it up once, and share it between threads.
class KEYCODEC_API Policy {
public:
    Profile profile = Profile::current;

    /// If set, a key of any other algorithm is `key.algorithm-not-allowed`.
    std::optional<std::vector<KeyAlgorithm>> allowed_algorithms{};

    /// In bits of security. A key below it, or of unknown strength, is `strength.below-minimum`.
    std::size_t min_strength = 0;

    /// If set, a KEA key of any other domain is `kea.domain-id-mismatch`.
    std::optional<KeaDomainId> kea_domain{};

    /// Adds primality and subgroup tests. They take milliseconds on ordinary keys, and up to a minute on a prime
    /// of 10,000 bits, so lower the limits before turning this on for strangers.
    bool thorough = false;

    Limits limits{};
    CryptoContext crypto{};

    /// If set, an EC key on any other curve is `ec.curve-not-allowed`.
    std::optional<std::vector<Curve>> allowed_curves{};

    /// A key on any of them is `key.blocked`.
    std::vector<Blocklist> blocklists{};

    /// For the doors, as in ReadOptions.
    std::optional<std::vector<Form>> allowed_forms{};
    bool lenient = false;

    /// DSA parameters. If set, they stand for `kea_domain`, and a KEA key's y is held against them too.
    std::optional<DomainParameters> kea_group{};

    /// Each returns false, and changes nothing, if there is no such rule.
    [[nodiscard]] bool set_level(std::string_view rule, Level level);
    [[nodiscard]] bool allow(std::string_view rule) { return set_level(rule, Level::off); }
    [[nodiscard]] bool deny(std::string_view rule) { return set_level(rule, Level::error); }

private:
    friend detail::Access;
    std::vector<std::optional<Level>> data_;  // by the rule's place in the catalogue
};

}  // namespace keycodec
#endif
