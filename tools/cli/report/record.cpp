#include "report/record.hpp"

#include <keycodec/asn1/PKIX1Implicit88.hpp>

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

KeyFacts facts_without_key(const KeyInfo& key) {
    const auto algorithm = key.algorithm();
    const auto curve = key.curve();
    return {.algorithm = algorithm ? std::string(algorithm->name()) : "",
            .oid = algorithm ? std::string(algorithm->oid()) : key.identifier().oid,
            .curve = curve ? curve->name() : "",
            .bits = key.bits(),
            .security_bits = key.security_bits(),
            .pss = key.pss_parameters()};
}

SignatureFacts signature_of(const SignedObject& object) {
    if (const auto algorithm = object.signature_algorithm()) return facts_of(*algorithm);
    std::string oid = object.signature_identifier().oid;
    const auto known = SignatureAlgorithm::find(oid);
    return {known ? std::string(known->name()) : "", std::move(oid)};
}

}  // namespace

Status Record::status() const noexcept {
    if (error) return unreadable;
    return worst() == Level::error || verified == false ? refused : fine;
}

KeyFacts facts_of(const PublicKey& key) {
    KeyFacts facts = facts_without_key(key);
    if (const auto fingerprint = key.fingerprint()) facts.spki_sha256 = to_hex(*fingerprint);
    facts.inherits_parameters = key.inherits_parameters();
    return facts;
}

SignatureFacts facts_of(const SignatureAlgorithm& algorithm) {
    return {std::string(algorithm.name()), std::string(algorithm.oid()), algorithm.pss_parameters()};
}

void describe(const Object& object, Record& record) {
    record.kind = to_string(object.kind());
    record.object = &object;
    record.line = object.line();
    if (object.pkcs12() != nullptr) record.pkcs12 = *object.pkcs12();
    record.dialect = object.dialect();
    if (object.jwk() != nullptr) record.jwk = *object.jwk();
    if (object.ssh() != nullptr) record.ssh = *object.ssh();
    if (const auto key = object.public_key()) {
        record.key = facts_of(*key);
    } else if (const auto* info = object.as<KeyInfo>()) {
        record.key = facts_without_key(*info);
    }
    if (const auto* signed_object = object.as<SignedObject>()) record.signature = signature_of(*signed_object);
    if (const auto* crl = object.as<Crl>()) record.issuer = crl->issuer();
    if (const auto* key = object.as<PrivateKey>()) record.encrypted = key->was_encrypted();
    if (const auto* subject = object.as<SignedSubject>()) {
        record.subject = subject->subject();
        record.key_usage = subject->key_usage();
        record.ca = subject->basic_constraints().value_or(BasicConstraints{}).ca;
    }
    if (const auto* certificate = object.as<Certificate>()) {
        const bool self_issued = text_of(certificate->raw_issuer()) == text_of(certificate->raw_subject());
        record.issuer = self_issued ? record.subject : certificate->issuer();
    }
    const auto* assertion = object.as<keynote::Assertion>();
    if (assertion != nullptr && !assertion->signature_algorithm().empty())
        record.signature = {printable(assertion->signature_algorithm())};
}

void describe_in_detail(const Object& object, const Limits& limits, Record& record) {
    describe(object, record);
    const auto key = object.public_key();
    if (const auto id = key ? key->key_id() : key.error()) record.key->key_id = to_hex(*id);
    if (const auto print = key ? jwk_thumbprint(*key) : key.error()) record.key->jwk_thumbprint = *print;
    if (const auto print = record.ssh ? record.ssh->fingerprint : key ? ssh_fingerprint(*key) : key.error())
        record.key->ssh_fingerprint = *print;
    if (const auto numbers = key ? key->rsa() : std::nullopt) {
        const auto small = asn1::Integer::from_magnitude(numbers->exponent).as<std::uint64_t>();
        record.key->exponent = small ? std::to_string(*small) : "0x" + to_hex(numbers->exponent);
    }
    const auto* signed_object = object.as<SignedObject>();
    if (signed_object == nullptr) return;
    Details& details = record.details.emplace(Details{.extensions = signed_object->extensions(), .limits = limits});
    if (const auto fingerprint = signed_object->fingerprint()) details.fingerprint = to_hex(*fingerprint);
    if (const auto id =
            signed_object->extension<asn1::Octets>(asn1::PKIX1Implicit88::id_ce_subjectKeyIdentifier, limits))
        details.subject_key_id = to_hex(*id);
    if (const auto* certificate = object.as<Certificate>()) {
        details.version = static_cast<std::size_t>(certificate->version());
        details.serial = to_hex(certificate->serial());
        details.not_before = certificate->not_before();
        details.not_after = certificate->not_after();
    }
    if (const auto* crl = object.as<Crl>()) {
        details.this_update = crl->this_update();
        details.next_update = crl->next_update();
        details.crl = *crl;
    } else if (const auto names = object.as<SignedSubject>()->subject_alt_names()) {
        for (const AltName& name : *names) details.alt_names.push_back(to_string(name));
    } else {
        details.alt_names_error = names.error();
    }
}

std::string_view kind_of(const SshEntry& entry) {
    if (entry.type.find("-cert-") != std::string::npos)
        return "an OpenSSH certificate, whose signature and terms were not checked";
    return entry.type.starts_with("sk-") ? "a security key's" : "";
}

Result<std::string> reason_of(const CrlEntry& entry) {
    return find_extension(entry.extensions, asn1::PKIX1Implicit88::id_ce_cRLReasons)
        .and_then([](ByteView der) { return asn1::decode<asn1::PKIX1Implicit88::CRLReason>(der); })
        .transform([](auto reason) { return std::string(asn1::name_of(reason)); });
}

}  // namespace cli
