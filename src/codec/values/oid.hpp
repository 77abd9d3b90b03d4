// An OID that a module defines is an asn1::Oid from the generated tables; none is typed in C++. One that has just been
// read stays the contents of its DER, since it may be of any length.
#pragma once

#include <keycodec/oid.hpp>

namespace keycodec {
namespace asn1 {

// OIDs of one family differ in their last octet, so they are compared from the end.
[[gnu::always_inline]] inline bool operator==(const Oid& known, ByteView read) noexcept {
    const ByteView own = known.contents();
    return own.size() == read.size() && std::equal(read.rbegin(), read.rend(), own.rbegin());
}

// Fills an empty Oid in place, without checking again what the reader has checked. False if it is too long.
struct detail::OidFiller {
    static bool fill(Oid& oid, ByteView contents) {
        if (contents.size() > longest_oid) return false;
        if (!oid.keep_short(contents)) fill_long(oid, contents);
        return true;
    }

    static bool is_on_heap(const Oid& oid) noexcept { return oid.held_.shared != nullptr; }

private:
    static void fill_long(Oid& oid, ByteView contents);
};

}  // namespace asn1

// The dotted form of an OID. Arcs may be of any size; one that no Oid can hold is cut short. Any bytes are safe to
// give, but a fault in them is not shown.
std::string to_dotted(ByteView octets, bool relative = false);

}  // namespace keycodec
