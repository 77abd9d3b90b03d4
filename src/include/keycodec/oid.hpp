/// Object identifiers. The header of each ASN.1 module has that module's OIDs as constants.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <concepts>
#include <iosfwd>
#include <keycodec/bytes.hpp>
#include <optional>
#include <utility>

#if KEYCODEC_HAS_CXX20
namespace keycodec::asn1 {

namespace detail {

// Multiplies a number in base 128, least significant digit first, and adds to it. False if there is no room.
constexpr bool grow_arc(std::span<std::uint8_t> room, std::size_t& size, unsigned factor, unsigned carry) noexcept {
    for (std::size_t i = 0; i < size || carry != 0; ++i, carry >>= 7U) {
        if (i == room.size()) return false;
        carry += i < size ? room[i] * factor : 0;
        room[i] = static_cast<std::uint8_t>(carry & 0x7FU);
        size = std::max(size, i + 1);
    }
    return true;
}

// Writes one arc in that form, and says how many digits it has; 0 if the text is no number, or too long.
constexpr std::size_t read_arc(std::string_view digits, std::span<std::uint8_t> room) noexcept {
    if (digits.empty() || (digits.size() > 1 && digits[0] == '0')) return 0;
    std::size_t size = 1;
    room[0] = 0;
    for (std::size_t at = 0; at < digits.size();) {
        unsigned factor = 1;
        unsigned number = 0;
        for (; at < digits.size() && factor < 10'000'000; ++at, factor *= 10) {
            if (digits[at] < '0' || digits[at] > '9') return 0;
            number = 10 * number + static_cast<unsigned>(digits[at] - '0');
        }
        if (!grow_arc(room, size, factor, number)) return 0;
    }
    return size;
}

// Writes the contents of the DER, and says how many octets they are; 0 if the text is not dotted, or too long.
constexpr std::size_t encode_arcs(std::string_view text, std::span<std::uint8_t> room, bool relative) noexcept {
    unsigned root = 0;
    if (!relative) {  // the first two arcs share one number
        if (text.size() < 3 || text[0] < '0' || text[0] > '2' || text[1] != '.') return 0;
        root = static_cast<unsigned>(text[0] - '0');
        text.remove_prefix(2);
    }
    for (std::size_t used = 0; used < room.size();) {
        const std::string_view digits = text.substr(0, text.find('.'));
        const auto arc = room.subspan(used);
        std::size_t size = read_arc(digits, arc);
        if (size == 0) return 0;
        if (!relative && used == 0 && ((root < 2 && (size > 1 || arc[0] > 39)) || !grow_arc(arc, size, 1, 40 * root)))
            return 0;
        for (std::size_t i = 1; i < size; ++i) arc[i] |= 0x80U;
        std::reverse(arc.data(), arc.data() + size);
        used += size;
        if (digits.size() == text.size()) return used;
        text.remove_prefix(digits.size() + 1);
    }
    return 0;
}

// A longer arc is a larger one, since none is padded.
constexpr std::strong_ordering compare_arcs(ByteView a, ByteView b) noexcept {
    const auto [in_a, in_b] = std::mismatch(a.begin(), a.end(), b.begin(), b.end());
    if (in_a == a.end() || in_b == b.end()) return a.size() <=> b.size();
    const auto ends_arc = [](std::uint8_t octet) { return octet < 0x80; };
    const auto longer = std::find_if(in_a, a.end(), ends_arc) - in_a <=> std::find_if(in_b, b.end(), ends_arc) - in_b;
    return std::is_neq(longer) ? longer : *in_a <=> *in_b;
}

void this_is_no_object_identifier();

inline constexpr std::size_t longest_oid = 640;  // octets

struct OidFiller;

}  // namespace detail

/// An OBJECT IDENTIFIER of up to 640 octets, which holds SNMP's 128 arcs of 32 bits. Up to 63 octets take no
/// allocation. A default-constructed Oid equals no real OID, and can't be encoded.
///
/// It can be the key of a map or a hash table. OIDs are ordered arc by arc, and `<<` prints the dotted form.
class KEYCODEC_API Oid {
public:
    constexpr Oid() = default;

