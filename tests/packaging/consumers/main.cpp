// Loads the key on standard input, hands it to OpenSSL, and prints what both make of it.
#include <openssl/evp.h>

#include <iostream>
#include <keycodec/keycodec.hpp>
#include <keycodec/openssl.hpp>

int main() {
    const std::string input(std::istreambuf_iterator<char>(std::cin), {});
    const auto key = keycodec::load_public_key(input);
    if (!key) {
        for (const keycodec::Finding& finding : key.error().findings()) std::cout << finding.rule << '\n';
        return 1;
    }
    std::cout << key->curve()->name() << ' ' << EVP_PKEY_get_bits(keycodec::to_evp_pkey(*key)->get()) << '\n';
    return 0;
}
