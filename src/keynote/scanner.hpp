// Cuts assertions and keys out of KeyNote text.
#pragma once

#include "text/input.hpp"

namespace keycodec::keynote {

bool looks_like_keynote(std::string_view start) noexcept;

class Scanner {
public:
    // `was_wide` says that the text was UTF-16 or UTF-32, and so that its bytes are not those in the file.
    explicit Scanner(bool was_wide) noexcept : was_wide_(was_wide) {}

    std::optional<Result<Object>> next(text::Input& input, const ReadOptions& options);

private:
    bool was_wide_;
    bool gave_up_ = false;
};

}  // namespace keycodec::keynote
