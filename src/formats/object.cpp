#include "formats/object.hpp"

#include <array>

namespace keycodec {

// The alternatives of the value are in the order of the kinds.
Object::Kind Object::kind() const noexcept { return static_cast<Kind>(data_.value.index()); }

Result<PublicKey> Object::public_key() const {
    if (const auto* key = as<PublicKey>()) return *key;
    if (const auto* key = as<PrivateKey>()) return key->public_key();
    if (const auto* subject = as<SignedSubject>()) return subject->public_key();
    const auto* assertion = as<keynote::Assertion>();
    const auto authorizer = assertion != nullptr ? assertion->authorizer() : std::nullopt;
    if (auto key = authorizer ? authorizer->key() : std::nullopt) return *key;
    return unsupported("there is no public key in this object (", to_string(kind()), ")");
}

const JwkMembers* Object::jwk() const noexcept {
    return data_.container && data_.container->jwk ? &*data_.container->jwk : nullptr;
}
const SshEntry* Object::ssh() const noexcept {
    return data_.container && data_.container->ssh ? &*data_.container->ssh : nullptr;
}
const Pkcs12Entry* Object::pkcs12() const noexcept {
    return data_.container && data_.container->pkcs12 ? &*data_.container->pkcs12 : nullptr;
}

Object::TrustLimit Object::trust_limit() const noexcept {
    return data_.container && kind() == Kind::certificate ? data_.container->trust_limit : TrustLimit::none;
}

std::string_view to_string(Object::Kind kind) noexcept {
    constexpr std::array<std::string_view, 8> names{
        "certificate",      "crl", "csr", "public-key", "private-key", "parameters", "keynote-assertion",
        "binary-identifier"};
    return names[static_cast<std::size_t>(kind)];
}

}  // namespace keycodec
