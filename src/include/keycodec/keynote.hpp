/// KeyNote keys and signatures (RFC 2792 and RFC 5708), in the assertion syntax of RFC 2704. The Conditions and
/// Licensees fields are kept, but not evaluated.
#pragma once

#include <compare>
#include <keycodec/verify.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::keynote {

struct AssertionData;
struct PrincipalData;

/// RFC 2792 and libkeynote, the implementation in use, write RSA keys and signatures differently. They agree on DSA.
enum class Dialect : std::uint8_t { rfc2792, libkeynote };
enum class Encoding : std::uint8_t { hex, base64 };

/// Returns "rfc2792" or "libkeynote".
KEYCODEC_API std::string_view to_string(Dialect dialect) noexcept;

/// A key, a binary identifier or an opaque name. Principals are equal, ordered and hashed by their normal form
/// (RFC 2792 §2), whatever their encoding or dialect.
class KEYCODEC_API Principal {
public:
    enum class Kind : std::uint8_t { key, binary, opaque };

    /// Reads an identifier without its quotes. One that starts with rsa-, dsa-, x509- or binary- is decoded, and fails
    /// if it is broken. A private key fails too, so that it is never kept as a name. Anything else is opaque.
    static Result<Principal> parse(std::string_view identifier, const Limits& limits = {});

    /// Takes an unrestricted RSA key, or a DSA key with its parameters. For any other key it fails, and says why.
    static Result<Principal> from_key(const PublicKey& key);
    static Principal from_binary(ByteView bytes);

    [[nodiscard]] Kind kind() const noexcept;
    [[nodiscard]] std::optional<PublicKey> key() const;

    /// Returns the bytes of a binary identifier, or the text of an opaque one. For a key, the view is empty.
    [[nodiscard]] ByteView bytes() const noexcept KEYCODEC_BORROWED;

    /// Returns the dialect that an rsa- identifier was read in, or nullopt for any other identifier.
    [[nodiscard]] std::optional<Dialect> dialect() const noexcept;

    /// Writes the identifier without quotes. An opaque identifier is returned as it was read.
    [[nodiscard]] std::string to_string(Encoding encoding = Encoding::hex, Dialect dialect = Dialect::rfc2792) const;

    [[nodiscard]] std::size_t hash() const noexcept;
    bool operator==(const Principal& other) const noexcept;
    std::strong_ordering operator<=>(const Principal& other) const noexcept;

private:
    friend detail::Access;
    explicit Principal(std::shared_ptr<const PrincipalData> data) : data_(std::move(data)) {}
    std::shared_ptr<const PrincipalData> data_;
};

/// One assertion. Its text is kept exactly as it was given, and is never normalised.
class KEYCODEC_API Assertion {
public:
    /// Reads exactly one assertion. Use a Reader for a file of several. An error has its line number.
    static Result<Assertion> parse(std::string_view text, const Limits& limits = {});

    [[nodiscard]] std::string_view text() const noexcept KEYCODEC_BORROWED;

    /// Returns the text from the first keyword up to the Signature field, which includes every other field. A signature
    /// covers this text, followed by the name of its algorithm.
    [[nodiscard]] std::string_view signed_text() const noexcept KEYCODEC_BORROWED;

    /// Returns all that follows the field's colon, unevaluated. `name` matches in any letter case.
    [[nodiscard]] std::optional<std::string_view> field(std::string_view name) const noexcept;

    /// Returns the value of one of the Local-Constants.
    [[nodiscard]] std::optional<std::string_view> constant(std::string_view name) const noexcept;

    /// Returns nullopt if the Authorizer depends on an attribute that the assertion does not define.
    [[nodiscard]] std::optional<Principal> authorizer() const;

    /// Returns the name as written but without its colon, such as "sig-rsa-sha1-hex". It is empty if nothing is signed.
    [[nodiscard]] std::string_view signature_algorithm() const noexcept KEYCODEC_BORROWED;

private:
    friend detail::Access;
    explicit Assertion(std::shared_ptr<const AssertionData> data) : data_(std::move(data)) {}
    std::shared_ptr<const AssertionData> data_;
};

struct [[nodiscard]] Verdict : keycodec::Verdict {
    std::optional<Dialect> dialect{};  ///< Set if the signature is RSA and valid.
};

/// Verifies the signature against the Authorizer's key, in either dialect, and applies the strength rules. The caller
/// must decide whether to trust that key.
KEYCODEC_API Verdict verify(const Assertion& assertion, const Policy& policy = {});

/// Returns the assertion with its Signature field added or replaced. `algorithm` is a name such as
/// "sig-rsa-sha256-base64". The dialect is that of the Authorizer's key unless one is given.
/// Refuses a key that is not the Authorizer's.
KEYCODEC_API Result<Assertion> sign(const Assertion& assertion, std::string_view algorithm, const PrivateKey& key,
                                    const Policy& policy = {}, std::optional<Dialect> dialect = {});

}  // namespace keycodec::keynote

template <>
struct std::hash<keycodec::keynote::Principal> {
    std::size_t operator()(const keycodec::keynote::Principal& principal) const noexcept { return principal.hash(); }
};
#endif
