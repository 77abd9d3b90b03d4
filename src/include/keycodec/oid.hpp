/// Object identifiers. The header of each ASN.1 module has that module's OIDs as constants.
#pragma once

#include <algorithm>
#include <array>
#include <keycodec/bytes.hpp>
#include <optional>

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
        if (digits.empty() || (digits.size() > 1 && digits[0] == '0')) return 0;
        const auto arc = room.subspan(used);
        std::size_t size = 1;
        arc[0] = 0;
        for (const char c : digits) {
            if (c < '0' || c > '9' || !grow_arc(arc, size, 10, static_cast<unsigned>(c - '0'))) return 0;
        }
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

void this_is_no_object_identifier();

struct OidFiller;

}  // namespace detail

/// An OBJECT IDENTIFIER of up to 63 octets. A default-constructed Oid equals no real OID, and can't be encoded.
class KEYCODEC_API Oid {
public:
    constexpr Oid() = default;

    /// Takes a literal such as "2.5.29.17". A malformed literal does not compile.
    consteval Oid(const char* dotted) : Oid(parse(dotted).value_or(Oid())) {  // NOLINT(google-explicit-constructor)
        if (size_ == 0) detail::this_is_no_object_identifier();
    }

    static constexpr std::optional<Oid> parse(std::string_view dotted) noexcept {
        Oid oid;
        oid.size_ = static_cast<std::uint8_t>(detail::encode_arcs(dotted, oid.octets_, false));
        return oid.size_ != 0 ? std::optional(oid) : std::nullopt;
    }

    /// These convert from and to the contents octets of the DER, which exclude the tag and the length.
    static std::optional<Oid> from_contents(ByteView contents) noexcept;
    [[nodiscard]] constexpr ByteView contents() const noexcept { return {octets_.data(), size_}; }

    [[nodiscard]] std::string dotted() const;

    /// Returns the OID's name, such as "id-ce-subjectAltName". It is empty if no module in the library has the OID.
    [[nodiscard]] std::string_view name() const noexcept;

    constexpr bool operator==(const Oid&) const = default;

private:
    friend detail::OidFiller;
    std::array<std::uint8_t, 63> octets_{};
    std::uint8_t size_ = 0;
};

}  // namespace keycodec::asn1
#endif
