// JOSE's names for curves and algorithms, and what each may be used with.
#pragma once

#include <keycodec/jwk.hpp>

#include "keys/domain.hpp"

namespace keycodec::jwk {

struct KeyType {
    std::string_view kty;
    std::string_view crv;
    const tables::PublicKey* algorithm;
    const tables::Curve* curve = nullptr;
};

// Each is null if there is none.
const KeyType* find_type(std::string_view kty, std::string_view crv) noexcept;
const KeyType* type_of(const keys::Domain& key) noexcept;

// The members that hold a key, public or private, of any type.
bool is_key_member(std::string_view name) noexcept;

// Why alg, use or key_ops does not fit; empty if they do.
std::string find_mismatch(const JwkMembers& members, const KeyType& type);

}  // namespace keycodec::jwk
