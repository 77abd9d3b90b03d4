// Prints every finding on every object in a file: explain FILE [ISSUER...]
// Each ISSUER is a file with one certificate. If any are given, signatures are verified against them.
#include <iostream>
#include <keycodec/keycodec.hpp>

namespace {

bool explain(const std::string& path, const keycodec::Policy& policy, const keycodec::Issuers& issuers) {
    bool acceptable = true;
    auto reader = keycodec::Reader::from_file(path);
    while (const auto object = reader.next()) {
        if (!*object) {
            std::cout << "unreadable: " << to_string(object->error()) << '\n';
            acceptable = false;
            continue;
        }
        const keycodec::Findings findings = keycodec::check(**object, policy, issuers);
        for (const keycodec::Finding& finding : findings)
            std::cout << to_string(finding.level) << ' ' << to_string(finding) << '\n';
        if (keycodec::worst_level(findings) == keycodec::Level::error) acceptable = false;
    }
    return acceptable;
}

}  // namespace

int main(int count, char** words) {
    if (count < 2) return 2;
    std::vector<keycodec::Certificate> certificates;
    for (int i = 2; i < count; ++i) {
        const auto object = keycodec::Reader::from_file(words[i]).next();
        const auto* certificate = object && *object ? (*object)->as<keycodec::Certificate>() : nullptr;
        if (certificate == nullptr) return 2;
        certificates.push_back(*certificate);
    }
    const auto issuers = count > 2 ? keycodec::Issuers(certificates) : keycodec::Issuers();
    return explain(words[1], keycodec::Policy(), issuers) ? 0 : 1;
}
