#include "codec/writer.hpp"

#include <algorithm>
#include <new>

#include "codec/structs.hpp"

namespace keycodec::codec {

// Not der_encode_to_buffer, which gives memcpy a null pointer for an empty string. The room is reserved first, so the
// callback can't throw through C. Every struct that gets here is complete, so only memory can run out.
Buffer encode(Descriptor& table, const void* value) {
    bundled_schema();
    void* structure = const_cast<void*>(value);
    const auto size = wire::der_encode(&table, structure, nullptr, nullptr).encoded;
    if (size < 0) throw std::bad_alloc();
    Buffer der;
    der.reserve(static_cast<std::size_t>(size));
    const auto append = [](const void* piece, std::size_t count, void* sink) {
        static_cast<Buffer*>(sink)->append(ByteView(static_cast<const std::uint8_t*>(piece), count));
        return 0;
    };
    if (wire::der_encode(&table, structure, append, &der).encoded != size) throw std::bad_alloc();
    return der;
}

Buffer encode_octet_string(ByteView bytes) {
    const auto value = octet_string(bytes);
    return encode(wire::asn_DEF_OCTET_STRING, &value);
}

Buffer encode_number(ByteView magnitude) {
    Writer writer;
    const auto value = writer.number(magnitude);
    return encode(wire::asn_DEF_INTEGER, &value);
}

Buffer encode_oid(const Oid& oid) {
    const auto value = object_id(oid);
    return encode(wire::asn_DEF_OBJECT_IDENTIFIER, &value);
}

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

ByteView Writer::keep(const Buffer& encoding) {
    auto* copy = static_cast<std::uint8_t*>(arena_.allocate(encoding.size()));
    std::ranges::copy(encoding.view(), copy);
    return {copy, encoding.size()};
}

wire::AlgorithmIdentifier Writer::algorithm(ByteView oid, ByteView parameters) {
    wire::AlgorithmIdentifier identifier{};
    identifier.algorithm = borrow<wire::OBJECT_IDENTIFIER_t>(oid);
    identifier.parameters = optional_any(parameters);
    return identifier;
}

// Sorts the elements by their encodings (X.690 §11.6), and writes those.
wire::asn_enc_rval_t encode_set_of(Descriptor* table, void* value, int tag_mode, wire::ber_tlv_tag_t tag,
                                   wire::asn_app_consume_bytes_f* sink, void* sink_state) try {
    const auto elements = stored_elements(value);
    if (sink == nullptr || elements.size() < 2)
        return wire::SEQUENCE_OF_encode_der(table, value, tag_mode, tag, sink, sink_state);
    std::vector<Buffer> encoded;
    std::size_t size = 0;
    for (const void* element : elements) size += encoded.emplace_back(encode(*table->elements->type, element)).size();
    std::ranges::sort(encoded, {}, [](const Buffer& one) { return text_of(one.view()); });
    const auto header = wire::der_write_tags(table, size, tag_mode, 1, tag, sink, sink_state);
    for (const Buffer& one : encoded) sink(one.view().data(), one.size(), sink_state);
    return {.encoded = header + static_cast<ssize_t>(size), .failed_type = nullptr, .structure_ptr = nullptr};
} catch (const std::bad_alloc&) {  // it must not unwind through C
    return {.encoded = -1, .failed_type = table, .structure_ptr = value};
}

wire::asn_enc_rval_t encode_choice(Descriptor* table, void* value, int tag_mode, wire::ber_tlv_tag_t tag,
                                   wire::asn_app_consume_bytes_f* sink, void* sink_state) {
    if (sink != nullptr || tag_mode == 0) return wire::CHOICE_encode_der(table, value, tag_mode, tag, sink, sink_state);
    auto outcome = wire::CHOICE_encode_der(table, value, 0, 0, nullptr, nullptr);
    if (outcome.encoded >= 0)
        outcome.encoded +=
            wire::der_write_tags(table, static_cast<std::size_t>(outcome.encoded), tag_mode, 1, tag, nullptr, nullptr);
    return outcome;
}

}  // namespace keycodec::codec
