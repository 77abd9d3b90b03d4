// The half of the reader's walk that needs no type: tags, lengths, values of unknown type, and how it fails.
#pragma once

#include "codec/read/ber.hpp"
#include "codec/read/der_reader.hpp"
#include "codec/tlv/contents.hpp"

namespace keycodec::codec {

using Position = const std::uint8_t*;

// After `end` come two more octets if the length is indefinite.
struct Element {
    Position start;
    Position contents;
    Position end;

    [[nodiscard]] ByteView whole() const noexcept { return {start, end}; }
    [[nodiscard]] ByteView inside() const noexcept { return {contents, end}; }
};

// Each step returns false after it has recorded a failure. One that is not inlined returns where it got to, or null, so
// that its caller's position can stay in a register.
class DerReader::Framing {
protected:
    Framing(DerReader& reader, ByteView der) noexcept
        : reader_(reader), start_(der.data()), end_(der.data() + der.size()) {}

    [[nodiscard]] const ReaderOptions& options() const noexcept { return reader_.options_; }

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
        position = read_unusual_element(position, end, unusual, path);
        element = unusual;
        return position != nullptr;
    }

    [[gnu::noinline]] Position read_unusual_element(Position position, Position end, Element& element,
                                                    const Path& path) {
        const Header header = read_header({position, end});
        if (!check_form(header, position, end, path)) return nullptr;
        const Position contents = position + header.size;
        const bool indefinite = header.form == Header::Form::indefinite;
        if (const auto size = Outline({position, end}).size()) {
            element = {position, contents, position + *size - (indefinite ? 2 : 0)};
            return position + *size;
        }
        // Go on inside it, to name the field that has the fault, or in which the input ends.
        if (is_end_of_input(position, end) && tag::is_constructed(header.tag)) {
            cut_short_ = true;
        } else if (indefinite) {
            unended_end_ = end;
        } else {
            fail_overrun(position, end, path);
            return nullptr;
        }
        element = {position, contents, end};
        return end;
    }

    bool check_form(const Header& header, Position position, Position end, const Path& path) {
        constexpr auto padded = "a length is not in its shortest form";
        switch (header.form) {
            case Header::Form::cut_short: return fail_overrun(position, end, path);
            case Header::Form::invalid: return fail(ErrorCode::not_der, position, path, "a tag or length is invalid");
            case Header::Form::indefinite:
                return options().allow_ber || fail_ber(position, path, "a length is indefinite");
            case Header::Form::padded_length:
                return options().allow_ber || reader_.tolerate(path, padded) || fail_ber(position, path, padded);
            default: return true;
        }
    }

    // Fails if the value has an indefinite length that never ended. Call it once its contents have been read.
    bool check_ended(const Element& element, const Path& path) {
        return element.end != unended_end_ || fail_unended(element.start, path);
    }

    // A value of unknown type is held to what the rules say without a schema. `after` is where the next one starts.
    [[gnu::always_inline]] bool check_any(Element& element, Position after, const Path& path) {
        const std::uint8_t first = *element.start;
        if (tag::is_constructed(first)) return check_constructed(element.start, after, path) != nullptr;
        return (options().skip_contents_of_any && first != tag::end_of_contents) ||
               check_primitive(first, element, path);
    }

    Position check_constructed(Position start, Position end, const Path& path) {
        const bool only_framing = options().skip_contents_of_any && tag::primitive(*start) != tag::end_of_contents;
        if (!tag::may_be_constructed(*start) && !only_framing) {
            Buffer joined;
            if (options().allow_ber && tag::is_string(*start))
                return join(tag::primitive(*start), start, end, joined, path);
            fail_tag(start, tag_at({start, end}), path, tag::is_string(*start));
            return nullptr;
        }
        return step_through(start, end, path, [&](Position position, Position last) -> Position {
            if (tag::is_constructed(*position)) return check_constructed(position, last, path);
            Element inner{};
            return read_element(position, last, inner, path) && check_any(inner, position, path) ? position : nullptr;
        });
    }

    // Appends the contents of a string that is written in pieces (X.690 §8.6.4, §8.7.3, §8.23.6).
    [[gnu::cold]] Position join(std::uint8_t universal_tag, Position start, Position end, Buffer& joined,
                                const Path& path) {
        const bool is_bits = universal_tag == tag::bit_string;
        const std::uint8_t wanted = is_bits ? tag::bit_string : tag::octet_string;
        if (is_bits && joined.size() == 0) joined.push_back(0);
        return step_through(start, end, path, [&](Position position, Position last) -> Position {
            const bool fits = tag::primitive(*position) == wanted;
            if (!fits || (is_bits && joined.view()[0] != 0)) {
                fail(ErrorCode::malformed, position, path,
                     fits ? "a piece follows one that has unused bits"
                          : concat("expected ", tag::name(wanted), " as a piece of the string", found(position)));
                return nullptr;
            }
            if (tag::is_constructed(*position)) return join(universal_tag, position, last, joined, path);
            Element piece{};
            if (!read_element(position, last, piece, path) || !check_primitive(wanted, piece, path)) return nullptr;
            if (is_bits) joined.data()[0] = *piece.contents++;
            joined.append(piece.inside());
            return position;
        });
    }

