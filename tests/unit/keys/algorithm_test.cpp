#include <openssl/ec.h>
#include <openssl/objects.h>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(algorithm_test)

BOOST_AUTO_TEST_CASE(a_name_matches_in_any_case_by_alias_or_by_oid) {
    for (const char* known : {"secp256r1", "p-256", "PRIME256V1", "ansix9p256r1", id::p256})
        BOOST_TEST(must(Curve::find(known)).name() == "secp256r1");
    BOOST_TEST(must(Curve::find("c2pnb176v1")).name() == "c2pnb176w1");
    BOOST_TEST(must(KeyAlgorithm::find("ed25519")).oid() == id::ed25519);
    BOOST_TEST(must(KeyAlgorithm::find("id-ecMQV")).reference() == "RFC 5480 §2.1.2");
    BOOST_TEST(must(SignatureAlgorithm::find("ECDSA-WITH-sha256")).oid() == id::ecdsa_sha256);
    BOOST_TEST(must(DigestAlgorithm::find("sha384")).size() == 48);
    BOOST_TEST(!Curve::find("P-255"));
    BOOST_TEST(!KeyAlgorithm::find(""));
}

template <class Handle>
void each_is_found_by_all_its_names() {
    for (const Handle& known : Handle::all()) {
        BOOST_TEST((Handle::find(known.name()) == known), known.name());
        BOOST_TEST((Handle::find(known.oid()) == known), known.oid());
        for (const std::string_view alias : known.aliases())
            BOOST_TEST(must(Handle::find(alias)).oid() == known.oid(), alias);
    }
}

BOOST_AUTO_TEST_CASE(whatever_is_listed_is_found_by_all_its_names) {
    each_is_found_by_all_its_names<KeyAlgorithm>();
    each_is_found_by_all_its_names<Curve>();
    each_is_found_by_all_its_names<DigestAlgorithm>();
    each_is_found_by_all_its_names<SignatureAlgorithm>();
}

BOOST_AUTO_TEST_CASE(each_curve_has_the_oid_and_the_sizes_that_openssl_gives_it) {
    std::size_t without_arithmetic = 0;
    for (const Curve& curve : Curve::all()) {
        const int nid = OBJ_txt2nid(std::string(curve.oid()).c_str());
        BOOST_TEST((Curve::find(OBJ_nid2sn(nid)) == curve), curve.name());
        const std::unique_ptr<EC_GROUP, void (*)(EC_GROUP*)> group(EC_GROUP_new_by_curve_name(nid), EC_GROUP_free);
        if (!group) {
            ++without_arithmetic;
            continue;
        }
        BOOST_TEST(curve.field_bits() == EC_GROUP_get_degree(group.get()), curve.name());
        BOOST_TEST(curve.order_bits() == EC_GROUP_order_bits(group.get()), curve.name());
    }
    BOOST_TEST(Curve::all().size() == 27 + 15 - 2 + 1 + 14);  // X9.62 and NIST have two in common
    BOOST_TEST(without_arithmetic == 4);
}

BOOST_AUTO_TEST_CASE(a_signature_identifier_is_written_with_the_right_parameters) {
    const auto written = [](const char* known) { return hex_of(must(SignatureAlgorithm::find(known)).to_der()); };
    BOOST_TEST(written("md2WithRSAEncryption") == hex_of(algorithm("1.2.840.113549.1.1.2", null())));
    BOOST_TEST(written("sha224WithRSAEncryption") == hex_of(algorithm("1.2.840.113549.1.1.14", null())));
    BOOST_TEST(written("dsa-with-sha1") == hex_of(algorithm("1.2.840.10040.4.3")));
    BOOST_TEST(written("ecdsa-with-SHA1") == hex_of(algorithm(id::ecdsa_sha1)));
    BOOST_TEST(written("Ed448") == hex_of(algorithm(id::ed448)));
    BOOST_TEST(written("RSASSA-PSS") == hex_of(algorithm(id::pss, pss_parameters(id::sha256, id::sha256, 32))));
    for (const SignatureAlgorithm& known : SignatureAlgorithm::all())
        BOOST_TEST((must(SignatureAlgorithm::from_der(known.to_der())) == known));
}

