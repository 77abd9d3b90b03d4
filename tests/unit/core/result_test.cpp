#include <memory>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(result_test)

Result<int> half(int number) {
    if (number % 2 != 0) return Error(ErrorCode::malformed, "it is odd", {.path = "number"});
    return number / 2;
}

BOOST_AUTO_TEST_CASE(asking_an_error_for_its_value_throws_its_text) {
    const auto says_why = [](const std::bad_variant_access& thrown) {
        return std::string(thrown.what()) == "it is odd (number)";
    };
    const Result<int> odd = half(1);
    BOOST_CHECK_EXCEPTION(static_cast<void>(odd.value()), std::bad_variant_access, says_why);
    BOOST_CHECK_EXCEPTION(*half(1), std::bad_variant_access, says_why);
    BOOST_CHECK_THROW(static_cast<void>(half(2).error()), std::bad_variant_access);
}

BOOST_AUTO_TEST_CASE(a_chain_stops_at_the_first_error) {
    const auto text = [](int number) { return std::to_string(number); };
    BOOST_TEST(half(8).and_then(half).transform(text).value_or("none") == "2");
    BOOST_TEST(half(6).and_then(half).transform(text).value_or("none") == "none");
    const Result<int> odd = half(1);
    BOOST_TEST(odd.and_then(half).transform(text).error().place().path == "number");
    BOOST_TEST(odd.value_or(7) == 7);
}

BOOST_AUTO_TEST_CASE(a_temporary_gives_its_value_away_and_a_variable_keeps_it) {
    const auto boxed = [](int number) { return std::make_unique<int>(number); };
    BOOST_TEST(*half(8).transform(boxed).transform([](std::unique_ptr<int> box) { return box; }).value_or(nullptr) ==
               4);
    Result<std::pair<std::string, int>> pair = std::pair<std::string, int>("kept", 1);
    BOOST_TEST(*pair.transform(&std::pair<std::string, int>::first) == "kept");
    BOOST_TEST(pair->first == "kept");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
