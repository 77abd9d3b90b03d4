// Tells a certificate, a CRL and a request apart by the tags of their first members.
#pragma once

#include "codec/tlv.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::x509 {

// Null for anything else. The start of an object is enough.
inline const Layout* layout_by_tags(const codec::Outline& object) noexcept {
    namespace tag = codec::tag;
    if (object.tag() != tag::sequence || object.inside().tag() != tag::sequence) return nullptr;
    const codec::Outline first = object.inside().inside();
    if (first.tag() == tag::context_0) return &certificate_layout;
    if (first.tag() == tag::sequence) return &crl_layout;
    if (first.tag() != tag::integer) return nullptr;

    // A version or serial number. A request goes on with a Name, the other two with an algorithm, a Name and a time.
    const codec::Outline second = first.next();
    if (!second.size()) return nullptr;
    if (second.inside().tag() != tag::oid) return &request_layout;
    const std::uint8_t fourth = second.next().next().tag();
    if (fourth == tag::utc_time || fourth == tag::generalized_time) return &crl_layout;
    return fourth == tag::sequence ? &certificate_layout : nullptr;
}

}  // namespace keycodec::x509