    // Calls `step` at each value inside the constructed one at `start`. An indefinite length is followed to its end
    // and not measured first, so the time does not grow with the depth.
    template <class Step>
    Position step_through(Position start, Position end, const Path& path, const Step& step) {
        const Header header = read_header({start, end});
        const bool indefinite = options().allow_ber && header.form == Header::Form::indefinite;
        Element element{start, start + header.size, end};
        Position after = start;
        if ((!indefinite && !read_element(after, end, element, path)) || !enter(element, path)) return nullptr;
        Position position = element.contents;
        while (position != element.end &&
               !(indefinite && end - position >= 2 && position[0] == 0 && position[1] == 0)) {
            position = step(position, element.end);
            if (position == nullptr) return nullptr;
        }
        --depth_;
        if (!indefinite) return after;
        if (position != end) return position + 2;
        return is_end_of_input(start, end) || fail_unended(start, path) ? end : nullptr;
    }

    [[gnu::always_inline]] bool check_primitive(std::uint8_t universal_tag, Element& element, const Path& path) {
        if (tag::is_string(universal_tag) && universal_tag != tag::bit_string) return true;
        if (const char* fault = content_fault(universal_tag, element.inside())) {
            element.contents = if_tolerated(universal_tag, element.inside(), path, fault);
            return element.contents != nullptr || fail(ErrorCode::not_der, element.start, path, fault);
        }
        const char* fault = der_fault(universal_tag, element.inside());
        return fault == nullptr || options().allow_ber ||
               (universal_tag == tag::boolean && reader_.tolerate(path, fault)) || fail_ber(element.start, path, fault);
    }

    // Where the contents start if the fault is let through, or else null. That is a padded INTEGER under leniency, and
    // a REAL of any form under BER.
    [[gnu::cold]] Position if_tolerated(std::uint8_t universal_tag, ByteView contents, const Path& path,
                                        const char* fault) {
        if (universal_tag == tag::real && options().allow_ber) return contents.data();
        if (universal_tag != tag::integer || contents.empty() || !reader_.tolerate(path, fault)) return nullptr;
        return trim_integer(contents).data();
    }

    bool enter(const Element& element, const Path& path) {
        return ++depth_ <= reader_.max_depth_ || fail_too_deep(element.start, path);
    }

    // Whether running out of room here means that the input is cut short, and not that a length inside it is wrong.
    [[nodiscard]] bool is_end_of_input(Position position, Position end) const noexcept {
        return end == end_ && (cut_short_ || position == start_);
    }

    [[nodiscard]] std::string found(Position position) const {
        return options().hide_bytes ? "" : ", found " + tag::name(*position, tag::high_number({position, end_}));
    }

    [[gnu::cold]] bool remark(Remark::Kind kind, Position position, const Path& path, std::string_view message) {
        if (options().allow_ber && kind == Remark::Kind::unsorted_set) return true;
        if (kind == Remark::Kind::constraint && options().refuse_broken_constraints)
            return fail(ErrorCode::malformed, position, path, message);
        if (kind == Remark::Kind::unsorted_set && options().refuse_irregular_der)
            return fail(ErrorCode::not_der, position, path, message);
        reader_.note(kind, path, message);
        return true;
    }

    [[gnu::always_inline]] bool check_memory(Position position, const Path& path) {
        return reader_.memory_in_use() <= reader_.most_memory_ ||
               fail(ErrorCode::limit, position, path, too_much_memory);
    }

    [[gnu::cold]] bool fail_unended(Position start, const Path& path) {
        return fail(ErrorCode::malformed, start, path,
                    "a value of indefinite length has no end inside the value that holds it");
    }

    [[gnu::cold]] bool fail(ErrorCode code, Position position, const Path& path, std::string_view message) {
        const bool is_half_an_end = options().allow_ber && cut_short_ && end_ - position == 1 && *position == 0;
        if (is_half_an_end && code != ErrorCode::truncated) return fail_cut_short(position, path);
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

    [[gnu::cold]] bool fail_tag(Position position, const Tag& expected, const Path& path, bool is_string = false) {
        const std::string wanted = tag::name(expected.first, expected.number);
        if (*position != (expected.first ^ tag::constructed) || tag::high_number({position, end_}) != expected.number)
            return fail(ErrorCode::malformed, position, path, concat("expected ", wanted, found(position)));
        if (tag::is_constructed(expected.first))
            return fail(ErrorCode::malformed, position, path, wanted + " is primitive, and must be constructed");
        if (is_string) return fail_ber(position, path, wanted + " is constructed");
        return fail(ErrorCode::not_der, position, path, wanted + " is constructed, and is no string");
    }

    [[gnu::cold]] bool fail_surplus(Position position, const Path& path) {
        if (options().allow_ber && *position == tag::end_of_contents)
            return fail(ErrorCode::malformed, position, path,
                        "an end-of-contents marker is out of place, or has a length");
        return fail(ErrorCode::malformed, position, path, concat("expected no further field", found(position)));
    }

    DerReader& reader_;
    Position start_;
    Position end_;
    std::size_t depth_ = 0;
    bool cut_short_ = false;
    Position unended_end_ = nullptr;  // where a value of indefinite length runs out of room
};

}  // namespace keycodec::codec
