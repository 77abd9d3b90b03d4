#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(public_key_test)

KeyAlgorithm named(const char* known) { return must(KeyAlgorithm::find(known)); }

BOOST_AUTO_TEST_CASE(each_kind_is_named_sized_and_written_back) {
    const std::vector<std::tuple<const char*, std::size_t, std::size_t>> rows{
        {"RSA", 2048, 112},  {"RSASSA-PSS", 2048, 112}, {"RSAES-OAEP", 2048, 112},
        {"DSA", 2048, 112},  {"DH", 2048, 112},         {"DH-PKCS3", 2048, 112},
        {"KEA", 0, 80},      {"EC", 256, 128},          {"ecDH", 256, 128},
        {"ecMQV", 256, 128}, {"X25519", 0, 128},        {"X448", 0, 224},
        {"Ed25519", 0, 128}, {"Ed448", 0, 224}};
    for (const auto& [known, size, strength] : rows) {
        const Bytes der = sound_key(known);
        const PublicKey key = public_key(der);
        BOOST_TEST(must(key.algorithm()).name() == known);
        BOOST_TEST(key.bits().value_or(0) == size, known);
        BOOST_TEST(must(key.security_bits()) == strength, known);
        BOOST_TEST(key.to_pem() == pem("PUBLIC KEY", der));
        BOOST_TEST(hex_of(must(key.fingerprint())) == hex_of(digest("SHA256", der)));
    }
}

BOOST_AUTO_TEST_CASE(openssl_witnesses_a_key_on_every_curve_that_it_knows) {
    for (const Curve& curve : Curve::all()) {
        if (curve.name().starts_with("c2onb")) continue;
        const Witness& theirs =
            witness(curve.name() == "c2pnb176w1"
                        ? "c2pnb176v1"
                        : replaced(replaced(std::string(curve.name()), "secp192r1", "P-192"), "secp256r1", "P-256"));
        const PublicKey key = must(load_public_key(theirs.spki()));
        BOOST_TEST((key.curve() == curve), curve.name());
        const PublicKey compressed = must(key.with_point_form(PointForm::compressed));
        BOOST_TEST(compressed.octets().size() == 1 + (curve.field_bits() + 7) / 8);
        BOOST_TEST(theirs.equals(Witness::read(must(load_public_key(compressed.der())).der())), curve.name());
        BOOST_TEST(hex_of(must(compressed.with_point_form(PointForm::uncompressed)).der()) == hex_of(key.der()));
    }
}

BOOST_AUTO_TEST_CASE(an_rsa_key_gives_its_numbers_and_is_built_from_them) {
    const RsaPublicNumbers numbers{witness("RSA").number("n"), hex("010001")};
    BOOST_TEST((public_key(sound_key("RSA")).rsa() == numbers));
    BOOST_TEST(hex_of(must(PublicKey::from_rsa({Bytes{0, 0} + numbers.modulus, numbers.exponent})).der()) ==
               hex_of(sound_key("RSA")));
    for (const char* kind : {"RSASSA-PSS", "RSAES-OAEP"})
        BOOST_TEST(hex_of(must(PublicKey::from_rsa(numbers, named(kind))).der()) == hex_of(sound_key(kind)));
    BOOST_TEST(code_of(PublicKey::from_rsa(numbers, named("DSA"))) == "unsupported");
    BOOST_TEST(!public_key(sound_key("DSA")).rsa());
    BOOST_TEST(!public_key(rsa_spki(hex("0201ff"), integer(3))).rsa());

    const PublicKey restricted = public_key(witness("RSA-PSS-restricted").spki());
    BOOST_TEST(must(restricted.pss_parameters()).salt_length == 32);
    BOOST_TEST(hex_of(must(PublicKey::from_rsa_pss(must(restricted.rsa()), must(restricted.pss_parameters()))).der()) ==
               hex_of(restricted.der()));
}

BOOST_AUTO_TEST_CASE(pkcs1_holds_plain_rsa_only) {
    const PublicKey key = must(PublicKey::from_pkcs1(key_bits("RSA")));
    BOOST_TEST(hex_of(key.der()) == hex_of(sound_key("RSA")));
    BOOST_TEST(must(key.to_pkcs1_pem()) == pem("RSA PUBLIC KEY", key_bits("RSA")));
    BOOST_TEST(code_of(public_key(sound_key("RSASSA-PSS")).to_pkcs1_pem()) == "unsupported");
    BOOST_TEST(code_of(public_key(spki(algorithm(id::rsa, null()), null())).to_pkcs1()) == "malformed");
    BOOST_TEST(code_of(PublicKey::from_pkcs1(null())) == "malformed");
}

BOOST_AUTO_TEST_CASE(a_key_in_a_group_gives_its_value_and_is_built_from_it) {
    for (const char* kind : {"DSA", "DH", "DHX"}) {
        const PublicKey key = public_key(witness(kind).spki());
        BOOST_TEST(hex_of(must(key.public_value())) == hex_of(witness(kind).number("pub")));
        BOOST_TEST(hex_of(must(PublicKey::from_public_value(key.parameters(), witness(kind).number("pub"))).der()) ==
                   hex_of(key.der()));
    }
    BOOST_TEST(hex_of(must(PublicKey::from_public_value(std::nullopt, Bytes{5})).der()) ==
               hex_of(spki(algorithm(id::dsa), integer(5))));
    BOOST_TEST(code_of(PublicKey::from_public_value(public_key(sound_key("EC")).parameters(), Bytes{5})) ==
               "unsupported");
}

