// Classes, objects and parameters, from tests/modules/templates.asn1. Each expected encoding is worked out from X.690.
#include <keycodec/asn1/PKIX1Implicit-2009.hpp>
#include <keycodec/asn1/Sampler-Automatic-Templates.hpp>
#include <keycodec/asn1/Sampler-Templates.hpp>

#include "unit/codec/written.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(templates_test)

namespace made_up = asn1::Sampler_Templates;
namespace pkix = asn1::PKIX1Explicit88;

static_assert(std::is_same_v<made_up::Flag, made_up::SameFlag>);
static_assert(std::is_same_v<made_up::AnyCall, made_up::PingCall>);
static_assert(std::is_same_v<decltype(made_up::Borrowed::extensions), std::optional<pkix::Extensions>>);
static_assert(std::is_same_v<decltype(made_up::Borrowed::attribute), std::optional<pkix::Attribute>>);
static_assert(std::is_same_v<asn1::PKIX1Implicit_2009::GeneralNames, asn1::PKIX1Implicit88::GeneralNames>);

BOOST_AUTO_TEST_CASE(a_tag_on_a_parameter_is_explicit) {
    BOOST_TEST(written(made_up::Flag{.open = true, .plain = 2}) == "3008a0030101ff810102");
    BOOST_TEST(written(made_up::Nested{.open = {.plain = 1}, .plain = 2}) == "300ea0093007a0020500810101810102");
    BOOST_TEST(refusal<made_up::Flag>(hex("3006 8001ff 810102")) != "ok");
}

BOOST_AUTO_TEST_CASE(only_a_tag_on_the_parameter_itself_is_explicit) {
    BOOST_TEST(written(made_up::TaggedOutside{1}) == "3003800101");
    BOOST_TEST(written(made_up::TaggedInside{1}) == "3005a003020101");
    BOOST_TEST(written(made_up::Indirect{"a", 1, asn1::Oid("1.2.3")}) == "300a80016181010106022a03");
    BOOST_TEST(written(made_up::Indirect{"a", 1, asn1::Oid("1.2.4")}) == "refused at c");
}

// Pair and the argument are tagged automatically, and Wrapped is not.
BOOST_AUTO_TEST_CASE(a_template_and_its_argument_keep_the_tagging_of_their_own_modules) {
    BOOST_TEST(written(asn1::Sampler_Automatic_Templates::Mixed{.first = {.plain = 1}, .second = true}) ==
               "3010a00b3009a004300280008101018101ff");
}

BOOST_AUTO_TEST_CASE(values_and_sets_of_values_are_filled_in) {
    BOOST_TEST(written(made_up::Two{true, false}) == "30060101ff010100");
    BOOST_TEST(written(made_up::Two{true, true, true}).starts_with("refused"));
    BOOST_TEST(written(made_up::Odd(3)) == "020103");
    BOOST_TEST(written(made_up::Odd(2)).starts_with("refused"));
    BOOST_TEST(written(made_up::Greeting("Hello A!")) == "160848656c6c6f204121");
    BOOST_TEST(written(made_up::Greeting("Hello A")).starts_with("refused"));
    BOOST_TEST(written(made_up::Seven{.value = 7}) == "3000");
    BOOST_TEST(written(made_up::Seven{.value = 8}) == "3003020108");
}

BOOST_AUTO_TEST_CASE(an_instance_may_hold_itself) {
    BOOST_TEST(written(made_up::Numbers{.head = 1, .tail = made_up::Numbers{.head = 2, .tail = {}}}) ==
               "30080201013003020102");
}

BOOST_AUTO_TEST_CASE(the_templates_of_rfc_5912_are_bundled) {
    BOOST_TEST(written(made_up::Sealed{.toBeSigned = 1, .algorithmIdentifier = {asn1::Oid("2.999")}}) ==
               "300c020101300406028837030100");
    const auto name = pkix::DirectoryString::utf8String("ab");
    BOOST_TEST(written(made_up::Borrowed{.name = pkix::DirectoryString::utf8String("abc")}) == "refused at name");
    BOOST_TEST(written(made_up::Borrowed{.name = name, .other = {{asn1::Oid("2.999"), {hex("0500")}}}}) ==
               "300e0c026162280806028837a0020500");
    BOOST_TEST(written(made_up::Borrowed{.name = name, .attribute = {{asn1::Oid("2.999")}}}) == "refused at attribute");
}

BOOST_AUTO_TEST_CASE(a_type_or_a_value_may_come_from_an_object) {
    BOOST_TEST(written(made_up::FromObjects{.text = "a", .code = 1, .retries = 2}) == "3006160161810102");
    BOOST_TEST(written(made_up::FromObjects{.text = "a", .retries = 3}) == "refused at retries");
}

BOOST_AUTO_TEST_CASE(an_open_type_stays_bytes_until_an_object_opens_it) {
    const auto call = must(asn1::decode<made_up::Call>(hex("300d 020101 a005 3003020102 0401ff")));
    BOOST_TEST((must(made_up::ping.Argument.open(call.code, call.argument)).hops == 2));
    BOOST_TEST(code_of(made_up::shout.Argument.open(call.code, call.argument)) == "absent");
    BOOST_TEST(made_up::ping.Argument.decode(hex("3003020104")).error().place().path == "hops");
    BOOST_TEST(hex_of(must(made_up::shout.Result.encode("a")).der) == "160161");
    BOOST_TEST(made_up::plain.id.dotted() == "2.999.30");
    BOOST_TEST(hex_of(must(made_up::plain.encode(true)).der) == "8501ff");
}

BOOST_AUTO_TEST_CASE(an_object_picks_an_extension) {
    namespace standard = asn1::PKIX1Implicit_2009;
    const auto both = must(Certificate::from_der(certificate(
        {.extensions = {extension("2.5.29.17", sequence(tlv(0x82, ascii("a.example"))), {}),
                        extension("2.999.31", integer(3), {}), extension("2.5.29.23", oid("2.999"), {})}})));
    BOOST_TEST(*must(both.extension(standard::ext_SubjectAltName)).at(0).dNSName() == "a.example");
    BOOST_TEST(must(both.extension(standard::ext_HoldInstructionCode)).dotted() == "2.999");
    BOOST_TEST((must(both.extension(made_up::ext_Odd)) == 3));
    BOOST_TEST((must(both.extension<made_up::Odd>({"2.999.31"})) == 3));
    BOOST_TEST(code_of(both.extension(standard::ext_KeyUsage)) == "absent");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
