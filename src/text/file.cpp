#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "core/errors.hpp"
#include "text/input.hpp"

namespace keycodec::text {
namespace {

class OpenFile {
public:
    explicit OpenFile(const std::string& path)
        : path_(path), descriptor_(::open(path.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC)), error_(errno) {}
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;
    ~OpenFile() {
        if (descriptor_ >= 0) ::close(descriptor_);
    }

    [[nodiscard]] Result<std::size_t> read(std::span<std::uint8_t> room) const {
        if (descriptor_ < 0) return failed("open", error_);
        ssize_t count = 0;
        do {
            count = ::read(descriptor_, room.data(), room.size());
        } while (count < 0 && errno == EINTR);
        return count >= 0 ? Result<std::size_t>(static_cast<std::size_t>(count)) : failed("read", errno);
    }

private:
    [[nodiscard]] Error failed(std::string_view action, int error) const {
        return {ErrorCode::io,
                concat("cannot ", action, " ", printable(path_), ": ", std::generic_category().message(error))};
    }

    std::string path_;
    int descriptor_;
    int error_;
};

}  // namespace

Source file_source(const std::string& path) {
    return [file = std::make_shared<const OpenFile>(path)](std::span<std::uint8_t> room) { return file->read(room); };
}

}  // namespace keycodec::text
