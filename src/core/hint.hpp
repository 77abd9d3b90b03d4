// What could be done about an error, as a value. Code asks for that, and never searches an error's message.
#pragma once

#include <keycodec/result.hpp>

namespace keycodec {

enum class Hint : std::uint8_t {
    none,

    // The message ends with the library's words for these, which name what a program would set or call.
    lenient,
    ber,
    raw_key,
    raw_ed25519_key,
    convert_to_asn1,
    other_asn1,

    // These add no words.
    fixed_limit,   // no member of Limits raises it
    more_work,     // with that, the empty password could be tried on this PKCS #12 file
    no_key_locked  // this PKCS #12 file needs a password, but shows no private key
};

Hint hint_of(const Error& error) noexcept;

// Appends `lead_in` and the hint's words to the message. They must stay at its end, where the next two cut them off.
Error with_hint(Error error, Hint hint, std::string_view lead_in = {});

// Takes both off again, for a call that does not have the option.
Error without_hint(const Error& error);

// Puts other words in place of the library's. The tool names its flags so.
Error reworded(Error error, std::string_view words);

}  // namespace keycodec
