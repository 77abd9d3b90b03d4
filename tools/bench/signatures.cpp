// Signing and verifying with a kept key, against the plain way of doing so with OpenSSL.
#include <openssl/x509.h>

#include <keycodec/keycodec.hpp>

#include "table.hpp"

namespace bench {
namespace {

using Key = std::shared_ptr<EVP_PKEY>;
using DigestContext = std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)>;
using X509Ptr = std::unique_ptr<X509, decltype(&X509_free)>;

constexpr std::array<std::uint8_t, 256> message{};

void add_kept_key(Table& table, const std::string& openssl, const std::string& type, const char* name,
                  const EVP_MD* digest) {
    const Key theirs = generate(type);
    const keycodec::PrivateKey key = *keycodec::private_key_from_evp_pkey(*theirs);
    const keycodec::PublicKey public_key = *key.public_key();
    const keycodec::SignatureAlgorithm algorithm = keycodec::SignatureAlgorithm::find(name).value();
    const keycodec::Bytes signature = *keycodec::sign(message, algorithm, key);

    const Batch signing{1, [=] { return keycodec::sign(message, algorithm, key).has_value(); }};
    table.add("sign, " + type, signing);
    table.against(openssl, {1, [=] {
                                const DigestContext context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
                                std::array<std::uint8_t, 256> made{};
                                std::size_t size = made.size();
                                return EVP_DigestSignInit(context.get(), nullptr, digest, nullptr, theirs.get()) == 1 &&
                                       EVP_DigestSign(context.get(), made.data(), &size, message.data(),
                                                      message.size()) == 1;
                            }});
    const Batch verifying{1, [=] { return keycodec::verify(message, signature, algorithm, public_key).verified; }};
    table.add("verify, " + type, verifying);
    table.against(openssl, {1, [=] {
                                const DigestContext context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
                                return EVP_DigestVerifyInit(context.get(), nullptr, digest, nullptr, theirs.get()) ==
                                           1 &&
                                       EVP_DigestVerify(context.get(), signature.data(), signature.size(),
                                                        message.data(), message.size()) == 1;
                            }});
    if (type == "P-384") return;
    table.add("sign, two threads, " + type, signing, 2);
    table.against("one thread", signing);
    table.add("verify, two threads, " + type, verifying, 2);
    table.against("one thread", verifying);
}

// A root of the store, with another key and signed anew.
keycodec::Bytes issue(const keycodec::Bytes& pattern, EVP_PKEY* issuer) {
    const std::uint8_t* position = pattern.data();
    const X509Ptr certificate(d2i_X509(nullptr, &position, static_cast<long>(pattern.size())), X509_free);
    X509_set_pubkey(certificate.get(), generate("RSA-2048").get());
    X509_sign(certificate.get(), issuer, EVP_sha256());
    keycodec::Bytes der(static_cast<std::size_t>(i2d_X509(certificate.get(), nullptr)));
    std::uint8_t* end = der.data();
    i2d_X509(certificate.get(), &end);
    return der;
}

void add_kept_issuer(Table& table, const std::string& openssl) {
    const Key theirs = generate("RSA-2048");
    const keycodec::Bytes der = issue(read_roots("/usr/share/ca-certificates/mozilla").at(0), theirs.get());
    const keycodec::Issuers issuers({}, {*keycodec::public_key_from_evp_pkey(*theirs)});
    table.add("load_certificate under a kept RSA issuer",
              {1, [=] { return keycodec::load_certificate(der, {}, issuers).has_value(); }});
    table.against(openssl, {1, [=] {
                                const std::uint8_t* position = der.data();
                                const X509Ptr certificate(d2i_X509(nullptr, &position, static_cast<long>(der.size())),
                                                          X509_free);
                                return certificate && X509_verify(certificate.get(), theirs.get()) == 1;
                            }});
}

}  // namespace

void add_signatures(Table& table, const std::string& openssl) {
    add_kept_key(table, openssl, "RSA-2048", "RS256", EVP_sha256());
    add_kept_key(table, openssl, "P-256", "ES256", EVP_sha256());
    add_kept_key(table, openssl, "P-384", "ES384", EVP_sha384());
    add_kept_key(table, openssl, "Ed25519", "Ed25519", nullptr);
    add_kept_issuer(table, openssl);
}

}  // namespace bench
