// Object identifiers. Their values come from the generated tables; none is typed in C++.
#pragma once

#include <algorithm>
#include <keycodec/bytes.hpp>

namespace keycodec {

struct Oid {
    ByteView octets;  // the contents of its DER
    std::string_view dotted;

    // OIDs of one family differ in their last octet, so they are compared from the end.
    bool operator==(ByteView other) const noexcept {
        return octets.size() == other.size() && std::equal(octets.rbegin(), octets.rend(), other.rbegin());
    }
};

// The dotted form of an OID. Arcs may be of any size; an absurdly long OID is cut short. Any bytes are safe to give,
// but a fault in them is not shown.
inline constexpr std::size_t longest_dotted_oid = 256;  // octets; the conversion is quadratic in the length of an arc
std::string to_dotted(ByteView octets, bool relative = false);

}  // namespace keycodec
