#include "codec/read/der_reader.hpp"

#include <limits>
#include <set>

#include "codec/read/disorder.hpp"
#include "codec/read/framing.hpp"
#include "codec/schema/constraints.hpp"
#include "codec/values/characters.hpp"
#include "codec/values/real.hpp"

namespace keycodec::codec {
namespace {

using Kind = WireType::Kind;

// What a step does with the value that it reads.
enum class Mode : std::uint8_t {
    skim,     // checks it, and keeps nothing
    store,    // fills its struct
    message,  // the same, but it may be BER, and where each member stood may be kept
};

[[gnu::always_inline]] inline bool has_tag(const Element& element, const Tag& wanted) noexcept {
    return *element.start == wanted.first && (wanted.number == 0 || tag::high_number(element.whole()) == wanted.number);
}

Remark::Kind remark_for(const Breach& breach, const WireType& type) noexcept {
    if (breach.kind == Breach::Kind::of_constraint) return Remark::Kind::constraint;
    return breach.kind == Breach::Kind::of_der && type.kind == Kind::bit_string ? Remark::Kind::padded_bits
                                                                                : Remark::Kind::foreign_value;
}

}  // namespace

// One pass over one value of a type.
class DerReader::Walk : Framing {
public:
    Walk(DerReader& reader, ByteView der) noexcept : Framing(reader, der) {}

    template <Mode M>
    bool read_whole(const WireType& type, void* target, const Path& path) {
        Position position = start_;
        if (!read_value<M>(type, type.tag, position, end_, target, path)) return false;
        if (cut_short_) return fail_cut_short(start_, path);
        const auto is_padding = [](std::uint8_t octet) { return octet == 0x00 || octet == 0xFF; };
        if (position == end_ || (start_ == reader_.object_start_ && std::all_of(position, end_, is_padding) &&
                                 reader_.tolerate(path, "padding follows the end")))
            return true;
        if (is_line_end({position, end_}))
            return fail(ErrorCode::trailing_data, position, path,
                        concat("a line end follows the ", type.terms->name, "; take it off"));
        return fail(ErrorCode::trailing_data, position, path,
                    concat("more data follows the end of the ", type.terms->name));
    }

    [[gnu::cold]] bool read_whole(const Member& member, void* target) {
        if (member.explicit_tag) return read_wrapped<Mode::store>(member, start_, end_, target, {}) != nullptr;
        Position position = start_;
        return read_value<Mode::store>(*member.type, member.tag, position, end_, target, {});
    }

private:
    template <Mode M>
    [[gnu::always_inline]] bool read_value(const WireType& type, const Tag& expected, Position& position, Position end,
                                           void* target, const Path& path) {
        if (type.kind == Kind::choice) {
            position = read_choice<M>(type, position, end, target, path);
            return position != nullptr;
        }
        Element element{};
        if (!read_element(position, end, element, path)) return false;
        if (type.kind == Kind::any) {
            if constexpr (M != Mode::skim) store_octets(target, {element.start, position});
            return check_any(element, position, path);
        }
        if (M == Mode::message && options().allow_ber && tag::is_string(type.universal))
            return read_ber_string(type, expected, element, position, target, path);
        if (!has_tag(element, expected)) return fail_tag(element.start, expected, path, tag::is_string(type.universal));
        if (type.kind == Kind::sequence) return read_sequence<M>(type, element, target, path);
        if (type.kind == Kind::list) return read_list<M>(type, element, target, path);
        if (type.kind == Kind::set)
            return read_set<std::max(M, Mode::store)>(
                type, element, M != Mode::skim ? target : reader_.arena_.allocate(type.size), path);
        if (M == Mode::message && options().allow_ber && type.universal == tag::real)
            return read_ber_real(type, element, target, path);
        if (!check_primitive(type.universal, element, path)) return false;
        if constexpr (M != Mode::skim) store_primitive(type.kind, element.inside(), target);
        return !type.has_terms || check_primitive_terms(type, element, path);
    }

