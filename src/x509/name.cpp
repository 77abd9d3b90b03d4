#include "x509/name.hpp"

#include "codec/read/der_reader.hpp"
#include "codec/schema/lookup.hpp"
#include "codec/schema/schema.hpp"
#include "codec/values/characters.hpp"
#include "codec/values/integer.hpp"
#include "text/unicode.hpp"
#include "x509/facts.hpp"

namespace keycodec::x509 {
namespace {

namespace tag = codec::tag;

constexpr std::string_view attribute_prefix = "id-at-";

constexpr auto is_plain = [](std::uint8_t c) noexcept { return text::plain_but<',', '+', '\\'>[c]; };

void append_character(std::string& text, char32_t character) {
    if (character == ',' || character == '+' || character == '\\') text += '\\';
    text::append_printable(text, character);
}

// One octet a character is read as Latin-1, which is what a TeletexString holds in practice.
void append_fixed_width_string(std::string& text, ByteView contents, std::size_t width) {
    for (; !contents.empty(); contents = contents.subspan(width))
        append_character(text, value_of_octets<char32_t>(contents.first(width)));
}

void append_value(std::string& text, ByteView der) {
    const codec::Outline value(der);
    const std::size_t width = codec::character_width(value.tag());
    const std::size_t start = text.size();
    if (value.tag() < tag::utf8_string || !tag::is_string(value.tag()) || value.contents().size() % width != 0) {
        text += '#' + to_hex(der);  // as RFC 4514 §2.4 shows a value that is no text
        return;
    }
    if (width == 1 && std::ranges::all_of(value.contents(), is_plain)) {
        text += text_of(value.contents());
    } else if (value.tag() == tag::utf8_string) {
        text::append_escaped(text, value.contents(), append_character);
    } else {
        append_fixed_width_string(text, value.contents(), width);
    }
    if (text[start] == '#') text.insert(start, "\\");
}

// A value that is no valid string counts byte for byte.
std::string folded(ByteView der) {
    const auto text = text_of_value(codec::Outline(der));
    if (!text) return "#" + to_hex(der);
    std::string key = "=";
    for (const char c : trim(*text)) {
        if (!is_space(c) || key.back() != ' ') key += is_space(c) ? ' ' : to_lower(c);
    }
    return key;
}

// It stops once the text is longer than `enough`.
std::string render(ByteView der, std::size_t enough = SIZE_MAX) {
    std::string text;
    text.reserve(der.size());
    for_each_attribute(
        der, [&, last_part = std::size_t{0}](ByteView type, const codec::Outline& value, std::size_t part) mutable {
            if (text.size() > enough) return;
            if (!text.empty()) text += part == last_part ? " + " : ", ";
            last_part = part;
            text += name_of_attribute(type);
            text += '=';
            append_value(text, value.whole());
        });
    return text;
}

}  // namespace

std::string name_of_attribute(ByteView type) {
    if (const auto* known = facts().attributes[type].entry; known != nullptr && !known->name.empty())
        return std::string(known->name);
    const codec::NamedOid* named = codec::find_named_oid(type);
    const std::string_view name = named != nullptr ? named->name : "";
    return name.starts_with(attribute_prefix) ? std::string(name.substr(attribute_prefix.size())) : to_dotted(type);
}

std::optional<asn1::Oid> find_attribute(std::string_view name) {
    if (const auto* known = find_by_name(tables::all_name_attributes, name); known != nullptr && !name.empty())
        return known->id;
    if (auto id = asn1::Oid::parse(name)) return id;
    const codec::NamedOid* named = codec::find_oid_by_name(concat(attribute_prefix, name));
    return named != nullptr ? asn1::Oid::from_contents(bytes_of(named->octets)) : std::nullopt;
}

const codec::WireType* preferred_string_type(const codec::WireType& type) noexcept {
    if (type.kind != codec::WireType::Kind::choice)
        return tag::is_text(type.universal) && type.tag.first == type.universal ? &type : nullptr;
    const codec::WireType* best = nullptr;
    for (const codec::Member& member : type.members) {
        const auto* one = member.tag == member.type->tag ? preferred_string_type(*member.type) : nullptr;
        if (one != nullptr && (best == nullptr || one->universal == tag::utf8_string)) best = one;
    }
    return best;
}

// Real names have characters that their string type does not allow, so one octet a character is always Latin-1.
std::optional<std::string> text_of_value(const codec::Outline& value) {
    if (!tag::is_text(value.tag())) return std::nullopt;
    const bool is_unicode = value.tag() == tag::utf8_string || codec::character_width(value.tag()) > 1;
    const std::uint8_t read_as = is_unicode ? value.tag() : tag::teletex_string;
    if (!codec::count_characters(read_as, value.contents())) return std::nullopt;
    return codec::to_utf8(read_as, value.contents());
}

std::string name_to_text(ByteView der) { return render(der); }

std::string name_in_brief(ByteView der) {
    constexpr std::size_t longest = 240;
    return cut_short(render(der, longest), longest);
}

std::vector<NameAttribute> attributes_of(ByteView der) {
    std::vector<NameAttribute> all;
    for_each_attribute(der, [&](ByteView type, const codec::Outline& value, std::size_t part) {
        all.push_back({to_dotted(type), name_of_attribute(type), text_of_value(value), to_bytes(value.whole()), part});
    });
    return all;
}

// DER sorts the attributes of an RDN by their bytes, so another string type can change their order.
std::string name_to_match_key(ByteView der) {
    std::vector<std::pair<std::size_t, std::string>> attributes;
    for_each_attribute(der, [&](ByteView type, const codec::Outline& value, std::size_t part) {
        attributes.emplace_back(part, to_hex(type) + folded(value.whole()));
    });
    std::ranges::sort(attributes);
    std::string key;
    for (std::size_t last = 0; const auto& [part, attribute] : attributes)  // an empty RDN counts for nothing
        key += concat(std::exchange(last, part) == part || key.empty() ? "+" : "/", attribute.size(), ":", attribute);
    return key;
}

bool holds_nul(const codec::Outline& value, bool is_text, std::size_t depth) noexcept {
    constexpr std::size_t deepest = 12;  // past any name, and any string in pieces that OpenSSL would join
    is_text |= tag::is_string(value.tag()) && tag::primitive(value.tag()) >= tag::utf8_string;
    if (tag::is_constructed(value.tag())) {
        codec::Outline part = value.inside();
        for (; depth < deepest && !part.done(); part = part.next()) {
            if (holds_nul(part, is_text, depth + 1)) return true;
        }
        return part.done() && holds_nul(part, is_text, depth + 1);
    }
    if (value.done()) return has_zero(value.behind_bad_tag());
    const std::size_t width = codec::character_width(value.tag());
    for (ByteView rest = value.contents(); is_text && rest.size() >= width; rest = rest.subspan(width)) {
        if (without_leading_zeros(rest.first(width)).empty()) return true;
    }
    return false;
}

}  // namespace keycodec::x509

bool keycodec::same_name(ByteView a, ByteView b) {
    const auto is_name = [](ByteView der) {
        static constexpr std::array lists{&wire::asn_DEF_RDNSequence};
        const codec::ReaderOptions options{.allow_small_faults = true, .skimmed_lists = lists};
        return codec::DerReader(der, {}, options).read<wire::Name>(der).has_value();
    };
    return is_name(a) && (equal(a, b) || (is_name(b) && x509::name_to_match_key(a) == x509::name_to_match_key(b)));
}
