// Wrapped, raw and lenient input, and the policy's list of forms.
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(wrappings_test)

// Writes each of those characters as `before`, its code in hex, and `after`.
std::string escaped(const std::string& text, std::string_view which, const std::string& before,
                    const std::string& after = "") {
    std::string result;
    for (const char c : text) {
        const bool escapes = which.find(c) != std::string_view::npos;
        result += escapes ? (before + hex_of(ascii({&c, 1}))).append(after) : std::string(1, c);
    }
    return result;
}

BOOST_AUTO_TEST_CASE(one_wrapping_is_taken_off) {
    const Bytes der = certificate({.key = witness("RSA").spki()});
    const std::string text = pem("CERTIFICATE", der);
    std::string url_safe = base64(der);
    std::ranges::replace(url_safe, '+', '-');
    std::ranges::replace(url_safe, '/', '_');
    std::string form = escaped(text, "\n+/=", "%");
    std::ranges::replace(form, ' ', '+');
    Policy plain;
    plain.allowed_forms = {Form::der, Form::pem, Form::base64};
    for (const std::string& wrapped :
         {escaped(text, " \n+/=", "%"), "Hash=00;Cert=\"" + escaped(text, " \n", "%") + "\"",
          escaped(text, " \n+/=-", "%"), form, escaped(base64(der), "+/=", "%"), base64(ascii(text)),
          base64(ascii(base64(der))), url_safe, ":" + base64(der) + ":", "Client-Cert: :" + base64(der) + ":",
          R"({"a":")" + escaped(text, "\n+", "\\u00") + "\"}", escaped(text, "\n", "&#x", ";")}) {
        BOOST_TEST(hex_of(must(load_certificate(wrapped)).der()) == hex_of(der), wrapped);
        BOOST_TEST(code_of(load_certificate(wrapped, plain)) == "unsupported", wrapped);
    }
    BOOST_TEST(outcomes(":" + base64(der) + ":, :" + base64(der) + ":") == "certificate certificate");
    BOOST_TEST(mentions(complaint(base64(ascii(base64(ascii(text))))), "only one wrapping"));
    BOOST_TEST(mentions(complaint(base64(ascii(escaped(text, " \n", "%")))), "two wrappings"));
    std::string spaced = text;
    std::ranges::replace(spaced, '+', ' ');
    BOOST_TEST(mentions(complaint(spaced), "put the + back"));
}

BOOST_AUTO_TEST_CASE(a_policy_narrows_the_forms_down_to_der) {
    const PublicKey key = public_key(witness("P-256").spki());
    const std::vector<std::pair<Form, Bytes>> inputs{{Form::der, copy(key.der())},
                                                     {Form::pem, ascii(key.to_pem())},
                                                     {Form::base64, ascii(hex_of(key.der()))},
                                                     {Form::jwk, ascii(must(to_jwk(key)))},
                                                     {Form::openssh, ascii(must(to_openssh(key)))}};
    for (const auto& allowed : inputs) {
        Policy policy;
        policy.allowed_forms = {allowed.first};
        for (const auto& [form, input] : inputs)
            BOOST_TEST(code_of(load_public_key(input, policy)) == (form == allowed.first ? "ok" : "unsupported"));
        BOOST_TEST(code_of(load_certificate(pkcs7(certificate()), policy)) == "unsupported");
        BOOST_TEST(code_of(load_private_key(must(to_openssh_private(private_key("P-256"))).reveal(), policy)) ==
                   "unsupported");
    }
}

BOOST_AUTO_TEST_CASE(a_raw_key_is_read_only_on_request) {
    const Bytes point = key_bits("P-256");
    for (const Bytes& input : {point, ascii(hex_of(point) + "\n"), ascii(base64(point))}) {
        BOOST_TEST(mentions(complaint(input), "with ReadOptions::raw"));
        BOOST_TEST(hex_of(read_one(input, {.raw = {{"P-256"}}}).as<PublicKey>()->der()) ==
                   hex_of(witness("P-256").spki()));
        BOOST_TEST(outcomes(input, {.raw = {{"P-384"}}}) == "malformed");
    }
    const Object seed = read_one(witness("ED25519").string("priv"), {.raw = {{"Ed25519", true}}});
    BOOST_TEST(hex_of(must(seed.as<PrivateKey>()->to_der())) == hex_of(witness("ED25519").pkcs8()));
    BOOST_TEST(outcomes(point, {.raw = {{"RSA"}}}) == "unsupported");
}

BOOST_AUTO_TEST_CASE(leniency_reads_five_faults_and_verifies_the_bytes_as_they_are) {
    const Bytes n = witness("RSA").number("n");
    const Bytes padded_key = rsa_spki(tlv(2, Bytes{0, 0} + n), integer(65537));
    const Bytes request_v2 = Signing().sign(sequence(integer(1), name("a"), witness("ED25519").spki(), tagged(0, {})));
    Policy lenient;
    lenient.lenient = true;
    for (const Bytes& der :
         {certificate({.extensions = {extension("2.5.29.54", integer(0), tlv(1, {1}))}}),
          certificate({.version = tagged(0, tlv(2, {0, 2}))}), certificate({.version = hex("a08103 020102")}),
          certificate() + Bytes(300), certificate() + Bytes(3, 0xFF), request_v2}) {
        BOOST_TEST(mentions(complaint(der), "ReadOptions::lenient reads it"));
        const Object object = read_one(der, {.lenient = true});
        BOOST_TEST(ids(check(object)) == "der.lenient");
        BOOST_TEST(verify(*object.as<SignedObject>()).verified);
        BOOST_TEST(object.as<SignedObject>()->extensions().size() < 2);
    }
    BOOST_TEST(hex_of(must(load_public_key(certificate({.key = padded_key}), lenient)).der()) ==
               hex_of(witness("RSA").spki()));
    BOOST_TEST(code_of(load_certificate(certificate() + Bytes(300) + Bytes{1}, lenient)) == "trailing-data");
    BOOST_TEST(code_of(load_public_key(padded_key, lenient)) == "rejected");
}

BOOST_AUTO_TEST_CASE(a_key_that_was_read_leniently_is_der_with_its_parameters) {
    const auto ways = [](const auto& number) {
        const auto& dsa = witness("DSA");
        const Bytes group = sequence(number(dsa.number("p")), integer(dsa.number("q")), integer(dsa.number("g")));
        return std::vector{spki(algorithm(id::dsa, group), integer(dsa.number("pub"))),
                           spki(algorithm(id::dsa, group), number(dsa.number("pub"))),
                           spki(algorithm(id::dsa, group), null()),
                           spki(algorithm(id::pss, sequence(tagged(2, number(Bytes{32})))), key_bits("RSA")),
                           spki(algorithm("2.999", sequence(number(Bytes{1}))), {0x02, 0x02, 0x00, 0x01})};
    };
    const auto padded = ways([](const Bytes& magnitude) { return tlv(2, Bytes{0, 0} + magnitude); });
    const auto sound = ways([](const Bytes& magnitude) { return integer(magnitude); });
    for (std::size_t i = 0; i < padded.size(); ++i) {
        const Object object = read_one(certificate({.key = padded[i]}), {.lenient = true});
        BOOST_TEST(hex_of(must(object.public_key()).der()) == hex_of(sound[i]));
        BOOST_TEST(mentions(ids(check(object)), "der.lenient"));
        Policy policy;
        policy.blocklists.push_back(
            must(Blocklist::from_bytes(ascii(hex_of(must(public_key(sound[i]).fingerprint()))))));
        BOOST_TEST(mentions(ids(check(object, policy)), "key.blocked"));
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
