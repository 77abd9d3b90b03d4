#include "text/input.hpp"

namespace keycodec::text {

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

std::string_view Input::peek_line(std::size_t longest) {
    for (std::size_t wanted = 1;;) {
        const std::string_view text = peek(wanted);
        const std::size_t end = text.find(newline_);
        if (end != std::string_view::npos || text.size() < wanted || text.size() > longest)
            return text.substr(0, one_past(std::min(end, longest)));
        wanted = 2 * text.size();
    }
}

std::string_view Input::advance(std::size_t size) noexcept {
    const std::string_view passed = ahead_.substr(0, size);
    if (newline_ != '\0') line_ += count_of(newline_, passed);
    ahead_.remove_prefix(passed.size());
    return passed;
}

void Input::consume(std::size_t size) {
    const std::string_view passed = advance(size);
    if (observer_ != nullptr) observer_->see(passed);
}

void Input::consume_digits(std::size_t size) {
    const std::size_t before = line_;
    const std::string_view passed = advance(size);
    if (observer_ != nullptr) observer_->see_digits(passed, newline_ == '\n' ? line_ - before : count_of('\n', passed));
}

void Input::consume_as(char substitute) {
    if (observer_ != nullptr) observer_->see({&substitute, 1});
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

}  // namespace keycodec::text
