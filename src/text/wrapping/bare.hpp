// Base64 or hex with nothing around it.
#pragma once

#include "text/base64.hpp"
#include "text/wrapping/escapes.hpp"

namespace keycodec::text {

// Whether these are the first bytes of something that the caller can read.
using Recogniser = bool (*)(std::string_view start);

// If the input is base64 or hex of what is wanted, replaces it with what it decodes to.
bool unwrap_bare_text(std::shared_ptr<Input>& input, Recogniser is_wanted, const Limits& limits);

// Decodes the same line by line, with the escapes that the first line has.
template <class Decoder>
class BareLines : public Decoder {
public:
    explicit BareLines(std::string_view first) noexcept : escapes_(find_escapes(first)) {}

    // Returns false at a character that has no place there.
    bool feed(std::string_view line, Buffer& bytes);

private:
    Escapes escapes_;
};

}  // namespace keycodec::text
