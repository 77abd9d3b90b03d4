// The half of the reader's walk that needs no type: tags, lengths, values of unknown type, and how it fails.
#pragma once

#include "codec/ber_forms.hpp"
#include "codec/contents.hpp"
#include "codec/der_reader.hpp"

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
        const auto length = indefinite ? indefinite_size({contents, end}) : header.length;
        if (length && *length <= static_cast<std::size_t>(end - contents)) {
            element = {position, contents, contents + *length};
            return element.end + (indefinite ? 2 : 0);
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
            case Header::Form::indefinite: return reader_.ber_ || fail_ber(position, path, "a length is indefinite");
            case Header::Form::padded_length:
                return reader_.ber_ || reader_.tolerate(path, padded) || fail_ber(position, path, padded);
            default: return true;
        }
    }

    // Under BER, for a constructed value that has been read to its end without a fault.
    bool check_ended(const Element& element, const Path& path) {
        return element.end != unended_end_ ||
               fail(ErrorCode::malformed, element.start, path,
                    "a value of indefinite length has no end inside the value that holds it");
    }

    // A value of unknown type is held to what the rules say without a schema.
    [[gnu::always_inline]] bool check_any(Element& element, const Path& path) {
        const std::uint8_t first = *element.start;
        return tag::is_constructed(first) ? check_constructed(element, path) : check_primitive(first, element, path);
    }

    bool check_constructed(const Element& element, const Path& path) {
        const std::uint8_t first = *element.start;
        if (!tag::may_be_constructed(first)) {
            Buffer joined;
            const bool is_string = tag::is_string(first);
            return reader_.ber_ && is_string ? join(tag::primitive(first), element, joined, path)
                                             : fail_tag(element.start, tag_at(element.whole()), path, is_string);
        }
        if (!enter(element, path)) return false;
        for (Position position = element.contents; position != element.end;) {
            Element inner{};
            if (!read_element(position, element.end, inner, path) || !check_any(inner, path)) return false;
        }
        --depth_;
        return check_ended(element, path);
    }

    // Appends the contents of a string that is written in pieces (X.690 §8.6.4, §8.7.3, §8.23.6).
    [[gnu::cold]] bool join(std::uint8_t universal_tag, const Element& string, Buffer& joined, const Path& path) {
        const bool is_bits = universal_tag == tag::bit_string;
        if (is_bits && joined.size() == 0) joined.push_back(0);
        if (!enter(string, path)) return false;
        for (Position position = string.contents; position != string.end;) {
            Element piece{};
            if (!read_element(position, string.end, piece, path)) return false;
            if (const Tag wanted{is_bits ? tag::bit_string : tag::octet_string};
                tag::primitive(*piece.start) != wanted.first)
                return fail(
                    ErrorCode::malformed, piece.start, path,
                    concat("expected ", tag::name(wanted.first), " as a piece of the string", found(piece.start)));
            if (is_bits && joined.view()[0] != 0)
                return fail(ErrorCode::malformed, piece.start, path, "a piece follows one that has unused bits");
            if (tag::is_constructed(*piece.start)) {
                if (!join(universal_tag, piece, joined, path)) return false;
                continue;
            }
            if (!check_primitive(*piece.start, piece, path)) return false;
            if (is_bits) joined.data()[0] = *piece.contents++;
            joined.append(piece.inside());
        }
        --depth_;
        return check_ended(string, path);
    }

    [[gnu::always_inline]] bool check_primitive(std::uint8_t universal_tag, Element& element, const Path& path) {
        if (tag::is_string(universal_tag) && universal_tag != tag::bit_string) return true;
        if (const char* fault = content_fault(universal_tag, element.inside())) {
            element.contents = if_tolerated(universal_tag, element.inside(), path, fault);
            return element.contents != nullptr || fail(ErrorCode::not_der, element.start, path, fault);
        }
        const char* fault = der_fault(universal_tag, element.inside());
        return fault == nullptr || reader_.ber_ || (universal_tag == tag::boolean && reader_.tolerate(path, fault)) ||
               fail_ber(element.start, path, fault);
    }

    // Where the contents start if the fault is let through, or else null. That is a padded INTEGER under leniency, and
    // a REAL of any form under BER.
    [[gnu::cold]] Position if_tolerated(std::uint8_t universal_tag, ByteView contents, const Path& path,
                                        const char* fault) {
        if (universal_tag == tag::real && reader_.ber_) return contents.data();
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
        return reader_.secret_ ? "" : ", found " + tag::name(*position, tag::high_number({position, end_}));
    }

    [[gnu::cold]] bool remark(Remark::Kind kind, Position position, const Path& path, std::string_view message) {
        if (reader_.ber_ && kind == Remark::Kind::unsorted_set) return true;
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

    [[gnu::cold]] bool fail_too_large(Position position, const Path& path) {
        return fail(ErrorCode::limit, position, path, too_much_memory);
    }

    [[gnu::cold]] bool fail(ErrorCode code, Position position, const Path& path, std::string_view message) {
        const bool is_half_an_end = reader_.ber_ && cut_short_ && end_ - position == 1 && *position == 0;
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
