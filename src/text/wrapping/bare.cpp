#include "text/wrapping/bare.hpp"

namespace keycodec::text {
namespace {

template <class Decoder>
std::size_t separator_size(std::string_view text) noexcept {
    if (text.starts_with('"') || text.starts_with('\'') || text.starts_with(',')) return 1;
    if constexpr (std::is_same_v<Decoder, HexDecoder>) {
        if (starts_ignoring_case(text, "0x") || text.starts_with("\\x")) return 2;
        if (text.starts_with(':') || text.starts_with('-')) return 1;
    }
    return filler_size(text);
}

// Passes over one separator, or decodes one run of digits. Returns how many characters that took.
template <class Decoder>
std::size_t take_part(Decoder& decoder, std::string_view text, Buffer& bytes) {
    if (const std::size_t size = separator_size<Decoder>(text)) return size;
    if constexpr (std::is_same_v<Decoder, Base64Decoder>) {  // after padding, another object may begin
        if (decoder.padded() && Decoder::is_digit(text[0])) decoder = {};
    }
    return decoder.feed(text, bytes);
}

// Whether the text is all digits and separators, or starts with a long run of digits, and decodes to what is wanted.
template <class Decoder>
bool is_bare(std::string_view text, Recogniser is_wanted) {
    constexpr std::size_t convincing_run = 32;
    constexpr std::size_t sample = 512;
    Decoder decoder;
    Buffer bytes;
    for (text = text.substr(0, sample); text.size() > longest_filler;) {
        const std::size_t taken = take_part(decoder, text, bytes);
        if (taken == 0) return false;
        if (taken >= convincing_run) break;
        text.remove_prefix(taken);
    }
    return is_wanted(text_of(bytes.view()));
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
            const std::size_t taken = take_part(decoder_, text, bytes);
            if (taken == 0) return fail(concat("the ", name, " has a bad character, ", quoted(text.substr(0, 1))));
            if ((filler += taken) > most_filler_)
                return over_limit("the text goes on without data", most_filler_, "crl_bytes");
            text_->consume(taken);
        }
        std::ranges::copy(bytes.view(), room.begin());
        return bytes.size();
    }

private:
    static constexpr const char* name = std::is_same_v<Decoder, Base64Decoder> ? "base64" : "hex";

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

}  // namespace

template <class Decoder>
bool BareLines<Decoder>::feed(std::string_view line, Buffer& bytes) {
    for (std::size_t taken = 0; !line.empty(); line.remove_prefix(taken)) {
        if ((taken = separator_size<Decoder>(line)) != 0) continue;
        const auto [c, size] = first_character(line, escapes_ != Escapes::none ? escapes_ : Escapes::base64url);
        if (take_part<Decoder>(*this, {&c, 1}, bytes) == 0) return false;
        taken = size;
    }
    return true;
}

template class BareLines<HexDecoder>;
template class BareLines<Base64Decoder>;

Digits find_digits(std::string_view start, Recogniser is_wanted) {
    if (contains(start, "--BEGIN ")) return Digits::none;
    if (is_bare<HexDecoder>(trim(start), is_wanted)) return Digits::hex;
    return is_bare<Base64Decoder>(trim(start), is_wanted) ? Digits::base64 : Digits::none;
}

bool decode_digits(std::shared_ptr<Input>& input, Digits digits, const Limits& limits) {
    if (digits == Digits::hex) input = std::make_shared<Input>(Source(Unwrapper<HexDecoder>(input, limits)));
    if (digits == Digits::base64) input = std::make_shared<Input>(Source(Unwrapper<Base64Decoder>(input, limits)));
    return digits != Digits::none;
}

}  // namespace keycodec::text
