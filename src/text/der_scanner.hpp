// Cuts DER objects out of a binary input, or out of bare base64 or hex.
#pragma once

#include "text/scanner.hpp"

namespace keycodec::text {

bool looks_like_der(std::string_view start) noexcept;

// If the input is base64 or hex with nothing around it, replaces it with what it decodes to.
bool unwrap_bare_text(std::shared_ptr<Input>& input, const Limits& limits);

class DerScanner {
public:
    Scanned next(Input& input, const Limits& limits);

private:
    bool lost_ = false;  // where the next object would start is not known
};

}  // namespace keycodec::text