    // It is stored as DER would have it: in one piece, and with the one form of its bits or of its time.
    bool read_ber_string(const WireType& type, const Tag& expected, Element element, Position after, void* target,
                         const Path& path) {
        Buffer joined;
        ByteView contents = element.inside();
        if (has_tag(element, {static_cast<std::uint8_t>(expected.first | tag::constructed), expected.number})) {
            if (join(type.universal, element.start, after, joined, path) == nullptr) return false;
            contents = reader_.arena_.copy(joined.view());
        } else if (!has_tag(element, expected)) {
            return fail_tag(element.start, expected, path);
        } else if (!check_primitive(type.universal, element, path)) {
            return false;
        }
        if (type.kind == Kind::bit_string) {
            contents = to_der_bits(reader_.arena_.copy(contents), !type.terms->names.empty());
        } else if (const auto time =
                       tag::is_time(type.universal) ? to_der_time(type.universal, contents) : std::nullopt) {
            contents = reader_.arena_.copy(bytes_of(*time));
        }
        store_primitive(type.kind, contents, target);
        return !type.has_terms || check_terms(type, target, element.start, path);
    }

    [[gnu::cold]] bool read_ber_real(const WireType& type, const Element& element, void* target, const Path& path) {
        const auto der = to_der_real(element.inside());
        if (!der) return fail(ErrorCode::malformed, element.start, path, "a REAL is in none of its forms");
        store_octets(target, reader_.arena_.copy(*der));
        return !type.has_terms || check_terms(type, target, element.start, path);
    }

    bool check_primitive_terms(const WireType& type, const Element& element, const Path& path) {
        if (const auto count = type.is_plain_text ? count_characters(type.universal, element.inside()) : std::nullopt;
            count && *count >= type.fewest && *count <= type.most)
            return true;
        // In a certificate or CRL, times are judged by a rule.
        if (tag::is_time(type.universal) && !options().refuse_broken_constraints && options().every_remark == nullptr)
            return true;
        wire::BIT_STRING_t value{};  // room for any of them
        store_primitive(type.kind, element.inside(), &value);
        return check_terms(type, &value, element.start, path);
    }

    [[gnu::noinline]] bool check_terms(const WireType& type, const void* value, Position start, const Path& path) {
        const auto breach = find_breach(type, value, {reader_, reader_.max_depth_ - depth_});
        if (!breach) return true;
        if (breach->kind == Breach::Kind::over_limit) return fail(ErrorCode::limit, start, path, breach->message);
        if (breach->kind == Breach::Kind::of_this_version)
            return fail(ErrorCode::unsupported, start, path, breach->message);
        if (options().every_remark != nullptr) return remark(remark_for(*breach, type), start, path, breach->message);
        if (breach->kind == Breach::Kind::of_der) {
            const bool refused =
                tag::is_time(type.universal) ? options().refuse_broken_constraints : options().refuse_irregular_der;
            return !refused || fail(ErrorCode::not_der, start, path, breach->message);
        }
        // A key or a seed of the wrong length is no key.
        if (type.universal == tag::octet_string) return fail(ErrorCode::malformed, start, path, breach->message);
        return remark(Remark::Kind::constraint, start, path, breach->message);
    }

    static void store_primitive(Kind kind, ByteView contents, void* target) noexcept {
        if (kind == Kind::octets) {
            store_octets(target, contents);
        } else if (kind == Kind::bit_string) {
            store_octets(target, contents.subspan(1));
            static_cast<wire::BIT_STRING_t*>(target)->bits_unused = contents[0];
        } else if (kind == Kind::boolean) {
            const wire::BOOLEAN_t value = contents[0];
            std::memcpy(target, &value, sizeof value);
        }
    }

