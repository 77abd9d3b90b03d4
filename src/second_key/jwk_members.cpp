// Looks for further keys among the members of a JWK.
#include "codec/tlv/tlv.hpp"
#include "formats/jwk/names.hpp"
#include "second_key/search.hpp"
#include "text/base64.hpp"

namespace keycodec::second_key {
namespace {

using formats::Json;

// The name and the size of a private number, in any case of letters.
bool is_like_a_secret(const Json& member) noexcept {
    constexpr std::size_t fewest_digits = 40;
    const auto is_named = [&](std::string_view name) { return equal_ignoring_case(member.name, name); };
    return member.kind == Json::Kind::string && member.text.size() >= fewest_digits && !contains(member.text, " ") &&
           std::ranges::any_of(std::array{"d", "p", "q", "dp", "dq", "qi", "priv", "seed"}, is_named);
}

bool is_like_a_key(const Json& json) noexcept {
    return json.kind == Json::Kind::object &&
           (json.find("kty") != nullptr || std::ranges::any_of(json.items, is_like_a_secret));
}

// A string may be a private key, or any PEM, in base64 or hex. Other DER is passed over, since x5c has it.
void search_encoded(std::string_view string, SecondKeys& found) {
    if (!string.starts_with('M') && !string.starts_with("30") && !string.starts_with("LS0t")) return;
    // Some decoders stop at the padding, whatever follows it.
    auto bytes = text::decode_hex_or_base64(string.substr(0, string.find_first_not_of('=', string.find('='))));
    if (!bytes) return;
    if (string[0] == 'L') return search_string(text_of(bytes->view()), found);
    const codec::Outline whole(bytes->view());
    const codec::Outline version = whole.inside();
    if (whole.size() == bytes->size() && version.tag() == codec::tag::integer && version.contents().size() == 1)
        found.add({SecondKey::Kind::binary, {std::move(*bytes)}});
}

}  // namespace

void search_members(const Json& json, SecondKeys& found) {
    for (const Json& item : json.items) {
        if (found.full()) return;
        search_string(item.name, found);
        search_string(item.text, found);
        if (!jwk::is_key_member(item.name)) search_encoded(item.text, found);
        if (item.name == "oth" && json.find("d") != nullptr) continue;
        if (is_like_a_secret(item) && !jwk::is_key_member(item.name)) {
            found.add({SecondKey::Kind::private_number});
        } else if (is_like_a_key(item)) {
            SecondKey nested{SecondKey::Kind::jwk};
            text::JsonWriter writer(nested.piece.bytes);
            item.write(writer);
            found.add(std::move(nested));
        } else {
            search_members(item, found);
        }
    }
}

}  // namespace keycodec::second_key
