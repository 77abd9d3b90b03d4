// What may stand between the digits of base64 or hex.
#pragma once

#include <string_view>

namespace keycodec::text {

// How many characters at the front of the text only stand between digits: white space, and what a string in JSON,
// YAML or a shell makes of it. It looks at up to `longest_filler`.
std::size_t filler_size(std::string_view text) noexcept;
inline constexpr std::size_t longest_filler = 8;

}  // namespace keycodec::text
