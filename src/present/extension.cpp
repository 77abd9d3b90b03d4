// An extension's value for people.
#include <keycodec/x509.hpp>

#include "codec/read/der_reader.hpp"
#include "present/present.hpp"
#include "tables.hpp"

namespace keycodec {
namespace {

// Takes a string with a length of two octets from the front (RFC 5246 §4.3). None if it is cut short.
std::optional<ByteView> take_opaque(ByteView& rest) noexcept {
    const std::size_t size = rest.size() >= 2 ? value_of_octets<std::size_t>(rest.first(2)) : rest.size();
    if (size + 2 > rest.size()) return std::nullopt;
    return std::exchange(rest, rest.subspan(2 + size)).subspan(2, size);
}

// RFC 6962 §3.2: the version, the log's id, the time in milliseconds, extensions, two algorithms, and a signature.
std::optional<std::string> timestamp_in_words(ByteView fields) {
    constexpr std::size_t id_size = 32;
    constexpr std::size_t fixed_size = 1 + id_size + 8;
    constexpr std::uint64_t year_10000 = 253'402'300'800;
    if (fields.size() < fixed_size || fields[0] != 0) return std::nullopt;
    const auto milliseconds = value_of_octets<std::uint64_t>(fields.subspan(1 + id_size, 8));
    ByteView rest = fields.subspan(fixed_size);
    if (milliseconds / 1000 >= year_10000 || !take_opaque(rest) || rest.size() < 2) return std::nullopt;
    rest = rest.subspan(2);
    if (!take_opaque(rest) || !rest.empty()) return std::nullopt;
    const std::chrono::sys_seconds time{std::chrono::seconds(milliseconds / 1000)};
    return concat("- log: ", to_hex(fields.subspan(1, id_size)), "\n  time: ", to_rfc3339(time));
}

// The list is in the encoding of TLS, which no module can describe (RFC 6962 §3.3). None if any part can't be read.
std::optional<std::string> timestamps_in_words(ByteView der) {
    auto whole = codec::DerReader(der).read_octet_string(der);
    auto list = whole ? take_opaque(*whole) : std::nullopt;
    if (!list || list->empty() || !whole->empty()) return std::nullopt;
    std::string text;
    while (!list->empty()) {
        const auto fields = take_opaque(*list);
        const auto words = fields ? timestamp_in_words(*fields) : std::nullopt;
        if (!words) return std::nullopt;
        text.append(text.empty() ? "" : "\n").append(*words);
    }
    return text;
}

}  // namespace

std::string to_text(const Extension& extension) { return to_text_within(extension, Limits{}); }

std::string to_text_within(const Extension& extension, const Limits& limits) {
    if (present::has_private_key_inside(extension.value)) return "not shown, since it seems to hold a private key";
    const auto oid = asn1::Oid::parse(extension.oid);
    if (oid == oid::signed_certificate_timestamps) {
        if (auto words = timestamps_in_words(extension.value)) return std::move(*words);
    }
    static const codec::NamedType& type = *codec::find_named_type("PKIX1Explicit88", "Extension");
    const auto give = [&](const codec::Cursor& to) {
        if (const auto id = oid ? to.add_member(type.type->index_of("extnID")) : std::nullopt)
            id->set_octets(oid->contents());
        if (const auto value = to.add_member(type.type->index_of("extnValue"))) value->set_octets(extension.value);
    };
    std::string text;
    const auto failure = codec::build_named(type, limits, give, [&](const codec::Cursor& from) {
        const present::Opener opener(*type.schema, {limits, asn1::EncodingRules::ber});
        if (const auto value = from.member(type.type->index_of("extnValue")))
            text = present::contents_in_brief(*value, opener);
    });
    return failure ? "not shown, since " + failure->message() : text;
}

}  // namespace keycodec
