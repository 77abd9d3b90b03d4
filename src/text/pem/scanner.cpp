#include "text/pem/scanner.hpp"

#include "text/base64.hpp"
#include "text/pem/marker.hpp"

namespace keycodec::text {
namespace {

constexpr std::size_t longest_header_line = 1024;
constexpr std::size_t most_headers = 64;
constexpr std::size_t short_header = 8;  // in bytes: OpenSSL ignores a header of up to ten characters

Error no_end_in_sight(std::string_view what, const Limits& limits) {
    return over_limit(concat("the text goes on ", what), limits.crl_bytes, "crl_bytes");
}

// Reads from after a BEGIN marker's label through the END marker.
class BlockReader {
public:
    BlockReader(Input& input, const BlockChecks& checks, const Limits& limits, Piece& piece) noexcept
        : input_(input), checks_(checks), limits_(limits), piece_(piece) {}

    Failure read() {
        constexpr std::size_t usual_hyphens = 5;
        do {  // the last ones may be those of an END marker
            input_.consume(std::min(count_hyphens(input_.peek(longest_marker)), usual_hyphens));
        } while (input_.peek(longest_marker).starts_with('-') && !read_marker(input_.peek(longest_marker)) &&
                 ++filler_ < longest_marker);
        if (auto failure = read_headers()) return failure;
        if (auto failure = read_body()) return failure;
        return read_end();
    }

private:
    void skip_filler() {
        while (const std::size_t size = filler_ > limits_.crl_bytes ? 0 : filler_size(input_.peek(longest_filler))) {
            input_.consume(size);
            filler_ += size;
        }
    }

    std::string take_word(std::size_t longest, auto predicate) {
        skip_filler();
        const std::string_view text = input_.peek(longest).substr(0, longest);
        std::string word(text.substr(0, count_leading(text, predicate)));
        input_.consume(word.size());
        return word;
    }

    bool take(std::string_view expected) {
        skip_filler();
        const bool found = starts_ignoring_case(input_.peek(expected.size()), expected);
        if (found) input_.consume(expected.size());
        return found;
    }

    // The headers of RFC 1421 §4.6. The two that matter are read word by word, since their line ends may be gone.
    Failure read_headers() {
        bool encrypted = false;
        for (std::size_t count = 0; count < most_headers; ++count) {
            if (take("Proc-Type:")) {
                encrypted = take("4") && take(",") && take("ENCRYPTED");
                if (!encrypted) return fail(ErrorCode::unsupported, "the Proc-Type header is not 4,ENCRYPTED");
            } else if (take("DEK-Info:")) {
                if (auto failure = read_dek_info()) return failure;
            } else if (!skip_other_header()) {
                break;
            }
        }
        if (encrypted && !piece_.encryption)
            return fail(ErrorCode::malformed, "the block is encrypted, but has no DEK-Info header");
        return std::nullopt;
    }

    Failure read_dek_info() {
        std::string cipher = take_word(32, is_name_character);
        const std::size_t digits = starts_ignoring_case(cipher, "DES") || starts_ignoring_case(cipher, "RC2") ? 16 : 32;
        const auto iv = take(",") ? decode_whole<HexDecoder>(take_word(digits, HexDecoder::is_digit)) : std::nullopt;
        if (!iv) return fail(ErrorCode::malformed, "the DEK-Info header is not a cipher, a comma and an IV in hex");
        piece_.encryption = {std::move(cipher), to_bytes(*iv)};
        return std::nullopt;
    }

    static bool is_name_character(char c) noexcept { return is_letter(c) || is_digit(c) || c == '-'; }

    bool skip_other_header() {
        constexpr std::size_t longest_name = 32;
        const std::string_view text = input_.peek(longest_header_line).substr(0, longest_header_line);
        const std::size_t name = count_leading(text.substr(0, longest_name), is_name_character);
        if (name == 0 || !is_letter(text[0]) || !text.substr(name).starts_with(": ")) return false;
        const std::size_t end = text.find_first_of("\r\n");
        if (end != std::string_view::npos) input_.consume(end);
        return end != std::string_view::npos;
    }

    static bool has_lone_space(std::string_view rest) noexcept {
        return rest.size() > 1 && rest[0] == ' ' && Base64Decoder::is_digit(rest[1]);
    }

    // Follows the first characters of the body. Returns false if a blank line stands between its first digits.
    bool follow_start(char c, bool is_filler) noexcept {
        if (is_filler) {
            if (has_digits_ && c == '\n') ++line_ends_;
            return true;
        }
        has_digits_ = true;
        return std::exchange(line_ends_, 0) < 2 || !Base64Decoder::is_digit(c);
    }

    // Decodes whole lines, or else one run of digits. Returns how many characters that took.
    std::size_t read_digits(std::string_view text) {
        const std::size_t lines = piece_.bytes.size() < short_header ? 0 : decoder_.feed_lines(text, piece_.bytes);
        filler_ += lines;
        if (lines != 0) return lines * (line_digits + 1);
        const std::size_t taken = decoder_.feed(text, piece_.bytes);
        piece_.has_inner_space |= taken != 64 && taken != 76 && has_lone_space(text.substr(taken));
        return taken;
    }

