/// The options for reading: limits, a password, and the OpenSSL context that does the work.
#pragma once

#include <functional>
#include <keycodec/result.hpp>
#include <optional>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace detail {
class CryptoState;
}

/// An input that exceeds a limit fails before any costly work. The error is ErrorCode::limit, and names the member.
struct Limits {
    std::size_t object_bytes = std::size_t{1} << 20;  ///< One key, certificate, request or assertion.
    std::size_t crl_bytes = std::size_t{256} << 20;   ///< One CRL with its entries, or one PKCS #7 bundle.
    std::size_t nesting = 32;                         ///< Each level uses stack, so allow hundreds at most.
    std::size_t rsa_bits = 16'384;
    std::size_t group_bits = 10'000;  ///< The prime of DSA or Diffie-Hellman.
    std::size_t ec_field_bits = 661;
    /// The rounds of key derivation, summed over all the keys of one input. scrypt counts as N·r·p or more.
    std::size_t kdf_iterations = 10'000'000;
    std::size_t kdf_bytes = std::size_t{256} << 20;  ///< The memory of scrypt.

    /// The total number of wrong issuers that `Issuers` may try while it resolves inherited parameters. Exceeding it is
    /// not an error. The remaining keys stay without parameters, and what they signed is reported as unchecked.
    std::size_t issuer_attempts = 4096;

    /// The computation allowed for one `load_*` call, or elsewhere for one object, in estimated microseconds. Beyond
    /// it, reading fails and a signature is reported as unchecked. `Policy::thorough` is not counted, and nor is key
    /// derivation from a password that you give.
    std::size_t work = 600'000;

    /// The size of a streamed message that must be held in memory, as EdDSA and the post-quantum algorithms require.
    std::size_t message_bytes = std::size_t{2} << 30;
};

/// The OpenSSL library context that digests, ciphers, signatures and EVP_PKEYs come from. The default is OpenSSL's own,
/// and `make_crypto_context` in <keycodec/openssl.hpp> makes others. It is cheap to copy and safe to share.
class CryptoContext {
public:
    CryptoContext() = default;

private:
    friend detail::Access;
    explicit CryptoContext(std::shared_ptr<const detail::CryptoState> data) : data_(std::move(data)) {}
    std::shared_ptr<const detail::CryptoState> data_;
};

/// Supplies a password. It is called once for each encrypted key, after the key's cipher and work factor have been
/// accepted. It may return the contents of a password file. The library tries the bytes as they are, their first line
/// as `openssl` reads it, and the result of `first_line_as_password`.
using PasswordSource = std::function<std::optional<Secret>()>;

/// Turns the contents of a password file into the password as a person would type it. Use the result to encrypt. It is
/// the first line in UTF-8, without a byte order mark or a CR. The file may be UTF-16, as PowerShell writes it.
KEYCODEC_API Secret first_line_as_password(const Secret& file);

/// A stream of input. Each call fills the start of `buffer` and returns the number of bytes, or 0 at the end.
using Source = std::function<Result<std::size_t>(std::span<std::uint8_t> buffer)>;

/// The forms of input. Each form that you allow is one more parser that untrusted input can reach. A container needs
/// both its own form and the form that it is written in: PKCS #12 in base64 needs `pkcs12` and `base64`.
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

/// The options of a Reader, and of the other functions that may have to decrypt a private key.
struct ReadOptions {
    Limits limits{};
    PasswordSource password{};
    CryptoContext crypto{};

    /// If set, any other form is refused unread, with ErrorCode::unsupported.
    std::optional<std::vector<Form>> allowed_forms{};

    /// Tolerates some faults, and reports each as `der.lenient`. Certificates, requests and private keys may then have
    /// a TRUE other than ff, padded INTEGERs or lengths, and 00 or ff after the end. A request may have a wrong
    /// version. Any DER may be followed by a line end.
    bool lenient = false;

    /// If set, the input is read as one bare key of this kind.
    std::optional<RawKey> raw{};
};

}  // namespace keycodec
#endif
