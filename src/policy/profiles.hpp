// What an algorithm's object says, or its variant in an older profile.
#pragma once

#include <keycodec/key_usage.hpp>
#include <keycodec/policy.hpp>

#include "tables.hpp"

namespace keycodec::policy {

struct KeyTerms {
    tables::ParamOptions presence;
    KeyUsage allowed;
    KeyUsage end_entity_needs;
    KeyUsage ca_needs;
    std::string_view usage_reference;
};

struct SignatureTerms {
    tables::ParamOptions presence;
    std::string_view reference;
};

KeyTerms terms_of(const tables::PublicKey& algorithm, Profile profile) noexcept;
SignatureTerms terms_of(const tables::SignatureAlgorithm& algorithm, Profile profile) noexcept;

}  // namespace keycodec::policy
