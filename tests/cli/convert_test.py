"""convert: what it writes, mends and refuses."""
import re

from support.tool import ToolTest, bits, integer, oid, sequence, tlv

P256 = tlv(0xA0, oid("1.2.840.10045.3.1.7"))


class Convert(ToolTest):
    def convert(self, data, *options, status=0):
        """The output, and the rules that were mended or that refused."""
        run = self.keycodec("convert", "-", *options, stdin=data, status=status)
        return run.stdout, re.findall(r"(?:mended|refused): (\S+):", run.err)

    def ec_key(self):
        self.sec1 = self.openssl("ec", "-in", self.make_key("ec"), "-outform", "DER")
        self.scalar, self.point = self.sec1[7:39], self.sec1[-65:]

    def test_parameters_of_another_curve_are_refused_on_either_side_of_the_key(self):
        key = self.read(self.make_key("ec"))
        own, other = (self.openssl("ecparam", "-name", curve) for curve in ("P-256", "P-384"))
        group = self.openssl("genpkey", "-genparam", "-algorithm", "DH", "-pkeyopt", "group:ffdhe2048")
        for data, side in [(other + key, "before"), (other + own + key, "before"), (key + other, "after"),
                           (key + other + group, "after"), (key + other + own, "after")]:
            run = self.keycodec("convert", "-", "--to", "pkcs8", stdin=data, status=1)
            self.assertIn(f"the parameters {side} the key are not the key's", run.err)
            self.assertEqual(run.stdout, b"")
        for data in (own + key, key + own, key + group):
            self.assertEqual(self.convert(data, "--to", "pkcs8")[0], key)

    def test_each_form_is_what_openssl_writes(self):
        ec, rsa = self.make_key("ec"), self.make_key("rsa")
        certificate = self.make_certificate(rsa, "cert.pem")
        for file, ours, theirs in [
                (ec, ["sec1"], ["ec", "-in", ec]), (ec, ["pkcs8"], ["pkey", "-in", ec]),
                (ec, ["spki", "--point", "compressed"], ["ec", "-in", ec, "-pubout", "-conv_form", "compressed"]),
                (rsa, ["pkcs1", "--der"], ["rsa", "-in", rsa, "-traditional", "-outform", "DER"]),
                (certificate, ["pkcs1"], ["rsa", "-in", rsa, "-RSAPublicKey_out"]),
                (certificate, ["spki", "--der"], ["pkey", "-in", rsa, "-pubout", "-outform", "DER"])]:
            with self.subTest(ours):
                self.assertEqual(self.convert(self.read(file), "--to", *ours), (self.openssl(*theirs), []))

    def test_what_has_one_right_answer_is_mended_and_listed(self):
        self.ec_key()
        loose = b"\x30\x80" + integer(1) + tlv(4, b"\0", self.scalar) + P256 + b"\0\0"
        self.assertEqual(self.convert(loose, "--to", "sec1", "--der"),
                         (self.sec1, ["der.ber", "private-key.public-key-absent", "private-key.scalar-length"]))
        mislabelled = self.read("ec.key").replace(b" PRIVATE", b" RSA PRIVATE")
        self.assertEqual(self.convert(mislabelled, "--to", "sec1", "--der"), (self.sec1, ["pem.wrong-label"]))

        numbers = self.openssl("rsa", "-in", self.make_key("rsa"), "-RSAPublicKey_out", "-outform", "DER")
        rsa = oid("1.2.840.113549.1.1.1")
        self.assertEqual(self.convert(sequence(sequence(rsa), bits(numbers)), "--to", "spki", "--der"),
                         (sequence(sequence(rsa, tlv(5)), bits(numbers)), ["key.params-missing"]))

    def test_a_curve_is_added_or_named_only_when_asked(self):
        self.ec_key()
        bare = sequence(integer(1), tlv(4, self.scalar), tlv(0xA1, bits(self.point)))
        missing = ["private-key.curve-missing"]
        self.assertEqual(self.convert(bare, "--to", "sec1", status=1), (b"", missing))
        self.assertEqual(self.convert(bare, "--to", "sec1", "--der", "--curve", "P-256"), (self.sec1, missing))
        self.assertEqual(self.convert(bare, "--to", "sec1", "--curve", "secp256k1", status=1)[0], b"")

        explicit = self.openssl("ec", "-in", "ec.key", "-param_enc", "explicit")
        self.assertEqual(self.convert(explicit, "--to", "sec1", status=1), (b"", ["ec.explicit-curve"]))
        self.assertEqual(self.convert(explicit, "--to", "sec1", "--der", "--named-curve"),
                         (self.sec1, ["ec.explicit-curve"]))
        self.assertEqual(self.convert(explicit, "--to", "sec1", "--allow", "ec.explicit-curve"), (explicit, []))

    def test_a_curve_whose_coefficients_lost_their_zeros_can_still_be_named(self):
        self.openssl("genpkey", "-algorithm", "EC", "-pkeyopt", "group:secp256k1", "-out", "key")
        named, explicit = (self.openssl("ec", "-in", "key", "-outform", "DER", "-param_enc", form)
                           for form in ("named_curve", "explicit"))
        full = sequence(tlv(4, bytes(32)), tlv(4, bytes(31), b"\7"))
        curve = sequence(explicit[47:-70].replace(full, sequence(tlv(4, b"\0"), tlv(4, b"\7"))))
        old = sequence(explicit[4:41], tlv(0xA0, curve), explicit[-70:])
        self.assertEqual(self.convert(old, "--to", "sec1", "--der", "--named-curve"),
                         (named, ["ec.explicit-curve"]))
        self.convert(old, "--to", "sec1", status=1)

    def test_a_mismatched_pair_is_refused_whatever_is_waived(self):
        self.ec_key()
        wrong = sequence(integer(1), tlv(4, bytes(31), b"\1"), P256, tlv(0xA1, bits(self.point)))
        self.assertEqual(self.convert(wrong, "--to", "pkcs8", status=1), (b"", ["private-key.mismatch"]))
        self.assertEqual(self.convert(wrong, "--to", "pkcs8", "--allow", "private-key.mismatch", status=2)[0], b"")

    def test_leading_parameters_are_skipped_if_they_agree(self):
        self.ec_key()
        for curve, status, output in [("prime256v1", 0, self.sec1), ("secp384r1", 1, b"")]:
            data = self.openssl("ecparam", "-name", curve) + self.read("ec.key")
            self.assertEqual(self.convert(data, "--to", "sec1", "--der", status=status)[0], output)

    def test_encryption_goes_both_ways_and_its_loss_is_said_aloud(self):
        key = self.make_key("ed25519")
        old, new = self.write("old", "\ufeffold password\r\nignored"), self.write("new", "new password\n")
        locked = self.openssl("pkey", "-in", key, "-aes128", "-passout", "pass:old password")
        run = self.keycodec("convert", "-", "--to", "pkcs8", "--password-file", old, stdin=locked)
        self.assertEqual(run.stdout, self.read(key))
        self.assertIn("in the clear", run.err)

        run = self.keycodec("convert", "-", "--to", "pkcs8", "--encrypt", "--password-file", old,
                            "--new-password-file", new, stdin=locked)
        self.assertEqual(self.openssl("pkey", "-passin", "pass:new password", stdin=run.stdout), self.read(key))
        self.assertEqual(run.err, "")
        self.assertIn("give --password-file", self.keycodec("convert", "-", "--to", "spki", stdin=locked, status=2).err)
        self.assertIn("needs a password", self.keycodec("convert", key, "--to", "pkcs8", "--encrypt", status=2).err)

    def test_several_keys_are_each_converted(self):
        key = self.read(self.make_key("ed25519"))
        public = self.openssl("pkey", "-pubout", stdin=key)
        self.assertEqual(self.convert(key + public, "--to", "spki")[0], public + public)
        self.assertEqual(self.convert(public + key, "--to", "pkcs8")[0], key)
        self.assertEqual(self.convert(key + public, "--to", "spki", "--der", status=2)[0], b"")
        self.assertEqual(self.convert(key + public[:40], "--to", "spki", status=2)[0], public)
        self.convert(key + public[:40], "--to", "spki", "-o", "out", status=2)
        self.assertFalse((self.folder / "out").exists())

    def test_what_cannot_be_written_is_named(self):
        key = self.make_key("ed25519")
        public = self.write("public.pem", self.openssl("pkey", "-in", key, "-pubout"))
        for words, cause in [([public, "--to", "pkcs8"], "no private key"), ([key, "--to", "sec1"], "use PKCS #8"),
                             ([key, "--to", "keynote-hex"], "RSA and DSA keys only"),
                             ([key, "--to", "spki", "--point", "compressed"], "only an EC key"),
                             ([key, "--to", "sec1", "--encrypt"], "--to pkcs8"),
                             ([key, "--to", "sec1", "--curve", "P-1"], "no curve")]:
            with self.subTest(words):
                self.assertIn(cause, self.keycodec("convert", *words, status=2).err)
