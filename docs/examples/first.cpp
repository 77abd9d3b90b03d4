#include <iostream>
#include <keycodec/keycodec.hpp>

int main() {
    const std::string upload(std::istreambuf_iterator<char>(std::cin), {});
    const auto key = keycodec::load_public_key(upload);  // any form: decoded, checked, or refused
    if (key) std::cout << key->algorithm()->name() << '\n' << key->to_pem();
    if (!key) std::cerr << to_string(key.error()) << '\n';
    return key ? 0 : 1;
}
