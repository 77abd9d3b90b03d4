// Cuts PEM blocks out of text. It takes the lax form of RFC 7468 §3 and more: lines mean nothing to it.
#pragma once

#include "text/piece.hpp"

namespace keycodec::text {

// What only the caller knows about the contents of a block.
struct BlockChecks {
    Failure (*check_label)(std::string_view label);
    bool (*knows_label)(std::string_view label);

    // Asked as a block grows past Limits::object_bytes. It may reserve room for the rest.
    Failure (*admit_large)(Buffer& so_far, const Limits& limits);
};

class PemScanner {
public:
    explicit PemScanner(const BlockChecks& checks) noexcept : checks_(checks) {}
    Scanned next(Input& input, const Limits& limits);

    // Reads the first block, under any label, from a text of bounded size. Gives none if it can't be read.
    static std::optional<Piece> first_block(Input& input);

private:
    BlockChecks checks_;
    bool in_broken_block_ = false;  // its END line is still to come, and is no fault
    bool gave_up_ = false;
};

}  // namespace keycodec::text
