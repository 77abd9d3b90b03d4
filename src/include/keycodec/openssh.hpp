/// OpenSSH's keys: RSA, DSA, ECDSA on P-256, P-384 and P-521, and Ed25519. `Reader` and the doors read them.
#pragma once

#include <keycodec/private_key.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

/// What a line or a key file says beside its key. It is a stranger's text, and not safe to print.
struct SshEntry {
    /// Such as "ssh-ed25519". One that starts with "sk-" is of a security key, and one with "-cert-" of a certificate,
    /// whose signature is not verified and whose terms are not read.
    std::string type{};
    std::string options{};  ///< What stands before the type: options, a marker and hosts, or principals.
    std::string comment{};
    Bytes blob{};               ///< The public key or certificate, in SSH's encoding.
    std::string fingerprint{};  ///< As `ssh-keygen -l` shows it.
};

/// One line, with its newline. A control character in the comment is escaped, so that it can't start another line.
/// Fails for a key that OpenSSH can't express, or whose restriction to a scheme would be lost.
KEYCODEC_API Result<std::string> to_openssh(const PublicKey& key, std::string_view comment = {});

/// The same for an entry that was read, with its options, and a certificate as a certificate. A compressed point,
/// which OpenSSH refuses, is written whole.
KEYCODEC_API Result<std::string> to_openssh(const SshEntry& entry);

/// With a password, it is encrypted with AES-256-CTR under 24 rounds of bcrypt.
KEYCODEC_API Result<Secret> to_openssh_private(const PrivateKey& key, std::string_view comment = {},
                                               const std::optional<Secret>& password = {});

/// "SHA256:" and base64. Fails as `to_openssh` does.
KEYCODEC_API Result<std::string> ssh_fingerprint(const PublicKey& key, const CryptoContext& crypto = {});

}  // namespace keycodec
#endif
