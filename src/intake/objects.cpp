#include "intake/objects.hpp"

#include "intake/der_scanner.hpp"
#include "intake/foreign.hpp"
#include "intake/pieces.hpp"
#include "text/bare.hpp"

namespace keycodec::intake {

using text::Input;

std::optional<Result<Object>> Objects::next() {
    if (!stream_) stream_ = open();
    auto object = stream_->next();
    if (!object) object = input_->take_failure();
    if (!object) object = if_nothing_is_found_;
    if_nothing_is_found_.reset();
    return object;
}

// Tells what the input is, and starts the scanner for it.
StreamPtr Objects::open() {
    if (looks_like_der(input_->peek(Input::window))) return scan_der(*input_, reading_);
    reading_.was_wide = text::narrow(input_);
    const std::string_view start = input_->peek(Input::window).substr(0, Input::window);
    input_->count_lines(!contains(start, "\n") && contains(start, "\r") ? '\r' : '\n');
    if_nothing_is_found_ = Error(
        ErrorCode::unrecognized,
        trim(start).empty() ? "the input is empty"
                            : "no key or certificate was found: this is not PEM, DER, base64, hex or KeyNote text",
        {.offset = 0});
    if (const Format* format = format_of_text(start)) return format->scan(*input_, reading_);
    if (text::unwrap_bare_text(input_, looks_like_der, reading_.options.limits)) return scan_der(*input_, reading_);
    if (auto foreign = start.starts_with("-----BEGIN ") ? std::nullopt : foreign_content(start))
        if_nothing_is_found_ = std::move(foreign);
    return scan_pem(*input_, reading_);
}

}  // namespace keycodec::intake
