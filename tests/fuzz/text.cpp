// Telling what an input is, PEM, base64 and hex. A stream must give what the same bytes give in memory.
#include "fuzz.hpp"

namespace {

std::string summary(keycodec::Reader reader) {
    std::string text;
    while (const auto object = reader.next())
        text.append(*object ? std::string(to_string((*object)->kind())) : to_string(object->error())).append(";");
    return text;
}

}  // namespace

void fuzz::run(keycodec::ByteView input) {
    const std::string whole = summary(keycodec::Reader(input, options()));
    require(!whole.empty(), "every input gets an answer");
    require_printable(whole);
    const auto source = [rest = input](std::span<std::uint8_t> room) mutable -> keycodec::Result<std::size_t> {
        const std::size_t count = std::min({rest.size(), room.size(), std::size_t{509}});
        std::copy_n(rest.begin(), count, room.begin());
        rest = rest.subspan(count);
        return count;
    };
    require(summary(keycodec::Reader(source, options())) == whole, "a stream reads as memory does");
}
