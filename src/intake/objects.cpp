#include "intake/objects.hpp"

#include "formats/readers.hpp"
#include "intake/pieces.hpp"
#include "intake/recognise/input.hpp"
#include "intake/recognise/unread_formats.hpp"
#include "keys/private/encryption.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::intake {
namespace {

using text::Input;

Result<Object> read_second_key(text::Piece& piece, ReadContext& context) {
    const auto format = identify(piece.bytes.view(), format_by_label(piece.label.value_or("")), context);
    if (!format) return format.error();
    return (*format)->read != nullptr ? (*format)->read(piece, context) : unsupported("it is a container");
}

// The search leaves out what the scanner reads. Otherwise it would report each object as a second key.
void leave_to_scanner(const TextKind& text, second_key::KindsToFind& kinds) noexcept {
    using enum text::Escapes;
    kinds.jwk = text.form != Form::jwk;
    kinds.keynote = text.form != Form::keynote;
    // Taking these escapes off leaves a plain block as it is, so the scanner will read it too.
    kinds.pem = text.escapes != percent && text.escapes != json && text.escapes != xml;
}

}  // namespace

Objects::Objects(std::shared_ptr<Input> input, ReadOptions options) noexcept
    : input_(std::move(input)), context_{std::move(options)}, unexplained_(context_, read_second_key) {}

std::optional<Result<Object>> Objects::next() {
    if (!std::exchange(opened_, true)) {
        auto stream = open();
        if (!stream) return input_->take_failure().value_or(stream.error());
        stream_ = std::move(*stream);
    }
    if (!stream_) return std::nullopt;
    if (auto second_key = unexplained_.take_error()) return *second_key;
    auto object = stream_->next();
    if (!object) return finish();
    if_nothing_is_found_.reset();
    if (damage_ && !*object) {
        stream_.reset();
        return *damage_;
    }
    damage_.reset();
    unexplained_.judge(*object, *input_);
    return object;
}

std::optional<Result<Object>> Objects::next_on_its_own() {
    Budget& budget = context_.budget;
    const std::uint64_t before = budget.kdf_iterations;
    budget.work.renew();
    auto object = next();

    // A file may hold any number of keys that keycodec encrypted, and all must open again. So a key with exactly that
    // many rounds is left out of the sum. It may have cost twice that, if a second spelling of the password was tried.
    const std::uint64_t spent = budget.kdf_iterations - before;
    if (object && *object && (*object)->as<PrivateKey>() != nullptr &&
        (spent == keys::iterations_written || spent == 2 * keys::iterations_written))
        budget.kdf_iterations = before;
    return object;
}

std::optional<Result<Object>> Objects::finish() {
    unexplained_.judge_rest();
    Failure failure = unexplained_.take_error();
    if (if_nothing_is_found_) failure = std::exchange(if_nothing_is_found_, std::nullopt);
    if (auto unread = input_->take_failure()) failure = std::move(unread);
    return failure;
}

Failure Objects::admit(Form form) const {
    if (is_unwrapped_) form = form == Form::der ? Form::base64 : Form::wrapped;
    return admit_form(form, context_.options);
}

Result<StreamPtr> Objects::open() {
    if (context_.options.raw) return formats::scan_raw(*input_, context_);
    if (auto unread = unread_by_start(input_->peek(Input::window))) return *unread;
    unexplained_.search(*input_);
    return looks_like_der(input_->peek(Input::window)) ? open_binary() : open_text();
}

Result<StreamPtr> Objects::open_binary() {
    unexplained_.kinds() = {.jwk = false, .keynote = false, .binary = false};
    unexplained_.is_binary = true;
    damage_ = saved_as_text(input_->peek(Input::window));
    if (auto refusal = admit(Form::der)) return *refusal;
    return scan_der(*input_, context_);
}

Result<StreamPtr> Objects::open_text() {
    text::narrow(input_);
    unexplained_.kinds().wide = !input_->was_wide;
    if (input_->was_wide) unexplained_.search(*input_);

    const std::string_view ahead = input_->peek(Input::window);
    const std::string_view start = ahead.substr(0, Input::window);
    input_->count_lines(!contains(start, "\n") && contains(start, "\r") ? '\r' : '\n');
    const auto kind = recognise_text(ahead);
    if (!kind) return kind.error();
    if_nothing_is_found_ = explain_no_object(*kind, start);
    if (auto refusal = admit(kind->form)) {
        const bool is_no_known_form =
            kind->form == Form::pem && !contains(start, "BEGIN") && start.size() < Input::window;
        return is_no_known_form ? if_nothing_is_found_.value_or(*refusal) : *refusal;
    }
    leave_to_scanner(*kind, unexplained_.kinds());

    if (kind->escapes != text::Escapes::none) text::unescape(input_, kind->escapes);
    text::decode_digits(input_, kind->digits, context_.options.limits);
    if (kind->form == Form::wrapped) return open_unwrapped();
    if (kind->form == Form::base64) return scan_der(*input_, context_);
    return (kind->format != nullptr ? kind->format->scan : scan_pem)(*input_, context_);
}

// One wrapping has been taken off. What is inside must be DER, PEM, or DER in base64 or hex.
Result<StreamPtr> Objects::open_unwrapped() {
    const std::string_view ahead = input_->peek(Input::window);
    if (looks_like_der(ahead)) return scan_der(*input_, context_);
    input_->count_lines('\n');
    unexplained_.search(*input_);
    if (text::decode_digits(input_, text::find_digits(ahead, looks_like_der), context_.options.limits))
        return scan_der(*input_, context_);
    if (contains(ahead, "BEGIN%"))
        return unsupported(
            "this is PEM inside two wrappings, one of them percent-encoding; only one is taken off, so decode the "
            "outer one first");
    if (auto refusal = admit(Form::pem)) return *refusal;
    return scan_pem(*input_, context_);
}

}  // namespace keycodec::intake
