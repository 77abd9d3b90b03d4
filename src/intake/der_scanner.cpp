#include "intake/pieces.hpp"
#include "intake/recognise/formats.hpp"

namespace keycodec::intake {
namespace {

using codec::Header;
using text::Input;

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

}  // namespace

text::Scanned DerScanner::next(Input& input, const Limits& limits) {
    const std::string_view start = lost_ ? "" : input.peek(longest_header);
    if (start.empty()) return std::nullopt;
    const Header header = codec::read_header(bytes_of(start));
    lost_ = true;
    Result<std::size_t> size = header.readable() ? header.size + header.length : std::min(start.size(), longest_header);
    if (header.form == Header::Form::indefinite) size = measure_indefinite(input, limits);
    if (!size) return size.error();
    if (*size > UINT32_MAX)
        return with_hint(
            {ErrorCode::limit, "the data starts like DER, but its length is more than any object has", {.offset = 0}},
            Hint::fixed_limit);

    text::Piece piece;
    const ByteView ahead = bytes_of(input.peek(std::min(*size, Input::window)));
    if (auto failure = check_piece_size(ahead, *size, limits)) {
        lost_ = *size > limits.crl_bytes;
        if (!lost_) input.transfer(*size, nullptr);
        return *failure;
    }
    input.transfer(bytes_before_reserving(*size), &piece.bytes);
    if (piece.bytes.size() == bytes_before_reserving(*size)) piece.bytes.reserve(*size + 1);
    input.transfer(*size - piece.bytes.size(), &piece.bytes);
    if (auto failure = piece.bytes.size() < *size ? input.take_failure() : std::nullopt) return *failure;

    // The first octet of any padding is left on the object, so that its reader can refuse it or let it through.
    const auto is_padding = [](char c) { return c == '\0' || c == '\xFF' || c == '\r' || c == '\n'; };
    std::string_view rest = input.peek(longest_header);
    if (!rest.empty() && is_padding(rest[0])) piece.bytes.append(rest.substr(0, 1));
    for (std::size_t passed = 0; !rest.empty() && is_padding(rest[0]) && passed < limits.object_bytes;
         rest = input.peek(longest_header)) {
        const std::size_t run = count_leading(rest, is_padding);
        input.consume(run);
        passed += run;
    }
    lost_ = !starts_an_object(rest);
    if (lost_ && !rest.empty()) piece.bytes.push_back(is_padding(rest[0]) ? 1 : bytes_of(rest)[0]);
    return piece;
}

}  // namespace keycodec::intake
