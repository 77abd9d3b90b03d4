// Writes each kind of draft into asn1c's structs.
#include <keycodec/check.hpp>

#include "crypto/password/ciphers.hpp"
#include "issuing/job.hpp"

namespace keycodec {
namespace issuing {
namespace {

constexpr KeyUsage usage_of_a_ca = KeyUsage::digital_signature | KeyUsage::key_cert_sign | KeyUsage::crl_sign;

KeyUsage usual_key_usage(const PublicKey& key, const BasicConstraints& constraints, const Policy& policy) {
    using enum KeyUsage;
    if (constraints.ca) return usage_of_a_ca;
    const KeyUsage allowed = allowed_key_usage(key, Role::end_entity, policy);
    for (const KeyUsage bit : {digital_signature, key_agreement, key_encipherment}) {
        if (has_any(allowed, bit)) return bit;
    }
    return digital_signature;
}

// Its first two bits are 01, so that it is positive and always has the same length.
ByteView random_serial(Parts& parts) {
    auto octets = parts.unless_failed(crypto::random_bytes(16, parts.policy.crypto), "serial").value_or(Bytes(1));
    octets[0] = (octets[0] & 0x3FU) | 0x40U;
    return parts.keep(octets);
}

wire::INTEGER_t serial_of(const asn1::Integer& given, Parts& parts) {
    if (auto failure = check_object_size(given.contents().size(), parts.policy.limits, "the serial number"))
        parts.fail(*failure, "serial");
    return codec::borrow<wire::INTEGER_t>(given.contents());
}

Result<Certificate> write_certificate(const CertificateDraft& draft, const Certificate* issuer, const Signer& signer,
                                      const Policy& policy, Findings* remarks) {
    Job job(issuer, signer, policy);
    Parts& parts = job.parts;
    if (!draft.key && issuer != nullptr) parts.fail(malformed("the key is not set; give the one to certify"), "key");
    if (parts.failure) return *parts.failure;
    const PublicKey& key = draft.key ? *draft.key : job.key.value();
    const ByteView subject = parts.name(draft.subject);
    const ByteView key_id = parts.key_id(key, "key");

    ExtensionList extensions(parts, draft.extensions);
    extensions.basic_constraints(draft.basic_constraints);
    if (draft.key_usage) {
        extensions.key_usage(*draft.key_usage, "key_usage");
    } else if (!extensions.is_given(tables::ext_key_usage)) {
        extensions.key_usage(usual_key_usage(key, draft.basic_constraints, policy), "key");
    }
    extensions.ext_key_usage(draft.ext_key_usage);
    extensions.alt_names(draft.alt_names, subject);
    extensions.subject_key_id(key_id);
    if (issuer != nullptr) {
        extensions.authority_key_id(job.issuers_key_id(), "issuer");
    } else {
        extensions.authority_key_id(extensions.given_key_id().value_or(key_id), "extensions");
    }

    auto whole = job.unsigned_object<wire::Certificate>();
    wire::TBSCertificate& body = whole.tbsCertificate = codec::measured_once<wire::TBSCertificate>();
    body.version = parts.present(parts.number(2));
    body.serialNumber = draft.serial ? serial_of(*draft.serial, parts) : parts.number(random_serial(parts));
    body.signature = whole.signatureAlgorithm;
    body.issuer = carried_name(issuer != nullptr ? issuer->raw_subject() : subject);
    body.validity.notBefore = parts.date(draft.not_before, "not_before");
    body.validity.notAfter = parts.date(draft.not_after, "not_after");
    body.subject = carried_name(subject);
    body.subjectPublicKeyInfo = codec::carried<wire::SubjectPublicKeyInfo>(key.der());
    body.extensions = extensions.finish();
    if (parts.failure) return *parts.failure;
    return job.check_and_sign<Certificate>(codec::encode(whole), &wire::Certificate::tbsCertificate,
                                           {x509::certificate_layout, extensions, issuer == nullptr}, remarks);
}

// The extensions go into an attribute (RFC 2985 §5.4.2).
wire::Attributes* attributes_of(const RequestDraft& draft, const wire::Extensions* extensions, Parts& parts) {
    std::vector<wire::Attribute*> all;
    const auto add = [&](const asn1::PKIX1Explicit88::Attribute& attribute, std::string_view field) {
        all.push_back(parts.present(codec::carried<wire::Attribute>(parts.encoded(attribute, field))));
    };
    for (const auto& attribute : draft.attributes) {
        const std::string field = concat("attributes[", all.size(), "]");
        if (attribute.values.empty()) parts.fail(malformed("the attribute has no value; give one"), field);
        if (attribute.type == oid::pkcs_9_at_extension_request)
            parts.fail(malformed("this is an extensionRequest; put its extensions into the field `extensions`"), field);
        add(attribute, field);
    }
    if (extensions != nullptr && !parts.failure)
        add({oid::pkcs_9_at_extension_request, {asn1::Any{codec::encode(*extensions).view()}}}, "extensions");
    return parts.list<wire::Attributes>(all);
}

// The entries are encoded one at a time, so that their structs never take memory all at once.
Result<Buffer> encode_entries(std::span<const CrlDraft::Entry> entries, const Policy& policy) {
    constexpr std::size_t usual_size = 64;
    Buffer list;
    list.reserve(std::min(usual_size * entries.size(), policy.limits.crl_bytes));
    for (const CrlDraft::Entry& entry : entries) {
        Parts parts(policy);
        ExtensionList extensions(parts, entry.extensions);
        extensions.reason(entry.reason);
        wire::TBSCertList_revokedCertificates_Item item{};
        item.userCertificate = serial_of(entry.serial, parts);
        const bool has_date = entry.date != std::chrono::sys_seconds();
        item.revocationDate = parts.date(has_date ? std::optional(entry.date) : std::nullopt, "date");
        item.crlEntryExtensions = extensions.finish();
        if (parts.failure) {
            const std::string field = concat("revoked[", &entry - entries.data(), "].", parts.failure->place().path);
            return moved_to(*parts.failure, {.path = field});
        }
        list.append(codec::encode(item).view());
        if (const std::size_t most = std::min<std::size_t>(policy.limits.crl_bytes, INT32_MAX); list.size() > most)
            return over_limit("the CRL's entries have more bytes", most, "crl_bytes", {.path = "revoked"});
    }
    return list;
}

// The entries are let go when this returns, so the CRL is never in memory more than twice.
Result<Buffer> encode_unsigned(const CrlDraft& draft, const Certificate& issuer, ExtensionList& extensions, Job& job) {
    Parts& parts = job.parts;
    auto whole = job.unsigned_object<wire::CertificateList>();
    wire::TBSCertList& body = whole.tbsCertList;
    body.version = parts.present(parts.number(1));
    body.signature = whole.signatureAlgorithm;
    body.issuer = carried_name(issuer.raw_subject());
    body.thisUpdate = parts.date(draft.this_update, "this_update");
    if (draft.next_update) body.nextUpdate = parts.present(parts.date(draft.next_update, "next_update"));
    extensions.authority_key_id(job.issuers_key_id(), "issuer");
    if (draft.this_update && (draft.number || !extensions.is_given(tables::ext_crl_number)))
        extensions.crl_number(
            draft.number.value_or(std::max<std::int64_t>(draft.this_update->time_since_epoch().count(), 0)));
    body.crlExtensions = extensions.finish();
    if (parts.failure) return *parts.failure;

    const auto entries = encode_entries(draft.revoked, parts.policy);
    if (!entries) return entries.error();
    auto list = codec::with_contents<wire::TBSCertList_revokedCertificates>(entries->view());
    if (!draft.revoked.empty()) body.revokedCertificates = &list;
    return codec::encode(whole);
}

}  // namespace
}  // namespace issuing

Result<Certificate> issue_certificate(const CertificateDraft& draft, const Certificate& issuer, const Signer& signer,
                                      const Policy& policy, Findings* remarks) {
    return issuing::write_certificate(draft, &issuer, signer, policy, remarks);
}

Result<Certificate> issue_self_signed(const CertificateDraft& draft, const Signer& signer, const Policy& policy,
                                      Findings* remarks) {
    return issuing::write_certificate(draft, nullptr, signer, policy, remarks);
}

Result<CertificateRequest> make_request(const RequestDraft& draft, const Signer& signer, const Policy& policy,
                                        Findings* remarks) {
    issuing::Job job(nullptr, signer, policy);
    issuing::Parts& parts = job.parts;
    const ByteView subject = parts.name(draft.subject);
    if (parts.failure) return *parts.failure;

    issuing::ExtensionList extensions(parts, draft.extensions);
    if (draft.basic_constraints) extensions.basic_constraints(*draft.basic_constraints);
    const bool needs_usage =
        draft.basic_constraints && draft.basic_constraints->ca && !extensions.is_given(tables::ext_key_usage);
    if (draft.key_usage || needs_usage)
        extensions.key_usage(draft.key_usage.value_or(issuing::usage_of_a_ca), "key_usage");
    extensions.ext_key_usage(draft.ext_key_usage);
    extensions.alt_names(draft.alt_names, subject);

    auto whole = job.unsigned_object<wire::CertificationRequest>();
    wire::CertificationRequestInfo& body = whole.certificationRequestInfo;
    body.version = parts.number(0);
    body.subject = issuing::carried_name(subject);
    body.subjectPKInfo = codec::carried<wire::SubjectPublicKeyInfo>(job.key.value().der());
    body.attributes = issuing::attributes_of(draft, extensions.finish(), parts);
    if (parts.failure) return *parts.failure;
    return job.check_and_sign<CertificateRequest>(codec::encode(whole),
                                                  &wire::CertificationRequest::certificationRequestInfo,
                                                  {x509::request_layout, extensions}, remarks);
}

Result<Crl> issue_crl(const CrlDraft& draft, const Certificate& issuer, const Signer& signer, const Policy& policy,
                      Findings* remarks) {
    issuing::Job job(&issuer, signer, policy);
    if (job.parts.failure) return *job.parts.failure;
    issuing::ExtensionList extensions(job.parts, draft.extensions);
    auto der = issuing::encode_unsigned(draft, issuer, extensions, job);
    if (!der) return der.error();
    return job.check_and_sign<Crl>(std::move(*der), &wire::CertificateList::tbsCertList,
                                   {x509::crl_layout, extensions, false, draft.revoked}, remarks);
}

}  // namespace keycodec
