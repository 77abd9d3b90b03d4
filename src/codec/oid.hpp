// Object identifiers. Their values come from the generated tables; none is typed in C++.
#pragma once

#include <keycodec/bytes.hpp>

namespace keycodec {

struct Oid {
    ByteView octets;  // the contents of its DER
    std::string_view dotted;

    // OIDs of one family differ in their last octet, so that is compared first.
    bool operator==(ByteView other) const noexcept {
        return octets.size() == other.size() && octets.back() == other.back() && text_of(octets) == text_of(other);
    }
};

// The dotted form of an OID that the reader has accepted. Arcs may be of any size; an absurdly long OID is cut short.
std::string to_dotted(ByteView octets);

}  // namespace keycodec
