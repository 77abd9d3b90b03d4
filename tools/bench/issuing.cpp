// Issuing a leaf, against the same fields and extensions through OpenSSL, which checks nothing.
#include <openssl/x509v3.h>

#include <keycodec/issuing.hpp>

#include "table.hpp"

namespace bench {
namespace {

using CertificatePtr = std::shared_ptr<X509>;

constexpr auto start = std::chrono::sys_days(std::chrono::year(2027) / 1 / 1);
constexpr auto expiry = start + std::chrono::days(90);

bool issue_with_keycodec(const keycodec::PublicKey& key, const keycodec::Certificate& ca,
                         const keycodec::Signer& signer) {
    const keycodec::CertificateDraft draft{.subject = "C=NL, O=Example, CN=a.example",
                                           .key = key,
                                           .not_before = start,
                                           .not_after = expiry,
                                           .alt_names = {"DNS:a.example", "DNS:www.a.example"},
                                           .ext_key_usage = {keycodec::asn1::PKIX1Implicit88::id_kp_serverAuth}};
    return keycodec::issue_certificate(draft, ca, signer).has_value();
}

bool issue_with_openssl(EVP_PKEY* key, X509* ca, EVP_PKEY* signer) {
    constexpr std::array<std::pair<int, const char*>, 6> extensions{{
        {NID_basic_constraints, "critical,CA:FALSE"},
        {NID_key_usage, "critical,digitalSignature"},
        {NID_ext_key_usage, "serverAuth"},
        {NID_subject_alt_name, "DNS:a.example,DNS:www.a.example"},
        {NID_subject_key_identifier, "hash"},
        {NID_authority_key_identifier, "keyid"},
    }};
    const std::unique_ptr<X509, decltype(&X509_free)> leaf(X509_new(), X509_free);
    const std::unique_ptr<BIGNUM, decltype(&BN_free)> serial(BN_new(), BN_free);
    BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY);
    BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(leaf.get()));
    X509_set_version(leaf.get(), X509_VERSION_3);
    ASN1_TIME_set(X509_getm_notBefore(leaf.get()), std::chrono::system_clock::to_time_t(start));
    ASN1_TIME_set(X509_getm_notAfter(leaf.get()), std::chrono::system_clock::to_time_t(expiry));
    for (const auto& [type, text] : {std::pair{"C", "NL"}, {"O", "Example"}, {"CN", "a.example"}})
        X509_NAME_add_entry_by_txt(X509_get_subject_name(leaf.get()), type, MBSTRING_UTF8,
                                   keycodec::bytes_of(text).data(), -1, -1, 0);
    X509_set_issuer_name(leaf.get(), X509_get_subject_name(ca));
    X509_set_pubkey(leaf.get(), key);
    X509V3_CTX context{};
    X509V3_set_ctx(&context, ca, leaf.get(), nullptr, nullptr, 0);
    for (const auto& [id, value] : extensions) {
        const std::unique_ptr<X509_EXTENSION, decltype(&X509_EXTENSION_free)> one(
            X509V3_EXT_nconf_nid(nullptr, &context, id, value), X509_EXTENSION_free);
        if (!one || X509_add_ext(leaf.get(), one.get(), -1) != 1) return false;
    }
    std::array<std::uint8_t, 1024> der{};
    std::uint8_t* out = der.data();
    return X509_sign(leaf.get(), signer, EVP_sha256()) > 0 && i2d_X509(leaf.get(), &out) > 0;
}

}  // namespace

void add_issuing(Table& table, const std::string& openssl) {
    const std::shared_ptr<EVP_PKEY> their_signer = generate("P-256");
    const std::shared_ptr<EVP_PKEY> their_key = generate("P-256");
    const keycodec::Signer signer = keycodec::private_key_from_evp_pkey(*their_signer).value();
    const auto key = keycodec::public_key_from_evp_pkey(*their_key).value();
    const keycodec::CertificateDraft root{
        .subject = "C=NL, O=Example, CN=Root", .not_before = start, .not_after = expiry, .basic_constraints = {true}};
    const auto ca = keycodec::issue_self_signed(root, signer).value();
    const std::uint8_t* position = ca.der().data();
    const CertificatePtr their_ca(d2i_X509(nullptr, &position, std::ssize(ca.der())), X509_free);

    table.add("Issue a P-256 leaf", {1, [=] { return issue_with_keycodec(key, ca, signer); }});
    table.against(openssl,
                  {1, [=] { return issue_with_openssl(their_key.get(), their_ca.get(), their_signer.get()); }});
}

}  // namespace bench
