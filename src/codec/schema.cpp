#include "codec/schema.hpp"

#include <algorithm>
#include <cstring>
#include <unordered_map>

#include "codec/tlv.hpp"
#include "codec/writer.hpp"

namespace keycodec::codec {
namespace {

using Kind = Type::Kind;

// asn1c packs a tag as (number << 2) | class.
bool is_universal(wire::ber_tlv_tag_t packed) { return (packed & 3U) == 0; }

std::uint8_t identifier_octet(wire::ber_tlv_tag_t packed, bool constructed) {
    return static_cast<std::uint8_t>((packed & 3U) << 6U | (constructed ? tag::constructed : 0U) | packed >> 2U);
}

template <class Specifics>
const Specifics& lay_out(Type& type, Kind kind) {
    const auto& specifics = *static_cast<const Specifics*>(type.descriptor->specifics);
    type.kind = kind;
    type.size = static_cast<std::size_t>(specifics.struct_size);
    type.context_offset = static_cast<std::size_t>(specifics.ctx_offset);
    return specifics;
}

std::pair<Kind, std::size_t> primitive_layout(std::uint8_t tag) {
    switch (tag) {
        case 0: return {Kind::any, sizeof(wire::ANY_t)};
        case tag::boolean: return {Kind::boolean, sizeof(wire::BOOLEAN_t)};
        case tag::null: return {Kind::null, sizeof(wire::NULL_t)};
        case tag::bit_string: return {Kind::bit_string, sizeof(wire::BIT_STRING_t)};
        default: return {Kind::octets, tag::is_string(tag) ? sizeof(wire::OCTET_STRING_t) : sizeof(wire::INTEGER_t)};
    }
}

bool is_false_by_default(const Descriptor& owner, const char* member) {
    return std::ranges::any_of(wire::false_by_default, [&](const auto& entry) {
        return entry.first->elements == owner.elements && std::strcmp(entry.second, member) == 0;
    });
}

// Encoded once, so that no input reaches asn1c's own comparison, which is undefined for a negative number.
Bytes default_of(const wire::asn_TYPE_member_t& element, const Descriptor& owner) {
    if (is_false_by_default(owner, element.name)) return {1, 0};
    void* value = nullptr;
    if (element.default_value == nullptr || element.default_value(1, &value) != 0) return {};
    const Buffer der = encode_resolved(*element.type, value);
    element.type->free_struct(element.type, value, 0);
    return to_bytes(der.view().subspan(1));
}

class Schema {
public:
    Schema() {
        for (Descriptor* descriptor : wire::all_types) add(*descriptor);
        for (Descriptor* descriptor :
             {&wire::asn_DEF_ANY, &wire::asn_DEF_BIT_STRING, &wire::asn_DEF_BOOLEAN, &wire::asn_DEF_INTEGER,
              &wire::asn_DEF_NULL, &wire::asn_DEF_OBJECT_IDENTIFIER, &wire::asn_DEF_OCTET_STRING}) {
            add(*descriptor);
        }
        for (auto& [descriptor, type] : types_) {
            if (descriptor->der_encoder == wire::SET_OF_encode_der) descriptor->der_encoder = encode_set_of;
            // Dates are carried. asn1c's encoder would rewrite a GeneralizedTime, or fail on one that it can't parse.
            if (type.tag == tag::generalized_time) descriptor->der_encoder = wire::OCTET_STRING_encode_der;
        }
    }

    [[nodiscard]] const Type& find(Descriptor& descriptor) const { return types_.at(&descriptor); }

private:
    const Type& add(Descriptor& descriptor) {
        const auto [entry, is_new] = types_.try_emplace(&descriptor);
        Type& type = entry->second;
        if (!is_new) return type;

        // An alias (X ::= INTEGER) copies its base into its global descriptor on first use, which would be a data
        // race. Freeing nothing is such a use.
        descriptor.free_struct(&descriptor, nullptr, 0);
        type.descriptor = &descriptor;
        describe(type);
        for (const auto& element :
             std::span(descriptor.elements, static_cast<std::size_t>(descriptor.elements_count))) {
            type.members.push_back(describe(element, descriptor));
        }
        return type;
    }

    static void describe(Type& type) {
        const Descriptor& descriptor = *type.descriptor;
        const auto encoder = descriptor.der_encoder;
        const bool list = encoder == wire::SEQUENCE_OF_encode_der || encoder == wire::SET_OF_encode_der;
        const bool sequence = encoder == wire::SEQUENCE_encode_der;
        // A type that is declared in place has its member's tag before its own.
        const std::span tags(descriptor.all_tags, static_cast<std::size_t>(descriptor.all_tags_count));
        const auto own = std::ranges::find_if(tags, is_universal);
        if (own != tags.end()) type.tag = identifier_octet(*own, list || sequence);
        if (sequence) {
            lay_out<wire::asn_SEQUENCE_specifics_t>(type, Kind::sequence);
        } else if (list) {
            lay_out<wire::asn_SET_OF_specifics_t>(type, Kind::list);
        } else if (encoder == wire::CHOICE_encode_der) {
            const auto& specifics = lay_out<wire::asn_CHOICE_specifics_t>(type, Kind::choice);
            type.presence_offset = static_cast<std::size_t>(specifics.pres_offset);
        } else {
            std::tie(type.kind, type.size) = primitive_layout(type.tag);
        }
    }

    Member describe(const wire::asn_TYPE_member_t& element, const Descriptor& owner) {
        const Type& type = add(*element.type);
        const bool tagged = element.tag != static_cast<wire::ber_tlv_tag_t>(-1) && !is_universal(element.tag);
        const bool explicit_tag = tagged && (element.tag_mode > 0 || type.tag == 0 || element.type->tags_count > 1);
        Member member{
            .type = &type,
            .name = element.name,
            .offset = static_cast<std::size_t>(element.memb_offset),
            .tag = tagged ? identifier_octet(element.tag, explicit_tag || tag::is_constructed(type.tag)) : type.tag,
            .explicit_tag = explicit_tag,
            .optional = element.optional != 0,
            .pointer = (element.flags & wire::ATF_POINTER) != 0,
            .default_value = default_of(element, owner),
            .size_constraint = type.tag == tag::octet_string ? element.memb_constraints : nullptr,
        };
        member.has_further_terms = !member.default_value.empty() || member.size_constraint != nullptr;
        if (member.tag != 0) {
            member.first_octets.set(member.tag).set(member.tag ^ tag::constructed);
        } else if (type.kind == Kind::any) {
            member.first_octets.set();
        } else {
            for (const Member& choice : type.members) member.first_octets |= choice.first_octets;
        }
        return member;
    }

    std::unordered_map<Descriptor*, Type> types_;
};

}  // namespace

const Type& type_of(Descriptor& descriptor) {
    static const Schema& schema = *new Schema;  // never destroyed: other threads may outlive main
    return schema.find(descriptor);
}

}  // namespace keycodec::codec
