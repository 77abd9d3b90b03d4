// A certificate, CRL or request, decoded but not judged.
#pragma once

#include <keycodec/x509.hpp>

#include "codec/tlv/tlv.hpp"
#include "codec/values/time.hpp"
#include "crypto/openssl/lazy.hpp"
#include "keys/algorithms/identifier.hpp"
#include "keys/public/data.hpp"

namespace keycodec::x509 {

// What differs between the three: the form, and the names of the fields that findings point to.
struct Layout {
    const char* noun;
    std::string_view label;
    const char* signature_value;
    const char* inner_algorithm;
    const char* key;
    const char* extensions;
    const char* subject;
    const char* issuer = "";
    const char* start = "";
    const char* end = "";
};

inline constexpr Layout certificate_layout{"certificate",
                                           "CERTIFICATE",
                                           "signatureValue",
                                           "tbsCertificate.signature",
                                           "tbsCertificate.subjectPublicKeyInfo",
                                           "tbsCertificate.extensions",
                                           "tbsCertificate.subject",
                                           "tbsCertificate.issuer",
                                           "tbsCertificate.validity.notBefore",
                                           "tbsCertificate.validity.notAfter"};
inline constexpr Layout crl_layout{
    "CRL", "X509 CRL",           "signatureValue",         "tbsCertList.signature", "", "tbsCertList.crlExtensions",
    "",    "tbsCertList.issuer", "tbsCertList.thisUpdate", "tbsCertList.nextUpdate"};
inline constexpr Layout request_layout{"request",
                                       "CERTIFICATE REQUEST",
                                       "signature",
                                       "",
                                       "certificationRequestInfo.subjectPKInfo",
                                       "certificationRequestInfo.attributes.extensionRequest",
                                       "certificationRequestInfo.subject"};

struct UsageExtension {
    KeyUsage bits = KeyUsage::none;
    std::size_t index = 0;  // among the extensions
    bool critical = false;
    bool padded = false;
    Failure malformed{};
    KeyUsage lax_bits = KeyUsage::none;  // what a reader that takes BER would see in a malformed one
};

// The first of each, and what any repeat of it says.
struct Extensions {
    std::optional<UsageExtension> usage;
    std::optional<BasicConstraints> constraints;
    std::vector<UsageExtension> repeated_usages;
    bool repeat_denies_ca = false;
    bool has_path_length = false;

    [[nodiscard]] Role role() const noexcept { return constraints && constraints->ca ? Role::ca : Role::end_entity; }
};

struct Date {
    Date() = default;
    explicit Date(const wire::Time_x& time) noexcept
        : tag(time.present == wire::Time_x_PR_utcTime ? codec::tag::utc_time : codec::tag::generalized_time),
          text(codec::view(time.choice.utcTime)) {}
    explicit Date(const codec::Outline& time) noexcept : tag(time.tag()), text(time.contents()) {}

    [[nodiscard]] std::optional<std::chrono::sys_seconds> time() const noexcept {
        return codec::parse_ber_time(tag, text);
    }

    std::uint8_t tag = 0;  // 0 if it is absent
    ByteView text;
};

struct SignedData {
    [[nodiscard]] bool has_key() const noexcept { return layout != &crl_layout; }

    const Layout* layout = &certificate_layout;
    Secret adopted;  // a large CRL's bytes, taken over from the reader instead of copied
    ByteView der;
    ByteView signed_bytes;
    keys::SignatureId signature;
    ByteView inner_oid;
    ByteView inner_parameters;
    codec::BitsView value;
    int version = 1;
    ByteView serial;
    Date start;  // notBefore and notAfter, or thisUpdate and nextUpdate
    Date end;
    ByteView entries;                                                     // a CRL's list
    crypto::Slot<std::unique_ptr<std::vector<std::uint32_t>>> by_serial;  // the offsets in it, once they are needed
    bool has_issuer_id = false;                                           // the unique ones
    bool has_subject_id = false;
    bool lacks_attributes = false;
    ByteView extension_list;
    std::vector<ByteView> further_lists;  // those of a request that differ from its first
    codec::Remarks remarks;
    Limits limits;  // that it was read with, for what is read on demand
    bool lenient = false;
    std::optional<PublicKey> mended_key;  // owns the bytes of `key`, if leniency let through some that are not DER
    ByteView issuer;
    ByteView subject;
    keys::PublicKeyData key;
    Extensions extensions;
    std::string written_default;  // the first field that writes its DEFAULT out, if any
};

inline const SignedData& data_of(const SignedObject& object) noexcept { return *Access::data(object); }

// The key of a certificate or request, sharing its memory.
PublicKey key_of(const SignedObject& object) noexcept;

// The way in for a Certificate or a CertificateRequest in any container. An error that leniency would avoid says so.
template <class Value>
Result<Value> read_subject(ByteView der, const ReadOptions& options);

Result<Crl> adopt_crl(Buffer der, const Limits& limits);

// Tells a certificate, a CRL and a request apart by the tags of their first members.
// Null for anything else. The start of an object is enough.
inline const Layout* layout_by_tags(const codec::Outline& object) noexcept {
    namespace tag = codec::tag;
    if (object.tag() != tag::sequence || object.inside().tag() != tag::sequence) return nullptr;
    const codec::Outline first = object.inside().inside();
    if (first.tag() == tag::context_0) return &certificate_layout;
    if (first.tag() == tag::sequence) return &crl_layout;
    if (first.tag() != tag::integer) return nullptr;

    // A version or serial number. A request goes on with a Name, the other two with an algorithm, a Name and a time.
    const codec::Outline second = first.next();
    if (!second.size()) return nullptr;
    if (second.inside().tag() != tag::oid) return &request_layout;
    const std::uint8_t fourth = second.next().next().tag();
    if (fourth == tag::utc_time || fourth == tag::generalized_time) return &crl_layout;
    return fourth == tag::sequence ? &certificate_layout : nullptr;
}

}  // namespace keycodec::x509
