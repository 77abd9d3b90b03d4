// Reads a certificate on standard input, and its extension as a type of this service's own module.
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
    std::cout << keycodec::printable(badge->holder) << " may open " << badge->doors.size() << " doors\n";
    return 0;
}
