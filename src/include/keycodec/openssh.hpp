/// OpenSSH keys: RSA, DSA, Ed25519, and ECDSA on P-256, P-384 and P-521. `Reader` and the `load_*` functions read them.
#pragma once

#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// What an OpenSSH line or key file holds besides the key. The text is untrusted, and not safe to print.
struct SshEntry {
    /// The key type, such as "ssh-ed25519". A type that starts with "sk-" is a security key. A type with "-cert-" is a
    /// certificate. The library does not verify such a certificate's signature or read its terms.
    std::string type{};
    std::string options{};  ///< The text before the type: options, a marker and hosts, or principals.
    std::string comment{};
    Bytes blob{};               ///< The public key or certificate, in SSH's encoding.
    std::string fingerprint{};  ///< The fingerprint that `ssh-keygen -l` shows.
};

/// Writes one line, with its newline. Control characters in the comment are escaped, so it can't start another line.
/// Fails if OpenSSH can't express the key, or if its restriction to one scheme would be lost.
KEYCODEC_API Result<std::string> to_openssh(const PublicKey& key, std::string_view comment = {});

/// Writes an entry back as one line, with its options. A certificate stays a certificate. A compressed point is written
/// uncompressed, since OpenSSH refuses compressed points.
KEYCODEC_API Result<std::string> to_openssh(const SshEntry& entry);

/// Writes an OpenSSH private key file. With a password, it is encrypted with AES-256-CTR and 24 rounds of bcrypt.
KEYCODEC_API Result<Secret> to_openssh_private(const PrivateKey& key, std::string_view comment = {},
                                               const std::optional<Secret>& password = {});

/// Returns "SHA256:" followed by the digest in base64. Fails as `to_openssh` does.
KEYCODEC_API Result<std::string> ssh_fingerprint(const PublicKey& key, const CryptoContext& crypto = {});

}  // namespace keycodec
#endif
