// Inputs that could pass for something else, or for nothing.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(lookalikes_test)

BOOST_AUTO_TEST_CASE(a_damaged_block_is_reported_wherever_it_stands) {
    const std::string good = pem("CERTIFICATE", certificate());
    for (const std::string& damaged :
         {replaced(good, "-----", "--"), replaced(good, "-----", "-"), replaced(good, "-----", ""),
          replaced(good, "-----", "\u2014\u2013"), replaced(good, "-----", "\x97\x96"),
          replaced(good, "-----", "====="), replaced(good, "-----", "?? "), replaced(good, "-----\n", "\n"),
          replaced(good, " ", ""), replaced(good, " ", "\u00A0"), replaced(good, " ", "\n"),
          replaced(good, "-----", "- - - - -"),
          replaced(replaced(good, "-----", "--"), "--BEGIN CERTIFICATE--\n", "")}) {
        const auto before = read_all(damaged + good);
        const auto after = read_all(good + damaged);
        BOOST_TEST((before.size() == 2 && !before[0] && before[1]), damaged);
        BOOST_TEST((after.size() == 2 && after[0] && !after[1]), damaged);
        BOOST_TEST(code_of(load_public_key(damaged + good)) != "ok");
    }
}

BOOST_AUTO_TEST_CASE(prose_about_blocks_is_no_block) {
    const std::string good = pem("CERTIFICATE", certificate());
    for (const std::string& prose :
         {std::string("Paste what lies between BEGIN CERTIFICATE and END CERTIFICATE:\n"),
          std::string("-- END OF FILE --\n"), "BEGIN CERTIFICATE digest " + hex_of(Bytes(32, 0xAB)) + "\n",
          std::string("pre-begin notes\n")}) {
        BOOST_TEST(outcomes((prose + good).append(prose)) == "certificate", prose);
    }
}

BOOST_AUTO_TEST_CASE(a_signed_request_does_not_give_its_signers_key) {
    const auto signed_data = [](const char* type, const Bytes& content) {
        const Bytes inner = sequence(oid(type), tagged(0, octets(content)));
        return sequence(oid("1.2.840.113549.1.7.2"),
                        tagged(0, sequence(integer(3), set(), inner, tagged(0, certificate()), set())));
    };
    const char* data = "1.2.840.113549.1.7.1";
    BOOST_TEST(mentions(complaint(signed_data("1.3.6.1.5.5.7.12.2", sequence())), "CMC"));
    BOOST_TEST(mentions(complaint(signed_data(data, request())), "a request inside"));
    BOOST_TEST(
        mentions(complaint(signed_data(data, sequence(oid("1.2.840.113549.1.7.3"), tagged(0, sequence())))), "SCEP"));
    BOOST_TEST(outcomes(signed_data(data, ascii("a letter"))) == "certificate");
}

BOOST_AUTO_TEST_CASE(four_integers_are_told_by_their_numbers) {
    const auto number = [](const char* name) { return integer(witness("DSA").number(name)); };
    const Bytes key = sequence(number("pub"), number("p"), number("q"), number("g"));
    for (const Bytes& input : {key, ascii(pem("DSA PUBLIC KEY", key))})
        BOOST_TEST(hex_of(must(load_public_key(input)).der()) == hex_of(witness("DSA").spki()));
    BOOST_TEST(outcomes(sequence(number("p"), number("g"), number("q"), integer(2))) == "parameters");
    BOOST_TEST(outcomes(sequence(number("p"), number("q"), number("g"), number("pub"))) == "ambiguous");
}

BOOST_AUTO_TEST_CASE(a_simple_type_is_primitive_inside_any_too) {
    const auto inside = [](const char* value) {
        return outcomes(spki(algorithm(id::unknown, sequence(hex(value))), {1}));
    };
    for (const char* bad :
         {"2a03020101", "2900", "2700", "2d00", "2e00", "3f1f00", "0800", "0903800002", "090101", "09024000"})
        BOOST_TEST(inside(bad) == "not-der", bad);
    for (const char* good : {"0a0101", "0900", "0903800001", "090140", "2800", "a000", "7f1f00"})
        BOOST_TEST(inside(good) == "public-key", good);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
