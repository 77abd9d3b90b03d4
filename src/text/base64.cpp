#include "text/base64.hpp"

#include <array>
#include <bit>
#include <cstring>

#include "core/strings.hpp"

namespace keycodec::text {
namespace {

constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr std::uint8_t no_digit = 0xFF;

// The digits lie within 80 bytes, and so within two cache lines: little for a timing attack on a private key to see.
alignas(64) constexpr auto values = [] {
    std::array<std::uint8_t, 256> table{};
    table.fill(no_digit);
    for (std::size_t i = 0; i < alphabet.size(); ++i)
        table[static_cast<std::uint8_t>(alphabet[i])] = static_cast<std::uint8_t>(i);
    return table;
}();

unsigned value_of(char c) noexcept { return values[static_cast<std::uint8_t>(c)]; }

// Decodes the 64 digits of a line of PEM, sixteen at once. Returns false if any is another character.
bool decode_line(const char* text, std::uint8_t* out) noexcept {
    using Chars = std::uint8_t __attribute__((vector_size(16)));
    using Pairs = std::uint16_t __attribute__((vector_size(16)));
    using Groups = std::uint32_t __attribute__((vector_size(16)));
    using Halves = std::uint64_t __attribute__((vector_size(16)));
    Chars all_known = ~Chars{};
    for (const char* const end = text + line_digits; text != end; text += sizeof(Chars), out += 12) {
        Chars c;
        std::memcpy(&c, text, sizeof c);
        const auto letter = Chars((c | 0x20) - 'a' < 26);
        const auto plus = Chars(c == '+');
        all_known &= letter | plus | Chars(c - '/' < 11);
        const auto digits = Pairs(c + 4 - (letter & 69) - (Chars(c >= 'a') & 6) + (plus & 15) + (Chars(c == '/') & 12));
        const auto pairs = Groups((digits & 0x3FU) << 6U | digits >> 8U);
        const auto groups = Halves((pairs & 0xFFFU) << 12U | pairs >> 16U);
        const Halves halves = groups << 40U | groups >> 32U << 16U;
        for (std::size_t i = 0; i < 2; ++i) {
            const std::uint64_t octets = __builtin_bswap64(halves[i]);
            std::memcpy(out + 6 * i, &octets, 6);
        }
    }
    return ~(Halves(all_known)[0] & Halves(all_known)[1]) == 0;
}

// Whole groups are nearly all of any text.
std::size_t append_groups(std::string_view text, Buffer& out) {
    constexpr std::size_t most = 1024;  // so that little room is asked for beyond what is used
    text = text.substr(0, most);
    const std::size_t before = out.size();
    const std::size_t taken = decode_groups(text, out.extend(text.size() / 4 * 3));
    out.truncate(before + taken / 4 * 3);
    return taken;
}

}  // namespace

std::size_t decode_groups(std::string_view text, std::uint8_t* out) noexcept {
    std::size_t taken = 0;
    for (; taken + 4 <= text.size(); taken += 4, out += 3) {
        const unsigned a = value_of(text[taken]);
        const unsigned b = value_of(text[taken + 1]);
        const unsigned c = value_of(text[taken + 2]);
        const unsigned d = value_of(text[taken + 3]);
        if ((a | b | c | d) == no_digit) break;
        const unsigned group = a << 18U | b << 12U | c << 6U | d;
        out[0] = static_cast<std::uint8_t>(group >> 16U);
        out[1] = static_cast<std::uint8_t>(group >> 8U);
        out[2] = static_cast<std::uint8_t>(group);
    }
    return taken;
}

Buffer to_base64(ByteView bytes) {
    Buffer text;
    text.reserve((bytes.size() + 2) / 3 * 4);
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
        unsigned group = 0;
        for (std::size_t i = 0; i < 3; ++i) group = group << 8U | (i < count ? bytes[at + i] : 0U);
        for (std::size_t i = 0; i < 4; ++i)
            text.push_back(static_cast<std::uint8_t>(i <= count ? alphabet[group >> (18 - 6 * i) & 0x3FU] : '='));
    }
    return text;
}

