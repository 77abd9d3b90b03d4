#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(keynote_rules_test)

using keynote::Assertion;
using keynote::Dialect;

std::string body_for(const std::string& principal) {
    return "KeyNote-Version: 2\nAuthorizer: ME\nLocal-Constants: ME = \"" + principal +
           "\"\nLicensees: \"bob\" # a friend\n";
}

std::string body_by(const std::string& key, Dialect dialect = Dialect::rfc2792) {
    return body_for(
        must(keynote::Principal::from_key(public_key(witness(key).spki()))).to_string(keynote::Encoding::hex, dialect));
}

keynote::Verdict judged(const std::string& text, const Policy& policy = {}) {
    return keynote::verify(*read_one(text).as<Assertion>(), policy);
}

Result<Assertion> signed_here(const std::string& text, const std::string& name, const std::string& key = "RSA",
                              std::optional<Dialect> dialect = {}) {
    return keynote::sign(must(Assertion::parse(text)), name, private_key(key), allowing("strength.broken-hash"),
                         dialect);
}

std::string with_signature(const std::string& body, const std::string& name, const Bytes& value) {
    return body + "Signature: \"" + name + ":" + (name.ends_with("64") ? base64(value) : hex_of(value)) + "\"\n";
}

// As RFC 2792 §4.2 and libkeynote each would, with OpenSSL alone.
std::string signed_by_openssl(const std::string& body, const std::string& name, const char* hash,
                              Dialect dialect = Dialect::rfc2792) {
    const Bytes message = ascii(body + name + ":");
    const Witness& key = witness("RSA");
    return with_signature(body, name,
                          dialect == Dialect::rfc2792 ? octets(key.sign(hash, message))
                                                      : key.pad_and_sign(octets(digest(hash, message))));
}

