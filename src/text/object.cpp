#include "text/object.hpp"

#include "keys/private_key_data.hpp"

namespace keycodec {

Result<Object> text::decode_object(Form form, ByteView der, const ReadOptions& options, bool decrypted) {
    const Limits& limits = options.limits;
    if (is_private(form)) return make_object(keys::read_private_key(form, der, options, decrypted));
    if (const auto* algorithm = parameter_algorithm(form)) {
        return make_object(DomainParameters::from_der(Access::make<KeyAlgorithm>(algorithm), der, limits));
    }
    switch (form) {
        case Form::certificate: return make_object(Certificate::from_der(der, limits));
        case Form::crl: return make_object(Crl::from_der(der, limits));
        case Form::request: return make_object(CertificateRequest::from_der(der, limits));
        case Form::rsa_public_key: return make_object(PublicKey::from_pkcs1(der, limits));
        default: return make_object(PublicKey::from_der(der, limits));
    }
}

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

std::string_view to_string(Object::Kind kind) noexcept {
    constexpr std::array<std::string_view, 8> names{
        "certificate",      "crl", "csr", "public-key", "private-key", "parameters", "keynote-assertion",
        "binary-identifier"};
    return names[static_cast<std::size_t>(kind)];
}

}  // namespace keycodec
