/// Certificates, CRLs and certification requests.
///
/// `from_der` checks only syntax and limits, so that `check` can explain a bad object. Pass an untrusted object through
/// `load_certificate`, `load_crl`, `load_request` or `check`. The accessors for names, dates, extensions and CRL
/// entries decode them again on each call.
#pragma once

#include <chrono>
#include <keycodec/key_usage.hpp>
#include <keycodec/oid.hpp>
#include <keycodec/public_key.hpp>
#include <tuple>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

class SignedObject;

namespace x509 {
struct SignedData;
}

namespace asn1 {
// Defined in asn1.hpp, which may come before or after this header. A module may have hidden a name such as Result.
template <class T, class Id>
struct InfoObject;
// NOLINTBEGIN(readability-redundant-declaration)
template <class T>
keycodec::Result<T> decode(keycodec::ByteView der, const keycodec::Limits& limits);
namespace detail {
struct Identity;
template <class T>
keycodec::Result<T> extension_as(const keycodec::SignedObject& object, const Oid& oid, const Identity& type,
                                 const keycodec::Limits& limits);
template <class T>
keycodec::Result<T> extension_as(const keycodec::SignedObject& object, const Oid& oid, const keycodec::Limits& limits);
}  // namespace detail
// NOLINTEND(readability-redundant-declaration)
}  // namespace asn1

/// Returns text such as "2025-01-01T00:00:00Z". It is empty for a year outside 0 to 9999.
KEYCODEC_API std::string to_rfc3339(std::chrono::sys_seconds time);

struct Extension {
    std::string oid;  ///< In dotted form.
    bool critical = false;
    ByteView value;  ///< The contents of extnValue. It stays valid after the certificate, CRL or request is destroyed.

    std::shared_ptr<const void> keeps_value{};  ///< Owns the bytes that `value` points to.

    // For `auto& [oid, critical, value]`.
    template <std::size_t Index>
    [[nodiscard]] auto& get() & noexcept {
        return std::get<Index>(std::tie(oid, critical, value));
    }
    template <std::size_t Index>
    [[nodiscard]] const auto& get() const& noexcept {
        return std::get<Index>(std::tie(oid, critical, value));
    }
    template <std::size_t Index>
    [[nodiscard]] auto&& get() && noexcept {
        return std::move(get<Index>());
    }
};

/// Returns the extension's value as lines of text, decoded as the type that an ASN.1 information object gives for its
/// OID. Failing that, it shows tags or hex and says why. It shows no private key that it can recognise. The text is
/// safe to print, and has no final line end. Its layout may change.
KEYCODEC_API std::string to_text(const Extension& extension);
/// The same, within limits other than the defaults.
KEYCODEC_API std::string to_text_within(const Extension& extension, const Limits& limits);

/// Returns the value of the extension with that OID. Fails with `absent` if there is no such extension, and with
/// `ambiguous` if there are several.
KEYCODEC_API Result<ByteView> find_extension(const std::vector<Extension>& extensions, const asn1::Oid& oid);

namespace detail {
KEYCODEC_API Error not_one_extension(const asn1::Oid& oid, std::size_t count);
}

/// One entry of subjectAltName.
struct AltName {
    enum class Kind : std::uint8_t { other, email, dns, x400, directory, edi_party, uri, ip, registered_id };

    Kind kind;

    /// An email address, host name or URI is unchanged ASCII. It may have control characters, so it is not safe to
    /// print. An IP address is in its usual notation, and a directory name is written as `subject()` writes names. For
    /// `registered_id` and `other` this is a dotted OID. For the remaining kinds it is empty.
    std::string value;

    bool operator==(const AltName&) const = default;
};

/// Returns text such as "DNS:example.com", "IP:192.0.2.1", "email:…" or "URI:…". The value is not escaped.
KEYCODEC_API std::string to_string(const AltName& name);

/// One attribute of a distinguished name.
struct NameAttribute {
    std::string oid;   ///< In dotted form.
    std::string name;  ///< The short name, such as "CN", or the dotted OID if there is none.

    /// The value in UTF-8, or nullopt if it is not a valid string. Nothing is escaped, so it is not safe to print.
    std::optional<std::string> text;
    Bytes der;  ///< The DER of the value.

    std::size_t rdn_index;  ///< The index of the RelativeDistinguishedName that holds the attribute, from 0.

