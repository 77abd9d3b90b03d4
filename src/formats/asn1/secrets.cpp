#include "formats/asn1/secrets.hpp"

#include "codec/lookup.hpp"
#include "codec/tlv.hpp"
#include "core/strings.hpp"

namespace keycodec::formats {
namespace {

using codec::Outline;
namespace tag = codec::tag;

// Narrower than what tells the formats apart, since other protocols start with a version too.
bool is_private_key(const Outline& value) noexcept {
    constexpr std::size_t shortest_secret = 14;
    constexpr std::size_t fewest_numbers = 5;
    const Outline version = value.inside();
    if (version.tag() != tag::integer || version.contents().size() != 1 || version.contents()[0] > 1) return false;
    Outline member = version.next();
    if (member.tag() == tag::sequence)  // PKCS #8
        return find_by_oid(tables::all_public_keys, member.inside().contents()) != nullptr &&
               tag::primitive(member.next().tag()) == tag::octet_string;
    if (member.contents().size() < shortest_secret) return false;
    if (member.tag() == tag::octet_string)  // SEC 1
        return member.next().inside().tag() == tag::oid || member.next().inside().tag() == tag::bit_string ||
               member.next().tag() == tag::context_0;
    std::size_t numbers = 0;  // PKCS #1, or OpenSSL's DSA key
    for (; numbers < fewest_numbers && member.tag() == tag::integer; member = member.next()) ++numbers;
    return numbers == fewest_numbers;
}

bool search(Outline value, std::size_t depth) noexcept {
    constexpr std::size_t deepest = 16;
    for (; depth < deepest && !value.done(); value = value.next()) {
        const bool may_hold = tag::is_constructed(value.tag()) || value.tag() == tag::octet_string;
        if (is_private_key(value) || (may_hold && search(Outline(value.contents()), depth + 1))) return true;
    }
    return false;
}

}  // namespace

bool has_private_key_inside(ByteView bytes) noexcept {
    return contains(text_of(bytes), " PRIVATE KEY-----") || search(Outline(bytes), 0);
}

}  // namespace keycodec::formats
