#include "inputs.hpp"

#include <openssl/ec.h>
#include <openssl/evp.h>
#include <openssl/rsa.h>

#include <filesystem>
#include <fstream>
#include <keycodec/keycodec.hpp>
#include <keycodec/openssl.hpp>
#include <set>
#include <sstream>

namespace bench {
namespace {

keycodec::Bytes copy(keycodec::ByteView bytes) { return {bytes.begin(), bytes.end()}; }

}  // namespace

keycodec::EvpPkeyPtr generate(std::string_view type) {
    if (type == "RSA-2048") return keycodec::EvpPkeyPtr(EVP_PKEY_Q_keygen(nullptr, nullptr, "RSA", std::size_t{2048}));
    if (type.starts_with("P-"))
        return keycodec::EvpPkeyPtr(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", std::string(type).c_str()));
    return keycodec::EvpPkeyPtr(EVP_PKEY_Q_keygen(nullptr, nullptr, "ED25519"));
}

Inputs read_roots(const std::string& folder) {
    Inputs roots;
    const std::filesystem::directory_iterator entries(folder);
    for (const auto& path : std::set<std::filesystem::path>(begin(entries), end(entries))) {
        std::ostringstream text;
        text << std::ifstream(path).rdbuf();
        const std::string pem = text.str();
        const auto object = *keycodec::Reader(keycodec::bytes_of(pem)).next();
        if (const auto* root = object ? object->as<keycodec::Certificate>() : nullptr)
            roots.push_back(copy(root->der()));
    }
    return roots;
}

KeySet make_keys(std::string_view type, std::size_t count) {
    KeySet set;
    while (set.public_keys.size() < count) {
        const auto key = keycodec::private_key_from_evp_pkey(*generate(type));
        set.public_keys.push_back(copy(key->public_key()->der()));
        set.pem_keys.push_back(copy(keycodec::bytes_of(key->public_key()->to_pem())));
        set.private_keys.push_back(copy(key->to_der()->reveal()));
    }
    return set;
}

}  // namespace bench
