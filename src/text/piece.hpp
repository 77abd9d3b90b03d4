// What the scanners of DER and PEM give.
#pragma once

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
    bool has_inner_space = false;  // one stands in the middle of a line of base64
};

// The error for a block that can't be read, and has a space in the middle of a line.
inline Error plus_became_space() {
    return malformed(
        "the base64 has a space in the middle of a line, where URL decoding has probably turned a + into one; put the "
        "+ back");
}

// The next piece, or why there is none where one should be; nothing at the end.
using Scanned = std::optional<Result<Piece>>;

}  // namespace keycodec::text
