// One job has one answer, by whichever way the input comes in.
#include <keycodec/asn1/AsymmetricKeyPackageModuleV1.hpp>
#include <keycodec/asn1/PKIX1Implicit-2009.hpp>
#include <keycodec/asn1_type.hpp>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(agreement_test)

Bytes in_pkcs12(const Bytes& der) {
    const auto data = [](const Bytes& contents) {
        return sequence(oid("1.2.840.113549.1.7.1"), tagged(0, octets(contents)));
    };
    const Bytes bag = sequence(oid("1.2.840.113549.1.12.10.1.3"),
                               tagged(0, sequence(oid("1.2.840.113549.1.9.22.1"), tagged(0, octets(der)))));
    return sequence(integer(3), data(sequence(data(sequence(bag)))));
}

std::map<std::string, Bytes> containers_of(const Bytes& der) {
    return {{"DER", der},
            {"PEM", ascii(pem("CERTIFICATE", der))},
            {"base64", ascii(base64(der))},
            {"PKCS #7", pkcs7(der)},
            {"PKCS #12", in_pkcs12(der)},
            {"KeyNote key", ascii("x509-hex:" + hex_of(der))},
            {"KeyNote Authorizer", ascii("Authorizer: \"x509-hex:" + hex_of(der) + "\"\n")},
            {"x5c", ascii(R"({"kty":"RSA","x5c":[")" + base64(der) + "\"]}")}};
}

BOOST_AUTO_TEST_CASE(a_certificate_reads_alike_in_every_container) {
    const Bytes key = witness("RSA").spki();
    const Bytes sound = certificate({.key = key});
    const Bytes lax_true = certificate({.key = key, .extensions = {extension("2.999", null(), hex("010101"))}});
    const Bytes padded_version = certificate({.key = key, .version = tagged(0, hex("02020002"))});
    for (const Bytes& der : {sound, lax_true, padded_version}) {
        for (const auto& [container, input] : containers_of(der)) {
            BOOST_TEST_CONTEXT(container) {
                const Object object = read_one(input, {.lenient = true});
                BOOST_TEST(hex_of(must(object.public_key()).der()) == hex_of(key));
                BOOST_TEST(bool(mentions(ids(check(object)), "der.lenient")) == (der != sound));
                if (der != sound) BOOST_TEST(mentions(complaint(input), "ReadOptions::lenient reads it"));
            }
        }
    }
    BOOST_TEST(!mentions(keynote::Principal::parse("x509-hex:" + hex_of(lax_true)).error().message(), "lenient"));
}

BOOST_AUTO_TEST_CASE(a_broken_member_of_a_bundle_fails_alone) {
    const Bytes broken = certificate({.version = tagged(0, hex("0200"))});
    BOOST_TEST(outcomes(pkcs7(broken + certificate(), crl())) == "not-der certificate crl");
    BOOST_TEST(outcomes(pkcs7(certificate() + hex("0000") + certificate())) == "not-der");
}

Bytes attribute(const char* type, std::uint8_t tag, const Bytes& value) { return sequence(oid(type), tlv(tag, value)); }
Bytes common(std::uint8_t tag, std::string_view text) { return sequence(set(attribute("2.5.4.3", tag, ascii(text)))); }

Certificate issued(const Bytes& issuer, const Bytes& subject, const std::string& key) {
    const Signing signer = ec_signer("P-384");
    const Bytes time = tlv(0x17, ascii("250101000000Z"));
    const Bytes body =
        sequence(integer(1), signer.identifier, issuer, sequence(time, time), subject, witness(key).spki());
    return must(Certificate::from_der(signer.sign(body)));
}

