#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(jwk_test)

std::string base64url(const Bytes& bytes) {
    std::string text = base64(bytes);
    std::erase_if(text, [](char c) { return c == '=' || c == '\n'; });
    std::ranges::replace(text, '+', '-');
    std::ranges::replace(text, '/', '_');
    return text;
}

std::string member(const std::string& name, const Bytes& value) {
    return ",\"" + name + "\":\"" + base64url(value) + "\"";
}

std::string ec_jwk(const std::string& more = "") {
    const Witness& key = witness("P-256");
    return R"({"kty":"EC","crv":"P-256")" + member("x", key.number("qx", 32)) + member("y", key.number("qy", 32)) +
           more + "}";
}

std::string rsa_jwk(const std::string& more = "", const Bytes& before_n = {}) {
    return R"({"kty":"RSA")" + member("n", before_n + witness("RSA").number("n")) + R"(,"e":"AQAB")" + more + "}";
}

BOOST_AUTO_TEST_CASE(what_providers_send_is_read_with_a_warning) {
    const std::string standard = replaced(base64(witness("RSA").number("n")), "\n", "");
    const std::string chain = replaced(base64(certificate({.key = witness("RSA").spki()})), "\n", "");
    const std::string in_certificate = R"({"kty":"RSA","x5c":[")" + chain + R"("]})";
    for (const std::string& jwk :
         {R"({"kty":"RSA","e":"AQAB","n":")" + standard + "\"}", in_certificate,
          rsa_jwk(R"(,"d":null,"kid":null,"key_ops":null)"), replaced(rsa_jwk(), "RSA\"", "RSA-HSM\"")}) {
        BOOST_TEST(fired(ascii(jwk)) == "jwk.irregular", jwk);
        BOOST_TEST(hex_of(must(load_public_key(jwk)).der()) == hex_of(witness("RSA").spki()));
        const Object object = read_one(jwk);
        BOOST_TEST(fired(ascii(must(to_jwk(must(object.public_key()), *object.jwk())))) == "");
    }
    BOOST_TEST(outcomes(replaced(in_certificate, "RSA\",", R"(EC","crv":"P-256",)")) == "malformed");
    BOOST_TEST(outcomes(replaced(in_certificate, "RSA\",", R"(RSA","e":"Aw",)")) == "malformed");
    BOOST_TEST(outcomes(replaced(rsa_jwk(), "AQAB", "AQAB=")) == "malformed");
    const std::string koblitz = must(to_jwk(public_key(witness("secp256k1").spki())));
    BOOST_TEST(fired(ascii(replaced(koblitz, "secp256k1", "P-256K"))) == "jwk.irregular");
}

BOOST_AUTO_TEST_CASE(ml_dsa_is_an_algorithm_key_pair) {
    const Bytes octets(1312, 7);
    const std::string jwk = R"({"alg":"ML-DSA-44","kty":"AKP")" + member("pub", octets) + "}";
    const Object object = read_one(jwk);
    const PublicKey key = must(object.public_key());
    BOOST_TEST(hex_of(key.der()) == hex_of(spki(algorithm(id::ml_dsa_44), octets)));
    BOOST_TEST(must(to_jwk(key, *object.jwk())) == jwk);
    BOOST_TEST(must(jwk_thumbprint(key)) == base64url(must(must(DigestAlgorithm::find("SHA-256")).digest(ascii(jwk)))));
    BOOST_TEST(code_of(to_jwk(key, {.alg = "ML-DSA-65"})) == "malformed");
    BOOST_TEST(outcomes(replaced(jwk, "DSA-44", "DSA-65")) == "malformed");
    BOOST_TEST(outcomes(replaced(jwk, R"("alg":"ML-DSA-44",)", "")) == "malformed");

    const std::string with_seed = replaced(jwk, "}", member("priv", Bytes(32, 1)) + "}");
    BOOST_TEST(mentions(load_public_key(with_seed).error().message(), "private key"));
    const PrivateKey seeded = must(PrivateKey::from_octets(key.algorithm().value(), Secret(tlv(0x80, Bytes(32, 1)))));
    BOOST_TEST(hex_of(must(read_one(with_seed).as<PrivateKey>()->secret())) == hex_of(must(seeded.secret())));
    if (!seeded.public_key()) return;  // before OpenSSL 3.5
    BOOST_TEST(mentions(fired(ascii(with_seed)), "private-key.mismatch"));
    const Object again = read_one(std::string(text_of(must(to_private_jwk(seeded)).reveal())));
    BOOST_TEST(hex_of(must(again.as<PrivateKey>()->to_raw())) == hex_of(Bytes(32, 1)));
}

BOOST_AUTO_TEST_CASE(the_thumbprint_of_rfc_8037) {
    const std::string jwk = R"({"kty":"OKP","crv":"Ed25519","x":"11qYAYKxCrfVS_7TyWQHOg7hcvPapiMlrwIaaPcHURo"})";
    BOOST_TEST(must(jwk_thumbprint(must(load_public_key(jwk)))) == "kPrK_qmxVWaYVA9wwBF6Iuo3vVzz7TxHCTwXBygrS4k");
}

BOOST_AUTO_TEST_CASE(each_kind_of_key_is_written_and_read_back) {
    BOOST_TEST(must(to_jwk(public_key(witness("P-256").spki()))) == ec_jwk());
    for (const char* kind :
         {"RSA", "RSA-3-primes", "P-256", "P-521", "secp256k1", "X25519", "X448", "ED25519", "ED448"}) {
        const Secret jwk = must(to_private_jwk(private_key(kind)));
        BOOST_TEST(fired(copy(jwk.reveal())).find("jwk") == std::string::npos, kind);
        BOOST_TEST(hex_of(must(must(load_private_key(jwk.reveal())).to_der())) == hex_of(witness(kind).pkcs8()), kind);
    }
    for (const char* kind : {"RSA-PSS", "DSA", "sect233k1"})
        BOOST_TEST(code_of(to_private_jwk(private_key(kind))) == "unsupported");
}

BOOST_AUTO_TEST_CASE(alg_use_and_key_ops_must_fit_the_key_and_each_other) {
    for (const char* fits :
         {R"(,"alg":"ES256","use":"sig","key_ops":["verify"])", R"(,"alg":"ECDH-ES")", R"(,"alg":"new")"})
        BOOST_TEST(fired(ascii(ec_jwk(fits))) == "", fits);
    for (const char* odd :
         {R"(,"alg":"ES384")", R"(,"alg":"HS256")", R"(,"alg":"none")", R"(,"alg":"ES256","use":"enc")",
          R"(,"use":"sig","key_ops":["deriveKey"])", R"(,"key_ops":["verify","verify"])"})
        BOOST_TEST(fired(ascii(ec_jwk(odd))) == "jwk.algorithm-mismatch", odd);
}

BOOST_AUTO_TEST_CASE(numbers_and_certificates_are_held_to_the_key) {
    const auto x5c = [](const char* kind) {
        return R"(,"x5c":[")" + base64(certificate({.key = witness(kind).spki()})) + "\"]";
    };
    BOOST_TEST(fired(ascii(rsa_jwk("", {0}))) == "jwk.number-length");
    BOOST_TEST(fired(ascii(rsa_jwk(x5c("RSA")))) == "");
    BOOST_TEST(fired(ascii(rsa_jwk(x5c("P-256")))) == "jwk.certificate-mismatch");
    BOOST_TEST(fired(ascii(ec_jwk(member("d", witness("P-256#2").number("priv", 32))))) == "private-key.mismatch");
}

BOOST_AUTO_TEST_CASE(an_rsa_key_without_its_primes_is_completed) {
    const Witness& key = witness("RSA");
    const std::string only_d = rsa_jwk(member("d", key.number("d")));
    BOOST_TEST(fired(ascii(only_d)) == "private-key.incomplete");
    BOOST_TEST(hex_of(must(must(load_private_key(only_d)).to_der())) == hex_of(key.pkcs8()));
    BOOST_TEST(fired(ascii(rsa_jwk(member("d", with_bit_flipped(key.number("d"), 99))))) ==
               "private-key.incomplete private-key.mismatch");
    BOOST_TEST(outcomes(only_d, {.limits = {.work = 1000}}) == "limit");
}

BOOST_AUTO_TEST_CASE(one_bad_key_does_not_stop_a_set_and_bad_json_does) {
    const auto set = [](const std::string& middle, const std::string& end = "]}") {
        return outcomes(R"({"a":["keys"],"keys":[)" + ec_jwk() + "," + middle + "," + rsa_jwk() + end);
    };
    BOOST_TEST(set(R"({"kty":"oct","k":"AA"})") == "public-key unsupported public-key");
    BOOST_TEST(set(ec_jwk(R"(,"\u0078":"AA")")) == "public-key malformed public-key");
    BOOST_TEST(set(rsa_jwk(R"(,"p":"AQ")")) == "public-key malformed public-key");
    BOOST_TEST(set("{nonsense}") == "public-key malformed");
    BOOST_TEST(set(std::string(99, '[')) == "public-key limit");
    BOOST_TEST(set("1", "") == "public-key malformed truncated");
    BOOST_TEST(set(ec_jwk(), R"(],"keys":[]})") == "public-key public-key public-key malformed");
    BOOST_TEST(outcomes(replaced(rsa_jwk(), "AQAB", "AQ=B")) == "malformed");
    BOOST_TEST(outcomes(ec_jwk() + "\n" + ec_jwk() + " x") == "public-key public-key malformed");
}

BOOST_AUTO_TEST_CASE(a_key_is_picked_from_a_set_by_its_kid) {
    const auto set_with = [](const std::string& last) {
        return JwkSet::load(R"({"keys":[)" + ec_jwk(R"(,"kid":"a")") + "," + ec_jwk(R"(,"kid":"b","alg":"RS256")") +
                            "," + last + "]}");
    };
    const JwkSet set = must(set_with(R"({"kty":"new"})"));
    BOOST_TEST(hex_of(must(set.find("a")).key.der()) == hex_of(witness("P-256").spki()));
    BOOST_TEST(code_of(set.find("b")) == "rejected");
    BOOST_TEST(code_of(set.find("c")) == "absent");
    BOOST_TEST(code_of(must(set_with(rsa_jwk(R"(,"kid":"a")"))).find("a")) == "ambiguous");
    BOOST_TEST(mentions(set_with(R"({"kty":"oct","k":"AA"})").error().message(), "private key"));
    BOOST_TEST(code_of(JwkSet::load(pem("PUBLIC KEY", witness("RSA").spki()))) == "unsupported");
    BOOST_TEST(code_of(JwkSet::load("hello")) == "unrecognized");
}

BOOST_AUTO_TEST_CASE(members_stay_text_and_no_secret_reaches_a_public_key) {
    const Object source = read_one(ec_jwk(member("d", witness("P-256").number("priv", 32)) +
                                          R"(,"kid":"\",\"d\":\"\n","key_ops":["sign"],"pin":"1234","exp":7)"));
    BOOST_TEST(must(to_jwk(must(source.public_key()), *source.jwk())) ==
               ec_jwk(R"(,"kid":"\",\"d\":\"\u000a","key_ops":["verify"],"exp":7)"));
    BOOST_TEST(code_of(to_jwk(must(source.public_key()), {.others = R"({"d":"AA"})"})) == "malformed");
}

BOOST_AUTO_TEST_CASE(joses_names_are_held_to_their_keys) {
    const auto found = [](const char* name, const char* kind) {
        return find_jose_algorithm(name, public_key(witness(kind).spki()));
    };
    BOOST_TEST(must(found("EdDSA", "ED448")).name() == "Ed448");
    BOOST_TEST(must(found("ES512", "P-521")).name() == "ecdsa-with-SHA512");
    BOOST_TEST(must(must(found("PS384", "RSA")).pss_parameters()).salt_length == 48);
    BOOST_TEST(code_of(found("ES256", "P-384")) == "rejected");
    BOOST_TEST(code_of(found("HS256", "RSA")) == "absent");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