    // Stops at the first character that is no part of base64.
    Failure read_body() {
        piece_.bytes.reserve(2048);
        for (bool more = true; more;) {
            const std::string_view text = input_.peek(longest_filler).substr(0, Input::window);
            if (text.empty()) break;
            std::size_t at = 0;
            for (std::size_t taken = 1; taken != 0 && (at == 0 || at + longest_filler <= text.size()); at += taken) {
                taken = filler_size(text.substr(at));
                filler_ += taken;
                if (piece_.bytes.size() < short_header && !follow_start(text[at], taken != 0))
                    return fail(ErrorCode::ambiguous,
                                "a blank line follows the first digits of the base64, so OpenSSL would skip those as a "
                                "header; take it out");
                if (taken == 0) taken = read_digits(text.substr(at));
            }
            input_.consume_digits(at);
            more = at != 0;
            if (filler_ > limits_.crl_bytes) return no_end_in_sight("without data", limits_);
            if (piece_.bytes.size() <= limits_.object_bytes) continue;
            if (auto failure = checks_.admit_large(piece_.bytes, limits_)) return failure;
        }
        return std::nullopt;
    }

    Failure read_end() {
        const std::string_view rest = input_.peek(longest_marker);
        auto marker = read_marker(rest);
        if (rest.empty() || (marker ? marker->begins
                                    : rest.size() < longest_marker && rest.starts_with("-") && !contains(rest, "\n"))) {
            if (auto failure = rest.empty() ? input_.take_failure() : std::nullopt) return failure;
            return Error(ErrorCode::truncated, concat("the block ", quoted(piece_.label.value_or("")),
                                                      " has no END line; the file may be cut short"));
        }
        if (!marker) {
            if (rest.starts_with("--")) return fail(ErrorCode::malformed, "the END line is damaged");
            if (piece_.has_inner_space && rest[0] == '=') return plus_became_space();
            if (rest[0] == '=' || Base64Decoder::is_digit(rest[0]))
                return fail(ErrorCode::malformed, "the base64 has padding in the wrong place");
            return fail(ErrorCode::malformed, concat("the base64 has a bad character, ", quoted(rest.substr(0, 1))));
        }
        if (!decoder_.complete() && piece_.has_inner_space) return plus_became_space();
        if (!decoder_.complete()) return fail(ErrorCode::malformed, "the base64 ends in the middle of a byte");
        piece_.end_label = std::move(marker->label);
        input_.consume(marker->size);
        return std::nullopt;
    }

    [[nodiscard]] Error fail(ErrorCode code, std::string message) const {
        return {code, std::move(message), {.line = input_.line()}};
    }

    Input& input_;
    const BlockChecks& checks_;
    const Limits& limits_;
    Piece& piece_;
    Base64Decoder decoder_;
    std::size_t filler_ = 0;
    bool has_digits_ = false;
    std::size_t line_ends_ = 0;  // since the last digit
};

// Passes over text up to the next marker, whole or damaged. Gives none at the end, or when `budget` has run out.
std::optional<Marker> find_marker(Input& input, const BlockChecks& checks, std::size_t& budget) {
    for (char before = '\n'; budget > 0;) {
        const std::string_view text = input.peek(longest_damaged_marker).substr(0, Input::window);
        if (text.empty()) break;
        std::size_t skip = distance_to_marker(text, before);
        if (skip == 0) {
            auto marker = text[0] == '-' ? read_marker(text) : read_damaged_marker(text, before, checks.knows_label);
            if (marker) return marker;
            const std::size_t hyphens = count_hyphens(text);
            skip = hyphens > longest_filler ? hyphens - longest_filler : 1;
        }
        before = text[skip - 1];
        input.consume(skip);
        budget -= std::min(budget, skip);
    }
    return std::nullopt;
}

// The search for second keys is shown "bEGIN" in place of "BEGIN". Otherwise it would report this very block.
void pass_marker(Input& input, const Marker& marker) {
    const std::size_t hyphens = count_hyphens(input.peek(marker.size));
    input.consume(hyphens);
    marker.begins ? input.consume_as('b') : input.consume(1);
    input.consume(marker.size - hyphens - 1);
}

}  // namespace

std::optional<Piece> PemScanner::first_block(Input& input) {
    PemScanner scanner({[](std::string_view) { return Failure(); }, [](std::string_view) { return false; },
                        [](Buffer&, const Limits&) { return Failure(); }});
    auto piece = scanner.next(input, {});
    return piece && *piece ? std::optional(std::move(**piece)) : std::nullopt;
}

Scanned PemScanner::next(Input& input, const Limits& limits) {
    std::size_t budget = gave_up_ ? 0 : one_past(limits.crl_bytes);
    while (auto marker = find_marker(input, checks_, budget)) {
        const std::size_t line = input.line();
        pass_marker(input, *marker);
        const bool expected_end = std::exchange(in_broken_block_, false);
        if (!marker->begins) {
            if (expected_end) continue;
            return Error(ErrorCode::truncated,
                         concat("the END of ", quoted(marker->label), " has no BEGIN line before it"), {.line = line});
        }
        Piece piece{.line = line, .label = marker->label};
        auto failure = marker->damage ? marker->damage : checks_.check_label(marker->label);
        if (!failure) failure = BlockReader(input, checks_, limits, piece).read();
        if (!failure) return piece;
        in_broken_block_ = true;
        return on_line(*failure, line);
    }
    if (budget > 0 || std::exchange(gave_up_, true)) return std::nullopt;
    return on_line(no_end_in_sight("without a PEM block", limits), input.line());
}

}  // namespace keycodec::text
