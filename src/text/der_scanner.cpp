#include "text/der_scanner.hpp"

#include "codec/tlv.hpp"
#include "text/base64.hpp"

namespace keycodec::text {
namespace {

using codec::Header;

constexpr std::size_t longest_header = 134;

// Anything else after an object is trailing data, and is held against that object.
bool starts_an_object(std::string_view rest) noexcept {
    constexpr std::size_t smallest = 16;
    const Header header = codec::read_header(bytes_of(rest));
    return header.tag == codec::tag::sequence && header.readable() &&
           (header.length >= smallest || header.form == Header::Form::indefinite);
}

// BER does not say how long it is, so the window grows until the end is in it.
Result<std::size_t> measure_indefinite(Input& input, const Limits& limits) {
    for (std::size_t wanted = Input::window;; wanted *= 2) {
        const ByteView ahead = bytes_of(input.peek(wanted));
        if (const auto size = codec::Outline(ahead).size()) return *size;
        if (ahead.size() < wanted) return ahead.size();
        if (auto failure = check_piece_size(ahead, std::min(ahead.size(), wanted), limits)) return *failure;
    }
}

template <class Decoder>
std::size_t separator_size(std::string_view text) noexcept {
    if (text.starts_with('"') || text.starts_with('\'')) return 1;
    if constexpr (std::is_same_v<Decoder, HexDecoder>) {
        if (starts_ignoring_case(text, "0x") || text.starts_with("\\x")) return 2;
        if (text.starts_with(':') || text.starts_with(',') || text.starts_with('-')) return 1;
    }
    return filler_size(text);
}

// Whether the text is all digits and separators, or starts with a long run of digits, and decodes to the start of DER.
template <class Decoder>
bool is_bare(std::string_view text) {
    constexpr std::size_t convincing_run = 32;
    constexpr std::size_t sample = 512;
    Decoder decoder;
    Buffer bytes;
    for (text = text.substr(0, sample); text.size() > longest_filler;) {
        std::size_t taken = separator_size<Decoder>(text);
        if (taken == 0) taken = decoder.feed(text, bytes);
        if (taken == 0) return false;
        if (taken >= convincing_run) break;
        text.remove_prefix(taken);
    }
    return looks_like_der(text_of(bytes.view()));
}

template <class Decoder>
class Unwrapper {
public:
    Unwrapper(std::shared_ptr<Input> text, const Limits& limits) noexcept
        : text_(std::move(text)), most_filler_(limits.crl_bytes) {}

    Result<std::size_t> operator()(std::span<std::uint8_t> room) {
        Buffer bytes;
        for (std::size_t filler = 0; bytes.size() == 0;) {
            const std::string_view text = text_->peek(longest_filler).substr(0, room.size());
            if (text.empty()) return end();
            std::size_t taken = separator_size<Decoder>(text);
            if (taken == 0) taken = feed(text, bytes);
            if (taken == 0) return fail(concat("the ", name, " has a bad character, ", quoted(text.substr(0, 1))));
            if ((filler += taken) > most_filler_)
                return over_limit("the text goes on without data", most_filler_, "crl_bytes");
            text_->consume(taken);
        }
        std::ranges::copy(bytes.view(), room.begin());
        return bytes.size();
    }

private:
    static constexpr bool is_base64 = std::is_same_v<Decoder, Base64Decoder>;
    static constexpr const char* name = is_base64 ? "base64" : "hex";

    std::size_t feed(std::string_view text, Buffer& bytes) {
        if constexpr (is_base64) {  // after padding, another object may begin
            if (decoder_.padded() && Decoder::is_digit(text[0])) decoder_ = {};
        }
        return decoder_.feed(text, bytes);
    }

    Result<std::size_t> end() {
        if (auto failure = text_->take_failure()) return *failure;
        if (!decoder_.complete()) return fail(concat("the ", name, " ends in the middle of a byte"));
        return std::size_t{0};
    }

    [[nodiscard]] Error fail(std::string message) const {
        return {ErrorCode::malformed, std::move(message), {.line = text_->line()}};
    }

    std::shared_ptr<Input> text_;
    std::size_t most_filler_;
    Decoder decoder_;
};

template <class Decoder>
bool unwrap(std::shared_ptr<Input>& input, const Limits& limits) {
    if (!is_bare<Decoder>(trim(input->peek(Input::window)))) return false;
    input = std::make_shared<Input>(Source(Unwrapper<Decoder>(std::move(input), limits)));
    return true;
}

}  // namespace

// Text can start with '0' too, which is a SEQUENCE's tag. A long length, or the tag of a member, tells them apart.
bool looks_like_der(std::string_view start) noexcept {
    if (start.starts_with(static_cast<char>(codec::tag::oid))) return true;
    if (start.size() < 2 || start[0] != codec::tag::sequence) return false;
    const auto is_control = [](char c) { return c >= 0 && c < ' ' && !is_space(c); };
    return static_cast<std::uint8_t>(start[1]) >= 0x80 || std::ranges::any_of(start.substr(0, 8), is_control);
}

bool unwrap_bare_text(std::shared_ptr<Input>& input, const Limits& limits) {
    if (contains(input->peek(Input::window), "--BEGIN ")) return false;
    return unwrap<HexDecoder>(input, limits) || unwrap<Base64Decoder>(input, limits);
}

Scanned DerScanner::next(Input& input, const Limits& limits) {
    const std::string_view start = lost_ ? "" : input.peek(longest_header);
    if (start.empty()) return std::nullopt;
    const Header header = codec::read_header(bytes_of(start));
    lost_ = true;
    Result<std::size_t> size = header.readable() ? header.size + header.length : std::min(start.size(), longest_header);
    if (header.form == Header::Form::indefinite) size = measure_indefinite(input, limits);
    if (!size) return size.error();

    Piece piece;
    const ByteView ahead = bytes_of(input.peek(std::min(*size, Input::window)));
    if (auto failure = check_piece_size(ahead, *size, limits)) {
        lost_ = *size > limits.crl_bytes;
        if (!lost_) input.transfer(*size, nullptr);
        return *failure;
    }
    input.transfer(earnest_of(*size), &piece.bytes);
    if (piece.bytes.size() == earnest_of(*size)) piece.bytes.reserve(*size + 1);
    input.transfer(*size - piece.bytes.size(), &piece.bytes);
    if (auto failure = piece.bytes.size() < *size ? input.take_failure() : std::nullopt) return *failure;

    const std::string_view rest = input.peek(longest_header);
    lost_ = !starts_an_object(rest);
    if (lost_) piece.bytes.append(rest.substr(0, 1));
    return piece;
}

}  // namespace keycodec::text