BOOST_AUTO_TEST_CASE(a_kea_key_fills_its_bit_string) {
    KeaDomainId domain{};
    domain.fill(7);
    const PublicKey key = must(PublicKey::from_kea(domain, Bytes(128, 0x5A)));
    BOOST_TEST(hex_of(key.der()) == hex_of(sound_key("KEA")));
    const PublicKey wrapped = public_key(spki(algorithm(id::kea, octets(Bytes(10, 7))), integer(Bytes(128, 0x5A))));
    BOOST_TEST(hex_of(must(wrapped.public_value())) == hex_of(Bytes(128, 0x5A)));
    BOOST_TEST(same_key(key, wrapped));
}

BOOST_AUTO_TEST_CASE(points_and_octets_build_their_keys) {
    const Curve p256 = must(Curve::find("P-256"));
    BOOST_TEST(hex_of(must(PublicKey::from_ec_point(p256, key_bits("P-256"))).der()) == hex_of(sound_key("EC")));
    BOOST_TEST(hex_of(must(PublicKey::from_ec_point(p256, key_bits("P-256"), named("ecMQV"))).der()) ==
               hex_of(sound_key("ecMQV")));
    BOOST_TEST(code_of(PublicKey::from_ec_point(public_key(sound_key("DSA")).parameters(), key_bits("P-256"))) ==
               "unsupported");
    for (const char* kind : {"X25519", "X448", "Ed25519", "Ed448", "ML-KEM-768"}) {
        const PublicKey key = public_key(sound_key(kind));
        BOOST_TEST(hex_of(must(PublicKey::from_octets(named(kind), key.octets())).der()) == hex_of(key.der()));
        BOOST_TEST(code_of(PublicKey::from_octets(named(kind), key.octets().subspan(1))) == "malformed");
    }
    BOOST_TEST(code_of(PublicKey::from_octets(named("RSA"), Bytes{1})) == "unsupported");
}

BOOST_AUTO_TEST_CASE(an_unknown_algorithm_or_curve_is_kept) {
    const Bytes der = spki(algorithm(id::unknown, sequence(integer(1))), {1, 2, 3});
    const PublicKey key = public_key(der);
    BOOST_TEST(!key.algorithm());
    BOOST_TEST(!key.security_bits());
    BOOST_TEST((key.identifier() == AlgorithmIdentifier{id::unknown, sequence(integer(1))}));
    BOOST_TEST(hex_of(key.der()) == hex_of(der));
    BOOST_TEST(!public_key(spki(algorithm(id::ec, oid(id::unknown)), {4})).curve());
}

BOOST_AUTO_TEST_CASE(a_key_that_inherits_can_be_completed_with_parameters_of_its_kind) {
    const PublicKey ec = public_key(sound_key("EC"));
    const PublicKey heir = must(PublicKey::from_ec_point(std::nullopt, ec.octets()));
    BOOST_TEST(heir.inherits_parameters());
    BOOST_TEST(hex_of(must(heir.with_parameters(must(ec.parameters()))).der()) == hex_of(ec.der()));
    BOOST_TEST(code_of(heir.with_parameters(must(public_key(sound_key("DSA")).parameters()))) == "unsupported");
    BOOST_TEST(code_of(ec.with_parameters(DomainParameters::from_curve(must(Curve::find("P-384"))))) == "malformed");
    BOOST_TEST(code_of(heir.with_point_form(PointForm::compressed)) == "unsupported");
    BOOST_TEST(code_of(public_key(sound_key("RSA")).with_point_form(PointForm::compressed)) == "unsupported");
}

BOOST_AUTO_TEST_CASE(keys_are_the_same_by_their_numbers) {
    const auto same = [](const Bytes& a, const Bytes& b) { return same_key(public_key(a), public_key(b)); };
    const Bytes compressed = copy(must(public_key(sound_key("EC")).with_point_form(PointForm::compressed)).der());
    BOOST_TEST(same(sound_key("RSA"), sound_key("RSASSA-PSS")));
    BOOST_TEST(same(sound_key("ecDH"), compressed));
    BOOST_TEST(
        same(sound_key("EC"), spki(algorithm(id::ec, witness("explicit P-256").parameters()), key_bits("P-256"))));
    BOOST_TEST(same(sound_key("X25519"), spki(algorithm(id::x25519), with_bit_flipped(key_bits("X25519"), 248))));

    BOOST_TEST(!same(sound_key("EC"), with_bit_flipped(compressed, 8 * (compressed.size() - 32) - 1)),
               "the point's negative");
    BOOST_TEST(!same(sound_key("X25519"), spki(algorithm(id::ed25519), key_bits("X25519"))));
    BOOST_TEST(!same(sound_key("DSA"), spki(algorithm(id::dsa), key_bits("DSA"))));
    for (const std::string kind : {"RSA", "DSA", "P-256", "ED448"})
        BOOST_TEST(!same(witness(kind).spki(), witness(kind + "#2").spki()));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
