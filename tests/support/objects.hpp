// Keys, certificates, CRLs and requests for tests. The OIDs are typed here again, as a check on the modules.
#pragma once

#include <keycodec/keycodec.hpp>

#include "support/witness.hpp"

namespace test {

namespace id {
inline constexpr auto rsa = "1.2.840.113549.1.1.1";
inline constexpr auto oaep = "1.2.840.113549.1.1.7";
inline constexpr auto mgf1 = "1.2.840.113549.1.1.8";
inline constexpr auto pss = "1.2.840.113549.1.1.10";
inline constexpr auto dsa = "1.2.840.10040.4.1";
inline constexpr auto dh = "1.2.840.10046.2.1";
inline constexpr auto kea = "2.16.840.1.101.2.1.1.22";
inline constexpr auto ec = "1.2.840.10045.2.1";
inline constexpr auto ecdh = "1.3.132.1.12";
inline constexpr auto ecmqv = "1.3.132.1.13";
inline constexpr auto x25519 = "1.3.101.110";
inline constexpr auto x448 = "1.3.101.111";
inline constexpr auto ed25519 = "1.3.101.112";
inline constexpr auto ed448 = "1.3.101.113";
inline constexpr auto ml_dsa_44 = "2.16.840.1.101.3.4.3.17";
inline constexpr auto ml_kem_768 = "2.16.840.1.101.3.4.4.2";
inline constexpr auto slh_dsa_128s = "2.16.840.1.101.3.4.3.20";
inline constexpr auto p256 = "1.2.840.10045.3.1.7";
inline constexpr auto p384 = "1.3.132.0.34";
inline constexpr auto normal_basis_curve = "1.2.840.10045.3.0.8";
inline constexpr auto sha1 = "1.3.14.3.2.26";
inline constexpr auto sha256 = "2.16.840.1.101.3.4.2.1";
inline constexpr auto sha384 = "2.16.840.1.101.3.4.2.2";
inline constexpr auto rsa_md5 = "1.2.840.113549.1.1.4";
inline constexpr auto rsa_sha1 = "1.2.840.113549.1.1.5";
inline constexpr auto rsa_sha256 = "1.2.840.113549.1.1.11";
inline constexpr auto dsa_sha256 = "2.16.840.1.101.3.4.3.2";
inline constexpr auto ecdsa_sha1 = "1.2.840.10045.4.1";
inline constexpr auto ecdsa_sha256 = "1.2.840.10045.4.3.2";
inline constexpr auto ecdsa_sha384 = "1.2.840.10045.4.3.3";
inline constexpr auto unknown = "2.999.1";
}  // namespace id

inline Bytes algorithm(std::string_view dotted, const Bytes& parameters = {}) {
    return sequence(oid(dotted), parameters);
}
inline Bytes spki(const Bytes& identifier, const Bytes& key) { return sequence(identifier, bits(key)); }
inline Bytes rsa_spki(const Bytes& n, const Bytes& e) { return spki(algorithm(id::rsa, null()), sequence(n, e)); }

Bytes pss_parameters(std::string_view hash, std::string_view mask_hash, std::uint64_t salt_length);

// The contents of a witness's subjectPublicKey.
Bytes key_bits(const std::string& name);

// A sound key of that algorithm, whether or not OpenSSL knows it.
Bytes sound_key(std::string_view algorithm_name);

// K-163 in its normal basis (FIPS 186-4 appendix D.1.3.1.1), and its base point.
Bytes normal_basis_base();
Bytes normal_basis_parameters();

Bytes name(std::string_view common_name);
Bytes extension(std::string_view dotted, const Bytes& value, const Bytes& critical = boolean(true));
Bytes usage(keycodec::KeyUsage bits);
Bytes ca();

// Who signs, and how.
struct Signing {
    std::string key = "ED25519";
    Bytes identifier = algorithm(id::ed25519);
    const char* digest = nullptr;
    int salt_length = -1;

    [[nodiscard]] Bytes sign(const Bytes& body) const;
};

Signing rsa_signer(const std::string& key = "RSA");
Signing dsa_signer(const std::string& key = "DSA");
Signing ec_signer(const std::string& key = "P-256");

struct Fields {
    Bytes key = witness("ED25519").spki();
    std::vector<Bytes> extensions{};
    std::string subject = "subject";
    std::string issuer = "issuer";
    Signing signer{};
    Bytes inner{};  // the signer's identifier, if it is empty
    Bytes version = tagged(0, integer(2));
};

Bytes certificate_body(const Fields& fields);
Bytes certificate(const Fields& fields = {});
Bytes request(const Fields& fields = {});
Bytes crl(const Signing& signer = {}, std::size_t entries = 1);
Bytes pkcs7(const Bytes& certificates, const Bytes& crls = {});

Bytes key_info(const Bytes& identifier, const Bytes& inner, const Bytes& rest = {}, std::uint64_t version = 0);

}  // namespace test
