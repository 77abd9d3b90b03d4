/// Certificates, CRLs and certification requests.
///
/// Reading checks syntax and limits only, so that a bad object can be explained; one from a stranger goes through
/// `load_certificate`, `load_crl`, `load_request` or `check`. Names, dates, extensions and entries are decoded on each
/// call.
#pragma once

#include <chrono>
#include <keycodec/key_usage.hpp>
#include <keycodec/oid.hpp>
#include <keycodec/public_key.hpp>
#include <tuple>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace x509 {
struct SignedData;
}

namespace asn1 {
// Defined in asn1.hpp, which may come before or after this header.
template <class T, class Id>
struct InfoObject;
template <class T>
Result<T> decode(ByteView der, const Limits& limits);  // NOLINT(readability-redundant-declaration)
}  // namespace asn1

/// Such as "2025-01-01T00:00:00Z". Empty for a year outside 0 to 9999.
KEYCODEC_API std::string to_rfc3339(std::chrono::sys_seconds time);

struct Extension {
    std::string oid;  ///< Dotted.
    bool critical = false;
    ByteView value;  ///< The contents of extnValue. It stays valid after the object that it came from has gone.

    std::shared_ptr<const void> keeps_value{};  ///< Owns those bytes.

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

/// Its value as lines for people, as the type that an object pairs with its OID; or else as tags or hex, with the
/// reason. It is safe to print, has no line end after its last line, and its layout may change. It shows no private
/// key that it can recognise.
KEYCODEC_API std::string to_text(const Extension& extension);

/// The value of the one extension with that OID. Fails with `absent` if there is none, and with `ambiguous` if there
/// are several.
KEYCODEC_API Result<ByteView> find_extension(const std::vector<Extension>& extensions, const asn1::Oid& oid);

namespace detail {
KEYCODEC_API Error not_one_extension(const asn1::Oid& oid, std::size_t count);
}

/// One entry of subjectAltName.
struct AltName {
    enum class Kind : std::uint8_t { other, email, dns, x400, directory, edi_party, uri, ip, registered_id };

    Kind kind;

    /// An address, host name or URI as it stands: ASCII, but perhaps with control characters, so not safe to print.
    /// An IP address in its usual notation; a directory name as `subject` gives one; a dotted OID for `registered_id`
    /// and `other`; empty for the rest.
    std::string value;

    bool operator==(const AltName&) const = default;
};

/// Such as "DNS:example.com", "IP:192.0.2.1", "email:…" or "URI:…". The value is not escaped.
KEYCODEC_API std::string to_string(const AltName& name);

/// One attribute of a distinguished name.
struct NameAttribute {
    std::string oid;   ///< Dotted.
    std::string name;  ///< As the name's text has it, such as "CN". The dotted OID if it has none.

    /// In UTF-8, with nothing escaped, so it is not safe to print. None if the value is no valid string.
    std::optional<std::string> text;
    Bytes der;  ///< Of the value.

    std::size_t part;  ///< Which RelativeDistinguishedName has it, from 0.

    bool operator==(const NameAttribute&) const = default;
};

struct BasicConstraints {
    bool ca = false;
    std::optional<std::uint64_t> path_length{};  ///< None if it is absent or beyond 64 bits; 0 if it is negative.

    bool operator==(const BasicConstraints&) const = default;
};

/// What the three have in common.
///
/// Names come as text, in the order of their encoding: "C=US, O=Example, CN=Root". The text is UTF-8, with control
/// characters and the separators escaped by a backslash, so it is safe to print. It is made on each call.
class KEYCODEC_API SignedObject {
public:
    /// The whole object, byte for byte as it was read.
    [[nodiscard]] ByteView der() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] std::string to_pem() const;

    /// The SHA-256 of der(). Fails only if the context has no SHA-256.
    [[nodiscard]] Result<Bytes> fingerprint(const CryptoContext& crypto = {}) const;

    /// The part that the signature covers.
    [[nodiscard]] ByteView signed_bytes() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] ByteView signature_value() const noexcept KEYCODEC_BORROWED;

    /// Fails if the algorithm is unknown or its parameters are unusable.
    [[nodiscard]] Result<SignatureAlgorithm> signature_algorithm() const;

    /// The identifier beside the signature, and its copy inside the signed part. A request has only the one.
    [[nodiscard]] AlgorithmIdentifier signature_identifier() const;
    [[nodiscard]] AlgorithmIdentifier inner_signature_identifier() const;

    /// In their order, repeated ones included.
    [[nodiscard]] std::vector<Extension> extensions() const;

    /// One extension as a type of a module, whose header the caller includes. Fails as `find_extension` and
    /// `asn1::decode` do.
    template <class T>
    [[nodiscard]] Result<T> extension(const asn1::Oid& oid, const Limits& limits = {}) const {
        const auto value = extension_value(oid);
        return value ? asn1::decode<T>(*value, limits) : value.error();
    }

    /// The same by an object of a module, such as `asn1::PKIX1Implicit_2009::ext_SubjectAltName`.
    template <class T, class Id>  // Id is deduced, so that an OID in braces still means the other overload
    [[nodiscard]] Result<T> extension(const asn1::InfoObject<T, Id>& object, const Limits& limits = {}) const {
        const auto value = extension_value(object.id);
        return value ? object.decode(*value, limits) : value.error();
    }

