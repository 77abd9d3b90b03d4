#include "codec/ber_forms.hpp"

#include <bit>

#include "codec/time.hpp"

namespace keycodec::codec {
namespace {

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

std::optional<std::size_t> indefinite_size(ByteView rest) noexcept {
    std::size_t open = 1;
    for (std::size_t position = 0; rest.size() - position >= 2;) {
        if (rest[position] == 0 && rest[position + 1] == 0) {
            if (--open == 0) return position;
            position += 2;
            continue;
        }
        const Header header = read_header(rest.subspan(position));
        if (!header.readable() || header.length > rest.size() - position - header.size) break;
        position += header.size + header.length;
        if (header.form == Header::Form::indefinite) ++open;
    }
    return std::nullopt;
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
