// Tells the prose in a blocklist from an entry that can't be read, which must not pass unnoticed.
#include "formats/keynote/identifier.hpp"
#include "intake/blocklist/entries.hpp"
#include "tables.hpp"
#include "text/base64.hpp"

namespace keycodec::intake {
namespace {

constexpr std::size_t digits_of_digest = 43;  // in base64

bool is_hex_or_colon(char c) noexcept { return text::HexDecoder::is_digit(c) || c == ':'; }

// Base64 of DER, of an SSH key, of PEM or of a SHA-256 digest. `before` and `after` are the rest of its line.
bool is_encoded_entry(std::string_view word, std::string_view before, std::string_view after) {
    constexpr std::size_t telling = 24;
    if (word.size() < telling) return false;
    if (word.size() == digits_of_digest && (after.starts_with('=') || before.ends_with("SHA256:"))) return true;
    const bool is_alone = before.empty() && after.find_first_not_of('=') == std::string_view::npos;
    if (is_alone && word.size() >= digits_of_digest && word[0] != '/' && std::ranges::any_of(word, is_digit))
        return true;
    const auto start = text::decode_whole<text::Base64Decoder>(word.substr(0, telling));
    return word.starts_with("AAAA") || word.starts_with("LS0tLS") || size_of_der(start->view()) != 0;
}

// A SHA-256 digest in base64url at the front of the text.
bool starts_url_safe_digest(std::string_view text) noexcept {
    const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || c == '-' || c == '_'; };
    const std::string_view word = text.substr(0, count_leading(text, is_part));
    return word.size() == digits_of_digest && std::ranges::any_of(word, [](char c) { return to_lower(c) != c; });
}

bool has_unbroken_entry(std::string_view line) {
    constexpr std::size_t telling = 20;  // as in Debian's lists of weak keys
    constexpr std::size_t digest_with_colons = 95;
    constexpr std::size_t digest_with_one_lost = 63;
    line = trim(line);
    if (line.starts_with('"')) line.remove_prefix(1);
    if (starts_ignoring_case(line, "0x")) line.remove_prefix(2);
    const std::string_view last_word = line.substr(line.rfind(' ') + 1);
    if (count_leading(line, text::HexDecoder::is_digit) >= telling ||
        (contains(line, ")= ") && count_leading(last_word, text::HexDecoder::is_digit) >= telling) ||  // `openssl dgst`
        count_leading(line, is_hex_or_colon) >= digest_with_colons || starts_url_safe_digest(line) ||
        starts_url_safe_digest(last_word))
        return true;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const std::string_view word = line.substr(at, count_leading(line.substr(at), text::Base64Decoder::is_digit));
        const std::string_view digits = word.substr(starts_ignoring_case(word, "0x") ? 2 : 0);
        if (count_leading(digits, text::HexDecoder::is_digit) >= digest_with_one_lost ||
            is_encoded_entry(word, line.substr(0, at), line.substr(at + word.size())))
            return true;
        at += word.size();
    }
    return starts_ignoring_case(line, "SHA256:") || starts_ignoring_case(line, "Authorizer:") ||
           keynote::principal_algorithm(line);
}

// Counts the octets at the front of the text, in groups of one or two with separators between them.
std::size_t count_octets(std::string_view text, std::string_view separators) noexcept {
    constexpr std::size_t widest = 4;
    for (std::size_t octets = 0;;) {
        text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
        if (starts_ignoring_case(text, "0x") || text.starts_with("\\x")) text.remove_prefix(2);
        const std::size_t digits = count_leading(text.substr(0, widest + 1), text::HexDecoder::is_digit);
        if (digits == 0 || digits % 2 != 0 || digits > widest) return octets;
        octets += digits / 2;
        text.remove_prefix(digits);
    }
}

// A row of `xxd`, `hexdump`, `od` or a C array, with or without its offset.
bool is_row_of_dump(std::string_view line) noexcept {
    constexpr std::size_t telling = 8;
    line = trim(line);
    const std::size_t offset = count_leading(line, text::HexDecoder::is_digit);
    const std::size_t skipped = offset >= 4 ? offset + (line.substr(offset).starts_with(": ") ? 1 : 0) : 0;
    return count_octets(line.substr(skipped), " \t,\"'") >= telling;
}

// Whether the line has 32 separate octets in hex. After some of OpenSSL's labels, those are no digest of a key.
bool has_digest_in_octets(std::string_view line) noexcept {
    const bool is_fingerprint = starts_ignoring_case(trim(line), "sha") && contains(line, " Fingerprint=");
    if (is_fingerprint || trim(line).starts_with("keyid:") || trim(line).starts_with("localKeyID:")) return false;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const bool starts_group = text::HexDecoder::is_digit(line[at]);
        if (starts_group && count_octets(line.substr(at), " \t,:-") >= sizeof(Digest)) return true;
    }
    return false;
}

// `openssl -text` prints a key identifier in capitals, indented by 16.
bool is_key_identifier(std::string_view line) noexcept {
    const auto is_part = [](char c) { return is_hex_or_colon(c) && c < 'a'; };
    return line.find_first_not_of(' ') == 16 && line.find(':') == 18 && std::ranges::all_of(trim(line), is_part);
}

}  // namespace

bool is_meant_as_entry(std::string_view line) {
    // Text may have the mark that ends a DOS file, and the escapes of a terminal's colours.
    const auto is_binary = [](char c) { return is_control(c) && c != '\x1A' && c != '\x1B'; };
    if (std::ranges::any_of(line, is_binary)) return true;
    if (is_key_identifier(line)) return false;
    return has_unbroken_entry(line) || is_row_of_dump(line) || has_digest_in_octets(line);
}

bool starts_key(const Digest& digest) noexcept {
    // The first arcs of the OIDs of ANSI and RSA, of NIST and of RFC 8410, and the version of a certificate.
    const auto start_of = [](const asn1::Oid& oid, std::size_t size) { return text_of(oid.contents().first(size)); };
    const std::array<std::string, 4> signs{concat(start_of(tables::pk_rsa.id, 3)),
                                           concat(start_of(tables::mda_sha256.id, 3)),
                                           concat("\x06\x03", start_of(tables::pk_ed25519.id, 2)), "\xA0\x03\x02\x01"};
    return size_of_der(digest) != 0 &&
           std::ranges::any_of(signs, [&](std::string_view sign) { return contains(text_of(digest), sign); });
}

bool has_ssh_fingerprint(std::string_view line) {
    const auto follows = [&](std::string_view label, const auto& is_part, std::size_t size) {
        const std::size_t at = line.find(label);
        return at != std::string_view::npos && count_leading(line.substr(at + label.size()), is_part) == size;
    };
    return follows("SHA256:", text::Base64Decoder::is_digit, digits_of_digest) || follows("MD5:", is_hex_or_colon, 47);
}

}  // namespace keycodec::intake
