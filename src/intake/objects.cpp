#include "intake/objects.hpp"

#include "formats/readers.hpp"
#include "intake/pieces.hpp"
#include "intake/recognise/unread_formats.hpp"
#include "keys/private/encryption.hpp"
#include "text/pem/marker.hpp"
#include "text/wrapping/bare.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::intake {
namespace {

using text::Input;

bool looks_like_text(std::string_view start) noexcept {
    constexpr std::size_t convincing = 16;
    start = text::without_mark(start);
    return start.size() >= convincing && std::ranges::all_of(start.substr(0, 4 * convincing), is_plain_text);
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
    if (auto stray = strays_.take_error()) return *stray;
    auto object = stream_->next();
    if (!object) return finish();
    if_nothing_is_found_.reset();
    if (damage_ && !*object) {
        stream_.reset();
        return *damage_;
    }
    damage_.reset();
    strays_.judge(*object, watched_ == input_.get() ? lookouts_.back().report() : text::Sightings(), input_->line());
    return object;
}

std::optional<Result<Object>> Objects::next_on_its_own() {
    Budget& budget = reading_.budget;
    const std::uint64_t before = budget.kdf_iterations;
    budget.work.renew();
    auto object = next();

    // `convert --encrypt` writes any number of keys into one file, and all of them must open again. So a key of just
    // that cost, under either spelling of its password, is not held against the next. A container's parts always are.
    const std::uint64_t spent = budget.kdf_iterations - before;
    if (object && *object && (*object)->as<PrivateKey>() != nullptr &&
        (spent == keys::iterations_written || spent == 2 * keys::iterations_written))
        budget.kdf_iterations = before;
    return object;
}

// An outer text is consumed ahead of the objects, so what is sighted in it waits until here.
std::optional<Result<Object>> Objects::finish() {
    text::Sightings sighted;
    for (text::Lookout& lookout : lookouts_) sighted.add(lookout.last_report());
    strays_.judge_rest(std::move(sighted));
    Failure failure = strays_.take_error();
    if (if_nothing_is_found_) failure = std::exchange(if_nothing_is_found_, std::nullopt);
    if (auto unread = input_->take_failure()) failure = std::move(unread);
    return failure;
}

void Objects::watch() {
    input_->watch_with(lookouts_.emplace_back());
    watched_ = input_.get();
}

Result<StreamPtr> Objects::start(Form form, StreamPtr (*scan)(Input&, Reading&)) {
    if (is_unwrapped_) form = form == Form::der ? Form::base64 : Form::wrapped;
    if (auto failure = admit_form(form, reading_.options)) return *failure;
    return scan(*input_, reading_);
}

// Tells what the input is, and starts the scanner for it.
Result<StreamPtr> Objects::open() {
    if (reading_.options.raw) return formats::scan_raw(*input_, reading_);
    if (auto foreign = foreign_start(input_->peek(Input::window))) return *foreign;
    watch();
    if (looks_like_der(input_->peek(Input::window))) {
        lookouts_.back().sought = {.jwk = false, .keynote = false, .binary = false, .wide = false};
        strays_.is_binary = true;
        damage_ = saved_as_text(input_->peek(Input::window));
        return start(Form::der, scan_der);
    }
    reading_.was_wide = text::narrow(input_);
    lookouts_.back().sought.wide = !reading_.was_wide;
    if (reading_.was_wide) watch();
    const std::string_view text = input_->peek(Input::window).substr(0, Input::window);
    input_->count_lines(!contains(text, "\n") && contains(text, "\r") ? '\r' : '\n');
    // Plain PEM is by far the commonest text, and is spared the other questions.
    const bool starts_as_pem = text.starts_with("-----BEGIN ");
    if (!starts_as_pem) {
        if (auto damage = text.starts_with('0') && looks_like_der(text) ? saved_as_text(text) : std::nullopt)
            return *damage;
        if (const Format* format = format_of_text(text)) {
            if_nothing_is_found_ = format->form == Form::jwk ? Error(ErrorCode::unrecognized, "the JWK Set is empty")
                                                             : nothing_found(text);
            lookouts_.back().sought.jwk = format->form != Form::jwk;
            lookouts_.back().sought.keynote = format->form != Form::keynote;
            return start(format->form.value_or(Form::pem), format->scan);
        }
        if_nothing_is_found_ = foreign_content(text).value_or(nothing_found(text));
    }
    if (const auto escapes = text::find_escapes(text); escapes != text::Escapes::none)
        return open_escaped(text, escapes);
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

Result<StreamPtr> Objects::open_escaped(std::string_view text, text::Escapes escapes) {
    if (auto failure = admit_form(Form::wrapped, reading_.options)) return *failure;
    if (!if_nothing_is_found_) if_nothing_is_found_ = nothing_found(text);
    // These leave a plain block as it is, so the scanner comes to it.
    using enum text::Escapes;
    lookouts_.back().sought.pem = escapes != percent && escapes != json && escapes != xml;
    text::unescape(input_, escapes);
    return open_wrapped();
}

// One wrapping has been taken off.
Result<StreamPtr> Objects::open_wrapped() {
    if (looks_like_der(input_->peek(Input::window))) return scan_der(*input_, reading_);
    input_->count_lines('\n');
    watch();
    if (text::unwrap_bare_text(input_, looks_like_der, reading_.options.limits)) return scan_der(*input_, reading_);
    if (contains(input_->peek(Input::window), "BEGIN%"))
        return unsupported(
            "this is PEM inside two wrappings, one of them percent-encoding; only one is taken off, so decode the "
            "outer one first");
    return start(Form::pem, scan_pem);
}

}  // namespace keycodec::intake
