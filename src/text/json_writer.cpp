#include "text/json_writer.hpp"

#include "text/base64.hpp"
#include "text/unicode.hpp"

namespace keycodec::text {
namespace {

// Appends the bytes at the start that need no escape, and returns the rest.
ByteView append_plain(Buffer& out, ByteView text) {
    std::uint8_t* room = out.extend(text.size());
    std::size_t count = 0;
    for (; count < text.size() && plain_but<'"', '\\'>[text[count]]; ++count) room[count] = text[count];
    out.truncate(out.size() - (text.size() - count));
    return text.subspan(count);
}

}  // namespace

void JsonWriter::string(std::string_view text) {
    value("\"");
    for (ByteView rest = append_plain(out_, bytes_of(text)); !rest.empty(); rest = append_plain(out_, rest)) {
        const std::uint8_t* start = rest.data();
        const auto character = take_utf8(rest);
        if (character && !is_unsafe(*character)) {
            if (*character == '"' || *character == '\\') out_.push_back('\\');
            out_.append(ByteView(start, rest.data()));
            continue;
        }
        const char32_t unit = character.value_or(0xFFFD);
        out_.append("\\u");
        append_hex(out_, std::array{static_cast<std::uint8_t>(unit >> 8U), static_cast<std::uint8_t>(unit)});
    }
    out_.push_back('"');
}

void JsonWriter::hex(ByteView bytes) {
    value("\"");
    append_hex(out_, bytes);
    out_.push_back('"');
}

}  // namespace keycodec::text
