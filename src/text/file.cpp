#include "text/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "core/errors.hpp"

namespace keycodec::text {

Source file_source(const std::string& path, const std::string& name) {
    return descriptor_source(::open(path.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC), name);
}

Source descriptor_source(int descriptor, const std::string& name) {
    const int why_not_open = errno;
    const auto failed = [name](std::string_view action, int error) -> Error {
        return {ErrorCode::io, concat("cannot ", action, name.empty() ? "" : " ", printable(name), ": ",
                                      std::generic_category().message(error))};
    };
    if (descriptor < 0) return [=](std::span<std::uint8_t>) { return failed("open", why_not_open); };
    const std::shared_ptr<void> closer(nullptr, [descriptor](void*) { ::close(descriptor); });
    return [descriptor, closer, failed](std::span<std::uint8_t> room) -> Result<std::size_t> {
        for (;;) {
            const ssize_t count = ::read(descriptor, room.data(), room.size());
            if (count >= 0) return static_cast<std::size_t>(count);
            if (!should_retry(descriptor, POLLIN)) return failed("read", errno);
        }
    };
}

bool should_retry(int descriptor, short event) noexcept {
    if (errno != EAGAIN) return errno == EINTR;
    pollfd waiting{descriptor, event, 0};
    return ::poll(&waiting, 1, -1) >= 0 || errno == EINTR;
}

}  // namespace keycodec::text
