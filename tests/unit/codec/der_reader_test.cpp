#include "codec/read/der_reader.hpp"

#include "codec/values/oid.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(der_reader_test)

// "code path@offset", or "ok".
template <class Struct>
std::string read_as(const Bytes& der) {
    codec::DerReader reader(der);
    const auto value = reader.read<Struct>(der);
    if (value) return "ok";
    return code_of(value) + " " + value.error().place().path + "@" +
           std::to_string(value.error().place().offset.value());
}

std::string read_pair(const char* digits) { return read_as<wire::RSAPublicKey>(hex(digits)); }
std::string read_any(const Bytes& parameters) {
    return read_as<wire::AlgorithmIdentifier>(algorithm("1.2", parameters));
}

BOOST_AUTO_TEST_CASE(lengths_are_definite_and_shortest) {
    BOOST_TEST(read_pair("30 06 020105 020103") == "ok");
    BOOST_TEST(read_pair("30 81 06 020105 020103") == "not-der @0");
    BOOST_TEST(read_pair("30 82 0006 020105 020103") == "not-der @0");
    BOOST_TEST(read_pair("30 80 020105 020103 0000") == "not-der @0");
    BOOST_TEST(read_pair("30 07 020105 02810103") == "not-der publicExponent@5");
    BOOST_TEST(read_pair("30 ff") == "not-der @0");
}

BOOST_AUTO_TEST_CASE(a_low_tag_takes_one_octet) {
    BOOST_TEST(read_pair("30 07 1f020105 020103") == "not-der modulus@2");
    BOOST_TEST(read_any(hex("9f 1f 00")) == "ok");
    BOOST_TEST(read_any(hex("9f 81 00 00")) == "ok");
    BOOST_TEST(read_any(hex("9f 80 1f 00")) == "not-der parameters@5");
    BOOST_TEST(read_any(hex("9f 81 81 81 81 01 00")) == "not-der parameters@5");
}

BOOST_AUTO_TEST_CASE(an_integer_is_neither_empty_nor_padded) {
    BOOST_TEST(read_pair("30 05 0200 020103") == "not-der modulus@2");
    BOOST_TEST(read_pair("30 07 02020005 020103") == "not-der modulus@2");
    BOOST_TEST(read_pair("30 07 0202ff85 020103") == "not-der modulus@2");
    BOOST_TEST(read_pair("30 07 02020085 020103") == "ok");
}

BOOST_AUTO_TEST_CASE(members_are_all_there_and_no_more) {
    BOOST_TEST(read_pair("30 03 020105") == "malformed publicExponent@5");
    BOOST_TEST(read_pair("30 08 020105 020103 0500") == "malformed @8");
    BOOST_TEST(read_pair("30 06 020105 040103") == "malformed publicExponent@5");
    BOOST_TEST(read_pair("30 06 020105 020203") == "malformed publicExponent@5");
    BOOST_TEST(read_pair("30 06 020105 020103 00") == "trailing-data @8");
    BOOST_TEST(read_as<wire::RSASSA_PSS_params>(sequence(tagged(2, integer(1) + integer(2)))) ==
               "malformed saltLength@7");
    BOOST_TEST(read_as<wire::RSASSA_PSS_params>(sequence(tlv(0x82, integer(1)))) == "malformed saltLength@2");
    BOOST_TEST(read_as<wire::ECParameters>(integer(1)) == "malformed @0");
}

BOOST_AUTO_TEST_CASE(a_cut_names_the_field_that_it_falls_in) {
    BOOST_TEST(read_pair("") == "truncated @0");
    BOOST_TEST(read_pair("30") == "truncated @0");
    BOOST_TEST(read_pair("30 06 020105") == "truncated publicExponent@5");
    BOOST_TEST(read_pair("30 06 020105 0201") == "truncated publicExponent@5");
    BOOST_TEST(read_pair("30 84 ffffffff 020105 020103") == "truncated @0");
    BOOST_TEST(read_pair("30 89 ffffffffffffffffff 020105") == "truncated publicExponent@14");
}

BOOST_AUTO_TEST_CASE(the_inside_of_an_any_is_der_too) {
    for (const char* bad : {"050100", "0600", "06028001", "060181", "0300", "03020800", "030101", "03020101", "010101",
                            "0102ffff", "0000", "1000", "2403040100", "2203020100", "3003020100ff"}) {
        BOOST_TEST(read_any(hex(bad)) != "ok", bad);
    }
    BOOST_TEST(read_any(sequence(sequence(hex("02020001")))) == "not-der parameters@9");
    BOOST_TEST(read_any(sequence(null(), boolean(true), bits({0x80}, 7), tagged(4, utf8("x")))) == "ok");
}

BOOST_AUTO_TEST_CASE(a_written_default_is_noted_with_its_field) {
    const auto noted = [](const Bytes& critical) {
        const Bytes der = sequence(extension("1.2", {}, {}), extension("1.3", {}, critical));
        codec::DerReader reader(der);
        must(reader.read<wire::Extensions>(der));
        return reader.take_written_default();
    };
    BOOST_TEST(noted(boolean(false)) == "[1].critical");
    BOOST_TEST(noted(boolean(true)) == "");
}

BOOST_AUTO_TEST_CASE(a_value_keeps_its_original_bytes) {
    const Bytes body = certificate_body({});
    const Bytes der = Signing().sign(body);
    codec::DerReader reader(der);
    const ByteView kept = codec::original(must(reader.read<wire::Certificate>(der))->tbsCertificate);
    BOOST_TEST(hex_of(kept) == hex_of(body));
    BOOST_TEST((kept.data() > der.data() && kept.data() < der.data() + 5));
}

BOOST_AUTO_TEST_CASE(a_secret_input_is_not_quoted) {
    const Bytes der = hex("30 06 020105 d40103");
    codec::DerReader reader(der);
    BOOST_TEST(reader.read<wire::RSAPublicKey>(der).error().message() == "expected an INTEGER, found [PRIVATE 20]");
    BOOST_TEST(codec::DerReader(der, {}, {.hide_bytes = true}).read<wire::RSAPublicKey>(der).error().message() ==
               "expected an INTEGER");
}

BOOST_AUTO_TEST_CASE(an_oid_of_any_size_has_a_dotted_form) {
    BOOST_TEST(to_dotted(hex("2a 8648 86f70d")) == "1.2.840.113549");
    BOOST_TEST(to_dotted(hex("00")) == "0.0");
    BOOST_TEST(to_dotted(hex("8837 03")) == "2.999.3");
    BOOST_TEST(to_dotted(hex("808000")) == "0.0");
    BOOST_TEST(to_dotted(hex("802a 03")) == "1.2.3");
    BOOST_TEST(to_dotted(hex("69 84808080808080808080808080808080808000")) ==
               "2.25.340282366920938463463374607431768211456");
    BOOST_TEST(to_dotted(Bytes(1000, 1)).ends_with(".1.1..."));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
