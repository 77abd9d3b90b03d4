#include "codec/der_reader.hpp"

#include <limits>

#include "codec/contents.hpp"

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

void* at(void* base, std::size_t offset) noexcept { return static_cast<std::uint8_t*>(base) + offset; }

// Every string, INTEGER and OID of asn1c starts with these two members.
void store_octets(void* target, ByteView octets) noexcept {
    const auto size = static_cast<int>(octets.size());
    const Position data = octets.data();
    std::memcpy(at(target, offsetof(wire::INTEGER_t, buf)), &data, sizeof data);
    std::memcpy(at(target, offsetof(wire::INTEGER_t, size)), &size, sizeof size);
}

// Whether an element with this first octet is meant as the member. The constructed flag is judged later.
bool accepts(const Member& member, std::uint8_t first) noexcept { return member.first_octets[first]; }

// What DER asks of a primitive's contents beyond BER (X.690 §11).
const char* der_fault(std::uint8_t universal_tag, ByteView contents) noexcept {
    if (universal_tag == tag::boolean && contents[0] != 0x00 && contents[0] != 0xFF) return "TRUE is not written as ff";
    if (universal_tag == tag::bit_string && (contents.back() & ((1U << contents[0]) - 1)) != 0) {
        return "the unused bits of a BIT STRING are not zero";
    }
    return nullptr;
}

}  // namespace

// One pass over one value. Each step returns false after it has recorded a failure.
// With Store false, a step checks the value and keeps nothing.
class DerReader::Walk {
public:
    Walk(DerReader& reader, ByteView der) noexcept
        : reader_(reader), start_(der.data()), end_(der.data() + der.size()) {}

    bool read_whole(const Type& type, void* target, const Path& path) {
        Position position = start_;
        if (!read_value<true>(type, type.tag, position, end_, target, path)) return false;
        if (cut_short_) return fail_cut_short(start_, path);
        if (position == end_) return true;
        return fail(ErrorCode::trailing_data, position, path,
                    concat("more data follows the end of the ", type.descriptor->name));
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
        return read_unusual_element(position, end, element, path);
    }

    bool read_unusual_element(Position& position, Position end, Element& element, const Path& path) {
        const Header header = read_header({position, end});
        switch (header.form) {
            case Header::Form::der: break;
            case Header::Form::cut_short: return fail_overrun(position, end, path);
            case Header::Form::invalid: return fail(ErrorCode::not_der, position, path, "a tag or length is invalid");
            case Header::Form::indefinite: return fail_ber(position, path, "a length is indefinite");
            case Header::Form::padded_length: return fail_ber(position, path, "a length is not in its shortest form");
        }
        const Position contents = position + header.size;
        const bool fits = header.length <= static_cast<std::size_t>(end - contents);
        if (!fits) {
            if (!is_end_of_input(position, end) || !tag::is_constructed(header.tag))
                return fail_overrun(position, end, path);
            cut_short_ = true;  // go on inside it, to name the field in which the input ends
        }
        element = {position, contents, fits ? contents + header.length : end};
        position = element.end;
        return true;
    }

    template <bool Store>
    [[gnu::always_inline]] bool read_value(const Type& type, std::uint8_t expected, Position& position, Position end,
                                           void* target, const Path& path) {
        if (type.kind == Kind::choice) return read_choice<Store>(type, position, end, target, path);
        Element element{};
        if (!read_element(position, end, element, path)) return false;
        if (type.kind == Kind::any) {
            if constexpr (Store) store_octets(target, element.whole());
            return check_any(element, path);
        }
        if (*element.start != expected) return fail_tag(element.start, expected, path);
        if (type.kind == Kind::sequence) return read_sequence<Store>(type, element, target, path);
        if (type.kind == Kind::list) return read_list<Store>(type, element, target, path);
        if (!check_primitive(type.tag, element, path)) return false;
        if constexpr (Store) store_primitive(type.kind, element.inside(), target);
        return true;
    }

    static void store_primitive(Kind kind, ByteView contents, void* target) noexcept {
        if (kind == Kind::octets) {
            store_octets(target, contents);
        } else if (kind == Kind::bit_string) {
            store_octets(target, contents.subspan(1));
            static_cast<wire::BIT_STRING_t*>(target)->bits_unused = contents[0];
        } else if (kind == Kind::boolean) {
            *static_cast<wire::BOOLEAN_t*>(target) = contents[0];
        }
    }

    // `slot` is where the owner keeps the member: the value itself, or a pointer to it.
    template <bool Store>
    [[gnu::always_inline]] bool read_member(const Member& member, Position& position, Position end, void* slot,
                                            const Path& path) {
        void* target = slot;
        if (Store && member.pointer) target = *static_cast<void**>(slot) = reader_.arena_.allocate(member.type->size);
        const Position start = position;
        const bool read = member.explicit_tag
                              ? read_wrapped<Store>(member, position, end, target, path)
                              : read_value<Store>(*member.type, member.tag, position, end, target, path);
        return read && (!member.has_further_terms || check_further_terms<Store>(member, start, position, target, path));
    }

    template <bool Store>
    bool check_further_terms(const Member& member, Position start, Position position, void* target, const Path& path) {
        // A DEFAULT is short, so an explicit tag around one takes two octets.
        const ByteView written(start, position);
        const std::size_t tags = member.explicit_tag ? 3 : 1;
        if (written.size() > tags && equal(written.subspan(tags), member.default_value)) reader_.note_default(path);
        if (Store && member.size_constraint != nullptr &&
            member.size_constraint(member.type->descriptor, target, nullptr, nullptr) != 0) {
            return fail(ErrorCode::malformed, start, path, "an OCTET STRING has a length that its type does not allow");
        }
        return true;
    }