    // `slot` is where the owner keeps the member: the value itself, or a pointer to it.
    template <Mode M>
    [[gnu::always_inline]] bool read_member(const Member& member, Position& position, Position end, void* slot,
                                            const Path& path) {
        void* target = slot;
        if (M != Mode::skim && member.pointer) {
            if (!check_memory(position, path)) return false;
            target = *static_cast<void**>(slot) = reader_.arena_.allocate(member.type->size);
        }
        const Position start = position;
        if (member.explicit_tag) {
            position = read_wrapped<M>(member, position, end, target, path);
            if (position == nullptr) return false;
        } else if (!read_value<M>(*member.type, member.tag, position, end, target, path)) {
            return false;
        }
        if (M == Mode::message && options().keep_encodings)
            reader_.encodings_.push_back({target, &member, {start, position}});
        return !member.has_further_terms || check_further_terms(member, start, position, path);
    }

    bool check_further_terms(const Member& member, Position start, Position position, const Path& path) {
        if (member.foreign)
            reader_.note(Remark::Kind::added_member, path,
                         concat("the member ", member.name, " was added to its module"));
        if (options().allow_ber || !equal(ByteView(start, position), member.default_value)) return true;
        if (options().refuse_irregular_der)
            return fail(ErrorCode::not_der, start, path, "a DEFAULT value is written out, which DER does not allow");
        reader_.note_default(path);
        return true;
    }

    template <Mode M>
    [[gnu::noinline]] Position read_wrapped(const Member& member, Position position, Position end, void* target,
                                            const Path& path) {
        return unwrap<M>(member, position, end, target, path) ? position : nullptr;
    }

    template <Mode M>
    [[gnu::always_inline]] bool unwrap(const Member& member, Position& position, Position end, void* target,
                                       const Path& path) {
        // A CHOICE that holds itself nests by its tags alone.
        const std::size_t level = member.type->kind == Kind::choice ? 1 : 0;
        if ((depth_ += level) > reader_.max_depth_) return fail_too_deep(position, path);
        Element wrapper{};
        if (!read_element(position, end, wrapper, path)) return false;
        if (!has_tag(wrapper, member.tag)) return fail_tag(wrapper.start, member.tag, path);
        Position inner = wrapper.contents;
        if (!read_value<M>(*member.type, member.type->tag, inner, wrapper.end, target, path)) return false;
        depth_ -= level;
        if (inner != wrapper.end) return fail_surplus(inner, path);
        return M != Mode::message || check_ended(wrapper, path);
    }

    template <Mode M>
    bool read_sequence(const WireType& type, const Element& element, void* target, const Path& path) {
        if (!enter(element, path)) return false;
        if constexpr (M != Mode::skim) ValueNotes(type, target).keep_original(element.whole());
        Position position = element.contents;
        if (type.extensible) [[unlikely]] {
            position = read_extensible<M>(type, position, element.end, target, path);
            if (position == nullptr) return blame_order(type, element.inside());
        } else if (!read_members<M>(type.members, position, element.end, target, path)) {
            return blame_order(type, element.inside());
        }
        --depth_;
        if (position != element.end) return fail_surplus(position, path) || blame_order(type, element.inside());
        if (M == Mode::message && !check_ended(element, path)) return false;
        return M == Mode::skim || !type.has_terms || check_terms(type, target, element.start, path);
    }

    // Rewords the failure if it lies at a member that is out of order. It returns false, as the failure did.
    [[gnu::cold, gnu::noinline]] bool blame_order(const WireType& type, ByteView contents) {
        Failure& failure = reader_.failure_;
        const auto disorder = find_disorder(type, contents);
        if (disorder && failure && failure->code() == ErrorCode::malformed &&
            failure->place().offset == reader_.place_of(disorder->at, {}).offset)
            failure = Error(ErrorCode::malformed,
                            concat("the members of ", type.terms->name, " are out of order: ", disorder->first->name,
                                   " must come before ", disorder->second->name),
                            failure->place());
        return false;
    }

