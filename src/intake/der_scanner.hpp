// Cuts DER objects out of a binary input.
#pragma once

#include "text/piece.hpp"

namespace keycodec::intake {

bool looks_like_der(std::string_view start) noexcept;

class DerScanner {
public:
    text::Scanned next(text::Input& input, const Limits& limits);

private:
    bool lost_ = false;  // where the next object would start is not known
};

}  // namespace keycodec::intake
