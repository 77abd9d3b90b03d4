/// KeyNote keys and signatures: RFC 2792 and RFC 5708, over the assertion syntax of RFC 2704.
/// Conditions and Licensees are carried, not evaluated.
#pragma once

#include <compare>
#include <keycodec/verify.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::keynote {

struct AssertionData;
struct PrincipalData;

/// RFC 2792 and libkeynote, the implementation in use, write RSA keys and signatures differently. DSA is the same
/// in both.
enum class Dialect : std::uint8_t { rfc2792, libkeynote };
enum class Encoding : std::uint8_t { hex, base64 };

/// "rfc2792" or "libkeynote".
KEYCODEC_API std::string_view to_string(Dialect dialect) noexcept;

/// A key, a binary identifier or an opaque name. Principals are equal, ordered and hashed by their normal form
/// (RFC 2792 §2), whatever their encoding or dialect.
class KEYCODEC_API Principal {
public:
    enum class Kind : std::uint8_t { key, binary, opaque };

    /// Reads an identifier, without quotes. rsa-, dsa-, x509- and binary- are decoded, and fail if they are broken.
    /// A private key fails too, so that it is never kept as a name. Anything else is opaque.
    static Result<Principal> parse(std::string_view identifier, const Limits& limits = {});

    /// Fails, with the reason, for all but an unrestricted RSA key or a DSA key with its parameters.
    static Result<Principal> from_key(const PublicKey& key);
    static Principal from_binary(ByteView bytes);

    [[nodiscard]] Kind kind() const noexcept;
    [[nodiscard]] std::optional<PublicKey> key() const;

    /// The bytes of a binary identifier or the text of an opaque one. Empty for a key.
    [[nodiscard]] ByteView bytes() const noexcept KEYCODEC_BORROWED;

    /// The dialect that an rsa- identifier was read in. None for any other.
    [[nodiscard]] std::optional<Dialect> dialect() const noexcept;

    /// The identifier, without quotes. An opaque one is returned as it was read.
    [[nodiscard]] std::string to_string(Encoding encoding = Encoding::hex, Dialect dialect = Dialect::rfc2792) const;

    [[nodiscard]] std::size_t hash() const noexcept;
    bool operator==(const Principal& other) const noexcept;
    std::strong_ordering operator<=>(const Principal& other) const noexcept;

private:
    friend detail::Access;
    explicit Principal(std::shared_ptr<const PrincipalData> data) : data_(std::move(data)) {}
    std::shared_ptr<const PrincipalData> data_;
};

/// One assertion. Its text is kept as it stood, and never normalised.
class KEYCODEC_API Assertion {
public:
    /// Reads exactly one; a Reader takes a file of several. An error has its line number.
    static Result<Assertion> parse(std::string_view text, const Limits& limits = {});

    /// The text as it was given.
    [[nodiscard]] std::string_view text() const noexcept KEYCODEC_BORROWED;

    /// What a signature covers, before its algorithm's name: from the first keyword up to the Signature field.
    /// Every field but Signature lies inside it.
    [[nodiscard]] std::string_view signed_text() const noexcept KEYCODEC_BORROWED;

    /// All that follows a field's colon, unevaluated. The name matches in any letter case.
    [[nodiscard]] std::optional<std::string_view> field(std::string_view name) const noexcept;

    /// The value of one of the Local-Constants.
    [[nodiscard]] std::optional<std::string_view> constant(std::string_view name) const noexcept;

    /// None if it depends on an attribute that the assertion does not define.
    [[nodiscard]] std::optional<Principal> authorizer() const;

    /// As written, without the colon: "sig-rsa-sha1-hex". Empty if the assertion is not signed.
    [[nodiscard]] std::string_view signature_algorithm() const noexcept KEYCODEC_BORROWED;

private:
    friend detail::Access;
    explicit Assertion(std::shared_ptr<const AssertionData> data) : data_(std::move(data)) {}
    std::shared_ptr<const AssertionData> data_;
};

struct [[nodiscard]] Verdict : keycodec::Verdict {
    std::optional<Dialect> dialect{};  ///< Of an RSA signature that holds.
};

/// Verifies the signature against the Authorizer's key, in either dialect, and applies the strength rules.
/// Whether that key is to be trusted is the caller's question.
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
