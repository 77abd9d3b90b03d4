// Writes each kind of draft, checks it, and only then has it signed.
#include <keycodec/check.hpp>

#include "crypto/password/ciphers.hpp"
#include "issuing/fields.hpp"
#include "policy/rules/object_rules.hpp"
#include "x509/extensions.hpp"

namespace keycodec {
namespace issuing {
namespace {

std::size_t longest_signature(const SignatureAlgorithm& algorithm, const PublicKey& key) {
    constexpr std::size_t around_r_and_s = 12;
    const keys::Domain& domain = keys::domain_of(key);
    return std::max({std::size_t{entry_of(algorithm).value_size}, octets_for(domain.modulus_bits),
                     2 * octets_for(domain.order_bits()) + around_r_and_s});
}

// The steps that the three kinds of object share.
class Job {
public:
    // `issuer` is null for an object that its own key signs.
    Job(const Certificate* issuer, const Signer& signer, const Policy& policy)
        : parts(policy),
          key(parts.unless_failed(signer.public_key(), "signer")),
          issuer_(issuer),
          signer_(signer),
          algorithm_(parts.unless_failed(signer.algorithm(), "signer")) {}

    // Zeros stand for the longest signature, so that a limit on the size is met before the signer is called.
    // Ask for this only if nothing has failed.
    template <class Whole>
    Whole unsigned_object() {
        return with_signature<Whole>(parts.keep(Bytes(longest_signature(algorithm_.value(), key.value()))));
    }

    // RFC 5280 §4.2.1.1. An issuer that has none gets the one that we would have given it.
    ByteView issuers_key_id() {
        const ByteView own = x509::KeyIds(x509::data_of(*issuer_)).own;
        return own.empty() ? parts.key_id(issuer_->public_key(), "issuer") : own;
    }

    // `first` is the unsigned object, and `Whole` is its struct.
    template <class Value, class Whole, class Body>
    Result<Value> check_and_sign(Buffer first, Body Whole::*body, const DraftFields& fields, Findings* remarks) {
        Buffer der;
        Findings findings;
        {
            const auto draft = read<Value>(std::move(first));
            if (!draft) return moved_to(draft.error(), {.path = fields.of(draft.error().place().path)});
            if (auto failure = lint(*draft, fields, findings)) return *failure;
            const auto signature = sign(draft->signed_bytes());
            if (!signature) return signature.error();
            auto whole = with_signature<Whole>(*signature);
            whole.*body = codec::carried<Body>(draft->signed_bytes());
            der = codec::encode(whole);
        }
        auto object = read<Value>(std::move(der));
        if (object && remarks != nullptr) *remarks = std::move(findings);
        return object;
    }

    Parts parts;
    const std::optional<PublicKey> key;

private:
    template <class Whole>
    Whole with_signature(ByteView signature) {
        Whole whole{};
        whole.signatureAlgorithm =
            codec::carried<wire::AlgorithmIdentifier>(parts.keep(to_der(algorithm_.value(), parts.policy.profile)));
        whole.signature = codec::bit_string(signature);
        return whole;
    }

    template <class Value>
    [[nodiscard]] Result<Value> read(Buffer der) const {
        if constexpr (std::is_same_v<Value, Crl>) {
            return x509::adopt_crl(std::move(der), parts.policy.limits);
        } else {
            return Value::from_der(der.view(), parts.policy.limits);
        }
    }

    Failure lint(const SignedObject& draft, const DraftFields& fields, Findings& findings) const {
        Policy linting = parts.policy;
        linting.lint = true;
        policy::Report report(linting);
        policy::check_before_signing(draft, issuer_, key.value(), report);
        report.change_paths([&](const Finding& finding) { return fields.of(finding.path, finding.rule); });
        Failure failure = report.strict_rejection();
        findings = std::move(report).take();
        return failure;
    }

    // As in `check`, the lists of what is allowed are about the key that is certified, and not about its issuer's.
    [[nodiscard]] Result<Bytes> sign(ByteView body) const {
        Policy for_signer = parts.policy;
        for_signer.allowed_algorithms.reset();
        for_signer.allowed_curves.reset();
        for_signer.lint = false;
        auto signature = signer_.sign(body, for_signer);
        if (signature) return signature;
        Findings findings = signature.error().findings();
        for (Finding& finding : findings) finding.path = "signer";
        const auto first = std::ranges::find(findings, Level::error, &Finding::level);
        std::string message = first != findings.end() ? to_string(*first) : signature.error().message();
        return Error(signature.error().code(), std::move(message), {.path = "signer"}, std::move(findings));
    }

    const Certificate* issuer_;
    const Signer& signer_;
    std::optional<SignatureAlgorithm> algorithm_;
};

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
    if (draft.key_usage || !extensions.is_given(tables::ext_key_usage))
        extensions.key_usage(draft.key_usage.value_or(usual_key_usage(key, draft.basic_constraints, policy)),
                             draft.key_usage ? "key_usage" : "key");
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
