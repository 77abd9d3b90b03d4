// The BEGIN and END lines of PEM, and what is left of them after an editor or a mail program.
#pragma once

#include "core/errors.hpp"

namespace keycodec::text {

inline constexpr std::string_view dashes =
    "the hyphens around BEGIN have become dashes, as a word processor does; put five hyphens back";

inline constexpr std::size_t longest_marker = 128;
inline constexpr std::size_t longest_damaged_marker = 256;  // with the start of its body

struct Marker {
    bool begins;
    std::string label;
    std::size_t size;  // up to the hyphens after the label
    Failure damage{};
};

inline std::size_t count_hyphens(std::string_view text) noexcept {
    return count_leading(text, [](char c) { return c == '-'; });
}

// How much of the text can start no marker. `before` is the character before it.
std::size_t distance_to_marker(std::string_view text, char before) noexcept;

// "-----BEGIN label-----" or "-----END label-----" at the front of the text, with three or more hyphens.
std::optional<Marker> read_marker(std::string_view text);

// The word BEGIN with a body after it, or END with dashes before it and a known label after. Prose that only speaks of
// those lines is neither.
std::optional<Marker> read_damaged_marker(std::string_view text, char before, bool (*knows_label)(std::string_view));

}  // namespace keycodec::text
