#define BOOST_TEST_MODULE keycodec
#include "support/testing.hpp"

#include <filesystem>
#include <fstream>
#include <set>

namespace test {
namespace {

void add_word(std::string& text, std::string_view word) { text.append(text.empty() ? "" : " ").append(word); }

}  // namespace

void save_as_seed(ByteView input) {
    const char* folder = std::getenv("KEYCODEC_SEED_FOLDER");  // NOLINT(concurrency-mt-unsafe)
    if (folder == nullptr || input.size() > 8192) return;
    std::ofstream(std::filesystem::path(folder) / std::to_string(std::hash<std::string_view>()(text_of(input))),
                  std::ios::binary)
        << text_of(input);
}

std::vector<Result<Object>> read_all(ByteView input, const ReadOptions& options) {
    save_as_seed(input);
    std::vector<Result<Object>> objects;
    for (Reader reader(input, options); auto object = reader.next();) objects.push_back(std::move(*object));
    return objects;
}

Object read_one(ByteView input, const ReadOptions& options) {
    auto objects = read_all(input, options);
    if (objects.size() != 1) throw std::runtime_error("expected one object, found: " + outcomes(input, options));
    return must(objects[0]);
}

std::string outcomes(ByteView input, const ReadOptions& options) {
    std::string text;
    for (const auto& object : read_all(input, options))
        add_word(text, object ? to_string(object->kind()) : to_string(object.error().code()));
    return text;
}

std::string complaint(ByteView input, const ReadOptions& options) {
    for (const auto& object : read_all(input, options)) {
        if (!object) return to_string(object.error());
    }
    return "";
}

std::string ids(const Findings& findings) {
    std::multiset<std::string_view> sorted;
    for (const Finding& finding : findings) sorted.insert(finding.rule);
    std::string text;
    for (const std::string_view rule : sorted) add_word(text, rule);
    return text;
}

std::string fired(const Bytes& input, const Policy& policy, const Issuers& issuers) {
    return ids(check(read_one(input), policy, issuers));
}

std::string verdict(const Verdict& outcome) { return outcome ? "verified" : ids(outcome.findings); }

Policy under(Profile profile) {
    Policy policy;
    policy.profile = profile;
    return policy;
}

Policy allowing(std::string_view rule, Policy policy) {
    if (!policy.allow(rule)) throw std::runtime_error("no such rule");
    return policy;
}

Policy thorough(Policy policy) {
    policy.thorough = true;
    return policy;
}

ReadOptions with_password(std::string_view password, const Limits& limits) {
    return {limits, [secret = Secret(password)] { return std::optional(secret); }};
}

Issuers issuers(const std::vector<Bytes>& ders, const Policy& policy) {
    std::vector<Certificate> certificates;
    std::vector<PublicKey> keys;
    for (const Bytes& der : ders) {
        if (auto parsed = Certificate::from_der(der)) {
            certificates.push_back(*parsed);
        } else {
            keys.push_back(public_key(der));
        }
    }
    return Issuers(certificates, keys, policy);
}

boost::test_tools::assertion_result mentions(const std::string& text, std::string_view part) {
    boost::test_tools::assertion_result result(text.find(part) != std::string::npos);
    result.message() << "the text is: " << text;
    return result;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

}  // namespace test
