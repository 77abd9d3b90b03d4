#include "io/spool.hpp"

#include "stop.hpp"

namespace cli {

void Spool::add(keycodec::Secret part, Content content) {
    constexpr std::size_t most_held = std::size_t{1} << 20;
    content_ = {content_.binary || content.binary, content_.secret || content.secret};
    held_size_ += part.reveal().size();
    held_.push_back(std::move(part));
    if (held_size_ > most_held && !content_.binary) spill();
}

void Spool::finish() { deliver(options_, views(), content_, file_ ? &*file_ : nullptr); }

void Spool::spill() {
    held_size_ = 0;
    if (options_.output.empty()) {
        deliver(options_, views(), content_);
    } else if (!is_regular_destination(options_)) {
        return;
    } else {
        if (!file_) file_.emplace(open_nameless_file(options_));
        if (!write_all(file_->get(), views())) throw Stop(options_.output, system_error("write"));
    }
    held_.clear();
}

std::vector<keycodec::ByteView> Spool::views() const {
    std::vector<keycodec::ByteView> parts;
    parts.reserve(held_.size());
    for (const keycodec::Secret& part : held_) parts.push_back(part.reveal());
    return parts;
}

}  // namespace cli
