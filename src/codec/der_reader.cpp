#include "codec/der_reader.hpp"

#include <limits>

#include "codec/constraints.hpp"
#include "codec/contents.hpp"
#include "codec/structs.hpp"

namespace keycodec::codec {
namespace {

using Kind = Type::Kind;
using Position = const std::uint8_t*;

struct Element {
    Position start;
    Position contents;
    Position end;

    [[nodiscard]] ByteView whole() const noexcept { return {start, end}; }
    [[nodiscard]] ByteView inside() const noexcept { return {contents, end}; }
};

Tag tag_at(Position position, Position end) noexcept {
    return {tag::primitive(*position), tag::high_number({position, end})};
}

// Whether the element here is meant as the member. The constructed flag is judged later.
[[gnu::always_inline]] inline bool accepts(const Member& member, Position position, Position end) noexcept {
    if (!member.first_octets[*position]) return false;
    if ((*position & tag::number_mask) != tag::number_mask || member.high_tags.empty()) return true;
    return std::ranges::count(member.high_tags, tag_at(position, end)) != 0;
}

[[gnu::always_inline]] inline bool has_tag(const Element& element, const Tag& wanted) noexcept {
    return *element.start == wanted.first && (wanted.number == 0 || tag::high_number(element.whole()) == wanted.number);
}

// What DER asks of a primitive's contents beyond BER (X.690 §11).
const char* der_fault(std::uint8_t universal_tag, ByteView contents) noexcept {
    if (universal_tag == tag::boolean && contents[0] != 0x00 && contents[0] != 0xFF) return "TRUE is not written as ff";
    if (universal_tag == tag::bit_string && (contents.back() & ((1U << contents[0]) - 1)) != 0) {
        return "the unused bits of a BIT STRING are not zero";
    }
    return nullptr;
}

}  // namespace

// One pass over one value. Each step returns false after it has recorded a failure. One that is not inlined returns
// where it got to, or null, so that its caller's position can stay in a register.
// With Store false, a step checks the value and keeps nothing.
class DerReader::Walk {
public:
    Walk(DerReader& reader, ByteView der) noexcept
        : reader_(reader), start_(der.data()), end_(der.data() + der.size()) {}

    bool read_whole(const Type& type, void* target, const Path& path) {
        Position position = start_;
        if (!read_value<true>(type, type.tag, position, end_, target, path)) return false;
        if (cut_short_) return fail_cut_short(start_, path);
        const auto is_padding = [](std::uint8_t octet) { return octet == 0x00 || octet == 0xFF; };
        if (position == end_ || (start_ == reader_.origin_ && std::all_of(position, end_, is_padding) &&
                                 reader_.tolerate(path, "padding follows the end")))
            return true;
        return fail(ErrorCode::trailing_data, position, path,
                    concat("more data follows the end of the ", type.terms->name));
    }

    [[gnu::cold]] bool read_whole(const Member& member, void* target) {
        if (member.explicit_tag) return read_wrapped<true>(member, start_, end_, target, {}) != nullptr;
        Position position = start_;
        return read_value<true>(*member.type, member.tag, position, end_, target, {});
    }

private:
    [[gnu::always_inline]] bool read_element(Position& position, Position end, Element& element, const Path& path) {
        // Nearly every element has a one-octet tag and a length of up to two octets.
        const auto room = static_cast<std::size_t>(end - position);
        if (room >= 2 && (position[0] & tag::number_mask) != tag::number_mask) {
            std::size_t header = 2;
            std::size_t length = position[1];
            if (length == 0x82 && room >= 4 && position[2] != 0) {
                header = 4;
                length = std::size_t{position[2]} << 8U | position[3];
            }
            if ((length < 0x80 || header == 4) && length <= room - header) {
                element = {position, position + header, position + header + length};
                position = element.end;
                return true;
            }
        }
        // Through a copy, so that the caller's can stay in registers.
        Element unusual{};
        if (!read_unusual_element(position, end, unusual, path)) return false;
        element = unusual;
        position = element.end;
        return true;
    }