    bool operator==(const NameAttribute&) const = default;
};

/// Compares two names, each the DER of a Name as `raw_subject()` and `raw_issuer()` return it. It ignores the type of a
/// string, the case of ASCII letters and white space at either end, and takes each inner run of white space as one
/// space. The attributes of one RDN may be in any order. Bytes that are no Name match nothing.
KEYCODEC_API bool same_name(ByteView a, ByteView b);

struct BasicConstraints {
    bool ca = false;
    /// This is nullopt if pathLenConstraint is absent or does not fit into 64 bits. A negative value gives 0.
    std::optional<std::uint64_t> path_length{};

    bool operator==(const BasicConstraints&) const = default;
};

/// The base of Certificate, Crl and CertificateRequest.
///
/// Their `subject()` and `issuer()` return a name in the order of its encoding, such as "C=US, O=Example, CN=Root". The
/// text is UTF-8 and safe to print, since a backslash escapes control characters and separators.
class KEYCODEC_API SignedObject {
public:
    /// Returns the whole object, byte for byte as it was read.
    [[nodiscard]] ByteView der() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] std::string to_pem() const;

    /// Returns the SHA-256 of der(). Fails only if the context has no SHA-256.
    [[nodiscard]] Result<Bytes> fingerprint(const CryptoContext& crypto = {}) const;

    /// Returns the part that the signature covers.
    [[nodiscard]] ByteView signed_bytes() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] ByteView signature_value() const noexcept KEYCODEC_BORROWED;

    /// Fails if the algorithm is unknown or its parameters are unusable.
    [[nodiscard]] Result<SignatureAlgorithm> signature_algorithm() const;

    /// These return the identifier next to the signature, and its copy in the signed part. A request has only one.
    [[nodiscard]] AlgorithmIdentifier signature_identifier() const;
    [[nodiscard]] AlgorithmIdentifier inner_signature_identifier() const;

    /// Returns the extensions in their encoded order, including repeated ones.
    [[nodiscard]] std::vector<Extension> extensions() const;

    /// Decodes the extension with that OID as the generated type T, whose module's header you must include. Fails as
    /// `find_extension` and `asn1::decode` do, but reads what `check` only warns of: a DEFAULT that is written out, an
    /// unsorted set, and named bits with trailing zeros.
    template <class T>
    [[nodiscard]] Result<T> extension(const asn1::Oid& oid, const Limits& limits = {}) const {
        return asn1::detail::extension_as<T>(*this, oid, limits);
    }

    /// Decodes an extension, given an information object that holds both its OID and its type, such as
    /// `asn1::PKIX1Implicit_2009::ext_SubjectAltName`. Fails as the overload above does.
    template <class T, class Id>  // Id is deduced, so that an OID in braces still means the other overload
    [[nodiscard]] Result<T> extension(const asn1::InfoObject<T, Id>& object, const Limits& limits = {}) const {
        return asn1::detail::extension_as<T>(*this, object.id, object.identity, limits);
    }

    /// Two are equal if their DER is. This is a template, so that a program's own operator comes first.
    template <class = void>
    friend bool operator==(const SignedObject& a, const SignedObject& b) noexcept {
        return text_of(a.der()) == text_of(b.der());
    }

protected:
    explicit SignedObject(std::shared_ptr<const x509::SignedData> data) : data_(std::move(data)) {}

private:
    friend detail::Access;
    [[nodiscard]] Result<ByteView> extension_value(const asn1::Oid& oid) const;  // for programs built on older headers

    std::shared_ptr<const x509::SignedData> data_;
};

/// The base of Certificate and CertificateRequest. It holds what a certificate says about its subject, or what a
/// request asks the certificate to say.
class KEYCODEC_API SignedSubject : public SignedObject {
public:
    [[nodiscard]] std::string subject() const;
    [[nodiscard]] ByteView raw_subject() const noexcept KEYCODEC_BORROWED;  ///< The DER of the Name.
    [[nodiscard]] std::vector<NameAttribute> subject_attributes() const;    ///< In the order of their encoding.
    [[nodiscard]] PublicKey public_key() const noexcept;

    /// Returns the entries of subjectAltName in order, or an empty list if the extension is absent. Fails if the
    /// extension is repeated or does not match its ASN.1 definition.
    [[nodiscard]] Result<std::vector<AltName>> subject_alt_names() const;

