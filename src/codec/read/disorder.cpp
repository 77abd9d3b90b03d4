#include "codec/read/disorder.hpp"

namespace keycodec::codec {

std::optional<Disorder> find_disorder(const WireType& sequence, ByteView contents) {
    const auto fits = [](const Member& member, const Outline& element) {
        return !element.whole().empty() && member.accepts(element.whole());
    };
    std::vector<const Member*> passed_over;
    const Member* last_read = nullptr;
    Outline element(contents);
    auto next = sequence.members.begin();
    for (; next != sequence.members.end() && (next->optional || fits(*next, element)); ++next) {
        if (fits(*next, element)) {
            last_read = &*next;
            element = element.next();
        } else {
            passed_over.push_back(&*next);
        }
    }
    const std::uint8_t* const at = element.whole().data();

    // An optional member comes too late.
    for (const Member* member : passed_over) {
        if (fits(*member, element)) return Disorder{at, member, last_read};
    }

    // A required member comes too late, after one that should follow it.
    const auto early =
        std::find_if(next, sequence.members.end(), [&](const Member& one) { return fits(one, element); });
    if (early == sequence.members.end()) return std::nullopt;
    while (!element.done() && !fits(*next, element)) element = element.next();
    // If that element could be a later member, then the required one may just as well be missing.
    const bool is_certain = !element.done() && std::none_of(early, sequence.members.end(),
                                                            [&](const Member& one) { return fits(one, element); });
    return is_certain ? std::optional(Disorder{at, &*next, &*early}) : std::nullopt;
}

}  // namespace keycodec::codec
