"""The asn1 commands, and the fields that inspect decodes."""
import base64
import hashlib
import json
import urllib.parse

from support.tool import ToolTest, integer, oid, sequence, tlv


class Asn1(ToolTest):
    def test_a_certificate_goes_to_json_and_back(self):
        self.make_certificate(self.make_key("ec"), "a.pem", "-set_serial", str(2**64))
        record, = self.records("asn1", "decode", "--type", "Certificate", "a.pem")
        self.assertEqual(record["value"]["tbsCertificate"]["serialNumber"], "0x10000000000000000")
        der = self.keycodec("asn1", "encode", "--type", "Certificate", "-", stdin=json.dumps(record["value"]).encode())
        self.assertEqual(der.stdout, self.openssl("x509", "-in", "a.pem", "-outform", "DER"))

    def test_a_name_that_sounds_like_advice_stays_as_it_is(self):
        self.make_certificate(self.make_key("ec"), "a.pem", "-subj", "/CN=with EncodingRules::ber")
        run = self.keycodec("asn1", "decode", "a.pem")
        self.assertIn("CN=with EncodingRules::ber\n", run.out)
        self.assertNotIn("--ber", run.out + run.err)

    def test_the_tree_has_names_and_keeps_a_strangers_text_on_its_line(self):
        tree = self.keycodec("asn1", "decode", "--type", "GeneralNames", "-",
                             stdin=sequence(tlv(0x82, b"a\n\x1bb"))).out
        self.assertIn("dNSName", tree)
        self.assertEqual((tree.count("\n"), "\x1b" in tree), (2, False))

    def test_an_error_has_its_path_and_offset(self):
        record, = self.records("asn1", "decode", "--type", "RSAPublicKey", "-", stdin=sequence(integer(1), tlv(5)),
                               status=2)
        self.assertEqual((record["error"]["path"], record["error"]["offset"]), ("publicExponent", 5))
        said = self.keycodec("asn1", "encode", "--type", "RSAPublicKey", "-", stdin=b'{"modulus":1}', status=2).err
        self.assertIn("publicExponent", said)

    def test_a_private_key_is_shown_only_on_request(self):
        key = self.make_key("ec")
        for type_name in ("OneAsymmetricKey", "AttributeValue"):
            self.assertIn("--reveal", self.keycodec("asn1", "decode", "--type", type_name, key, status=2).err)
        self.assertIn("privateKey", self.keycodec("asn1", "decode", "--type", "OneAsymmetricKey", "--reveal", key).out)

    def test_wrapped_pem_that_is_a_run_of_values_by_chance_is_still_pem(self):
        text = self.read(self.make_certificate(self.make_key("ec"), "one.pem"))
        padded, end = text + b"\n" * 130, 0
        while end < len(text):
            end += 2 + padded[end + 1]
        for words in ([], ["--type", "Certificate"]):
            self.assertEqual(self.records("asn1", "decode", "-", *words, stdin=base64.b64encode(padded[:end])),
                             self.records("asn1", "decode", "-", *words, stdin=text))

    def test_the_type_may_be_left_out_for_what_inspect_knows(self):
        key = self.make_key("rsa")
        self.make_certificate(key, "a.pem")
        self.write("all.pem", b"".join([
            self.read("a.pem"), self.openssl("x509", "-in", "a.pem", "-trustout", "-addtrust", "serverAuth"),
            self.openssl("req", "-new", "-key", key, "-subj", "/CN=a"),
            self.openssl("rsa", "-in", key, "-RSAPublicKey_out"), self.openssl("pkey", "-in", key, "-pubout"),
            self.openssl("ecparam", "-name", "P-256"), self.openssl("crl2pkcs7", "-nocrl", "-certfile", "a.pem")]))
        types = ["Certificate", "Certificate", "CertificationRequest", "RSAPublicKey", "SubjectPublicKeyInfo",
                 "ECParameters", "ContentInfo"]
        for wrap in (bytes, base64.b64encode, lambda text: urllib.parse.quote(text).encode()):
            records = self.records("asn1", "decode", "-", stdin=wrap(self.read("all.pem")))
            self.assertEqual([record["type"] for record in records], types)
        self.assertIn("--reveal", self.keycodec("asn1", "decode", key, status=2).err)
        self.assertIn("--type", self.keycodec("asn1", "decode", "-", stdin=sequence(tlv(5)), status=2).err)
        jwk = self.keycodec("convert", "a.pem", "--to", "jwk").stdout
        self.assertIn("--to spki", self.keycodec("asn1", "decode", "-", stdin=jwk, status=2).err)

    def test_ber_is_read_on_request_and_the_error_says_so(self):
        self.make_certificate(self.make_key("ec"), "a.pem")
        self.write("a.ber", self.openssl("cms", "-sign", "-signer", "a.pem", "-inkey", "ec.key", "-stream", "-nodetach",
                                         "-outform", "DER", stdin=b"hello"))
        self.assertIn("--ber", self.keycodec("asn1", "decode", "a.ber", status=2).err)
        self.assertIn("signerInfos", self.keycodec("asn1", "decode", "a.ber", "--ber").out)

    def test_a_bundle_that_is_not_sorted_says_why_it_is_not_opened(self):
        files = [self.make_certificate(self.make_key(kind), kind) for kind in ("rsa", "ec")]
        self.write("a.p7b", self.openssl("crl2pkcs7", "-nocrl", "-certfile", files[0], "-certfile", files[1]))
        self.assertRegex(self.keycodec("asn1", "decode", "a.p7b").out, "not read as SignedData: .* --ber")
        self.assertIn("content (SignedData)", self.keycodec("asn1", "decode", "a.p7b", "--ber").out)

    def test_a_last_value_that_is_cut_short_leaves_the_one_before_it_whole(self):
        whole = sequence(integer(1), integer(2))
        first, last = self.records("asn1", "decode", "--type", "RSAPublicKey", "-", stdin=whole + whole[:-1], status=2)
        self.assertEqual((first["value"]["modulus"], last["error"]["code"]), (1, "truncated"))

    def test_the_tree_opens_an_extension_or_says_why_not(self):
        def tree(value):
            return self.keycodec("asn1", "decode", "--type", "Extension", "-",
                                 stdin=sequence(oid("2.5.29.19"), tlv(4, value))).out

        self.assertIn("extnValue (BasicConstraints)\n    cA: TRUE", tree(sequence(tlv(1, b"\xff"))))
        self.assertRegex(tree(sequence(tlv(1, b"\1"))), r"not read as BasicConstraints: TRUE is not .* --ber")

    def test_der_that_is_cut_short_is_not_taken_for_text(self):
        der = self.openssl("x509", "-in", self.make_certificate(self.make_key("ec"), "a.pem"), "-outform", "DER")
        for cut in [*(der[:size] for size in (1, 2, 3, 4, 5, 9, 100)), b"\x30\x59\x30"]:
            record, = self.records("asn1", "decode", "--type", "Certificate", "-", stdin=cut, status=2)
            self.assertEqual(record["error"]["code"], "truncated", cut)

    def test_json_that_is_far_too_long_is_refused_by_its_limit(self):
        said = self.keycodec("asn1", "encode", "--type", "GeneralNames", "--limit", "object_bytes=1000", "-", status=2,
                             stdin=json.dumps([{"dNSName": ""}] * 501, separators=",:").encode()).err
        self.assertIn("1002 bytes or more", said)

    def test_the_types_are_listed(self):
        self.assertIn("PKIX1Explicit88.Certificate\n", self.keycodec("asn1", "types").out)

    def test_inspect_gives_serial_dates_names_and_the_key_identifier(self):
        key = self.make_key("ed25519")
        self.make_certificate(key, "a.pem", "-set_serial", "128", "-addext", "subjectAltName=DNS:a.example,IP:::1")
        record, = self.records("inspect", "a.pem")
        self.assertEqual((record["serial"], record["subject_alt_names"]), ("0080", ["DNS:a.example", "IP:::1"]))
        start = self.openssl("x509", "-in", "a.pem", "-noout", "-startdate", "-dateopt", "iso_8601").decode()
        self.assertEqual(record["not_before"], start.strip().removeprefix("notBefore=").replace(" ", "T"))
        public = self.openssl("pkey", "-in", key, "-pubout", "-outform", "DER")[-32:]
        self.assertEqual(record["key"]["key_id"], hashlib.sha1(public).hexdigest())
        self.assertIn({"oid": "2.5.29.19", "critical": True}, record["extensions"])
