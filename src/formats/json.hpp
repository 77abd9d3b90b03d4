// JSON as a tree of views into one wiped buffer, since any string in it may be a secret.
#pragma once

#include <keycodec/options.hpp>

#include "core/errors.hpp"
#include "text/json_writer.hpp"

namespace keycodec::formats {

inline constexpr const char* typographic_quotes =
    "this is not JSON: it has typographic quotes, as a word processor makes them; put straight ones back, as with "
    "`sed 's/\u201C/\"/g; s/\u201D/\"/g; s/\u201E/\"/g' FILE`";

struct Json {
    enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

    // Null if it has no such member.
    [[nodiscard]] const Json* find(std::string_view member) const noexcept;

    // The number of values: this one, and all inside it.
    [[nodiscard]] std::size_t count() const noexcept;

    void write(keycodec::text::JsonWriter& json) const;

    Kind kind = Kind::null;
    std::string_view name{};  // as a member of an object
    std::string_view text{};  // a string without its escapes, a number as it is written, "true" or "false"
    std::vector<Json> items{};
};

// The text is rewritten in place, and must outlive the tree. A member that is there twice is an error.
// No error quotes a value.
Result<Json> parse_json(Buffer& text, const Limits& limits);

// Is told of each value in turn, so that no tree need be held. A failure ends the scan.
class JsonVisitor {
public:
    // An array or object comes without its items. They follow, and then `close`.
    virtual Failure start(const Json& value) = 0;
    virtual Failure close() = 0;

protected:
    ~JsonVisitor() = default;
};

// As parse_json, but it is the visitor that must refuse a member that is there twice.
Failure scan_json(Buffer& text, const Limits& limits, JsonVisitor& visitor);
Error member_twice(std::string_view name);

}  // namespace keycodec::formats
