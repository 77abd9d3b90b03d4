// An input has one reading: a key that another program could find is never passed over.
#include <map>

#include "intake/recognise/formats.hpp"
#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(second_key_test)

std::string as_text(const Bytes& bytes) { return std::string(text_of(bytes)); }
std::string key_pem(const char* kind) { return pem("PUBLIC KEY", witness(kind).spki()); }
std::string key_line(const char* kind) { return must(to_openssh(public_key(witness(kind).spki()))); }
std::string unended(const std::string& line) { return line.substr(0, line.size() - 1); }
std::string key_digits(const char* kind) { return unended(key_line(kind).substr(key_line(kind).find(' ') + 1)); }

std::string key_jwk(const char* kind, const std::string& more = "") {
    return unended(must(to_jwk(public_key(witness(kind).spki())))) + more + "}";
}

std::string in_json(const std::string& text) { return '"' + replaced(text, "\n", "\\n") + '"'; }

std::string in_utf16(const std::string& text) {
    std::string wide;
    for (const char c : text) wide += {c, '\0'};
    return wide;
}

// By the name of each format: its first label, or its form.
std::map<std::string, std::string> samples() {
    const auto dsa = [](const char* name) { return integer(witness("DSA").number(name)); };
    const auto data = [](const Bytes& der) { return sequence(oid("1.2.840.113549.1.7.1"), tagged(0, octets(der))); };
    const Bytes bag = sequence(oid("1.2.840.113549.1.12.10.1.1"), tagged(0, witness("P-256").pkcs8()));
    std::map<std::string, std::string> all{
        {"OPENSSH PRIVATE KEY", std::string(text_of(must(to_openssh_private(private_key("P-256"))).reveal()))},
        {"jwk", key_jwk("P-256") + "\n"},
        {"openssh", key_line("P-256")},
        {"keynote", "rsa-hex:" + hex_of(key_bits("RSA")) + "\n"}};
    for (const auto& [label, der] : std::map<std::string, Bytes>{
             {"CERTIFICATE", certificate()},
             {"X509 CRL", crl()},
             {"CERTIFICATE REQUEST", request()},
             {"PKCS7", pkcs7(certificate())},
             {"PKCS12", sequence(integer(3), data(sequence(data(sequence(bag)))))},
             {"PUBLIC KEY", witness("P-256").spki()},
             {"RSA PUBLIC KEY", key_bits("RSA")},
             {"DSA PUBLIC KEY", sequence(dsa("pub"), dsa("p"), dsa("q"), dsa("g"))},
             {"PRIVATE KEY", witness("P-256").pkcs8()},
             {"ENCRYPTED PRIVATE KEY", witness("P-256").encrypted("SHA256", "AES-128-CBC", "pw")},
             {"RSA PRIVATE KEY", witness("RSA").traditional()},
             {"EC PRIVATE KEY", witness("P-256").traditional()},
             {"DSA PRIVATE KEY", witness("DSA").traditional()},
             {"EC PARAMETERS", oid(id::p256)},
             {"DSA PARAMETERS", witness("DSA").parameters()},
             {"X9.42 DH PARAMETERS", witness("DHX").parameters()},
             {"DH PARAMETERS", witness("DH").parameters()}})
        all[label] = pem(label, der);
    return all;
}

// A format that is added without a sample fails here.
template <class Test>
void for_each_format(const Test& test) {
    const std::map<Form, const char*> texts{{Form::jwk, "jwk"}, {Form::openssh, "openssh"}, {Form::keynote, "keynote"}};
    const auto all = samples();
    for (const intake::Format* format : intake::all_formats()) {
        const std::string name(format->scan != nullptr ? texts.at(format->form.value()) : format->labels.front());
        BOOST_TEST_CONTEXT(name) { test(all.at(name)); }
    }
}

bool is_loaded(const std::string& input, const Policy& policy = {}) {
    return load_public_key(input, policy) || load_certificate(input, policy) || load_request(input, policy) ||
           load_private_key(input, policy, with_password("pw").password) || JwkSet::load(input, policy);
}

// Whether `check` would exit with 0 and not have seen the second key.
bool passes_over(const std::string& input, const char* second) {
    for (const auto& object : read_all(input, with_password("pw"))) {
        if (!object || worst_level(check(*object)) == Level::error) return false;
        const auto key = object->public_key();
        if (key && same_key(*key, public_key(witness(second).spki()))) return false;
    }
    return true;
}

