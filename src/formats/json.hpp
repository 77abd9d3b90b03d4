// JSON as a tree of views into one wiped buffer, since any string in it may be a secret.
#pragma once

#include <keycodec/options.hpp>

#include "core/buffer.hpp"
#include "core/errors.hpp"

namespace keycodec::formats {

struct Json {
    enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

    // Null if it has no such member.
    [[nodiscard]] const Json* find(std::string_view member) const noexcept;

    // Of values, with this one and all inside it.
    [[nodiscard]] std::size_t count() const noexcept;

    Kind kind = Kind::null;
    std::string_view name{};  // as a member of an object
    std::string_view text{};  // a string without its escapes, a number as it is written, "true" or "false"
    std::vector<Json> items{};
};

// The text is rewritten in place, and must outlive the tree. A member that is there twice is an error.
// No error quotes a value.
Result<Json> parse_json(Buffer& text, const Limits& limits);

// On one line. A member is its name, a colon and its value.
void append_value(Buffer& json, const Json& value);
void append_member(Buffer& json, const Json& member);

}  // namespace keycodec::formats
