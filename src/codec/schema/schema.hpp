// What the DER reader needs to know about each type, worked out once from asn1c's descriptors and the type's terms.
// A type's terms are what its module says and asn1c leaves out: constraints, DEFAULTs and names.
#pragma once

#include <algorithm>
#include <bitset>
#include <keycodec/asn1_unit.hpp>
#include <memory>
#include <unordered_map>

#include "codec/tlv/tlv.hpp"
#include "wire.hpp"

namespace keycodec::codec {

using Descriptor = wire::asn_TYPE_descriptor_t;

struct WireType;
class DerReader;

struct Tag {
    std::uint8_t first = 0;    // identifier octet; 0 for an untagged ANY or CHOICE
    std::uint32_t number = 0;  // if it is above 30, and so follows in further octets

    bool operator==(const Tag&) const = default;
};

// The tag of the first element, without its constructed flag.
inline Tag tag_at(ByteView rest) noexcept { return {tag::primitive(rest[0]), tag::high_number(rest)}; }

struct Member {
    // Whether the element at the start is meant as this member. The constructed flag is judged later.
    [[nodiscard, gnu::always_inline]] bool accepts(ByteView rest) const noexcept {
        if (!first_octets[rest[0]]) return false;
        if ((rest[0] & tag::number_mask) != tag::number_mask || high_tags.empty()) return true;
        return (std::ranges::count(high_tags, tag_at(rest)) != 0) != high_tags_are_of_others;
    }

    const WireType* type = nullptr;
    const char* name = "";
    std::size_t offset = 0;
    Tag tag{};  // the outermost
    bool explicit_tag = false;
    bool optional = false;
    bool pointer = false;
    bool has_further_terms = false;  // either of the next two
    bool foreign = false;
    ByteView default_value{};
    const void* default_struct = nullptr;  // that value as the reader stores it
    const MemberTerms* terms = nullptr;

    // Of the elements that are meant as this member, constructed or not. The list is empty for an ANY.
    std::bitset<256> first_octets{};
    std::vector<Tag> high_tags{};
    bool high_tags_are_of_others = false;  // it takes all but those
};

struct WireType {
    enum class Kind : std::uint8_t { sequence, list, set, choice, any, boolean, null, bit_string, octets };

    // For an extensible type: the known member that the element is taken for, if it stands where unknown ones may.
    // The members before `first` don't count: a required addition has come after them, so their tags are free again.
    [[nodiscard]] const Member* member_at_marker(ByteView rest, std::size_t first) const noexcept;

    // The index of the member with that name, or else the number of members.
    [[nodiscard]] std::size_t index_of(std::string_view name) const noexcept {
        return static_cast<std::size_t>(std::ranges::find(members, name, &Member::name) - members.begin());
    }

    Descriptor* descriptor = nullptr;
    const TypeTerms* terms = nullptr;
    const WireType* first_of_unit = nullptr;  // which a constraint's index counts from
    Kind kind = Kind::octets;
    Tag tag{};
    std::uint8_t universal = 0;  // the number of the tag that it would have without one of its own
    bool has_terms = false;      // more is asked of a value than its framing and its number of elements
    bool needs_struct = false;   // a constraint in or below it looks at members or elements
    bool is_plain_text = false;  // no more is asked of it than its alphabet and its number of characters
    bool extensible = false;
    bool only_a_tag = false;    // as in its terms
    bool has_defaults = false;  // in or below it
    bool holds_any = false;     // in or below it
    std::size_t size = 0;       // of its struct
    std::size_t context_offset = 0;
    std::size_t presence_offset = 0;
    std::size_t past_required_additions = 0;  // the index after the last of them
    std::size_t fewest = 0;                   // elements of a list, or characters of a plain text
    std::size_t most = SIZE_MAX;
    std::vector<Member> members;  // a list has one, for its elements
};

struct NamedType {
    [[nodiscard]] std::pair<std::string_view, std::string_view> names() const noexcept { return {module, name}; }

    const char* module;
    const char* name;
    const WireType* type;
    std::uint32_t layout;
    bool secret;
    bool listed;
    const Schema* schema;
};

struct NamedOid {
    std::string_view octets;
    const char* name;
    const NamedType* type;  // that goes by a name like its own, if there is one
};

// The types of one unit. Making it also makes asn1c's tables safe to share between threads.
class Schema {
public:
    explicit Schema(const Unit& unit);
    Schema(const Schema&) = delete;
    Schema& operator=(const Schema&) = delete;
    ~Schema();

    // Each is null if there is none.
    [[nodiscard]] const WireType* find(Descriptor& descriptor) const noexcept;
    [[nodiscard]] const NamedType* find(std::string_view module, std::string_view name) const noexcept;
    [[nodiscard]] const NamedType* find(const char* module, const char* name, std::uint32_t layout) const noexcept;
    [[nodiscard]] const NamedOid* find_oid(ByteView oid) const noexcept;

    [[nodiscard]] std::span<const NamedType> names() const noexcept { return names_; }
    [[nodiscard]] std::span<const NamedOid> oids() const noexcept { return oids_; }

    // The information objects with that identifier. Those that have a name come first.
    [[nodiscard]] std::span<const PairTerms> find_pairs(ByteView id) const noexcept;

private:
    void add_members(WireType& owner) const;

    std::vector<WireType> types_;
    std::unordered_map<Descriptor*, const WireType*> owners_;
    std::vector<NamedType> names_;
    std::unordered_multimap<std::uint32_t, const NamedType*> by_layout_;
    std::vector<NamedOid> oids_;    // sorted
    std::vector<PairTerms> pairs_;  // sorted
    std::unique_ptr<DerReader> defaults_;
};

// A SEQUENCE OF or SET OF that no module names, made for one call.
class ListType {
public:
    ListType(const NamedType& element, const char* name);
    ListType(const ListType&) = delete;
    ListType& operator=(const ListType&) = delete;
    ~ListType() = default;

    [[nodiscard]] const NamedType& named() const noexcept { return named_; }

private:
    wire::asn_TYPE_member_t slot_{};
    Descriptor descriptor_{};
    MemberTerms member_terms_{};
    TypeTerms terms_{};
    WireType type_;
    NamedType named_;
};

// Every use of asn1c's runtime starts with a schema. These two are the library's: the generator defines the second,
// for the option `modules`.
const Schema& bundled_schema();
const Schema& own_schema();

// Takes a descriptor of either of those schemas, or a placeholder.
const WireType& type_of(Descriptor& descriptor);

// The same without the look-up.
template <Descriptor* Table>
const WireType& type_of() {
    static const WireType& type = type_of(*Table);
    return type;
}

// These look in both of the library's schemas.
const NamedType* find_named_type(std::string_view module, std::string_view name);
const NamedOid* find_named_oid(ByteView oid) noexcept;
const NamedOid* find_oid_by_name(std::string_view name) noexcept;  // in any letter case, and in linear time

}  // namespace keycodec::codec
