// Fills asn1c's structs, and writes them with asn1c's encoder.
//
// That encoder writes a DEFAULT value if it is given one, so leave such a member null. It also trims a padded INTEGER
// in place, so those come from `Writer::number`, or unpadded from the reader.
#pragma once

#include "codec/schema/schema.hpp"
#include "codec/values/arena.hpp"
#include "codec/values/integer.hpp"
#include "codec/values/notes.hpp"
#include "codec/values/oid.hpp"
#include "wire.hpp"

namespace keycodec::codec {

// A string, OID, INTEGER or ANY that points at `bytes`.
template <class Primitive>
Primitive borrow(ByteView bytes) noexcept {
    static constexpr std::uint8_t nothing = 0;  // asn1c takes a null buffer for a missing value
    Primitive value{};
    value.buf = const_cast<std::uint8_t*>(bytes.empty() ? &nothing : bytes.data());
    value.size = static_cast<int>(bytes.size());
    return value;
}

inline wire::OCTET_STRING_t octet_string(ByteView bytes) noexcept { return borrow<wire::OCTET_STRING_t>(bytes); }
inline wire::BIT_STRING_t bit_string(ByteView bytes) noexcept { return borrow<wire::BIT_STRING_t>(bytes); }
inline wire::INTEGER_t as_read(const IntegerView& number) noexcept {
    return borrow<wire::INTEGER_t>(number.contents());
}
inline wire::OBJECT_IDENTIFIER_t object_id(const asn1::Oid& oid) noexcept {
    return borrow<wire::OBJECT_IDENTIFIER_t>(oid.contents());
}

// A SEQUENCE or a list whose contents are encoded already. They are written byte for byte, under the member's own tag.
template <class Struct>
Struct with_contents(ByteView contents) noexcept {
    Struct value{};
    ValueNotes(value._asn_ctx).keep_encoded_contents(contents);
    return value;
}

// The same, given the whole DER of such a value.
template <class Struct>
Struct carried(ByteView der) noexcept {
    return with_contents<Struct>(Outline(der).contents());
}

// Lets the encoder measure a value once, and not again for each level around it. Don't change it once it is encoded.
template <class Struct>
Struct measured_once() noexcept {
    Struct value{};
    ValueNotes(value._asn_ctx).allow_keeping_size();
    return value;
}

// The last two are those of a member that has a tag of its own.
Buffer encode(Descriptor& table, const void* value, int tag_mode = 0, wire::ber_tlv_tag_t tag = 0);

template <class Struct>
Buffer encode(const Struct& value) {
    static_assert(wire::descriptor<Struct> != nullptr, "an alias or a built-in type needs its table named");
    return encode(*wire::descriptor<Struct>, &value);
}

// For an alias or a built-in type.
template <class Primitive>
Buffer encode_as(Descriptor& table, const Primitive& value) {
    return encode(table, &value);
}

Buffer encode_octet_string(ByteView bytes);
Buffer encode_number(ByteView magnitude);
Buffer encode_oid(const asn1::Oid& oid);

// The DER of NULL.
ByteView encoded_null();

// Owns the parts of a struct that is being put together.
class Writer {
public:
    // From an unsigned big-endian number.
    wire::INTEGER_t number(ByteView magnitude);
    wire::INTEGER_t number(std::uint64_t value);

    // For an OPTIONAL member.
    template <class T>
    T* present(const T& value) {
        return arena_.make(value);
    }

    // Null if the bytes are empty.
    wire::INTEGER_t* optional_number(ByteView magnitude) {
        return magnitude.empty() ? nullptr : present(number(magnitude));
    }
    wire::BIT_STRING_t* optional_bits(ByteView bytes) { return bytes.empty() ? nullptr : present(bit_string(bytes)); }
    wire::ANY_t* optional_any(ByteView der) { return der.empty() ? nullptr : present(borrow<wire::ANY_t>(der)); }

    // Keeps an encoding alive for as long as this writer.
    ByteView keep(ByteView encoding) { return arena_.copy(encoding); }
    ByteView keep(const Buffer& encoding) { return keep(encoding.view()); }

    wire::AlgorithmIdentifier algorithm(ByteView oid, ByteView parameters);

    template <class List, class Element>
    List* list(const std::vector<Element*>& elements) {
        List* result = present(List{});
        result->list.array = static_cast<Element**>(arena_.allocate(elements.size() * sizeof(void*)));
        result->list.count = result->list.size = static_cast<int>(elements.size());
        std::copy(elements.begin(), elements.end(), result->list.array);
        return result;
    }

private:
    Arena arena_;
};

// What stands in the type's descriptor. For a constructed type it goes around asn1c's encoder, which would measure a
// value again for each level that holds it, and has no place for unknown members.
wire::der_type_encoder_f* encoder_for(const WireType& type) noexcept;

}  // namespace keycodec::codec
