// Values that no module names, text for a log, and the way from generated types to the library's classes.
#include <keycodec/asn1/AsymmetricKeyPackageModuleV1.hpp>
#include <keycodec/asn1/Sampler-Templates.hpp>
#include <keycodec/asn1/Sampler.hpp>
#include <keycodec/asn1_x509.hpp>

#include "unit/codec/written.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(plain_test)

namespace made_up = asn1::Sampler;
namespace pkix = asn1::PKIX1Explicit88;

BOOST_AUTO_TEST_CASE(plain_values_and_lists_have_their_universal_tags) {
    BOOST_TEST(written(true) == "0101ff");
    BOOST_TEST(written(asn1::Integer(-1)) == "0201ff");
    BOOST_TEST(written(asn1::Octets{1}) == "040101");
    BOOST_TEST(written(asn1::Oid("2.5.4")) == "06025504");
    BOOST_TEST(written(asn1::Null{}) == "0500");
    BOOST_TEST(written(std::string("é")) == "0c02c3a9");
    BOOST_TEST(written(asn1::UtcTime{"2501"}) == "refused at ");
    BOOST_TEST(written(asn1::Any{null()}) == "0500");
    BOOST_TEST(written(std::vector<std::vector<bool>>{{true}, {}}) == "300730030101ff3000");
    BOOST_TEST(written(std::vector<made_up::Defaults>(1)) == "30023000");
    BOOST_TEST(written(std::vector<made_up::Version>{1, 3}) == "refused at [1]");
    BOOST_TEST(written(std::vector{made_up::Unordered_middle::a({})}) == "30028100");
    BOOST_TEST(hex_of(must(asn1::encode(asn1::SetOf<asn1::Integer>{2, 1}))) == "3106020101020102");
    BOOST_TEST(refusal<asn1::Octets>(null()) == "malformed at ");
}

BOOST_AUTO_TEST_CASE(a_general_string_is_octets) {
    for (const char* name : {"b\xC3\xBC", "b\xFC"}) {
        BOOST_TEST(must(asn1::decode<made_up::Realm>(sequence(tlv(0x1B, ascii(name))))).name == name);
        BOOST_TEST(written(made_up::Realm{name}) == hex_of(sequence(tlv(0x1B, ascii(name)))));
    }
    BOOST_TEST(written(made_up::Realm{"é"}) == "3000");
    BOOST_TEST(asn1::to_text(made_up::Realm{"ü\xFC\n"}) == "Realm\n  name: \"" + printable("ü\xFC\n") + "\"");
}

BOOST_AUTO_TEST_CASE(text_opens_what_an_object_pairs_and_says_why_not) {
    const auto call = [](int code, const Bytes& argument) {
        return asn1::to_text(asn1::Sampler_Templates::AnyCall{.code = code, .argument = {argument}});
    };
    BOOST_TEST(mentions(call(1, sequence(integer(2))), "argument (SEQUENCE)\n    hops: 2"));
    BOOST_TEST(mentions(call(1, sequence(integer(4))), "(not read as SEQUENCE: the number 4 breaks"));
    BOOST_TEST(mentions(call(3, integer(4)), "(not read as NULL: "));  // an object that is written in place
    BOOST_TEST(mentions(call(9, integer(4)), "argument: 4"));
    BOOST_TEST(mentions(asn1::to_text(made_up::Limited{.holder = sequence(integer(5))}), "holder (Pair)\n    x: 5"));
    const asn1::Sampler_Templates::Borrowed borrowed{.name = pkix::DirectoryString::utf8String("a"),
                                                     .extensions = pkix::Extensions{{"2.999.31", false, integer(3)}}};
    BOOST_TEST(mentions(asn1::to_text(borrowed), "extnValue (Odd): 3"));
}

BOOST_AUTO_TEST_CASE(text_shows_a_value_that_breaks_its_module_but_no_private_key) {
    BOOST_TEST(asn1::to_text(made_up::Version(7)) == "Version: 7");
    BOOST_TEST(asn1::to_text(asn1::Any{hex("0100")}) == "ANY: 0100");
    BOOST_TEST(mentions(asn1::to_text(made_up::Picked{}), "no alternative is chosen"));
    const Bytes key = witness("P-256").pkcs8();
    const auto value = must(asn1::decode<asn1::AsymmetricKeyPackageModuleV1::OneAsymmetricKey>(key));
    Bytes pieces;
    for (const std::uint8_t octet : key) pieces = pieces + octets({octet});
    for (const std::string& text :
         {asn1::to_text(value), asn1::to_text(std::vector{value}), asn1::to_text(asn1::Any{key}),
          asn1::to_text(std::vector{asn1::Any{sequence(octets(key))}}),
          asn1::to_text(asn1::Any{sequence(integer(7), tlv(0x24, pieces))}), asn1::to_text(asn1::Bits(key)),
          asn1::to_text(std::string(text_of(must(private_key("P-256").to_pem()).reveal()))),
          asn1::to_text(made_up::Spaced{.unknown_members = {{tlv(0x85, key)}}}),
          asn1::to_text(made_up::Spaced{.unknown_members = {{key}}})})
        BOOST_TEST(text.ends_with(": not shown, since it can hold a private key"), text);
}

