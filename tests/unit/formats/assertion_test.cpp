// The syntax of RFC 2704 §4.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(assertion_test)

using keynote::Assertion;

std::string authorizer(const std::string& expression, const std::string& constants = "") {
    const auto found =
        read_one("Authorizer: " + expression + "\nLocal-Constants: " + constants + "\n").as<Assertion>()->authorizer();
    return found ? found->to_string() : "unresolved";
}

std::string error_in(const std::string& text) { return to_string(Assertion::parse(text).error()); }

BOOST_AUTO_TEST_CASE(fields_are_carried_as_they_stand_and_named_in_any_case) {
    const std::string body =
        "keynote-version: \"2\"\nCOMMENT: an \" alone\nAuthorizer: \"POLICY\"\nConditions: a == \"#\" # why\n# "
        "more\n\t-> \"true\";\n";
    const Assertion assertion = must(Assertion::parse("# before\n" + body + "Signature: \"sig-x:00\"\n\n# after\n"));
    BOOST_TEST(must(assertion.field("conditions")) == " a == \"#\" # why\n# more\n\t-> \"true\";\n");
    BOOST_TEST(!assertion.field("Licensees"));
    BOOST_TEST(assertion.signed_text() == body);
    BOOST_TEST(assertion.signature_algorithm() == "sig-x");
}

// The first four are the equivalent strings of §4.3.1.
BOOST_AUTO_TEST_CASE(strings_have_the_escapes_of_the_rfc) {
    const std::string expected = "this string contains a newline\n followed by one space.";
    BOOST_TEST(authorizer(R"("this string contains a newline\n followed by one space.")") == expected);
    BOOST_TEST(authorizer("\"this string contains a newline\\n \\\n   followed by one space.\"") == expected);
    BOOST_TEST(authorizer("\"this str\\\n  ing contains a \\\n  newline\\n followed by one space.\"") == expected);
    BOOST_TEST(authorizer(R"("this string contains a newline\012\040followed by one space.")") == expected);
    BOOST_TEST(authorizer(R"("\101\07\377\r\t\f\a\\\"#")") == "A\a\xFF\r\t\fa\\\"#");
    BOOST_TEST(authorizer(R"("\0 \00 \000 \12 \400")") == "0 00 000 12 400");
}

BOOST_AUTO_TEST_CASE(the_authorizer_is_an_expression_over_the_constants) {
    const std::string constants = "foo = \"bar\" # one\n  bar=\"x\" . \"yz\"";
    BOOST_TEST(authorizer("foo", constants) == "bar");
    BOOST_TEST(authorizer("$foo . (\"-\" . foo)", constants) == "xyz-bar");
    BOOST_TEST(authorizer("$(\"f\" . \"oo\")", constants) == "bar");
    BOOST_TEST(authorizer("Foo", constants) == "unresolved");
    BOOST_TEST(must(must(Assertion::parse("Local-Constants: " + constants + "\nAuthorizer: foo")).constant("bar")) ==
               "xyz");
}

BOOST_AUTO_TEST_CASE(a_mistake_has_its_line) {
    const std::string head = "Comment: x\nAuthorizer: \"a\"\n";
    BOOST_TEST(error_in(head + "comment: y\n") == "the Comment field is repeated; the first is on line 1 (line 3)");
    BOOST_TEST(error_in(head + "Local-Constants: A = \"1\"\n  A = \"1\"\n") ==
               "the constant \"A\" is repeated (line 4, Local-Constants)");
    BOOST_TEST(error_in(head + "Signature:\nLicensees: \"b\"\n") ==
               "the Licensees field follows the Signature, which does not cover it (line 4)");
    const std::vector<std::pair<std::string, const char*>> rows{
        {head + "KeyNote-Version: 2\n", "must be the first"},
        {"KeyNote-Version: 3\n" + head, "only version 2"},
        {head + "Expires: never\n", "starts no field"},
        {" x\n" + head, "continues no field"},
        {"Comment: x\n", "no Authorizer"},
        {head + "\nLicensees: \"b\"\n", "follows the blank line"},
        {head + "Local-Constants: A \"1\"\n", "NAME ="},
        {head + "Local-Constants: A = B\n", "double quotes"},
        {"Authorizer: \"a\n b\"\n", "not closed"},
        {"Authorizer: (\"a\"\n", "parenthesis"},
        {"Authorizer: \"a\" \"b\"\n", "more text"},
        {"Authorizer:\n", "or a name"},
        {"Authorizer: \"rsa-hex:0\"\n", "(line 1, Authorizer)"},
        {head + std::string("# \0\n", 4), "NUL"},
        {head + "Signature: X\n", "does not define"}};
    for (const auto& [text, cause] : rows) BOOST_TEST(mentions(error_in(text), cause));
}

BOOST_AUTO_TEST_CASE(nothing_can_hide_after_the_signature_or_inside_a_string) {
    const std::string head = "Authorizer: \"a\"\n";
    BOOST_TEST(mentions(error_in(head + "Signature: \"sig-x:00\"\n  || \"mallory\"\n"), "more text"));
    BOOST_TEST(mentions(error_in(head + "Conditions: a == \"\\\nLicensees: \"\"b\"\n"), "not closed"));
}

BOOST_AUTO_TEST_CASE(blank_lines_part_the_assertions_of_a_file) {
    const std::string one = "Authorizer: \"a\"\n";
    const std::string file = "# title\n\n" + one + " \t\n\nComment: none\n\n# note\n" + one + one + "\n" + one;
    BOOST_TEST(outcomes(file) == "keynote-assertion malformed malformed keynote-assertion");
    BOOST_TEST(must(read_all(file)[2].error().place().line) == 10);
    BOOST_TEST(must(read_all(file)[3]->line()) == 12);
    BOOST_TEST(outcomes("Comment: see\n  -----BEGIN CERTIFICATE-----\n" + one) == "keynote-assertion");
}

BOOST_AUTO_TEST_CASE(an_assertion_is_never_transcoded) {
    std::string wide = "\xFF\xFE";
    for (const char c : std::string("Authorizer: \"a\"\n")) wide += {c, '\0'};
    BOOST_TEST(mentions(complaint(wide), "UTF-16"));
    BOOST_TEST(mentions(complaint(std::string("Comment: x\rAuthorizer: \"a\"\r")), "end in CR"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
