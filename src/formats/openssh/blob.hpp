// Public keys and certificates in SSH's encoding (RFC 4253 §6.6, RFC 5656 §3.1, RFC 8709 §4; OpenSSH's
// PROTOCOL.certkeys and PROTOCOL.u2f).
#pragma once

#include "formats/object.hpp"
#include "formats/openssh/wire.hpp"
#include "keys/public/data.hpp"

namespace keycodec::openssh {

struct SshType {
    std::string_view name;
    std::string_view certificate_name;
    const tables::PublicKey* algorithm;
    const tables::Curve* curve = nullptr;
    std::string_view curve_name{};

    [[nodiscard]] bool is_security_key() const noexcept { return name.starts_with("sk-"); }
};

// By either of its names. Null if there is none.
const SshType* find_ssh_type(std::string_view name) noexcept;

// The key's own fields, which follow the type. In a private key RSA's are the other way round.
Result<PublicKey> read_fields(WireReader& reader, const SshType& type, const Limits& limits,
                              bool in_private_key = false);

// Sets the entry's type, blob and fingerprint.
Result<PublicKey> read_blob(ByteView blob, const ReadOptions& options, SshEntry& entry);

Result<Buffer> write_blob(const PublicKey& key);

}  // namespace keycodec::openssh
