"""The asn1 commands, and the fields that inspect decodes."""
import hashlib
import json

from support.tool import ToolTest, integer, sequence, tlv


class Asn1(ToolTest):
    def test_a_certificate_goes_to_json_and_back(self):
        self.make_certificate(self.make_key("ec"), "a.pem", "-set_serial", str(2**64))
        record, = self.records("asn1", "decode", "--type", "Certificate", "a.pem")
        self.assertEqual(record["value"]["tbsCertificate"]["serialNumber"], "0x10000000000000000")
        der = self.keycodec("asn1", "encode", "--type", "Certificate", "-", stdin=json.dumps(record["value"]).encode())
        self.assertEqual(der.stdout, self.openssl("x509", "-in", "a.pem", "-outform", "DER"))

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
