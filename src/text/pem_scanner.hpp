// Cuts PEM blocks out of text. It takes the lax form of RFC 7468 §3 and more: lines mean nothing to it.
#pragma once

#include "text/scanner.hpp"

namespace keycodec::text {

class PemScanner {
public:
    Scanned next(Input& input, const Limits& limits);

private:
    bool in_broken_block_ = false;  // its END line is still to come, and is no fault
    bool gave_up_ = false;
};

}  // namespace keycodec::text
