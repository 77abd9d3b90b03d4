"""What the library issues, as OpenSSL, GnuTLS and Java see it."""
import unittest

from support.manual import page
from support.tool import EXAMPLES
from support.witnesses import HAS_KEYTOOL, ISSUER, WitnessTest

CA = EXAMPLES / "ca"
PSS = ["-algorithm", "RSA-PSS", "-pkeyopt", "rsa_pss_keygen_md:sha384", "-pkeyopt", "rsa_pss_keygen_mgf1_md:sha384",
       "-pkeyopt", "rsa_pss_keygen_saltlen:48"]
UNKNOWN_TO_OPENSSL = ("dsa-with-sha384", "dsa-with-sha512", "dsaWithRIPEMD160", "sha512-2", "ecdsa-with-SHA3-")  # 3.0


class Algorithms(WitnessTest):
    def setUp(self):
        super().setUp()
        self.make_key("ec", "leaf.key")
        self.write("dsa-group", self.openssl("genpkey", "-genparam", "-algorithm", "DSA", "-pkeyopt", "pbits:2048",
                                             "-pkeyopt", "qbits:256"))
        for kind, options in {"rsa": ["-algorithm", "RSA"], "pss": PSS, "dsa": ["-paramfile", "dsa-group"],
                              "p256": ["-algorithm", "EC", "-pkeyopt", "group:P-256"],
                              "p384": ["-algorithm", "EC", "-pkeyopt", "group:P-384"],
                              "p521": ["-algorithm", "EC", "-pkeyopt", "group:P-521"],
                              "ed25519": ["-algorithm", "ED25519"], "ed448": ["-algorithm", "ED448"]}.items():
            self.write(kind, self.openssl("genpkey", *options))

    def for_each_kind_of_key(self, judge):
        for kind in ("rsa", "pss", "dsa", "p256", "p384", "p521", "ed25519", "ed448"):
            with self.subTest(kind):
                self.run_program(ISSUER, kind)
                judge(kind)

    def test_openssl_and_gnutls_accept_the_default_for_each_kind_of_key(self):
        def judge(kind):
            self.assert_we_accept()
            self.assert_openssl_accepts()
            if kind != "dsa":  # GnuTLS refuses DSA, in its own certificates too
                self.assert_gnutls_accepts()

        self.for_each_kind_of_key(judge)

    @unittest.skipUnless(HAS_KEYTOOL, ".ci/run installs keytool")
    def test_keytool_does_too(self):
        self.for_each_kind_of_key(lambda kind: self.assert_keytool_accepts())

    def test_openssl_accepts_every_algorithm_that_it_knows(self):
        keys = {"ecdsa": "p256", "rsa": "rsa", "ed25519": "ed25519", "ed448": "ed448", "dsa": "dsa"}
        names = [name for name in self.run_program(ISSUER).out.split()
                 if not name.lower().startswith(("ml-dsa", "slh-dsa", "md2", "md5"))]
        self.assertGreater(len(names), 25)
        for name in names:
            with self.subTest(name):
                self.run_program(ISSUER, next(key for word, key in keys.items() if word in name.lower()), name)
                self.assert_we_accept()
                if not name.startswith(UNKNOWN_TO_OPENSSL):
                    self.assert_openssl_accepts()


class Example(WitnessTest):
    def ca(self, file, *words):
        return self.write(file, self.run_program(CA, *words).stdout)

    def setUp(self):
        super().setUp()
        self.ca("root.pem", "root", self.make_key("rsa"), "C=NL, O=Example\\, Inc., CN=Root")
        self.ca("request.pem", "request", self.make_key("ec"), "CN=a.example", "DNS:a.example", "IP:192.0.2.1")
        for file in ("leaf.pem", "revoked.pem"):
            self.ca(file, "issue", "root.pem", "rsa.key", "request.pem")
        self.ca("crl.pem", "crl", "root.pem", "rsa.key", "revoked.pem")

    def test_its_four_commands(self):
        self.assert_we_accept()
        self.assert_openssl_accepts()
        self.assert_gnutls_accepts()
        self.openssl("verify", "-CAfile", "root.pem", "-verify_hostname", "a.example", "-verify_ip", "192.0.2.1",
                     "-purpose", "sslserver", "leaf.pem")

    def test_a_crl_without_entries_has_no_list(self):
        self.ca("crl.pem", "crl", "root.pem", "rsa.key")
        self.assertIn(b"No Revoked Certificates", self.openssl("crl", "-in", "crl.pem", "-text"))
        self.assert_we_accept()

    def test_it_copies_a_requests_names_and_nothing_else(self):
        self.openssl("req", "-new", "-key", "ec.key", "-subj", "/", "-out", "greedy", "-addext",
                     "subjectAltName=otherName:1.3.6.1.4.1.311.20.2.3;UTF8:ann@a.example",
                     "-addext", "basicConstraints=critical,CA:TRUE", "-addext", "extendedKeyUsage=codeSigning")
        text = self.openssl("x509", "-text", "-in", self.ca("leaf.pem", "issue", "root.pem", "rsa.key", "greedy"))
        self.assertRegex(text, rb"Alternative Name: critical\s+othername: UPN::?ann@a.example")
        self.assertIn(b"CA:FALSE", text)
        self.assertNotIn(b"Code Signing", text)

    def test_it_prints_nothing_but_the_reason_for_what_it_refuses(self):
        other = self.make_certificate("ec.key", "other.pem")
        for words, status, reason in [
                (["root", "ec.key", "C=Netherlands"], 1, "name.irregular"),
                (["request", "ec.key", "CN=a", "a.example"], 1, "start it with DNS:"),
                (["issue", "root.pem", "ec.key", "request.pem"], 1, "not the issuer's key"),
                (["issue", "leaf.pem", "ec.key", "request.pem"], 1, "certificate.issuer-not-ca"),
                (["crl", "root.pem", "rsa.key", other], 2, "other.pem"), (["root", "missing", "CN=a"], 2, "missing"),
                (["issue", "root.pem", "rsa.key"], 2, "usage")]:
            run = self.run_program(CA, *words, status=status)
            self.assertIn(reason, run.err)
            self.assertEqual(run.out, "")

    def test_an_ocsp_response_is_accepted(self):
        for file, status in [("leaf.pem", "good"), ("revoked.pem", "revoked")]:
            self.openssl("ocsp", "-issuer", "root.pem", "-cert", file, "-reqout", "asked")
            self.write("answer", self.run_program(EXAMPLES / "responder", "root.pem", "rsa.key", "crl.pem",
                                                  "asked").stdout)
            run = self.run_program("openssl", "ocsp", "-reqin", "asked", "-respin", "answer", "-CAfile", "root.pem",
                                   "-issuer", "root.pem", "-resp_text")
            self.assertEqual(run.err, "Response verify OK\n")
            self.assertIn("Cert Status: " + status, run.out)
            self.assertIn("Verifying OCSP Response: Success", self.run_program(
                "ocsptool", "--verify-response", "--load-signer", "root.pem", "--infile", "answer").out)

    def test_drafts_prints_what_the_page_shows(self):
        printed = self.run_program(EXAMPLES / "drafts", stdin=self.read("ec.key")).out.splitlines()
        self.assertEqual(len(printed), 3)
        self.assertEqual([line for line in printed if line not in page("docs/issuing.md")], [])
