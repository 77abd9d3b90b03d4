// Telling what an input is, PEM, base64, hex, the wrappings, raw keys, blocklists and names as text. A stream must give
// what the same bytes give in memory.
#include <keycodec/issuing.hpp>

#include "fuzz.hpp"

namespace {

std::string summary(keycodec::Reader reader) {
    std::string text;
    while (const auto object = reader.next())
        text.append(*object ? std::string(to_string((*object)->kind())) : to_string(object->error())).append(";");
    return text;
}

void read_as_names(std::string_view text) {
    if (const auto name = keycodec::parse_name(text); !name) fuzz::require_printable(name.error().message());
    if (const auto name = keycodec::parse_alt_name(text); !name) fuzz::require_printable(name.error().message());
    const auto escaped = keycodec::parse_name("CN=" + keycodec::escape_in_name(text));
    fuzz::require(!escaped || (escaped->rdnSequence()->size() == 1 && escaped->rdnSequence()->front().size() == 1),
                  "an escaped value adds no attribute");
}

}  // namespace

void fuzz::run(keycodec::ByteView input) {
    read_as_names(keycodec::text_of(input));
    const std::string whole = summary(keycodec::Reader(input, options()));
    require(!whole.empty(), "every input gets an answer");
    require_printable(whole);
    require_printable(summary(
        keycodec::Reader(input, {.raw = {{input.size() % 2 == 0 ? "P-256" : "Ed25519", input.size() % 3 == 0}}})));
    keycodec::ReadOptions listing = options();
    listing.limits.work /= 40;  // the sanitizers make passing over text more than ten times slower
    if (const auto list = keycodec::Blocklist::from_bytes(input, listing); !list)
        require_printable(list.error().message());
    const auto source = [rest = input](std::span<std::uint8_t> room) mutable -> keycodec::Result<std::size_t> {
        const std::size_t count = std::min({rest.size(), room.size(), std::size_t{509}});
        std::copy_n(rest.begin(), count, room.begin());
        rest = rest.subspan(count);
        return count;
    };
    require(summary(keycodec::Reader(source, options())) == whole, "a stream reads as memory does");
}
