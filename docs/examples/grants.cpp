// Reads one KeyNote assertion from standard input, and files it under its Authorizer if its signature holds.
#include <iostream>
#include <keycodec/keycodec.hpp>
#include <map>

int main() {
    namespace keynote = keycodec::keynote;
    const std::string text(std::istreambuf_iterator<char>(std::cin), {});
    std::map<keynote::Principal, std::vector<keynote::Assertion>> grants;

    const auto assertion = keynote::Assertion::parse(text);
    const auto authorizer = assertion ? assertion->authorizer() : std::nullopt;
    if (authorizer && keynote::verify(*assertion)) grants[*authorizer].push_back(*assertion);

    for (const auto& [signer, granted] : grants) std::cout << signer.to_string() << '\n';
    return grants.empty() ? 1 : 0;
}
