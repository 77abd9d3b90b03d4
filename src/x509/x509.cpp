// The accessors of <keycodec/x509.hpp>.
#include "crypto/digest.hpp"
#include "text/pem_writer.hpp"
#include "x509/name.hpp"
#include "x509/signed_data.hpp"

namespace keycodec {

using x509::data_of;

PublicKey x509::key_of(const SignedObject& object) noexcept {
    return Access::make<PublicKey>(std::shared_ptr<const keys::Domain>(Access::data(object), &data_of(object).key));
}

ByteView SignedObject::der() const noexcept { return data_->der; }

std::string SignedObject::to_pem() const { return text::to_pem(data_->layout->label, der()); }

Result<Bytes> SignedObject::fingerprint(const CryptoContext& crypto) const {
    return crypto::digest(tables::mda_sha256, der(), crypto);
}

ByteView SignedObject::signed_bytes() const noexcept { return data_->signed_bytes; }
ByteView SignedObject::signature_value() const noexcept { return data_->value.octets; }
Result<SignatureAlgorithm> SignedObject::signature_algorithm() const { return data_->signature.usable(); }
AlgorithmIdentifier SignedObject::signature_identifier() const { return data_->signature.as_written(); }

AlgorithmIdentifier SignedObject::inner_signature_identifier() const {
    return {to_dotted(data_->inner_oid), to_bytes(data_->inner_parameters)};
}

std::string SignedSubject::subject() const { return x509::name_to_text(data_of(*this).subject); }
PublicKey SignedSubject::public_key() const noexcept { return x509::key_of(*this); }

std::optional<KeyUsage> SignedSubject::key_usage() const noexcept {
    const auto& usage = data_of(*this).extensions.usage;
    return usage ? std::optional(usage->bits) : std::nullopt;
}

std::optional<BasicConstraints> SignedSubject::basic_constraints() const noexcept {
    return data_of(*this).extensions.constraints;
}

int Certificate::version() const noexcept { return data_of(*this).version; }
std::string Certificate::issuer() const { return x509::name_to_text(data_of(*this).issuer); }
std::string Crl::issuer() const { return x509::name_to_text(data_of(*this).issuer); }

std::vector<NameAttribute> SignedSubject::subject_attributes() const { return x509::attributes_of(raw_subject()); }
std::vector<NameAttribute> Certificate::issuer_attributes() const { return x509::attributes_of(raw_issuer()); }
std::vector<NameAttribute> Crl::issuer_attributes() const { return x509::attributes_of(raw_issuer()); }

}  // namespace keycodec
