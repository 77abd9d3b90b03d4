#include "present/opener.hpp"

#include "codec/schema/linked.hpp"

namespace keycodec::present {
namespace {

using codec::Cursor;
using Kind = codec::WireType::Kind;
namespace tag = codec::tag;

struct Identifier {
    std::uint8_t tag = 0;  // 0 if there is none
    ByteView contents{};
};

// `path` is such as "algorithm.id".
Identifier identifier_at(const Cursor& owner, std::string_view path) {
    if (path.empty())
        return owner.type().kind == Kind::octets ? Identifier{owner.type().universal, owner.octets()} : Identifier{};
    const std::string_view name = path.substr(0, path.find('.'));
    const std::size_t index = owner.type().index_of(name);
    const auto member = index < owner.type().members.size() ? owner.member(index) : std::nullopt;
    return member ? identifier_at(*member, path.substr(std::min(name.size() + 1, path.size()))) : Identifier{};
}

// Where the module does not name the member, it is the nearest OID before the value.
Identifier identifier_of(const Cursor& value, std::string_view selector) {
    for (const Cursor* step = &value; step->parent() != nullptr; step = step->parent()) {
        const Cursor& owner = *step->parent();
        if (owner.type().kind != Kind::sequence && owner.type().kind != Kind::set) continue;
        if (!selector.empty()) {
            if (const Identifier found = identifier_at(owner, selector); found.tag != 0) return found;
            continue;
        }
        for (std::size_t i = step->index(); i-- > 0;) {
            const auto member = owner.member(i);
            if (member && member->type().universal == tag::oid) return {tag::oid, member->octets()};
        }
        break;
    }
    return {};
}

// The type that a CONTAINING names outright, or null.
const codec::WireType* contained_type(const codec::WireType& string, const codec::Constraint* constraint) noexcept {
    if (constraint == nullptr) return nullptr;
    if (constraint->operation == codec::Constraint::containing) return &string.first_of_unit[constraint->index];
    for (const codec::Constraint& part : constraint->parts) {
        const auto* found =
            constraint->operation == codec::Constraint::all_of ? contained_type(string, &part) : nullptr;
        if (found != nullptr) return found;
    }
    return nullptr;
}

std::string_view without_class(std::string_view field) noexcept { return field.substr(field.find('.') + 1); }

// How well an object fits a member of that field: 0 for its own class, 1 for a field of the same name, 2 for any other.
std::optional<int> rank_of(const codec::PairTerms& pair, const Identifier& id, std::string_view field) noexcept {
    if (pair.id_tag != id.tag) return std::nullopt;
    if (pair.field == field) return 0;
    if (id.tag != tag::oid) return std::nullopt;  // only an OID means the same in every class
    if (without_class(pair.field) == without_class(field)) return 1;
    return pair.usual && without_class(field) != "&ExtnType" ? std::optional(2) : std::nullopt;
}

// The field of a class that gives the member its type, if one is known.
std::string_view field_of(const codec::MemberTerms& member) {
    if (member.selector != nullptr) return member.field;
    return std::string_view(member.name) == "extnValue" ? "EXTENSION.&ExtnType" : "";
}

const codec::NamedType* type_of(const codec::PairTerms& pair, const codec::Schema& schema) {
    const codec::NamedType* named = schema.find(pair.module, pair.name);
    return named != nullptr ? named : codec::bundled_schema().find(pair.module, pair.name);
}

}  // namespace

Opener::Opener(const codec::Schema& schema, const asn1::detail::Reading& reading, Error (*reword)(const Error&))
    : schemas_(codec::program_schemas()), reading_(reading), reword_(reword) {
    std::erase(schemas_, &schema);
    schemas_.insert(schemas_.begin(), &schema);
}

const codec::NamedOid* Opener::find_oid(ByteView oid) const noexcept {
    for (const codec::Schema* schema : schemas_) {
        if (const codec::NamedOid* found = schema->find_oid(oid)) return found;
    }
    return nullptr;
}

std::vector<Opener::Candidate> Opener::candidates(const Cursor& value) const {
    const codec::WireType& type = value.type();
    if (const codec::WireType* contained = contained_type(type, type.terms->constraint))
        return {{0, {"", contained->terms->name, contained, 0, false, false, nullptr}, false}};
    if (value.parent() == nullptr) return {};
    const codec::MemberTerms& terms = *codec::member_of(value).terms;
    const bool is_open = terms.selector != nullptr;
    if (!is_open && type.universal != tag::octet_string) return {};
    const Identifier id = identifier_of(value, is_open ? terms.selector : "");
    const std::string_view field = field_of(terms);

    // In CMS a string holds data as it is, though an object pairs id-data with OCTET STRING.
    const bool may_hold_string = type.kind == Kind::any || without_class(field) == "&ExtnType";

    std::vector<Candidate> found;
    for (const codec::Schema* schema : schemas_) {
        for (const codec::PairTerms& pair : schema->find_pairs(id.contents)) {
            const auto rank = rank_of(pair, id, field);
            const codec::NamedType* named = rank ? type_of(pair, *schema) : nullptr;
            if (named != nullptr && (may_hold_string || named->type->universal != tag::octet_string))
                found.push_back({*rank, *named, !is_open || (*rank > 1 && !field.empty())});
        }
        // A module without objects may still have id-ce-keyUsage beside KeyUsage.
        const codec::NamedOid* known = id.tag == tag::oid ? schema->find_oid(id.contents) : nullptr;
        if (known != nullptr && known->type != nullptr) found.push_back({3, *known->type, true});
    }
    std::ranges::stable_sort(found, {}, &Candidate::rank);
    return found;
}

Opener::Outcome Opener::open(const Cursor& value, std::size_t depth, const Visit& visit) const {
    const codec::WireType& type = value.type();
    const bool is_whole_bits = type.kind == Kind::bit_string && value.bit_count() % 8 == 0;
    if (type.kind != Kind::any && type.universal != tag::octet_string && !is_whole_bits) return {};
    Outcome outcome;
    for (const Candidate& candidate : candidates(value)) {
        // A type written inside an information object gets a made-up name with "&", so its built-in name is shown.
        const char* name = contains(candidate.type.name, "&") ? candidate.type.type->terms->name : candidate.type.name;
        Failure failure;
        if (depth < reading_.limits.nesting) {
            codec::ReaderOptions options = codec::decoding(reading_.rules);
            options.memory_in_use = value.memory_in_use();
            failure = codec::read_named(candidate.type, value.octets(), reading_.limits, options,
                                        [&](const Cursor& inner) { visit(name, inner); });
            if (!failure) return {name};
        } else {
            failure = over_limit(concat("values are nested ", depth + 1, " deep"), reading_.limits.nesting, "nesting");
        }
        const bool is_only_ber = failure->code() == ErrorCode::not_der && hint_of(*failure) == Hint::ber;
        if (outcome.type == nullptr && (!candidate.is_guess || is_only_ber))
            outcome = {name, reword_ != nullptr ? reword_(*failure) : failure, candidate.type.secret};
    }
    return outcome;
}

bool Opener::holds_secret(const Cursor& value, std::size_t depth) const {
    const codec::WireType& type = value.type();
    if (type.terms->secret) return true;
    if (type.kind == Kind::list) {
        for (std::size_t i = 0, count = value.count(0); i < count; ++i) {
            if (holds_secret(value.element(i), depth + 1)) return true;
        }
        return false;
    }
    for (std::size_t i = 0; i < type.members.size(); ++i) {
        const auto member = value.member(i);
        if (member && holds_secret(*member, depth + (type.kind == Kind::choice ? 0 : 1))) return true;
    }
    for (std::size_t i = 0; i < value.count_unknown(); ++i) {
        if (has_private_key_inside(value.unknown(i))) return true;
    }
    bool found = false;
    const auto search = [&](const char* /*type*/, const Cursor& inner) { found = holds_secret(inner, depth + 1); };
    const Outcome outcome = open(value, depth, search);
    if (outcome.type != nullptr && !outcome.failure) return found;
    const bool is_bytes = type.kind == Kind::any || tag::is_string(type.universal);
    return outcome.may_be_secret || (is_bytes && has_private_key_inside(value.octets()));
}

}  // namespace keycodec::present