    [[gnu::noinline]] bool read_unusual_element(Position position, Position end, Element& element, const Path& path) {
        const Header header = read_header({position, end});
        switch (header.form) {
            case Header::Form::der: break;
            case Header::Form::cut_short: return fail_overrun(position, end, path);
            case Header::Form::invalid: return fail(ErrorCode::not_der, position, path, "a tag or length is invalid");
            case Header::Form::indefinite: return fail_ber(position, path, "a length is indefinite");
            case Header::Form::padded_length:
                if (constexpr auto fault = "a length is not in its shortest form"; !reader_.tolerate(path, fault))
                    return fail_ber(position, path, fault);
        }
        const Position contents = position + header.size;
        const bool fits = header.length <= static_cast<std::size_t>(end - contents);
        if (!fits) {
            if (!is_end_of_input(position, end) || !tag::is_constructed(header.tag))
                return fail_overrun(position, end, path);
            cut_short_ = true;  // go on inside it, to name the field in which the input ends
        }
        element = {position, contents, fits ? contents + header.length : end};
        return true;
    }

    template <bool Store>
    [[gnu::always_inline]] bool read_value(const Type& type, const Tag& expected, Position& position, Position end,
                                           void* target, const Path& path) {
        if (type.kind == Kind::choice) {
            position = read_choice<Store>(type, position, end, target, path);
            return position != nullptr;
        }
        Element element{};
        if (!read_element(position, end, element, path)) return false;
        if (type.kind == Kind::any) {
            if constexpr (Store) store_octets(target, element.whole());
            return check_any(element, path);
        }
        if (!has_tag(element, expected)) return fail_tag(element.start, expected, path);
        if (type.kind == Kind::sequence) return read_sequence<Store>(type, element, target, path);
        if (type.kind == Kind::list) return read_list<Store>(type, element, target, path);
        if (type.kind == Kind::set)
            return read_set(type, element, Store ? target : reader_.arena_.allocate(type.size), path);
        if (!check_primitive(type.universal, element, path)) return false;
        if constexpr (Store) store_primitive(type.kind, element.inside(), target);
        return !type.has_terms || check_primitive_terms(type, element, path);
    }

    bool check_primitive_terms(const Type& type, const Element& element, const Path& path) {
        // Outside strict reading, times are judged by a rule.
        if (!reader_.strict_ && (type.universal == tag::utc_time || type.universal == tag::generalized_time))
            return true;
        wire::BIT_STRING_t value{};  // room for any of them
        store_primitive(type.kind, element.inside(), &value);
        return check_terms(type, &value, element.start, path);
    }

