// JOSE's names for curves and algorithms, and what each may be used with.
#pragma once

#include <keycodec/jwk.hpp>

#include "keys/domain.hpp"

namespace keycodec::jwk {

struct KeyType {
    std::string_view kty;
    std::string_view crv;  // or the alg of an algorithm key pair
    const tables::PublicKey* algorithm;
    const tables::Curve* curve = nullptr;

    [[nodiscard]] bool is_pair() const noexcept { return kty == "AKP"; }
};

// Each is null if there is none.
const KeyType* find_type(std::string_view kty, std::string_view crv) noexcept;
const KeyType* type_of(const keys::Domain& key) noexcept;

// A kty or a crv as it is registered.
std::string_view without_azures_spelling(std::string_view name) noexcept;

// The members that hold a key, public or private, of any type. The pub of an algorithm key pair is not among them.
bool is_key_member(std::string_view name) noexcept;

// Why alg, use or key_ops does not fit; empty if they do.
std::string find_mismatch(const JwkMembers& members, const KeyType& type);

// Whether use, key_ops and alg allow that operation with that algorithm. It is "sign" or "verify".
bool allows(const JwkMembers& members, std::string_view operation, const SignatureAlgorithm& algorithm,
            const KeyInfo& key);

}  // namespace keycodec::jwk
