#include "policy/catalogue.hpp"

#include "core/access.hpp"
#include "core/strings.hpp"
#include "policy/profiles.hpp"

namespace keycodec {
namespace policy {
namespace {

using Levels = std::array<Level, 3>;  // in the order of the profiles

struct Entry {
    RuleId rule;
    std::string_view id;
    Levels levels;
    std::string_view reference;
    std::string_view summary;
};

constexpr Levels error{Level::error, Level::error, Level::error};
constexpr Levels off{Level::off, Level::off, Level::off};
constexpr Levels warning{Level::warning, Level::warning, Level::warning};
constexpr Levels notice{Level::notice, Level::notice, Level::notice};

using enum RuleId;

// clang-format off
constexpr std::array<Entry, rule_count> catalogue{{
    {der_default_encoded, "der.default-encoded", warning, "X.690 §11.5",
     "A DEFAULT value is written out"},
    {der_named_bits_padded, "der.named-bits-padded", warning, "X.690 §11.2.2",
     "keyUsage or other named bits have trailing zero bits"},
    {der_ber, "der.ber", warning, "RFC 5958 §2",
     "A private key is BER, not DER"},
    {der_constraint, "der.constraint", warning, "X.680 §49",
     "A value breaks a constraint of its module"},
    {der_unsorted_set, "der.unsorted-set", warning, "X.690 §11.6",
     "A SET OF is out of order"},
    {der_lenient, "der.lenient", warning, "X.690 §10, §11",
     "Something was read only because leniency was asked for"},
    {pem_wrong_label, "pem.wrong-label", warning, "RFC 7468 §2",
     "The PEM label is not that of the content"},
    {certificate_duplicate_extension, "certificate.duplicate-extension", error, "RFC 5280 §4.2",
     "An extension appears twice in a certificate, a request, a CRL or a CRL's entry"},
    {certificate_bad_time, "certificate.bad-time", warning, "RFC 5280 §4.1.2.5",
     "A date of a certificate, a CRL or a CRL's entry is impossible, or not in the form that is asked for"},
    {key_unknown_algorithm, "key.unknown-algorithm", error, "RFC 5280 §4.1.2.7",
     "The key's algorithm is in no module"},
    {key_algorithm_not_allowed, "key.algorithm-not-allowed", error, "local policy",
     "The key's algorithm is outside the caller's list"},
    {key_params_missing, "key.params-missing", error, "RFC 3279 §2.3",
     "Parameters that the key's algorithm requires are absent"},
    {key_params_forbidden, "key.params-forbidden", error, "RFC 8410 §3",
     "The key has parameters, NULL included, where they must be absent"},
    {key_params_malformed, "key.params-malformed", error, "RFC 3279 §2.3",
     "The key's parameters are not of its algorithm's type"},
    {key_params_unresolved, "key.params-unresolved", warning, "RFC 3279 §2.3.2",
     "The key inherits its parameters, and no issuer was given"},
    {key_params_not_inheritable, "key.params-not-inheritable", error, "RFC 3279 §2.3.2",
     "The key inherits its parameters, and its issuers can't supply them"},
    {key_malformed, "key.malformed", error, "RFC 3279 §2.3",
     "The public key is not of its algorithm's type or length"},
    {key_unchecked, "key.unchecked", warning, "local policy",
     "A check of the key can't be done here"},
    {key_small_order, "key.small-order", error, "RFC 7748 §7",
     "An RFC 8410 public key is a point of small order"},
    {key_not_canonical, "key.not-canonical", error, "RFC 8032 §5.1.3",
     "An Edwards key is off its curve or has a y of p or more; an ML-KEM key has a coefficient of 3329 or more"},
    {key_blocked, "key.blocked", error, "local policy",
     "The key is on one of the caller's blocklists"},
    {rsa_bad_modulus, "rsa.bad-modulus", error, "RFC 8017 §3.1",
     "The modulus is not positive and odd"},
    {rsa_bad_exponent, "rsa.bad-exponent", error, "RFC 8017 §3.1",
     "The public exponent is even, below 3, or not below the modulus"},
    {rsa_small_factor, "rsa.small-factor", error, "SP 800-89 §5.3.3",
     "The modulus has a factor below 752"},
    {rsa_close_primes, "rsa.close-primes", error, "FIPS 186-4 §B.3.1",
     "Fermat's method factors the modulus within 100 rounds"},
    {rsa_roca, "rsa.roca", error, "CVE-2017-15361",
     "The modulus has the form of the keys that ROCA breaks"},
    {rsa_short_private_exponent, "rsa.short-private-exponent", error, "FIPS 186-4 §B.3.1",
     "Wiener's method finds the private exponent"},
    {rsa_prime_power, "rsa.prime-power", error, "SP 800-89 §5.3.3",
     "Thorough: the modulus is a prime, or a power of one"},
    {rsa_size_not_allowed, "rsa.size-not-allowed", off, "local policy",
     "The modulus is not of a size that the profile allows"},
    {rsa_unusual_exponent, "rsa.unusual-exponent", off, "FIPS 186-4 §B.3.1",
     "The public exponent is outside 2^16+1 to 2^256−1"},
    {group_bad_parameters, "group.bad-parameters", error, "RFC 2631 §2.2",
     "A DSA or DH group is unsound; thorough: also primality and the order of g"},
    {group_bad_public_value, "group.bad-public-value", error, "RFC 2631 §2.1.5",
     "y is outside 2 to p-2; thorough: it is not of order q"},
    {ec_explicit_curve, "ec.explicit-curve", {Level::error, Level::error, Level::off},
     "RFC 5480 §2.1.1", "The curve is written out instead of named"},
    {ec_implicit_curve, "ec.implicit-curve", {Level::error, Level::off, Level::off},
     "RFC 5480 §2.1.1", "The curve is left to the issuer"},
    {ec_inherits_named_curve, "ec.inherits-named-curve", {Level::off, Level::error, Level::off},
     "draft-ietf-pkix-ecc-subpubkeyinfo-07 §2.1.1", "The curve is left to an issuer that names it"},
    {ec_unknown_curve, "ec.unknown-curve", error, "RFC 5480 §2.1.1.1",
     "The curve is in no module"},
    {ec_bad_curve, "ec.bad-curve", error, "RFC 3279 §2.3.5",
     "An explicit curve is unsound; thorough: also primality and the order"},
    {ec_weak_curve, "ec.weak-curve", error, "draft-ietf-pkix-ecc-subpubkeyinfo-07 §4",
     "An explicit curve fails the MOV condition up to degree 100, or is anomalous"},
    {ec_bad_point_form, "ec.bad-point-form", error, "RFC 5480 §2.2",
     "The point's first octet is not 02, 03 or 04, or in pkalgs-2000 also 06 or 07"},
    {ec_bad_point, "ec.bad-point", error, "RFC 5480 §4",
     "The point has the wrong length, or is off the curve or outside its subgroup"},
    {ec_curve_not_allowed, "ec.curve-not-allowed", error, "local policy",
     "The curve is outside the caller's or the profile's list"},
    {kea_domain_id_length, "kea.domain-id-length", error, "RFC 3279 §2.3.4",
     "The KEA domain identifier is not 10 octets"},
    {kea_domain_id_mismatch, "kea.domain-id-mismatch", error, "RFC 3279 §2.3.4",
     "The KEA domain identifier is not that of the caller's parameters"},
    {kea_key_wrapped, "kea.key-wrapped", warning, "RFC 3279 §2.3.4",
     "A KEA key is a DER INTEGER instead of filling the BIT STRING"},
    {pss_bad_parameters, "pss.bad-parameters", error, "RFC 4055 §3.1",
     "The hash, mask function, salt length or trailer of PSS can't be used"},
    {pss_unusual_parameters, "pss.unusual-parameters", notice, "RFC 4055 §3.1",
     "MGF1's hash differs from the main one, or the salt length from the hash length"},
    {signature_unknown_algorithm, "signature.unknown-algorithm", error, "RFC 5280 §4.1.1.2",
     "The signature algorithm is in no module"},
    {signature_params_missing, "signature.params-missing", error, "RFC 3279 §2.2",
     "Parameters that the signature algorithm requires are absent"},
    {signature_params_forbidden, "signature.params-forbidden", error, "RFC 3279 §2.2",
     "The signature algorithm has parameters, NULL included, where they must be absent"},
    {signature_params_malformed, "signature.params-malformed", error, "RFC 3279 §2.2",
     "The signature's parameters are not of its algorithm's type"},
    {signature_algorithm_mismatch, "signature.algorithm-mismatch", error, "RFC 5280 §4.1.1.2",
     "The signature identifiers inside and outside the signed part differ"},
    {signature_algorithm_not_allowed, "signature.algorithm-not-allowed", {Level::error, Level::error, Level::warning}, "local policy",
     "The signature's algorithm or parameters are outside the profile's list"},
    {signature_malformed, "signature.malformed", error, "RFC 3279 §2.2",
     "The signature value is not of its algorithm's type or length"},
    {signature_key_mismatch, "signature.key-mismatch", error, "RFC 5280 §4.1.1.2",
     "The signer's key can't make a signature of this algorithm"},
    {signature_invalid, "signature.invalid", error, "RFC 5280 §4.1.1.3",
     "The signature does not verify"},
    {signature_unchecked, "signature.unchecked", error, "local policy",
     "Verification was asked for and can't be done"},
    {signature_not_issued, "signature.not-issued", warning, "RFC 5280 §4.1.1.3",
     "Issuers were given, and the object is a request or a bare key, which none of them signed"},
    {key_usage_malformed, "key-usage.malformed", error, "RFC 5280 §4.2.1.3",
     "keyUsage is not a BIT STRING in DER"},
    {key_usage_empty, "key-usage.empty", error, "RFC 5280 §4.2.1.3",
     "keyUsage has no bit set"},
    {key_usage_not_allowed, "key-usage.not-allowed", error, "RFC 3279 §2.3",
     "keyUsage has a bit that the key's algorithm does not allow"},
    {key_usage_missing_required, "key-usage.missing-required", error, "RFC 3279 §2.3",
     "keyUsage lacks a bit that the key's algorithm requires"},
    {key_usage_cert_sign_without_ca, "key-usage.cert-sign-without-ca", error, "RFC 5280 §4.2.1.3",
     "keyCertSign is set in a certificate that is no CA"},
    {key_usage_crl_sign_without_ca, "key-usage.crl-sign-without-ca", {Level::off, Level::error, Level::error},
     "draft-ietf-pkix-ipki-pkalgs-00 §3.3.5", "cRLSign is set in a certificate that is no CA"},
    {key_usage_only_without_agreement, "key-usage.only-without-agreement", error, "RFC 5280 §4.2.1.3",
     "encipherOnly or decipherOnly is set without keyAgreement"},
    {key_usage_encipher_and_decipher, "key-usage.encipher-and-decipher", error, "RFC 3279 §2.3.3",
     "encipherOnly and decipherOnly are both set"},
    {key_usage_issuer_not_permitted, "key-usage.issuer-not-permitted", error, "RFC 5280 §4.2.1.3",
     "The issuer's keyUsage does not let it sign this"},
    {key_usage_discouraged_mix, "key-usage.discouraged-mix", warning, "RFC 3279 §2.3.1",
     "One key serves purposes that should be kept apart"},
    {key_usage_absent_in_ca, "key-usage.absent-in-ca", warning, "RFC 5280 §4.2.1.3",
     "A CA has no keyUsage"},
    {key_usage_not_critical, "key-usage.not-critical", notice, "RFC 5280 §4.2.1.3",
     "keyUsage is not marked critical"},
    {private_key_version, "private-key.version", error, "RFC 5958 §2",
     "The private key's version does not fit its contents"},
    {private_key_malformed, "private-key.malformed", error, "RFC 5958 §2",
     "The inner private key is not of its algorithm's type or length"},
    {private_key_out_of_range, "private-key.out-of-range", error, "SEC 1 §3.2.1",
     "The private scalar is outside 1 to n-1"},
    {private_key_mismatch, "private-key.mismatch", error, "RFC 5958 §2",
     "The public key is not the private key's, or RSA's numbers disagree"},
    {private_key_curve_missing, "private-key.curve-missing", error, "RFC 5915 §3",
     "An EC private key does not give its curve"},
    {private_key_curve_mismatch, "private-key.curve-mismatch", error, "RFC 5915 §3",
     "The curves inside and outside the ECPrivateKey differ"},
    {private_key_scalar_length, "private-key.scalar-length", warning, "RFC 5915 §3",
     "An EC scalar is not as long as the curve's order"},
    {private_key_public_key_tag, "private-key.public-key-tag", warning, "RFC 5958 §2",
     "publicKey is wrapped in an explicit tag instead of an implicit one"},
    {private_key_public_key_absent, "private-key.public-key-absent", notice, "RFC 5915 §3",
     "An ECPrivateKey has no public key"},
    {private_key_unclamped, "private-key.unclamped", notice, "RFC 7748 §5",
     "An X25519 or X448 scalar is not masked"},
    {private_key_incomplete, "private-key.incomplete", warning, "RFC 8017 §A.1.2",
     "An RSA key lacks its primes or its CRT values"},
    {private_key_too_many_primes, "private-key.too-many-primes", error, "RFC 8017 §3.2",
     "An RSA key has more than five primes, so OpenSSL can't use it"},
    {strength_broken_hash, "strength.broken-hash", {Level::error, Level::warning, Level::warning},
     "RFC 3279 §2.1", "A signature uses MD2 or MD5"},
    {strength_weak_hash, "strength.weak-hash", {Level::warning, Level::off, Level::off},
     "SP 800-57", "A signature uses SHA-1 or RIPEMD-160"},
    {strength_weak_key, "strength.weak-key", warning, "SP 800-57",
     "A key has fewer than 112 bits of security"},
    {strength_weak_encryption, "strength.weak-encryption", warning, "SP 800-131A",
     "A key or container is protected by DES, RC2, RC4 or two-key 3DES"},
    {strength_below_minimum, "strength.below-minimum", error, "local policy",
     "A key is below the caller's floor, or of unknown strength"},
    {strength_hash_weaker_than_key, "strength.hash-weaker-than-key", warning, "RFC 5480 §4",
     "The hash is weaker than the signing curve"},
    {strength_unrecommended_pair, "strength.unrecommended-pair", notice, "RFC 5480 §4",
     "The signing curve and the hash are not a recommended pair"},
    {jwk_number_length, "jwk.number-length", warning, "RFC 7518 §6",
     "A number has a needless leading zero, or lacks one"},
    {jwk_algorithm_mismatch, "jwk.algorithm-mismatch", error, "RFC 7517 §4.2 to §4.4",
     "alg, use or key_ops does not fit the key, or one another"},
    {jwk_certificate_mismatch, "jwk.certificate-mismatch", error, "RFC 7517 §4.7",
     "The first certificate of x5c has another key"},
    {keynote_signer_not_a_key, "keynote.signer-not-a-key", error, "RFC 2792 §4.3",
     "The Authorizer is no key, or can't be resolved from the assertion alone"},
    {keynote_unsigned, "keynote.unsigned", error, "RFC 2704 §4.6.7",
     "The assertion has no signature"},
    {certificate_version, "certificate.version", error, "RFC 5280 §4.1.2.9, §5.1.2.1",
     "A certificate or CRL has extensions that its version does not allow"},
    {certificate_nul_in_name, "certificate.nul-in-name", error, "CVE-2009-2408",
     "The subject or an alternative name holds a NUL, so that C code would read a shorter one"},
    {certificate_bad_alt_name, "certificate.bad-alt-name", warning, "RFC 5280 §4.2.1.6",
     "subjectAltName can't be read"},
    {certificate_issuer_not_ca, "certificate.issuer-not-ca", error, "RFC 5280 §4.2.1.9",
     "A certificate is signed under another one of version 3 that is no CA"},
    {request_ambiguous_extensions, "request.ambiguous-extensions", error, "RFC 2985 §5.4.2",
     "A request has several lists of extensions that differ"},
    {ssh_revoked, "ssh.revoked", error, "sshd(8)",
     "The line is marked @revoked"},
    {ssh_restricted, "ssh.restricted", notice, "sshd(8)",
     "The key came with options or hosts, as a CA, in a certificate or from a security key"},
    {ssh_second_key, "ssh.second-key", error, "sshd(8)",
     "The options, hosts or comment hold another key"},
    {jwk_irregular, "jwk.irregular", warning, "RFC 7517, RFC 7518",
     "A JWK has padding, standard base64, a null member or a name of Azure's, or its numbers are only in x5c"},
    {name_malformed, "name.malformed", error, "RFC 5280 §4.1.2.4",
     "A subject or issuer has a string that can't be decoded, or no string where its attribute needs one"},
    {name_irregular, "name.irregular", warning, "RFC 5280 §4.1.2.4, §A.1",
     "An attribute breaks its type's size, alphabet or choice of string types"},
    {extension_critical_malformed, "extension.critical-malformed", error, "RFC 5280 §4.2",
     "A critical extension is not a value of its type"},
    {extension_malformed, "extension.malformed", warning, "RFC 5280 §4.2",
     "An extension that is not critical is not a value of its type"},
    {extension_critical_unknown, "extension.critical-unknown", warning, "RFC 5280 §4.2",
     "A critical extension is in no module, so the caller must handle it or refuse the object"},
    {request_attributes_absent, "request.attributes-absent", warning, "RFC 2986 §4.1",
     "A request has no attributes field"},
    {certificate_issuer_name_mismatch, "certificate.issuer-name-mismatch", warning, "RFC 5280 §4.1.2.6",
     "The one issuer that was given is a certificate of another name"},
    {certificate_bad_serial, "certificate.bad-serial", off, "RFC 5280 §4.1.2.2",
     "A serial number is not positive, or has over 20 octets"},
    {certificate_dates_reversed, "certificate.dates-reversed", off, "RFC 5280 §4.1.2.5",
     "notAfter is before notBefore, or nextUpdate before thisUpdate"},
    {certificate_unique_id, "certificate.unique-id", off, "RFC 5280 §4.1.2.8",
     "There is an issuerUniqueID or a subjectUniqueID"},
    {name_empty, "name.empty", off, "RFC 5280 §4.1.2.4, §4.1.2.6",
     "The issuer is empty; or the subject is, in a CA or without subjectAltName"},
    {name_bad_syntax, "name.bad-syntax", off, "RFC 5280 §4.2.1.6",
     "A host name, email address, URI, IP address or RDN is ill-formed"},
    {extension_criticality, "extension.criticality", off, "RFC 5280 §4.2, §5.2, §5.3",
     "An extension is critical where it must not be, or the reverse"},
    {extension_misplaced, "extension.misplaced", off, "RFC 5280 §4.2.1, §5.2",
     "An extension or a path length stands where it may not"},
    {extension_missing, "extension.missing", off, "RFC 5280 §4.2.1.1, §4.2.1.2, §5.2",
     "A key identifier or CRL number is absent, or subjectAltName lacks the subject's email address"},
    {extension_bad_value, "extension.bad-value", off, "RFC 5280 §4.2, §5.2, §5.3",
     "An extension's value fits its type, but breaks the prose of its section"},
    {extension_key_id_mismatch, "extension.key-id-mismatch", off, "RFC 5280 §4.2.1.2",
     "The authority key identifier is not the given issuer's subject key identifier"},
    {crl_next_update_absent, "crl.next-update-absent", off, "RFC 5280 §5.1.2.5",
     "A CRL has no nextUpdate"},
    {crl_empty_list, "crl.empty-list", off, "RFC 5280 §5.1.2.6",
     "revokedCertificates is present and empty"},
}};
// clang-format on

static_assert(std::ranges::all_of(catalogue,
                                  [](const Entry& entry) {
                                      return &entry == &catalogue[static_cast<std::size_t>(entry.rule)];
                                  }),
              "the catalogue is in the order of RuleId");

constexpr std::size_t profile_count = first_declared + tables::all_profiles.size();

constexpr auto profile_names = [] {
    std::array<std::string_view, profile_count> names{"current", "ecc-2008", "pkalgs-2000"};
    std::ranges::transform(tables::all_profiles, names.begin() + first_declared, &tables::Profile::name);
    return names;
}();

constexpr auto levels = [] {
    std::array<std::array<Level, rule_count>, profile_count> all{};
    for (std::size_t profile = 0; profile < profile_count; ++profile) {
        const auto own_level = [&](const Entry& entry) { return entry.levels[profile < first_declared ? profile : 0]; };
        std::ranges::transform(catalogue, all[profile].begin(), own_level);
        if (profile < first_declared) continue;
        const tables::Profile& declaration = *tables::all_profiles[profile - first_declared];
        if (declaration.least_modulus_bits != 0 || declaration.modulus_step != 0)
            all[profile][static_cast<std::size_t>(rsa_size_not_allowed)] = Level::error;
        for (const auto& [ids, level] : {std::pair{declaration.errors, Level::error},
                                         {declaration.warnings, Level::warning},
                                         {declaration.waived, Level::off}}) {
            // The generator has made sure of each id.
            for (const std::string_view id : ids)
                all[profile].at(
                    static_cast<std::size_t>(std::ranges::find(catalogue, id, &Entry::id) - catalogue.begin())) = level;
        }
    }
    return all;
}();

// These are off unless the policy lints, or names one of them.
constexpr std::array lint_rules{
    certificate_bad_serial, certificate_dates_reversed, certificate_unique_id,  name_empty,
    name_bad_syntax,        extension_criticality,      extension_misplaced,    extension_missing,
    extension_bad_value,    extension_key_id_mismatch,  crl_next_update_absent, crl_empty_list};

// The rules that rest on a MUST, and are no errors by default.
constexpr auto lint_errors = [] {
    std::array<bool, rule_count> all{};
    for (std::size_t rule = 0; rule < rule_count; ++rule)
        all[rule] = std::ranges::count(lint_rules, catalogue[rule].rule) != 0 || catalogue[rule].id.starts_with("der.");
    for (const RuleId rule : {certificate_bad_time, certificate_bad_alt_name, key_usage_absent_in_ca, name_malformed,
                              name_irregular, extension_critical_malformed, extension_malformed,
                              request_attributes_absent, certificate_issuer_name_mismatch})
        all[static_cast<std::size_t>(rule)] = true;
    return all;
}();

const Entry* find_entry(std::string_view id) noexcept {
    const auto* const entry = std::ranges::find(catalogue, id, &Entry::id);
    return entry != catalogue.end() ? entry : nullptr;
}

}  // namespace

Rule describe(RuleId rule, Profile profile) noexcept {
    const Entry& entry = catalogue[static_cast<std::size_t>(rule)];
    return {entry.id, entry.summary, entry.reference,
            levels[static_cast<std::size_t>(profile)][static_cast<std::size_t>(rule)]};
}

Level level_of(const Policy& policy, RuleId rule) noexcept {
    const auto index = static_cast<std::size_t>(rule);
    const bool is_raised = policy.lint && lint_errors[index];
    return chosen_level(policy, rule)
        .value_or(is_raised ? Level::error : levels[static_cast<std::size_t>(policy.profile)][index]);
}

bool lints_contents(const Policy& policy) noexcept {
    if (!policy.lint && Access::data(policy).empty() && declared(policy.profile) == nullptr) return false;
    return std::ranges::any_of(lint_rules, [&](RuleId rule) { return level_of(policy, rule) != Level::off; });
}

std::optional<Level> chosen_level(const Policy& policy, RuleId rule) noexcept {
    const auto& chosen = Access::data(policy);
    return chosen.empty() ? std::nullopt : chosen[static_cast<std::size_t>(rule)];
}

}  // namespace policy

std::string_view to_string(Profile profile) noexcept {
    return policy::profile_names[static_cast<std::size_t>(profile)];
}

std::vector<Profile> profiles() {
    std::vector<Profile> all;
    all.reserve(policy::profile_count);
    for (std::size_t i = 0; i < policy::profile_count; ++i) all.push_back(static_cast<Profile>(i));
    return all;
}

std::optional<Profile> find_profile(std::string_view name) noexcept {
    for (std::size_t i = 0; i < policy::profile_names.size(); ++i) {
        if (equal_ignoring_case(policy::profile_names[i], name)) return static_cast<Profile>(i);
    }
    return std::nullopt;
}

std::vector<Rule> rules(Profile profile) {
    std::vector<Rule> all;
    all.reserve(policy::rule_count);
    for (const auto& entry : policy::catalogue) all.push_back(policy::describe(entry.rule, profile));
    return all;
}

std::optional<Level> Policy::level(std::string_view rule) const noexcept {
    const policy::Entry* entry = policy::find_entry(rule);
    return entry != nullptr ? std::optional(policy::level_of(*this, entry->rule)) : std::nullopt;
}

bool Policy::set_level(std::string_view rule, Level level) {
    const policy::Entry* entry = policy::find_entry(rule);
    if (entry == nullptr) return false;
    data_.resize(policy::rule_count);
    data_[static_cast<std::size_t>(entry->rule)] = level;
    return true;
}

}  // namespace keycodec
