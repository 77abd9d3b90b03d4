
#include "codec/read/ber.hpp"
#include "codec/schema/constraints.hpp"
#include "codec/tlv/contents.hpp"
#include "codec/values/characters.hpp"
#include "codec/values/digits.hpp"
#include "codec/values/real.hpp"
#include "codec/values/time.hpp"
#include "codec/write/writer.hpp"
#include "present/present.hpp"
#include "text/base64.hpp"
#include "x509/name.hpp"

namespace keycodec::present {
namespace {

using codec::Cursor;
using codec::Outline;
using Kind = codec::WireType::Kind;
namespace tag = codec::tag;

// Each function goes on from a label that has been written, and ends its last line.
class TreeWriter {
public:
    TreeWriter(const Opener& opener, Buffer& text, bool brief = false) noexcept
        : opener_(opener), text_(text), brief_(brief) {}

    // Shows what the holder contains. If no module says what type that is, DER is shown by its tags.
    void contents(const Cursor& holder) {
        if (opened(holder, 0)) return;
        const ByteView der = holder.octets();
        if (is_der(wire::asn_DEF_ANY, der)) return any(der, 0);
        primitive(tag::octet_string, der, nullptr, 0);
    }

    void value(const Cursor& value, std::size_t depth) {
        const codec::WireType& type = value.type();
        if (opened(value, depth)) return;
        switch (type.kind) {
            case Kind::null: return say("NULL");
            case Kind::boolean: return say(value.boolean() ? "TRUE" : "FALSE");
            case Kind::bit_string: return bits(value, depth);
            case Kind::list: return list(value, depth);
            case Kind::any: return any(value.octets(), depth);
            case Kind::octets: return address(value) ? void() : primitive(type.universal, value.octets(), &type, depth);
            default: return members(value, depth);
        }
    }

private:
    // It is not inlined, so that the reader is not on the stack at each level of the tree.
    [[nodiscard, gnu::noinline]] bool is_der(codec::Descriptor& type, ByteView der) const {
        return codec::DerReader(der, opener_.limits()).read(type, der).has_value();
    }

    // In the brief form, the whole value has no label, and an element has only a dash.
    [[nodiscard]] bool is_unlabelled() const noexcept { return brief_ && text_.size() == unlabelled_at_; }

    void go_on(std::string_view mark) { text_.append(!is_unlabelled() ? mark : text_.size() > 0 ? " " : ""); }

    // Starts the line of a member or an element. The first of an unlabelled value stays on that value's line.
    void start_part(std::string_view name, std::size_t depth, bool is_first) {
        if (is_first && is_unlabelled()) {
            go_on("");
        } else {
            if (is_first) text_.push_back('\n');
            indent(depth);
        }
        text_.append(name);
        if (name == "-") unlabelled_at_ = text_.size();
    }

    void indent(std::size_t depth) { text_.append(std::string(2 * (depth - (brief_ ? 1 : 0)), ' ')); }

    void say(std::string_view words) {
        go_on(": ");
        text_.append(words);
        text_.push_back('\n');
    }

    // An open type or a string is shown as the value that it holds, or else with the reason why not.
    bool opened(const Cursor& holder, std::size_t depth) {
        const auto outcome = opener_.open(holder, depth + opened_, [&](const char* type, const Cursor& inner) {
            if (!brief_ && inner.type().kind != Kind::null) text_.append(concat(" (", type, ")"));
            ++opened_;
            value(inner, depth);
            --opened_;
        });
        if (outcome.failure) {
            go_on(" ");
            text_.append(concat("(not read as ", outcome.type, ": ", to_string(*outcome.failure), ")"));
        }
        return outcome.type != nullptr && !outcome.failure;
    }

    void members(const Cursor& owner, std::size_t depth) {
        const codec::WireType& type = owner.type();
        bool any_shown = false;
        const auto start = [&](std::string_view name) {
            if (type.kind != Kind::choice) return start_part(name, depth + 1, !std::exchange(any_shown, true));
            go_on(" > ");
            text_.append(name);
        };
        const std::size_t below = depth + (type.kind == Kind::choice ? 0 : 1);
        for (std::size_t i = 0; i <= type.members.size(); ++i) {
            for (std::size_t k = 0; std::cmp_equal(i, type.terms->insertion) && k < owner.count_unknown(); ++k) {
                start("... (unknown)");
                any(owner.unknown(k), below);
            }
            if (const auto member = i < type.members.size() ? owner.member(i) : std::nullopt) {
                start(type.members[i].name);
                value(*member, below);
            }
        }
        if (!any_shown && type.kind != Kind::choice) say("empty");
    }

    // A name gets one line, unless a value in it is not DER.
    bool name(const Cursor& value) {
        if (std::string_view(value.type().descriptor->name) != wire::asn_DEF_RDNSequence.name) return false;
        const Buffer der = codec::encode(*value.type().descriptor, value.value());
        if (!is_der(wire::asn_DEF_RDNSequence, der.view())) return false;
        say(x509::name_to_text(der.view()));
        return true;
    }

