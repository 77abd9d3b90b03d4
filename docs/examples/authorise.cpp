// Prints who a client's certificate names, unless a CRL lists it: authorise CHAIN CRL
// It validates no path. A real service hands the chain to a validator first.
#include <fstream>
#include <iostream>
#include <keycodec/keycodec.hpp>

namespace {

std::string contents_of(const char* path) {
    std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error(std::string("can't open ") + path);
    return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace

int main(int count, char** words) try {
    if (count != 3) throw std::runtime_error("usage: authorise CHAIN CRL");
    const auto chain = keycodec::load_certificates(contents_of(words[1])).value();
    const keycodec::Certificate& leaf = chain.front();

    const keycodec::Issuers above({chain.begin() + 1, chain.end()});
    const auto crl = keycodec::load_crl(contents_of(words[2]), {}, above).value();
    if (!keycodec::same_name(crl.raw_issuer(), leaf.raw_issuer())) throw std::runtime_error("another issuer's CRL");
    if (crl.find_entry(leaf.serial())) throw std::runtime_error("revoked");

    constexpr keycodec::asn1::Oid user_principal_name("1.3.6.1.4.1.311.20.2.3");
    for (const std::string& user : leaf.other_names(user_principal_name).value())
        std::cout << keycodec::printable(user) << '\n';
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
