#include "intake/objects.hpp"

#include "formats/raw.hpp"
#include "intake/der_scanner.hpp"
#include "intake/foreign.hpp"
#include "intake/pieces.hpp"
#include "text/bare.hpp"
#include "text/escapes.hpp"
#include "text/pem_marker.hpp"

namespace keycodec::intake {
namespace {

using text::Input;

bool looks_like_text(std::string_view start) noexcept {
    constexpr std::size_t convincing = 16;
    if (start.starts_with("\xEF\xBB\xBF")) start.remove_prefix(3);
    return start.size() >= convincing && std::ranges::all_of(start.substr(0, 4 * convincing), [](char c) {
               return is_space(c) || (c >= ' ' && c <= '~');
           });
}

Error nothing_found(std::string_view start) {
    return {ErrorCode::unrecognized,
            trim(start).empty()
                ? "the input is empty"
                : "no key or certificate was found: this is not PEM, DER, base64, hex, JWK, OpenSSH or KeyNote text",
            {.offset = 0}};
}

}  // namespace

std::optional<Result<Object>> Objects::next() {
    if (!std::exchange(opened_, true)) {
        auto stream = open();
        if (!stream) return input_->take_failure().value_or(stream.error());
        stream_ = std::move(*stream);
    }
    if (!stream_) return std::nullopt;
    auto object = stream_->next();
    if (!object) object = input_->take_failure();
    if (!object && if_nothing_is_found_) object = *if_nothing_is_found_;
    if_nothing_is_found_.reset();
    return object;
}

Result<StreamPtr> Objects::start(Form form, StreamPtr (*scan)(Input&, Reading&)) {
    if (auto failure = admit_form(form, reading_.options)) return *failure;
    return scan(*input_, reading_);
}

// Tells what the input is, and starts the scanner for it.
Result<StreamPtr> Objects::open() {
    if (reading_.options.raw) return formats::scan_raw(*input_, reading_);
    if (auto foreign = foreign_start(input_->peek(Input::window))) return *foreign;
    if (looks_like_der(input_->peek(Input::window))) return start(Form::der, scan_der);
    reading_.was_wide = text::narrow(input_);
    const std::string_view text = input_->peek(Input::window).substr(0, Input::window);
    input_->count_lines(!contains(text, "\n") && contains(text, "\r") ? '\r' : '\n');
    // Plain PEM is by far the commonest text, and is spared the other questions.
    const bool starts_as_pem = text.starts_with("-----BEGIN ");
    if (!starts_as_pem) {
        if (const Format* format = format_of_text(text)) {
            if_nothing_is_found_ = format->form == Form::jwk ? Error(ErrorCode::unrecognized, "the JWK Set is empty")
                                                             : nothing_found(text);
            return start(format->form.value_or(Form::pem), format->scan);
        }
        if_nothing_is_found_ = foreign_content(text).value_or(nothing_found(text));
    }
    if (const auto escapes = text::find_escapes(text); escapes != text::Escapes::none) {
        if (auto failure = admit_form(Form::wrapped, reading_.options)) return *failure;
        if (!if_nothing_is_found_) if_nothing_is_found_ = nothing_found(text);
        text::unescape(input_, escapes);
        return open_wrapped();
    }
    if (starts_as_pem) {
        if (!text::read_marker(text)) if_nothing_is_found_ = nothing_found(text);
        return start(Form::pem, scan_pem);
    }
    if (text::unwrap_bare_text(input_, looks_like_der, reading_.options.limits)) return start(Form::base64, scan_der);
    if (text::unwrap_bare_text(input_, looks_like_text, reading_.options.limits)) {
        if (auto failure = admit_form(Form::wrapped, reading_.options)) return *failure;
        if_nothing_is_found_ = unsupported(
            "this is base64 or hex of a text that is not PEM; only one wrapping is taken off, so decode it first, as "
            "with `base64 -d FILE`");
        return open_wrapped();
    }
    if (!contains(text, "BEGIN") && text.size() < Input::window && admit_form(Form::pem, reading_.options))
        return *if_nothing_is_found_;
    return start(Form::pem, scan_pem);
}

// One wrapping has been taken off.
Result<StreamPtr> Objects::open_wrapped() {
    if (looks_like_der(input_->peek(Input::window))) return scan_der(*input_, reading_);
    input_->count_lines('\n');
    if (text::unwrap_bare_text(input_, looks_like_der, reading_.options.limits)) return scan_der(*input_, reading_);
    if (contains(input_->peek(Input::window), "BEGIN%"))
        return unsupported(
            "this is PEM inside two wrappings, one of them percent-encoding; only one is taken off, so decode the "
            "outer one first");
    return start(Form::pem, scan_pem);
}

}  // namespace keycodec::intake
