// What the modules say and asn1c's tables do not. The generator writes the values, in terms.hpp.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "wire.hpp"

namespace keycodec::codec {

struct Constraint {
    enum Operation : std::uint8_t {
        all_of,
        any_of,
        none_of,
        range,       // of a number, from `low` to `high`, which are the contents of INTEGERs; empty for MIN and MAX
        equal,       // the contents are `low`
        size,        // the one part holds for the number of octets, bits, characters or elements
        alphabet,    // it holds for the number of each character
        each,        // it holds for each element
        member,      // it holds for the member at `index`, if that is there or has a DEFAULT
        present,     // the member at `index` is there
        containing,  // the string holds a value of the type at `index`
    };

    Operation operation;
    std::span<const Constraint> parts;
    std::string_view low;
    std::string_view high;
    std::uint32_t index;
};

struct NamedNumber {
    const char* name;
    std::int64_t number;
};

struct MemberTerms {
    const char* name;
    std::uint32_t type;  // an index into all the TypeTerms
    bool optional;
    bool foreign;                    // added to a type that the library writes anew, and would leave it out of
    std::string_view default_value;  // the member's whole DER; empty if it has no DEFAULT
};

// One use of a type. Uses that differ only in their constraints share a descriptor.
struct TypeTerms {
    wire::asn_TYPE_descriptor_t* descriptor;
    const char* name;
    std::uint8_t universal_tag;  // its number; 0 for ANY and CHOICE
    bool only_a_tag;             // a SEQUENCE of one member that stands for an explicit tag
    bool owns_descriptor;
    int insertion;  // where later versions add members or items; -1 if it is not extensible
    std::span<const MemberTerms> members;
    std::span<const NamedNumber> names;
    const Constraint* constraint;
    const char* constraint_text;
};

struct NamedType {
    const char* module;
    const char* name;
    std::uint32_t type;
    std::uint32_t layout;
    bool secret;
};

// An OID value of a module, and the type that goes by a name like its own, if there is one.
struct NamedOid {
    std::string_view octets;
    const char* name;
    const NamedType* type;
};

}  // namespace keycodec::codec