BOOST_AUTO_TEST_CASE(a_certificates_key_says_whether_sig_x509_is_rsa_or_dsa) {
    for (const std::string key : {"RSA", "DSA"}) {
        const std::string body = body_for("x509-hex:" + hex_of(certificate({.key = witness(key).spki()})));
        for (const std::string hash : {"sha1", "sha256", "sha512", "ripemd160"}) {
            const std::string name = "sig-x509-" + hash + "-hex";
            const std::string ours(must(signed_here(body, name, key)).text());
            BOOST_TEST((judged(ours).verified && !judged(replaced(ours, "bob", "eve")).verified), name);
            if (key == "DSA" && hash == "ripemd160") continue;  // OpenSSL 3.5 will not make that one
            const Bytes value = witness(key).sign(hash.c_str(), ascii(body + name + ":"));
            BOOST_TEST(judged(with_signature(body, name, octets(value))).verified, name);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_callers_lists_apply_to_an_authorizer) {
    Policy policy;
    policy.blocklists = {must(Blocklist::from_bytes(witness("RSA").spki()))};
    BOOST_TEST(fired(ascii(signed_by_openssl(body_by("RSA"), "sig-rsa-sha256-hex", "sha256")), policy) ==
               "key.blocked");
}

BOOST_AUTO_TEST_CASE(each_rsa_algorithm_signs_and_verifies_in_each_dialect) {
    for (const Dialect dialect : {Dialect::rfc2792, Dialect::libkeynote}) {
        for (const std::string hash : {"md5", "sha1", "sha256", "sha512"}) {
            for (const std::string encoding : {"-hex", "-base64"}) {
                const std::string name = std::string("sig-rsa-").append(hash).append(encoding);
                BOOST_TEST_INFO_SCOPE(name << " " << to_string(dialect));
                const std::string theirs = signed_by_openssl(body_by("RSA", dialect), name, hash.c_str(), dialect);
                const keynote::Verdict outcome = judged(theirs, allowing("strength.broken-hash"));
                BOOST_TEST((outcome.verified && outcome.dialect == dialect));
                BOOST_TEST(mentions(verdict(judged(replaced(theirs, "friend", "fiend"))), "signature.invalid"));
                BOOST_TEST(replaced(std::string(must(signed_here(body_by("RSA", dialect), name)).text()),
                                    "\\\n        ", "") == theirs);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(dsa_is_the_same_in_both_dialects) {
    for (const std::string name : {"sig-dsa-sha1-hex", "sig-dsa-sha1-base64"}) {
        const std::string body = body_by("DSA");
        const std::string theirs = with_signature(body, name, witness("DSA").sign("SHA1", ascii(body + name + ":")));
        BOOST_TEST((judged(theirs).verified && !judged(theirs).dialect));
        BOOST_TEST(verdict(judged(replaced(theirs, "bob", "eve"))) == "signature.invalid strength.weak-hash");
        for (const Dialect dialect : {Dialect::rfc2792, Dialect::libkeynote})
            BOOST_TEST(keynote::verify(must(signed_here(body, name, "DSA", dialect))).verified);
    }
}

BOOST_AUTO_TEST_CASE(the_dialect_follows_the_key_unless_it_is_chosen) {
    BOOST_TEST(
        (keynote::verify(must(signed_here(body_by("RSA"), "sig-rsa-sha256-hex", "RSA", Dialect::libkeynote))).dialect ==
         Dialect::libkeynote));
}

BOOST_AUTO_TEST_CASE(a_certificate_may_be_the_authorizer) {
    const std::string body = body_for("x509-base64:" + base64(certificate({.key = sound_key("RSA")})));
    for (const char* name : {"sig-rsa-sha256-hex", "sig-x509-sha256-hex"})
        BOOST_TEST(verdict(judged(signed_by_openssl(body, name, "SHA256"))) == "verified");
    BOOST_TEST(verdict(judged(signed_by_openssl(body_by("RSA"), "sig-x509-sha256-hex", "SHA256"))) ==
               "signature.unknown-algorithm");
}

BOOST_AUTO_TEST_CASE(the_algorithms_name_is_signed_as_it_is_written) {
    const std::string upper = signed_by_openssl(body_by("RSA"), "SIG-RSA-SHA256-HEX", "SHA256");
    BOOST_TEST(verdict(judged(upper)) == "verified");
    BOOST_TEST(verdict(judged(replaced(upper, "SIG-RSA", "sig-rsa"))) == "signature.invalid");
    BOOST_TEST(verdict(judged("# not signed\n" + upper + "# nor this\n")) == "verified");
}

BOOST_AUTO_TEST_CASE(changed_line_ends_fail_and_are_named_as_the_cause) {
    const std::string text(must(signed_here(body_by("RSA"), "sig-rsa-sha256-hex")).text());
    const std::string crlf = replaced(text, "\n", "\r\n");
    BOOST_TEST(verdict(judged(crlf)) == "signature.invalid");
    BOOST_TEST(mentions(judged(crlf).findings.at(0).message, "changed to CRLF"));
    BOOST_TEST(!mentions(judged(replaced(crlf, "bob", "eve")).findings.at(0).message, "CRLF"));

    const std::string signed_with_crlf(must(signed_here(crlf, "sig-rsa-sha256-hex")).text());
    BOOST_TEST(verdict(judged(signed_with_crlf)) == "verified");
    BOOST_TEST(mentions(judged(replaced(signed_with_crlf, "\r", "")).findings.at(0).message, "changed to LF"));
}

BOOST_AUTO_TEST_CASE(only_a_key_with_a_signature_validates) {
    const std::string name = "sig-rsa-sha256-hex";
    const std::string body = body_by("RSA");
    BOOST_TEST(verdict(judged(body)) == "keynote.unsigned");
    BOOST_TEST(verdict(judged(body + "Signature: # to come\n")) == "keynote.unsigned");
    BOOST_TEST(!judged(body, allowing("keynote.unsigned")));
    for (const std::string& other :
         {body_for("binary-hex:00"), body_for("POLICY"), replaced(body, "Authorizer: ME", "Authorizer: YOU")}) {
        BOOST_TEST(verdict(judged(signed_by_openssl(other, name, "SHA256"))) == "keynote.signer-not-a-key");
        BOOST_TEST(ids(signed_here(other, name).error().findings()) == "keynote.signer-not-a-key");
    }
    BOOST_TEST(verdict(judged(signed_by_openssl(body_by("DSA"), name, "SHA256"))) == "signature.key-mismatch");
    BOOST_TEST(verdict(judged(with_signature(body, name, {1, 2}))) == "signature.invalid signature.malformed");
    BOOST_TEST(verdict(judged(body + "Signature: \"" + name + ":zz\"")) == "signature.malformed");
    BOOST_TEST(verdict(judged(body + "Signature: \"" + name + "\"")) == "signature.unknown-algorithm");
    BOOST_TEST(verdict(judged(signed_by_openssl(body, "sig-rsa-md5-hex", "MD5"))) == "strength.broken-hash");
    BOOST_TEST(fired(ascii(signed_by_openssl(body, "sig-rsa-sha1-hex", "SHA1"))) == "strength.weak-hash");
}

BOOST_AUTO_TEST_CASE(signing_takes_the_authorizers_key_and_completes_the_text) {
    const std::string body = body_by("RSA");
    BOOST_TEST(ids(signed_here(body, "sig-rsa-sha256-hex", "RSA#2").error().findings()) == "signature.key-mismatch");
    BOOST_TEST(code_of(signed_here(body, "sig-dsa-sha1-hex")) == "rejected");
    BOOST_TEST(code_of(signed_here(body, "sig-rsa-sha3-hex")) == "unsupported");
    const std::string expected(must(signed_here(body, "sig-rsa-sha256-hex:")).text());
    for (const std::string& text : {body + "signature:\n", body.substr(0, body.size() - 1), expected})
        BOOST_TEST(must(signed_here(text, "sig-rsa-sha256-hex")).text() == expected);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
