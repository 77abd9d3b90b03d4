// JSON lines, always valid UTF-8.
#pragma once

#include "core/buffer.hpp"
#include "report/record.hpp"

namespace cli {

// Each of these gives one line, with its end.
void append_json(const Record& record, keycodec::Buffer& out);
void print_json(const Record& record);

// What asn1::Type::to_json gave.
struct JsonText {
    std::string_view text;
};

// An object of simple members.
using JsonValue = std::variant<bool, std::size_t, std::string_view, std::span<const std::string_view>, JsonText>;
void print_json(std::initializer_list<std::pair<std::string_view, JsonValue>> members);

}  // namespace cli
