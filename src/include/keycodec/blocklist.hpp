/// Keys that a caller refuses, such as those that were revoked for compromise.
#pragma once

#include <keycodec/options.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace policy {
class BlockedKeys;
}

/// A list of keys for `Policy::blocklists`. It is immutable, cheap to copy and safe to share. An entry takes 16 bytes.
///
/// The input may mix keys and certificates in any form with hex SHA-256 digests of SubjectPublicKeyInfos, one to a
/// line. A # starts a comment. One bad entry makes the whole list fail, and the error has its line number. If the list
/// has PEM in it, text that looks like no entry is ignored (see docs/blocklists.md).
class KEYCODEC_API Blocklist {
public:
    static Result<Blocklist> from_file(const std::string& path, const ReadOptions& options = {});
    static Result<Blocklist> from_bytes(ByteView list, const ReadOptions& options = {});

private:
    friend detail::Access;
    explicit Blocklist(std::shared_ptr<const policy::BlockedKeys> data) : data_(std::move(data)) {}
    std::shared_ptr<const policy::BlockedKeys> data_;
};

}  // namespace keycodec
#endif
