/// Writes certificates, requests and CRLs. Fill in a draft, and pass it to one of the four calls below.
///
/// Each call applies the rules before the signer is called, with `Policy::lint` on. If a finding is an error, the call
/// fails with `rejected`. It also refuses a key that can't be checked, as the `load_*` functions do. A level that the
/// policy sets for a rule still wins. On success, `remarks` gets the warnings and notices.
///
/// The path of a finding or an error is a field of the draft, such as "alt_names[1]", or else "issuer" or "signer".
#pragma once

#include <keycodec/asn1/PKIX1Implicit-2009.hpp>
#include <keycodec/signer.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// Text, which `parse_name` or `parse_alt_name` will read, or a value that is written as it is.
template <class T>
using TextOr = std::variant<std::string, T>;

/// A certificate of version 3. It gets basicConstraints, keyUsage and both key identifiers.
struct CertificateDraft {
    TextOr<asn1::PKIX1Explicit88::Name> subject{};  ///< Such as "C=NL, O=Example, CN=a.example".
    std::optional<PublicKey> key{};                 ///< Only `issue_self_signed` has a default: the signer's.

    /// Both are required, since the library reads no clock.
    std::optional<std::chrono::sys_seconds> not_before{};
    std::optional<std::chrono::sys_seconds> not_after{};

    std::vector<TextOr<asn1::PKIX1Implicit88::GeneralName>> alt_names{};  ///< Such as "DNS:a.example".
    BasicConstraints basic_constraints{};

    /// A CA's default is digitalSignature, keyCertSign and cRLSign. An end entity's is the first that its key may have
    /// of digitalSignature, keyAgreement and keyEncipherment.
    std::optional<KeyUsage> key_usage{};
    std::vector<asn1::Oid> ext_key_usage{};

    /// Any others, from `make_extension`. A key identifier or a keyUsage here takes the place of the default.
    std::vector<asn1::PKIX1Explicit88::Extension> extensions{};

    std::optional<asn1::Integer> serial{};  ///< The default has 16 octets, with 126 random bits.
};

/// A PKCS #10 request for the signer's key. It asks only for the extensions that are set here.
/// The exception is a CA's keyUsage, which has the same default as in a certificate.
struct RequestDraft {
    TextOr<asn1::PKIX1Explicit88::Name> subject{};
    std::vector<TextOr<asn1::PKIX1Implicit88::GeneralName>> alt_names{};
    std::optional<BasicConstraints> basic_constraints{};
    std::optional<KeyUsage> key_usage{};
    std::vector<asn1::Oid> ext_key_usage{};
    std::vector<asn1::PKIX1Explicit88::Extension> extensions{};
    std::vector<asn1::PKIX1Explicit88::Attribute> attributes{};  ///< Such as a challengePassword.
};

/// A CRL of version 2. It gets the issuer's key identifier, and a number.
struct CrlDraft {
    struct Entry {
        asn1::Integer serial{};           ///< For a certificate, `asn1::Integer::from_contents(certificate.serial())`.
        std::chrono::sys_seconds date{};  ///< Required.
        asn1::PKIX1Implicit88::CRLReason reason{};  ///< The default, `unspecified`, is left out.
        std::vector<asn1::PKIX1Explicit88::Extension> extensions{};
    };

    /// Both are required.
    std::optional<std::chrono::sys_seconds> this_update{};
    std::optional<std::chrono::sys_seconds> next_update{};

    std::vector<Entry> revoked{};  ///< They keep their order.

    /// It must grow from each CRL to the next. The default is `this_update` in seconds since 1970, or 0.
    std::optional<asn1::Integer> number{};

    /// Any others. A key identifier or a CRL number here takes the place of the default.
    std::vector<asn1::PKIX1Explicit88::Extension> extensions{};
};

/// The signer's key must be that of `issuer`, and no policy can waive that. The issuer's name and key identifier are
/// copied byte for byte. Its dates, path length and name constraints are not looked at. If its key inherits its
/// parameters, the signer's are taken on trust.
KEYCODEC_API Result<Certificate> issue_certificate(const CertificateDraft& draft, const Certificate& issuer,
                                                   const Signer& signer, const Policy& policy = {},
                                                   Findings* remarks = nullptr);
KEYCODEC_API Result<Crl> issue_crl(const CrlDraft& draft, const Certificate& issuer, const Signer& signer,
                                   const Policy& policy = {}, Findings* remarks = nullptr);

/// The certificate is a CA's only if the draft's `basic_constraints` say so.
KEYCODEC_API Result<Certificate> issue_self_signed(const CertificateDraft& draft, const Signer& signer,
                                                   const Policy& policy = {}, Findings* remarks = nullptr);

KEYCODEC_API Result<CertificateRequest> make_request(const RequestDraft& draft, const Signer& signer,
                                                     const Policy& policy = {}, Findings* remarks = nullptr);

namespace detail {
KEYCODEC_API bool is_critical_by_default(const asn1::Oid& extension);
}

/// Makes an extension from its information object, such as `asn1::PKIX1Implicit_2009::ext_NameConstraints` or one of
/// your own. By default it is critical if RFC 5280 says that it must or should be. Fails as `asn1::encode` does.
template <class T>
Result<asn1::PKIX1Explicit88::Extension> make_extension(const asn1::InfoObject<T>& object,
                                                        const std::type_identity_t<T>& value,
                                                        std::optional<bool> critical = {}) {
    return object.encode(value).transform([&](asn1::Any encoded) {
        return asn1::PKIX1Explicit88::Extension{
            object.id, critical ? *critical : detail::is_critical_by_default(object.id), std::move(encoded.der)};
    });
}

/// Reads a name as `subject()` prints it, such as "C=NL, O=Example\, Inc., CN=a". The attributes keep that order. Each
/// is a UTF8String, unless its type needs another kind of string.
KEYCODEC_API Result<asn1::PKIX1Explicit88::Name> parse_name(std::string_view text);

/// Escapes one value for such a name, so that a stranger's text can't add attributes: `"CN=" + escape_in_name(text)`.
KEYCODEC_API std::string escape_in_name(std::string_view value);

/// Reads an alternative name as `to_string` prints it: "DNS:", "IP:", "email:", "URI:", "DirName:" or "RID:", and then
/// the value. The text of the other kinds does not hold their value, so build those as the generated type.
KEYCODEC_API Result<asn1::PKIX1Implicit88::GeneralName> parse_alt_name(std::string_view text);

/// These convert to the generated types, for a protocol's messages. A key or a certificate fails if it breaks its
/// module, and a time if its year is outside 0 to 9999. A time is a UTCTime from 1950 to 2049.
KEYCODEC_API Result<asn1::PKIX1Explicit88::SubjectPublicKeyInfo> to_asn1(const PublicKey& key);
KEYCODEC_API Result<asn1::PKIX1Explicit88::Certificate> to_asn1(const Certificate& certificate);
KEYCODEC_API Result<asn1::PKIX1Explicit88::Time> to_asn1(std::chrono::sys_seconds time);
KEYCODEC_API asn1::PKIX1Explicit88::AlgorithmIdentifier to_asn1(const SignatureAlgorithm& algorithm);
KEYCODEC_API asn1::PKIX1Explicit88::AlgorithmIdentifier to_asn1(const DigestAlgorithm& algorithm);

/// Converts the DER of a name, as `raw_subject()` and `raw_issuer()` return it. Fails as `asn1::decode` does.
inline Result<asn1::PKIX1Explicit88::Name> to_asn1_name(ByteView der) {
    return asn1::decode<asn1::PKIX1Explicit88::Name>(der);
}

}  // namespace keycodec
#endif
