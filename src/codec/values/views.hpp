// Reads values out of asn1c's structs.
#pragma once

#include "codec/values/integer.hpp"
#include "wire.hpp"

namespace keycodec::codec {

// The contents of a string, an OID or an INTEGER; the whole encoding of an ANY.
template <class Primitive>
ByteView view(const Primitive& value) noexcept {
    return {value.buf, static_cast<std::size_t>(value.size)};
}

// Empty for a member that is absent.
template <class Primitive>
ByteView view(Primitive* value) noexcept {
    return value != nullptr ? view(*value) : ByteView{};
}

inline IntegerView integer(const wire::INTEGER_t& value) noexcept { return IntegerView(view(value)); }
inline IntegerView integer(const wire::INTEGER_t* value) noexcept { return IntegerView(view(value)); }

// Pointers to the elements of a SEQUENCE OF or SET OF; none for a member that is absent.
template <class List>
auto elements(const List* list) noexcept {
    using Span = std::span<std::remove_pointer_t<decltype(list->list.array)>>;
    return list != nullptr ? Span(list->list.array, static_cast<std::size_t>(list->list.count)) : Span();
}

// A BIT STRING, apart from the struct that it came in.
struct BitsView {
    BitsView() = default;
    explicit BitsView(ByteView whole_octets) noexcept : octets(whole_octets) {}
    explicit BitsView(const wire::BIT_STRING_t& value) noexcept : octets(view(value)), unused(value.bits_unused) {}

    ByteView octets;
    int unused = 0;
};

}  // namespace keycodec::codec
