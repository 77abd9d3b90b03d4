#include "policy/profiles.hpp"

#include <algorithm>

#include "keys/algorithms/identifier.hpp"

namespace keycodec::policy {
namespace {

// The bits of the modules' Profiles are numbered as the enumerators are.
bool includes(unsigned profiles, Profile profile) noexcept {
    return declared(profile) == nullptr && (profiles >> static_cast<unsigned>(profile) & 1U) != 0;
}

template <class Object>
KeyRequirements key_requirements(const Object& object, std::string_view reference) noexcept {
    return {object.param_presence, static_cast<KeyUsage>(object.key_usage),
            static_cast<KeyUsage>(object.end_entity_needs), static_cast<KeyUsage>(object.ca_needs),
            object.usage_reference.empty() ? reference : object.usage_reference};
}

}  // namespace

const tables::ProfileUsage* profile_usage_of(const tables::PublicKey* algorithm, Role role, Profile profile) noexcept {
    const auto* const found = std::ranges::find_if(tables::all_profile_usages, [&](const tables::ProfileUsage* usage) {
        return usage->profile == declared(profile) && usage->ca == (role == Role::ca) &&
               std::ranges::count(usage->public_keys, algorithm) != 0;
    });
    return found != tables::all_profile_usages.end() ? *found : nullptr;
}

KeyRequirements requirements_of(const tables::PublicKey& algorithm, Profile profile) noexcept {
    if (profile == Profile::current) return key_requirements(algorithm, algorithm.reference);
    for (const tables::KeyVariant* variant : tables::all_key_variants) {
        if (includes(variant->profiles, profile) && std::ranges::count(variant->public_keys, &algorithm) != 0)
            return key_requirements(*variant, algorithm.reference);
    }
    return key_requirements(algorithm, algorithm.reference);
}

SignatureRequirements requirements_of(const tables::SignatureAlgorithm& algorithm, Profile profile) noexcept {
    for (const tables::SignatureVariant* variant : tables::all_signature_variants) {
        if (includes(variant->profiles, profile) && variant->signature == &algorithm)
            return {variant->param_presence, variant->reference};
    }
    return {algorithm.param_presence, algorithm.reference};
}

}  // namespace keycodec::policy

keycodec::Bytes keycodec::to_der(const SignatureAlgorithm& algorithm, Profile profile) {
    if (algorithm.pss_parameters()) return algorithm.to_der();
    const tables::SignatureAlgorithm& entry = entry_of(algorithm);
    return to_bytes(
        keys::encode_identifier(entry.id, keys::plain_parameters(policy::requirements_of(entry, profile).presence)));
}
