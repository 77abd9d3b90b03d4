// What an algorithm's object says, or its variant in an older profile.
#pragma once

#include <keycodec/key_usage.hpp>
#include <keycodec/policy.hpp>

#include "tables.hpp"

namespace keycodec::policy {

// The profiles after the first three are declared in the modules, and start from `current`.
inline constexpr auto first_declared = static_cast<std::size_t>(Profile::cabf_tls);
static_assert(tables::all_profiles[0] == &tables::cabf_tls && first_declared + tables::all_profiles.size() <= 256);

inline const tables::Profile* declared(Profile profile) noexcept {
    const auto index = static_cast<std::size_t>(profile);
    return index >= first_declared ? tables::all_profiles[index - first_declared] : nullptr;
}

// Null if the profile adds nothing for such a key.
const tables::ProfileUsage* profile_usage_of(const tables::PublicKey* algorithm, Role role, Profile profile) noexcept;

struct KeyRequirements {
    tables::ParamOptions presence;
    KeyUsage allowed;
    KeyUsage end_entity_needs;
    KeyUsage ca_needs;
    std::string_view usage_reference;
};

struct SignatureRequirements {
    tables::ParamOptions presence;
    std::string_view reference;
};

KeyRequirements requirements_of(const tables::PublicKey& algorithm, Profile profile) noexcept;
SignatureRequirements requirements_of(const tables::SignatureAlgorithm& algorithm, Profile profile) noexcept;

}  // namespace keycodec::policy
