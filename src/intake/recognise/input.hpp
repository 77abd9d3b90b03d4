// Tells what an input is by its start. Nothing here consumes any of it.
#pragma once

#include "intake/recognise/formats.hpp"
#include "text/wrapping/bare.hpp"

namespace keycodec::intake {

bool looks_like_der(std::string_view start) noexcept;

// At most one of the members after `form` is set. With none, the text is searched for PEM.
struct TextKind {
    Form form = Form::pem;
    const Format* format = nullptr;               // that has a scanner of its own: JWK, OpenSSH or KeyNote
    text::Escapes escapes = text::Escapes::none;  // to take off
    text::Digits digits = text::Digits::none;     // to decode: to DER if the form is base64, or else to a text
};

// `ahead` is at least Input::window of the text, or all of it. Fails for DER that was saved as text.
Result<TextKind> recognise_text(std::string_view ahead);

// The error to give if the text turns out to hold no object. None if its scanner is sure to find one.
Failure explain_no_object(const TextKind& kind, std::string_view start);

}  // namespace keycodec::intake
