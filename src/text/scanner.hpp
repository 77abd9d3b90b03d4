// What the scanners of DER, PEM and KeyNote text have in common.
#pragma once

#include "text/form.hpp"
#include "text/input.hpp"

namespace keycodec::text {

// One object, cut out of the input but not decoded.
struct Piece {
    struct DekInfo {
        std::string cipher;
        Bytes iv;
    };

    Buffer bytes{};
    std::optional<std::size_t> line{};
    std::optional<std::string> label{};  // of a PEM block
    std::string end_label{};
    std::optional<DekInfo> encryption{};
};

// The next piece, or why there is none where one should be; nothing at the end.
using Scanned = std::optional<Result<Piece>>;

// Fails if an object that starts with `start` may not have `size` bytes.
Failure check_piece_size(ByteView start, std::size_t size, const Limits& limits);

// A large object gets all its room at once, since growing by doubling would take twice the memory. But it has to show
// this much of itself first, so that a few bytes can't claim a great deal.
constexpr std::size_t earnest_of(std::size_t declared_size) noexcept { return declared_size / 8; }

// How many characters at the front of the text only stand between digits: white space, and what a string in JSON,
// YAML or a shell makes of it. It looks at up to `longest_filler`.
std::size_t filler_size(std::string_view text) noexcept;
inline constexpr std::size_t longest_filler = 8;

}  // namespace keycodec::text
