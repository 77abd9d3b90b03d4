#include "formats/asn1/tree.hpp"

#include "codec/characters.hpp"
#include "codec/constraints.hpp"
#include "codec/time.hpp"
#include "formats/asn1/json.hpp"
#include "text/base64.hpp"
#include "x509/name.hpp"
#include "x509/signed_data.hpp"

namespace keycodec::formats {
namespace {

using codec::Cursor;
using codec::Outline;
using Kind = codec::Type::Kind;
namespace tag = codec::tag;

// Each function goes on from a label that has been written, and ends its last line.
class TreeWriter {
public:
    TreeWriter(const Limits& limits, Buffer& text) noexcept : limits_(limits), text_(text) {}

    void value(const Cursor& value, std::size_t depth, const codec::NamedType* holds = nullptr) {
        const codec::Type& type = value.type();
        switch (type.kind) {
            case Kind::null: return say("NULL");
            case Kind::boolean: return say(value.boolean() ? "TRUE" : "FALSE");
            case Kind::bit_string: return bits(value, depth);
            case Kind::list: return list(value, depth);
            case Kind::any: return nested(holds, value.octets(), depth) ? void() : any(value.octets(), depth);
            case Kind::octets:
                if (type.universal == tag::octet_string && nested(holds, value.octets(), depth)) return;
                return primitive(type.universal, value.octets(), &type, depth);
            default: return members(value, depth);
        }
    }

private:
    void say(std::string_view words) {
        text_.append(": ");
        text_.append(words);
        text_.push_back('\n');
    }

    void label(std::string_view name, std::size_t depth) {
        text_.append(std::string(2 * depth, ' '));
        text_.append(name);
    }

    // A string or an ANY is shown as the type that goes with the OID before it, if it is one.
    bool nested(const codec::NamedType* holds, ByteView der, std::size_t depth) {
        return holds != nullptr && !holds->secret && depth < limits_.nesting &&
               !codec::read_named(*holds, der, limits_, [&](const Cursor& inner) {
                   text_.append(concat(" (", holds->name, ")"));
                   value(inner, depth);
               });
    }

    void members(const Cursor& owner, std::size_t depth) {
        const codec::Type& type = owner.type();
        const codec::NamedType* holds = nullptr;
        bool any_shown = false;
        for (std::size_t i = 0; i < type.members.size(); ++i) {
            const auto member = owner.member(i);
            if (!member) continue;
            if (type.kind == Kind::choice) {
                text_.append(concat(" > ", type.members[i].name));
                return value(*member, depth);
            }
            if (!std::exchange(any_shown, true)) text_.push_back('\n');
            label(type.members[i].name, depth + 1);
            value(*member, depth + 1, holds);
            const auto* known =
                member->type().universal == tag::oid ? codec::find_named_oid(member->octets()) : nullptr;
            if (known != nullptr) holds = known->type;
        }
        if (!any_shown) say(type.kind == Kind::choice ? "an alternative of a later version" : "empty");
    }

    void list(const Cursor& owner, std::size_t depth) {
        const std::size_t count = owner.count(0);
        if (count == 0) return say("empty");
        if (std::string_view(owner.type().descriptor->name) == wire::asn_DEF_RDNSequence.name) {
            const ByteView der = codec::original(*static_cast<const wire::RDNSequence*>(owner.value()));
            if (der.front() == tag::sequence) return say(x509::name_to_text(der));
        }
        text_.push_back('\n');
        for (std::size_t i = 0; i < count; ++i) {
            label(concat("[", i, "]"), depth + 1);
            value(owner.element(i), depth + 1);
        }
    }

    void hex(ByteView bytes, std::string_view size, std::size_t depth) {
        constexpr std::size_t per_line = 32;
        text_.append(": ");
        text_.append(bytes.size() > per_line || bytes.empty() ? size : "");
        for (std::size_t at = 0; at < bytes.size(); at += per_line) {
            if (bytes.size() > per_line) text_.append("\n" + std::string(2 * depth + 2, ' '));
            text::append_hex(text_, bytes.subspan(at, std::min(per_line, bytes.size() - at)));
        }
    }

