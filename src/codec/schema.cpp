#include "codec/schema.hpp"

#include <algorithm>
#include <unordered_map>

#include "codec/tlv.hpp"
#include "codec/writer.hpp"
#include "terms.hpp"

namespace keycodec::codec {
namespace {

using Kind = Type::Kind;

// asn1c packs a tag as (number << 2) | class.
Tag unpack(wire::ber_tlv_tag_t packed, bool constructed) {
    if (packed == static_cast<wire::ber_tlv_tag_t>(-1)) return {};
    const std::uint32_t number = packed >> 2U;
    const bool high = number >= tag::number_mask;
    return {static_cast<std::uint8_t>((packed & 3U) << 6U | (constructed ? tag::constructed : 0U) |
                                      (high ? tag::number_mask : number)),
            high ? number : 0};
}

template <class Specifics>
const Specifics& lay_out(Type& type, Kind kind) {
    const auto& specifics = *static_cast<const Specifics*>(type.descriptor->specifics);
    type.kind = kind;
    type.size = static_cast<std::size_t>(specifics.struct_size);
    type.context_offset = static_cast<std::size_t>(specifics.ctx_offset);
    return specifics;
}

std::pair<Kind, std::size_t> primitive_layout(std::uint8_t universal) {
    switch (universal) {
        case 0: return {Kind::any, sizeof(wire::ANY_t)};
        case tag::boolean: return {Kind::boolean, sizeof(wire::BOOLEAN_t)};
        case tag::null: return {Kind::null, sizeof(wire::NULL_t)};
        case tag::bit_string: return {Kind::bit_string, sizeof(wire::BIT_STRING_t)};
        default:
            return {Kind::octets, tag::is_string(universal) ? sizeof(wire::OCTET_STRING_t) : sizeof(wire::INTEGER_t)};
    }
}

// SIZE (a..b) on a list, which nearly every list has, needs no more than a count.
bool take_simple_size(const Constraint& constraint, Type& type) {
    if (type.kind != Kind::list || constraint.operation != Constraint::size ||
        constraint.parts[0].operation != Constraint::range)
        return false;
    type.fewest = Integer(bytes_of(constraint.parts[0].low)).value().value_or(0);
    type.most = Integer(bytes_of(constraint.parts[0].high)).value().value_or(SIZE_MAX);
    return true;
}

void describe(const TypeTerms& terms, Type& type) {
    Descriptor& descriptor = *terms.descriptor;
    // An alias (X ::= INTEGER) copies its base into its global descriptor on first use, which would be a data race.
    // Freeing nothing is such a use.
    descriptor.free_struct(&descriptor, nullptr, 0);
    type.descriptor = &descriptor;
    type.terms = &terms;
    type.universal = terms.universal_tag;
    type.extensible = terms.insertion >= 0;
    const auto encoder = descriptor.der_encoder;
    if (encoder == wire::SEQUENCE_encode_der) {
        lay_out<wire::asn_SEQUENCE_specifics_t>(type, Kind::sequence);
    } else if (encoder == wire::SEQUENCE_OF_encode_der || encoder == wire::SET_OF_encode_der) {
        lay_out<wire::asn_SET_OF_specifics_t>(type, Kind::list);
    } else if (encoder == wire::SET_encode_der) {
        lay_out<wire::asn_SET_specifics_t>(type, Kind::set);
    } else if (encoder == wire::CHOICE_encode_der) {
        type.presence_offset =
            static_cast<std::size_t>(lay_out<wire::asn_CHOICE_specifics_t>(type, Kind::choice).pres_offset);
    } else {
        std::tie(type.kind, type.size) = primitive_layout(type.universal);
    }
    if (descriptor.tags_count > 0) type.tag = unpack(descriptor.tags[0], type.kind <= Kind::set);

    const bool constrained = terms.constraint != nullptr && !take_simple_size(*terms.constraint, type);
    const bool is_text = type.universal >= tag::utf8_string && tag::is_string(type.universal);
    type.needs_struct = constrained && type.kind <= Kind::choice;
    type.has_terms = constrained || is_text || (!terms.names.empty() && type.universal != tag::integer);
}

void add_first_tags(const Member& from, Member& to) {
    if (from.tag.first != 0) {
        to.first_octets.set(from.tag.first).set(from.tag.first ^ tag::constructed);
        if (from.tag.number != 0) to.high_tags.push_back({tag::primitive(from.tag.first), from.tag.number});
    } else if (from.type->kind == Kind::any) {
        to.first_octets.set();
    } else {
        for (const Member& alternative : from.type->members) add_first_tags(alternative, to);
    }
}

void replace_encoder(const Type& type) {
    auto& encoder = type.descriptor->der_encoder;
    if (encoder == wire::SET_OF_encode_der) encoder = encode_set_of;
    if (encoder == wire::CHOICE_encode_der) encoder = encode_choice;
    // Dates are carried. asn1c's encoder would rewrite a GeneralizedTime, or fail on one that it can't parse.
    if (type.universal == tag::generalized_time) encoder = wire::OCTET_STRING_encode_der;
}

class Schema {
public:
    Schema() : types_(std::size(terms::types)) {
        for (std::size_t i = 0; i < types_.size(); ++i) describe(terms::types[i], types_[i]);
        for (Type& type : types_) {
            add_members(type);
            replace_encoder(type);
            if (type.terms->owns_descriptor || !owners_.contains(type.descriptor)) owners_[type.descriptor] = &type;
        }
        for (bool changed = true; std::exchange(changed, false);) {
            for (Type& type : types_) {
                const auto needs_it = [](const Member& member) { return member.type->needs_struct; };
                if (!type.needs_struct && std::ranges::any_of(type.members, needs_it))
                    changed = type.needs_struct = true;
            }
        }
        for (Type& type : types_) {
            for (Member& member : type.members) add_first_tags(member, member);
        }
    }

