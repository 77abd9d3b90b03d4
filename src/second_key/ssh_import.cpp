#include "core/strings.hpp"
#include "second_key/search.hpp"

namespace keycodec::second_key {
namespace {

// A public key starts with the length of its type, and a private one with SSH2's magic number.
bool starts_like_key(ByteView bytes) noexcept {
    const std::string_view start = text_of(bytes).substr(0, 3);
    return std::string_view("\0\0\0", 3).starts_with(start) || std::string_view("\x3F\x6F\xF9").starts_with(start);
}

}  // namespace

void SshImport::feed(std::string_view text, SecondKeys& found) {
    constexpr std::size_t longest_line = 1024;  // ssh-keygen gives up at this
    while (!done_ && !text.empty()) {
        const std::size_t size = count_leading(text, [](char c) { return c != '\r' && c != '\n'; });
        line_.append(text.substr(0, std::min(size, longest_line + 1)));
        done_ = line_.size() > longest_line;
        if (done_ || size == text.size()) return;
        const bool ends_crlf = after_cr_ && line_.size() == 0 && text[size] == '\n';
        after_cr_ = text[size] == '\r';
        if (!ends_crlf) end_line(found);
        text.remove_prefix(size + 1);
    }
}

void SshImport::finish(SecondKeys& found) {
    if (!done_) end_line(found);
    if (!done_) give_key(found);
}

void SshImport::end_line(SecondKeys& found) {
    constexpr std::size_t longest_key = 8192;
    const std::string_view whole = text_of(line_.view());
    std::string_view line = whole.substr(0, whole.find('\0'));
    if (whole.ends_with('\\')) ++continued_;
    if (line.starts_with("----") || contains(line, ": ")) {
        if (contains(line, " END ")) give_key(found);
    } else if (continued_ > 0) {
        --continued_;
    } else {
        if (!key_.line) key_.line = lines_;
        for (std::size_t taken = 0; !done_ && !line.empty(); line.remove_prefix(taken)) {
            taken = is_space(line[0]) || line[0] == '=' ? 1 : decoder_.feed(line, key_.bytes);
            done_ = taken == 0 || !starts_like_key(key_.bytes.view());
        }
        if (!done_ && key_.bytes.size() > longest_key) give_key(found);
    }
    line_.truncate(0);
    ++lines_;
}

void SshImport::give_key(SecondKeys& found) {
    done_ = true;
    if (key_.bytes.size() != 0) found.add({SecondKey::Kind::ssh, std::move(key_)});
}

}  // namespace keycodec::second_key
