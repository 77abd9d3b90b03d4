// How a command ends early.
#pragma once

#include <keycodec/result.hpp>
#include <stdexcept>

#include "arguments/options.hpp"

namespace cli {

inline Status status_of(const keycodec::Error& error) noexcept {
    return error.code() == keycodec::ErrorCode::rejected ? refused : unreadable;
}

// An error that ends the command, and the file that it is about, if any.
class Stop : public std::exception {
public:
    Stop(std::string file, keycodec::Error error) noexcept : file_(std::move(file)), error_(std::move(error)) {}

    // For wrong usage.
    explicit Stop(std::string message) : error_(keycodec::ErrorCode::unsupported, std::move(message)) {}

    [[nodiscard]] const char* what() const noexcept override { return error_.message().c_str(); }
    [[nodiscard]] const std::string& file() const noexcept { return file_; }
    [[nodiscard]] const keycodec::Error& error() const noexcept { return error_; }

private:
    std::string file_;
    keycodec::Error error_;
};

template <class T>
T or_stop(keycodec::Result<T> result, const std::string& file) {
    if (!result) throw Stop(file, result.error());
    return std::move(*result);
}

// "cannot <action>: <what errno says>".
keycodec::Error system_error(std::string_view action);

}  // namespace cli
