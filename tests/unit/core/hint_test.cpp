#include "core/errors.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(hint_test)

Hint hint_for(const std::string& input) { return hint_of(read_all(input).front().error()); }

BOOST_AUTO_TEST_CASE(the_words_of_a_hint_can_be_replaced_or_taken_off) {
    const Error error = with_hint(malformed("no good"), Hint::ber, "; read it ");
    BOOST_TEST(error.message() == "no good; read it with EncodingRules::ber");
    BOOST_TEST(reworded(error, "otherwise").message() == "no good; read it otherwise");
    BOOST_TEST(without_hint(error).message() == "no good");
    BOOST_TEST((hint_of(without_hint(error)) == Hint::none));
    BOOST_TEST(without_hint(malformed("no good")).message() == "no good");
}

BOOST_AUTO_TEST_CASE(a_hint_stays_with_an_error_that_is_passed_on) {
    const Error inner = with_hint(malformed("no good"), Hint::lenient, "; ");
    const Error outer = on_line(prefixed(ErrorCode::unsupported, "inside, ", inner), 7);
    BOOST_TEST((hint_of(outer) == Hint::lenient));
    BOOST_TEST(to_string(without_hint(outer)) == "inside, no good (line 7)");
}

BOOST_AUTO_TEST_CASE(words_that_only_look_like_advice_are_no_hint) {
    BOOST_TEST((hint_of(malformed("with EncodingRules::ber")) == Hint::none));
}

BOOST_AUTO_TEST_CASE(each_input_gets_the_hint_for_its_fault) {
    BOOST_TEST((hint_for(std::string(text_of(witness("P-256").spki())) + "\n") == Hint::lenient));
    BOOST_TEST((hint_for(hex_of(key_bits("ED25519"))) == Hint::raw_key));
    BOOST_TEST((hint_for("v=DKIM1; k=ed25519; p=AAAA") == Hint::raw_ed25519_key));
    BOOST_TEST((hint_for(std::string(text_of(hex("3085 0100000000 020100")))) == Hint::fixed_limit));
    BOOST_TEST((hint_for("no key at all") == Hint::none));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
