"""verify, sign, signature and keynote."""
import base64
import hashlib

from support.tool import ToolTest, integer, sequence


class Signatures(ToolTest):
    def test_a_certificate_is_verified_against_its_issuer(self):
        ca = self.make_certificate(self.make_key("ec"), "ca.pem")
        leaf = self.make_certificate(self.make_key("ed25519"), "leaf.pem", "-CA", ca, "-CAkey", "ec.key")
        self.assertIn("not path validation", self.keycodec("verify", leaf, "--issuer", ca).out)
        self.assertIn("not path validation", self.keycodec("check", "--issuer", ca, leaf).out)
        self.assertIn("not verified", self.keycodec("check", leaf).out)
        self.assertTrue(self.records("verify", leaf, "--issuer", "ec.key")[0]["verified"])
        self.assertIn("not self-issued, so give the key of its issuer", self.keycodec("verify", leaf, status=1).out)

        other = self.make_key("ec", "other.key")
        record, = self.records("verify", leaf, "--issuer", other, "--allow", "signature.invalid", status=1)
        self.assertFalse(record["verified"])
        self.assertIn("no signature", self.keycodec("verify", other, status=2).out)

    def test_a_broken_issuer_never_falls_back_to_the_own_key(self):
        ca = self.make_certificate(self.make_key("ec"), "ca.pem")
        self.assertNotIn("verified", self.keycodec("verify", ca, "--issuer", "missing", status=2).out)
        run = self.keycodec("verify", ca, "--issuer", "missing", "--issuer", ca, status=2)
        self.assertIn("verified", run.out)
        self.assertIn("missing: cannot open", run.err)

    def test_detached_signatures_are_exchanged_with_openssl(self):
        data, key = self.write("data", "text"), self.make_key("rsa")
        salt = ["-sigopt", "rsa_padding_mode:pss", "-sigopt", "rsa_pss_saltlen:7"]
        for ours, theirs in [(["--algorithm", "sha256WithRSAEncryption"], ["-sha256"]),
                             (["--algorithm", "rsassa-pss", "--hash", "sha384", "--salt-length", "7"],
                              ["-sha384", *salt])]:
            self.keycodec("sign", data, "--key", key, *ours, "-o", "ours", "--force")
            self.openssl("dgst", *theirs, "-prverify", key, "-signature", "ours", data)
            self.write("theirs", self.openssl("dgst", *theirs, "-sign", key, data))
            self.keycodec("verify", data, "--key", key, "--signature", "theirs", *ours)
            self.assertEqual(self.rules("verify", key, "--key", key, "--signature", "theirs", *ours, status=1),
                             ["signature.invalid"])

    def test_a_digest_stands_for_the_data(self):
        self.write("digest", hashlib.sha256(b"text").digest())
        for kind, algorithm in [("rsa", "RS256"), ("ec", "ES256")]:
            words = ["--digest", "--key", self.make_key(kind), "--algorithm", algorithm]
            self.keycodec("sign", "digest", *words, "-o", "ours", "--force")
            self.openssl("dgst", "-sha256", "-prverify", kind + ".key", "-signature", "ours", stdin=b"text")
            self.keycodec("verify", "digest", "--signature", "ours", *words)
            self.keycodec("verify", "-", "--signature", "ours", *words, stdin=bytes(32), status=1)

    def test_a_digest_that_does_not_fit_is_wrong_usage(self):
        self.write("signature", bytes(64))
        for kind, algorithm, digest, words in [("ec", "ES256", bytes(20), "has 20 octets, and one of SHA-256 has 32"),
                                               ("ec", "ES256", b"0" * 64 + b"  -\n", "in binary"),
                                               ("ed25519", "Ed25519", bytes(64), "takes the whole message")]:
            for command in (["sign"], ["verify", "--signature", "signature"]):
                run = self.keycodec(*command, "-", "--digest", "--key", self.make_key(kind), "--algorithm", algorithm,
                                    stdin=digest, status=2)
                self.assertIn(words, run.err)
        self.assertIn("--signature", self.keycodec("verify", "signature", "--digest", status=2).err)

    def test_a_signature_to_convert_may_be_text(self):
        raw = b"\x7b\xef\xff" * 21 + b"\x01"
        der = sequence(integer(int.from_bytes(raw[:32], "big")), integer(int.from_bytes(raw[32:], "big")))
        for given, form, wanted in [(raw, "der", der), (der, "raw", raw)]:
            plain = base64.b64encode(given).decode()
            for text in (plain.encode(), base64.encodebytes(given), base64.urlsafe_b64encode(given).rstrip(b"="),
                         given.hex().encode(), f'"{plain}"\r\n'.encode("utf-16"), plain.encode("utf-8-sig")):
                self.assertEqual(self.keycodec("signature", "-", "--to", form, "--curve", "P-256", stdin=text).stdout,
                                 wanted)
        words = ["signature", "-", "--to", "der", "--curve", "P-256"]
        first = base64.urlsafe_b64encode(raw)
        for text in (b"vault:v1:" + base64.b64encode(raw), b'{"Signature": "%s"}' % first, first * 2, first + b" {}"):
            self.assertIn("without a prefix or JSON", self.keycodec(*words, stdin=text, status=2).err)
        self.assertIn("in that form already", self.keycodec(*words, stdin=base64.b64encode(der), status=2).err)
        as_long_as_r_and_s = base64.b64encode(bytes(range(48)))
        self.assertRegex(self.keycodec(*words, stdin=as_long_as_r_and_s, status=2).err, "text is decoded.* 48 octets")
        back = ["signature", "-", "--to", "raw", "--curve", "P-256"]
        self.assertIn("in that form already", self.keycodec(*back, stdin=raw, status=2).err)

    def test_signing_refuses_what_the_policy_does(self):
        words = ["sign", "-", "--key", self.make_key("rsa"), "--algorithm"]
        self.assertIn("strength.broken-hash", self.keycodec(*words, "md5WithRSAEncryption", status=1).err)
        self.assertEqual(len(self.keycodec(*words, "RSA-MD5", "--allow", "strength.broken-hash").stdout), 256)
        self.assertIn("key-mismatch", self.keycodec(*words, "Ed25519", status=1).err)
        self.assertIn("no signature algorithm", self.keycodec(*words, "rot13", status=2).err)
        self.assertIn("RSASSA-PSS only", self.keycodec(*words, "RSA-SHA256", "--hash", "sha1", status=2).err)
        self.assertIn("PS256 fixes its own", self.keycodec(*words, "PS256", "--hash", "sha384", status=2).err)
        self.assertEqual(len(self.keycodec(*words, "RSASSA-PSS", "--hash", "sha384").stdout), 256)

    def test_a_signature_goes_between_der_and_raw(self):
        der, raw = sequence(integer(1), integer(2**255)), (1).to_bytes(32, "big") + (2**255).to_bytes(32, "big")
        self.assertEqual(self.keycodec("signature", "-", "--to", "raw", "--curve", "P-256", stdin=der).stdout, raw)
        self.assertEqual(self.keycodec("signature", "-", "--to", "der", "--curve", "p-256", stdin=raw).stdout, der)
        run = self.keycodec("signature", "-", "--to", "der", "--curve", "P-384", stdin=raw, status=2)
        self.assertIn("take 96", run.err)

    def test_every_assertion_of_a_file_is_signed_and_verified(self):
        key = self.make_key("rsa")
        principal = self.keycodec("convert", key, "--to", "keynote-base64", "--dialect", "libkeynote").out.strip()
        assertion = f'Authorizer: "{principal}"\nLicensees: "bob"\n'
        words = ["keynote", "sign", self.write("a.kn", assertion + "\n" + assertion), "--algorithm", "sig-rsa-sha1-hex"]
        signed = self.keycodec(*words, "--key", key).stdout
        records = self.records("keynote", "verify", "-", stdin=signed)
        self.assertEqual([(one["verified"], one["dialect"]) for one in records], [(True, "libkeynote")] * 2)
        crlf = signed.replace(b"\n", b"\r\n")
        self.assertIn("CRLF", self.keycodec("keynote", "verify", "-", stdin=crlf, status=1).out)
        self.keycodec("verify", "-", "--issuer", key, stdin=signed, status=2)
        run = self.keycodec(*words, "--key", self.make_key("rsa", "other.key"), status=1)
        self.assertIn("not the Authorizer's", run.err)
        self.assertEqual(run.out, "")
