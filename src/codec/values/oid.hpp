// An OID that a module defines is an asn1::Oid from the generated tables; none is typed in C++. One that has just been
// read stays the contents of its DER, since it may be of any length.
#pragma once

#include <keycodec/oid.hpp>

namespace keycodec {
namespace asn1 {

// OIDs of one family differ in their last octet, so they are compared from the end.
inline bool operator==(const Oid& known, ByteView read) noexcept {
    return known.contents().size() == read.size() && std::equal(read.rbegin(), read.rend(), known.contents().rbegin());
}

// Fills an Oid in place, without checking again what the reader has checked.
struct detail::OidFiller {
    static bool fill(Oid& oid, ByteView contents) noexcept {
        if (contents.size() > oid.octets_.size()) return false;
        std::ranges::copy(contents, oid.octets_.begin());
        oid.size_ = static_cast<std::uint8_t>(contents.size());
        return true;
    }
};

}  // namespace asn1

// The dotted form of an OID. Arcs may be of any size; an absurdly long OID is cut short. Any bytes are safe to give,
// but a fault in them is not shown.
inline constexpr std::size_t longest_dotted_oid = 256;  // octets; the conversion is quadratic in the length of an arc
std::string to_dotted(ByteView octets, bool relative = false);

}  // namespace keycodec
