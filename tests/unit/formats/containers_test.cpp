// OpenSSH and PKCS #12 from inside. tests/cli/forms_test.py holds them to their own programs.
#include <openssl/crypto.h>

#include "support/testing.hpp"

namespace test {
BOOST_AUTO_TEST_SUITE(containers_test)

Bytes ssh_string(const Bytes& bytes) { return Bytes{0, 0, 0, static_cast<std::uint8_t>(bytes.size())} + bytes; }
Bytes ssh_blob(const Bytes& more = {}) {
    return ssh_string(ascii("ssh-ed25519")) + ssh_string(key_bits("ED25519")) + more;
}

BOOST_AUTO_TEST_CASE(lines_have_options_markers_and_comments) {
    const std::string key = "ssh-ed25519 " + base64(ssh_blob());
    const std::string options = R"(command="a \" ssh-rsa AAAA",no-pty)";
    const Object entry = read_one("# keys\n\n" + options + " " + key + " my  laptop\r\n");
    BOOST_TEST((entry.ssh()->options == options && entry.ssh()->comment == "my  laptop" && entry.line() == 3U));
    BOOST_TEST(must(to_openssh(*entry.ssh())) == options + " " + key + " my  laptop\n");
    BOOST_TEST(outcomes("@cert-authority *.example " + key + "\nnonsense\nssh-new AAAAA1gtMQ==\nssh-rsa " +
                        base64(ssh_blob())) == "public-key unrecognized unsupported malformed");
    BOOST_TEST(outcomes("ssh-ed25519 " + base64(ssh_blob({0}))) == "trailing-data");
    BOOST_TEST(outcomes(key + " " + std::string(2000, 'a'), {.limits = {.object_bytes = 1000}}) == "limit");
    BOOST_TEST(code_of(load_public_key("@revoked host " + key)) == "unsupported");
}

BOOST_AUTO_TEST_CASE(what_a_line_says_of_its_key_is_a_finding) {
    const std::string key = "ssh-ed25519 " + base64(ssh_blob());
    const std::string sk = "sk-ssh-ed25519@openssh.com";
    const Bytes sk_blob = ssh_string(ascii(sk)) + ssh_string(key_bits("ED25519")) + ssh_string(ascii("ssh:"));
    BOOST_TEST(fired(ascii(key)) == "");
    BOOST_TEST(fired(ascii("@revoked * " + key)) == "ssh.restricted ssh.revoked");
    for (const std::string& line : {"no-pty " + key, "@cert-authority * " + key, sk + " " + base64(sk_blob)}) {
        Findings remarks;
        must(load_public_key(line, {}, &remarks));
        BOOST_TEST(ids(remarks) == "ssh.restricted", line);
    }
}

BOOST_AUTO_TEST_CASE(a_key_is_read_only_in_its_armour_and_with_its_padding) {
    BOOST_TEST(outcomes(ssh_blob()) == "unrecognized");
    const Bytes section =
        Bytes(8) + ssh_blob(ssh_string(witness("ED25519").string("priv") + key_bits("ED25519"))) + ssh_string({});
    const auto file = [&](const Bytes& padding) {
        const Bytes bytes = ascii("openssh-key-v1") + Bytes{0} + ssh_string(ascii("none")) + ssh_string(ascii("none")) +
                            ssh_string({}) + Bytes{0, 0, 0, 1} + ssh_string(ssh_blob()) + ssh_string(section + padding);
        BOOST_TEST(outcomes(bytes) == "unrecognized");
        return pem("OPENSSH PRIVATE KEY", bytes);
    };
    BOOST_TEST(outcomes(file({1, 2, 3, 4, 5})) == "private-key");
    BOOST_TEST(outcomes(file({1, 2, 3, 4, 4})) == "malformed");
}

BOOST_AUTO_TEST_CASE(a_comment_stays_a_comment) {
    const PublicKey key = public_key(witness("ED25519").spki());
    std::string other = pem("PUBLIC KEY", witness("RSA").spki());
    const std::string line = must(to_openssh(key, "a\n" + must(to_openssh(key)) + other));
    BOOST_TEST(std::ranges::count(line, '\n') == 1);
    BOOST_TEST(same_key(must(load_public_key(line)), key));
}