    template <bool Store>
    bool read_wrapped(const Member& member, Position& position, Position end, void* target, const Path& path) {
        Element wrapper{};
        if (!read_element(position, end, wrapper, path)) return false;
        if (*wrapper.start != member.tag) return fail_tag(wrapper.start, member.tag, path);
        Position inner = wrapper.contents;
        if (!read_value<Store>(*member.type, member.type->tag, inner, wrapper.end, target, path)) return false;
        return inner == wrapper.end || fail_surplus(inner, path);
    }

    template <bool Store>
    bool read_sequence(const Type& type, const Element& element, void* target, const Path& path) {
        if (!enter(element, path)) return false;
        if constexpr (Store) keep_original(type, element, target);
        Position position = element.contents;
        for (const Member& member : type.members) {
            if (member.optional && (position == element.end || !accepts(member, *position))) continue;
            void* slot = Store ? at(target, member.offset) : nullptr;
            if (!read_member<Store>(member, position, element.end, slot, Path(path, member.name))) return false;
        }
        --depth_;
        return position == element.end || fail_surplus(position, path);
    }

    // The order of a SET OF is not checked: every one that is read here is only carried.
    template <bool Store>
    bool read_list(const Type& type, const Element& element, void* target, const Path& path) {
        if constexpr (Store) {
            keep_original(type, element, target);
            if (std::ranges::count(reader_.skimmed_, type.descriptor) != 0)
                return read_list<false>(type, element, nullptr, path);
        }
        if (!enter(element, path)) return false;
        Position position = element.contents;
        for (std::size_t index = 0; position != element.end; ++index) {
            void* slot = Store ? append_slot(target) : nullptr;
            if (!read_member<Store>(type.members.front(), position, element.end, slot, Path(path, index))) return false;
        }
        --depth_;
        return true;
    }

    void* append_slot(void* target) {
        auto& list = *static_cast<wire::asn_anonymous_set_*>(target);
        if (list.count == list.size) {
            list.size = std::max(2 * list.size, 8);
            void* larger = reader_.arena_.allocate(static_cast<std::size_t>(list.size) * sizeof(void*));
            list.array = std::copy_n(list.array, list.count, static_cast<void**>(larger)) - list.count;
        }
        return &list.array[list.count++];
    }

    template <bool Store>
    bool read_choice(const Type& type, Position& position, Position end, void* target, const Path& path) {
        if (position == end) return fail_overrun(position, end, path);
        int number = 0;
        for (const Member& member : type.members) {
            ++number;
            if (!accepts(member, *position)) continue;
            if constexpr (Store) std::memcpy(at(target, type.presence_offset), &number, sizeof number);
            void* slot = Store ? at(target, member.offset) : nullptr;
            return read_member<Store>(member, position, end, slot, Path(path, member.name));
        }
        return fail(ErrorCode::malformed, position, path, concat("expected ", type.descriptor->name, found(position)));
    }

    // A value of unknown type is held to what DER says without a schema.
    [[gnu::always_inline]] bool check_any(const Element& element, const Path& path) {
        const std::uint8_t first = *element.start;
        return tag::is_constructed(first) ? check_constructed(element, path) : check_primitive(first, element, path);
    }

    bool check_constructed(const Element& element, const Path& path) {
        const std::uint8_t first = *element.start;
        if (!tag::may_be_constructed(first)) {
            return fail_tag(element.start, tag::primitive(first), path);
        }
        if (!enter(element, path)) return false;
        for (Position position = element.contents; position != element.end;) {
            Element inner{};
            if (!read_element(position, element.end, inner, path) || !check_any(inner, path)) return false;
        }
        --depth_;
        return true;
    }

    [[gnu::always_inline]] bool check_primitive(std::uint8_t universal_tag, const Element& element, const Path& path) {
        if (tag::is_string(universal_tag) && universal_tag != tag::bit_string) return true;
        if (const char* fault = content_fault(universal_tag, element.inside()))
            return fail(ErrorCode::not_der, element.start, path, fault);
        const char* fault = der_fault(universal_tag, element.inside());
        return fault == nullptr || fail_ber(element.start, path, fault);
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
        return reader_.secret_ ? "" : ", found " + tag::name(*position);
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

    [[gnu::cold]] bool fail_tag(Position position, std::uint8_t expected, const Path& path) {
        if (*position == (expected | tag::constructed)) {
            return fail_ber(position, path, tag::name(expected) + " is constructed");
        }
        return fail(ErrorCode::malformed, position, path, concat("expected ", tag::name(expected), found(position)));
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

Result<const void*> DerReader::read(Descriptor& table, ByteView der, const Path& path) {
    const void* value = read_or_null(type_of(table), der, path);
    if (value == nullptr) return *failure_;
    return value;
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

void DerReader::note_default(const Path& path) {
    if (written_default_.empty()) written_default_ = path.str();
}

Place DerReader::place_of(const std::uint8_t* position, const Path& path) const {
    if (position == nullptr && origin_ != nullptr) return {.path = path.str()};  // an absent value
    return {.path = path.str(), .offset = static_cast<std::size_t>(position - origin_)};
}

}  // namespace keycodec::codec
