// The key intake of a service. It takes an uploaded request or key on standard input, applies its own policy,
// answers with the findings, and hands an accepted key to OpenSSL.
#include <openssl/evp.h>

#include <iostream>
#include <keycodec/keycodec.hpp>
#include <keycodec/openssl.hpp>

namespace {

// Made once. Every thread of the service may share it.
keycodec::Policy make_policy() {
    keycodec::Policy policy;
    policy.allowed_algorithms.emplace();
    for (const char* name : {"RSA", "EC", "Ed25519"})
        policy.allowed_algorithms->push_back(keycodec::KeyAlgorithm::find(name).value());
    policy.min_strength = 128;
    policy.limits.object_bytes = std::size_t{16} << 10;
    // One of our clients leaves out the NULL of rsaEncryption.
    if (!policy.allow("key.params-missing")) throw std::logic_error("no such rule");
    return policy;
}

struct Answer {
    std::string refusal;  // empty if the key is accepted
    keycodec::Findings findings{};
    keycodec::EvpPkeyPtr key{};
};

Answer take_in(std::string_view upload, const keycodec::Policy& policy) {
    // For a request, this also verifies that the sender holds the private key.
    keycodec::Findings remarks;
    const auto key = keycodec::load_public_key(upload, policy, &remarks);
    if (!key) return {to_string(key.error()), key.error().findings()};
    auto evp = keycodec::to_evp_pkey(*key);
    if (!evp) return {to_string(evp.error())};
    return {"", std::move(remarks), std::move(*evp)};
}

}  // namespace

int main() try {
    const std::string upload(std::istreambuf_iterator<char>(std::cin), {});
    const Answer answer = take_in(upload, make_policy());
    if (answer.key) {
        std::cout << "accepted: " << EVP_PKEY_get0_type_name(answer.key.get()) << ", "
                  << EVP_PKEY_get_bits(answer.key.get()) << " bits\n";
    } else {
        std::cout << "refused: " << answer.refusal << '\n';
    }
    for (const keycodec::Finding& finding : answer.findings)
        std::cout << "  " << to_string(finding.level) << ' ' << to_string(finding) << '\n';
    return answer.key ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
