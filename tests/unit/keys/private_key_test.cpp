#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(private_key_test)

using enum PrivateKeyForm;

std::string rewritten(const Bytes& der, PrivateKeyForm form = pkcs8) {
    const auto written = read_one(der).as<PrivateKey>()->to_der(form);
    return written ? hex_of(*written) : code_of(written);
}

BOOST_AUTO_TEST_CASE(pkcs8_is_read_and_written_byte_for_byte_as_openssl_has_it) {
    for (const std::string& kind : key_kinds) {
        const PrivateKey key = must(load_private_key(witness(kind).pkcs8()));
        BOOST_TEST(text_of(must(key.to_pem()).reveal()) == pem("PRIVATE KEY", witness(kind).pkcs8()), kind);
        BOOST_TEST(hex_of(must(key.public_key()).der()) == hex_of(witness(kind).spki()), kind);
        BOOST_TEST(!key.was_encrypted());
    }
}

BOOST_AUTO_TEST_CASE(the_traditional_forms_are_exchanged_with_openssl) {
    for (const char* kind : {"RSA", "RSA-3-primes", "DSA", "P-256", "sect233k1", "explicit P-256"}) {
        BOOST_TEST(rewritten(witness(kind).traditional()) == hex_of(witness(kind).pkcs8()), kind);
    }
    BOOST_TEST(rewritten(witness("RSA-3-primes").pkcs8(), pkcs1) == hex_of(witness("RSA-3-primes").traditional()));
    BOOST_TEST(text_of(must(private_key("RSA").to_pem(pkcs1)).reveal()) ==
               pem("RSA PRIVATE KEY", witness("RSA").traditional()));
    BOOST_TEST(text_of(must(private_key("P-521").to_pem(sec1)).reveal()) ==
               pem("EC PRIVATE KEY", witness("P-521").traditional()));
}

BOOST_AUTO_TEST_CASE(a_form_that_would_lose_the_algorithm_is_refused) {
    BOOST_TEST(rewritten(witness("RSA-PSS").pkcs8(), pkcs1) == "unsupported");
    BOOST_TEST(rewritten(witness("ED25519").pkcs8(), sec1) == "unsupported");
    BOOST_TEST(code_of(PrivateKey::from_der(sound_key("RSA"))) == "unsupported");
}

// RFC 8410 §10.3.
BOOST_AUTO_TEST_CASE(version_2_keeps_its_attributes_and_its_public_key) {
    const Bytes seed = octets(hex("D4EE72DBF913584AD5B6D8F1F769F8AD3AFE7C28CBF1D4FBE097A88F44755842"));
    const Bytes attributes = tagged(0, sequence(oid("1.2.840.113549.1.9.9.20"), set(utf8("Curdle Chairs"))));
    const Bytes attached = hex("8121 00 19BF44096984CDFE8541BAC167DC3B96C85086AA30B6B6CB0C5C38AD703166E1");
    const Bytes version_2 = key_info(algorithm(id::ed25519), seed, attributes + attached, 1);
    const Bytes version_1 = key_info(algorithm(id::ed25519), seed, attributes);
    BOOST_TEST(fired(version_2) == "");
    BOOST_TEST(rewritten(version_2) == hex_of(version_1));
    BOOST_TEST(rewritten(version_1, pkcs8_v2) == hex_of(version_2));
    BOOST_TEST((must(PrivateKey::from_der(version_2)).attributes() ==
                std::vector<Attribute>{{"1.2.840.113549.1.9.9.20", {utf8("Curdle Chairs")}}}));
}

BOOST_AUTO_TEST_CASE(version_2_is_written_and_read_for_every_kind) {
    for (const std::string& kind : key_kinds) {
        const Bytes der = copy(must(private_key(kind).to_der(pkcs8_v2)).reveal());
        BOOST_TEST(hex_of(der).ends_with(hex_of(key_bits(kind))), kind);
        BOOST_TEST(fired(der) == "", kind);
        BOOST_TEST(rewritten(der) == hex_of(witness(kind).pkcs8()), kind);
    }
}

BOOST_AUTO_TEST_CASE(each_kind_is_built_from_its_numbers) {
    for (const std::string& kind : key_kinds) {
        const PrivateKey key = private_key(kind);
        const auto build = [&] {
            if (key.pss_parameters()) return PrivateKey::from_rsa_pss(must(key.rsa()), must(key.pss_parameters()));
            if (key.rsa()) return PrivateKey::from_rsa(must(key.rsa()), key.algorithm());
            if (key.parameters()) return PrivateKey::from_scalar(must(key.parameters()), must(key.secret()));
            return PrivateKey::from_octets(must(key.algorithm()), must(key.secret()));
        };
        BOOST_TEST(hex_of(must(must(build()).to_der())) == hex_of(witness(kind).pkcs8()), kind);
        BOOST_TEST(ids(check(must(build()))) == "", kind);
    }
    BOOST_TEST(hex_of(must(private_key("P-256").secret())) == hex_of(witness("P-256").number("priv")));
    BOOST_TEST(hex_of(must(private_key("RSA").rsa()).factors[1].coefficient) ==
               hex_of(witness("RSA").number("rsa-coefficient1")));
    BOOST_TEST(code_of(PrivateKey::from_rsa({})) == "malformed");
    BOOST_TEST(code_of(PrivateKey::from_octets(must(KeyAlgorithm::find("X448")), Secret(Bytes(55)))) == "malformed");
    BOOST_TEST(code_of(PrivateKey::from_octets(must(KeyAlgorithm::find("EC")), Secret(Bytes(32)))) == "unsupported");
}

