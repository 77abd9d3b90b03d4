#include "support/differential.hpp"

#include <map>
#include <random>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(differential_test)

Bytes mutated(Bytes bytes, std::mt19937& random) {
    for (auto edits = 1 + random() % 3; edits > 0; --edits) {
        const auto at = bytes.begin() + static_cast<std::ptrdiff_t>(random() % bytes.size());
        switch (random() % 8) {
            case 0: bytes.erase(at); break;
            case 1: bytes.insert(at, static_cast<std::uint8_t>(random())); break;
            case 2: ++*at; break;
            default: *at = static_cast<std::uint8_t>(random());
        }
    }
    return bytes;
}

BOOST_AUTO_TEST_CASE(what_the_reader_accepts_asn1c_reads_alike_and_writes_back_identically) {
    const Fields fields{.extensions = {ca(), usage(KeyUsage::key_cert_sign)}};
    const std::vector<std::pair<codec::Descriptor*, Bytes>> samples{
        {&wire::asn_DEF_Certificate, certificate(fields)},
        {&wire::asn_DEF_CertificateList, crl({}, 3)},
        {&wire::asn_DEF_CertificationRequest, request(fields)},
        {&wire::asn_DEF_SubjectPublicKeyInfo, witness("P-256").spki()},
        {&wire::asn_DEF_ECParameters, witness("explicit sect163k1").parameters()},
        {&wire::asn_DEF_ECPrivateKey, witness("P-256").traditional()},
        {&wire::asn_DEF_RSASSA_PSS_params, pss_parameters(id::sha256, id::sha256, 32)},
        {&wire::asn_DEF_OneAsymmetricKey,
         key_info(algorithm(id::x448), {1}, tagged(0, sequence(oid("1.2"), set(null()))) + hex("81020007"), 1)},
    };
    std::mt19937 random(5280);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    for (const auto& [table, sample] : samples) {
        std::map<Agreement, int> counts;
        BOOST_TEST((compare_decoders(*table, sample) == Agreement::identical), table->name);
        for (int round = 0; round < 4000; ++round) {
            const Bytes input = mutated(sample, random);
            const Agreement agreement = compare_decoders(*table, input);
            ++counts[agreement];
            if (agreement == Agreement::differ) BOOST_ERROR(table->name << ": " << hex_of(input));
        }
        BOOST_TEST(counts[Agreement::identical] > 100, table->name);
        BOOST_TEST(counts[Agreement::reordered] < 10, table->name);  // a change can split an element of a SET OF in two
        BOOST_TEST(counts[Agreement::refused] > 100, table->name);
    }
}

BOOST_AUTO_TEST_CASE(an_unsorted_name_is_let_through) {
    const Bytes unsorted = sequence(set(sequence(oid("2.5.4.6"), utf8("b")), sequence(oid("2.5.4.3"), utf8("a"))));
    BOOST_TEST((compare_decoders(wire::asn_DEF_Name, unsorted) == Agreement::reordered));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
