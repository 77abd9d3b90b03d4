// Finds where a JSON value ends, without parsing it.
#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace keycodec::jwk {

// Follows strings and brackets, and no more. Every byte that it passes is given to the JSON parser too.
class Brackets {
public:
    void take(char c) noexcept {
        if (in_string_) {
            in_string_ = std::exchange(escaped_, !escaped_ && c == '\\') || c != '"';
            if (in_string_ && size_ < last_.size()) last_[size_++] = c;
        } else if (c == '"') {
            in_string_ = true;
            size_ = 0;
        } else if (c == '{' || c == '[') {
            ++depth_;
        } else if (c == '}' || c == ']') {
            --depth_;
        }
    }

    [[nodiscard]] bool is_at(int depth) const noexcept { return !in_string_ && depth_ == depth; }

    // Whether `c` comes at the top of an object, and the last string was `name`.
    [[nodiscard]] bool follows(std::string_view name, char c, char wanted) const noexcept {
        return c == wanted && is_at(1) && name == std::string_view(last_.data(), size_);
    }

private:
    int depth_ = 0;
    bool in_string_ = false;
    bool escaped_ = false;
    std::array<char, 5> last_{};
    std::size_t size_ = 0;
};

}  // namespace keycodec::jwk
