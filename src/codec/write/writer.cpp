#include "codec/write/writer.hpp"

#include <algorithm>
#include <new>

namespace keycodec::codec {

// Not der_encode_to_buffer, which gives memcpy a null pointer for an empty string. The room is reserved first, so the
// callback can't throw through C. Every struct that gets here is complete, so only memory can run out.
Buffer encode(Descriptor& table, const void* value, int tag_mode, wire::ber_tlv_tag_t tag) {
    bundled_schema();
    void* structure = const_cast<void*>(value);
    const auto size = table.der_encoder(&table, structure, tag_mode, tag, nullptr, nullptr).encoded;
    if (size < 0) throw std::bad_alloc();
    Buffer der;
    der.reserve(static_cast<std::size_t>(size));
    const auto append = [](const void* piece, std::size_t count, void* sink) {
        static_cast<Buffer*>(sink)->append(ByteView(static_cast<const std::uint8_t*>(piece), count));
        return 0;
    };
    if (table.der_encoder(&table, structure, tag_mode, tag, append, &der).encoded != size) throw std::bad_alloc();
    return der;
}

Buffer encode_octet_string(ByteView bytes) { return encode_as(wire::asn_DEF_OCTET_STRING, octet_string(bytes)); }

Buffer encode_number(ByteView magnitude) { return encode_as(wire::asn_DEF_INTEGER, Writer().number(magnitude)); }

Buffer encode_oid(const asn1::Oid& oid) { return encode_as(wire::asn_DEF_OBJECT_IDENTIFIER, object_id(oid)); }

ByteView encoded_null() {
    static constexpr wire::NULL_t value = 0;
    static const Buffer& der = *new Buffer(encode(wire::asn_DEF_NULL, &value));
    return der.view();
}

wire::INTEGER_t Writer::number(ByteView magnitude) {
    magnitude = without_leading_zeros(magnitude);
    const std::size_t size = magnitude.size() + (magnitude.empty() || magnitude.front() >= 0x80 ? 1 : 0);
    auto* contents = static_cast<std::uint8_t*>(arena_.allocate(size));
    std::copy_backward(magnitude.begin(), magnitude.end(), contents + size);
    return borrow<wire::INTEGER_t>({contents, size});
}

wire::INTEGER_t Writer::number(std::uint64_t value) {
    std::array<std::uint8_t, sizeof value> octets{};
    for (auto octet = octets.rbegin(); value != 0; ++octet, value >>= 8U) *octet = static_cast<std::uint8_t>(value);
    return number(octets);
}

wire::AlgorithmIdentifier Writer::algorithm(ByteView oid, ByteView parameters) {
    wire::AlgorithmIdentifier identifier{};
    identifier.algorithm = borrow<wire::OBJECT_IDENTIFIER_t>(oid);
    identifier.parameters = optional_any(parameters);
    return identifier;
}

}  // namespace keycodec::codec
