// What every test file includes: Boost.Test, the builders, and short ways to ask the library.
#pragma once

#include <boost/test/unit_test.hpp>

#include "support/objects.hpp"

namespace test {

using namespace keycodec;  // NOLINT(google-build-using-namespace)

// Everything that a Reader finds. With KEYCODEC_SEED_FOLDER set, the input is also saved there for the fuzzers.
std::vector<Result<Object>> read_all(ByteView input, const ReadOptions& options = {});
inline std::vector<Result<Object>> read_all(const std::string& input, const ReadOptions& options = {}) {
    return read_all(bytes_of(input), options);
}

// Each throws, and so fails the test, if the input is not what it asks for.
Object read_one(ByteView input, const ReadOptions& options = {});
inline Object read_one(const std::string& input, const ReadOptions& options = {}) {
    return read_one(bytes_of(input), options);
}

template <class T>
T must(Result<T> result) {
    if (!result) throw std::runtime_error(to_string(result.error()));
    return std::move(*result);
}

template <class T>
T must(std::optional<T> value) {
    return std::move(value).value();
}

// For the fuzzers, if they have asked for the inputs of the tests.
void save_as_seed(ByteView input);

// The kind of each object, or the code of its error, with spaces between.
std::string outcomes(ByteView input, const ReadOptions& options = {});
inline std::string outcomes(const std::string& input, const ReadOptions& options = {}) {
    return outcomes(bytes_of(input), options);
}

// The first error in the input, with its place.
std::string complaint(ByteView input, const ReadOptions& options = {});
inline std::string complaint(const std::string& input, const ReadOptions& options = {}) {
    return complaint(bytes_of(input), options);
}

template <class T>
std::string code_of(const Result<T>& result) {
    return result ? "ok" : std::string(to_string(result.error().code()));
}

// Rule ids, sorted, with spaces between.
std::string ids(const Findings& findings);
std::string fired(const Bytes& input, const Policy& policy = {}, const Issuers& issuers = {});

// "verified", or else the rule ids.
std::string verdict(const Verdict& outcome);

Policy under(Profile profile);
Policy allowing(std::string_view rule, Policy policy = {});
Policy thorough(Policy policy = {});
ReadOptions with_password(std::string_view password, const Limits& limits = {});

// Each is the DER of a certificate or of a key.
Issuers issuers(const std::vector<Bytes>& ders, const Policy& policy = {});

boost::test_tools::assertion_result mentions(const std::string& text, std::string_view part);

std::string replaced(std::string text, std::string_view from, std::string_view to);

inline std::string hex_of(ByteView bytes) { return to_hex(bytes); }
inline std::string hex_of(const Secret& secret) { return to_hex(secret.reveal()); }

inline PublicKey public_key(const Bytes& der) { return must(PublicKey::from_der(der)); }
inline PrivateKey private_key(const std::string& name) { return must(PrivateKey::from_der(witness(name).pkcs8())); }

// The witnesses that have a private key.
inline const std::vector<std::string> key_kinds{"RSA",     "RSA-3-primes", "RSA-PSS", "RSA-PSS-restricted",
                                                "DSA",     "DH",           "DHX",     "P-256",
                                                "P-521",   "sect233k1",    "X25519",  "X448",
                                                "ED25519", "ED448"};

}  // namespace test
