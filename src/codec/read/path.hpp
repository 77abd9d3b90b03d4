// The name of a field, kept as a chain on the stack so that it costs nothing until something goes wrong.
#pragma once

#include <cstddef>
#include <string>

namespace keycodec {

class Path {
public:
    constexpr Path() = default;
    constexpr explicit Path(const char* name) noexcept : name_(name) {}

    // A step below `parent`, which must outlive it.
    constexpr Path(const Path& parent, const char* name) noexcept : parent_(&parent), name_(name) {}
    constexpr Path(const Path& parent, std::size_t index) noexcept : parent_(&parent), name_(nullptr), index_(index) {}

    // The name of the last step. It is empty if that is an index.
    [[nodiscard]] constexpr const char* name() const noexcept { return name_ != nullptr ? name_ : ""; }

    // Such as "tbsCertificate.extensions[2].extnValue".
    [[nodiscard]] std::string str() const {
        std::string text = parent_ != nullptr ? parent_->str() : std::string();
        if (name_ == nullptr) return text + '[' + std::to_string(index_) + ']';
        if (!text.empty() && *name_ != '\0') text += '.';
        return std::move(text) + name_;
    }

private:
    const Path* parent_ = nullptr;
    const char* name_ = "";
    std::size_t index_ = 0;
};

inline constexpr Path whole_object;

}  // namespace keycodec