    /// Takes a literal such as "2.5.29.17". A malformed literal does not compile. A constant of over 63 octets can be
    /// compared, or asked for its contents, only at run time.
    consteval Oid(const char* dotted) {  // NOLINT(google-explicit-constructor)
        std::array<std::uint8_t, detail::longest_oid> room{};
        const std::size_t size = detail::encode_arcs(dotted, room, false);
        if (size == 0) detail::this_is_no_object_identifier();
        if (!keep_short({room.data(), size})) held_.literal = dotted;
    }

    constexpr Oid(const Oid& other) noexcept { *this = other; }
    constexpr Oid& operator=(const Oid& other) noexcept {
        if (this == &other) return *this;
        if (held_.shared != nullptr || other.held_.shared != nullptr) share(other.held_.shared);
        held_ = other.held_;
        return *this;
    }
    constexpr ~Oid() {
        if (held_.shared != nullptr) share(nullptr);
    }

    /// An OID of over 63 octets is parsed only at run time.
    static constexpr std::optional<Oid> parse(std::string_view dotted) noexcept {
        Oid oid;
        oid.held_.size = static_cast<std::uint8_t>(detail::encode_arcs(dotted, oid.held_.octets, false));
        if (oid.held_.size != 0) return oid;
        return dotted.size() > oid.held_.octets.size() ? parse_long(dotted) : std::nullopt;
    }

    /// These convert from and to the contents octets of the DER, which exclude the tag and the length.
    static std::optional<Oid> from_contents(ByteView contents) noexcept;
    [[nodiscard, gnu::always_inline]] constexpr ByteView contents() const noexcept {
        return held_.literal == nullptr && held_.shared == nullptr ? ByteView(held_.octets.data(), held_.size)
                                                                   : long_contents();
    }

    [[nodiscard]] std::string dotted() const;

    /// Returns the OID's name, such as "id-ce-subjectAltName". It is empty if no module in the program has the OID.
    [[nodiscard]] std::string_view name() const noexcept;

    constexpr bool operator==(const Oid& other) const noexcept {
        return std::ranges::equal(contents(), other.contents());
    }

    // These are templates, so that a program's own operators come first.
    template <class = void>
    friend constexpr std::strong_ordering operator<=>(const Oid& a, const Oid& b) noexcept {
        return detail::compare_arcs(a.contents(), b.contents());
    }
    template <class Traits>
    friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, const Oid& oid) {
        return out << oid.dotted();
    }

private:
    friend detail::OidFiller;
    struct Shared;

    constexpr bool keep_short(ByteView contents) noexcept {
        if (contents.size() > held_.octets.size()) return false;
        std::copy(contents.begin(), contents.end(), held_.octets.begin());
        held_.size = static_cast<std::uint8_t>(contents.size());
        return true;
    }

    static constexpr std::optional<Oid> parse_long(std::string_view dotted) noexcept {
        std::array<std::uint8_t, detail::longest_oid> room{};
        const std::size_t size = detail::encode_arcs(dotted, room, false);
        return size != 0 ? from_contents({room.data(), size}) : std::nullopt;
    }

    void share(Shared* other) noexcept;
    [[nodiscard]] ByteView long_contents() const noexcept;

    // They are one member, since Clang 14 otherwise crashes on a literal for a derived type.
    struct Held {
        std::array<std::uint8_t, 63> octets{};
        std::uint8_t size = 0;

        // A longer OID has one of these instead. A constant can own no memory, so it keeps its text.
        const char* literal = nullptr;
        Shared* shared = nullptr;
    } held_;
};

}  // namespace keycodec::asn1

template <std::derived_from<keycodec::asn1::Oid> T>
struct std::hash<T> {
    std::size_t operator()(const keycodec::asn1::Oid& oid) const noexcept {
        return std::hash<std::string_view>()(keycodec::text_of(oid.contents()));
    }
};
#endif