    template <Mode M>
    [[gnu::always_inline]] bool read_members(std::span<const Member> members, Position& position, Position end,
                                             void* target, const Path& path) {
        for (const Member& member : members) {
            if (member.optional && (position == end || !member.accepts({position, end}))) continue;
            void* slot = M != Mode::skim ? at(target, member.offset) : nullptr;
            if (!read_member<M>(member, position, end, slot, Path(path, member.name))) return false;
        }
        return true;
    }

    // A later version adds members at the extension marker. An element with the tag of a member that could have stood
    // there is that member, perhaps repeated or out of order.
    template <Mode M>
    [[gnu::noinline]] Position read_extensible(const WireType& type, Position position, Position end, void* target,
                                               const Path& path) {
        const std::span members(type.members);
        const auto known = static_cast<std::size_t>(type.terms->insertion);
        std::size_t settled = 0;
        for (std::size_t i = 0; i < known; ++i) {
            const Position start = position;
            if (!read_members<M>(members.subspan(i, 1), position, end, target, path)) return nullptr;
            if (position != start && members[i].terms->required_addition) settled = i + 1;
        }
        const Position first_unknown = position;
        const Member* next = nullptr;
        while (position != end && (next = type.member_at_marker({position, end}, settled)) == nullptr) {
            if (!read_unknown(type, position, end, M != Mode::skim ? target : nullptr, path)) return nullptr;
        }
        if (position != first_unknown && next != nullptr && next < members.data() + known) {
            fail(ErrorCode::malformed, first_unknown, path,
                 concat("expected no unknown member before ", next->name, found(first_unknown), "; ", type.terms->name,
                        " allows those only at its extension marker"));
            return nullptr;
        }
        return read_members<M>(members.subspan(known), position, end, target, path) ? position : nullptr;
    }

    // Unless it is kept, the library could not write it again, and is told so.
    bool read_unknown(const WireType& type, Position& position, Position end, void* target, const Path& path) {
        Element unknown{};
        if (!read_element(position, end, unknown, path) || !check_any(unknown, position, path)) return false;
        if (options().refuse_later_versions)
            return fail(ErrorCode::unsupported, unknown.start, path,
                        concat("expected only the ", type.kind == Kind::choice ? "alternatives" : "members",
                               " that this version of ", type.terms->name, " has", found(unknown.start)));
        if (!options().keep_unknown || target == nullptr) {
            reader_.note(Remark::Kind::added_member, path, "there is a member of a later version");
            return true;
        }
        ++reader_.unknown_count_;
        ValueNotes(type, target).add_unknown(type, {unknown.start, position}, reader_.arena_);
        return check_memory(unknown.start, path);
    }

    // X.690 §10.3: the members come in the order of their tags.
    template <Mode M>
    [[gnu::noinline]] bool read_set(const WireType& type, const Element& element, void* target, const Path& path) {
        if (!enter(element, path)) return false;
        std::vector<bool> seen(type.members.size());
        std::set<std::tuple<unsigned, std::uint32_t>> unknown;
        std::tuple<unsigned, std::uint32_t> previous;
        for (Position position = element.contents; position != element.end;) {
            const Tag own = tag_at({position, element.end});
            if (std::exchange(previous, {own.first, own.number}) >
                    std::tuple<unsigned, std::uint32_t>(own.first, own.number) &&
                !remark(Remark::Kind::unsorted_set, position, path,
                        "the members of a SET are not in the order of their tags")) {
                return false;
            }
            const auto member = std::ranges::find_if(type.members, [&](const Member& one) {
                return one.accepts({position, element.end});
            });
            if (member == type.members.end()) {
                if (!unknown.insert(previous).second)
                    return fail(ErrorCode::malformed, position, path, "an unknown member is there twice");
                if (!(type.extensible ? read_unknown(type, position, element.end, target, path)
                                      : fail_surplus(position, path)))
                    return false;
                continue;
            }
            auto is_repeated = seen[static_cast<std::size_t>(member - type.members.begin())];
            if (is_repeated)
                return fail(ErrorCode::malformed, position, Path(path, member->name), "the member is there twice");
            is_repeated = true;
            if (!read_member<M>(*member, position, element.end, at(target, member->offset), Path(path, member->name)))
                return false;
        }
        --depth_;
        return check_required(type, seen, element.end, path) && check_ended(element, path) &&
               (!type.has_terms || check_terms(type, target, element.start, path));
    }