    void bits(const Cursor& value, std::size_t depth) {
        constexpr std::size_t most_named = 1024;
        const asn1::Bits all(value.octets(), value.bit_count());
        if (value.type().terms->names.empty() || all.size() == 0 || all.size() > most_named) {
            hex(all.octets(), concat(all.size(), " bits"), depth);
            return text_.append(all.size() % 8 != 0 && all.octets().size() <= 32 ? concat(" (", all.size(), " bits)\n")
                                                                                 : "\n");
        }
        std::string names;
        for (std::size_t bit = 0; bit < all.size(); ++bit) {
            const char* name = codec::name_of(value.type(), static_cast<std::int64_t>(bit));
            if (all.test(bit)) names += concat(names.empty() ? "" : ", ", name != nullptr ? name : concat("bit ", bit));
        }
        say(names);
    }

    void number(ByteView contents, const codec::Type* type, std::size_t depth) {
        if (const auto small = Integer(contents).signed_value()) {
            const char* name = type != nullptr ? codec::name_of(*type, *small) : nullptr;
            return say(name != nullptr ? concat(name, " (", *small, ")") : concat(*small));
        }
        if (contents.size() > 33 && !Integer(contents).negative()) {
            hex(without_leading_zeros(contents), concat("a number of ", bit_length(contents), " bits"), depth);
        } else {
            text_.append(": ");
            append_hex_number(text_, contents);
        }
        text_.push_back('\n');
    }

    void primitive(std::uint8_t universal, ByteView contents, const codec::Type* type, std::size_t depth) {
        if (universal == tag::integer || universal == tag::enumerated) return number(contents, type, depth);
        if (universal == tag::oid || universal == tag::relative_oid) {
            const auto* known = universal == tag::oid ? codec::find_named_oid(contents) : nullptr;
            const std::string dotted = to_dotted(contents, universal == tag::relative_oid);
            return say(known != nullptr ? concat(known->name, " (", dotted, ")") : dotted);
        }
        if (const bool is_time = universal == tag::utc_time || universal == tag::generalized_time; is_time) {
            const auto time = codec::parse_time(universal, contents);
            if (time && !contains(text_of(contents), ".")) return say(to_rfc3339(*time));
        }
        if (universal >= tag::utf8_string && tag::is_string(universal) && codec::count_characters(universal, contents))
            return say('"' + printable(codec::to_utf8(universal, contents)) + '"');
        hex(contents, contents.empty() ? "empty" : concat(contents.size(), " octets"), depth);
        text_.push_back('\n');
    }

    // Without a type, the tags are all there is to go by.
    void any(ByteView der, std::size_t depth) {
        const Outline element(der);
        const std::uint8_t first = element.tag();
        if (first == tag::null) return say("NULL");
        if (first == tag::boolean) return say(element.contents()[0] != 0 ? "TRUE" : "FALSE");
        if (first > tag::set) text_.append(" " + tag::name(first, tag::high_number(der)));
        if (!tag::is_constructed(first)) return primitive(first, element.contents(), nullptr, depth);
        ByteView rest = element.contents();
        if (rest.empty()) return say("empty");
        text_.push_back('\n');
        for (std::size_t size = 0; !rest.empty(); rest = rest.subspan(size)) {
            size = Outline(rest).size().value_or(rest.size());
            label("-", depth + 1);
            any(rest.first(size), depth + 1);
        }
    }

    const Limits& limits_;
    Buffer& text_;
};

}  // namespace

void write_tree(std::string_view name, const Cursor& value, const Limits& limits, Buffer& text) {
    text.append(name);
    TreeWriter(limits, text).value(value, 0);
}

}  // namespace keycodec::formats