BOOST_AUTO_TEST_CASE(two_names_compare_alike_everywhere) {
    const Bytes plain = common(0x0C, "Root CA");
    const auto pair = [](const char* first, std::string_view a, const char* second, std::string_view b) {
        return sequence(set(attribute(first, 0x0C, ascii(a)), attribute(second, 0x0C, ascii(b))));
    };
    const std::vector<std::tuple<Bytes, Bytes, bool>> cases{
        {plain, plain, true},
        {plain, common(0x13, "ROOT ca"), true},
        {plain, common(0x0C, " \tRoot \r\n CA\n"), true},
        {plain, common(0x1E, {"\0R\0o\0o\0t\0 \0C\0A", 14}), true},
        {common(0x0C, "é"), common(0x14, "\xE9"), true},
        {pair("2.5.4.3", "a", "2.5.4.10", "bb"), pair("2.5.4.10", "bb", "2.5.4.3", "a  "), true},
        {plain, sequence(set(), set(attribute("2.5.4.3", 0x0C, ascii("Root CA")))), true},
        {plain, common(0x0C, "RootCA"), false},
        {common(0x0C, "é"), common(0x0C, "É"), false},
        {common(0x0C, "#0500"), common(0x05, ""), false},
        {common(0x0C, "\xFF"), common(0x0C, "\\xff"), false},
        {plain, sequence(set(attribute("2.5.4.10", 0x0C, ascii("Root CA")))), false},
        {pair("2.5.4.3", "a", "2.5.4.3", "b"),
         sequence(set(attribute("2.5.4.3", 0x0C, {'a'})), set(attribute("2.5.4.3", 0x0C, {'b'}))), false},
    };
    const Certificate stranger = issued(name("x"), name("x"), "RSA");
    for (const auto& [a, b, same] : cases) {
        BOOST_TEST_CONTEXT(hex_of(a) << " " << hex_of(b)) {
            const Certificate root = issued(a, b, "P-384");
            const Certificate leaf = issued(a, name("leaf"), "P-256");
            BOOST_TEST(same_name(a, b) == same);
            BOOST_TEST(same_name(b, a) == same);
            BOOST_TEST(bool(mentions(ids(check(root, under(Profile::cabf_tls))), "signature.algorithm-not-allowed")) ==
                       same);
            BOOST_TEST(verify(leaf, Issuers({stranger, root})).verified == same);
            BOOST_TEST((hex_of(in_chain_order({leaf, stranger, root}, leaf.public_key())[1].der()) ==
                        hex_of(root.der())) == same);
        }
    }
    BOOST_TEST(!same_name(null(), null()));
    BOOST_TEST(!same_name(plain, plain + null()));
    BOOST_TEST(!same_name({}, sequence()));
}

BOOST_AUTO_TEST_CASE(text_that_starts_with_a_number_sign_is_not_shown_as_hex) {
    const Certificate one = issued(common(0x05, ""), common(0x0C, "#0500#"), "P-256");
    BOOST_TEST(one.issuer() == "CN=#0500");
    BOOST_TEST(one.subject() == "CN=\\#0500#");
}

