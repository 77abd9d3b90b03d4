// Base64 or hex with nothing around it.
#pragma once

#include "text/input.hpp"

namespace keycodec::text {

// Whether these are the first bytes of something that the caller can read.
using Recogniser = bool (*)(std::string_view start);

// If the input is base64 or hex of what is wanted, replaces it with what it decodes to.
bool unwrap_bare_text(std::shared_ptr<Input>& input, Recogniser is_wanted, const Limits& limits);

// What the bytes that have been decoded so far are, at the end of a line.
enum class Extent : std::uint8_t { wrong, partial, whole };

// The size of the first lines of the text that are base64 or hex of something whole, or 0. It takes as many as it can.
// `before` is how many of the bytes came from earlier lines.
std::size_t size_of_bare_lines(std::string_view text,
                               const std::function<Extent(ByteView so_far, std::size_t before)>& judge);

}  // namespace keycodec::text
