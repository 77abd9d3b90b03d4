/// The generator fills these structs with what asn1c's tables omit. Everything here is for the library's use only.
#pragma once

#include <keycodec/bytes.hpp>

#if KEYCODEC_HAS_CXX20
namespace keycodec::codec {

struct Constraint {
    enum Operation : std::uint8_t {
        all_of,
        any_of,
        none_of,
        range,       // of a number, from `low` to `high`, which are the contents of INTEGERs; empty for MIN and MAX.
                     // For a REAL they are the contents of REALs, and it holds only for values in their base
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
    std::uint8_t outer_tags;         // the explicit tags that its holder puts around its type
    bool required_addition;          // of a SEQUENCE

    // For an open type, or a string that contains one; null for any other member. Each is empty if it is not known.
    const char* selector;  // the path of the member with the identifier, such as "algorithm.id"
    const char* field;     // such as "ATTRIBUTE.&Type"
};

// One use of a type. Uses that differ only in their constraints share a descriptor.
struct TypeTerms {
    void* descriptor;  // asn1c's
    const char* name;
    std::uint8_t universal_tag;  // its number; 0 for ANY and CHOICE
    bool is_list;
    bool only_a_tag;  // a SEQUENCE of one member that stands for an explicit tag
    bool owns_descriptor;
    bool secret;    // its name says that it is a private key
    int insertion;  // where later versions add members or items; -1 if it is not extensible
    std::span<const MemberTerms> members;
    std::span<const NamedNumber> names;
    const Constraint* constraint;
    const char* constraint_text;
    const Constraint* in_this_version;  // the constraint without its extension markers; null if it has none
};

struct NameTerms {
    const char* module;
    const char* name;
    std::uint32_t type;
    std::uint32_t layout;
    bool secret;
    bool listed;  // by asn1::Type::all
};

// An OID value of a module.
struct OidTerms {
    std::string_view octets;
    const char* name;
    int type;  // among the NameTerms, the one with a name like its own; or -1
};

// A type that an object pairs with an identifier.
struct PairTerms {
    std::uint8_t id_tag;  // universal
    std::string_view id;  // the contents
    const char* field;    // such as "ATTRIBUTE.&Type"
    bool usual;           // the field is its class's only one for a type, or is for parameters
    const char* module;   // of the NameTerms, in this unit or the bundled one
    const char* name;
};

// Modules that were compiled together.
struct Unit {
    std::span<const TypeTerms> types;
    std::span<const NameTerms> names;  // sorted by module, then by name
    std::span<const OidTerms> oids;
    std::span<const PairTerms> pairs;
};

class Schema;

// It is called once for each unit. The name changes with these structs, so that no other library links.
KEYCODEC_API const Schema& schema_for_release_1_3(const Unit& unit);

// While one lives, the library can find the types and OIDs of a service's unit by name.
class KEYCODEC_API LinkedUnit {
public:
    explicit LinkedUnit(const Schema& (*build)());
    LinkedUnit(const LinkedUnit&) = delete;
    LinkedUnit& operator=(const LinkedUnit&) = delete;
    ~LinkedUnit();

    [[nodiscard]] const Schema& schema() const { return schema_(); }

private:
    const Schema& (*schema_)();
};

}  // namespace keycodec::codec
#endif
