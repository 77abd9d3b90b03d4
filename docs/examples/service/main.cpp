// Reads a certificate from standard input, and decodes its badge extension, which asn1/badge.asn1 defines.
#include <iostream>
#include <keycodec/asn1/Badges.hpp>
#include <keycodec/keycodec.hpp>

namespace badges = keycodec::asn1::Badges;

int main() {
    const auto certificate = keycodec::load_certificate(std::string(std::istreambuf_iterator<char>(std::cin), {}));
    const auto badge = certificate ? certificate->extension(badges::ext_Badge) : certificate.error();
    if (!badge) {
        std::cerr << to_string(badge.error()) << '\n';
        return 1;
    }
    std::cout << keycodec::printable(badge->holder) << " may enter " << badge->rooms.size() << " rooms\n";
    return 0;
}