    [[gnu::noinline]] bool check_terms(const Type& type, const void* value, Position start, const Path& path) {
        const auto breach = find_breach(type, value, reader_.max_depth_ - depth_, reader_.secret_);
        if (!breach) return true;
        if (breach->kind == Breach::Kind::of_der)
            return !reader_.strict_ || fail(ErrorCode::not_der, start, path, breach->message);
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
    template <bool Store>
    [[gnu::always_inline]] bool read_member(const Member& member, Position& position, Position end, void* slot,
                                            const Path& path) {
        void* target = slot;
        if (Store && member.pointer) target = *static_cast<void**>(slot) = reader_.arena_.allocate(member.type->size);
        const Position start = position;
        if (member.explicit_tag) {
            position = read_wrapped<Store>(member, position, end, target, path);
            if (position == nullptr) return false;
        } else if (!read_value<Store>(*member.type, member.tag, position, end, target, path)) {
            return false;
        }
        return !member.has_further_terms || check_further_terms(member, start, position, path);
    }

    bool check_further_terms(const Member& member, Position start, Position position, const Path& path) {
        if (member.foreign) note_added(path, concat("the member ", member.name, " was added to its module"));
        if (!equal(ByteView(start, position), member.default_value)) return true;
        if (reader_.strict_)
            return fail(ErrorCode::not_der, start, path, "a DEFAULT value is written out, which DER does not allow");
        reader_.note_default(path);
        return true;
    }

    template <bool Store>
    [[gnu::noinline]] Position read_wrapped(const Member& member, Position position, Position end, void* target,
                                            const Path& path) {
        return unwrap<Store>(member, position, end, target, path) ? position : nullptr;
    }

    template <bool Store>
    [[gnu::always_inline]] bool unwrap(const Member& member, Position& position, Position end, void* target,
                                       const Path& path) {
        // A CHOICE that holds itself nests by its tags alone.
        const std::size_t level = member.type->kind == Kind::choice ? 1 : 0;
        if ((depth_ += level) > reader_.max_depth_) return fail_too_deep(position, path);
        Element wrapper{};
        if (!read_element(position, end, wrapper, path)) return false;
        if (!has_tag(wrapper, member.tag)) return fail_tag(wrapper.start, member.tag, path);
        Position inner = wrapper.contents;
        if (!read_value<Store>(*member.type, member.type->tag, inner, wrapper.end, target, path)) return false;
        depth_ -= level;
        return inner == wrapper.end || fail_surplus(inner, path);
    }

    template <bool Store>
    bool read_sequence(const Type& type, const Element& element, void* target, const Path& path) {
        if (!enter(element, path)) return false;
        if constexpr (Store) keep_original(type, element, target);
        Position position = element.contents;
        if (type.extensible) [[unlikely]] {
            position = read_extensible<Store>(type, position, element.end, target, path);
            if (position == nullptr) return false;
        } else if (!read_members<Store>(type.members, position, element.end, target, path)) {
            return false;
        }
        --depth_;
        if (position != element.end) return fail_surplus(position, path);
        return !Store || !type.has_terms || check_terms(type, target, element.start, path);
    }

    template <bool Store>
    [[gnu::always_inline]] bool read_members(std::span<const Member> members, Position& position, Position end,
                                             void* target, const Path& path) {
        for (const Member& member : members) {
            if (member.optional && (position == end || !accepts(member, position, end))) continue;
            void* slot = Store ? at(target, member.offset) : nullptr;
            if (!read_member<Store>(member, position, end, slot, Path(path, member.name))) return false;
        }
        return true;
    }

    // Skips what a later version has added among the members. An element with the tag of a member that could have stood
    // just before is that member, repeated or out of order, and is not skipped.
    template <bool Store>
    [[gnu::noinline]] Position read_extensible(const Type& type, Position position, Position end, void* target,
                                               const Path& path) {
        const std::span members(type.members);
        const auto known = static_cast<std::size_t>(type.terms->insertion);
        if (!read_members<Store>(members.first(known), position, end, target, path)) return nullptr;
        std::size_t first = known;
        std::size_t last = known;
        while (first > 0 && members[first - 1].optional) --first;
        while (last < members.size() && members[last++].optional) continue;
        const auto is_meant = [&](const Member& member) { return accepts(member, position, end); };
        while (position != end && std::ranges::none_of(members.subspan(first, last - first), is_meant)) {
            if (!skip_unknown(position, end, path)) return nullptr;
        }
        return read_members<Store>(members.subspan(known), position, end, target, path) ? position : nullptr;
    }

    bool skip_unknown(Position& position, Position end, const Path& path) {
        Element unknown{};
        note_added(path, "there is a member of a later version");
        return read_element(position, end, unknown, path) && check_any(unknown, path);
    }

    // X.690 §10.3: the members come in the order of their tags.
    [[gnu::noinline]] bool read_set(const Type& type, const Element& element, void* target, const Path& path) {
        if (!enter(element, path)) return false;
        std::vector<bool> seen(type.members.size());
        std::tuple<unsigned, std::uint32_t> previous;
        for (Position position = element.contents; position != element.end;) {
            const Tag own = tag_at(position, element.end);
            if (std::exchange(previous, {own.first, own.number}) >=
                    std::tuple<unsigned, std::uint32_t>(own.first, own.number) &&
                !remark(Remark::Kind::unsorted_set, position, path,
                        "the members of a SET are not in the order of their tags")) {
                return false;
            }
            const auto member = std::ranges::find_if(
                type.members, [&](const Member& one) { return accepts(one, position, element.end); });
            if (member == type.members.end()) {
                if (!(type.extensible ? skip_unknown(position, element.end, path) : fail_surplus(position, path)))
                    return false;
                continue;
            }
            auto is_repeated = seen[static_cast<std::size_t>(member - type.members.begin())];
            if (is_repeated)
                return fail(ErrorCode::malformed, position, Path(path, member->name), "the member is there twice");
            is_repeated = true;
            if (!read_member<true>(*member, position, element.end, at(target, member->offset),
                                   Path(path, member->name)))
                return false;
        }
        for (std::size_t i = 0; i < seen.size(); ++i) {
            if (!seen[i] && !type.members[i].optional)
                return fail_overrun(element.end, element.end, Path(path, type.members[i].name));
        }
        --depth_;
        return !type.has_terms || check_terms(type, target, element.start, path);
    }

    template <bool Store>
    bool read_list(const Type& type, const Element& element, void* target, const Path& path) {
        if constexpr (Store) {
            keep_original(type, element, target);
            if (!type.needs_struct && std::ranges::count(reader_.skimmed_, type.descriptor) != 0)
                return read_list<false>(type, element, nullptr, path);
        }
        if (!enter(element, path)) return false;
        std::size_t count = 0;
        for (Position position = element.contents, previous = position; position != element.end; ++count) {
            if (Store && reader_.arena_.heap_size() > reader_.most_memory_) return fail_too_large(position, path);
            const Position start = position;
            void* slot = Store ? append_slot(target, reader_.arena_) : nullptr;
            if (!read_member<Store>(type.members.front(), position, element.end, slot, Path(path, count))) return false;
            if (count > 0 && type.universal == tag::primitive(tag::set) &&
                !check_order(previous, start, position, path))
                return false;
            previous = start;
        }
        --depth_;
        if ((count < type.fewest || count > type.most) && !cut_short_ &&
            !remark_on_count(type, count, element.start, path))
            return false;
        return !Store || !type.has_terms || check_terms(type, target, element.start, path);
    }

    // X.690 §11.6.
    bool check_order(Position previous, Position start, Position end, const Path& path) {
        return text_of({previous, start}) <= text_of({start, end}) ||
               remark(Remark::Kind::unsorted_set, start, path,
                      "the elements of a SET OF are not sorted as DER has them");
    }

    template <bool Store>
    [[gnu::noinline]] Position read_choice(const Type& type, Position position, Position end, void* target,
                                           const Path& path) {
        return choose<Store>(type, position, end, target, path) ? position : nullptr;
    }

    template <bool Store>
    [[gnu::always_inline]] bool choose(const Type& type, Position& position, Position end, void* target,
                                       const Path& path) {
        if (position == end) return fail_overrun(position, end, path);
        const Position start = position;
        std::size_t number = 0;
        for (const Member& member : type.members) {
            ++number;
            if (!accepts(member, position, end)) continue;
            if constexpr (Store) store_chosen(type, target, number);
            void* slot = Store ? at(target, member.offset) : nullptr;
            return read_member<Store>(member, position, end, slot, Path(path, member.name)) &&
                   (!Store || !type.has_terms || check_terms(type, target, start, path));
        }
        // The library's own code counts on one being chosen.
        if (type.extensible && reader_.strict_)
            return skip_unknown(position, end, path) && (!type.has_terms || check_terms(type, target, start, path));
        return fail(ErrorCode::malformed, position, path, concat("expected ", type.terms->name, found(position)));
    }

    // A value of unknown type is held to what DER says without a schema.
    [[gnu::always_inline]] bool check_any(Element& element, const Path& path) {
        const std::uint8_t first = *element.start;
        return tag::is_constructed(first) ? check_constructed(element, path) : check_primitive(first, element, path);
    }

    bool check_constructed(const Element& element, const Path& path) {
        const std::uint8_t first = *element.start;
        if (!tag::may_be_constructed(first)) {
            return fail_tag(element.start, {tag::primitive(first)}, path);
        }
        if (!enter(element, path)) return false;
        for (Position position = element.contents; position != element.end;) {
            Element inner{};
            if (!read_element(position, element.end, inner, path) || !check_any(inner, path)) return false;
        }
        --depth_;
        return true;
    }

    [[gnu::always_inline]] bool check_primitive(std::uint8_t universal_tag, Element& element, const Path& path) {
        if (tag::is_string(universal_tag) && universal_tag != tag::bit_string) return true;
        if (const char* fault = content_fault(universal_tag, element.inside())) {
            element.contents = after_padding(universal_tag, element.inside(), path, fault);
            return element.contents != nullptr || fail(ErrorCode::not_der, element.start, path, fault);
        }
        const char* fault = der_fault(universal_tag, element.inside());
        return fault == nullptr || (universal_tag == tag::boolean && reader_.tolerate(path, fault)) ||
               fail_ber(element.start, path, fault);
    }

    // Where a padded INTEGER would start, if that is the fault and it is tolerated; or else null.
    [[gnu::cold]] Position after_padding(std::uint8_t universal_tag, ByteView contents, const Path& path,
                                         const char* fault) {
        if (universal_tag != tag::integer || contents.empty() || !reader_.tolerate(path, fault)) return nullptr;
        while (integer_fault(contents) != nullptr) contents = contents.subspan(1);
        return contents.data();
    }

    static void keep_original(const Type& type, const Element& element, void* target) noexcept {
        auto& context = *static_cast<wire::asn_struct_ctx_t*>(at(target, type.context_offset));
        context.ptr = const_cast<std::uint8_t*>(element.start);
        context.left = element.end - element.start;
    }

    bool enter(const Element& element, const Path& path) {
        return ++depth_ <= reader_.max_depth_ || fail_too_deep(element.start, path);
    }

    // Whether running out of room here means that the input is cut short, and not that a length inside it is wrong.
    [[nodiscard]] bool is_end_of_input(Position position, Position end) const noexcept {
        return end == end_ && (cut_short_ || position == start_);
    }

    [[nodiscard]] std::string found(Position position) const {
        return reader_.secret_ ? "" : ", found " + tag::name(*position, tag::high_number({position, end_}));
    }

    [[gnu::cold]] bool remark(Remark::Kind kind, Position position, const Path& path, std::string_view message) {
        if (reader_.strict_)
            return fail(kind == Remark::Kind::constraint ? ErrorCode::malformed : ErrorCode::not_der, position, path,
                        message);
        note(kind, path, message);
        return true;
    }

    [[gnu::cold]] void note(Remark::Kind kind, const Path& path, std::string_view message) {
        if (reader_.remarks_.find(kind) != nullptr) return;
        const Remark first{path.str(), std::string(message)};
        reader_.remarks_.add(kind, &first);
    }

    void note_added(const Path& path, std::string_view message) { note(Remark::Kind::added_member, path, message); }

    [[gnu::cold]] bool remark_on_count(const Type& type, std::size_t count, Position start, const Path& path) {
        return remark(Remark::Kind::constraint, start, path,
                      concat("a list of ", count, count == 1 ? " element" : " elements", " breaks the constraint ",
                             type.terms->constraint_text));
    }

    [[gnu::cold]] bool fail_too_large(Position position, const Path& path) {
        return fail(ErrorCode::limit, position, path, too_much_memory);
    }

    [[gnu::cold]] bool fail(ErrorCode code, Position position, const Path& path, std::string_view message) {
        reader_.failure_.emplace(code, std::string(message), reader_.place_of(position, path));
        reader_.stopped_at_ber_ = false;
        return false;
    }

    [[gnu::cold]] bool fail_ber(Position position, const Path& path, std::string_view what) {
        fail(ErrorCode::not_der, position, path, concat(what, ", which DER does not allow"));
        reader_.stopped_at_ber_ = true;
        return false;
    }

    [[gnu::cold]] bool fail_too_deep(Position position, const Path& path) {
        reader_.failure_ = over_limit(concat("values are nested ", depth_, " deep"), reader_.max_depth_, "nesting",
                                      reader_.place_of(position, path));
        return false;
    }

    [[gnu::cold]] bool fail_cut_short(Position position, const Path& path) {
        return fail(ErrorCode::truncated, position, path,
                    concat("the data is cut short: it ends after ", end_ - start_, " bytes, in the middle of a value"));
    }

    [[gnu::cold]] bool fail_overrun(Position position, Position end, const Path& path) {
        if (is_end_of_input(position, end)) return fail_cut_short(position, path);
        if (position != end)
            return fail(ErrorCode::malformed, position, path, "a value is longer than the value that holds it");
        const std::string_view name = path.name();
        return fail(ErrorCode::malformed, position, path,
                    name.empty() ? "a required value is missing" : concat("the required field ", name, " is missing"));
    }

    [[gnu::cold]] bool fail_tag(Position position, const Tag& expected, const Path& path) {
        const std::string wanted = tag::name(expected.first, expected.number);
        if (!tag::is_constructed(expected.first) && *position == (expected.first | tag::constructed))
            return fail_ber(position, path, wanted + " is constructed");
        return fail(ErrorCode::malformed, position, path, concat("expected ", wanted, found(position)));
    }

    [[gnu::cold]] bool fail_surplus(Position position, const Path& path) {
        return fail(ErrorCode::malformed, position, path, concat("expected no further field", found(position)));
    }

    DerReader& reader_;
    Position start_;
    Position end_;
    std::size_t depth_ = 0;
    bool cut_short_ = false;
};

const void* DerReader::read_or_null(const Type& type, ByteView der, const Path& path) {
    constexpr std::size_t largest = std::numeric_limits<int>::max();  // asn1c's sizes are ints
    if (der.size() > largest) {
        failure_ = Error(ErrorCode::limit, "an object of 2 GiB or more can't be read");
        return nullptr;
    }
    void* value = arena_.allocate(type.size);
    return Walk(*this, der).read_whole(type, value, path) ? value : nullptr;
}

Result<const void*> DerReader::read(const Type& type, ByteView der, const Path& path) {
    const void* value = read_or_null(type, der, path);
    if (value == nullptr) return *failure_;
    return value;
}

const void* DerReader::read_default(const Member& member) {
    void* value = arena_.allocate(member.type->size);
    return Walk(*this, member.default_value).read_whole(member, value) ? value : nullptr;
}

Result<Integer> DerReader::read_integer(ByteView der, const Path& path) {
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
    if (!lenient_ || remarks_.find(Remark::Kind::lenient) != nullptr) return lenient_;
    const Remark first{path.str(), concat(fault, "; it was read only because leniency was asked for")};
    remarks_.add(Remark::Kind::lenient, &first);
    return true;
}

void DerReader::note_default(const Path& path) {
    if (written_default_.empty()) written_default_ = path.str();
}

Place DerReader::place_of(const std::uint8_t* position, const Path& path) const {
    if (position == nullptr && origin_ != nullptr) return {.path = path.str()};  // an absent value
    return {.path = path.str(), .offset = static_cast<std::size_t>(position - origin_)};
}

}  // namespace keycodec::codec
