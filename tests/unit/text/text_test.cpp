#include "core/strings.hpp"
#include "support/testing.hpp"
#include "text/base64.hpp"
#include "text/json_writer.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(text_test)

std::string as_json_string(std::string_view given) {
    Buffer out;
    keycodec::text::JsonWriter(out).string(given);
    return std::string(text_of(out.view()));
}

BOOST_AUTO_TEST_CASE(json_has_commas_between_values_and_nowhere_else) {
    Buffer out;
    keycodec::text::JsonWriter json(out);
    json.begin_object();
    json.name("a").begin_array();
    json.number(-1);
    json.begin_object();
    json.end_object();
    json.begin_array();
    json.end_array();
    json.hex(Bytes{0x0A, 0xF0});
    json.end_array();
    json.name("\"").boolean(false);
    json.name("").value("null");
    json.end_object();
    BOOST_TEST(text_of(out.view()) == R"({"a":[-1,{},[],"0af0"],"\"":false,"":null})");
}

BOOST_AUTO_TEST_CASE(a_json_string_is_valid_utf8_and_safe_to_print) {
    BOOST_TEST(as_json_string("") == R"("")");
    BOOST_TEST(as_json_string("a\"b\\c/~") == R"("a\"b\\c/~")");
    BOOST_TEST(as_json_string({"\0\n\x1B\x7F", 4}) == R"("\u0000\u000a\u001b\u007f")");
    BOOST_TEST(as_json_string("\xC2\x9Bx\xE2\x80\xA8") == R"("\u009bx\u2028")");
    BOOST_TEST(as_json_string("§ \U0001F511") == "\"§ \U0001F511\"");
    BOOST_TEST(as_json_string("\xFFz\xC3") == R"("\ufffdz\ufffd")");
}

BOOST_AUTO_TEST_CASE(a_whole_line_of_base64_decodes_as_it_does_digit_by_digit) {
    using keycodec::text::Base64Decoder;
    const std::string alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (std::size_t at = 0; at < alphabet.size(); ++at) {
        for (int byte = 0; byte < 256; ++byte) {
            std::string line = alphabet;
            line[at] = static_cast<char>(byte);
            const bool is_whole = contains(alphabet, line.substr(at, 1));
            Buffer slow;
            Base64Decoder().feed(is_whole ? alphabet + line : alphabet, slow);
            Buffer quick;
            const std::size_t lines = Base64Decoder().feed_lines(concat(alphabet, "\n", line, "\n"), quick);
            BOOST_REQUIRE(lines == (is_whole ? 2 : 1) && equal(quick.view(), slow.view()));
        }
    }
}

BOOST_AUTO_TEST_CASE(whole_lines_are_not_taken_in_the_middle_of_a_group_or_after_padding) {
    for (const char* before : {"A", "AAA", "AA==", "AAA="}) {
        keycodec::text::Base64Decoder decoder;
        Buffer out;
        decoder.feed(before, out);
        BOOST_TEST(decoder.feed_lines(std::string(64, 'A') + "\n", out) == 0U, before);
    }
}

BOOST_AUTO_TEST_CASE(a_count_of_characters_goes_past_what_a_byte_holds) {
    for (const std::size_t size : {0U, 1U, 240U, 256U, 1000U})
        BOOST_TEST(count_of('\n', "a" + std::string(size, '\n') + "b") == size);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
