// Byte order marks, UTF-16 and UTF-32, as Windows writes text.
#pragma once

#include "text/input.hpp"

namespace keycodec::text {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

constexpr std::string_view without_mark(std::string_view text) noexcept {
    while (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
    return text;
}

// Drops a byte order mark. UTF-16 and UTF-32, marked or not, come back as UTF-8, with ? for a NUL.
void narrow(std::shared_ptr<Input>& input);

struct WideEncoding;

// For files that were joined with `cat`, each of which may be in UTF-16 or UTF-32 or in neither.
class JoinedFiles {
public:
    using Recogniser = bool (*)(ByteView start);

    // Drops a byte order mark, and moves what is wide of the next line to `line`, as UTF-8 and with \1 for a unit that
    // is not valid. It also stops where `starts_binary` holds, and past `most` bytes. Returns whether the line has
    // ended, as it also does with its file.
    bool take_wide_line(Input& input, Buffer& line, Recogniser starts_binary, std::size_t most);

private:
    bool enter_next_file(Input& input, std::string_view ahead, Recogniser starts_binary);

    const WideEncoding* encoding_ = nullptr;  // of the file that is being read
};

// The UTF-8 of a whole text that is UTF-16 or UTF-32, however short. None if it is neither, or is not valid.
std::optional<Buffer> from_wide(std::string_view text);

// A BMPString as Java and Windows fill it: with surrogate pairs. What is not valid becomes U+FFFD.
std::string from_utf16be(ByteView units);

// A byte that is not UTF-8 stands for itself, as in OpenSSL.
Buffer to_utf16be(ByteView text);

}  // namespace keycodec::text
