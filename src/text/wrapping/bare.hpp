// Base64 or hex with nothing around it.
#pragma once

#include "text/base64.hpp"
#include "text/wrapping/escapes.hpp"

namespace keycodec::text {

// Whether these are the first bytes of something that the caller can read.
using Recogniser = bool (*)(std::string_view start);

enum class Digits : std::uint8_t { none, hex, base64 };

// Whether a text that starts so is hex or base64 of what is wanted.
Digits find_digits(std::string_view start, Recogniser is_wanted);

// Replaces the input with what it decodes to. Returns false if there are no digits to decode.
bool decode_digits(std::shared_ptr<Input>& input, Digits digits, const Limits& limits);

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
