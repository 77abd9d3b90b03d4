#include "password.hpp"

#include <fcntl.h>
#include <termios.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>

#include "descriptor.hpp"
#include "input.hpp"
#include "stop.hpp"

namespace cli {
namespace {

using keycodec::Secret;

constexpr std::size_t longest_password = 4096;

Secret first_line(keycodec::ByteView bytes) {
    std::string_view text = keycodec::text_of(bytes);
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
    return Secret(text.substr(0, text.find_first_of("\r\n")));
}

Secret read_password_file(const std::string& file) {
    return first_line(read_secret(file, 16 * longest_password).reveal());
}

// Turns echo off, and turns it on again even if the user interrupts.
class HiddenInput {
public:
    explicit HiddenInput(int terminal) noexcept {
        descriptor = terminal;
        ::tcgetattr(descriptor, &saved);
        termios hidden = saved;
        hidden.c_lflag = (hidden.c_lflag & ~static_cast<tcflag_t>(ECHO)) | ECHONL;
        for (std::size_t i = 0; i < signals.size(); ++i) before_[i] = std::signal(signals[i], restore_and_die);
        ::tcsetattr(descriptor, TCSANOW, &hidden);
    }
    HiddenInput(const HiddenInput&) = delete;
    HiddenInput& operator=(const HiddenInput&) = delete;
    ~HiddenInput() {
        ::tcsetattr(descriptor, TCSANOW, &saved);
        for (std::size_t i = 0; i < signals.size(); ++i) std::signal(signals[i], before_[i]);
    }

private:
    static void restore_and_die(int signal) {
        ::tcsetattr(descriptor, TCSANOW, &saved);
        std::signal(signal, SIG_DFL);
        std::raise(signal);
    }

    static constexpr std::array signals{SIGINT, SIGTERM, SIGQUIT};
    static inline int descriptor = -1;
    static inline termios saved{};
    std::array<void (*)(int), signals.size()> before_{};
};

// None unless a person is there to ask.
std::optional<Secret> ask(std::string_view prompt) {
    if (::isatty(STDIN_FILENO) != 1 && ::isatty(STDERR_FILENO) != 1) return std::nullopt;
    const Descriptor terminal(::open("/dev/tty", O_RDWR | O_CLOEXEC));
    if (!terminal) return std::nullopt;
    const HiddenInput hidden(terminal.get());
    std::array<std::uint8_t, longest_password> line{};
    const ssize_t size = ::write(terminal.get(), prompt.data(), prompt.size()) < 0
                             ? -1
                             : ::read(terminal.get(), line.data(), line.size());
    auto password = size > 0 ? std::optional(first_line({line.data(), static_cast<std::size_t>(size)})) : std::nullopt;
    ::explicit_bzero(line.data(), line.size());
    return password;
}

}  // namespace

keycodec::PasswordSource password_source(const Options& options) {
    if (options.password_file.empty()) return [] { return ask("Password of the private key: "); };
    return [password = read_password_file(options.password_file)] { return std::optional(password); };
}

Secret new_password(const Options& options, const keycodec::PasswordSource& old_password) {
    if (!options.new_password_file.empty()) return read_password_file(options.new_password_file);
    const bool from_file = !options.password_file.empty();
    const auto password = from_file ? old_password() : ask("New password: ");
    if (!password) throw Stop("--encrypt needs a password; give --new-password-file");
    const auto again = from_file ? password : ask("New password again: ");
    if (!again || !std::ranges::equal(password->reveal(), again->reveal())) throw Stop("the two passwords differ");
    return *password;
}

}  // namespace cli