BOOST_AUTO_TEST_CASE(ber_reads_alike_by_every_way_in) {
    const Bytes point = key_bits("ED25519");
    const Bytes first(point.begin(), point.begin() + 16);
    const Bytes second(point.begin() + 16, point.end());
    const Bytes head = integer(1) + algorithm(id::ed25519) + octets(octets(witness("ED25519").string("priv")));
    const Bytes whole = tlv(0x81, Bytes{0} + point);
    const auto with_value = [&](const Bytes& value) {
        return open_ended(0x30, head + tagged(0, sequence(oid("1.2"), set(value))) + whole);
    };
    const std::vector<std::pair<Bytes, std::string>> cases{
        {open_ended(0x30, head + whole), "ok"},
        {sequence(head, tagged(1, bits(first) + open_ended(0x23, bits(second)))), "ok"},
        {with_value(open_ended(0x3D, tagged(0, hex("8500")) + hex("820161"))), "ok"},
        {with_value(open_ended(0x2C, octets({'a'}) + tlv(0x24, octets({'b'})))), "ok"},
        {with_value(hex("0302 0701")), "ok"},
        {sequence(head, tagged(1, bits(first, 1) + bits(second))), "malformed"},
        {sequence(head, tagged(1, bits(first) + octets(second))), "malformed"},
        {with_value(tlv(0x23, bits({2}, 1) + bits({2}))), "malformed"},
        {with_value(hex("3080 0500")), "malformed"},
        {with_value(hex("0202 0001")), "not-der"},
        {with_value(nested(40)), "limit"},
        {hex("3080") + head, "truncated"},
    };
    const auto type =
        must(asn1::Type::find("AsymmetricKeyPackageModuleV1.OneAsymmetricKey")).with_rules(asn1::EncodingRules::ber);
    for (const auto& [input, outcome] : cases) {
        BOOST_TEST_CONTEXT(hex_of(input)) {
            BOOST_TEST(code_of(PrivateKey::from_der(input)) == outcome);
            BOOST_TEST(code_of(load_private_key(pem("PRIVATE KEY", input))) == outcome);
            BOOST_TEST(code_of(type.to_json(input)) == outcome);
            BOOST_TEST(code_of(asn1::decode<asn1::AsymmetricKeyPackageModuleV1::OneAsymmetricKey>(
                           input, asn1::EncodingRules::ber)) == outcome);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_character_string_is_read_inside_an_any) {
    const Bytes value = tlv(0x3D, tagged(0, hex("8500")) + hex("820161"));
    BOOST_TEST(code_of(asn1::decode<asn1::Any>(value)) == "ok");
    BOOST_TEST(outcomes(spki(algorithm(id::unknown, value), {1})) == "public-key");
}

BOOST_AUTO_TEST_CASE(what_check_only_warns_of_the_accessors_read) {
    namespace pkix = asn1::PKIX1Implicit_2009;
    const Bytes unsorted = sequence(set(attribute("2.5.4.10", 0x0C, {'b'}), attribute("2.5.4.3", 0x0C, {'a'})));
    const Bytes der = certificate(
        {.extensions = {extension("2.5.29.15", hex("0303 07 8000")), extension("2.5.29.19", sequence(boolean(false))),
                        extension("2.5.29.17", sequence(tagged(4, unsorted)))}});
    const auto read = must(Certificate::from_der(der));
    BOOST_TEST(fired(der) == "der.default-encoded der.named-bits-padded der.unsorted-set");
    BOOST_TEST(to_string(must(read.subject_alt_names()).at(0)) == "DirName:O=b + CN=a");
    BOOST_TEST(must(read.extension(pkix::ext_SubjectAltName)).size() == 1);
    BOOST_TEST(!must(read.extension(pkix::ext_BasicConstraints)).cA);
    BOOST_TEST(hex_of(must(asn1::encode(must(read.extension(pkix::ext_KeyUsage))))) == "03020780");
}

BOOST_AUTO_TEST_CASE(an_accessor_advises_no_option_that_it_lacks) {
    const Bytes der = certificate({.extensions = {extension("2.5.29.14", hex("048101 07"))}});
    const auto id = [](const Object& object) {
        return object.as<Certificate>()->extension(asn1::PKIX1Implicit_2009::ext_SubjectKeyIdentifier);
    };
    BOOST_TEST(id(read_one(der)).error().message() == "a length is not in its shortest form, which DER does not allow");
    BOOST_TEST(hex_of(must(id(read_one(der, {.lenient = true})))) == "07");
}

BOOST_AUTO_TEST_CASE(an_extension_is_shown_only_as_the_type_of_an_extension) {
    const Bytes hash = algorithm(id::sha256);
    BOOST_TEST(to_text(Extension{id::mgf1, false, hash}) == to_text(Extension{id::unknown, false, hash}));
}

BOOST_AUTO_TEST_CASE(what_cannot_be_read_may_be_secret) {
    const auto type = must(asn1::Type::find("PKIX1Explicit88.AlgorithmIdentifier"));
    const auto deep = [](Bytes inner) {
        for (int i = 0; i < 280; ++i) inner = sequence(inner);
        return algorithm(id::unknown, inner);
    };
    BOOST_TEST(type.is_secret(deep(witness("P-256").pkcs8())));
    BOOST_TEST(type.is_secret_within(deep(witness("P-256").pkcs8()), {.nesting = 300}));
    BOOST_TEST(type.is_secret(deep(null())));
    BOOST_TEST(!type.is_secret_within(deep(null()), {.nesting = 300}));
    BOOST_TEST(!type.is_secret());
}

BOOST_AUTO_TEST_CASE(a_jwk_signs_only_what_its_members_allow) {
    const auto algorithm = must(SignatureAlgorithm::find("ES256"));
    using Operations = std::vector<std::string>;
    const std::vector<std::tuple<JwkMembers, const char*, bool>> cases{
        {{}, "ok", true},
        {{.use = "sig", .alg = "ES256", .key_ops = Operations{"sign"}}, "ok", true},
        {{.key_ops = Operations{"verify"}}, "rejected", true},
        {{.use = "enc"}, "rejected", false},
        {{.key_ops = Operations{"deriveKey"}}, "rejected", false},
        {{.key_ops = Operations{}}, "rejected", false},
        {{.alg = "ECDH-ES"}, "rejected", false},
        {{.alg = "not registered"}, "ok", false},
    };
    for (const auto& [members, signing, verifies] : cases) {
        const auto key = must(load_private_key(must(to_private_jwk(private_key("P-256"), members)).reveal()));
        BOOST_TEST(code_of(sign(ascii("data"), algorithm, key)) == signing);
        BOOST_TEST(allows_verifying(members, algorithm, must(key.public_key())) == verifies);
    }
}

BOOST_AUTO_TEST_CASE(parameters_must_be_the_keys_wherever_they_stand) {
    const std::string key = pem("EC PRIVATE KEY", witness("P-256").traditional());
    const std::string own = pem("EC PARAMETERS", oid(id::p256));
    const std::string other = pem("EC PARAMETERS", oid(id::p384));
    const std::array inputs{other + key, key + other, other + own + key, own + key + other + own};
    for (const std::string& input : inputs) BOOST_TEST(code_of(load_private_key(input)) == "malformed");
    BOOST_TEST(code_of(load_private_key(own + key + own + pem("DH PARAMETERS", witness("DH").parameters()))) == "ok");
}

BOOST_AUTO_TEST_CASE(half_a_surrogate_pair_is_refused_in_a_jwk) {
    const std::string jwk = must(to_jwk(public_key(witness("P-256").spki())));
    for (const std::string member : {R"("kid":"\udc00")", R"("kid":"\ud800")", R"("\udfff":1)"})
        BOOST_TEST(mentions(complaint("{" + member + "," + jwk.substr(1)), "surrogate"), member);
    BOOST_TEST(read_one(R"({"kid":"\ud83d\ude00\ud55c",)" + jwk.substr(1)).jwk()->kid == "😀한");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
