// asn1c's descriptor tables and the modules' terms, digested once into what the DER reader needs at each step.
#pragma once

#include <bitset>
#include <keycodec/bytes.hpp>

#include "codec/type_terms.hpp"

namespace keycodec::codec {

using Descriptor = wire::asn_TYPE_descriptor_t;

struct Type;

struct Tag {
    std::uint8_t first = 0;    // identifier octet; 0 for an untagged ANY or CHOICE
    std::uint32_t number = 0;  // if it is above 30, and so follows in further octets

    bool operator==(const Tag&) const = default;
};

struct Member {
    const Type* type = nullptr;
    const char* name = "";
    std::size_t offset = 0;
    Tag tag{};  // the outermost
    bool explicit_tag = false;
    bool optional = false;
    bool pointer = false;
    bool has_further_terms = false;  // either of the next two
    bool foreign = false;
    ByteView default_value{};

    // Of the elements that are meant as this member, constructed or not. The list is empty for an ANY.
    std::bitset<256> first_octets{};
    std::vector<Tag> high_tags{};
};

struct Type {
    enum class Kind : std::uint8_t { sequence, list, set, choice, any, boolean, null, bit_string, octets };

    Descriptor* descriptor = nullptr;
    const TypeTerms* terms = nullptr;
    Kind kind = Kind::octets;
    Tag tag{};
    std::uint8_t universal = 0;  // the number of the tag that it would have without one of its own
    bool has_terms = false;      // more is asked of a value than its framing and its number of elements
    bool needs_struct = false;   // a constraint in or below it looks at members or elements
    bool extensible = false;
    std::size_t size = 0;  // of its struct
    std::size_t context_offset = 0;
    std::size_t presence_offset = 0;
    std::size_t fewest = 0;  // elements of a list
    std::size_t most = SIZE_MAX;
    std::vector<Member> members;  // a list has one, for its elements
};

// The first call also makes asn1c's tables safe to share between threads, so every use of its runtime starts here.
const Type& type_of(Descriptor& descriptor);
const Type& type_at(std::size_t index);

// The same without the look-up.
template <Descriptor* Table>
const Type& type_of() {
    static const Type& type = type_of(*Table);
    return type;
}

// Sorted by module, then by name.
std::span<const NamedType> named_types() noexcept;

// Null if no module names it.
const NamedOid* find_named_oid(ByteView oid) noexcept;

}  // namespace keycodec::codec