    /// Returns the text of each otherName of that type in subjectAltName, in UTF-8. Microsoft's UPN is the type
    /// "1.3.6.1.4.1.311.20.2.3". Fails as `subject_alt_names` does, and if such a name is no valid string. Nothing is
    /// escaped, so the text is not safe to print.
    [[nodiscard]] Result<std::vector<std::string>> other_names(const asn1::Oid& type) const;

    /// Each returns nullopt if its extension is absent. If keyUsage is malformed, `key_usage` returns KeyUsage::none,
    /// which permits nothing.
    [[nodiscard]] std::optional<KeyUsage> key_usage() const noexcept;
    [[nodiscard]] std::optional<BasicConstraints> basic_constraints() const noexcept;

protected:
    using SignedObject::SignedObject;
};

class KEYCODEC_API Certificate : public SignedSubject {
public:
    /// Reads a certificate of version 1, 2 or 3. It usually makes one allocation.
    static Result<Certificate> from_der(ByteView der, const Limits& limits = {});

    [[nodiscard]] int version() const noexcept;  ///< 1, 2 or 3.
    /// Returns the contents of the serialNumber INTEGER, in two's complement.
    [[nodiscard]] ByteView serial() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] std::string issuer() const;
    [[nodiscard]] ByteView raw_issuer() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] std::vector<NameAttribute> issuer_attributes() const;

    /// Each returns nullopt if the date is impossible. Treat the certificate as not valid then. Any form that BER
    /// allows is read, and a time without a zone is taken as UTC. Nothing here reads the clock.
    [[nodiscard]] std::optional<std::chrono::sys_seconds> not_before() const noexcept;
    [[nodiscard]] std::optional<std::chrono::sys_seconds> not_after() const noexcept;

private:
    friend detail::Access;
    using SignedSubject::SignedSubject;
};

/// A PKCS #10 request. Its extensions come from its extensionRequest attribute, or from Microsoft's equivalent
/// attribute. Several identical lists of extensions count as one.
class KEYCODEC_API CertificateRequest : public SignedSubject {
public:
    static Result<CertificateRequest> from_der(ByteView der, const Limits& limits = {});

private:
    friend detail::Access;
    using SignedSubject::SignedSubject;
};

struct CrlEntry {
    ByteView serial;                               ///< The INTEGER's contents, in two's complement.
    std::optional<std::chrono::sys_seconds> date;  ///< The revocation date, or nullopt if it is impossible.
    std::vector<Extension> extensions;
};

class KEYCODEC_API Crl : public SignedObject {
public:
    /// Reads a CRL, and checks the syntax of its entries. They take no memory beyond the copy of `der`.
    static Result<Crl> from_der(ByteView der, const Limits& limits = {});

    [[nodiscard]] std::string issuer() const;
    [[nodiscard]] ByteView raw_issuer() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] std::vector<NameAttribute> issuer_attributes() const;

    /// Returns nullopt if the date is impossible. It reads the same forms as `Certificate::not_before`.
    [[nodiscard]] std::optional<std::chrono::sys_seconds> this_update() const noexcept;

    /// Returns nullopt only if nextUpdate is absent. An impossible date gives the start of 1970, so the CRL is stale.
    [[nodiscard]] std::optional<std::chrono::sys_seconds> next_update() const noexcept;

    /// Calls `visit` for each entry in order, and decodes one entry at a time.
    void for_each_entry(const std::function<void(const CrlEntry&)>& visit) const;

    /// Returns the first entry with that serial number, or nullopt if there is none. `serial` is in two's complement,
    /// as `Certificate::serial` gives it. Whether this CRL covers the certificate is for you to check.
    ///
    /// The first call makes an index of 4 bytes for each entry, which copies of the CRL share. Later calls take
    /// logarithmic time. Several threads may call it at once.
    [[nodiscard]] std::optional<CrlEntry> find_entry(ByteView serial) const KEYCODEC_BORROWED;

private:
    friend detail::Access;
    using SignedObject::SignedObject;
};

}  // namespace keycodec

template <>
struct std::tuple_size<keycodec::Extension> : std::integral_constant<std::size_t, 3> {};

template <std::size_t Index>
struct std::tuple_element<Index, keycodec::Extension>
    : std::tuple_element<Index, std::tuple<std::string, bool, keycodec::ByteView>> {};
#endif
