/// Keys that a caller refuses, such as those that were revoked for compromise.
#pragma once

#include <keycodec/options.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec {

namespace policy {
class BlockedKeys;
}

/// Immutable, cheap to copy and safe to share. An entry takes 16 bytes. Put it into `Policy::blocklists`.
///
/// A list holds hex SHA-256 digests of SubjectPublicKeyInfos, one to a line with # comments, and keys and certificates
/// in any mix of forms. It is read whole or not at all: an error has the number of the line.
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
