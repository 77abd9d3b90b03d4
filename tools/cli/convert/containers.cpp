#include "convert/containers.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "arguments/settings.hpp"

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

// By the file's own word: one localKeyId, or without that one name.
bool are_paired(const Object& key, const Object& certificate) {
    if (key.as<PrivateKey>() == nullptr || certificate.as<Certificate>() == nullptr) return false;
    const Pkcs12Entry& a = *key.pkcs12();
    const Pkcs12Entry& b = *certificate.pkcs12();
    return !a.local_key_id.empty() && !b.local_key_id.empty() ? a.local_key_id == b.local_key_id
                                                              : !a.name.empty() && a.name == b.name;
}

bool are_identical(const PrivateKey& a, const PrivateKey& b) {
    const auto one = a.to_der();
    const auto other = b.to_der();
    return one && other && std::ranges::equal(one->reveal(), other->reveal());
}

std::string named(const Certificate& certificate) {
    return certificate.subject() + ", serial " + to_hex(certificate.serial());
}

std::vector<Certificate> without_repeats(const std::vector<Certificate>& all) {
    std::vector<Certificate> kept;
    std::set<std::string_view> seen;
    std::ranges::copy_if(all, std::back_inserter(kept),
                         [&](const Certificate& one) { return seen.insert(text_of(one.der())).second; });
    return kept;
}

// `ordered` starts with the key's certificate.
void note_strangers(const std::vector<Certificate>& ordered, std::vector<std::string>& notes) {
    const auto last = std::ranges::adjacent_find(ordered, [](const Certificate& one, const Certificate& next) {
        return !same_name(one.raw_issuer(), next.raw_subject());
    });
    if (last == ordered.end()) return;
    const auto more = ordered.end() - last - 2;
    notes.push_back("not in the key's chain, and written after it: " + named(last[1]) +
                    (more > 0 ? "; and " + std::to_string(more) + " more" : ""));
}

// Returns the name that the key's certificate came with.
std::string note_chain(const Pkcs12Contents& contents, const PublicKey& key, std::vector<std::string>& notes) {
    std::vector<Certificate> chain;
    const Pkcs12Contents::Member* own = nullptr;
    for (const auto& member : contents.certificates) {
        if (member.trusted) continue;
        chain.push_back(member.certificate);
        if (own == nullptr && same_key(member.certificate.public_key(), key)) own = &member;
    }
    if (own == nullptr) return "";
    chain = in_chain_order(without_repeats(chain), key);
    const auto has_key = [&](const Certificate& one) { return same_key(one.public_key(), key); };
    const auto rivals = std::remove_if(chain.begin() + 1, chain.end(), has_key);
    if (rivals != chain.end())
        notes.push_back("several certificates have the key; the first is taken as its own: " + named(chain.front()));
    chain.erase(rivals, chain.end());
    note_strangers(chain, notes);
    return own->name;
}

// Java has one entry to an alias, whatever the case of its letters.
void note_clashes(const Pkcs12Contents& contents, const std::string& keys_alias, std::vector<std::string>& notes) {
    const auto folded = [](std::string text) {
        for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
        return text;
    };
    std::map<std::string, ByteView> owners{{folded(keys_alias), {}}};
    for (const auto& [certificate, name, trusted] : contents.certificates) {
        if (name.empty() || (contents.key && !trusted)) continue;
        if (!std::ranges::equal(owners.emplace(folded(name), certificate.der()).first->second, certificate.der()))
            notes.push_back("the alias " + in_quotes(name) + " is taken, so a number is added to it for " +
                            named(certificate));
    }
}

}  // namespace

void Pkcs12Builder::add_certificate(const Certificate& certificate, const Pkcs12Entry* entry) {
    contents_.certificates.push_back(
        {certificate, entry != nullptr ? entry->name : "", entry != nullptr && entry->trusted});
}

bool Pkcs12Builder::set_key(const PrivateKey& key, const Pkcs12Entry* entry) {
    const bool is_repeat = contents_.key && are_identical(*contents_.key, key);
    contents_.key = key;
    if (entry != nullptr && contents_.name.empty()) contents_.name = entry->name;
    return !is_repeat;
}

std::vector<std::string> Pkcs12Builder::notes(const std::string& name) const {
    std::vector<std::string> notes;
    if (contents_.key) {
        const auto key = contents_.key->public_key();
        const std::array<std::string, 4> aliases{name, contents_.name, key ? note_chain(contents_, *key, notes) : "",
                                                 "1"};
        note_clashes(contents_, *std::ranges::find_if_not(aliases, &std::string::empty), notes);
    } else if (name.empty()) {
        note_clashes(contents_, "", notes);
    }
    return notes;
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

std::vector<Certificate> chains_of(const std::vector<Object>& objects, std::vector<std::string>& notes) {
    std::vector<Certificate> certificates;
    for (const Object& object : objects) {
        if (const auto* certificate = object.as<Certificate>()) certificates.push_back(*certificate);
    }
    const auto keys = std::ranges::count(objects, Object::Kind::private_key, &Object::kind);
    if (keys == 1) certificates = without_repeats(certificates);
    for (auto key = objects.rbegin(); key != objects.rend(); ++key) {
        if (key->as<PrivateKey>() == nullptr) continue;
        auto public_key = key->public_key();
        // For a key whose public half can't be derived here.
        const auto is_its = [&](const Object& one) { return are_paired(*key, one); };
        if (const auto own = public_key ? objects.end() : std::ranges::find_if(objects, is_its); own != objects.end())
            public_key = own->public_key();
        if (!public_key) continue;
        certificates = in_chain_order(std::move(certificates), *public_key);
        if (keys == 1 && !certificates.empty() && same_key(certificates.front().public_key(), *public_key))
            note_strangers(certificates, notes);
    }
    return certificates;
}

}  // namespace cli
