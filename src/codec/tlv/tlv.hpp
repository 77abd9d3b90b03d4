// Tags and lengths (X.690 §8.1).
#pragma once

#include <algorithm>
#include <keycodec/bytes.hpp>
#include <optional>

namespace keycodec::codec {

// Identifier octets.
namespace tag {
constexpr std::uint8_t end_of_contents = 0x00;
constexpr std::uint8_t boolean = 0x01;
constexpr std::uint8_t integer = 0x02;
constexpr std::uint8_t bit_string = 0x03;
constexpr std::uint8_t octet_string = 0x04;
constexpr std::uint8_t null = 0x05;
constexpr std::uint8_t oid = 0x06;
constexpr std::uint8_t object_descriptor = 0x07;
constexpr std::uint8_t external = 0x08;
constexpr std::uint8_t real = 0x09;
constexpr std::uint8_t enumerated = 0x0A;
constexpr std::uint8_t embedded_pdv = 0x0B;
constexpr std::uint8_t utf8_string = 0x0C;
constexpr std::uint8_t relative_oid = 0x0D;
constexpr std::uint8_t numeric_string = 0x12;
constexpr std::uint8_t printable_string = 0x13;
constexpr std::uint8_t teletex_string = 0x14;
constexpr std::uint8_t ia5_string = 0x16;
constexpr std::uint8_t utc_time = 0x17;
constexpr std::uint8_t generalized_time = 0x18;
constexpr std::uint8_t graphic_string = 0x19;
constexpr std::uint8_t visible_string = 0x1A;
constexpr std::uint8_t general_string = 0x1B;
constexpr std::uint8_t universal_string = 0x1C;
constexpr std::uint8_t character_string = 0x1D;  // a SEQUENCE in all but its tag
constexpr std::uint8_t bmp_string = 0x1E;
constexpr std::uint8_t sequence = 0x30;
constexpr std::uint8_t set = 0x31;
constexpr std::uint8_t context_0 = 0xA0;
constexpr std::uint8_t constructed = 0x20;  // a flag
constexpr std::uint8_t number_mask = 0x1F;  // all set: the number follows in further octets

constexpr bool is_constructed(std::uint8_t tag) noexcept { return (tag & constructed) != 0; }
constexpr std::uint8_t primitive(std::uint8_t tag) noexcept { return tag & 0xDFU; }

// Whether DER lets a value with this first octet be constructed: any but a universal type that is simple.
constexpr bool may_be_constructed(std::uint8_t tag) noexcept {
    tag = primitive(tag);
    return tag > number_mask || tag == primitive(sequence) || tag == primitive(set) || tag == external ||
           tag == embedded_pdv || tag == character_string;
}

// Whether BER may write this universal type in pieces.
constexpr bool is_string(std::uint8_t tag) noexcept {
    tag = primitive(tag);
    return tag == bit_string || tag == octet_string || tag == object_descriptor || tag == utf8_string ||
           (tag >= numeric_string && tag <= bmp_string && tag != character_string);
}

// Whether it is a string of characters, in one piece.
constexpr bool is_text(std::uint8_t tag) noexcept { return tag >= utf8_string && tag < constructed && is_string(tag); }

constexpr bool is_time(std::uint8_t tag) noexcept { return tag == utc_time || tag == generalized_time; }

// Such as "an INTEGER" or "[1]". `number` is that of a tag above 30, if it is known.
std::string name(std::uint8_t tag, std::uint32_t number = 0);

// The number of the tag at the start of `bytes` if it is above 30, or else 0.
std::uint32_t high_number(ByteView bytes) noexcept;
}  // namespace tag

struct Header {
    enum class Form : std::uint8_t {
        der,
        padded_length,  // this and the next are BER
        indefinite,
        cut_short,
        invalid,
    };

    Form form = Form::cut_short;
    std::uint8_t tag = 0;  // the first identifier octet
    std::size_t tag_size = 0;
    std::size_t size = 0;    // of the tag and the length
    std::size_t length = 0;  // as declared, which may be more than there is; saturates far above any limit

