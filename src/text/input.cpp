#include "text/input.hpp"

namespace keycodec::text {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
    std::string_view mark;
    std::size_t width;
    std::size_t low_octet;  // which of a unit's octets holds an ASCII character
};

constexpr std::array<WideEncoding, 4> wide_encodings{{
    {"\xFF\xFE\0\0"sv, 4, 0},
    {"\0\0\xFE\xFF"sv, 4, 3},
    {"\xFF\xFE"sv, 2, 0},
    {"\xFE\xFF"sv, 2, 1},
}};

// The character of a unit if it is in Latin-1, or else NUL.
char narrow_unit(std::string_view unit, const WideEncoding& encoding) noexcept {
    const bool fits = std::ranges::count(unit, '\0') + 1 == static_cast<std::ptrdiff_t>(unit.size());
    return fits ? unit[encoding.low_octet] : '\0';
}

bool looks_wide(std::string_view start, const WideEncoding& encoding) noexcept {
    constexpr std::size_t sample = 16;
    if (start.size() < sample) return false;
    for (std::size_t at = 0; at < sample; at += encoding.width) {
        const char c = narrow_unit(start.substr(at, encoding.width), encoding);
        if (static_cast<signed char>(c) < ' ' && !is_space(c)) return false;
    }
    return true;
}

Source narrowing(std::shared_ptr<Input> wide, const WideEncoding& encoding) {
    return [wide = std::move(wide), &encoding](std::span<std::uint8_t> room) -> Result<std::size_t> {
        const std::string_view units = wide->peek(encoding.width);
        const std::size_t count = std::min(room.size(), units.size() / encoding.width);
        if (auto failure = count == 0 ? wide->take_failure() : std::nullopt) return *failure;
        for (std::size_t i = 0; i < count; ++i) {
            const char c = narrow_unit(units.substr(i * encoding.width, encoding.width), encoding);
            room[i] = static_cast<std::uint8_t>(c != '\0' ? c : '?');
        }
        wide->consume(count * encoding.width);
        return count;
    };
}

}  // namespace

void Input::refill(std::size_t size) {
    buffer_.drop_front(buffer_.size() - ahead_.size());
    while (source_ && buffer_.size() < size) {
        // Small at first, so that a small file has little to wipe.
        const std::size_t before = buffer_.size();
        const std::size_t room = std::clamp(4 * before, size < window ? window : std::size_t{4096}, window);
        const auto count = source_({buffer_.extend(room), room});
        buffer_.truncate(before + (count ? std::min(*count, room) : 0));
        if (!count) failure_ = count.error();
        if (buffer_.size() == before) source_ = nullptr;
    }
    ahead_ = text_of(buffer_.view());
}

std::string_view Input::advance(std::size_t size) noexcept {
    const std::string_view passed = ahead_.substr(0, size);
    if (newline_ != '\0') line_ += count_of(newline_, passed);
    ahead_.remove_prefix(passed.size());
    return passed;
}

void Input::consume(std::size_t size) {
    const std::string_view passed = advance(size);
    if (watcher_ != nullptr) watcher_->see(passed);
}

void Input::consume_digits(std::size_t size) {
    const std::size_t before = line_;
    const std::string_view passed = advance(size);
    if (watcher_ != nullptr) watcher_->see_digits(passed, newline_ == '\n' ? line_ - before : count_of('\n', passed));
}

void Input::claim() {
    if (watcher_ != nullptr) watcher_->see("b");
    ahead_.remove_prefix(1);
}

void Input::transfer(std::size_t size, Buffer* out) {
    while (size > 0) {
        const std::string_view piece = peek(1).substr(0, size);
        if (piece.empty()) return;
        if (out != nullptr) out->append(piece);
        consume(piece.size());
        size -= piece.size();
    }
}

bool narrow(std::shared_ptr<Input>& input) {
    const std::string_view start = input->peek(Input::window);
    constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
    if (start.starts_with(utf8_mark)) {
        input->consume(utf8_mark.size());
        return false;
    }
    for (const WideEncoding& encoding : wide_encodings) {
        if (!start.starts_with(encoding.mark) && !looks_wide(start, encoding)) continue;
        if (start.starts_with(encoding.mark)) input->consume(encoding.mark.size());
        input = std::make_shared<Input>(narrowing(std::move(input), encoding));
        return true;
    }
    return false;
}

}  // namespace keycodec::text
