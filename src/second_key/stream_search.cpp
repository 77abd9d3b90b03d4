#include "second_key/stream_search.hpp"

namespace keycodec::text {

// The parts that are searched do not depend on how the bytes arrive, so a stream gives what memory gives.
void Lookout::see(std::string_view bytes) {
    import_.feed(bytes, found_);
    while (!bytes.empty()) {
        const std::size_t full = searched_ + 2 * reach_ahead;
        const std::string_view part = bytes.substr(0, full - seen_.size());
        seen_.append(part);
        bytes.remove_prefix(part.size());
        if (seen_.size() == full) search_up_to(full - reach_ahead);
    }
}

// No other key can start among them, and they are most of any PEM, so they are not searched.
void Lookout::see_digits(std::string_view bytes, std::size_t line_feeds) {
    import_.feed(bytes, found_);
    search_up_to(seen_.size());
    position_.advance(bytes, line_feeds);
}

Sightings Lookout::report() {
    search_up_to(seen_.size());
    return std::exchange(found_, {});
}

Sightings Lookout::last_report() {
    import_.finish(found_);
    return report();
}

void Lookout::search_up_to(std::size_t end) {
    if (end == searched_) return;
    const std::string_view text = text_of(seen_.view());
    search(text, searched_, end, position_, sought, found_);
    position_.advance(text.substr(searched_, end - searched_));
    searched_ = std::min(end, reach_behind);
    seen_.drop_front(end - searched_);
}

}  // namespace keycodec::text
