#include "io/password.hpp"

#include <fcntl.h>
#include <termios.h>

#include <algorithm>
#include <array>
#include <bit>
#include <csignal>
#include <cstring>

#include "io/descriptor.hpp"
#include "io/input.hpp"
#include "io/output.hpp"
#include "stop.hpp"

namespace cli {
namespace {

using keycodec::Secret;

constexpr std::size_t longest_password = 4096;

// As `openssl` reads it: a byte order mark or a CR stays in. The library tries it without those too.
Secret first_line(keycodec::ByteView bytes) {
    const std::string_view text = keycodec::text_of(bytes);
    return Secret(text.substr(0, text.find('\n')));
}

// The lines of UTF-16 end elsewhere, so the library is given all of such a file.
Secret read_password_file(const std::string& file) {
    const Secret all = read_secret(file, 16 * longest_password);
    const std::string_view text = keycodec::text_of(all.reveal());
    const bool may_be_wide = text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF") || text.find('\0') < 2;
    return may_be_wide ? all : first_line(all.reveal());
}

// Enough to tell UTF-8 from a code page: each leading byte has as many followers as it announces.
bool looks_like_utf8(keycodec::ByteView bytes) noexcept {
    int owed = 0;
    for (const std::uint8_t octet : bytes) {
        const int ones = std::countl_one(octet);
        if ((ones == 1) != (owed > 0)) return false;
        owed = std::max(ones == 1 ? owed : ones, 1) - 1;
    }
    return owed == 0;
}

// Keeps echo off while the tool has the terminal, and gives it back whenever the tool ends or is suspended.
class HiddenInput {
public:
    explicit HiddenInput(int terminal) noexcept {
        descriptor = terminal;
        ::tcgetattr(descriptor, &saved);
        for (std::size_t i = 0; i < signals.size(); ++i) {
            ::sigaction(signals[i], nullptr, &before_[i]);
            if (before_[i].sa_handler != SIG_IGN) handle(signals[i], on_signal);
        }
        hide();
    }
    HiddenInput(const HiddenInput&) = delete;
    HiddenInput& operator=(const HiddenInput&) = delete;
    ~HiddenInput() {
        for (std::size_t i = 0; i < signals.size(); ++i) ::sigaction(signals[i], &before_[i], nullptr);
        ::tcsetattr(descriptor, TCSANOW, &saved);
    }

private:
    static void handle(int signal, void (*handler)(int)) noexcept {
        struct sigaction action {};
        action.sa_handler = handler;
        action.sa_flags = SA_RESTART | SA_NODEFER;
        ::sigaction(signal, &action, nullptr);
    }

    static void hide() noexcept {
        termios hidden = saved;
        hidden.c_lflag = (hidden.c_lflag & ~static_cast<tcflag_t>(ECHO)) | ECHONL;
        ::tcsetattr(descriptor, TCSANOW, &hidden);
    }

    // Turns echo on, and lets the signal take its usual course. That returns only after a suspension.
    static void on_signal(int signal) {
        const int error = errno;
        if (signal != SIGCONT) {
            ::tcsetattr(descriptor, TCSANOW, &saved);
            handle(signal, SIG_DFL);
            std::raise(signal);
            handle(signal, on_signal);
        }
        hide();
        errno = error;
    }

    static constexpr std::array signals{SIGINT, SIGTERM, SIGQUIT, SIGHUP, SIGALRM, SIGUSR1, SIGUSR2, SIGTSTP, SIGCONT};
    static inline int descriptor = -1;
    static inline termios saved{};
    std::array<struct sigaction, signals.size()> before_{};
};

// Gives none unless there is a terminal to ask.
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

Secret new_password_as_given(const Options& options, const keycodec::PasswordSource& old_password) {
    if (!options.new_password_file.empty()) return read_password_file(options.new_password_file);
    const bool from_file = !options.password_file.empty();
    const auto password = from_file ? old_password() : ask("New password: ");
    if (!password) throw Stop("encrypting needs a password; give --new-password-file");
    const auto again = from_file ? password : ask("New password again: ");
    if (!again || !std::ranges::equal(password->reveal(), again->reveal())) throw Stop("the two passwords differ");
    return *password;
}

}  // namespace

keycodec::PasswordSource password_source(const Options& options) {
    if (options.password_file.empty()) return [] { return ask("Password of the key or the PKCS #12 file: "); };
    return [password = read_password_file(options.password_file)] { return std::optional(password); };
}

Secret new_password(const Options& options, const keycodec::PasswordSource& old_password) {
    Secret password = keycodec::first_line_as_password(new_password_as_given(options, old_password));
    const keycodec::ByteView bytes = password.reveal();
    if (bytes.empty()) throw Stop("the password to encrypt with is empty; in a file, it is the first line");
    if (std::ranges::any_of(bytes, [](std::uint8_t c) { return c < ' ' && c != '\t'; }))
        complain(
            "the new password has a control character, so it can't be typed; keep its file, or save that as UTF-8");
    else if (!looks_like_utf8(bytes))
        complain(
            "the new password is not UTF-8, so typing it may not open the result; keep its file, or save that as "
            "UTF-8");
    return password;
}

}  // namespace cli
