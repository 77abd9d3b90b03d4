// The rows about decoding.
#include <cstdio>

#include "table.hpp"

namespace {

struct KeyType {
    std::string name;
    bench::KeySet keys = bench::make_keys(name, 32);
};

}  // namespace

int main(int count, char** words) try {
    using bench::over;
    namespace ours = bench::ours;
    const bench::Inputs roots = bench::read_roots("/usr/share/ca-certificates/mozilla");
    const std::array<KeyType, 3> types{{{"RSA-2048"}, {"P-256"}, {"Ed25519"}}};
    const bench::Peer openssl = bench::openssl();
    const std::array peers{openssl, bench::mbed_tls(), bench::boringssl(BORINGSSL_MODULE)};

    bench::Table table;
    for (const auto& [work, function] : {std::pair{"Decode a root", &ours::decode_certificate},
                                         {"Decode and check a root", &ours::check_certificate},
                                         {"The same, weak-key rules waived", &ours::check_certificate_waived}}) {
        table.add(work, over(roots, function));
        for (const bench::Peer& peer : peers) table.against(peer.name, over(roots, peer.certificate));
    }
    const bench::Inputs leaves = bench::make_leaves(32);
    for (const auto& [work, function] : {std::pair{"Decode and check a leaf", &ours::check_certificate},
                                         {"Decode and lint a leaf", &ours::lint_certificate}}) {
        table.add(work, over(leaves, function));
        table.against(openssl.name, over(leaves, openssl.certificate));
    }
    table.add("Look a serial up, in a CRL of 300,000", bench::serial_lookups(300'000));
    const bench::Codec generated = bench::generated_types(roots);
    const bench::Codec heimdal = bench::heimdal(roots);
    table.add("A root into the generated type", generated.decode);
    table.against(openssl.name, over(roots, openssl.certificate));
    table.against("Heimdal", heimdal.decode);
    table.add("A root from the generated type", generated.encode);
    table.against("Heimdal", heimdal.encode);
    table.add("Decode and check a root, two threads", over(roots, ours::check_certificate), 2);
    table.against("one thread", over(roots, ours::check_certificate));
    for (const auto& [name, keys] : types) {
        table.add("load_public_key, DER, " + name, over(keys.public_keys, ours::load_public_key));
        table.against(openssl.name, over(keys.public_keys, openssl.public_key));
        table.add("load_public_key, DER, waived, " + name, over(keys.public_keys, ours::load_public_key_waived));
        for (const bench::Peer& peer : std::span(peers).subspan(1))
            table.against(peer.name, over(keys.public_keys, peer.public_key));
        table.add("load_public_key, PEM, " + name, over(keys.pem_keys, ours::load_public_key));
        table.against(openssl.name, over(keys.pem_keys, openssl.pem_key));
        table.add("load_public_key, PEM, waived, " + name, over(keys.pem_keys, ours::load_public_key_waived));
        table.add("Public key to EVP_PKEY, " + name, over(keys.public_keys, ours::public_key_to_evp));
        table.against(openssl.name, over(keys.public_keys, openssl.public_key));
    }
    const KeyType p384{"P-384"};  // OpenSSL has no quick arithmetic for it, so checking the public half is slow
    for (const KeyType* type : {&types.at(0), &types.at(1), &p384, &types.at(2)}) {
        const bench::Inputs& keys = type->keys.private_keys;
        table.add("PKCS #8 to EVP_PKEY, " + type->name, over(keys, ours::private_key_to_evp));
        table.against(openssl.name, over(keys, openssl.private_key));
        table.against("with its pairwise check", over(keys, openssl.checked_private_key));
    }
    bench::add_signatures(table, openssl.name);
    bench::add_issuing(table, openssl.name);
    table.measure_and_print(count, words);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