BOOST_AUTO_TEST_CASE(a_signature_identifier_is_read_with_null_or_without_but_never_for_pss) {
    const auto read = [](const Bytes& der) { return code_of(SignatureAlgorithm::from_der(der)); };
    BOOST_TEST(read(algorithm(id::rsa_sha256)) == "ok");
    BOOST_TEST(read(algorithm(id::ecdsa_sha256, null())) == "ok");
    BOOST_TEST(read(algorithm(id::pss)) == "malformed");
    BOOST_TEST(read(algorithm(id::pss, null())) == "malformed");
    BOOST_TEST(read(algorithm(id::rsa_sha256, integer(0))) == "malformed");
    BOOST_TEST(read(algorithm(id::unknown)) == "unsupported");
    BOOST_TEST(read(null()) == "malformed");
}

BOOST_AUTO_TEST_CASE(md5_is_written_with_null_and_sha_without_and_both_are_read_either_way) {
    BOOST_TEST(hex_of(must(DigestAlgorithm::find("MD5")).to_der()) == hex_of(algorithm("1.2.840.113549.2.5", null())));
    BOOST_TEST(hex_of(must(DigestAlgorithm::find("SHA-1")).to_der()) == hex_of(algorithm(id::sha1)));
    for (const DigestAlgorithm& known : DigestAlgorithm::all()) {
        if (known.size() == 0) continue;  // of a module that does not say
        for (const Bytes& parameters : {Bytes{}, null()})
            BOOST_TEST((must(DigestAlgorithm::from_der(algorithm(known.oid(), parameters))) == known));
    }
    BOOST_TEST(code_of(DigestAlgorithm::from_der(algorithm(id::sha1, integer(1)))) == "malformed");
}

BOOST_AUTO_TEST_CASE(smime_capabilities_are_those_of_rfc_8410) {
    const Bytes agreement = algorithm(id::x448, algorithm("2.16.840.1.101.3.4.1.45"));
    BOOST_TEST(hex_of(must(SmimeCapability::find("X448", "aes256-wrap")).to_der()) == hex_of(agreement));
    BOOST_TEST(must(SmimeCapability::from_der(agreement)).key_wrap() == "aes256-wrap");
    BOOST_TEST(hex_of(must(SmimeCapability::find("Ed25519")).to_der()) == hex_of(algorithm(id::ed25519)));
    BOOST_TEST(must(SmimeCapability::from_der(algorithm(id::ed448))).algorithm() == "Ed448");
    BOOST_TEST(!SmimeCapability::find("X25519"));
    BOOST_TEST(code_of(SmimeCapability::from_der(algorithm(id::ed448, null()))) == "unsupported");
}

// The sizes of FIPS 203, 204 and 205.
BOOST_AUTO_TEST_CASE(a_post_quantum_key_has_its_size_and_its_category) {
    const std::vector<std::tuple<const char*, const char*, std::size_t, std::size_t>> rows{
        {"ML-DSA-44", "3.17", 1312, 128},       {"ML-DSA-65", "3.18", 1952, 192},
        {"ML-DSA-87", "3.19", 2592, 256},       {"ML-KEM-512", "4.1", 800, 128},
        {"ML-KEM-768", "4.2", 1184, 192},       {"ML-KEM-1024", "4.3", 1568, 256},
        {"SLH-DSA-SHA2-128f", "3.21", 32, 128}, {"SLH-DSA-SHA2-192s", "3.22", 48, 192},
        {"SLH-DSA-SHAKE-256f", "3.31", 64, 256}};
    for (const auto& [known, arcs, size, strength] : rows) {
        const Bytes identifier = algorithm(std::string("2.16.840.1.101.3.4.") + arcs);
        const PublicKey key = must(load_public_key(spki(identifier, Bytes(size))));
        BOOST_TEST(must(key.algorithm()).name() == known);
        BOOST_TEST(must(key.security_bits()) == strength);
        BOOST_TEST(fired(spki(identifier, Bytes(size - 1))) == "key.malformed");
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