BOOST_AUTO_TEST_CASE(an_error_tells_the_form_of_a_tag_and_the_fault_inside_a_string) {
    const auto why = [](const Bytes& bytes) { return asn1::decode<made_up::Limited>(bytes).error().message(); };
    BOOST_TEST(why(tlv(0x10, {})) == "a SEQUENCE is primitive, and must be constructed");
    BOOST_TEST(why(sequence(tagged(0, integer(65537)))) == "[0] is constructed, and is no string");
    BOOST_TEST(mentions(why(sequence(tlv(0x86, null()))), "(CONTAINING Pair): expected a SEQUENCE, found a NULL"));
}

BOOST_AUTO_TEST_CASE(a_digest_is_that_of_fips_180) {
    BOOST_TEST(hex_of(must(must(DigestAlgorithm::find("SHA-256")).digest(ascii("abc")))) ==
               "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

BOOST_AUTO_TEST_CASE(cms_names_the_hash_apart) {
    const pkix::AlgorithmIdentifier sha256{"2.16.840.1.101.3.4.2.1"};
    const auto with_sha256 = [&](const pkix::AlgorithmIdentifier& identifier) {
        const auto algorithm = to_signature_algorithm(identifier, sha256);
        return algorithm ? std::string(algorithm->oid()) : code_of(algorithm);
    };
    BOOST_TEST(with_sha256({"1.2.840.113549.1.1.1", asn1::Any{null()}}) == "1.2.840.113549.1.1.11");
    BOOST_TEST(with_sha256({"1.2.840.113549.1.1.1", asn1::Any{integer(1)}}) == "malformed");
    BOOST_TEST(with_sha256({"1.2.840.10045.4.3.2"}) == "1.2.840.10045.4.3.2");
    BOOST_TEST(with_sha256({"1.2.840.10045.4.3.3"}) == "malformed");
    BOOST_TEST(with_sha256({"1.3.101.112"}) == "1.3.101.112");
    BOOST_TEST(code_of(to_signature_algorithm({"1.3.101.112"}, {"1.2.840.113549.2.5"})) == "malformed");
    BOOST_TEST(code_of(to_signature_algorithm({"1.2.840.113549.1.1.1"})) == "unsupported");
}

BOOST_AUTO_TEST_CASE(a_signature_is_verified_as_a_message_carries_it) {
    const PrivateKey key = private_key("ED25519");
    const Bytes der = copy(must(key.public_key()).der());
    const auto info = must(asn1::decode<pkix::SubjectPublicKeyInfo>(der));
    const PublicKey same = must(to_public_key(info));
    BOOST_TEST(hex_of(same.der()) == hex_of(der));
    const Bytes signature = must(sign(ascii("a"), must(to_signature_algorithm(info.algorithm)), key));
    BOOST_TEST(verdict(verify(ascii("a"), asn1::Bits(signature), info.algorithm, same)) == "verified");
    BOOST_TEST(verdict(verify(ascii("b"), asn1::Bits(signature), info.algorithm, same)) == "signature.invalid");
    BOOST_TEST(verdict(verify(ascii("a"), asn1::Bits(signature, 511), info.algorithm, same)) == "signature.malformed");
    const pkix::AlgorithmIdentifier unknown{"2.999.1"};
    BOOST_TEST(
        mentions(verdict(verify(ascii("a"), asn1::Bits(signature), unknown, same)), "signature.unknown-algorithm"));
    BOOST_TEST(!verify(ascii("a"), asn1::Bits(signature), unknown, same, allowing("signature.unknown-algorithm")));
}

BOOST_AUTO_TEST_CASE(an_extension_is_found_only_if_it_is_there_once) {
    std::optional<pkix::Extensions> list;
    BOOST_TEST(code_of(find_extension(list, "2.999.1")) == "absent");
    list.emplace().push_back({"2.999.1", false, null()});
    BOOST_TEST(hex_of(must(find_extension(list, "2.999.1"))) == "0500");
    BOOST_TEST(code_of(find_extension(*list, "2.999.2")) == "absent");
    list->push_back(list->front());
    BOOST_TEST(code_of(find_extension(list, "2.999.1")) == "ambiguous");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