protected:
    explicit SignedObject(std::shared_ptr<const x509::SignedData> data) : data_(std::move(data)) {}

private:
    friend detail::Access;
    [[nodiscard]] Result<ByteView> extension_value(const asn1::Oid& oid) const;

    std::shared_ptr<const x509::SignedData> data_;
};

/// What a certificate says about its subject, or a request asks to have said.
class KEYCODEC_API SignedSubject : public SignedObject {
public:
    [[nodiscard]] std::string subject() const;
    [[nodiscard]] ByteView raw_subject() const noexcept KEYCODEC_BORROWED;  ///< The DER of the Name.
    [[nodiscard]] std::vector<NameAttribute> subject_attributes() const;    ///< In the order of their encoding.
    [[nodiscard]] PublicKey public_key() const noexcept;

    /// All of them, in order; empty if the extension is absent. Fails if it is repeated or breaks its module.
    [[nodiscard]] Result<std::vector<AltName>> subject_alt_names() const;

    /// None if the extension is absent. A malformed one gives KeyUsage::none, which permits nothing.
    [[nodiscard]] std::optional<KeyUsage> key_usage() const noexcept;
    [[nodiscard]] std::optional<BasicConstraints> basic_constraints() const noexcept;

protected:
    using SignedObject::SignedObject;
};

class KEYCODEC_API Certificate : public SignedSubject {
public:
    /// Reads version 1, 2 or 3, as a rule with one allocation.
    static Result<Certificate> from_der(ByteView der, const Limits& limits = {});

    [[nodiscard]] int version() const noexcept;  ///< 1, 2 or 3.
    [[nodiscard]] ByteView serial() const noexcept
        KEYCODEC_BORROWED;  ///< The contents of the INTEGER, in two's complement.
    [[nodiscard]] std::string issuer() const;
    [[nodiscard]] ByteView raw_issuer() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] std::vector<NameAttribute> issuer_attributes() const;

    /// None if the date is impossible: take the certificate as not valid then. Any form that BER allows is read, and a
    /// time without a zone is taken as UTC. Nothing here reads the clock.
    [[nodiscard]] std::optional<std::chrono::sys_seconds> not_before() const noexcept;
    [[nodiscard]] std::optional<std::chrono::sys_seconds> not_after() const noexcept;

private:
    friend detail::Access;
    using SignedSubject::SignedSubject;
};

/// A PKCS #10 request. Its extensions are those of its extensionRequest attribute, or of Microsoft's attribute for the
/// same. Several lists that are alike count as one.
class KEYCODEC_API CertificateRequest : public SignedSubject {
public:
    static Result<CertificateRequest> from_der(ByteView der, const Limits& limits = {});

private:
    friend detail::Access;
    using SignedSubject::SignedSubject;
};

struct CrlEntry {
    ByteView serial;                               ///< As Certificate::serial.
    std::optional<std::chrono::sys_seconds> date;  ///< None if it is impossible.
    std::vector<Extension> extensions;
};

class KEYCODEC_API Crl : public SignedObject {
public:
    /// Its entries are checked for syntax, and take no memory beyond the copy of `der`.
    static Result<Crl> from_der(ByteView der, const Limits& limits = {});

    [[nodiscard]] std::string issuer() const;
    [[nodiscard]] ByteView raw_issuer() const noexcept KEYCODEC_BORROWED;
    [[nodiscard]] std::vector<NameAttribute> issuer_attributes() const;

    /// As a certificate's dates.
    [[nodiscard]] std::optional<std::chrono::sys_seconds> this_update() const noexcept;

    /// None only if the CRL has none. An impossible date gives the start of 1970, so that the CRL counts as stale.
    [[nodiscard]] std::optional<std::chrono::sys_seconds> next_update() const noexcept;

    /// Decodes one entry at a time, in their order.
    void for_each_entry(const std::function<void(const CrlEntry&)>& visit) const;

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
