// Picks a key from a JWK Set by its kid, and verifies a signature with it.
// Usage: jwks SET KID ALG MESSAGE < SIGNATURE
#include <iostream>
#include <keycodec/keycodec.hpp>

int main(int count, char** words) {
    if (count != 5) return 2;
    const auto set = keycodec::JwkSet::load(words[1]);  // once; then share it between threads
    const auto found = set ? set->find(words[2]) : set.error();
    const auto algorithm = found ? keycodec::find_jose_algorithm(words[3], found->key) : found.error();
    if (!algorithm) {
        std::cerr << to_string(algorithm.error()) << '\n';
        return 1;
    }
    const keycodec::JwkMembers& members = found->members;
    if (members.use == "enc" || (!members.alg.empty() && members.alg != words[3])) return 1;

    const std::string given(std::istreambuf_iterator<char>(std::cin), {});
    const auto pair = keycodec::SignatureValue::from_raw(keycodec::bytes_of(given), found->key);  // ECDSA's r and s
    const keycodec::Bytes signature = pair ? pair->to_der() : keycodec::Bytes(given.begin(), given.end());
    if (found->key.curve() && !pair) return 1;
    return keycodec::verify(keycodec::bytes_of(words[4]), signature, *algorithm, found->key) ? 0 : 1;
}
