// Tells a private key by its tags, wherever it stands in bytes of no known type.
#include "codec/schema/lookup.hpp"
#include "codec/tlv/tlv.hpp"
#include "present/opener.hpp"

namespace keycodec::present {
namespace {

using codec::Outline;
namespace tag = codec::tag;

// Whether a private key starts here. It asks for more than a version number, since other protocols start with one too.
bool starts_private_key(ByteView bytes) noexcept {
    constexpr std::size_t shortest_secret = 14;
    constexpr std::size_t fewest_numbers = 5;
    constexpr std::size_t longest_scan = 128;  // for the end of an indefinite length, so that the search stays linear
    const ByteView members = Outline(bytes).contents();
    const Outline version(members);
    if (version.tag() != tag::integer || version.contents().size() != 1 || version.contents()[0] > 1) return false;
    ByteView rest = members.subspan(version.size().value_or(members.size()));
    if (codec::read_header(rest).form == codec::Header::Form::indefinite)
        rest = rest.first(std::min(rest.size(), longest_scan));
    Outline member(rest);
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

bool search(ByteView bytes) noexcept {
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        if (bytes[at] == tag::sequence && starts_private_key(bytes.subspan(at))) return true;
    }
    return contains(text_of(bytes), " PRIVATE KEY-----");
}

// The contents of all primitive values, one after the other. A string that BER has cut into pieces is whole there.
Buffer without_framing(ByteView bytes) {
    Buffer contents;
    for (auto header = codec::read_header(bytes); header.readable(); header = codec::read_header(bytes)) {
        bytes = bytes.subspan(header.size);
        const std::size_t size = tag::is_constructed(header.tag) ? 0 : std::min(header.length, bytes.size());
        contents.append(bytes.first(size));
        bytes = bytes.subspan(size);
    }
    return contents;
}

}  // namespace

bool has_private_key_inside(ByteView bytes) {
    return search(bytes) || (tag::is_constructed(Outline(bytes).tag()) && search(without_framing(bytes).view()));
}

}  // namespace keycodec::present
