// Gives each file to every load_* function, as a service would, and prints a line for each call: the file, the
// function, and then either "ok" and the key's SubjectPublicKeyInfo in hex, or the error's code and its longest
// message.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <keycodec/keycodec.hpp>

namespace {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

std::string accepted(const PublicKey& key) { return to_hex(key.der()); }

std::string accepted(const PrivateKey& key) {
    const auto public_key = key.public_key();
    return public_key ? accepted(*public_key) : "";
}

std::string accepted(const SignedSubject& object) {
    static_cast<void>(object.subject());
    static_cast<void>(object.subject_alt_names());
    static_cast<void>(object.extensions());
    return accepted(object.public_key());
}

std::string accepted(const JwkSet& set) {
    const auto entry = set.find("");
    return entry ? accepted(entry->key) : "";
}

template <class Value>
void tell(const char* file, const char* function, const Result<Value>& result) {
    std::cout << file << '\t' << function << '\t';
    if (result) {
        std::cout << "ok\t" << accepted(*result) << '\n';
        return;
    }
    std::string longest = to_string(result.error());
    for (const Finding& finding : result.error().findings()) {
        if (finding.message.size() > longest.size()) longest = finding.message;
    }
    std::cout << to_string(result.error().code()) << '\t' << longest << '\n';
}

}  // namespace

int main(int count, char** words) {
    const auto point = Bytes(32, 9);
    const auto key = PublicKey::from_octets(KeyAlgorithm::find("X25519").value(), point).value();
    const auto other = PublicKey::from_octets(KeyAlgorithm::find("Ed25519").value(), point).value();
    const Issuers issuers({}, {key, other});
    for (const char* file : std::span(words + 1, words + count)) {
        std::string upload(std::filesystem::file_size(file), 0);
        std::ifstream(file, std::ios::binary).read(upload.data(), static_cast<std::streamsize>(upload.size()));
        tell(file, "load_public_key", load_public_key(upload));
        tell(file, "load_private_key", load_private_key(upload));
        tell(file, "load_certificate", load_certificate(upload));
        tell(file, "load_certificate with issuers", load_certificate(upload, {}, issuers));
        tell(file, "load_request", load_request(upload));
        tell(file, "JwkSet::load", JwkSet::load(upload));
    }
}
