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

// One character, and the length of the escape that it was written as.
struct Unescaped {
    char character;
    std::size_t size;
};

// The text must not be empty.
Unescaped first_character(std::string_view text, Escapes escapes) noexcept;

// Which escapes the PEM blocks of a text have. If it has no block, it tells which its base64 has.
Escapes find_escapes(std::string_view start) noexcept;

// Replaces the input with what it stands for.
void unescape(std::shared_ptr<Input>& input, Escapes escapes);

}  // namespace keycodec::text
