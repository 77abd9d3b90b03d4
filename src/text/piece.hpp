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
};

// The next piece, or why there is none where one should be; nothing at the end.
using Scanned = std::optional<Result<Piece>>;

}  // namespace keycodec::text
