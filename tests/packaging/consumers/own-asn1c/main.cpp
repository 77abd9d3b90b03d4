// A program with an asn1c runtime and a Certificate of its own, linked with the static library.
#include <Certificate.h>

#include <iostream>
#include <keycodec/keycodec.hpp>

int main() {
    constexpr std::array<std::uint8_t, 9> der{0x30, 0x07, 0x04, 0x02, 'm', 'e', 0x02, 0x01, 0x07};
    void* decoded = nullptr;
    if (ber_decode(nullptr, &asn_DEF_Certificate, &decoded, der.data(), der.size()).code != RC_OK) return 1;
    std::cout << static_cast<Certificate*>(decoded)->grade << ' ';
    asn_DEF_Certificate.free_struct(&asn_DEF_Certificate, decoded, 0);

    // Converting to another point form goes through keycodec's own copy of the encoder.
    const std::string input(std::istreambuf_iterator<char>(std::cin), {});
    const auto key = keycodec::load_public_key(input);
    if (!key) return 1;
    std::cout << key->with_point_form(keycodec::PointForm::compressed)->octets().size() << '\n';
    return 0;
}