Buffer to_base64url(ByteView bytes) {
    Buffer text = to_base64(bytes);
    text.truncate((4 * bytes.size() + 2) / 3);
    std::replace(text.data(), text.data() + text.size(), '+', '-');
    std::replace(text.data(), text.data() + text.size(), '/', '_');
    return text;
}

std::optional<Buffer> decode_base64url(std::string_view text) {
    Buffer plain(bytes_of(text));
    std::replace(plain.data(), plain.data() + plain.size(), '-', '+');
    std::replace(plain.data(), plain.data() + plain.size(), '_', '/');
    auto bytes = decode_whole<Base64Decoder>(text_of(plain.view()));
    return bytes && text_of(to_base64url(bytes->view()).view()) == text ? std::move(bytes) : std::nullopt;
}

std::optional<Buffer> decode_hex(std::string_view text) { return decode_whole<HexDecoder>(text); }

std::optional<Buffer> decode_hex_or_base64(std::string_view text) {
    if (auto bytes = decode_hex(text.substr(text.starts_with("0x") ? 2 : 0))) return bytes;
    if (auto bytes = decode_whole<Base64Decoder>(text)) return bytes;
    return decode_base64url(text.substr(0, text.find_last_not_of('=') + 1));
}

bool Base64Decoder::is_digit(char c) noexcept { return value_of(c) != no_digit; }

std::size_t Base64Decoder::feed(std::string_view text, Buffer& out) {
    std::size_t taken = 0;
    while (taken < text.size()) {
        if (digits_ == 0) taken += append_groups(text.substr(taken), out);
        if (taken == text.size()) break;
        if (text[taken] == '=' && digits_ >= 2 && digits_ + padding_ < 4) {
            ++padding_;
        } else if (is_digit(text[taken]) && padding_ == 0) {
            bits_ = bits_ << 6U | value_of(text[taken]);
            if (digits_ > 0) out.push_back(static_cast<std::uint8_t>(bits_ >> (6 - 2 * digits_)));
            digits_ = (digits_ + 1) % 4;
        } else {
            break;
        }
        ++taken;
    }
    return taken;
}

std::size_t Base64Decoder::feed_lines(std::string_view text, Buffer& out) const {
    constexpr std::size_t line_octets = line_digits / 4 * 3;
    if (std::endian::native != std::endian::little || digits_ != 0) return 0;
    std::size_t lines = 0;
    for (; text.size() > line_digits && text[line_digits] == '\n'; text.remove_prefix(line_digits + 1), ++lines) {
        if (decode_line(text.data(), out.extend(line_octets))) continue;
        out.truncate(out.size() - line_octets);
        break;
    }
    return lines;
}

std::size_t HexDecoder::feed(std::string_view text, Buffer& out) {
    std::size_t taken = 0;
    for (; taken < text.size() && is_digit(text[taken]); ++taken) {
        const unsigned value = value_of(text[taken]);
        if (high_) out.push_back(static_cast<std::uint8_t>(*high_ << 4U | value));
        high_ = high_ ? std::nullopt : std::optional(value);
    }
    return taken;
}

std::size_t filler_size(std::string_view text) noexcept {
    if (text.empty()) return 0;
    if (is_space(text[0]) || text[0] == '\xA0') return 1;
    if (static_cast<unsigned char>(text[0]) < 0x80 && text[0] != '\\') return 0;
    for (const std::string_view invisible : {"\u00A0", "\u200B", "\uFEFF"}) {
        if (text.starts_with(invisible)) return invisible.size();
    }
    const std::size_t backslashes = text.substr(0, longest_filler).find_first_not_of('\\');
    if (backslashes == 0 || backslashes == std::string_view::npos) return 0;
    const char escaped = text[backslashes];
    if (escaped == 'n' || escaped == 'r' || escaped == 't') return backslashes + 1;
    return is_space(escaped) || escaped == '/' ? backslashes : 0;
}

}  // namespace keycodec::text
