// What X.690 asks of the contents of the simple types. Each function gives what is wrong, or null.
#pragma once

#include "codec/tlv/tlv.hpp"
#include "core/strings.hpp"

namespace keycodec::codec {

inline const char* oid_fault(ByteView contents) noexcept {
    if (contents.empty()) return "an OBJECT IDENTIFIER is empty";
    bool arc_starts = true;
    for (const std::uint8_t octet : contents) {
        if (arc_starts && octet == 0x80) return "an arc of an OBJECT IDENTIFIER is padded with zeros";
        arc_starts = octet < 0x80;
    }
    return arc_starts ? nullptr : "an OBJECT IDENTIFIER ends in the middle of an arc";
}

inline const char* integer_fault(ByteView contents) noexcept {
    if (contents.empty()) return "an INTEGER is empty";
    const bool padded = contents.size() > 1 && contents[0] == (contents[1] >= 0x80 ? 0xFF : 0x00);
    return padded ? "an INTEGER is padded with a needless leading octet" : nullptr;
}

inline ByteView trim_integer(ByteView contents) noexcept {
    while (!contents.empty() && integer_fault(contents) != nullptr) contents = contents.subspan(1);
    return contents;
}

inline const char* bit_string_fault(ByteView contents) noexcept {
    if (contents.empty()) return "a BIT STRING lacks its count of unused bits";
    if (contents[0] > 7) return "a BIT STRING claims more than 7 unused bits";
    return contents.size() == 1 && contents[0] != 0 ? "an empty BIT STRING claims unused bits" : nullptr;
}

// Such as "-15.E-1" or "2.E+0": no zero at either end of the mantissa, and none before the exponent (X.690 §11.3.2).
inline bool is_der_decimal(std::string_view text) noexcept {
    const auto take_number = [&] {
        text.remove_prefix(text.starts_with('-') ? 1 : 0);
        return text.starts_with('0') ? "" : take_digits(text);
    };
    const std::string_view mantissa = take_number();
    if (mantissa.empty() || mantissa.ends_with('0') || !text.starts_with(".E")) return false;
    text.remove_prefix(2);
    return text == "+0" || (!take_number().empty() && text.empty());
}

// In the one form that X.690 §11.3 leaves: base 2 with an odd mantissa, decimal NR3, or a special value.
inline const char* real_fault(ByteView contents) noexcept {
    constexpr const char* fault = "a REAL is not in its one form";
    if (contents.empty()) return nullptr;
    const std::uint8_t first = contents[0];
    if (first < 0x40) return first == 0x03 && is_der_decimal(text_of(contents.subspan(1))) ? nullptr : fault;
    if (first < 0x80) return first <= 0x43 && contents.size() == 1 ? nullptr : fault;
    const bool counted = (first & 3U) == 3;
    if ((first & 0x3CU) != 0 || contents.size() < 3 || (counted && contents[1] < 4)) return fault;
    const std::size_t size = counted ? contents[1] : (first & 3U) + 1U;
    const ByteView numbers = contents.subspan(counted ? 2 : 1);
    if (numbers.size() <= size || integer_fault(numbers.first(size)) != nullptr) return fault;
    return numbers[size] != 0 && (numbers.back() & 1U) != 0 ? nullptr : fault;
}

// What BER and DER both ask. A REAL is the exception: it is held to DER.
[[gnu::always_inline]] inline const char* content_fault(std::uint8_t tag, ByteView contents) noexcept {
    switch (tag) {
        case tag::end_of_contents: return "an end-of-contents marker is out of place";
        case tag::boolean: return contents.size() == 1 ? nullptr : "a BOOLEAN is not one octet long";
        case tag::integer:
        case tag::enumerated: return integer_fault(contents);
        case tag::bit_string: return bit_string_fault(contents);
        case tag::null: return contents.empty() ? nullptr : "a NULL has contents";
        case tag::oid:
        case tag::relative_oid: return oid_fault(contents);
        case tag::real: return real_fault(contents);
        case tag::external:
        case tag::embedded_pdv: return "an EXTERNAL or EMBEDDED PDV is not marked as constructed";
        case tag::primitive(tag::sequence):
        case tag::primitive(tag::set): return "a SEQUENCE or SET is not marked as constructed";
        default: return nullptr;
    }
}

// What DER asks of a primitive's contents beyond BER (X.690 §11).
inline const char* der_fault(std::uint8_t universal_tag, ByteView contents) noexcept {
    if (universal_tag == tag::boolean && contents[0] != 0x00 && contents[0] != 0xFF) return "TRUE is not written as ff";
    if (universal_tag == tag::bit_string && (contents.back() & ((1U << contents[0]) - 1)) != 0)
        return "the unused bits of a BIT STRING are not zero";
    return nullptr;
}

}  // namespace keycodec::codec
