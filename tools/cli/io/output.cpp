#include "io/output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "io/descriptor.hpp"
#include "report/advice.hpp"
#include "stop.hpp"
#include "text/file.hpp"

namespace cli {
namespace {

namespace fs = std::filesystem;
using keycodec::ByteView;
using keycodec::ErrorCode;

bool write_all(int descriptor, ByteView bytes) noexcept {
    while (!bytes.empty()) {
        const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
        if (count < 0 && !keycodec::text::should_retry(descriptor, POLLOUT)) return false;
        if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
    }
    return true;
}

bool copy_all(const Descriptor& from, int to) noexcept {
    std::array<std::uint8_t, std::size_t{64} << 10> chunk{};
    ssize_t count = 0;
    for (off_t at = 0; (count = ::pread(from.get(), chunk.data(), chunk.size(), at)) > 0; at += count) {
        if (!write_all(to, ByteView(chunk).first(static_cast<std::size_t>(count)))) break;
    }
    ::explicit_bzero(chunk.data(), chunk.size());
    return count == 0;
}

// Standard output, or another descriptor that the output names. It is written to as it was opened, never replaced.
std::optional<int> open_destination(const Options& options) {
    return options.output.empty() || options.output == "-" ? STDOUT_FILENO : descriptor_named(options.output);
}

// A device or a pipe is written to, never replaced.
bool is_stream(const fs::path& path) {
    std::error_code ignored;
    return fs::is_other(path, ignored);
}

Stop already_exists(const std::string& file) {
    return {file, {ErrorCode::io, "it exists already; give --force to replace it"}};
}

// Holds signals off, so that an interrupt leaves no temporary file behind.
class SignalsHeld {
public:
    SignalsHeld() noexcept {
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before_);
    }
    SignalsHeld(const SignalsHeld&) = delete;
    SignalsHeld& operator=(const SignalsHeld&) = delete;
    ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

mode_t public_mode() noexcept {
    const mode_t mask = ::umask(0);
    ::umask(mask);
    return 0666U & ~mask;
}

// link() refuses a target that has appeared in the meantime. Some file systems have only rename().
bool put_in_place(const std::string& temporary, const fs::path& target, bool replace) {
    if (!replace) {
        if (::link(temporary.c_str(), target.c_str()) == 0) return ::unlink(temporary.c_str()) == 0;
        if (errno == EEXIST) return false;
    }
    return ::rename(temporary.c_str(), target.c_str()) == 0;
}

std::string temporary_name(const fs::path& target) { return (target.parent_path() / ".keycodec-XXXXXX").string(); }

void write_atomically(const Options& options, const std::vector<ByteView>& parts, Content content,
                      const Descriptor* start) {
    const fs::path target = end_of_links(options.output);  // a link's target is replaced, not the link
    std::string temporary = temporary_name(target);

    const SignalsHeld held;
    Descriptor file(::mkstemp(temporary.data()));
    if (!file) throw Stop(options.output, system_error("write"));
    if ((content.secret || ::fchmod(file.get(), public_mode()) == 0) &&
        (start == nullptr || copy_all(*start, file.get())) && cli::write_all(file.get(), parts) &&
        ::fsync(file.get()) == 0 && file.close() && put_in_place(temporary, target, options.force)) {
        return;
    }
    const bool exists = errno == EEXIST;
    const keycodec::Error error = system_error("write");
    ::unlink(temporary.c_str());
    throw exists ? already_exists(options.output) : Stop(options.output, error);
}

}  // namespace

bool write_all(int descriptor, const std::vector<ByteView>& parts) noexcept {
    return std::ranges::all_of(parts, [&](ByteView part) { return write_all(descriptor, part); });
}

bool is_regular_destination(const Options& options) { return !open_destination(options) && !is_stream(options.output); }

int open_nameless_file(const Options& options) {
    std::string name = temporary_name(end_of_links(options.output));
    const SignalsHeld held;
    const int descriptor = ::mkstemp(name.data());
    if (descriptor < 0) throw Stop(options.output, system_error("write"));
    ::unlink(name.c_str());
    return descriptor;
}

keycodec::Error system_error(std::string_view action) {
    const std::string reason = std::generic_category().message(errno);
    return {ErrorCode::io, "cannot " + std::string(action) + ": " + reason};
}

void print(std::string_view text) {
    if (!write_all(STDOUT_FILENO, keycodec::bytes_of(text))) throw Stop("", system_error("write to standard output"));
}

void tell(std::string_view text) noexcept { write_all(STDERR_FILENO, keycodec::bytes_of(text)); }

void complain(std::string_view message) noexcept {
    for (const std::string_view part : {std::string_view("keycodec: "), message, std::string_view("\n")}) tell(part);
}

void complain(const std::string& file, std::string_view message) {
    complain(file.empty() ? std::string(message) : keycodec::printable(file) + ": " + std::string(message));
}

void complain(const std::string& file, const keycodec::Error& error) { complain(file, explain(error)); }

void check_destination(const Options& options, Content content) {
    if (const auto descriptor = open_destination(options)) {
        if (content.binary && ::isatty(*descriptor) == 1)
            throw Stop("binary output is not written to a terminal; give -o FILE, or redirect it");
        return;
    }
    std::error_code ignored;
    if (fs::is_directory(options.output, ignored))
        throw Stop(options.output, {ErrorCode::io, "cannot write: it is a directory"});
    if (!options.force && !is_stream(options.output) && fs::exists(fs::symlink_status(options.output, ignored)))
        throw already_exists(options.output);
}

void deliver(const Options& options, const std::vector<ByteView>& parts, Content content, const Descriptor* start) {
    check_destination(options, content);
    if (const auto descriptor = open_destination(options); descriptor == STDOUT_FILENO) {
        for (const ByteView part : parts) print(keycodec::text_of(part));
    } else if (descriptor) {
        if (!write_all(*descriptor, parts)) throw Stop(options.output, system_error("write"));
    } else if (is_stream(options.output)) {
        const Descriptor stream(::open(options.output.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC));
        if (content.binary && ::isatty(stream.get()) == 1) throw Stop("binary output is not written to a terminal");
        if (!stream || !write_all(stream.get(), parts)) throw Stop(options.output, system_error("write"));
    } else {
        write_atomically(options, parts, content, start);
    }
}

}  // namespace cli
