// Tells what an input is, and drives the scanner for it.
#include "codec/tlv.hpp"
#include "keynote/scanner.hpp"
#include "keys/encryption.hpp"
#include "text/der_scanner.hpp"
#include "text/foreign.hpp"
#include "text/object.hpp"
#include "text/pem_scanner.hpp"
#include "text/shape.hpp"
#include "x509/bundle.hpp"
#include "x509/signed_data.hpp"

namespace keycodec {

using text::Form;
using text::Input;
using text::Origin;
using text::Piece;

namespace {

// OpenSSL's trust settings follow the certificate as one more SEQUENCE.
void drop_trust_data(Piece& piece) {
    if (!piece.label || !equal_ignoring_case(*piece.label, "TRUSTED CERTIFICATE")) return;
    const codec::Outline certificate(piece.bytes.view());
    const auto size = certificate.size();
    const codec::Outline trust = certificate.next();
    if (size && trust.tag() == codec::tag::sequence && trust.size() == piece.bytes.size() - *size)
        piece.bytes.truncate(*size);
}

}  // namespace

class Reader::State {
public:
    State(std::shared_ptr<Input> input, ReadOptions options) noexcept
        : input_(std::move(input)), options_(std::move(options)) {}

    std::optional<Result<Object>> next() {
        if (std::holds_alternative<std::monostate>(scanner_)) choose_scanner();
        auto object = bundle_ && next_member_ < bundle_->members.members().size() ? next_in_bundle() : scan();
        if (!object) object = input_->take_failure();
        if (!object) object = if_nothing_is_found_;
        if_nothing_is_found_.reset();
        return object;
    }

private:
    struct OpenBundle {
        x509::Bundle members;
        Origin origin;
    };

    void choose_scanner() {
        if (text::looks_like_der(input_->peek(Input::window))) {
            scanner_ = text::DerScanner();
            return;
        }
        const bool was_wide = text::narrow(input_);
        const std::string_view start = input_->peek(Input::window).substr(0, Input::window);
        input_->count_lines(!contains(start, "\n") && contains(start, "\r") ? '\r' : '\n');
        if (keynote::looks_like_keynote(start)) {
            scanner_ = keynote::Scanner(was_wide);
        } else if (text::unwrap_bare_text(input_, options_.limits)) {
            scanner_ = text::DerScanner();
        } else {
            scanner_ = text::PemScanner();
            if (!start.starts_with("-----BEGIN ")) if_nothing_is_found_ = text::foreign_content(start);
        }
        if (if_nothing_is_found_) return;
        const bool empty = std::holds_alternative<text::PemScanner>(scanner_) && trim(start).empty();
        if_nothing_is_found_ =
            Error(ErrorCode::unrecognized,
                  empty ? "the input is empty"
                        : "no key or certificate was found: this is not PEM, DER, base64, hex or KeyNote text",
                  {.offset = 0});
    }

    std::optional<Result<Object>> scan() {
        bundle_.reset();
        if (auto* keynote = std::get_if<keynote::Scanner>(&scanner_)) return keynote->next(*input_, options_);
        auto* pem = std::get_if<text::PemScanner>(&scanner_);
        auto piece = pem != nullptr ? pem->next(*input_, options_.limits)
                                    : std::get<text::DerScanner>(scanner_).next(*input_, options_.limits);
        if (!piece) return std::nullopt;
        if (!*piece) return piece->error();
        const auto line = (*piece)->line;
        auto object = decode(std::move(**piece));
        return object || !line ? std::move(object) : on_line(object.error(), *line);
    }

    Result<Object> decode(Piece piece) {
        if (piece.encryption) {
            auto plaintext =
                keys::decrypt_pem_body(piece.encryption->cipher, piece.encryption->iv, piece.bytes.view(), options_);
            if (!plaintext) return plaintext.error();
            piece.bytes = std::move(*plaintext);
        }
        drop_trust_data(piece);
        const ByteView der = piece.bytes.view();
        const auto form =
            text::identify(der, piece.label ? text::form_of_label(*piece.label) : std::nullopt, options_.limits);
        if (!form) return form.error();
        const Origin origin(piece, *form);
        if (*form == Form::crl)
            return origin.stamp(text::make_object(x509::adopt_crl(std::move(piece.bytes), options_.limits)));
        if (*form != Form::pkcs7)
            return origin.stamp(text::decode_object(*form, der, options_, piece.encryption.has_value()));

        auto bundle = x509::Bundle::read(der, options_.limits);
        if (!bundle) return bundle.error();
        bundle_.emplace(OpenBundle{std::move(*bundle), origin});
        next_member_ = 0;
        return next_in_bundle();
    }

    Result<Object> next_in_bundle() {
        const ByteView der = bundle_->members.members()[next_member_++];
        const Form form = text::form_by_tags(der) == Form::crl ? Form::crl : Form::certificate;
        return bundle_->origin.stamp(text::decode_object(form, der, options_));
    }

    std::shared_ptr<Input> input_;
    ReadOptions options_;
    std::variant<std::monostate, text::DerScanner, text::PemScanner, keynote::Scanner> scanner_;
    Failure if_nothing_is_found_;
    std::optional<OpenBundle> bundle_;
    std::size_t next_member_ = 0;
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
