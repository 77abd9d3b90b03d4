#include <dlfcn.h>
#include <openssl/pem.h>

#include <memory>
#include <string>

#include "openssl_api.hpp"

#ifdef HAVE_MBED_TLS
#include <mbedtls/pk.h>
#include <mbedtls/x509_crt.h>
#endif

namespace bench {

Peer openssl() {
    static const std::string name = std::string("OpenSSL ") + OpenSSL_version(OPENSSL_VERSION_STRING);
    Peer peer = openssl_api(name.c_str());
    peer.pem_key = [](const std::uint8_t* text, std::size_t size) {
        const std::unique_ptr<BIO, decltype(&BIO_free)> input(BIO_new_mem_buf(text, static_cast<int>(size)), BIO_free);
        EVP_PKEY* key = PEM_read_bio_PUBKEY(input.get(), nullptr, nullptr, nullptr);
        const bool parsed = key != nullptr;
        EVP_PKEY_free(key);
        return parsed;
    };
    peer.checked_private_key = [](const std::uint8_t* der, std::size_t size) {
        EVP_PKEY* key = d2i_AutoPrivateKey(nullptr, &der, static_cast<long>(size));
        EVP_PKEY_CTX* context = key != nullptr ? EVP_PKEY_CTX_new_from_pkey(nullptr, key, nullptr) : nullptr;
        const bool agrees = context != nullptr && EVP_PKEY_pairwise_check(context) == 1;
        EVP_PKEY_CTX_free(context);
        EVP_PKEY_free(key);
        return agrees;
    };
    return peer;
}

#ifdef HAVE_MBED_TLS
Peer mbed_tls() {
    const auto certificate = [](const std::uint8_t* der, std::size_t size) {
        mbedtls_x509_crt parsed;
        mbedtls_x509_crt_init(&parsed);
        const int outcome = mbedtls_x509_crt_parse_der(&parsed, der, size);
        mbedtls_x509_crt_free(&parsed);
        return outcome == 0;
    };
    // Its quickest way in: mbedtls_pk_parse_public_key tries PEM and PKCS #1 first.
    const auto public_key = [](const std::uint8_t* der, std::size_t size) {
        mbedtls_pk_context parsed;
        mbedtls_pk_init(&parsed);
        auto* position = const_cast<std::uint8_t*>(der);
        const int outcome = mbedtls_pk_parse_subpubkey(&position, der + size, &parsed);
        mbedtls_pk_free(&parsed);
        return outcome == 0;
    };
    return {"Mbed TLS", certificate, public_key};
}
#else
Peer mbed_tls() { return {"Mbed TLS"}; }
#endif

Peer boringssl(const char* module) {
    Peer peer{"BoringSSL"};
    void* handle = *module != '\0' ? ::dlopen(module, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND) : nullptr;
    if (handle != nullptr) reinterpret_cast<void (*)(Peer*)>(::dlsym(handle, "describe_boringssl"))(&peer);
    return peer;
}

}  // namespace bench