    [[nodiscard]] bool readable() const noexcept { return form < Form::cut_short; }
};

// The header at the start of `bytes`.
Header read_any_header(ByteView bytes) noexcept;

// One octet of tag and one of length are by far the commonest.
[[gnu::always_inline]] inline bool has_short_header(ByteView bytes) noexcept {
    return bytes.size() >= 2 && (bytes[0] & tag::number_mask) != tag::number_mask && bytes[1] < 0x80;
}

// The same as `read_any_header`, but inline for those.
[[gnu::always_inline]] inline Header read_header(ByteView bytes) noexcept {
    if (!has_short_header(bytes)) return read_any_header(bytes);
    return {.form = Header::Form::der, .tag = bytes[0], .tag_size = 1, .size = 2, .length = bytes[1]};
}

// How far the first value of some bytes reaches. Only a value of indefinite length is looked into.
struct Extent {
    enum Stop : std::uint8_t { whole, cut_short, invalid, too_long, too_deep };

    Stop stop;
    std::size_t size;         // the least that it can be, unless it is whole
    std::size_t last_header;  // the offset at which it stopped
};

Extent measure(ByteView bytes, std::size_t longest = SIZE_MAX, std::size_t deepest = SIZE_MAX) noexcept;

// Whether the bytes after a value are only CR and LF.
inline bool is_line_end(ByteView rest) noexcept {
    return !rest.empty() && text_of(rest).find_first_not_of("\r\n") == std::string_view::npos;
}

// Steps over the elements inside a constructed value without judging them, to see what an input looks like.
// It takes BER, and a value that is cut short.
class Outline {
public:
    Outline() = default;
    [[gnu::always_inline]] explicit Outline(ByteView bytes) noexcept : rest_(bytes) {
        if (has_short_header(bytes) && bytes[1] <= bytes.size() - 2) [[likely]] {
            first_ = {2, bytes[1], bytes[0], true};
        } else if (!bytes.empty()) {
            first_ = read_any(bytes);
        }
    }

    [[nodiscard]] bool done() const noexcept { return first_.tag == tag::end_of_contents; }
    [[nodiscard]] std::uint8_t tag() const noexcept { return first_.tag; }
    [[nodiscard, gnu::always_inline]] ByteView contents() const noexcept {
        return done() ? ByteView() : rest_.subspan(first_.header_size, first_.length);
    }
    [[nodiscard]] ByteView whole() const noexcept { return rest_.first(size().value_or(0)); }
    [[nodiscard, gnu::always_inline]] Outline inside() const noexcept {
        return tag::is_constructed(tag()) ? Outline(contents()) : Outline();
    }
    [[nodiscard, gnu::always_inline]] Outline next() const noexcept {
        return Outline(rest_.subspan(size().value_or(rest_.size())));
    }

    // All the bytes from here, if the steps end at a tag in a long form that X.690 forbids and OpenSSL reads.
    [[nodiscard]] ByteView behind_bad_tag() const noexcept {
        const Header header = read_header(rest_);
        return header.form == Header::Form::invalid && header.tag_size == 0 ? rest_ : ByteView{};
    }

    // The size of this element with its header. None if it is cut short or its end can't be found.
    [[nodiscard, gnu::always_inline]] std::optional<std::size_t> size() const noexcept {
        return first_.is_plain ? first_.header_size + first_.length : measured_size(rest_);
    }

private:
    struct First {
        std::size_t header_size = 0;
        std::size_t length = 0;                   // of as much of the contents as there is
        std::uint8_t tag = tag::end_of_contents;  // also if the header can't be read
        bool is_plain = false;                    // it is whole, and its length is in DER
    };

    static First read_any(ByteView bytes) noexcept;
    static std::optional<std::size_t> measured_size(ByteView bytes) noexcept;

    ByteView rest_;
    First first_;
};

}  // namespace keycodec::codec
