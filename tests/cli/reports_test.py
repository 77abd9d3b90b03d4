"""inspect, check, compare and the catalogues."""
import hashlib
import unittest

from support.tool import (ED25519_KEY, ROOTS, ToolTest, bits, integer, key_usage, oid, sequence, tlv,
                          unsigned_certificate)


class Reports(ToolTest):
    def test_json_describes_a_certificate(self):
        key = self.make_key("ec")
        file = self.make_certificate(key, "ca.pem", "-addext", "keyUsage=critical,keyCertSign")
        digest = hashlib.sha256(self.openssl("pkey", "-in", key, "-pubout", "-outform", "DER")).hexdigest()
        self.assertEqual(self.records("check", file), [{
            "file": "ca.pem", "index": 0, "kind": "certificate",
            "subject": "O=Example, CN=ca.pem", "issuer": "O=Example, CN=ca.pem",
            "key": {"algorithm": "EC", "oid": "1.2.840.10045.2.1", "curve": "secp256r1", "bits": 256,
                    "security_bits": 128, "spki_sha256": digest},
            "signature": {"algorithm": "ecdsa-with-SHA256", "oid": "1.2.840.10045.4.3.2"},
            "key_usage": ["keyCertSign"], "ca": True, "findings": []}])
        text = self.keycodec("inspect", file).out
        for fact in ["ca.pem: certificate, CA", "EC secp256r1", "128 bits of security", "keyCertSign", digest]:
            self.assertIn(fact, text)

    def test_a_bad_object_stops_nothing_and_the_highest_status_wins(self):
        refused = self.write("refused.der", unsigned_certificate(extensions=key_usage(0xA0)))
        cut = self.write("cut.der", unsigned_certificate()[:110])
        first, second, third = self.records("check", cut, refused, "-", stdin=ED25519_KEY, status=2)
        self.assertEqual((first["error"]["code"], first["error"]["path"], first["error"]["offset"]),
                         ("truncated", "tbsCertificate.subjectPublicKeyInfo.subjectPublicKey", 101))
        self.assertEqual(second["findings"][0] | {"message": ""}, {
            "rule": "key-usage.not-allowed", "level": "error", "message": "", "reference": "RFC 9295 §3",
            "path": "tbsCertificate.extensions[0]"})
        self.assertEqual((third["file"], third["findings"]), ("-", []))
        text = self.keycodec("check", "--quiet", cut, refused, "-", stdin=ED25519_KEY, status=2).out
        self.assertIn("3 objects: 1 fine, 1 with errors, 1 unreadable", text)
        self.assertNotIn("public-key", text)

    def test_options_change_the_policy(self):
        file = self.write("a.der", unsigned_certificate(extensions=key_usage(0x82)))
        self.assertEqual(self.rules("check", file), [])
        strict = ["key-usage.crl-sign-without-ca"]
        self.assertEqual(self.rules("check", "--deny", strict[0], file, status=1), strict)
        self.assertEqual(self.rules("check", file, "--profile", "ecc-2008", status=1), strict)
        self.assertEqual(self.rules("check", "--allow", strict[0], file, "--profile", "ecc-2008"), [])
        self.assertEqual(self.rules("check", file, "--min-strength", "129", status=1), ["strength.below-minimum"])
        self.assertEqual(self.records("check", file, "--limit", "nesting=2", status=2)[0]["error"]["code"], "limit")
        off_curve = self.write("key.der", ED25519_KEY.replace(b"\0\3\0", b"\0\2\0"))
        self.assertEqual(self.rules("check", off_curve, "--thorough", status=1), ["key.not-canonical"])

    def test_wrong_usage_is_named(self):
        for words, cause in [(["check"], "FILE is required"), (["frobnicate"], "frobnicate"), ([], "Usage"),
                             (["check", "-", "--allow", "no.such"], 'no rule "no.such"'),
                             (["check", "-", "--allow", "der.ber", "--deny", "der.ber"], "both"),
                             (["check", "-", "--min-strength", "-1"], "min-strength"),
                             (["check", "-", "--limit", "nesting=x"], "NAME=N"),
                             (["check", "-", "--profile", "new"], "profile"), (["rules", "no.such"], "no rule")]:
            with self.subTest(words):
                self.assertIn(cause, self.keycodec(*words, status=2).err)

    def test_text_from_the_input_cannot_drive_the_terminal_or_break_json(self):
        file = self.write("\x1b[2J\"\udcff.der", unsigned_certificate(subject=b'\x1b[31m"\n\xff\xc3\xa9'))
        for command, status in (("inspect", 0), ("check", 1)):
            text = self.keycodec(command, file, status=status).stdout.decode()
            self.assertNotIn("\x1b", text)
            self.assertIn('\\x1b[31m"\\x0a\\xffé', text)
        record, = self.records("inspect", file)
        self.assertEqual((record["file"], record["subject"]), ('\x1b[2J"\ufffd.der', 'CN=\\x1b[31m"\\x0a\\xffé'))

    def test_no_report_shows_a_secret(self):
        key = self.make_key("ed25519")
        seed = self.openssl("pkey", "-in", key, "-outform", "DER")[-32:]
        for words in (["inspect"], ["check"], ["inspect", "--json"]):
            text = self.keycodec(*words, key).out
            self.assertIn("private-key", text)
            self.assertNotIn(seed[:6].hex(), text.replace(":", "").lower())

    @unittest.skipUnless(ROOTS, "the Mozilla roots are not installed")
    def test_the_root_store_is_read_whole_and_each_root_verifies_against_itself(self):
        self.assertEqual([record["kind"] for record in self.records("check", *ROOTS)], ["certificate"] * len(ROOTS))
        self.assertEqual([record["verified"] for record in self.records("verify", *ROOTS)], [True] * len(ROOTS))
        store = self.write("store.pem", b"".join(root.read_bytes() for root in ROOTS))
        self.assertIn(f"{len(ROOTS)} objects", self.keycodec("check", store, "--issuer", store).out)

    def test_compare_says_whether_a_key_belongs_to_a_certificate(self):
        key, other = self.make_key("ec"), self.make_key("ec", "other.key")
        file = self.make_certificate(key, "cert.pem")
        self.assertIn("the same", self.keycodec("compare", key, file).out)
        self.assertEqual(self.records("compare", other, file, status=1), [{"a": other, "b": file, "same": False}])
        self.keycodec("compare", self.write("a", "binary-hex:41"), self.write("b", "binary-base64:QQ=="))
        self.keycodec("compare", "a", key, status=1)
        self.assertEqual(self.records("compare", key, "missing", status=2)[0]["error"]["code"], "io")

        rsa = self.openssl("rsa", "-in", self.make_key("rsa"), "-traditional", "-outform", "DER")
        broken = self.write("broken.der", rsa[:-1] + bytes([rsa[-1] ^ 1]))
        self.assertIn("private-key.mismatch", self.keycodec("compare", broken, "rsa.key", status=1).err)

    def test_the_kea_domain_identifier_comes_from_dsa_parameters(self):
        group = sequence(integer(23), integer(11), integer(4))
        digest = hashlib.sha1(group).digest()
        domain = bytes(a ^ b for a, b in zip(digest, digest[10:]))
        dsa = self.write("dsa.der", sequence(sequence(oid("1.2.840.10040.4.1"), group), bits(integer(9))))
        self.assertEqual(self.keycodec("kea-domain-id", dsa).out, domain.hex() + "\n")

        def kea(own, y):
            return sequence(sequence(oid("2.16.840.1.101.2.1.1.22"), tlv(4, own)), bits(y))

        for own, y, status in [(domain, 9, 0), (bytes(10), 9, 1), (domain, 23, 1)]:
            self.keycodec("check", "-", "--kea-params", dsa, stdin=kea(own, y.to_bytes(128, "big")), status=status)
        mended = self.keycodec("convert", "-", "--to", "spki", "--der", stdin=kea(domain, integer(9)))
        self.assertEqual(mended.stdout, kea(domain, (9).to_bytes(128, "big")))
        self.assertIn("DSA parameters", self.keycodec("kea-domain-id", "-", stdin=ED25519_KEY, status=2).err)

    def test_the_catalogues_and_the_help(self):
        self.assertEqual(self.records("rules", "ec.explicit-curve", "--profile", "pkalgs-2000")[0]["level"], "off")
        self.assertEqual(len(self.records("rules", "kea")), 3)
        self.assertIn("RFC 5480 §2.1.1", self.keycodec("rules", "ec.explicit-curve").out)
        self.assertIn({"kind": "curve", "name": "secp256k1", "oid": "1.3.132.0.10", "aliases": ["ansix9p256k1"]},
                      self.records("algorithms"))
        self.assertRegex(self.keycodec("algorithms").out, r"secp384r1 +1\.3\.132\.0\.34 +P-384")
        self.assertRegex(self.keycodec("--version").out, r"^keycodec \d+\.\d+\.\d+\n$")
        self.assertIn("Examples:", self.keycodec("--help").out)
        self.assertIn("keycodec keynote sign grant.kn", self.keycodec("keynote", "sign", "--help").out)
