#include "codec/schema/constraints.hpp"

#include "codec/read/der_reader.hpp"
#include "codec/values/characters.hpp"
#include "codec/values/real.hpp"
#include "codec/values/structs.hpp"
#include "codec/values/time.hpp"

namespace keycodec::codec {
namespace {

using Kind = WireType::Kind;

struct Evaluation : HowRead {
    Failure& inner_fault;  // why the last value that a string contains was refused
};

template <class Holds>
bool combine(const Constraint& constraint, const Holds& holds) {
    if (constraint.operation == Constraint::all_of) return std::ranges::all_of(constraint.parts, holds);
    return std::ranges::any_of(constraint.parts, holds) == (constraint.operation == Constraint::any_of);
}

bool is_in_range(const Constraint& range, const WireType& type, ByteView number) {
    if (type.universal == tag::real)
        return is_at_most(bytes_of(range.low), number) && is_at_most(number, bytes_of(range.high));
    return (range.low.empty() || std::is_gteq(compare_signed(number, bytes_of(range.low)))) &&
           (range.high.empty() || std::is_lteq(compare_signed(number, bytes_of(range.high))));
}

// `or_more` is for named bits, whose trailing zeros DER leaves out.
bool holds_for_count(const Constraint& constraint, std::size_t count, bool or_more = false) {
    if (constraint.operation != Constraint::range)
        return combine(constraint, [&](const Constraint& part) { return holds_for_count(part, count, or_more); });
    const IntegerView low(bytes_of(constraint.low));
    const IntegerView high(bytes_of(constraint.high));
    return (or_more || !low.positive() || count >= low.value().value_or(UINT64_MAX)) && !high.negative() &&
           count <= high.value().value_or(UINT64_MAX);
}

std::size_t size_of(const WireType& type, const void* value) noexcept {
    if (type.kind == Kind::list) return stored_elements(value).size();
    if (type.kind == Kind::bit_string) return stored_bit_count(value);
    if (type.universal != tag::utf8_string) return stored_octets(value).size() / character_width(type.universal);
    return count_characters(type.universal, stored_octets(value)).value_or(0);
}

bool has_contents(const WireType& type, const void* value, ByteView contents) noexcept {
    if (type.kind == Kind::null) return true;
    if (type.kind == Kind::boolean) return (*static_cast<const wire::BOOLEAN_t*>(value) != 0) == (contents[0] != 0);
    if (type.kind != Kind::bit_string) return equal(stored_octets(value), contents);
    return equal(stored_octets(value), contents.subspan(1)) &&
           stored_bit_count(value) == 8 * (contents.size() - 1) - contents[0];
}

bool contains_value(const WireType& contained, const WireType& string, const void* value,
                    const Evaluation& evaluation) {
    if (evaluation.depth_left == 0 || (string.kind == Kind::bit_string && stored_bit_count(value) % 8 != 0))
        return false;
    const ByteView der = stored_octets(value);
    const auto inner = evaluation.reader.nested_reader(der, evaluation.depth_left - 1)->read(contained, der);
    if (!inner) evaluation.inner_fault = inner.error();
    return inner.has_value();
}

bool holds(const Constraint& constraint, const WireType& type, const void* value, const Evaluation& evaluation);

// A member with a DEFAULT has a value even when it is left out.
bool holds_for_member(const Constraint& constraint, const Member& member, const void* value,
                      const Evaluation& evaluation) {
    if (value == nullptr && member.default_value.empty()) return true;
    if (value == nullptr) value = member.default_struct;
    return value != nullptr && holds(constraint, *member.type, value, evaluation);
}

bool holds(const Constraint& constraint, const WireType& type, const void* value, const Evaluation& evaluation) {
    if (type.only_a_tag) return holds(constraint, *type.members[0].type, stored_member(type, value, 0), evaluation);
    switch (constraint.operation) {
        case Constraint::range: return is_in_range(constraint, type, stored_octets(value));
        case Constraint::equal: return has_contents(type, value, bytes_of(constraint.low));
        case Constraint::size:
            return holds_for_count(constraint.parts[0], size_of(type, value), !type.terms->names.empty());
        case Constraint::present: return stored_member(type, value, constraint.index) != nullptr;
        case Constraint::containing:
            return contains_value(type.first_of_unit[constraint.index], type, value, evaluation);
        case Constraint::alphabet:
            for (ByteView rest = stored_octets(value); !rest.empty();) {
                const auto character = take_character(type.universal, rest);
                if (!character || !holds_for_count(constraint.parts[0], *character)) return false;
            }
            return true;
        case Constraint::each:
            return std::ranges::all_of(stored_elements(value), [&](const void* element) {
                return holds(constraint.parts[0], *type.members[0].type, element, evaluation);
            });
        case Constraint::member:
            return holds_for_member(constraint.parts[0], type.members[constraint.index],
                                    stored_member(type, value, constraint.index), evaluation);
        default:
            return combine(constraint, [&](const Constraint& part) { return holds(part, type, value, evaluation); });
    }
}

std::string describe(const WireType& type, const void* value, bool secret) {
    if (type.universal == tag::integer || type.universal == tag::enumerated) {
        const auto number = IntegerView(stored_octets(value)).signed_value();
        return number && !secret ? concat("the number ", *number) : "the number";
    }
    const bool has_size =
        (type.kind == Kind::list || tag::is_string(type.universal)) && contains(type.terms->constraint_text, "SIZE");
    return has_size && !secret ? concat("this value of size ", size_of(type, value)) : "the value";
}

// A module often gives a bound by its name, which leaves the reader to look it up.
std::string bounds_of(const TypeTerms& terms) {
    const Constraint& constraint = *terms.constraint;
    const auto is_lower_case = [](char c) { return c >= 'a' && c <= 'z'; };
    if (constraint.operation != Constraint::size || constraint.parts[0].operation != Constraint::range ||
        std::ranges::none_of(std::string_view(terms.constraint_text), is_lower_case))
        return "";
    const auto most = IntegerView(bytes_of(constraint.parts[0].high)).value();
    return most ? concat(", which allows ", IntegerView(bytes_of(constraint.parts[0].low)).value().value_or(0), " to ",
                         *most)
                : "";
}

std::optional<Breach> find_breach_of_type(const WireType& type, const void* value, const HowRead& how) {
    if (tag::is_time(type.universal)) {
        const ByteView text = stored_octets(value);
        if ((how.reader.options().allow_ber ? parse_ber_time : parse_time)(type.universal, text)) return std::nullopt;
        return Breach{Breach::Kind::of_der, concat("the time ", time_fault(type.universal, text))};
    }
    if (type.kind == Kind::bit_string && !type.terms->names.empty()) {
        const std::size_t count = stored_bit_count(value);
        if (count == 0 || (stored_octets(value).back() & 0x80U >> (count - 1) % 8) != 0) return std::nullopt;
        return Breach{Breach::Kind::of_der, "named bits end in a zero bit, which DER leaves out"};
    }
    if (type.universal == tag::enumerated) {
        const auto number = IntegerView(stored_octets(value)).signed_value();
        if (number && (type.extensible || name_of(type, *number) != nullptr)) return std::nullopt;
        return Breach{Breach::Kind::of_type, concat(describe(type, value, how.reader.options().hide_bytes),
                                                    " is no item of ", type.terms->name)};
    }
    if (type.kind == Kind::octets && tag::is_string(type.universal) &&
        !count_characters(type.universal, stored_octets(value)))
        return Breach{Breach::Kind::of_type,
                      concat("the text has a character that ", tag::name(type.universal), " can't have")};
    return std::nullopt;
}

std::optional<Breach> find_later_value(const WireType& type, const void* value, const HowRead& how) {
    const auto later = [&](const auto&... why) {
        return Breach{Breach::Kind::of_this_version,
                      concat(describe(type, value, how.reader.options().hide_bytes), why...)};
    };
    const std::string_view name = type.terms->name;
    if (type.universal == tag::enumerated &&
        name_of(type, IntegerView(stored_octets(value)).signed_value().value_or(0)) == nullptr)
        return later(" is no item of this version of ", name == "ENUMERATED" ? "its enumeration" : name);
    Failure inner_fault;
    const Constraint* constraint = type.terms->in_this_version;
    if (constraint == nullptr || holds(*constraint, type, value, {how, inner_fault})) return std::nullopt;
    return later(" is outside this version's ", printable(type.terms->constraint_text));
}

}  // namespace

std::optional<Breach> find_breach(const WireType& type, const void* value, const HowRead& how) {
    if (auto breach = find_breach_of_type(type, value, how)) return breach;
    const Constraint* constraint = type.terms->constraint;
    Failure inner_fault;
    if (constraint == nullptr || holds(*constraint, type, value, {how, inner_fault}))
        return how.reader.options().refuse_later_versions ? find_later_value(type, value, how) : std::nullopt;
    if (inner_fault && inner_fault->code() == ErrorCode::unsupported)
        return Breach{Breach::Kind::of_this_version, "in the value that this contains, " + to_string(*inner_fault)};
    const std::string breaks = " breaks the constraint " + printable(type.terms->constraint_text);
    if (inner_fault && inner_fault->code() == ErrorCode::limit)
        return Breach{Breach::Kind::over_limit, inner_fault->message()};
    if (inner_fault) return Breach{Breach::Kind::of_type, concat("the value", breaks, ": ", to_string(*inner_fault))};
    return Breach{Breach::Kind::of_constraint,
                  describe(type, value, how.reader.options().hide_bytes) + breaks + bounds_of(*type.terms)};
}

const char* name_of(const WireType& type, std::int64_t number) noexcept {
    const auto found = std::ranges::find(type.terms->names, number, &NamedNumber::number);
    return found != type.terms->names.end() ? found->name : nullptr;
}

}  // namespace keycodec::codec