    // A GeneralName's address. In a name constraint, its mask follows.
    bool address(const Cursor& value) {
        const ByteView octets = value.octets();
        if (value.parent() == nullptr || std::string_view(codec::member_of(value).name) != "iPAddress") return false;
        const bool has_mask = octets.size() == 8 || octets.size() == 32;
        if (!has_mask && octets.size() != 4 && octets.size() != 16) return false;
        const std::size_t size = octets.size() / (has_mask ? 2 : 1);
        say(x509::address_to_text(octets.first(size)) +
            (has_mask ? "/" + x509::address_to_text(octets.last(size)) : ""));
        return true;
    }

    void list(const Cursor& owner, std::size_t depth) {
        const std::size_t count = owner.count(0);
        if (count == 0) return say("empty");
        if (name(owner)) return;
        for (std::size_t i = 0; i < count; ++i) {
            start_part(brief_ ? "-" : concat("[", i, "]"), depth + 1, i == 0);
            value(owner.element(i), depth + 1);
        }
    }

    void hex(ByteView bytes, std::string_view size, std::size_t depth) {
        constexpr std::size_t per_line = 32;
        go_on(": ");
        text_.append(bytes.size() > per_line || bytes.empty() ? size : "");
        for (std::size_t at = 0; at < bytes.size(); at += per_line) {
            if (bytes.size() > per_line) start_part("", depth + 1, true);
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

    void number(ByteView contents, const codec::WireType* type, std::size_t depth) {
        if (const auto small = IntegerView(contents).signed_value()) {
            const char* name = type != nullptr ? codec::name_of(*type, *small) : nullptr;
            return say(name != nullptr ? concat(name, " (", *small, ")") : concat(*small));
        }
        if (contents.size() > 33 && !IntegerView(contents).negative()) {
            hex(without_leading_zeros(contents), concat("a number of ", bit_length(contents), " bits"), depth);
        } else {
            go_on(": ");
            codec::append_hex_number(text_, contents);
        }
        text_.push_back('\n');
    }

    void primitive(std::uint8_t universal, ByteView contents, const codec::WireType* type, std::size_t depth) {
        if (universal == tag::integer || universal == tag::enumerated) return number(contents, type, depth);
        if (universal == tag::oid || universal == tag::relative_oid) {
            const auto* known = universal == tag::oid ? opener_.find_oid(contents) : nullptr;
            const std::string dotted = to_dotted(contents, universal == tag::relative_oid);
            return say(known != nullptr ? concat(known->name, " (", dotted, ")") : dotted);
        }
        if (universal == tag::real && codec::real_fault(contents) == nullptr) {
            if (const std::string text = codec::real_to_text(contents); !text.empty()) return say(text);
        }
        if (tag::is_time(universal)) {
            const auto time = codec::parse_time(universal, contents);
            if (time && !contains(text_of(contents), ".")) return say(to_rfc3339(*time));
        }
        if (universal > tag::octet_string && tag::is_string(universal) && codec::count_characters(universal, contents))
            return say('"' + printable(codec::to_utf8(universal, contents)) + '"');
        hex(contents, contents.empty() ? "empty" : concat(contents.size(), " octets"), depth);
        text_.push_back('\n');
    }

    // Without a type, the tags are all there is to go by. A value that a program has built may be any bytes.
    void any(ByteView der, std::size_t depth) {
        constexpr std::size_t deepest = 1000;
        const Outline element(der);
        const std::uint8_t first = element.tag();
        if (element.size() != der.size() || depth > deepest ||
            (!tag::is_constructed(first) && codec::content_fault(first, element.contents()) != nullptr))
            return primitive(tag::octet_string, der, nullptr, depth);
        if (first == tag::null) return say("NULL");
        if (first == tag::boolean) return say(element.contents()[0] != 0 ? "TRUE" : "FALSE");
        if (first > tag::set) {
            go_on(" ");
            text_.append(tag::name(first, tag::high_number(der)));
        }
        if (!tag::is_constructed(first)) return primitive(first, element.contents(), nullptr, depth);
        ByteView rest = codec::without_tag(der);
        if (rest.empty()) return say("empty");
        for (std::size_t size = 0; !rest.empty(); rest = rest.subspan(size)) {
            start_part("-", depth + 1, size == 0);
            size = Outline(rest).size().value_or(rest.size());
            any(rest.first(size), depth + 1);
        }
    }

    const Opener& opener_;
    Buffer& text_;
    bool brief_;
    std::size_t unlabelled_at_ = 0;
    std::size_t opened_ = 0;  // values that have been opened around this one
};

}  // namespace

void write_tree(std::string_view name, const Cursor& value, const Opener& opener, Buffer& text) {
    text.append(name);
    TreeWriter(opener, text).value(value, 0);
}

std::string contents_in_brief(const Cursor& holder, const Opener& opener) {
    Buffer text;
    TreeWriter(opener, text, true).contents(holder);
    return std::string(text_of(text.view()).substr(0, text.size() - 1));
}

}  // namespace keycodec::present
