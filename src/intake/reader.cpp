// Tells what an input is, and drives the scanner for it.
#include <keycodec/reader.hpp>

#include "intake/der_scanner.hpp"
#include "intake/foreign.hpp"
#include "intake/pieces.hpp"
#include "text/bare.hpp"

namespace keycodec {

using text::Input;

class Reader::State {
public:
    State(std::shared_ptr<Input> input, ReadOptions options) noexcept
        : input_(std::move(input)), reading_{std::move(options)} {}

    std::optional<Result<Object>> next() {
        if (!stream_) stream_ = open();
        auto object = stream_->next();
        if (!object) object = input_->take_failure();
        if (!object) object = if_nothing_is_found_;
        if_nothing_is_found_.reset();
        return object;
    }

private:
    intake::StreamPtr open() {
        if (intake::looks_like_der(input_->peek(Input::window))) return intake::scan_der(*input_, reading_);
        reading_.was_wide = text::narrow(input_);
        const std::string_view start = input_->peek(Input::window).substr(0, Input::window);
        input_->count_lines(!contains(start, "\n") && contains(start, "\r") ? '\r' : '\n');
        if_nothing_is_found_ = Error(
            ErrorCode::unrecognized,
            trim(start).empty() ? "the input is empty"
                                : "no key or certificate was found: this is not PEM, DER, base64, hex or KeyNote text",
            {.offset = 0});
        if (const intake::Format* format = intake::format_of_text(start)) return format->scan(*input_, reading_);
        if (text::unwrap_bare_text(input_, intake::looks_like_der, reading_.options.limits))
            return intake::scan_der(*input_, reading_);
        if (auto foreign = start.starts_with("-----BEGIN ") ? std::nullopt : intake::foreign_content(start))
            if_nothing_is_found_ = std::move(foreign);
        return intake::scan_pem(*input_, reading_);
    }

    std::shared_ptr<Input> input_;
    intake::Reading reading_;
    intake::StreamPtr stream_;
    Failure if_nothing_is_found_;
};

Reader::Reader(ByteView input, ReadOptions options)
    : state_(std::make_unique<State>(std::make_shared<Input>(input), std::move(options))) {}

Reader::Reader(Source source, ReadOptions options)
    : state_(std::make_unique<State>(std::make_shared<Input>(std::move(source)), std::move(options))) {}

Reader::Reader(Reader&& other) noexcept = default;
Reader& Reader::operator=(Reader&& other) noexcept = default;
Reader::~Reader() = default;

std::optional<Result<Object>> Reader::next() { return state_->next(); }

}  // namespace keycodec
