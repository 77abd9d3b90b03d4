"""Arguments arrive as they were typed, and none that matters is ignored."""
import base64
import re

from support.tool import ED25519_KEY, ToolTest


class Arguments(ToolTest):
    def setUp(self):
        super().setUp()
        self.key = self.make_key("ec")
        self.certificate = self.make_certificate(self.key, "cert.pem")

    def refused(self, *words, **options):
        run = self.keycodec(*words, status=2, **options)
        self.assertEqual(run.out, "")
        return run.err

    def test_an_empty_value_is_refused_where_it_would_skip_a_check_or_move_the_output(self):
        detached = ["--key", self.key, "--algorithm", "ecdsa-with-SHA256"]
        for *words, option in [["verify", self.certificate, *detached, "--signature"],
                               ["check", self.certificate, "--issuer"], ["check", self.certificate, "--kea-params"],
                               ["check", self.certificate, "--min-strength"],
                               ["convert", self.key, "--to", "pkcs8", "--output"],
                               ["convert", self.key, "--to", "pkcs8", "--encrypt", "--new-password-file"]]:
            self.assertIn("empty", self.refused(*words, option, ""))
            self.assertIn("empty", self.refused(*words, option + "=", "--profile", "current"))

    def test_harmless_uses_keep_working(self):
        self.keycodec("convert", self.key, "--to", "spki", "--password-file", "", "--force", "--named-curve")
        self.keycodec("inspect", self.key, "--profile", "ecc-2008", "--allow", "der.ber")
        self.keycodec("verify", self.certificate, "--hash", "", "--salt-length", "")

    def test_an_option_that_would_be_ignored_is_refused_or_applied(self):
        self.assertIn("--signature", self.refused("verify", self.certificate, "--hash", "SHA-384"))
        self.assertIn("no rules", self.refused("inspect", self.certificate, "--deny", "der.ber"))
        sha1 = self.make_certificate(self.key, "sha1.pem", "-sha1")
        for rule in ["strength.weak-hash", "key-usage.absent-in-ca"]:
            self.assertEqual(self.rules("verify", sha1, "--deny", rule, status=1), [rule])

    def test_standard_input_is_named_once(self):
        for first, second in [("-", "-"), ("/dev/stdin", "-"), ("-", "/dev/fd/0")]:
            said = self.refused("sign", first, "--key", second, "--algorithm", "ecdsa-with-SHA256",
                                stdin=self.read(self.key))
            self.assertIn("standard input", said)
        self.assertIn("standard input", self.refused("check", "-", "--issuer", "-"))

    def test_a_word_is_not_changed_on_the_way(self):
        names = ["[doc]", "[]", "[a,b]", "++", "{}", "\x01", "--version", "-h", "--", "rules"]
        for name in names:
            self.write(name, ED25519_KEY)
        run = self.keycodec("check", "--json", *names[:6], "--", *names[6:])
        self.assertEqual(len(run.out.splitlines()), len(names))
        self.assertEqual([record["file"] for record in self.records("check", *names[:6])], names[:6])
        self.keycodec("convert", "[doc]", "--to", "spki", "-o", "[out]")
        self.assertIn(b"PUBLIC KEY", self.read("[out]"))
        self.keycodec("--", "--version", status=2)

    def test_a_number_is_decimal(self):
        self.assertEqual(self.rules("check", self.key, "--min-strength", "0200", status=1), ["strength.below-minimum"])
        self.keycodec("check", self.key, "--min-strength", "0128")
        for word in ["-1", "1e2", "128.5", "9" * 30]:
            self.refused("check", self.key, "--min-strength", word)

    def test_the_advice_about_a_signature_works(self):
        data, rsa = self.write("data", "hello"), self.make_key("rsa")
        salted = self.openssl("dgst", "-sha256", "-sign", rsa, "-sigopt", "rsa_padding_mode:pss", "-sigopt",
                              "rsa_pss_saltlen:max", data)
        words = ["verify", data, "--key", rsa, "--algorithm", "RSASSA-PSS", "--signature", self.write("sig", salted)]
        self.keycodec(*words, *re.search(r"--salt-length \d+", self.keycodec(*words, status=1).out)[0].split())

        words = ["verify", data, "--key", self.key, "--algorithm", "ecdsa-with-SHA256", "--signature"]
        der = self.openssl("dgst", "-sha256", "-sign", self.key, data)
        raw = self.keycodec("signature", "-", "--to", "raw", "--curve", "P-256", stdin=der).stdout
        for other in (raw, base64.encodebytes(der)):
            advice = re.search(r"`(.*)`", self.keycodec(*words, self.write("FILE", other), status=1).out)[1]
            self.run_program("bash", "-c", "rm -f OUT; " + advice.replace("keycodec", self.tool))
            self.keycodec(*words, "OUT")

    def test_a_password_file_from_windows_opens_what_openssl_and_we_made_from_it(self):
        for contents in (b"sesame\r\n", b"\xef\xbb\xbfsesame\r\n"):
            password = self.write("password", contents)
            theirs = self.openssl("pkey", "-in", self.key, "-aes128", "-passout", "file:password")
            typed = self.openssl("pkey", "-in", self.key, "-aes128", "-passout", "pass:sesame")
            ours = self.keycodec("convert", self.key, "--to", "pkcs8", "--encrypt", "--password-file", password).stdout
            self.keycodec("check", "-", "--password-file", password, stdin=theirs + typed + ours)
            self.openssl("pkey", "-passin", "pass:sesame", stdin=ours)
