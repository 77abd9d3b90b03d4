#include "intake/pieces.hpp"

#include "intake/recognise/unread_formats.hpp"
#include "keys/private/encryption.hpp"
#include "text/pem/scanner.hpp"

namespace keycodec::intake {
namespace {

using text::Piece;
using TrustLimit = Object::TrustLimit;

Failure admit_large(Buffer& so_far, const Limits& limits) {
    const std::size_t declared = codec::read_header(so_far.view()).length;
    auto failure = check_piece_size(so_far.view(), std::max(so_far.size(), declared), limits);
    if (!failure && so_far.size() >= bytes_before_reserving(declared)) so_far.reserve(declared + text::Input::window);
    return failure;
}

// Where the line ends after a whole value start, if nothing else follows it.
std::optional<std::size_t> start_of_line_ends(ByteView bytes) noexcept {
    if (bytes.empty() || (bytes.back() != '\n' && bytes.back() != '\r')) return std::nullopt;
    const auto size = codec::Outline(bytes).size();
    return size && codec::is_line_end(bytes.subspan(*size)) ? size : std::nullopt;
}

// What the scanner learned about a piece, which is copied to each object in it.
struct PieceFacts {
    [[nodiscard]] Result<Object> stamp(Result<Object> object) const {
        if (!object) return line ? on_line(object.error(), *line) : object;
        auto& data = Access::data(*object);
        data.line = line;
        data.wrong_label = wrong_label;
        data.right_label = right_label;
        if (!had_line_end && trust_limit == TrustLimit::none) return object;
        auto container = data.container ? std::make_shared<formats::ContainerFacts>(*data.container)
                                        : std::make_shared<formats::ContainerFacts>();
        container->trust_limit = std::max(container->trust_limit, trust_limit);
        if (had_line_end)
            container->lenient = "a line end follows the DER; it was read only because leniency was asked for";
        data.container = std::move(container);
        return object;
    }

    std::optional<std::size_t> line{};
    std::optional<std::string> wrong_label{};
    std::string_view right_label{};
    bool had_line_end = false;
    TrustLimit trust_limit = TrustLimit::none;
};

template <class Scanner>
class Pieces : public formats::Stream {
public:
    Pieces(Scanner scanner, text::Input& input, ReadContext& context) noexcept
        : scanner_(std::move(scanner)), input_(input), context_(context) {}

    std::optional<Result<Object>> next() override {
        if (auto member = container_ ? container_->next() : std::nullopt) return facts_.stamp(std::move(*member));
        container_.reset();
        auto piece = scanner_.next(input_, context_.options.limits);
        if (!piece) return std::nullopt;
        if (!*piece) return piece->error();
        facts_ = {.line = (*piece)->line};
        auto object = decode(**piece);
        const auto damage = {ErrorCode::truncated, ErrorCode::trailing_data, ErrorCode::not_der, ErrorCode::malformed};
        if (!object && (*piece)->has_inner_space && std::ranges::count(damage, object.error().code()) != 0)
            object = text::plus_became_space();
        return facts_.stamp(std::move(object));
    }

private:
    Result<Object> decode(Piece& piece) {
        if (piece.encryption) {
            auto plaintext = keys::decrypt_pem_body(piece.encryption->cipher, piece.encryption->iv, piece.bytes.view(),
                                                    context_.options, context_.budget);
            if (!plaintext) return plaintext.error();
            piece.bytes = std::move(plaintext->bytes);
        }
        facts_.trust_limit = drop_trust_data(piece);
        const Format* label = piece.label ? format_by_label(*piece.label) : nullptr;
        const auto found = identify(piece.bytes.view(), label, context_);
        if (!found) return found.error();
        const Format& format = **found;
        if (const auto end = format.type.empty() ? std::nullopt : start_of_line_ends(piece.bytes.view())) {
            if (!context_.options.lenient)
                return with_hint({ErrorCode::trailing_data, "a line end follows the DER", {.offset = *end}},
                                 Hint::lenient, "; take it off, or else ");
            piece.bytes.truncate(*end);
            facts_.had_line_end = true;
        }
        if (auto failure = format.form ? admit_form(*format.form, context_.options) : std::nullopt) return *failure;
        facts_.right_label = format.labels.front();
        if (piece.label && label != &format) {
            facts_.wrong_label = piece.label;
        } else if (piece.label && piece.end_label != piece.label && format_by_label(piece.end_label) != &format) {
            facts_.wrong_label = piece.end_label;
        }
        if (format.read != nullptr) return format.read(piece, context_);

        auto container = format.unpack(piece, context_);
        if (!container) return container.error();
        container_ = std::move(*container);
        return *container_->next();  // an empty container is refused as it is unpacked
    }

    Scanner scanner_;
    text::Input& input_;
    ReadContext& context_;
    PieceFacts facts_;
    StreamPtr container_;
};

}  // namespace

TrustLimit drop_trust_data(Piece& piece) {
    if (!piece.label || !equal_ignoring_case(*piece.label, "TRUSTED CERTIFICATE")) return TrustLimit::none;
    const codec::Outline certificate(piece.bytes.view());
    const auto size = certificate.size();
    const codec::Outline trust = certificate.next();
    if (!size || trust.tag() != codec::tag::sequence || trust.size() != piece.bytes.size() - *size)
        return TrustLimit::none;
    // The trusted purposes come first, if there are any, and then the rejected ones under [0].
    const codec::Outline first = trust.inside();
    const bool lists_trusted = first.tag() == codec::tag::sequence;
    const codec::Outline rejected = lists_trusted ? first.next() : first;
    TrustLimit limit = lists_trusted ? TrustLimit::some_purposes : TrustLimit::none;
    for (codec::Outline purpose = first.inside(); lists_trusted && !purpose.done(); purpose = purpose.next()) {
        if (oid::any_extended_key_usage == purpose.contents()) limit = TrustLimit::none;
    }
    if (rejected.tag() == codec::tag::context_0 && !rejected.inside().done()) limit = TrustLimit::rejected;
    piece.bytes.truncate(*size);
    return limit;
}

StreamPtr scan_der(text::Input& input, ReadContext& context) {
    return std::make_unique<Pieces<DerScanner>>(DerScanner(), input, context);
}

StreamPtr scan_pem(text::Input& input, ReadContext& context) {
    return std::make_unique<Pieces<text::PemScanner>>(text::PemScanner({unread_by_label, knows_label, admit_large}),
                                                      input, context);
}

}  // namespace keycodec::intake
