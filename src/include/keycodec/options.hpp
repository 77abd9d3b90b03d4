/// What a caller can set about reading: limits, a password, and which OpenSSL context does the work.
#pragma once

#include <functional>
#include <keycodec/result.hpp>
#include <optional>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace detail {
class CryptoState;
}

/// Input past one of these gets ErrorCode::limit, with the member's name, before any costly work.
struct Limits {
    std::size_t object_bytes = std::size_t{1} << 20;  ///< One key, certificate, request or assertion.
    std::size_t crl_bytes = std::size_t{256} << 20;   ///< One CRL, or one PKCS #7 bundle.
    std::size_t nesting = 32;                         ///< Each level takes some stack; keep it in the hundreds.
    std::size_t rsa_bits = 16'384;
    std::size_t group_bits = 10'000;  ///< The prime of DSA or Diffie-Hellman.
    std::size_t ec_field_bits = 661;
    std::size_t kdf_iterations = 10'000'000;         ///< Over all the keys of an input. For scrypt, N·r·p or more.
    std::size_t kdf_bytes = std::size_t{256} << 20;  ///< The memory of scrypt.

    /// How many wrong issuers may be tried, in all, while Issuers hands parameters down.
    /// Past it there is no error: the remaining keys stay incomplete, and what they signed is reported as unchecked.
    std::size_t issuer_attempts = 4096;

    /// The arithmetic of one `load_*` call, or of one object elsewhere, in estimated microseconds. Past it, reading
    /// fails and a signature is unchecked. Key derivation with a given password and `Policy::thorough` are not counted.
    std::size_t work = 600'000;

    std::size_t message_bytes = std::size_t{2} << 30;  ///< A streamed message that its algorithm takes whole.
};

/// The OpenSSL library context that digests, ciphers, signatures and EVP_PKEYs come from.
/// By default it is OpenSSL's own; <keycodec/openssl.hpp> makes others. Cheap to copy, and safe to share.
class CryptoContext {
public:
    CryptoContext() = default;

private:
    friend detail::Access;
    explicit CryptoContext(std::shared_ptr<const detail::CryptoState> data) : data_(std::move(data)) {}
    std::shared_ptr<const detail::CryptoState> data_;
};

/// Called once for each encrypted key, after its cipher and work factor have been accepted.
/// The password may be the contents of a file. It is tried as it is, as `openssl` takes a line of a file, and as
/// `typed_password` gives it.
using PasswordSource = std::function<std::optional<Secret>()>;

/// What a person would type, given the contents of a password file: its first line in UTF-8, without a byte order mark
/// or a CR. The file may be UTF-16, as PowerShell writes it. Encrypt with this.
KEYCODEC_API Secret typed_password(const Secret& file);

/// Fills the start of the buffer and says with how many bytes; 0 means the end.
using Source = std::function<Result<std::size_t>(std::span<std::uint8_t> buffer)>;

/// What an input can come as. Each is one more parser that a stranger can reach. A container needs its own form and
/// the one that it is written in: PKCS #12 in base64 takes both.
enum class Form : std::uint8_t {
    der,
    pem,
    base64,   ///< DER as bare base64 or hex.
    wrapped,  ///< PEM or DER inside percent-encoding, base64, base64url, RFC 9440, or JSON's or XML's escapes.
    keynote,
    jwk,
    openssh,
    pkcs7,
    pkcs12,
};

/// Says that the input is one bare point, scalar or string of octets, in binary, hex or base64.
struct RawKey {
    std::string name;  ///< Of a curve, or of an algorithm such as Ed25519.
    bool is_private = false;
};

struct ReadOptions {
    Limits limits{};
    PasswordSource password{};
    CryptoContext crypto{};

    /// If set, any other form is refused unread, with ErrorCode::unsupported.
    std::optional<std::vector<Form>> allowed_forms{};

    /// Reads certificates, requests and private keys with TRUE other than ff, padded INTEGERs or lengths, or 00 or ff
    /// after the end; a request with a wrong version; and any DER with a line end after it. Each gives the finding
    /// `der.lenient`.
    bool lenient = false;

    std::optional<RawKey> raw{};
};

}  // namespace keycodec
#endif
