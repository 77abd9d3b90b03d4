// The intake of a CA. It takes a certification request on standard input, applies its own policy, reads the names that
// are asked for, and hands the key to OpenSSL, which never parses a byte of the upload.
#include <openssl/evp.h>

#include <iostream>
#include <keycodec/keycodec.hpp>
#include <keycodec/openssl.hpp>

namespace {

// Made once. Every thread of the service may share it.
keycodec::Policy make_policy() {
    keycodec::Policy policy;
    policy.allowed_algorithms.emplace();
    for (const char* name : {"RSA", "EC"})
        policy.allowed_algorithms->push_back(keycodec::KeyAlgorithm::find(name).value());
    policy.min_strength = 128;
    policy.limits.object_bytes = std::size_t{16} << 10;
    return policy;
}

int refuse(const keycodec::Error& error) {
    std::cout << "refused: " << to_string(error) << '\n';
    for (const keycodec::Finding& finding : error.findings())
        std::cout << "  " << to_string(finding.level) << ' ' << to_string(finding) << '\n';
    return 1;
}

int take_in(std::string_view upload, const keycodec::Policy& policy) {
    // Only a request gets through, and only if its signature shows that the sender holds the private key.
    const auto request = keycodec::load_request(upload, policy);
    if (!request) return refuse(request.error());
    const auto names = request->subject_alt_names();
    if (!names) return refuse(names.error());
    const auto key = keycodec::to_evp_pkey(request->public_key());
    if (!key) return refuse(key.error());

    std::cout << "accepted: " << EVP_PKEY_get0_type_name(key->get()) << ", " << EVP_PKEY_get_bits(key->get())
              << " bits\n";
    for (const keycodec::AltName& name : *names) {
        if (name.kind == keycodec::AltName::Kind::dns) std::cout << "  for " << keycodec::printable(name.value) << '\n';
    }
    return 0;
}

}  // namespace

int main() try {
    return take_in(std::string(std::istreambuf_iterator<char>(std::cin), {}), make_policy());
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
