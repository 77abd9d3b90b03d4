// Every rule, with its id and its level in each profile.
#pragma once

#include <array>
#include <keycodec/policy.hpp>

namespace keycodec::policy {

enum class RuleId : std::uint8_t {
    der_default_encoded,
    der_named_bits_padded,
    der_ber,
    der_constraint,
    der_unsorted_set,
    pem_wrong_label,
    certificate_duplicate_extension,
    certificate_bad_time,
    key_unknown_algorithm,
    key_algorithm_not_allowed,
    key_params_missing,
    key_params_forbidden,
    key_params_malformed,
    key_params_unresolved,
    key_params_not_inheritable,
    key_malformed,
    key_unchecked,
    key_small_order,
    key_not_canonical,
    key_blocked,
    rsa_bad_modulus,
    rsa_bad_exponent,
    rsa_small_factor,
    rsa_close_primes,
    rsa_roca,
    rsa_short_private_exponent,
    rsa_prime_power,
    rsa_size_not_allowed,
    rsa_unusual_exponent,
    group_bad_parameters,
    group_bad_public_value,
    ec_explicit_curve,
    ec_implicit_curve,
    ec_inherits_named_curve,
    ec_unknown_curve,
    ec_bad_curve,
    ec_bad_point_form,
    ec_bad_point,
    ec_curve_not_allowed,
    kea_domain_id_length,
    kea_domain_id_mismatch,
    kea_key_wrapped,
    pss_bad_parameters,
    pss_unusual_parameters,
    signature_unknown_algorithm,
    signature_params_missing,
    signature_params_forbidden,
    signature_params_malformed,
    signature_algorithm_mismatch,
    signature_algorithm_not_allowed,
    signature_malformed,
    signature_key_mismatch,
    signature_invalid,
    signature_unchecked,
    signature_not_issued,
    key_usage_malformed,
    key_usage_empty,
    key_usage_not_allowed,
    key_usage_missing_required,
    key_usage_cert_sign_without_ca,
    key_usage_crl_sign_without_ca,
    key_usage_only_without_agreement,
    key_usage_encipher_and_decipher,
    key_usage_issuer_not_permitted,
    key_usage_discouraged_mix,
    key_usage_absent_in_ca,
    key_usage_not_critical,
    private_key_version,
    private_key_malformed,
    private_key_out_of_range,
    private_key_mismatch,
    private_key_curve_missing,
    private_key_curve_mismatch,
    private_key_scalar_length,
    private_key_public_key_tag,
    private_key_public_key_absent,
    private_key_unclamped,
    strength_broken_hash,
    strength_weak_hash,
    strength_weak_key,
    strength_below_minimum,
    strength_hash_weaker_than_key,
    strength_unrecommended_pair,
    keynote_signer_not_a_key,
    keynote_unsigned,
};

inline constexpr std::size_t rule_count = static_cast<std::size_t>(RuleId::keynote_unsigned) + 1;

Rule describe(RuleId rule, Profile profile) noexcept;

// The level that the policy gives the rule by name, if it does.
std::optional<Level> chosen_level(const Policy& policy, RuleId rule) noexcept;

Level level_of(const Policy& policy, RuleId rule) noexcept;

}  // namespace keycodec::policy
