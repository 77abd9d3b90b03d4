// The calls that OpenSSL and BoringSSL have in common. Whichever is on the include path is the one that is timed.
#pragma once

#include <openssl/evp.h>
#include <openssl/x509.h>

#include "contenders.hpp"

namespace bench {

template <auto Parse, auto Free>
static bool parse_and_free(const std::uint8_t* der, std::size_t size) {
    auto* value = Parse(nullptr, &der, static_cast<long>(size));
    const bool parsed = value != nullptr;
    Free(value);
    return parsed;
}

static Peer openssl_api(const char* name) {
    return {name, parse_and_free<d2i_X509, X509_free>, parse_and_free<d2i_PUBKEY, EVP_PKEY_free>,
            parse_and_free<d2i_AutoPrivateKey, EVP_PKEY_free>};
}

}  // namespace bench
