// The containers of encrypted keys.
#include "fuzz.hpp"
#include "keys/private/encryption.hpp"

void fuzz::run(keycodec::ByteView input) {
    keycodec::Budget budget(options().limits);
    if (const auto opened = keycodec::keys::decrypt_key_info(input, options(), budget); !opened)
        require_printable(opened.error().message());
    const std::string block =
        "-----BEGIN EC PRIVATE KEY-----\nProc-Type: 4,ENCRYPTED\nDEK-Info: " + std::string(keycodec::text_of(input)) +
        "\n-----END EC PRIVATE KEY-----\n";
    require(keycodec::Reader(keycodec::bytes_of(block), options()).next().has_value(), "every block gets an answer");
}
