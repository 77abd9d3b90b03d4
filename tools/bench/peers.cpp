#include <dlfcn.h>

#include "openssl_api.hpp"

#ifdef HAVE_MBED_TLS
#include <mbedtls/pk.h>
#include <mbedtls/x509_crt.h>
#endif

namespace bench {

Peer openssl() { return openssl_api("OpenSSL"); }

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
