// Reads certificates, CRLs and requests.
#include "x509/signed_data.hpp"

#include "codec/read/ber.hpp"
#include "core/owned.hpp"
#include "x509/extensions.hpp"

namespace keycodec {
namespace x509 {
namespace {

using codec::DerReader;
using codec::original;
using codec::view;

constexpr std::array carried_lists{&wire::asn_DEF_RDNSequence, &wire::asn_DEF_Extensions,
                                   &wire::asn_DEF_TBSCertList_revokedCertificates};

ByteView name_bytes(const wire::Name& name) noexcept { return original(name.choice.rdnSequence); }

void read_signature(DerReader& reader, const wire::AlgorithmIdentifier& outer, const wire::AlgorithmIdentifier& inner,
                    const wire::BIT_STRING_t& value, SignedData& data) {
    data.signature = keys::SignatureId::read(reader, outer, Path("signatureAlgorithm"));
    data.inner_oid = view(inner.algorithm);
    data.inner_parameters = view(inner.parameters);
    data.value = codec::BitsView(value);
    reader.hand_over_remarks(data.remarks);
    if (!data.remarks.empty()) {  // the key may be taken out, and written anew
        const codec::Remark* added = data.remarks.find(codec::Remark::Kind::added_member);
        if (added != nullptr && added->path.starts_with(data.layout->key))
            data.key.remarks.add(codec::Remark::Kind::added_member, added);
    }
}

Failure read_version(const DerReader& reader, const wire::INTEGER_t* field, int newest, const char* path,
                     SignedData& data) {
    const auto value = field != nullptr ? codec::integer(field).value() : 0;
    if (value && *value < static_cast<std::uint64_t>(newest)) {
        data.version = static_cast<int>(*value) + 1;
        return std::nullopt;
    }
    return Error(ErrorCode::unsupported,
                 concat("the ", data.layout->noun, " has an unknown version; the newest is v", newest),
                 reader.place_of(field->buf, Path(path)));
}

Failure fill(DerReader& reader, const wire::Certificate& fields, const Limits& limits, SignedData& data) {
    const wire::TBSCertificate& body = fields.tbsCertificate;
    data.signed_bytes = original(body);
    data.issuer = name_bytes(body.issuer);
    data.subject = name_bytes(body.subject);
    if (auto failure = read_version(reader, body.version, 3, "tbsCertificate.version", data)) return failure;
    data.serial = view(body.serialNumber);
    data.start = Date(body.validity.notBefore);
    data.end = Date(body.validity.notAfter);
    data.has_issuer_id = body.issuerUniqueID != nullptr;
    data.has_subject_id = body.subjectUniqueID != nullptr;
    if (body.extensions != nullptr) {
        data.extension_list = original(*body.extensions);
        if (auto failure =
                read_usage_and_role(reader, data.extension_list, Path(data.layout->extensions), data.extensions))
            return failure;
    }
    data.written_default = reader.take_written_default();
    read_signature(reader, fields.signatureAlgorithm, body.signature, fields.signature, data);
    return keys::read_public_key(reader, body.subjectPublicKeyInfo, Path(data.layout->key), limits, data.key);
}

Failure fill(DerReader& reader, const wire::CertificateList& fields, const Limits& /*limits*/, SignedData& data) {
    const wire::TBSCertList& body = fields.tbsCertList;
    data.layout = &crl_layout;
    data.start = Date(body.thisUpdate);
    if (body.nextUpdate != nullptr) data.end = Date(*body.nextUpdate);
    if (body.revokedCertificates != nullptr) data.entries = original(*body.revokedCertificates);
    if (body.crlExtensions != nullptr) data.extension_list = original(*body.crlExtensions);
    data.signed_bytes = original(body);
    data.issuer = name_bytes(body.issuer);
    data.written_default = reader.take_written_default();
    read_signature(reader, fields.signatureAlgorithm, body.signature, fields.signature, data);
    return read_version(reader, body.version, 2, "tbsCertList.version", data);
}

// Every value of either attribute is read, so that a second list can't carry an extension past the rules.
Failure read_requested_extensions(DerReader& reader, const wire::Attributes* attributes, SignedData& data) {
    for (const wire::Attribute* attribute : codec::elements(attributes)) {
        const bool is_microsofts = oid::sz_oid_cert_extensions == view(attribute->type);
        if (oid::pkcs_9_at_extension_request != view(attribute->type) && !is_microsofts) continue;
        const Path path(is_microsofts ? "certificationRequestInfo.attributes.szOID-CERT-EXTENSIONS"
                                      : data.layout->extensions);
        for (const auto* value : codec::elements(&attribute->values)) {
            if (equal(view(value), data.extension_list)) continue;
            const auto list = reader.read<wire::Extensions>(view(value), path);
            if (!list) return list.error();
            (data.extension_list.empty() ? data.extension_list : data.further_lists.emplace_back()) = view(value);
            if (auto failure = read_usage_and_role(reader, view(value), path, data.extensions)) return failure;
        }
    }
    return std::nullopt;
}

Failure fill(DerReader& reader, const wire::CertificationRequest& fields, const Limits& limits, SignedData& data) {
    const wire::CertificationRequestInfo& body = fields.certificationRequestInfo;
    data.layout = &request_layout;
    data.signed_bytes = original(body);
    data.subject = name_bytes(body.subject);
    data.lacks_attributes = body.attributes == nullptr;
    constexpr const char* version = "certificationRequestInfo.version";
    if (auto failure = read_version(reader, &body.version, 1, version, data);
        failure && !reader.tolerate(Path(version), "the request's version is not v1(0)"))
        return failure;
    if (auto failure = read_requested_extensions(reader, body.attributes, data)) return failure;
    data.written_default = reader.take_written_default();
    read_signature(reader, fields.signatureAlgorithm, fields.signatureAlgorithm, fields.signature, data);
    return keys::read_public_key(reader, body.subjectPKInfo, Path(data.layout->key), limits, data.key);
}

// RFC 5280's module calls the last field signature. Its prose calls it signatureValue, as do the findings.
Error with_prose_name(const Error& error) {
    Place place = error.place();
    if (place.path != "signature") return error;
    place.path = certificate_layout.signature_value;
    return moved_to(error, std::move(place));
}

// A key that is taken out of the object is DER, whatever was let through.
Failure mend_key(SignedData& data, const Limits& limits) {
    data.remarks.add(codec::Remark::Kind::lenient, data.key.remarks.find(codec::Remark::Kind::lenient));
    if (data.remarks.find(codec::Remark::Kind::lenient) == nullptr) return std::nullopt;
    const keys::PublicKeyData& key = data.key;
    const bool bits_are_der = key.modulus.present() || key.y.present() || key.kea_wrapped;
    auto mended = bits_are_der && !key.malformed && !key.remarks.refuse_to_drop()
                      ? keys::assemble_public_key(key.oid, codec::mend(key.encoded_parameters, limits).view(),
                                                  codec::mend(key.bits.octets, limits).view())
                      : PublicKey::from_der(codec::mend(key.der, limits).view(), limits);
    if (!mended) return mended.error();
    data.mended_key = std::move(*mended);
    data.key = keys::data_of(*data.mended_key);
    return std::nullopt;
}

template <class Value, class Struct>
Result<Value> read(Owned<SignedData> owned, const Limits& limits, bool lenient = false) {
    owned.value->der = owned.bytes;
    owned.value->limits = limits;
    owned.value->lenient = lenient;
    DerReader reader(owned.bytes, limits, {.allow_small_faults = lenient, .skimmed_lists = carried_lists});
    const auto fields = reader.read<Struct>(owned.bytes);
    if (!fields) return std::is_same_v<Value, CertificateRequest> ? fields.error() : with_prose_name(fields.error());
    if (auto failure = fill(reader, **fields, limits, *owned.value)) return *failure;
    if (lenient) owned.value->der = original(**fields);
    if (auto failure = lenient ? mend_key(*owned.value, limits) : std::nullopt) return *failure;
    return Access::make<Value>(std::move(owned.value));
}

// Only the list of entries may be larger than any other object. This goes by tags, so that the refusal is quick.
Failure check_crl_size(ByteView der, const Limits& limits) {
    if (der.size() > limits.crl_bytes)
        return over_limit(concat("the CRL has ", der.size(), " bytes"), limits.crl_bytes, "crl_bytes");
    if (der.size() <= limits.object_bytes) return std::nullopt;
    codec::Outline list = codec::Outline(der).inside().inside();
    while (!list.done() && !codec::tag::is_time(list.tag())) list = list.next();
    while (codec::tag::is_time(list.tag())) list = list.next();
    if (list.tag() != codec::tag::sequence) list = {};
    if (auto failure =
            check_object_size(der.size() - list.contents().size(), limits, "apart from its entries, the CRL"))
        return failure;
    std::size_t index = 0;
    for (codec::Outline entry = list.inside(); !entry.done(); entry = entry.next(), ++index) {
        if (auto failure = check_object_size(entry.size().value_or(0), limits, "an entry of the CRL"))
            return moved_to(*failure, {.path = concat("tbsCertList.revokedCertificates[", index, "]")});
    }
    return std::nullopt;
}

template <class Value>
Result<Value> read_copy(ByteView der, const Limits& limits, bool lenient = false) {
    using Struct =
        std::conditional_t<std::is_same_v<Value, Certificate>, wire::Certificate, wire::CertificationRequest>;
    if (auto failure = check_object_size(der.size(), limits)) return *failure;
    return read<Value, Struct>(make_with_copy<SignedData>(der), limits, lenient);
}

}  // namespace

template <class Value>
Result<Value> read_subject(ByteView der, const ReadOptions& options) {
    auto value = read_copy<Value>(der, options.limits, options.lenient);
    if (value || options.lenient || !read_copy<Value>(der, options.limits, true)) return value;
    return with_hint(value.error(), Hint::lenient, "; if it can't be reissued, ");
}

template Result<Certificate> read_subject(ByteView der, const ReadOptions& options);
template Result<CertificateRequest> read_subject(ByteView der, const ReadOptions& options);

Result<Crl> adopt_crl(Buffer der, const Limits& limits) {
    if (auto failure = check_crl_size(der.view(), limits)) return *failure;
    auto data = std::make_shared<SignedData>();
    data->adopted = to_secret(std::move(der));
    const ByteView bytes = data->adopted.reveal();
    return read<Crl, wire::CertificateList>({std::move(data), bytes}, limits);
}

}  // namespace x509

Result<Certificate> Certificate::from_der(ByteView der, const Limits& limits) {
    return x509::read_copy<Certificate>(der, limits);
}

Result<CertificateRequest> CertificateRequest::from_der(ByteView der, const Limits& limits) {
    return x509::read_copy<CertificateRequest>(der, limits);
}

Result<Crl> Crl::from_der(ByteView der, const Limits& limits) {
    if (auto failure = x509::check_crl_size(der, limits)) return *failure;
    return x509::read<Crl, wire::CertificateList>(make_with_copy<x509::SignedData>(der), limits);
}

}  // namespace keycodec
