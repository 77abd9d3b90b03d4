// asn1c's descriptor tables, digested once into what the DER reader needs at each step.
#pragma once

#include <bitset>
#include <cstdint>
#include <vector>

#include "wire.hpp"

namespace keycodec::codec {

using Descriptor = wire::asn_TYPE_descriptor_t;

struct Type;

struct Member {
    const Type* type = nullptr;
    const char* name = "";
    std::size_t offset = 0;
    std::uint8_t tag = 0;  // the outermost; 0 for an untagged ANY or CHOICE
    bool explicit_tag = false;
    bool optional = false;
    bool pointer = false;
    bool has_further_terms = false;             // either of the next two
    std::vector<std::uint8_t> default_value{};  // its DER after the tag; empty if there is none
    wire::asn_constr_check_f* size_constraint = nullptr;
    std::bitset<256> first_octets{};  // of the elements that are meant as this member, constructed or not
};

struct Type {
    enum class Kind : std::uint8_t { sequence, list, choice, any, boolean, null, bit_string, octets };

    Descriptor* descriptor = nullptr;
    Kind kind = Kind::octets;
    std::uint8_t tag = 0;  // 0 for ANY and CHOICE
    std::size_t size = 0;  // of its struct
    std::size_t context_offset = 0;
    std::size_t presence_offset = 0;
    std::vector<Member> members;  // a list has one, for its elements
};

// The first call also makes asn1c's tables safe to share between threads, so every use of its runtime starts here.
const Type& type_of(Descriptor& descriptor);

// The same without the look-up.
template <Descriptor* Table>
const Type& type_of() {
    static const Type& type = type_of(*Table);
    return type;
}

}  // namespace keycodec::codec