BOOST_AUTO_TEST_CASE(private_keys_are_written_and_read_back) {
    for (const char* kind : {"RSA", "P-256", "P-521", "ED25519"}) {
        const Secret file = must(to_openssh_private(private_key(kind), "me"));
        BOOST_TEST(fired(copy(file.reveal())) == "", kind);
        BOOST_TEST(hex_of(must(must(load_private_key(file.reveal())).to_der())) == hex_of(witness(kind).pkcs8()), kind);
    }
    const Bytes sealed = copy(must(to_openssh_private(private_key("ED25519"), "", Secret("pw"))).reveal());
    BOOST_TEST(outcomes(sealed) == "password-required");
    BOOST_TEST(outcomes(sealed, with_password("pw", {.kdf_iterations = 400'000})) == "limit");
    BOOST_TEST(outcomes(sealed, with_password("pw")) == "private-key");
    BOOST_TEST(code_of(to_openssh_private(private_key("X25519"))) == "unsupported");
}

BOOST_AUTO_TEST_CASE(a_container_gives_nothing_out_unless_its_mac_holds) {
    const Bytes own = certificate();
    const auto leaf = must(Certificate::from_der(own));
    const auto other = must(Certificate::from_der(certificate({.key = witness("RSA").spki()})));
    const Bytes file = must(to_pkcs12(private_key("ED25519"), {other, leaf}, Secret("pw")));
    const auto objects = read_all(file, with_password("pw"));
    BOOST_REQUIRE(objects.size() == 3);
    BOOST_TEST(hex_of(must(objects[0]).as<Certificate>()->der()) == hex_of(own));
    BOOST_TEST(must(objects[2]).as<PrivateKey>()->was_encrypted());
    BOOST_TEST(outcomes(with_bit_flipped(file, 4000), with_password("pw")) == "wrong-password");
    BOOST_TEST(outcomes(file, with_password("pw", {.kdf_iterations = 1'000'000})) == "limit");
    BOOST_TEST(code_of(load_certificate(file)) == "limit");
    BOOST_TEST(code_of(to_pkcs12(private_key("ED25519"), {other}, Secret("pw"))) == "rejected");
}

BOOST_AUTO_TEST_CASE(bags_nest_up_to_the_limit) {
    const auto container = [](int depth) {
        const auto data = [](const Bytes& der) {
            return sequence(oid("1.2.840.113549.1.7.1"), tagged(0, octets(der)));
        };
        Bytes bags = sequence(sequence(oid("1.2.840.113549.1.12.10.1.1"), tagged(0, witness("P-256").pkcs8())));
        for (int i = 0; i < depth; ++i) bags = sequence(sequence(oid("1.2.840.113549.1.12.10.1.6"), tagged(0, bags)));
        return sequence(integer(3), data(sequence(data(bags))));
    };
    BOOST_TEST(outcomes(container(2)) == "private-key");
    BOOST_TEST(outcomes(container(20)) == "limit");
}

BOOST_AUTO_TEST_CASE(an_old_cipher_warns_and_is_never_loaded_into_a_callers_context) {
    const Bytes three_keys = witness("P-256").encrypted("SHA1", "DES-EDE3-CBC", "pw");
    BOOST_TEST(ids(check(read_one(three_keys, with_password("pw")))) == "");
    const std::string old = witness("P-256").traditional_pem("DES-EDE-CBC", "pw");
    BOOST_TEST(ids(check(read_one(old, with_password("pw")))) == "strength.weak-encryption");

    const std::unique_ptr<OSSL_LIB_CTX, void (*)(OSSL_LIB_CTX*)> library(OSSL_LIB_CTX_new(), OSSL_LIB_CTX_free);
    ReadOptions options = with_password("pw");
    const std::string single = replaced(old, "DES-EDE-CBC", "DES-CBC");
    BOOST_TEST(outcomes(single, options) == "wrong-password");
    options.crypto = make_crypto_context(library.get());
    BOOST_TEST(outcomes(single, options) == "unsupported");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace test
