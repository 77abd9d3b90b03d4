// Each case covers a habit of asn1c's encoder that the library has to work with.
#include "codec/write/writer.hpp"

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(writer_test)

BOOST_AUTO_TEST_CASE(a_number_is_unsigned_and_its_source_is_not_trimmed_in_place) {
    const Bytes padded = hex("0000 05");
    BOOST_TEST(hex_of(codec::encode_number(padded).view()) == "020105");
    BOOST_TEST(hex_of(padded) == "000005");
    BOOST_TEST(hex_of(codec::encode_number(hex("80")).view()) == "02020080");
    BOOST_TEST(hex_of(codec::encode_number({}).view()) == "020100");
    BOOST_TEST(hex_of(codec::encode_octet_string({}).view()) == "0400");
}

BOOST_AUTO_TEST_CASE(a_default_is_never_handed_to_the_encoder) {
    const auto sha1 = must(DigestAlgorithm::find("SHA-1"));
    BOOST_TEST(hex_of(SignatureAlgorithm::pss({sha1, sha1, 20}).to_der()) == hex_of(algorithm(id::pss, sequence())));
}

BOOST_AUTO_TEST_CASE(padded_named_bits_are_carried_and_never_rewritten) {
    const Bytes der = certificate({.extensions = {extension("2.5.29.15", bits({0x80, 0x00}))}});
    BOOST_TEST(hex_of(must(Certificate::from_der(der)).der()) == hex_of(der));
}

BOOST_AUTO_TEST_CASE(a_set_of_is_sorted) {
    codec::Writer parts;
    const Bytes large = octets(Bytes(300));
    const Bytes small = integer(1);
    const auto* values =
        parts.list<wire::Attribute_values>(std::vector{parts.optional_any(large), parts.optional_any(small)});
    BOOST_TEST(hex_of(codec::encode(wire::asn_DEF_Attribute_values, values).view()) == hex_of(set(small, large)));
}

// asn1c's own encoder would ask for 100,000 times 300 kB.
BOOST_AUTO_TEST_CASE(a_set_of_takes_memory_in_proportion_to_its_size) {
    codec::Writer parts;
    const Bytes large = octets(Bytes(300'000));
    const Bytes small = null();
    std::vector<wire::ANY_t*> elements(100'000, parts.optional_any(small));
    elements.push_back(parts.optional_any(large));
    const auto* values = parts.list<wire::Attribute_values>(elements);
    BOOST_TEST(codec::encode(wire::asn_DEF_Attribute_values, values).size() == 5 + large.size() + 200'000);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
