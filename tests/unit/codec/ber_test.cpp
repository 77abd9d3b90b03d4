#include "codec/read/ber.hpp"

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(ber_test)

std::string as_der(codec::Descriptor& table, const Bytes& input) {
    Buffer rewritten;
    const auto der = codec::as_der(table, input, {}, rewritten);
    if (!der) return code_of(der);
    return rewritten.size() != 0 ? hex_of(*der) : "already DER";
}

std::string as_ec_key(const Bytes& input) { return as_der(wire::asn_DEF_ECPrivateKey, input); }

BOOST_AUTO_TEST_CASE(each_freedom_of_ber_is_undone) {
    const Bytes der =
        sequence(integer(1), octets({1, 2}), tagged(0, sequence(boolean(true))), tagged(1, bits({3, 4}, 2)));
    const Bytes pieces = tlv(0x24, octets({1}) + open_ended(0x24, octets({2})));
    const Bytes bit_pieces = open_ended(0x23, bits({3}) + bits({4}, 2));
    BOOST_TEST(as_ec_key(der) == "already DER");
    BOOST_TEST(
        as_ec_key(open_ended(0x30, hex("02 820001 01") + pieces + open_ended(0xA0, open_ended(0x30, hex("010101"))) +
                                       tagged(1, bit_pieces))) == hex_of(der));
}

BOOST_AUTO_TEST_CASE(a_string_may_be_in_pieces_under_an_implicit_tag) {
    const Bytes head = integer(1) + algorithm(id::ed25519) + octets({9});
    BOOST_TEST(as_der(wire::asn_DEF_OneAsymmetricKey, sequence(head, tagged(1, bits({1}) + bits({2})))) ==
               hex_of(sequence(head, hex("81 03 000102"))));
}

BOOST_AUTO_TEST_CASE(what_is_not_even_ber_is_refused) {
    BOOST_TEST(as_ec_key(open_ended(0x30, hex("02020001") + octets({1}))) == "not-der");
    BOOST_TEST(as_ec_key(open_ended(0x30, integer(1) + tlv(0x24, integer(1)))) == "malformed");
    BOOST_TEST(as_ec_key(open_ended(0x30, integer(1) + octets({1}) + tagged(1, tlv(0x23, bits({2}, 1) + bits({2}))))) ==
               "malformed");
    BOOST_TEST(as_ec_key(open_ended(0x30, integer(1) + hex("0480 01 0000"))) == "not-der");
    BOOST_TEST(as_ec_key(open_ended(0x30, integer(1) + hex("3002 0405") + octets(Bytes(9)))) == "malformed");
    BOOST_TEST(as_ec_key(open_ended(0x30, integer(1) + null())) == "malformed");
    BOOST_TEST(as_ec_key(hex("3080 020101 040101")) == "truncated");
    BOOST_TEST(as_ec_key(open_ended(0x30, integer(1) + octets({1})) + Bytes{0}) == "trailing-data");
}

BOOST_AUTO_TEST_CASE(a_broken_string_under_an_implicit_tag_is_not_mended) {
    const Bytes contents = integer(1) + algorithm(id::ed25519) + octets({9}) + hex("81 02 1900");
    BOOST_TEST(as_der(wire::asn_DEF_OneAsymmetricKey, sequence(contents)) == "not-der");
    BOOST_TEST(as_der(wire::asn_DEF_OneAsymmetricKey, open_ended(0x30, contents)) == "not-der");
}

BOOST_AUTO_TEST_CASE(a_string_may_have_no_pieces) {
    BOOST_TEST(as_der(wire::asn_DEF_ML_DSA_44_PrivateKey, hex("a000")) == "malformed");
    BOOST_TEST(as_der(wire::asn_DEF_CurvePrivateKey, hex("2400")) == "0400");
}

BOOST_AUTO_TEST_CASE(an_end_of_contents_marker_has_no_contents) {
    const Bytes key = hex("30 80 02 01 01 04 01 01 a0 80 05 00 00 01 00 00 00 00 00");
    BOOST_TEST(as_ec_key(key) == "malformed");
    BOOST_TEST(mentions(complaint(key), "an end-of-contents marker is out of place"));
}

BOOST_AUTO_TEST_CASE(a_fault_in_the_pieces_of_a_public_key_is_not_blamed_on_an_early_draft) {
    const Bytes head = integer(1) + algorithm(id::ed25519) + octets(octets(Bytes(32, 1)));
    BOOST_TEST(mentions(complaint(sequence(head, tagged(1, bits({8}, 3) + bits({2})))), "has unused bits"));
    BOOST_TEST(mentions(complaint(sequence(head, tagged(1, octets(Bytes(32, 9))))), "early draft"));
}

BOOST_AUTO_TEST_CASE(nesting_is_bounded_by_the_limit_and_nothing_else) {
    const auto key = [](std::size_t depth) {
        return open_ended(0x30, integer(1) + octets({1}) + tagged(0, nested(depth - 1)));
    };
    BOOST_TEST(as_ec_key(key(32)).starts_with("30"));
    BOOST_TEST(as_ec_key(key(33)) == "limit");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