    [[nodiscard]] const Type& find(Descriptor& descriptor) const { return *owners_.at(&descriptor); }
    [[nodiscard]] const Type& at(std::size_t index) const noexcept { return types_[index]; }

private:
    void add_members(Type& owner) const {
        const wire::asn_TYPE_member_t* element = owner.descriptor->elements;
        owner.members.reserve(owner.terms->members.size());
        for (const MemberTerms& terms : owner.terms->members) {
            const Type& type = types_[terms.type];
            const bool explicit_tag = element->tag_mode > 0;
            owner.members.push_back({
                .type = &type,
                .name = terms.name,
                .offset = static_cast<std::size_t>(element->memb_offset),
                .tag = element->tag_mode == 0 ? type.tag : unpack(element->tag, explicit_tag || type.kind <= Kind::set),
                .explicit_tag = explicit_tag,
                .optional = terms.optional,
                .pointer = (element->flags & wire::ATF_POINTER) != 0,
                .has_further_terms = terms.foreign || !terms.default_value.empty(),
                .foreign = terms.foreign,
                .default_value = bytes_of(terms.default_value),
            });
            ++element;
        }
    }

    std::vector<Type> types_;
    std::unordered_map<Descriptor*, const Type*> owners_;
};

const Schema& schema() {
    static const Schema& built = *new Schema;  // never destroyed: other threads may outlive main
    return built;
}

}  // namespace

const Type& type_of(Descriptor& descriptor) { return schema().find(descriptor); }
const Type& type_at(std::size_t index) { return schema().at(index); }

std::span<const NamedType> named_types() noexcept { return terms::named_types; }

const NamedOid* find_named_oid(ByteView oid) noexcept {
    const auto* const found = std::ranges::find(terms::named_oids, text_of(oid), &NamedOid::octets);
    return found != std::end(terms::named_oids) ? found : nullptr;
}

}  // namespace keycodec::codec
