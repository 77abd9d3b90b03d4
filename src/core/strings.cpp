#include "core/strings.hpp"

namespace keycodec {
namespace {

std::size_t start_of_character(std::string_view utf8, std::size_t at) noexcept {
    while (at > 0 && (bytes_of(utf8)[at] & 0xC0U) == 0x80) --at;
    return at;
}

}  // namespace

std::string to_hex(ByteView bytes) {
    std::string text(2 * bytes.size(), '\0');
    write_hex(bytes, text.data());
    return text;
}

std::string join(const std::vector<std::string_view>& words, std::string_view last) {
    std::string text;
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (i > 0) text += i + 1 == words.size() ? last : ", ";
        text += words[i];
    }
    return text;
}

std::string quoted(std::string_view text) {
    constexpr std::size_t longest = 48;
    std::string result = "\"";
    for (const std::uint8_t byte : bytes_of(text.substr(0, longest))) {
        if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\') {
            result += static_cast<char>(byte);
        } else {
            result += "\\x" + to_hex({&byte, 1});
        }
    }
    return result + (text.size() > longest ? "...\"" : "\"");
}

std::string cut_short(std::string text, std::size_t longest) {
    return text.size() > longest ? text.substr(0, start_of_character(text, longest)) + "..." : std::move(text);
}

std::string brief(std::string message) {
    constexpr std::size_t half = 250;
    if (message.size() <= 2 * half) return message;
    return cut_short(message, half) + message.substr(start_of_character(message, message.size() - half));
}

}  // namespace keycodec
