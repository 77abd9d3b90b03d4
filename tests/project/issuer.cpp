// Writes root.pem, request.pem, leaf.pem, revoked.pem and crl.pem, all signed by one key: issuer KEY [ALGORITHM]
// KEY is a file, or a pkcs11: URI for OpenSSL's engine. Without arguments, it lists the signature algorithms.
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/engine.h>

#include <fstream>
#include <iostream>
#include <keycodec/issuing.hpp>
#include <keycodec/keycodec.hpp>
#include <keycodec/openssl.hpp>

using namespace keycodec;  // NOLINT(google-build-using-namespace)

namespace {

PrivateKey key_in(const char* name) {
    std::ifstream file(name);
    return load_private_key(std::string(std::istreambuf_iterator<char>(file), {})).value();
}

Signer in_hardware(const char* uri) {
    ENGINE* engine = ENGINE_by_id("pkcs11");
    if (engine == nullptr || ENGINE_init(engine) != 1) throw std::runtime_error("there is no PKCS #11 engine");
    const EvpPkeyPtr key(ENGINE_load_private_key(engine, uri, nullptr, nullptr));
    if (!key) throw std::runtime_error("there is no such key");
    if (private_key_from_evp_pkey(*key)) throw std::runtime_error("the key can be exported");
    return Signer(*key);
}

template <class Object>
Object saved(const char* file, const Result<Object>& object) {
    std::ofstream(file) << object.value().to_pem();
    return *object;
}

}  // namespace

int main(int count, char** words) try {
    if (count == 1) {
        for (const SignatureAlgorithm& algorithm : SignatureAlgorithm::all()) std::cout << algorithm.name() << '\n';
        return 0;
    }
    Signer signer = std::string_view(words[1]).starts_with("pkcs11:") ? in_hardware(words[1]) : key_in(words[1]);
    if (count > 2) signer = signer.with_algorithm(SignatureAlgorithm::find(words[2]).value());
    const auto now = floor<std::chrono::seconds>(std::chrono::system_clock::now());
    const auto later = now + std::chrono::days(30);
    const Certificate root =
        saved("root.pem", issue_self_signed({.subject = "C=NL, O=Ünï, CN=Root",
                                             .not_before = now,
                                             .not_after = std::chrono::sys_days(std::chrono::year(2060) / 1 / 1),
                                             .basic_constraints = {.ca = true, .path_length = 0}},
                                            signer));
    saved("request.pem", make_request({.subject = "CN=a.example"}, signer));
    const CertificateDraft leaf{.key = key_in("leaf.key").public_key().value(),
                                .not_before = now,
                                .not_after = later,
                                .alt_names = {"DNS:a.example", "IP:2001:db8::1", "email:a@a.example"}};
    saved("leaf.pem", issue_certificate(leaf, root, signer));
    const Certificate revoked = saved("revoked.pem", issue_certificate(leaf, root, signer));
    const CrlDraft::Entry entry{asn1::Integer::from_contents(revoked.serial()), now,
                                asn1::PKIX1Implicit88::CRLReason::keyCompromise};
    saved("crl.pem", issue_crl({.this_update = now, .next_update = later, .revoked = {entry}}, root, signer));
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
