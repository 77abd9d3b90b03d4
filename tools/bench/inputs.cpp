#include "inputs.hpp"

#include <openssl/ec.h>
#include <openssl/evp.h>
#include <openssl/rsa.h>
#include <openssl/x509v3.h>

#include <filesystem>
#include <fstream>
#include <keycodec/keycodec.hpp>
#include <keycodec/openssl.hpp>
#include <set>
#include <sstream>

namespace bench {
namespace {

keycodec::Bytes copy(keycodec::ByteView bytes) { return {bytes.begin(), bytes.end()}; }

}  // namespace

keycodec::EvpPkeyPtr generate(std::string_view type) {
    if (type == "RSA-2048") return keycodec::EvpPkeyPtr(EVP_PKEY_Q_keygen(nullptr, nullptr, "RSA", std::size_t{2048}));
    if (type.starts_with("P-"))
        return keycodec::EvpPkeyPtr(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", std::string(type).c_str()));
    return keycodec::EvpPkeyPtr(EVP_PKEY_Q_keygen(nullptr, nullptr, "ED25519"));
}

Inputs read_roots(const std::string& folder) {
    Inputs roots;
    const std::filesystem::directory_iterator entries(folder);
    for (const auto& path : std::set<std::filesystem::path>(begin(entries), end(entries))) {
        std::ostringstream text;
        text << std::ifstream(path).rdbuf();
        const std::string pem = text.str();
        const auto object = *keycodec::Reader(keycodec::bytes_of(pem)).next();
        if (const auto* root = object ? object->as<keycodec::Certificate>() : nullptr)
            roots.push_back(copy(root->der()));
    }
    return roots;
}

Inputs make_leaves(std::size_t count) {
    constexpr std::array<std::pair<const char*, const char*>, 9> extensions{{
        {"keyUsage", "critical,digitalSignature,keyEncipherment"},
        {"extendedKeyUsage", "serverAuth,clientAuth"},
        {"basicConstraints", "critical,CA:FALSE"},
        {"subjectKeyIdentifier", "0102030405060708090a0b0c0d0e0f1011121314"},
        {"authorityKeyIdentifier", "DER:301680141112131415161718191a1b1c1d1e1f2021222324"},
        {"authorityInfoAccess", "OCSP;URI:http://ocsp.ca.example,caIssuers;URI:http://ca.example/r1.der"},
        {"subjectAltName", "DNS:a.example,DNS:www.a.example"},
        {"certificatePolicies", "DER:300a3008060667810c010201"},
        {"crlDistributionPoints", "URI:http://crl.ca.example/r1/17.crl"},
    }};
    const auto add = [](X509_NAME* name, const char* type, const char* text) {
        X509_NAME_add_entry_by_txt(name, type, MBSTRING_UTF8, keycodec::bytes_of(text).data(), -1, -1, 0);
    };
    Inputs leaves;
    while (leaves.size() < count) {
        const std::unique_ptr<X509, decltype(&X509_free)> leaf(X509_new(), X509_free);
        const auto key = generate("RSA-2048");
        X509_set_version(leaf.get(), X509_VERSION_3);
        ASN1_INTEGER_set_uint64(X509_get_serialNumber(leaf.get()), leaves.size() + 1);
        X509_gmtime_adj(X509_getm_notBefore(leaf.get()), 0);
        X509_gmtime_adj(X509_getm_notAfter(leaf.get()), 1000);
        for (const auto& [type, text] : {std::pair{"C", "NL"}, {"O", "Example Trust"}, {"CN", "Example R1"}})
            add(X509_get_issuer_name(leaf.get()), type, text);
        add(X509_get_subject_name(leaf.get()), "CN", "a.example");
        X509_set_pubkey(leaf.get(), key.get());
        for (const auto& [name, value] : extensions) {
            const std::unique_ptr<X509_EXTENSION, decltype(&X509_EXTENSION_free)> one(
                X509V3_EXT_nconf(nullptr, nullptr, name, value), X509_EXTENSION_free);
            if (!one || X509_add_ext(leaf.get(), one.get(), -1) != 1) throw std::runtime_error(name);
        }
        if (X509_sign(leaf.get(), key.get(), EVP_sha256()) <= 0) throw std::runtime_error("can't sign a leaf");
        auto* out = leaves.emplace_back(static_cast<std::size_t>(i2d_X509(leaf.get(), nullptr))).data();
        i2d_X509(leaf.get(), &out);
    }
    return leaves;
}

KeySet make_keys(std::string_view type, std::size_t count) {
    KeySet set;
    while (set.public_keys.size() < count) {
        const auto key = keycodec::private_key_from_evp_pkey(*generate(type));
        set.public_keys.push_back(copy(key->public_key()->der()));
        set.pem_keys.push_back(copy(keycodec::bytes_of(key->public_key()->to_pem())));
        set.private_keys.push_back(copy(key->to_der()->reveal()));
    }
    return set;
}

}  // namespace bench