    bool check_required(const WireType& type, const std::vector<bool>& seen, Position end, const Path& path) {
        for (std::size_t i = 0; i < seen.size(); ++i) {
            if (!seen[i] && !type.members[i].optional) return fail_overrun(end, end, Path(path, type.members[i].name));
        }
        return true;
    }

    template <Mode M>
    bool read_list(const WireType& type, const Element& element, void* target, const Path& path) {
        if constexpr (M != Mode::skim) {
            ValueNotes(type, target).keep_original(element.whole());
            if (!type.needs_struct && std::ranges::count(options().skimmed_lists, type.descriptor) != 0)
                return read_list<Mode::skim>(type, element, nullptr, path);
        }
        if (!enter(element, path)) return false;
        std::size_t count = 0;
        for (Position position = element.contents, previous = position; position != element.end; ++count) {
            const Position start = position;
            void* slot = M != Mode::skim ? append_slot(target, reader_.arena_) : nullptr;
            if (!read_member<M>(type.members.front(), position, element.end, slot, Path(path, count))) return false;
            if (count > 0 && type.universal == tag::primitive(tag::set) &&
                !check_order(previous, start, position, path))
                return false;
            previous = start;
        }
        --depth_;
        if (M == Mode::message && !check_ended(element, path)) return false;
        if ((count < type.fewest || count > type.most) && !cut_short_ &&
            !remark_on_count(type, count, element.start, path))
            return false;
        return M == Mode::skim || !type.has_terms || check_terms(type, target, element.start, path);
    }

    // X.690 §11.6.
    bool check_order(Position previous, Position start, Position end, const Path& path) {
        return text_of({previous, start}) <= text_of({start, end}) ||
               remark(Remark::Kind::unsorted_set, start, path,
                      "the elements of a SET OF are not sorted as DER has them");
    }

    template <Mode M>
    [[gnu::noinline]] Position read_choice(const WireType& type, Position position, Position end, void* target,
                                           const Path& path) {
        return choose<M>(type, position, end, target, path) ? position : nullptr;
    }

    template <Mode M>
    [[gnu::always_inline]] bool choose(const WireType& type, Position& position, Position end, void* target,
                                       const Path& path) {
        if (position == end) return fail_overrun(position, end, path);
        const Position start = position;
        std::size_t number = 0;
        for (const Member& member : type.members) {
            ++number;
            if (!member.accepts({position, end})) continue;
            if constexpr (M != Mode::skim) store_chosen(type, target, number);
            void* slot = M != Mode::skim ? at(target, member.offset) : nullptr;
            return read_member<M>(member, position, end, slot, Path(path, member.name)) &&
                   (M == Mode::skim || !type.has_terms || check_terms(type, target, start, path));
        }
        // The library's own code counts on one being chosen.
        if (type.extensible && options().keep_unknown)
            return read_unknown(type, position, end, target, path) &&
                   (!type.has_terms || check_terms(type, target, start, path));
        return fail(ErrorCode::malformed, position, path, concat("expected ", type.terms->name, found(position)));
    }

