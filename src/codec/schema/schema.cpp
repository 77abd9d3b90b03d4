#include "codec/schema/schema.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "codec/read/der_reader.hpp"
#include "codec/values/integer.hpp"
#include "codec/write/writer.hpp"
#include "terms.hpp"

namespace keycodec::codec {
namespace {

using Kind = WireType::Kind;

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
const Specifics& lay_out(WireType& type, Kind kind) {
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

// SIZE (a..b), which nearly every list and text has, needs no more than a count.
bool take_simple_size(const Constraint& constraint, WireType& type) {
    if ((type.kind != Kind::list && !tag::is_text(type.universal)) || constraint.operation != Constraint::size ||
        constraint.parts[0].operation != Constraint::range)
        return false;
    type.fewest = IntegerView(bytes_of(constraint.parts[0].low)).value().value_or(0);
    type.most = IntegerView(bytes_of(constraint.parts[0].high)).value().value_or(SIZE_MAX);
    return true;
}

// A bundled descriptor whose functions serve this type too.
const Descriptor& model_for(const TypeTerms& terms) noexcept {
    switch (terms.universal_tag) {
        case 0: return terms.members.empty() ? wire::asn_DEF_ANY : wire::asn_DEF_Name;
        case tag::primitive(tag::sequence): return terms.is_list ? wire::asn_DEF_Extensions : wire::asn_DEF_Extension;
        case tag::primitive(tag::set):
            return terms.is_list ? wire::asn_DEF_RelativeDistinguishedName : wire::asn_DEF_PersonalName;
        case tag::boolean: return wire::asn_DEF_BOOLEAN;
        case tag::null: return wire::asn_DEF_NULL;
        case tag::bit_string: return wire::asn_DEF_BIT_STRING;
        case tag::integer:
        case tag::enumerated: return wire::asn_DEF_INTEGER;
        case tag::real:
        case tag::oid:
        case tag::relative_oid: return wire::asn_DEF_OBJECT_IDENTIFIER;
        default: return wire::asn_DEF_OCTET_STRING;
    }
}

// Only the bundled unit is compiled with asn1c's runtime. The others' descriptors come without functions.
void fill_in_functions(const TypeTerms& terms, Descriptor& descriptor) noexcept {
    const Descriptor& model = model_for(terms);
    descriptor.free_struct = model.free_struct;
    descriptor.ber_decoder = model.ber_decoder;
    descriptor.der_encoder = model.der_encoder;
    descriptor.outmost_tag = model.outmost_tag;
    if (model.elements == nullptr) descriptor.specifics = model.specifics;
}

void describe(const TypeTerms& terms, WireType& type) {
    Descriptor& descriptor = *static_cast<Descriptor*>(terms.descriptor);
    if (descriptor.free_struct == nullptr) fill_in_functions(terms, descriptor);
    // An alias (X ::= INTEGER) copies its base into its global descriptor on first use, which would be a data race.
    // Freeing nothing is such a use.
    descriptor.free_struct(&descriptor, nullptr, 0);
    type.descriptor = &descriptor;
    type.terms = &terms;
    type.universal = terms.universal_tag;
    type.only_a_tag = terms.only_a_tag;
    type.extensible = terms.insertion >= 0;
    if (terms.is_list) {
        lay_out<wire::asn_SET_OF_specifics_t>(type, Kind::list);
    } else if (type.universal == tag::primitive(tag::sequence)) {
        lay_out<wire::asn_SEQUENCE_specifics_t>(type, Kind::sequence);
    } else if (type.universal == tag::primitive(tag::set)) {
        lay_out<wire::asn_SET_specifics_t>(type, Kind::set);
    } else if (!terms.members.empty()) {
        type.presence_offset =
            static_cast<std::size_t>(lay_out<wire::asn_CHOICE_specifics_t>(type, Kind::choice).pres_offset);
    } else {
        std::tie(type.kind, type.size) = primitive_layout(type.universal);
    }
    if (descriptor.tags_count > 0) type.tag = unpack(descriptor.tags[0], type.kind <= Kind::set);

    const bool constrained =
        (terms.constraint != nullptr && !take_simple_size(*terms.constraint, type)) || terms.in_this_version != nullptr;
    type.is_plain_text = !constrained && tag::is_text(type.universal) && !tag::is_time(type.universal);
    type.holds_any = type.kind == Kind::any;
    type.needs_struct = constrained && type.kind <= Kind::choice;
    type.has_terms =
        constrained || tag::is_text(type.universal) || (!terms.names.empty() && type.universal != tag::integer);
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

bool takes_unknown_alternative(const Member& member) noexcept {
    return member.tag.first == 0 && member.type->kind == Kind::choice &&
           (member.type->extensible || std::ranges::any_of(member.type->members, takes_unknown_alternative));
}

// The members that can stand where the one at `index` does. In a SEQUENCE those are the optional ones around it, and
// the first required one after them.
std::span<const Member> rivals_at(const WireType& owner, std::size_t index) noexcept {
    const std::span members(owner.members);
    if (owner.kind != Kind::sequence) return members;
    std::size_t first = index;
    std::size_t last = index;
    while (first > 0 && members[first - 1].optional) --first;
    while (last < members.size() && members[last++].optional) continue;
    return members.subspan(first, last - first);
}

// An untagged CHOICE with an extension marker gets the tags that no other member there has (X.680 §52.7). If its holder
// takes unknown members at the same place, they stay the holder's.
void add_unknown_tags(const WireType& owner, Member& member) {
    const auto rivals = rivals_at(owner, static_cast<std::size_t>(&member - owner.members.data()));
    if (!takes_unknown_alternative(member) ||
        (owner.extensible &&
         rivals_at(owner, static_cast<std::size_t>(owner.terms->insertion)).data() == rivals.data()))
        return;
    Member others;
    for (const Member& rival : rivals) {
        if (&rival != &member) add_first_tags(rival, others);
    }
    member.first_octets |= ~others.first_octets;
    for (std::size_t first = tag::number_mask; first < member.first_octets.size(); first += tag::constructed)
        member.first_octets.set(first);
    member.high_tags = others.high_tags;
    member.high_tags_are_of_others = true;
}

// Sets the flag of each type that has a member whose type has it.
void pass_upward(std::vector<WireType>& types, bool WireType::*flag) {
    const auto has_it = [&](const Member& member) { return member.type->*flag; };
    for (bool changed = true; std::exchange(changed, false);) {
        for (WireType& type : types) {
            if (!(type.*flag) && std::ranges::any_of(type.members, has_it)) changed = type.*flag = true;
        }
    }
}

}  // namespace

Schema::Schema(const Unit& unit) : types_(unit.types.size()), pairs_(unit.pairs.begin(), unit.pairs.end()) {
    for (std::size_t i = 0; i < types_.size(); ++i) {
        describe(unit.types[i], types_[i]);
        types_[i].first_of_unit = types_.data();
    }
    for (WireType& type : types_) {
        add_members(type);
        type.descriptor->der_encoder = encoder_for(type);
        if (type.terms->owns_descriptor || !owners_.contains(type.descriptor)) owners_[type.descriptor] = &type;
    }
    pass_upward(types_, &WireType::needs_struct);
    pass_upward(types_, &WireType::has_defaults);
    pass_upward(types_, &WireType::holds_any);
    for (WireType& type : types_) {
        for (Member& member : type.members) add_first_tags(member, member);
        for (Member& member : type.members) add_unknown_tags(type, member);
    }
    defaults_ = std::make_unique<DerReader>(ByteView(), Limits{.nesting = 256}, ReaderOptions{.keep_unknown = true});
    for (WireType& type : types_) {
        for (Member& member : type.members) {
            if (!member.default_value.empty()) member.default_struct = defaults_->read_default(member);
        }
    }
    names_.reserve(unit.names.size());
    for (const NameTerms& one : unit.names)
        names_.push_back({one.module, one.name, &types_[one.type], one.layout, one.secret, one.listed, this});
    by_layout_.reserve(names_.size());
    for (const NamedType& one : names_) by_layout_.emplace(one.layout, &one);
    oids_.reserve(unit.oids.size());
    for (const OidTerms& one : unit.oids)
        oids_.push_back({one.octets, one.name, one.type >= 0 ? &names_[static_cast<std::size_t>(one.type)] : nullptr});
    std::ranges::stable_sort(oids_, {}, &NamedOid::octets);
    std::ranges::stable_sort(pairs_, {}, &PairTerms::id);
}

Schema::~Schema() = default;

void Schema::add_members(WireType& owner) const {
    const wire::asn_TYPE_member_t* element = owner.descriptor->elements;
    owner.members.reserve(owner.terms->members.size());
    for (const MemberTerms& terms : owner.terms->members) {
        const WireType& type = types_[terms.type];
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
            .terms = &terms,
        });
        owner.has_defaults |= !terms.default_value.empty();
        if (terms.required_addition) owner.past_required_additions = owner.members.size();
        ++element;
    }
}

const WireType* Schema::find(Descriptor& descriptor) const noexcept {
    const auto found = owners_.find(&descriptor);
    return found != owners_.end() ? found->second : nullptr;
}

const NamedType* Schema::find(std::string_view module, std::string_view name) const noexcept {
    const auto found = std::ranges::lower_bound(names_, std::pair(module, name), {}, &NamedType::names);
    return found != names_.end() && found->names() == std::pair(module, name) ? &*found : nullptr;
}

// Every call of `decode` and `encode` comes here, and few types share a layout's number.
const NamedType* Schema::find(const char* module, const char* name, std::uint32_t layout) const noexcept {
    for (auto [one, end] = by_layout_.equal_range(layout); one != end; ++one) {
        if (std::strcmp(one->second->name, name) == 0 && std::strcmp(one->second->module, module) == 0)
            return one->second;
    }
    return nullptr;
}

const NamedOid* Schema::find_oid(ByteView oid) const noexcept {
    const auto found = std::ranges::lower_bound(oids_, text_of(oid), {}, &NamedOid::octets);
    return found != oids_.end() && found->octets == text_of(oid) ? &*found : nullptr;
}

std::span<const PairTerms> Schema::find_pairs(ByteView id) const noexcept {
    return {std::ranges::lower_bound(pairs_, text_of(id), {}, &PairTerms::id),
            std::ranges::upper_bound(pairs_, text_of(id), {}, &PairTerms::id)};
}

const Member* WireType::member_at_marker(ByteView rest, std::size_t first) const noexcept {
    const auto rivals = rivals_at(*this, static_cast<std::size_t>(terms->insertion));
    const auto found = std::ranges::find_if(
        rivals, [&](const Member& member) { return &member >= members.data() + first && member.accepts(rest); });
    return found != rivals.end() ? &*found : nullptr;
}

ListType::ListType(const NamedType& element, const char* name) : named_(element) {
    const bool is_set = std::string_view(name) == "SET OF";
    terms_.descriptor = &descriptor_;
    terms_.name = named_.name = name;
    terms_.universal_tag = tag::primitive(is_set ? tag::set : tag::sequence);
    terms_.is_list = true;
    terms_.insertion = -1;
    descriptor_ = model_for(terms_);
    descriptor_.name = name;
    descriptor_.elements = &slot_;
    slot_.type = element.type->descriptor;
    describe(terms_, type_);
    type_.has_defaults = element.type->has_defaults;
    type_.members.push_back({.type = element.type, .tag = element.type->tag, .pointer = true, .terms = &member_terms_});
    named_.type = &type_;
}

// No schema is ever destroyed: other threads may outlive main.
const Schema& bundled_schema() {
    static const Schema& built = *new Schema(terms::unit);
    return built;
}

const Schema& schema_for_release_1_3(const Unit& unit) {
    bundled_schema();  // its descriptors are copied from, so they must be final
    return *new Schema(unit);
}

const WireType& type_of(Descriptor& descriptor) {
    if (const WireType* bundled = bundled_schema().find(descriptor)) return *bundled;
    const WireType* own = own_schema().find(descriptor);
    return own != nullptr ? *own : *own_schema().find(descriptor.xml_tag, descriptor.name)->type;
}

const NamedType* find_named_type(std::string_view module, std::string_view name) {
    const NamedType* found = bundled_schema().find(module, name);
    return found != nullptr ? found : own_schema().find(module, name);
}

const NamedOid* find_named_oid(ByteView oid) noexcept {
    const NamedOid* found = bundled_schema().find_oid(oid);
    return found != nullptr ? found : own_schema().find_oid(oid);
}

const NamedOid* find_oid_by_name(std::string_view name) noexcept {
    for (const Schema* schema : {&bundled_schema(), &own_schema()}) {
        for (const NamedOid& one : schema->oids()) {
            if (equal_ignoring_case(one.name, name)) return &one;
        }
    }
    return nullptr;
}

}  // namespace keycodec::codec
