// Issuers by name, with the parameters that they inherit.
#pragma once

#include <keycodec/issuers.hpp>
#include <unordered_map>

#include "x509/signed_data.hpp"

namespace keycodec::policy {

struct Issuer {
    std::optional<Certificate> certificate;  // none for a bare key
    PublicKey key;                           // completed, if it inherits and could be

    // Whether some link above it marks inheritance by leaving an EC key's parameters out.
    bool through_absent_curve = false;

    // The key to verify with under that profile.
    [[nodiscard]] PublicKey key_under(Profile profile) const;
};

class IssuerIndex {
public:
    IssuerIndex(const std::vector<Certificate>& certificates, const std::vector<PublicKey>& keys, const Policy& policy);

    // The issuers that may have signed an object with this issuer name.
    [[nodiscard]] std::vector<const Issuer*> candidates(ByteView issuer_name) const;
    [[nodiscard]] bool holds(const PublicKey& key) const;
    [[nodiscard]] std::size_t size() const noexcept { return issuers_.size(); }

private:
    void hand_down_parameters(const Policy& policy);

    std::vector<Issuer> issuers_;
    std::unordered_map<std::string, std::vector<std::size_t>> by_subject_;
    std::vector<std::size_t> bare_keys_;
};

// Null if no issuers were given. An empty list has been given, and has an empty index.
const IssuerIndex* index_of(const Issuers& issuers) noexcept;

// The key with the parameters of its issuer's, whose signature on it has verified. None if they are not of its kind.
std::optional<PublicKey> inherit(const PublicKey& key, const PublicKey& issuer_key);

}  // namespace keycodec::policy