    [[gnu::cold]] bool remark_on_count(const WireType& type, std::size_t count, Position start, const Path& path) {
        return remark(Remark::Kind::constraint, start, path,
                      concat("a list of ", count, count == 1 ? " element" : " elements", " breaks the constraint ",
                             type.terms->constraint_text));
    }
};

const void* DerReader::read_or_null(const WireType& type, ByteView der, const Path& path) {
    constexpr std::size_t largest = std::numeric_limits<int>::max();  // asn1c's sizes are ints
    if (der.size() > largest) {
        failure_ = with_hint({ErrorCode::limit, "an object of 2 GiB or more can't be read"}, Hint::fixed_limit);
        return nullptr;
    }
    void* value = arena_.allocate(type.size);
    if (options_.allow_ber || options_.keep_encodings) return read_message(type, der, value, path) ? value : nullptr;
    return Walk(*this, der).read_whole<Mode::store>(type, value, path) ? value : nullptr;
}

bool DerReader::read_message(const WireType& type, ByteView bytes, void* value, const Path& path) {
    if (!Walk(*this, bytes).read_whole<Mode::message>(type, value, path)) return false;
    std::ranges::sort(encodings_, {}, &Encoding::key);
    return true;
}

std::unique_ptr<DerReader> DerReader::nested_reader(ByteView der, std::size_t depth_left) const {
    auto reader = std::make_unique<DerReader>(der, Limits{.nesting = depth_left}, options_);
    reader->most_memory_ = most_memory_;
    reader->options_.memory_in_use = memory_in_use();
    reader->options_.every_remark = nullptr;
    reader->options_.refuse_broken_constraints = reader->options_.keep_unknown = true;
    return reader;
}

ByteView DerReader::encoding_of(const Member& member, const void* value) const noexcept {
    const auto wanted = Encoding{value, &member, {}}.key();
    const auto found = std::ranges::lower_bound(encodings_, wanted, {}, &Encoding::key);
    if (found == encodings_.end() || found->key() != wanted) return {};
    ByteView bytes = found->bytes;
    for (std::size_t i = 0; i < member.terms->outer_tags; ++i) bytes = without_tag(bytes);
    return bytes;
}

Result<const void*> DerReader::read(const WireType& type, ByteView der, const Path& path) {
    const void* value = read_or_null(type, der, path);
    if (value == nullptr) return *failure_;
    return value;
}

const void* DerReader::read_default(const Member& member) {
    void* value = arena_.allocate(member.type->size);
    return Walk(*this, member.default_value).read_whole(member, value) ? value : nullptr;
}

Result<IntegerView> DerReader::read_integer(ByteView der, const Path& path) {
    const auto value = read<wire::INTEGER_t, &wire::asn_DEF_INTEGER>(der, path);
    if (!value) return value.error();
    return integer(*value);
}

Result<ByteView> DerReader::read_octet_string(ByteView der, const Path& path) {
    const auto value = read<wire::OCTET_STRING_t, &wire::asn_DEF_OCTET_STRING>(der, path);
    if (!value) return value.error();
    return view(*value);
}

bool DerReader::tolerate(const Path& path, std::string_view fault) {
    if (!options_.allow_small_faults) return false;
    note(Remark::Kind::lenient, path, fault, "; it was read only because leniency was asked for");
    return true;
}

[[gnu::cold]] void DerReader::note(Remark::Kind kind, const Path& path, std::string_view what, std::string_view why) {
    constexpr std::ptrdiff_t most_of_a_kind = 32;
    if (auto* all = options_.every_remark) {
        if (std::ranges::count(*all, kind, &Remark::kind) < most_of_a_kind)
            all->push_back({path.str(), concat(what, why), kind});
        return;
    }
    if (remarks_.find(kind) != nullptr) return;
    const Remark first{path.str(), concat(what, why), kind};
    remarks_.add(kind, &first);
}

void DerReader::note_default(const Path& path) {
    if (options_.every_remark != nullptr) return note(Remark::Kind::written_default, path, default_is_written);
    if (written_default_.empty()) written_default_ = path.str();
}

Place DerReader::place_of(const std::uint8_t* position, const Path& path) const {
    if (position == nullptr && object_start_ != nullptr) return {.path = path.str()};  // an absent value
    return {.path = path.str(), .offset = static_cast<std::size_t>(position - object_start_)};
}

}  // namespace keycodec::codec
