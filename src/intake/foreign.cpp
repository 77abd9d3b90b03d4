#include "intake/foreign.hpp"

#include <array>

namespace keycodec::intake {
namespace {

struct Sign {
    std::string_view text;
    std::string_view message;
};

constexpr std::string_view pkcs12 =
    "this is a PKCS #12 container, which is not read here; unpack it with `openssl pkcs12 -in FILE -out FILE.pem`";
constexpr std::string_view ssh_public =
    "this is an OpenSSH public key, which is not read here; convert it with `ssh-keygen -e -m PKCS8 -f FILE`";
constexpr std::string_view pgp =
    "this is OpenPGP data, which is not read here; `gpg --export-ssh-key ID` and then `ssh-keygen -e -m PKCS8` convert "
    "a public key";
constexpr std::string_view archive = "this is a compressed archive; unpack it first";
constexpr std::string_view web_page = "this is a web page; the download may have failed";
constexpr std::string_view dashes =
    "the hyphens around BEGIN have become dashes, as a word processor does; put five hyphens back";

constexpr std::array<Sign, 5> label_starts{{
    {"PKCS12", pkcs12},
    {"PGP ", pgp},
    {"OPENSSH PRIVATE KEY",
     "this is an OpenSSH private key, which is not read here; convert a copy with `ssh-keygen -p -m PKCS8 -f COPY`"},
    {"SSH2 PUBLIC KEY",
     "this is an SSH2 public key, which is not read here; `ssh-keygen -i` and then `ssh-keygen -e -m PKCS8` convert "
     "it"},
    {"SSH2 ", "this is an SSH2 private key, which is not read here; `ssh-keygen -i -f FILE` converts it"},
}};

constexpr std::array<Sign, 9> file_starts{{
    {"\xFE\xED\xFE\xED",
     "this is a Java keystore, which is not read here; export from it with `keytool -exportcert -rfc`"},
    {"\x1F\x8B", archive},
    {"PK\x03\x04", archive},
    {"\x94", pgp},
    {"\x95", pgp},
    {"\x98", pgp},
    {"\x99", pgp},
    {"\xC5", pgp},
    {"\xC6", pgp},
}};

constexpr std::array<Sign, 12> file_parts{{
    {"ssh-rsa AAAA", ssh_public},
    {"ssh-dss AAAA", ssh_public},
    {"ssh-ed25519 AAAA", ssh_public},
    {"ecdsa-sha2-nistp", ssh_public},
    {"@openssh.com AAAA", ssh_public},
    {"PuTTY-User-Key-File",
     "this is a PuTTY key, which is not read here; convert it with `puttygen FILE -O private-openssh -o OUT`"},
    {"\"kty\"", "this is a JSON Web Key (JWK), which is not read here; export it as PEM with a JOSE library"},
    {"<RSAKeyValue>", "this is an XML key, which is not read here; export it as PEM or DER"},
    {"<!DOCTYPE html", web_page},
    {"<html", web_page},
    {"\u2014BEGIN ", dashes},
    {"\u2013BEGIN ", dashes},
}};

template <class Matches>
Failure first_match(std::span<const Sign> signs, const Matches& matches) {
    const auto found = std::ranges::find_if(signs, matches, &Sign::text);
    return found != signs.end() ? Failure(unsupported(found->message)) : std::nullopt;
}

}  // namespace

Error pkcs12_error() { return unsupported(pkcs12); }

Failure foreign_label(std::string_view pem_label) {
    return first_match(label_starts, [&](std::string_view sign) { return starts_ignoring_case(pem_label, sign); });
}

Failure foreign_content(std::string_view start) {
    if (auto found = first_match(file_parts, [&](std::string_view part) { return contains(start, part); }))
        return found;
    return first_match(file_starts, [&](std::string_view sign) { return start.starts_with(sign); });
}

}  // namespace keycodec::intake
