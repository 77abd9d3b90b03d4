#include "text/wrapping/wide.hpp"

#include "text/unicode.hpp"

namespace keycodec::text {

struct WideEncoding {
    std::string_view mark;
    std::size_t width;
    bool big_endian;

    [[nodiscard]] char32_t unit_at(std::string_view units) const noexcept {
        char32_t unit = 0;
        for (std::size_t i = 0; i < width; ++i) unit = unit << 8U | bytes_of(units)[big_endian ? i : width - 1 - i];
        return unit;
    }

    // Takes one character from the front. None if it is not valid.
    std::optional<char32_t> take(std::string_view& units) const noexcept {
        const char32_t first = unit_at(units);
        units.remove_prefix(width);
        if (is_scalar_value(first)) return first;
        const char32_t second = width == 2 && first < 0xDC00 && units.size() >= 2 ? unit_at(units) : 0;
        if (second < 0xDC00 || second > 0xDFFF) return std::nullopt;
        units.remove_prefix(width);
        return 0x10000 + ((first & 0x3FFU) << 10U) + (second & 0x3FFU);
    }

    // Whether each unit is a printable character or a space, up to `most`.
    [[nodiscard]] bool has_plain_text(std::string_view units, char32_t most) const noexcept {
        for (; units.size() >= width; units.remove_prefix(width)) {
            const char32_t unit = unit_at(units);
            if (unit > most || (unit < ' ' && !is_space(static_cast<char>(unit)))) return false;
        }
        return units.empty();
    }
};

namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = 0xFFFD;
constexpr std::size_t longest_character = 4;  // in any of the encodings
constexpr std::size_t convincing = 40;        // bytes

constexpr std::array<WideEncoding, 4> wide_encodings{{
    {"\xFF\xFE\0\0"sv, 4, false},
    {"\0\0\xFE\xFF"sv, 4, true},
    {"\xFF\xFE"sv, 2, false},
    {"\xFE\xFF"sv, 2, true},
}};

// The character may be part of a secret. So short a string stays off the heap, and leaves no copy there.
std::string utf8_of(char32_t character) {
    std::string text;
    append_utf8(text, character);
    return text;
}

Source narrowing(std::shared_ptr<Input> wide, const WideEncoding& encoding) {
    return [wide = std::move(wide), &encoding](std::span<std::uint8_t> room) -> Result<std::size_t> {
        const std::string_view all = wide->peek(longest_character);
        std::string_view units = all;
        std::size_t count = 0;
        // A surrogate pair may be cut by the end of the window. Such a tail waits for the next call.
        while (units.size() >= (count == 0 ? encoding.width : longest_character) &&
               room.size() - count >= longest_character) {
            const char32_t character = encoding.take(units).value_or(replacement);
            for (const char c : utf8_of(character != 0 ? character : '?')) room[count++] = static_cast<std::uint8_t>(c);
        }
        wide->consume(all.size() - units.size());
        if (auto failure = count == 0 ? wide->take_failure() : std::nullopt) return *failure;
        return count;
    };
}

// By a byte order mark, which is consumed, or else by the first characters. Null if the text is not wide.
const WideEncoding* take_encoding(Input& input, std::string_view start) {
    constexpr std::size_t sample = 16;
    if (start.starts_with(byte_order_mark)) input.consume(byte_order_mark.size());
    for (const WideEncoding& encoding : wide_encodings) {
        const bool is_marked = start.starts_with(encoding.mark);
        if (is_marked) input.consume(encoding.mark.size());
        if (is_marked || (start.size() >= sample && encoding.has_plain_text(start.substr(0, sample), '~')))
            return &encoding;
    }
    return nullptr;
}

// Whether this is a long run of UTF-8, a short one before a binary file, or a lone LF before a wide file.
bool starts_narrow_file(ByteView start, JoinedFiles::Recogniser starts_binary) noexcept {
    if (text_of(start).starts_with("\n\xFF\xFE") || text_of(start).starts_with("\n\xFE\xFF")) return true;
    for (ByteView rest = start; start.size() - rest.size() < convincing && !starts_binary(rest);) {
        const auto character = !rest.empty() ? take_utf8(rest) : std::nullopt;
        if (character == 0xFEFF) break;
        if (!character || (*character < 0x80 && !is_plain_text(static_cast<char>(*character)))) return false;
    }
    return true;
}

}  // namespace

