#include "containers.hpp"

#include <algorithm>

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

// By the file's own word: one localKeyId, or without that one name.
bool are_paired(const Object& key, const Object& certificate) {
    if (key.as<PrivateKey>() == nullptr || certificate.as<Certificate>() == nullptr) return false;
    const Pkcs12Entry& a = *key.pkcs12();
    const Pkcs12Entry& b = *certificate.pkcs12();
    return !a.key_id.empty() && !b.key_id.empty() ? a.key_id == b.key_id : !a.name.empty() && a.name == b.name;
}

}  // namespace

void Pkcs12Builder::add_certificate(const Certificate& certificate, const Pkcs12Entry* entry) {
    contents_.certificates.push_back(
        {certificate, entry != nullptr ? entry->name : "", entry != nullptr && entry->trusted});
}

void Pkcs12Builder::set_key(const PrivateKey& key, const Pkcs12Entry* entry) {
    contents_.key = key;
    if (entry != nullptr) contents_.name = entry->name;
}

std::optional<std::string> Pkcs12Builder::note_on_rivals() const {
    const auto key = contents_.key ? contents_.key->public_key() : Error(ErrorCode::absent, "");
    const Certificate* first = nullptr;
    for (const auto& [certificate, name, trusted] : contents_.certificates) {
        if (!key || trusted || !same_key(certificate.public_key(), *key)) continue;
        if (first == nullptr) first = &certificate;
        if (!std::ranges::equal(first->der(), certificate.der()))
            return "several certificates have the key; the first is taken as its own: " + first->subject() +
                   ", serial " + to_hex(first->serial());
    }
    return std::nullopt;
}

Result<Bytes> Pkcs12Builder::write(const std::string& name, bool legacy, const Secret& password) {
    contents_.legacy = legacy;
    if (!name.empty()) contents_.name = name;
    for (Pkcs12Contents::Member& member : contents_.certificates) {
        if (!contents_.key && !name.empty()) member.name = name;
    }
    return to_pkcs12(contents_, password);
}

void put_paired_first(std::vector<Object>& objects) {
    std::vector<Object> keys;
    std::ranges::copy_if(objects, std::back_inserter(keys),
                         [](const Object& one) { return one.as<PrivateKey>() != nullptr; });
    std::stable_partition(objects.begin(), objects.end(), [&](const Object& one) {
        return std::ranges::any_of(keys, [&](const Object& key) { return are_paired(key, one); });
    });
}

std::vector<Certificate> chains_of(const std::vector<Object>& objects) {
    std::vector<Certificate> certificates;
    for (const Object& object : objects) {
        if (const auto* certificate = object.as<Certificate>()) certificates.push_back(*certificate);
    }
    for (auto key = objects.rbegin(); key != objects.rend(); ++key) {
        if (key->as<PrivateKey>() == nullptr) continue;
        auto public_key = key->public_key();
        // For a key whose public half can't be derived here.
        const auto is_its = [&](const Object& one) { return are_paired(*key, one); };
        if (const auto own = public_key ? objects.end() : std::ranges::find_if(objects, is_its); own != objects.end())
            public_key = own->public_key();
        if (public_key) certificates = in_chain_order(std::move(certificates), *public_key);
    }
    return certificates;
}

}  // namespace cli
