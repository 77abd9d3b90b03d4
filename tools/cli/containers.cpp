#include "containers.hpp"

#include <algorithm>

namespace cli {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

void Pkcs12Builder::add_certificate(const Certificate& certificate, const Pkcs12Entry* entry) {
    contents_.certificates.push_back(
        {certificate, entry != nullptr ? entry->name : "", entry != nullptr && entry->trusted});
}

void Pkcs12Builder::set_key(const PrivateKey& key, const Pkcs12Entry* entry) {
    contents_.key = key;
    if (entry != nullptr) contents_.name = entry->name;
}

Result<Bytes> Pkcs12Builder::write(const std::string& name, bool legacy, const Secret& password) {
    contents_.legacy = legacy;
    if (!name.empty()) contents_.name = name;
    for (Pkcs12Contents::Member& member : contents_.certificates) {
        if (!contents_.key) {
            if (!name.empty()) member.name = name;
        } else if (const auto key = contents_.key->public_key(); contents_.name.empty() && !member.trusted && key &&
                                                                 same_key(member.certificate.public_key(), *key)) {
            contents_.name = member.name;  // some writers name the certificate alone
        }
    }
    return to_pkcs12(contents_, password);
}

std::vector<Certificate> chains_of(const std::vector<Object>& objects) {
    std::vector<Certificate> certificates;
    for (const Object& object : objects) {
        if (const auto* certificate = object.as<Certificate>()) certificates.push_back(*certificate);
    }
    for (auto key = objects.rbegin(); key != objects.rend(); ++key) {
        if (key->as<PrivateKey>() == nullptr) continue;
        auto public_key = key->public_key();
        // A key that can't be derived here has the name of its certificate.
        const auto is_its = [&](const Object& one) {
            return one.as<Certificate>() != nullptr && !one.pkcs12()->name.empty() &&
                   one.pkcs12()->name == key->pkcs12()->name;
        };
        if (const auto named = public_key ? objects.end() : std::ranges::find_if(objects, is_its);
            named != objects.end())
            public_key = named->public_key();
        if (public_key) certificates = in_chain_order(std::move(certificates), *public_key);
    }
    return certificates;
}

}  // namespace cli
