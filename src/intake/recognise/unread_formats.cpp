#include "intake/recognise/unread_formats.hpp"

#include <array>

#include "codec/read/der_reader.hpp"
#include "formats/json.hpp"
#include "formats/openssh/blob.hpp"
#include "text/base64.hpp"
#include "text/pem/marker.hpp"
#include "text/unicode.hpp"
#include "text/wrapping/wide.hpp"

namespace keycodec::intake {
namespace {

using namespace std::string_view_literals;

struct Clue {
    std::string_view text;
    std::string_view message;
    Hint hint = Hint::none;  // whose words follow the message
};

constexpr std::string_view pgp =
    "this is OpenPGP data, which is not read here; `gpg --export-ssh-key ID` exports a public key that is";
constexpr std::string_view archive = "this is a compressed archive; unpack it first";
constexpr std::string_view web_page = "this is a web page; the download may have failed";
constexpr std::string_view keystore =
    "this is a Java keystore (JKS), which is not read here; convert it with `keytool -importkeystore -srckeystore FILE "
    "-destkeystore OUT -deststoretype pkcs12`";
constexpr std::string_view putty =
    "this is a PuTTY key, which is not read here; convert it with `puttygen FILE -O private-openssh-new -o OUT`";
constexpr std::string_view ssh_com =
    "this is an SSH2 private key, which is not read here; convert it with `ssh-keygen -i -f FILE`";
constexpr std::string_view cng =
    "this is a Windows CNG key blob, which is not read here; export the key as PKCS #8 or PKCS #12";
constexpr std::string_view kubernetes =
    "this is a Kubernetes Secret, which is not read here; take one value out, as with `tr -d '\" ,' < FILE | sed -n "
    "'s/^tls.crt://p'`";
constexpr std::string_view saml =
    "this is XML with a certificate in it, such as SAML metadata, which is not read here; take it out with "
    "`tr -d '\\r\\n' < FILE | grep -o 'X509Certificate[^<>]*>[^<]*[^< ]' | cut -d'>' -f2`";
constexpr std::string_view dkim =
    "this is a DKIM record, which is not read here; take its key out with `tr -d '\"() \\t\\r\\n' < FILE | sed "
    "'s/.*;p=//; s/;.*//'`, and for k=ed25519 read that ";

constexpr std::string_view tpm =
    "this is a key that a TPM has sealed, which is not read here; only that TPM can use it, so give its public key or "
    "its certificate";
constexpr std::string_view cosign =
    "this is a private key of cosign, which is not read here; the public key that cosign wrote beside it, as "
    "cosign.pub, is";
constexpr std::string_view ssh_signature =
    "this is an SSH signature, and no key; to see its key, run `ssh-keygen -Y check-novalidate -n "
    "NAMESPACE -s FILE < DATA`";
constexpr std::string_view dropbear =
    "this is a private key of Dropbear, which is not read here; convert it with `dropbearconvert dropbear openssh FILE "
    "OUT`";
constexpr std::string_view cose =
    "this is a COSE key, as WebAuthn and passkeys have, which is not read here; have its library export it as a "
    "SubjectPublicKeyInfo or a JWK";
constexpr std::string_view azure_vault =
    "this is JSON with a JWK inside it, such as a reply of Azure Key Vault; take the key out with `jq .key FILE`";

constexpr std::array<Clue, 8> label_starts{{
    {"TSS2 ", tpm},
    {"TSS KEY", tpm},
    {"ENCRYPTED COSIGN", cosign},
    {"ENCRYPTED SIGSTORE", cosign},
    {"SSH SIGNATURE", ssh_signature},
    {"PGP ", pgp},
    {"SSH2 PUBLIC KEY",
     "this is an SSH2 public key (RFC 4716), which is read only in a file without PEM; give it alone"},
    {"SSH2 ", ssh_com},
}};

constexpr std::array<Clue, 14> certain_starts{{
    {"SSHSIG\0"sv, ssh_signature},
    {"\xFE\xED\xFE\xED", keystore},
    {"\xCE\xCE\xCE\xCE", keystore},
    {"PuTTY-User-Key-File", putty},
    {"---- BEGIN SSH2 ENCRYPTED", ssh_com},
    {"\x06\x02\0\0"sv,
     "this is a Windows public key blob, which is not read here; convert it with `openssl rsa -pubin -inform MSBLOB "
     "-in FILE`"},
    {"\x07\x02\0\0"sv,
     "this is a Windows private key blob, which is not read here; convert it with `openssl rsa -inform MSBLOB -in "
     "FILE`"},
    {"\x1E\xF1\xB5\xB0",
     "this is a Windows PVK key, which is not read here; convert it with `openssl rsa -inform PVK -provider default "
     "-provider legacy -in FILE`"},
    {"RSA1\0"sv, cng},
    {"RSA2\0"sv, cng},
    {"RSA3\0"sv, cng},
    {"ECK1 \0"sv, cng},
    {"ECS1 \0"sv, cng},
    {"ECS2 \0"sv, cng},
}};

constexpr std::array<Clue, 10> likely_starts{{
    {"\x1F\x8B", archive},
    {"PK\x03\x04", archive},
    {"\x94", pgp},
    {"\x95", pgp},
    {"\x98", pgp},
    {"\x99", pgp},
    {"\xC5", pgp},
    {"\xC6", pgp},
    {"eyJ",
     "this is JSON in base64: a JWE or a JWT, which is not read here, or an encoded JWK; decrypt or decode it first"},
    {"AAAA", "this may be an OpenSSH key without its type; put that before it, such as ssh-rsa and a space"},
}};

constexpr std::array<Clue, 21> file_parts{{
    {"kty\u201D", formats::typographic_quotes},
    {"kty\u201C", formats::typographic_quotes},
    {"PuTTY-User-Key-File", putty},
    {"kind: Secret", kubernetes},
    {R"("kind": "Secret")", kubernetes},
    {R"("kind":"Secret")", kubernetes},
    {"X509Certificate>", saml},
    {"X509Certificate ", saml},
    {"v=DKIM1", dkim, Hint::raw_ed25519_key},
    {"k=rsa;", dkim, Hint::raw_ed25519_key},
    {"\"ciphertext\"",
     "this is a JWE, which is not read here; decrypt it with a JOSE library, and give the JWK inside"},
    {"\"kty\"", "there is a JSON Web Key inside other text; give it alone, or several as {\"keys\": [...]}"},
    {"ssh-rsa AAAA", "there is an OpenSSH key inside other text; give its line alone"},
    {"ssh-ed25519 AAAA", "there is an OpenSSH key inside other text; give its line alone"},
    {"ecdsa-sha2-nistp", "there is an OpenSSH key inside other text; give its line alone"},
    {"SSH PRIVATE KEY FILE FORMAT 1", "this is a key of SSH protocol 1, which is not read here; make a new key"},
    {"<RSAKeyValue>", "this is an XML key, which is not read here; export it as PEM or DER"},
    {"<!DOCTYPE html", web_page},
    {"<html", web_page},
    {"\u2014BEGIN ", text::dashes},
    {"\u2013BEGIN ", text::dashes},
}};

template <class Matches>
Failure first_match(std::span<const Clue> clues, const Matches& matches) {
    const auto found = std::ranges::find_if(clues, matches, &Clue::text);
    return found != clues.end() ? Failure(with_hint(unsupported(found->message), found->hint)) : std::nullopt;
}

// The text from the value of the first member of that name, at any depth. Empty if there is none.
std::string_view from_value_of(std::string_view name, std::string_view json) {
    const std::size_t at = json.find(concat("\"", name, "\""));
    const std::string_view rest = at != std::string_view::npos ? trim(json.substr(at + name.size() + 2)) : "";
    return rest.starts_with(':') ? trim(rest.substr(1)) : "";
}

bool has_jwk_as_member(std::string_view text) {
    const std::string_view value = text.starts_with('{') ? from_value_of("key", text) : "";
    return value.starts_with('{') && contains(value, R"("kty")");
}

Failure key_as_member(std::string_view text) {
    if (!text.starts_with('{') && !text.starts_with('[')) return std::nullopt;
    for (const std::string_view name : {"PublicKey", "publicKey", "public_key", "public-key", "pub_key"}) {
        if (from_value_of(name, text).starts_with('"'))
            return unsupported(
                concat("this is JSON with a key inside it, such as a reply of AWS KMS; take the key out with "
                       "`jq -r '.. | .\"",
                       name, "\"? | strings' FILE`"));
    }
    return std::nullopt;
}

// A CBOR map with the key type first (RFC 9052 §7), or with the x of a curve or the n of RSA.
bool is_cose_key(std::string_view bytes) noexcept {
    constexpr std::string_view x_of_32 = "\x21\x58\x20";  // NOLINT(modernize-raw-string-literal): not text
    constexpr std::string_view long_n = "\x20\x59\x01";
    if (bytes.size() < 36 || bytes_of(bytes)[0] < 0xA2 || bytes_of(bytes)[0] > 0xA9) return false;
    return (bytes[1] == 1 && contains("\1\2\3\7", bytes.substr(2, 1))) || contains(bytes, x_of_32) ||
           contains(bytes, long_n);
}

Failure cose_key(std::string_view all) {
    const auto decoded = text::decode_hex_or_base64(trim(all).substr(0, 120));
    return is_cose_key(decoded ? text_of(decoded->view()) : all) ? Failure(unsupported(cose)) : std::nullopt;
}

// Dropbear's private key is SSH's encoding of the public one, with the secret after it or in it.
Failure ssh_in_binary(std::string_view all) {
    openssh::WireReader reader(bytes_of(all));
    const std::string_view type = reader.text("type");
    if (openssh::find_ssh_type(type) == nullptr) return std::nullopt;
    const bool is_pair = type == "ssh-ed25519" && reader.string("key").size() == 2 * tables::pk_ed25519.key_size;
    SshEntry entry;
    const auto key = openssh::read_blob(bytes_of(all), {}, entry);
    if (is_pair || (!key && key.error().code() == ErrorCode::trailing_data)) return unsupported(dropbear);
    if (!key) return std::nullopt;
    return Error(ErrorCode::unrecognized,
                 concat("this is an OpenSSH public key in binary; make a line of it, as with `echo ", entry.type,
                        " $(base64 -w0 FILE)`"));
}

// Recognises a bare point or key by its length alone, in binary, hex or base64.
Failure raw_key(std::string_view all) {
    constexpr std::array<std::size_t, 11> sizes{32, 33, 48, 49, 56, 57, 65, 66, 67, 97, 133};
    if (all.size() > 300) return std::nullopt;
    const auto decoded = text::decode_hex_or_base64(trim(all));
    const bool is_text = std::ranges::all_of(all, is_plain_text);
    const std::size_t size = decoded ? decoded->size() : is_text ? 0 : all.size();
    if (std::ranges::count(sizes, size) == 0) return std::nullopt;
    const std::string what =
        concat("these ", size, " octets may be a bare point or key, which does not say what it is");
    return with_hint({ErrorCode::unrecognized, what, {.offset = 0}}, Hint::raw_key, "; name its curve or algorithm ");
}

// Whole DER is hardly ever valid UTF-8. A program replaces what is not, or a code page's characters with their UTF-8.
bool has_bytes_replaced(std::string_view start) noexcept {
    constexpr std::size_t sample = 512;
    constexpr std::size_t telling = 4;
    std::size_t replaced = 0;
    for (ByteView rest = bytes_of(start); !rest.empty() && start.size() - rest.size() < sample;) {
        const auto character = text::take_utf8(rest);
        if (!character) return false;
        if (*character >= 0x80 || *character == '?') ++replaced;
    }
    return replaced >= telling;
}

// Whether each LF follows a CR, and the DER is as long as its header says once those CRs are taken out.
bool has_line_ends_widened(std::string_view all) noexcept {
    if (all.size() > text::Input::window || all.ends_with('\n')) return false;
    std::size_t added = 0;
    for (std::size_t at = all.find('\n'); at != std::string_view::npos; at = all.find('\n', at + 1), ++added) {
        if (at == 0 || all[at - 1] != '\r') return false;
    }
    if (added == 0) return false;
    std::array<std::uint8_t, 4> start{};
    for (std::size_t from = 0, to = 0; from < all.size() && to < start.size(); ++from) {
        if (!all.substr(from).starts_with("\r\n")) start[to++] = bytes_of(all)[from];
    }
    const codec::Header header = codec::read_header(start);
    return header.readable() && header.size + header.length == all.size() - added;
}

}  // namespace

Failure unread_by_start(std::string_view start) {
    return first_match(certain_starts, [&](std::string_view clue) {
        return !start.empty() && start[0] == clue[0] && start.starts_with(clue);
    });
}

Failure unread_by_label(std::string_view pem_label) {
    return first_match(label_starts, [&](std::string_view clue) { return starts_ignoring_case(pem_label, clue); });
}

Failure unread_by_type(const codec::Outline& object) {
    const codec::Outline first = object.inside();
    if (first.tag() != codec::tag::oid) return std::nullopt;
    return text_of(first.contents()).starts_with(text_of(oid::id_tpm_key.contents())) ? Failure(unsupported(tpm))
                                                                                      : std::nullopt;
}

Error not_an_object() {
    return {
        ErrorCode::unrecognized, "the data is not a key, certificate, CRL, request or parameter set", {.offset = 0}};
}

Failure of_other_type(ByteView bytes) {
    if (!codec::DerReader(bytes, {}, {.allow_ber = true}).read(wire::asn_DEF_ANY, bytes)) return std::nullopt;
    return with_hint(not_an_object(), Hint::other_asn1, "; it is ASN.1 of another type, and ");
}

Failure saved_as_text(std::string_view start) {
    const char* harm = has_bytes_replaced(start)      ? "replaced many of its bytes"
                       : has_line_ends_widened(start) ? "put a CR before each LF"
                                                      : nullptr;
    if (harm == nullptr) return std::nullopt;
    return Error(ErrorCode::malformed,
                 concat("this is DER that was saved as text, which has ", harm, "; get it again in binary, or as PEM"),
                 {.offset = 0});
}

Failure unread_by_content(std::string_view start) {
    if (auto found = ssh_in_binary(start)) return found;
    if (auto found = cose_key(start)) return found;
    const std::string_view bare = trim(text::without_mark(start));
    if (has_jwk_as_member(bare)) return unsupported(azure_vault);
    if (auto found = first_match(file_parts, [&](std::string_view part) { return contains(start, part); }))
        return found;
    if (auto found = key_as_member(bare)) return found;
    if (auto found = raw_key(start)) return found;
    return first_match(likely_starts, [&](std::string_view clue) { return start.starts_with(clue); });
}

}  // namespace keycodec::intake
