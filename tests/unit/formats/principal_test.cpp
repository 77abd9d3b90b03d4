#include <map>
#include <unordered_set>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(principal_test)

using keynote::Dialect;
using keynote::Encoding;
using keynote::Principal;

Principal parsed(const std::string& identifier) { return must(Principal::parse(identifier)); }

Bytes rsa_in_rfc_order() { return sequence(integer(65537), integer(witness("RSA").number("n"))); }

Bytes dsa_in_rfc_order() {
    const Witness& key = witness("DSA");
    return sequence(integer(key.number("pub")), integer(key.number("p")), integer(key.number("q")),
                    integer(key.number("g")));
}

BOOST_AUTO_TEST_CASE(a_key_is_written_in_each_encoding_and_dialect) {
    const Principal rsa = must(Principal::from_key(public_key(sound_key("RSA"))));
    const Principal dsa = must(Principal::from_key(public_key(sound_key("DSA"))));
    BOOST_TEST(rsa.to_string() == "rsa-hex:" + hex_of(rsa_in_rfc_order()));
    BOOST_TEST(rsa.to_string(Encoding::base64, Dialect::libkeynote) == "rsa-base64:" + base64(key_bits("RSA")));
    BOOST_TEST(dsa.to_string(Encoding::base64) == "dsa-base64:" + base64(dsa_in_rfc_order()));
    BOOST_TEST(dsa.to_string(Encoding::hex, Dialect::libkeynote) == "dsa-hex:" + hex_of(dsa_in_rfc_order()));
    BOOST_TEST(hex_of(must(parsed(dsa.to_string()).key()).der()) == hex_of(sound_key("DSA")));
    BOOST_TEST(Principal::from_binary(hex("c0ffee")).to_string(Encoding::base64) == "binary-base64:wP/u");
}

BOOST_AUTO_TEST_CASE(the_dialect_of_an_rsa_key_is_reported) {
    BOOST_TEST((parsed("rsa-hex:" + hex_of(rsa_in_rfc_order())).dialect() == Dialect::rfc2792));
    BOOST_TEST((parsed("rsa-hex:" + hex_of(key_bits("RSA"))).dialect() == Dialect::libkeynote));
    BOOST_TEST(!parsed("dsa-hex:" + hex_of(dsa_in_rfc_order())).dialect());
}

BOOST_AUTO_TEST_CASE(principals_are_equal_ordered_and_hashed_by_their_normal_form) {
    const std::vector<std::vector<std::string>> classes{
        {"rsa-hex:" + hex_of(rsa_in_rfc_order()), "RSA-Base64:" + base64(key_bits("RSA")),
         "x509-hex:" + hex_of(certificate({.key = sound_key("RSA")}))},
        {"rsa-hex:" + hex_of(key_bits("RSA#2"))},
        {"dsa-hex:" + hex_of(dsa_in_rfc_order()), "x509-base64:" + base64(certificate({.key = sound_key("DSA")}))},
        {"binary-hex:4142", "binary-base64:QUI="},
        {"binary-hex:004142"},
        {"binary-hex:" + hex_of(rsa_in_rfc_order())},
        {"AB"},
        {"ab"}};
    std::map<Principal, std::size_t> ordered;
    std::unordered_set<Principal> hashed;
    for (std::size_t i = 0; i < classes.size(); ++i) {
        for (const std::string& identifier : classes[i]) {
            BOOST_TEST(ordered.emplace(parsed(identifier), i).first->second == i, identifier);
            hashed.insert(parsed(identifier));
        }
    }
    BOOST_TEST(hashed.size() == classes.size());
}

BOOST_AUTO_TEST_CASE(any_other_name_is_opaque) {
    for (const std::string identifier : {"POLICY", "", "ecdsa-hex:zz", "rsa-base32:AA", "rsa-hex"}) {
        BOOST_TEST((parsed(identifier).kind() == Principal::Kind::opaque));
        BOOST_TEST(parsed(identifier).to_string() == identifier);
    }
}

BOOST_AUTO_TEST_CASE(a_broken_key_is_an_error_and_not_a_name) {
    const auto error = [](const std::string& identifier) { return Principal::parse(identifier).error().message(); };
    BOOST_TEST(error("binary-hex:0g") == R"(the hex after "binary-hex:" has a bad character, "g", at position 2)");
    BOOST_TEST(mentions(error("binary-base64:A"), "ends in the middle of a byte"));
    BOOST_TEST(mentions(error("dsa-hex:" + hex_of(key_bits("RSA"))), "missing"));
    BOOST_TEST(mentions(error("rsa-hex:0500"), "expected a SEQUENCE"));
    BOOST_TEST(mentions(error("private-rsa-hex:00"), "private key"));
    BOOST_TEST(mentions(error("x509-hex:" + hex_of(certificate())), "not Ed25519"));
}

BOOST_AUTO_TEST_CASE(a_key_that_keynote_cannot_express_is_refused_with_the_reason) {
    const auto reason = [](const Bytes& der) { return Principal::from_key(public_key(der)).error().message(); };
    BOOST_TEST(mentions(reason(sound_key("EC")), "RSA and DSA keys only"));
    BOOST_TEST(mentions(reason(sound_key("RSASSA-PSS")), "restriction"));
    BOOST_TEST(mentions(reason(spki(algorithm(id::dsa), integer(5))), "p, q and g"));
    BOOST_TEST(mentions(reason(rsa_spki(integer(5), integer(7))), "above its modulus"));
}

BOOST_AUTO_TEST_CASE(a_key_file_may_be_quoted_continued_and_commented) {
    const std::string digits = hex_of(key_bits("RSA"));
    const std::string head = "rsa-hex:" + digits.substr(0, 40);
    const std::string tail = digits.substr(40);
    const std::vector<std::string> files{head + tail,
                                         " # mine\n\t\"" + head + "\\\n    " + tail + "\" # end\n",
                                         "\xEF\xBB\xBF\"" + head + "\\\r\n " + tail + "\"\r\n",
                                         "\"" + head + "\" .\n \"" + tail + "\"",
                                         head + "\n" + tail + " # bare\n",
                                         "# old\r\"" + head + "\\\r" + tail + "\"\r"};
    for (const std::string& file : files) {
        BOOST_TEST(hex_of(read_one(file).as<PublicKey>()->der()) == hex_of(sound_key("RSA")));
        BOOST_TEST((read_one(file).dialect() == Dialect::libkeynote));
    }
    BOOST_TEST(outcomes(head + tail + "\nbinary-hex:0\n\"binary-hex:00\"\n\nx509-hex:" + hex_of(certificate())) ==
               "public-key malformed binary-identifier certificate");
    BOOST_TEST(outcomes(std::string("\"binary-hex:00\" . MORE")) == "malformed");
}

BOOST_AUTO_TEST_CASE(a_private_key_file_is_an_ordinary_private_key) {
    for (const auto& [prefix, kind] :
         {std::pair("\"private-rsa-base64:", "RSA"), std::pair("\"private-dsa-base64:", "DSA")}) {
        const PrivateKey key = must(load_private_key(prefix + base64(witness(kind).traditional()) + "\"\n"));
        BOOST_TEST(hex_of(must(key.to_der())) == hex_of(witness(kind).pkcs8()));
    }
    BOOST_TEST(outcomes("private-rsa-hex:" + hex_of(witness("RSA").traditional())) == "private-key");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
