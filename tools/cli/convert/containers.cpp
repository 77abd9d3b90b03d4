#include "convert/containers.hpp"

#include <algorithm>
#include <set>

#include "arguments/settings.hpp"
#include "formats/pkcs12/plan.hpp"
#include "x509/chain.hpp"

namespace cli {
namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

// Whether the file itself pairs them: by the same localKeyId, or else by the same name.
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
    const std::size_t linked = x509::count_linked(ordered);
    if (linked == ordered.size()) return;
    const std::size_t more = ordered.size() - linked - 1;
    notes.push_back("not in the key's chain, and written after it: " + named(ordered[linked]) +
                    (more > 0 ? "; and " + std::to_string(more) + " more" : ""));
}

void note_chain(const std::vector<pkcs12::Entry>& chain, std::vector<std::string>& notes) {
    std::vector<Certificate> others{chain.front().certificate};
    for (const pkcs12::Entry& one : chain) {
        if (!same_key(one.certificate.public_key(), others.front().public_key())) others.push_back(one.certificate);
    }
    if (others.size() != chain.size())
        notes.push_back("several certificates have the key; the first is taken as its own: " + named(others.front()));
    note_strangers(others, notes);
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
    if (!contents_.key && !name.empty()) return notes;  // the user has given them all one alias
    Pkcs12Contents contents = contents_;
    if (!name.empty()) contents.name = name;
    const pkcs12::Plan plan = pkcs12::plan_for(contents);
    if (!plan.chain.empty() && !plan.own_is_trusted) note_chain(plan.chain, notes);
    for (const pkcs12::Entry& one : plan.trusted) {
        if (!one.taken_alias.empty())
            notes.push_back("the alias " + in_quotes(one.taken_alias) + " is taken, so a number is added to it for " +
                            named(one.certificate));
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
        // If the key's public half can't be derived here, the certificate that the file pairs with it supplies that.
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
