// Writes all the JSON of the library and the tool. RapidJSON's writer would refuse a file name that is not UTF-8, and
// would let through characters that can drive a terminal.
#pragma once

#include "core/buffer.hpp"

namespace keycodec::text {

// Appends one value, on one line. The caller names each member of an object, and ends what it begins.
class JsonWriter {
public:
    explicit JsonWriter(Buffer& out) noexcept : out_(out) {}

    void begin_object() { begin('{'); }
    void end_object() { end('}'); }
    void begin_array() { begin('['); }
    void end_array() { end(']'); }

    JsonWriter& name(std::string_view text) {
        string(text);
        out_.push_back(':');
        needs_comma_ = false;
        return *this;
    }

    // What `printable` would escape becomes a \u escape. A byte that is not UTF-8 becomes U+FFFD.
    void string(std::string_view text);
    void hex(ByteView bytes);
    void number(std::integral auto number) { value(std::to_string(number)); }
    void boolean(bool truth) { value(truth ? "true" : "false"); }

    // A whole value that is JSON already.
    void value(std::string_view json) {
        separate();
        out_.append(json);
    }

private:
    void separate() {
        if (std::exchange(needs_comma_, true)) out_.push_back(',');
    }

    void begin(std::uint8_t bracket) {
        separate();
        out_.push_back(bracket);
        needs_comma_ = false;
    }

    void end(std::uint8_t bracket) {
        out_.push_back(bracket);
        needs_comma_ = true;
    }

    Buffer& out_;
    bool needs_comma_ = false;
};

}  // namespace keycodec::text