BOOST_AUTO_TEST_CASE(an_ec_key_may_be_restricted_to_one_scheme) {
    const PrivateKey plain = private_key("P-256");
    for (const char* scheme : {"ecDH", "ecMQV"}) {
        const PrivateKey key =
            must(PrivateKey::from_scalar(must(plain.parameters()), must(plain.secret()), KeyAlgorithm::find(scheme)));
        BOOST_TEST(hex_of(must(must(load_private_key(must(key.to_der()).reveal())).public_key()).der()) ==
                   hex_of(sound_key(scheme)));
        BOOST_TEST(code_of(key.to_der(sec1)) == "unsupported");
    }
}

BOOST_AUTO_TEST_CASE(writing_mends_what_has_one_right_answer) {
    const Witness& ec = witness("P-256");
    const Bytes curve = tagged(0, oid(id::p256));
    const Bytes scalar = ec.number("priv", 32);
    BOOST_TEST(rewritten(sequence(integer(1), octets(Bytes{0} + scalar), curve), sec1) == hex_of(ec.traditional()));
    BOOST_TEST(rewritten(open_ended(0x30, integer(1) + octets(scalar) + curve), sec1) == hex_of(ec.traditional()));
    BOOST_TEST(rewritten(key_info(algorithm(id::ec, oid(id::p256)), open_ended(0x30, integer(1) + octets(scalar)))) ==
               hex_of(ec.pkcs8()));
    BOOST_TEST(rewritten(key_info(algorithm(id::ec), ec.traditional())) == hex_of(ec.pkcs8()));
    BOOST_TEST(rewritten(key_info(algorithm(id::rsa), witness("RSA").traditional())) == hex_of(witness("RSA").pkcs8()));
    BOOST_TEST(
        mentions(rewritten(sequence(integer(1), octets({1}), curve), sec1), hex_of(octets(Bytes(31) + Bytes{1}))));
}

BOOST_AUTO_TEST_CASE(writing_refuses_what_has_none) {
    const Bytes scalar = octets(witness("P-256").number("priv", 32));
    const Bytes curve = tagged(0, oid(id::p256));
    BOOST_TEST(rewritten(sequence(integer(1), scalar, curve, tagged(1, bits(key_bits("P-256#2"))))) == "malformed");
    BOOST_TEST(rewritten(sequence(integer(1), scalar, curve, tagged(1, bits({4})))) == "malformed");
    BOOST_TEST(rewritten(sequence(integer(1), octets(Bytes(32)), curve)) == "malformed");
    BOOST_TEST(rewritten(sequence(integer(1), scalar)) == "malformed");
    BOOST_TEST(rewritten(key_info(algorithm(id::ec, oid(id::p384)), sequence(integer(1), scalar, curve))) ==
               "malformed");
    BOOST_TEST(rewritten(with_last_bit_flipped(witness("RSA").traditional())) == "malformed");
}

BOOST_AUTO_TEST_CASE(a_curve_can_be_supplied_or_named_but_not_changed) {
    const auto p256 = DomainParameters::from_curve(must(Curve::find("P-256")));
    const PrivateKey bare =
        must(PrivateKey::from_der(sequence(integer(1), octets(witness("P-256").number("priv", 32)))));
    BOOST_TEST(code_of(bare.public_key()) == "unsupported");
    BOOST_TEST(hex_of(must(must(bare.with_parameters(p256)).to_der())) == hex_of(witness("P-256").pkcs8()));
    BOOST_TEST(hex_of(must(private_key("explicit P-256").with_parameters(p256)).identifier().parameters) ==
               hex_of(oid(id::p256)));
    BOOST_TEST(code_of(private_key("P-521").with_parameters(p256)) == "malformed");
}

BOOST_AUTO_TEST_CASE(the_form_of_the_attached_point_is_kept_or_chosen) {
    const Bytes compressed =
        copy(must(must(private_key("P-256").with_point_form(PointForm::compressed)).to_der(sec1)).reveal());
    BOOST_TEST(compressed.size() == witness("P-256").traditional().size() - 32);
    BOOST_TEST(witness("P-256").equals(Witness::read(compressed)));
    BOOST_TEST(rewritten(compressed, sec1) == hex_of(compressed));
    BOOST_TEST(code_of(private_key("X25519").with_point_form(PointForm::compressed)) == "unsupported");
}

BOOST_AUTO_TEST_CASE(a_key_without_arithmetic_is_carried_but_its_public_key_is_not_believed) {
    for (const Bytes& identifier : {algorithm(id::unknown, integer(1)), algorithm(id::slh_dsa_128s)}) {
        if (identifier == algorithm(id::slh_dsa_128s) && openssl_has("SLH-DSA-SHA2-128s")) continue;
        const Bytes der = key_info(identifier, Bytes(64, 3), tlv(0x81, Bytes(33)), 1);
        BOOST_TEST(rewritten(der, pkcs8_v2) == hex_of(der));
        BOOST_TEST(code_of(must(PrivateKey::from_der(der)).public_key()) == "unsupported");
        BOOST_TEST(rewritten(key_info(identifier, Bytes(64, 3)), pkcs8_v2) == "unsupported");
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