void narrow(std::shared_ptr<Input>& input) {
    const WideEncoding* encoding = take_encoding(*input, input->peek(Input::window));
    if (encoding != nullptr) input = std::make_shared<Input>(narrowing(std::move(input), *encoding));
    input->was_wide = encoding != nullptr;
}

// Takes the encoding of a file that starts here, if one does. Returns whether the file before has surely ended.
bool JoinedFiles::enter_next_file(Input& input, std::string_view ahead, Recogniser starts_binary) {
    // C strings and archives leave NULs between files.
    const std::string_view after = ahead.substr(std::min(ahead.find_first_not_of('\0'), ahead.size()));
    const bool is_narrow = starts_narrow_file(bytes_of(after), starts_binary);
    const bool is_marked = after.starts_with("\xFF\xFE") || after.starts_with("\xFE\xFF");
    if (is_narrow || (is_marked && !ahead.starts_with(wide_encodings[1].mark))) {
        input.consume(ahead.size() - after.size());
        ahead = after;
    }
    const bool has_ended = is_marked || (is_narrow && encoding_ != nullptr);
    if (const WideEncoding* next = take_encoding(input, ahead); next != nullptr || is_narrow) encoding_ = next;
    return has_ended;
}

// Read as UTF-16, the next file would pass for Chinese, so each character beyond Latin-1 gets a second look.
bool JoinedFiles::take_wide_line(Input& input, Buffer& line, Recogniser starts_binary, std::size_t most) {
    constexpr std::size_t reach = 1024;
    const auto peek = [&] { return input.peek(reach).substr(0, reach); };
    std::string_view ahead = peek();
    const auto has_unit = [&] { return encoding_ != nullptr && ahead.size() >= encoding_->width; };
    // In UTF-16 and UTF-32, LF has a zero byte. So a line with none up to its LF is narrow, unless it has a mark.
    if (!has_zero(bytes_of(ahead.substr(0, std::min(ahead.find('\n'), ahead.size()) + 2)))) {
        encoding_ = nullptr;
        if (ahead.empty() || is_plain_text(ahead[0])) return false;
    }
    while (!ahead.empty() && line.size() <= most && !starts_binary(bytes_of(ahead))) {
        if (!has_unit() || encoding_->unit_at(ahead) - 1 >= 0xFF) {
            const bool has_ended = enter_next_file(input, ahead, starts_binary);
            if (has_ended && line.size() != 0 && line.view().back() != '\n') return true;
            ahead = peek();
            if (!has_unit()) break;
        }
        std::string_view rest = ahead;
        const char32_t character = encoding_->take(rest).value_or(1);
        if (character == '\r' && rest.size() >= encoding_->width && encoding_->unit_at(rest) == '\n')
            encoding_->take(rest);
        input.consume(ahead.size() - rest.size());
        if (character == '\r' || character == '\n') return true;
        line.append(utf8_of(character));
        ahead = peek();
    }
    return false;
}

std::optional<Buffer> from_wide(std::string_view text) {
    for (const WideEncoding& encoding : wide_encodings) {
        const bool is_marked = text.starts_with(encoding.mark);
        if (text.empty() || (!is_marked && !encoding.has_plain_text(text, 0xFF))) continue;
        // A program that does not know the encoding may have added a line end.
        if (text.size() % encoding.width != 0 && text.ends_with('\n')) text.remove_suffix(1);
        if (text.size() % encoding.width != 0) continue;
        Buffer narrowed;
        for (text.remove_prefix(is_marked ? encoding.mark.size() : 0); !text.empty();) {
            const auto character = encoding.take(text);
            if (!character) return std::nullopt;
            narrowed.append(utf8_of(*character));
        }
        return narrowed;
    }
    return std::nullopt;
}

std::string from_utf16be(ByteView units) {
    std::string text;
    for (std::string_view rest = text_of(units); rest.size() >= 2;)
        append_utf8(text, wide_encodings.back().take(rest).value_or(replacement));
    return text;
}

Buffer to_utf16be(ByteView text) {
    Buffer wide;
    const auto add = [&](char32_t unit) {
        wide.push_back(static_cast<std::uint8_t>(unit >> 8U));
        wide.push_back(static_cast<std::uint8_t>(unit));
    };
    while (!text.empty()) {
        const char32_t first = text.front();
        const char32_t character = take_utf8(text).value_or(first);
        if (character > 0xFFFF) add(0xD7C0 + (character >> 10U));
        add(character > 0xFFFF ? 0xDC00 + (character & 0x3FFU) : character);
    }
    return wide;
}

}  // namespace keycodec::text
