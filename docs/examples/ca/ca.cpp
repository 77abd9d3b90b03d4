// A small CA. Each command prints PEM that is valid from now.
// It certifies any name that a request asks for, and keeps no record. A real CA must do better on both counts.
#include <fstream>
#include <iostream>
#include <keycodec/issuing.hpp>
#include <keycodec/keycodec.hpp>

using namespace keycodec;  // NOLINT(google-build-using-namespace)
using std::chrono::days;
namespace pkix = asn1::PKIX1Implicit_2009;

constexpr const char* usage = R"(usage: ca root KEY SUBJECT
       ca request KEY SUBJECT [DNS:a.example IP:192.0.2.1 ...]
       ca issue CA_CERTIFICATE CA_KEY REQUEST
       ca crl CA_CERTIFICATE CA_KEY [REVOKED_CERTIFICATE...]
)";

std::chrono::sys_seconds now() { return floor<std::chrono::seconds>(std::chrono::system_clock::now()); }

// `load` is one of the library's functions, which check what they read.
auto from_file(const std::string& file, const auto& load) {
    std::ifstream stream(file, std::ios::binary);
    if (!stream) throw std::runtime_error(printable(file) + ": can't be opened");
    const auto loaded = load(std::string(std::istreambuf_iterator<char>(stream), {}));
    if (!loaded) throw std::runtime_error(printable(file) + ": " + to_string(loaded.error()));
    return *loaded;
}

Result<Certificate> root(const PrivateKey& key, const std::string& subject) {
    const CertificateDraft draft{
        .subject = subject, .not_before = now(), .not_after = now() + days(3650), .basic_constraints = {.ca = true}};
    return issue_self_signed(draft, key);
}

Result<CertificateRequest> request(const PrivateKey& key, const std::string& subject, std::span<std::string> names) {
    RequestDraft draft{.subject = subject};
    draft.alt_names.assign(names.begin(), names.end());
    return make_request(draft, key);
}

Result<Certificate> issue(const Certificate& ca, const Signer& signer, const CertificateRequest& request) {
    CertificateDraft draft{.subject = to_asn1_name(request.raw_subject()).value(),
                           .key = request.public_key(),
                           .not_before = now(),
                           .not_after = now() + days(90)};
    const auto names = request.extension(pkix::ext_SubjectAltName);
    if (names) draft.alt_names.assign(names->begin(), names->end());
    if (!names && names.error().code() != ErrorCode::absent) return names.error();
    return issue_certificate(draft, ca, signer);
}

Result<Crl> crl(const Certificate& ca, const Signer& signer, const std::vector<Certificate>& revoked) {
    CrlDraft draft{.this_update = now(), .next_update = now() + days(7)};
    for (const Certificate& one : revoked)
        draft.revoked.push_back({.serial = asn1::Integer::from_contents(one.serial()), .date = now()});
    return issue_crl(draft, ca, signer);
}

template <class Object>
int print(const Result<Object>& made) {
    if (made) return std::cout << made->to_pem() << std::flush ? 0 : 2;
    for (const Finding& finding : made.error().findings()) std::cerr << to_string(finding) << '\n';
    if (made.error().findings().empty()) std::cerr << to_string(made.error()) << '\n';
    return 1;
}

int main(int count, char** arguments) try {
    std::vector<std::string> words(arguments, arguments + count);
    const std::string command = count >= 4 ? words[1] : "";
    const auto load_key = [](const std::string& text) { return load_private_key(text); };
    if (command == "root" && count == 4) return print(root(from_file(words[2], load_key), words[3]));
    if (command == "request")
        return print(request(from_file(words[2], load_key), words[3], std::span(words).subspan(4)));
    if (command != "crl" && (command != "issue" || count != 5)) {
        std::cerr << usage;
        return 2;
    }

    const auto ca = from_file(words[2], [](const std::string& text) { return load_certificate(text); });
    const auto key = from_file(words[3], load_key);
    if (command == "issue")
        return print(issue(ca, key, from_file(words[4], [](const std::string& text) { return load_request(text); })));

    // Only a certificate that this CA signed can be revoked by its serial number.
    const auto load_ours = [&](const std::string& text) { return load_certificate(text, {}, Issuers({ca})); };
    std::vector<Certificate> revoked;
    for (const std::string& file : std::span(words).subspan(4)) revoked.push_back(from_file(file, load_ours));
    return print(crl(ca, key, revoked));
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
