#include "codec/tlv/tlv.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "core/strings.hpp"

namespace keycodec::codec {
namespace {

using Form = Header::Form;

// The size of the identifier octets, or 0 if they are invalid. More than there are means that they are cut short.
std::size_t measure_tag(ByteView bytes) noexcept {
    constexpr std::size_t longest = 5;
    if ((bytes[0] & tag::number_mask) != tag::number_mask) return 1;
    if (bytes.size() > 1 && (bytes[1] == 0x80 || bytes[1] < tag::number_mask)) return 0;  // X.690 §8.1.2.2, §8.1.2.4.2
    std::size_t last = 1;
    while (last < bytes.size() && last < longest && bytes[last] >= 0x80) ++last;
    return last < longest ? last + 1 : 0;
}

// Of a value whose header is cut short. The first octets of a long length may already say that it is huge.
[[gnu::cold]] std::size_t least_size(ByteView start) noexcept {
    std::array<std::uint8_t, 2 * 0x80> padded{};  // longer than any header
    std::ranges::copy(start, padded.begin());
    const Header header = read_any_header(padded);
    return std::max(start.size() + 1, header.readable() ? header.size + header.length : 0);
}

}  // namespace

std::uint32_t tag::high_number(ByteView bytes) noexcept {
    std::uint32_t number = 0;
    for (std::size_t i = 1; i < std::min(measure_tag(bytes), bytes.size()); ++i)
        number = number << 7U | (bytes[i] & 0x7FU);
    return number;
}

std::string tag::name(std::uint8_t tag, std::uint32_t number) {
    switch (tag) {
        case boolean: return "a BOOLEAN";
        case integer: return "an INTEGER";
        case bit_string: return "a BIT STRING";
        case octet_string: return "an OCTET STRING";
        case null: return "a NULL";
        case oid: return "an OBJECT IDENTIFIER";
        case real: return "a REAL";
        case enumerated: return "an ENUMERATED";
        case utf8_string: return "a UTF8String";
        case relative_oid: return "a RELATIVE-OID";
        case printable_string: return "a PrintableString";
        case numeric_string: return "a NumericString";
        case teletex_string: return "a TeletexString";
        case visible_string: return "a VisibleString";
        case universal_string: return "a UniversalString";
        case ia5_string: return "an IA5String";
        case bmp_string: return "a BMPString";
        case utc_time: return "a UTCTime";
        case generalized_time: return "a GeneralizedTime";
        case sequence: return "a SEQUENCE";
        case set: return "a SET";
        default: break;
    }
    constexpr std::array classes{"[UNIVERSAL ", "[APPLICATION ", "[", "[PRIVATE "};
    const bool low = (tag & number_mask) != number_mask;
    if (tag < 0x40 || (!low && number == 0)) return "tag 0x" + to_hex({&tag, 1});
    return concat(classes[tag >> 6U], low ? tag & number_mask : number, "]");
}

Header read_any_header(ByteView bytes) noexcept {
    Header header;
    if (bytes.empty()) return header;
    header.tag = bytes[0];
    header.tag_size = measure_tag(bytes);
    if (header.tag_size == 0) return {.form = Form::invalid, .tag = header.tag};
    if (header.tag_size >= bytes.size()) return header;

    const std::uint8_t first = bytes[header.tag_size];
    header.size = header.tag_size + 1;
    if (first < 0x80) {
        header.form = Form::der;
        header.length = first;
    } else if (first == 0x80) {
        header.form = tag::is_constructed(header.tag) ? Form::indefinite : Form::invalid;
    } else if (first == 0xFF) {
        header.form = Form::invalid;
    } else if (const std::size_t count = first & 0x7FU; count <= bytes.size() - header.size) {
        constexpr std::size_t huge = std::numeric_limits<std::size_t>::max() >> 9U;
        const ByteView octets = bytes.subspan(header.size, count);
        for (const std::uint8_t octet : octets) header.length = std::min(header.length, huge) << 8U | octet;
        header.size += count;
        header.form = octets[0] == 0 || header.length < 0x80 ? Form::padded_length : Form::der;
    }
    return header;
}

[[gnu::noinline, gnu::flatten]] Outline::First Outline::read_any(ByteView bytes) noexcept {
    const Header header = read_any_header(bytes);
    if (!header.readable()) return {};
    const std::size_t room = bytes.size() - header.size;
    return {header.size, header.form == Form::indefinite ? room : std::min(header.length, room), header.tag,
            header.form == Form::der && header.length <= room};
}

[[gnu::noinline]] std::optional<std::size_t> Outline::measured_size(ByteView bytes) noexcept {
    const Extent extent = measure(bytes);
    return extent.stop == Extent::whole ? std::optional(extent.size) : std::nullopt;
}

Extent measure(ByteView bytes, std::size_t longest, std::size_t deepest) noexcept {
    std::size_t open = 0;  // values of indefinite length that have not ended yet
    for (std::size_t position = 0;;) {
        const Header header = read_header(bytes.subspan(position));
        if (header.form == Form::invalid) return {Extent::invalid, position, position};
        const std::size_t own = header.readable() ? header.size + header.length : least_size(bytes.subspan(position));
        const std::size_t end = position + own;
        if (end > longest) return {Extent::too_long, end, position};
        if (end > bytes.size()) return {Extent::cut_short, end, position};
        if (header.form == Form::indefinite && ++open > deepest) return {Extent::too_deep, end, position};
        if (header.tag == tag::end_of_contents && own == 2 && open > 0) --open;
        if (open == 0) return {Extent::whole, end, position};
        position = end;
    }
}

}  // namespace keycodec::codec
