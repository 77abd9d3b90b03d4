#include "codec/read/ber.hpp"

#include <bit>
#include <cstring>
#include <memory>

#include "codec/read/der_reader.hpp"
#include "codec/tlv/contents.hpp"
#include "codec/values/time.hpp"
#include "codec/write/writer.hpp"

namespace keycodec::codec {
namespace {

// Puts the tag and a length before the contents that were copied from `mark` on.
void insert_header(ByteView identifier, std::size_t mark, Buffer& der) {
    const std::size_t length = der.size() - mark;
    std::array<std::uint8_t, 16> header{};
    std::ranges::copy(identifier, header.begin());
    if (tag::is_string(header[0])) header[0] = tag::primitive(header[0]);
    const std::size_t size = identifier.size() + wire::der_tlv_length_serialize(
                                                     static_cast<wire::ber_tlv_len_t>(length),
                                                     &header[identifier.size()], header.size() - identifier.size());
    der.extend(size);
    std::memmove(der.data() + mark + size, der.data() + mark, length);
    std::memcpy(der.data() + mark, header.data(), size);
}

// Copies the first value of `rest`, which the reader has accepted, and takes it off. It goes by universal tags alone,
// so it reaches inside an ANY. `string_start` is where the string starts in `der` if this value is a piece of one.
void reframe(ByteView& rest, Buffer& der, std::optional<std::size_t> string_start = {}) {
    const Header header = read_header(rest);
    const ByteView identifier = rest.first(header.tag_size);
    const bool indefinite = header.form == Header::Form::indefinite;
    const bool is_bits = tag::primitive(header.tag) == tag::bit_string;
    const std::size_t start = string_start.value_or(der.size());
    ByteView inside = rest.subspan(header.size, indefinite ? std::dynamic_extent : header.length);
    if (is_bits && !string_start) der.push_back(0);
    if (tag::is_constructed(header.tag)) {
        while (!Outline(inside).done())
            reframe(inside, der, tag::is_string(header.tag) ? std::optional(start) : std::nullopt);
    } else if (header.tag == tag::boolean) {
        der.push_back(inside[0] != 0 ? 0xFF : 0);
    } else {
        if (is_bits) der.data()[start] = inside[0];
        der.append(header.tag == tag::integer ? trim_integer(inside) : inside.subspan(is_bits ? 1 : 0));
    }
    rest = indefinite ? inside.subspan(2) : rest.subspan(header.size + header.length);
    if (string_start) return;
    if (is_bits) to_der_bits({der.data() + start, der.size() - start}, false);
    insert_header(identifier, start, der);
}

Buffer reframed(ByteView value) {
    Buffer der;
    reframe(value, der);
    return der;
}

// What a fraction of an hour, a minute or a second leaves after its whole seconds, such as ".25"; or nothing.
std::string fraction_of_second(std::string_view time) {
    const std::size_t point = time.find_first_of(".,");
    if (point == std::string_view::npos) return "";
    const int unit = point == 14 ? 1 : point == 12 ? 60 : 3600;
    std::string digits(time.substr(point + 1, time.find_first_of("Z+-") - point - 1));
    int carry = 0;
    for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit, carry /= 10) {
        carry += (*digit - '0') * unit;
        *digit = static_cast<char>('0' + carry % 10);
    }
    digits.erase(digits.find_last_not_of('0') + 1);
    return digits.empty() ? "" : "." + digits;
}

}  // namespace

Buffer mend(ByteView value, const Limits& limits) {
    DerReader reader(value, limits, {.allow_small_faults = true});
    return reader.read(wire::asn_DEF_ANY, value) ? reframed(value) : Buffer(value);
}

Result<ByteView> as_der(Descriptor& table, ByteView bytes, const Limits& limits, Buffer& rewritten) {
    auto reader = std::make_unique<DerReader>(bytes, limits, ReaderOptions{.hide_bytes = true});
    const auto strict = reader->read(table, bytes);
    if (strict) return bytes;
    if (!reader->stopped_at_ber()) return strict.error();

    const auto read = [&](ByteView input, bool ber) {
        reader = std::make_unique<DerReader>(input, limits,
                                             ReaderOptions{.allow_ber = ber, .keep_unknown = true, .hide_bytes = true});
        return reader->read(table, input);
    };
    if (const auto as_ber = read(bytes, true); !as_ber) return as_ber.error();
    // What is then left of BER takes the type to see: a string in pieces under an IMPLICIT tag, and the order of a set.
    const Buffer plainer = reframed(bytes);
    const auto value = read(plainer.view(), true);
    if (!value) return moved_to(value.error(), {.path = value.error().place().path});
    rewritten = encode(table, *value);
    return read(rewritten.view(), false) ? Result<ByteView>(rewritten.view()) : strict.error();
}

std::optional<std::string> to_der_time(std::uint8_t universal_tag, ByteView contents) {
    const std::string_view text = text_of(contents);
    const auto time = parse_ber_time(universal_tag, contents);
    if (!time || text.find_first_of("Z+-") == std::string_view::npos) return std::nullopt;
    std::string der = to_generalized_time(*time);
    if (der.empty()) return std::nullopt;
    if (universal_tag == tag::generalized_time) return der.insert(der.size() - 1, fraction_of_second(text));
    return der >= "1950" && der < "2050" ? std::optional(der.substr(2)) : std::nullopt;
}

ByteView to_der_bits(std::span<std::uint8_t> contents, bool has_names) noexcept {
    contents.back() &= static_cast<std::uint8_t>(0xFFU << contents[0]);
    if (!has_names) return contents;
    while (contents.size() > 1 && contents.back() == 0) contents = contents.first(contents.size() - 1);
    contents[0] = static_cast<std::uint8_t>(contents.size() > 1 ? std::countr_zero(contents.back()) : 0);
    return contents;
}

ByteView without_tag(ByteView whole) noexcept {
    const Header header = read_header(whole);
    return whole.subspan(header.size, whole.size() - header.size - (header.form == Header::Form::indefinite ? 2 : 0));
}

}  // namespace keycodec::codec
