#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(signature_value_test)

Curve curve(const char* known) { return must(Curve::find(known)); }

BOOST_AUTO_TEST_CASE(short_and_high_numbers_keep_their_value_in_both_forms) {
    const Bytes der = sequence(integer(1), integer(Bytes(32, 0x80)));
    const Bytes raw = Bytes(31) + Bytes{1} + Bytes(32, 0x80);
    BOOST_TEST(hex_of(must(must(SignatureValue::from_der(der)).to_raw(curve("P-256")))) == hex_of(raw));
    const SignatureValue value = must(SignatureValue::from_raw(raw, curve("P-256")));
    BOOST_TEST(hex_of(value.to_der()) == hex_of(der));
    BOOST_TEST(hex_of(value.r()) == "01");
}

BOOST_AUTO_TEST_CASE(the_width_is_the_orders_and_not_the_fields) {
    const SignatureValue value = must(SignatureValue::from_numbers(Bytes{1}, Bytes{2}));
    BOOST_TEST(must(value.to_raw(curve("P-521"))).size() == 132);
    BOOST_TEST(must(value.to_raw(curve("sect233k1"))).size() == 58);
    BOOST_TEST(must(value.to_raw(curve("c2pnb368w1"))).size() == 90);
    BOOST_TEST(must(value.to_raw(public_key(sound_key("DSA")))).size() == 64);
    BOOST_TEST(code_of(value.to_raw(public_key(sound_key("RSA")))) == "unsupported");
}

BOOST_AUTO_TEST_CASE(the_form_is_never_guessed) {
    const Bytes both = sequence(integer(Bytes(29, 1)), integer(Bytes(29, 2)));  // 64 octets
    BOOST_TEST(hex_of(must(SignatureValue::from_raw(both, curve("P-256"))).r()).starts_with("303e021d"));
    BOOST_TEST(must(SignatureValue::from_der(both)).r().size() == 29);
}

BOOST_AUTO_TEST_CASE(a_value_is_two_positive_numbers_that_fit) {
    BOOST_TEST(code_of(SignatureValue::from_der(sequence(integer(0), integer(1)))) == "malformed");
    BOOST_TEST(code_of(SignatureValue::from_der(sequence(integer(1), hex("020180")))) == "malformed");
    BOOST_TEST(code_of(SignatureValue::from_der(sequence(hex("02020001"), integer(1)))) == "not-der");
    BOOST_TEST(code_of(SignatureValue::from_der(sequence(integer(1), integer(1)) + Bytes{0})) == "trailing-data");
    BOOST_TEST(code_of(SignatureValue::from_raw(Bytes(63, 1), curve("P-256"))) == "malformed");
    BOOST_TEST(code_of(SignatureValue::from_raw(Bytes(132, 2), curve("P-521"))) == "malformed");
    BOOST_TEST(code_of(must(SignatureValue::from_numbers(Bytes(33, 1), Bytes{1})).to_raw(curve("P-256"))) ==
               "malformed");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
