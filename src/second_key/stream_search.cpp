#include "second_key/stream_search.hpp"

namespace keycodec::second_key {

// The parts that are searched do not depend on how the bytes arrive, so a stream gives what memory gives.
void SecondKeySearch::see(std::string_view bytes) {
    import_.feed(bytes, found_);
    while (!bytes.empty()) {
        const std::size_t full = searched_ + 2 * reach_ahead;
        const std::string_view part = bytes.substr(0, full - seen_.size());
        seen_.append(part);
        bytes.remove_prefix(part.size());
        if (seen_.size() == full) search_up_to(full - reach_ahead);
    }
}

// No other key can start among the digits of a PEM block. They are most of its text, so they are not searched.
void SecondKeySearch::see_digits(std::string_view bytes, std::size_t line_feeds) {
    import_.feed(bytes, found_);
    search_up_to(seen_.size());
    position_.advance(bytes, line_feeds);
}

SecondKeys SecondKeySearch::take_found() {
    search_up_to(seen_.size());
    return std::exchange(found_, {});
}

SecondKeys SecondKeySearch::take_rest() {
    import_.finish(found_);
    return take_found();
}

void SecondKeySearch::search_up_to(std::size_t end) {
    if (end == searched_) return;
    const std::string_view text = text_of(seen_.view());
    search(text, searched_, end, position_, kinds, found_);
    position_.advance(text.substr(searched_, end - searched_));
    searched_ = std::min(end, reach_behind);
    seen_.drop_front(end - searched_);
}

}  // namespace keycodec::second_key