BOOST_AUTO_TEST_CASE(no_format_hides_a_second_key) {
    for_each_format([](const std::string& sample) {
        BOOST_TEST(passes_over(sample, "P-384"));
        for (const std::string& second :
             {key_pem("P-384"), key_line("P-384"), as_text(witness("P-384").spki()) + "\n"}) {
            const std::string even = second + (second.size() % 2 == 0 ? "\n" : "");
            for (const std::string& input :
                 {sample + second, second + sample, concat("\xFF\xFE\n", even, in_utf16("\n" + sample)),
                  concat(sample, std::string(200'000, '\n'), second)}) {
                BOOST_TEST(!passes_over(input, "P-384"), printable(input.substr(0, 600)));
                BOOST_TEST(!is_loaded(input), printable(input.substr(0, 600)));
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(no_format_is_let_through_by_a_fault_or_an_empty_list) {
    Policy no_forms;
    no_forms.allowed_forms.emplace();
    for_each_format([&](const std::string& sample) {
        BOOST_TEST(!is_loaded(sample, no_forms));
        BOOST_TEST(!is_loaded(sample.substr(0, sample.size() / 2)));
    });
}

BOOST_AUTO_TEST_CASE(every_format_is_charged_for_each_repeat) {
    Policy policy;
    policy.limits.work = 5000;
    for_each_format([&](const std::string& sample) {
        std::string repeated;
        while (repeated.size() / 16 < policy.limits.work - 100) repeated += sample;
        const auto key = load_private_key(repeated, policy, with_password("pw").password);
        BOOST_TEST((code_of(key) == "limit" || mentions(key.error().message(), "more than one private key")));
    });
}

BOOST_AUTO_TEST_CASE(der_does_not_hide_text) {
    for (const std::string& text : {"\n" + key_pem("P-384"), "\n" + key_line("P-384")}) {
        const Fields fields{.extensions = {extension("2.999", ascii(text), {})}};
        BOOST_TEST(outcomes(certificate(fields)) == "certificate ambiguous");
        BOOST_TEST(code_of(load_certificate(certificate(fields))) == "ambiguous");
        BOOST_TEST(code_of(load_request(request(fields))) == "ambiguous");
        BOOST_TEST(code_of(load_certificate(pem("CERTIFICATE", certificate(fields)))) == "ok");
        BOOST_TEST(code_of(load_public_key(spki(algorithm(id::unknown), ascii(text)),
                                           allowing("key.unknown-algorithm"))) == "ambiguous");
    }
}

BOOST_AUTO_TEST_CASE(what_only_openssl_or_ssh_keygen_would_read_is_refused) {
    const Bytes other = witness("P-384").spki();
    const std::string own = key_pem("P-256");
    const std::string digits = key_digits("P-384");
    const std::string block =
        "---- BEGIN SSH2 PUBLIC KEY ----\n@\n" + key_digits("P-256") + "\n---- END SSH2 PUBLIC KEY ----\n";
    BOOST_TEST(is_loaded(replaced(block, "@", "Comment: a\\\nb")));
    for (const std::string& input :
         {"\x3F\x10" + as_text(other).substr(1) + "\n" + own, own + "\x3F\x10" + as_text(other).substr(1),
          std::string("\x07\x02\1\1\0\xA4\0\0RSA2\0\2\0\0\n", 17) + own, concat(digits, "\nx: END \n", own),
          replaced(block, "@", "Comment: a\r" + digits + "\rx: END "),
          "ecdsa-sha2-nistp384 AA\vAA" + digits.substr(4) + "\n" + own,
          concat("ecdsa-sha2-nistp384", std::string(100'000, ' '), digits, "\n", own),
          replaced(own, "-----\nMFkwEw", "-----\nMFkwEw\n\n"),
          replaced(own, "-----\nM", "-----\nComment: " + key_line("P-384") + "\nM"),
          replaced(own, "END PUBLIC KEY", "END " + unended(key_line("ED25519")) + " "),
          "#\r# a\r" + unended(key_line("P-256")) + "\r#" + std::string(70'000, ' ') + "\n" + key_line("P-384"),
          "%23 " + key_line("P-384") + replaced(own, "\nM", "%0AM"),
          R"({"a":)" + in_json(own) + "," + replaced(key_jwk("P-384"), "kty", "k\\u0074y").substr(1)})
        BOOST_TEST(!is_loaded(input), printable(input.substr(0, 600)));
}

BOOST_AUTO_TEST_CASE(a_repeat_a_comment_and_prose_are_harmless) {
    const std::string own = key_pem("P-256");
    for (const std::string& input :
         {own + key_line("P-256"), key_line("P-256") + own, own + key_jwk("P-256"),
          key_jwk("P-256", R"(,"value":)" + in_json(own)),
          key_jwk("P-256", R"(,"pem":)" + in_json(pem("CERTIFICATE", certificate({.key = witness("P-256").spki()})))),
          key_jwk("P-256", R"(,"copy":)" + key_jwk("P-256")), " # " + key_line("P-384") + key_line("P-256"),
          "Such as ssh-rsa " + key_digits("RSA").substr(0, 100) + "...\n" + own,
          "# Or paste after -----BEGIN PUBLIC KEY-----\n" + key_line("P-256")}) {
        BOOST_TEST(fired(ascii(input)) == "", input);
        BOOST_TEST(code_of(load_public_key(input)) == "ok", input);
    }
    const std::string secret = pem("PRIVATE KEY", witness("P-256").pkcs8());
    BOOST_TEST(code_of(load_private_key(secret + own + key_line("P-256"))) == "ok");
    BOOST_TEST(code_of(load_private_key(secret + key_pem("P-384"))) == "ambiguous");
}

BOOST_AUTO_TEST_CASE(a_repeat_may_stand_far_from_its_key) {
    std::string keys;
    std::string blocks;
    for (const char* kind : {"P-256", "P-384", "RSA", "ED25519"}) {
        keys += (keys.empty() ? "" : ",") + key_jwk(kind);
        blocks += (blocks.empty() ? "" : ",") + in_json(key_pem(kind));
    }
    BOOST_TEST(code_of(JwkSet::load(R"({"keys":[)" + keys + R"(],"pem":[)" + blocks + "]}")) == "ok");
    BOOST_TEST(code_of(JwkSet::load(R"({"pem":[)" + blocks + R"(],"keys":[)" + keys + "]}")) == "ok");
    const std::string issuer = pem("CERTIFICATE", certificate());
    BOOST_TEST(code_of(load_private_key(pem("PRIVATE KEY", witness("P-256").pkcs8()) + issuer + issuer + issuer +
                                        key_line("P-256"))) == "ok");
}

BOOST_AUTO_TEST_CASE(a_line_with_a_marker_or_options_is_no_repeat) {
    for (const std::string& before : {std::string("@revoked * "), std::string("@revoked *,a: "),
                                      std::string("command=\"x\" "), "restrict" + std::string(300, ' ')}) {
        BOOST_TEST(code_of(load_public_key(key_pem("P-256") + before + key_line("P-256"))) == "ambiguous", before);
        BOOST_TEST(code_of(load_public_key(before + key_line("P-256") + key_pem("P-256"))) != "ok", before);
    }
    BOOST_TEST(code_of(load_public_key(key_pem("P-256") + "For SSH: " + key_line("P-256"))) == "ok");
}

BOOST_AUTO_TEST_CASE(another_request_for_the_same_key_is_no_repeat) {
    std::string hidden = "\xFF\xFE\n" + pem("CERTIFICATE REQUEST", request({.extensions = {ca()}}));
    hidden.resize((hidden.size() + 1) / 2 * 2, '\n');
    const auto loaded = load_request(hidden + in_utf16("\n" + pem("CERTIFICATE REQUEST", request())));
    BOOST_TEST(code_of(loaded) == "ambiguous");
    BOOST_TEST(mentions(to_string(loaded.error()), "a PEM block stands in text that is not read as one"));
    BOOST_TEST(must(loaded.error().place().line) == 2U);
}

BOOST_AUTO_TEST_CASE(a_line_with_a_second_key_has_a_finding) {
    const std::string own = unended(key_line("P-256"));
    for (const std::string& line :
         {own + " laptop" + key_line("P-384"), "a,\"b " + unended(key_line("P-384")) + " \" " + own,
          own + " " + replaced(key_pem("P-384"), "\n", " ")}) {
        BOOST_TEST(fired(ascii(line), allowing("ssh.restricted")) == "ssh.second-key", line);
        BOOST_TEST(code_of(load_public_key(line)) == "rejected");
    }
    BOOST_TEST(fired(copy(must(to_openssh_private(private_key("P-256"), unended(key_line("P-384")))).reveal())) ==
               "ssh.second-key");
    BOOST_TEST(fired(ascii(own + " " + own)) == "");
}

BOOST_AUTO_TEST_CASE(a_jwk_carries_no_other_key_and_no_secret) {
    const std::string secret(text_of(must(to_private_jwk(private_key("P-256"))).reveal()));
    const std::string number = secret.substr(secret.find(R"("d":)") + 4, 45);
    for (const std::string& member :
         {R"(,"k\u0065ys":[)" + key_jwk("P-384") + "]", R"(,"a":{"b":[)" + secret + "]}",
          R"(,"a":)" + replaced(secret, R"("kty":"EC",)", ""), R"(,"a":)" + in_json(replaced(secret, "\"", "\\\"")),
          R"(,"kid":)" + in_json(key_line("P-384")), R"(,"a":)" + in_json(replaced(key_pem("P-384"), "-", "\\u002d")),
          R"(,"a":)" + in_json(pem("PRIVATE KEY", witness("P-256").pkcs8())), R"(,"a":{"d":)" + number + "}",
          R"(,"D":)" + number, R"(,"seed":)" + number, R"(,"a":)" + in_json(base64(witness("P-256").pkcs8())),
          R"(,"a":)" + in_json(base64(witness("P-256").traditional()) + " and more"),
          R"(,"a":)" + in_json(hex_of(witness("P-256").traditional())),
          R"(,"a":)" + in_json(base64(ascii(pem("PRIVATE KEY", witness("P-256").pkcs8()))))}) {
        BOOST_TEST(outcomes(key_jwk("P-256", member)) == "ambiguous", member);
        BOOST_TEST(!JwkSet::load(R"({"keys":[)" + key_jwk("RSA") + "," + key_jwk("P-256", member) + "]}"), member);
    }
    BOOST_TEST(mentions(load_public_key(key_jwk("P-256", R"(,"seed":)" + number)).error().message(), "of a secret"));
    BOOST_TEST(outcomes(R"({"keys":[)" + key_jwk("P-256") + R"(],"more":)" + key_jwk("P-384") + "}") ==
               "public-key ambiguous");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
