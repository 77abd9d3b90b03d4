// JSON lines, always valid UTF-8. Each function returns one line, with its end.
#pragma once

#include "record.hpp"

namespace cli {

std::string to_json(const Record& record);
std::string error_to_json(std::string_view file, const keycodec::Error& error);

// An object of simple members.
using JsonValue = std::variant<bool, std::size_t, std::string_view, std::span<const std::string_view>>;
std::string to_json(std::initializer_list<std::pair<const char*, JsonValue>> members);

}  // namespace cli
