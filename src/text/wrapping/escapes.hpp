// What HTTP, JSON and XML do to a text that they carry.
#pragma once

#include "text/input.hpp"

namespace keycodec::text {

enum class Escapes : std::uint8_t {
    none,
    percent,
    form,  // percent-encoding with + for a space
    json,
    xml,
    base64url,
    byte_sequences,  // RFC 9440: base64 between colons
};

// A character, and how many stood for it.
struct Unescaped {
    char character;
    std::size_t size;
};

// Of a text that is not empty.
Unescaped first_character(std::string_view text, Escapes escapes) noexcept;

// Those that stand inside the PEM blocks of a text, or if it has none, in its base64.
Escapes find_escapes(std::string_view start) noexcept;

// Replaces the input with what it stands for.
void unescape(std::shared_ptr<Input>& input, Escapes escapes);

}  // namespace keycodec::text
