"""Changes asn1/ in a built copy of the project, with the two modules of docs/extending.md, and builds again."""
import re

from packaging.project import release, run
from support.tool import (ROOT, ToolTest, bits, certificate_body, integer, key_usage, oid, sequence, tlv,
                          unsigned_certificate)


class Regeneration(ToolTest):
    def test_an_algorithm_a_curve_and_a_type_are_added_without_cpp(self):
        source = release()
        self.tool = source / "build/tools/keycodec"

        def key(size=40, parameters=sequence(integer(1))):
            return sequence(sequence(oid("2.999.7"), parameters), bits(bytes(size)))

        self.openssl("genpkey", "-algorithm", "EC", "-pkeyopt", "group:secp224k1", "-out", "new.key")
        algorithm = sequence(oid("2.999.8"))
        public = self.openssl("pkey", "-in", "new.key", "-pubout", "-outform", "DER")
        body = certificate_body(key=public, algorithm=algorithm, subject=b"new.pem", issuer=b"new.pem")
        value = self.openssl("dgst", "-sm3", "-sign", "new.key", stdin=body)
        signed = self.write("new.der", sequence(body, algorithm, bits(value)))
        self.assertEqual(self.rules("check", "-", stdin=key(), status=1), ["key.unknown-algorithm"])
        self.assertEqual(self.rules("verify", signed, status=1), ["signature.unknown-algorithm"])

        modules = re.findall(r"^```asn1\n-- (\S+)\n(.*?)^```", (ROOT / "docs/extending.md").read_text(), re.M | re.S)
        self.assertEqual(len(modules), 2)
        for file, text in modules:
            (source / file).write_text(text)
        run("meson", "compile", "-C", source / "build")
        # Ninja learns of a new file only from that run. If it is newer than its folder, the generator runs once more.
        self.assertNotRegex(run("meson", "compile", "-C", source / "build"), "Compiling|Linking")
        self.assertIn("no work to do", run("meson", "compile", "-C", source / "build"))

        record, = self.records("check", "-", stdin=key())
        self.assertEqual((record["key"]["algorithm"], record["key"]["security_bits"]), ("Example-40", 160))
        for data, rule in [(key(size=39), "key.malformed"), (key(parameters=b""), "key.params-missing"),
                           (key(parameters=tlv(5)), "key.params-malformed"),
                           (unsigned_certificate(key=key(), extensions=key_usage(0xA0)), "key-usage.not-allowed")]:
            self.assertEqual(self.rules("check", "-", stdin=data, status=1), [rule])
        record, = self.records("verify", signed)
        self.assertEqual((record["key"]["curve"], record["signature"]["algorithm"], record["verified"]),
                         ("secp224k1", "ecdsa-with-SM3", True))
        altered = self.read(signed).replace(b"new.pem", b"old.pem")
        self.assertEqual(self.rules("verify", "-", stdin=altered, status=1), ["signature.invalid"])

        self.check_added_member_and_constraint(source)
        (source / modules[1][0]).write_text("\n" + modules[1][1].replace("KEY-SIZE 40", "KEY-SIZE forty"))
        said = self.run_program("meson", "compile", "-C", source / "build", status=1).out
        self.assertRegex(said, r"objects/example.asn1:\d+: error: forty")

    def check_added_member_and_constraint(self, source):
        for file, old, new in [("rfc5915.asn1", r"(publicKey +\[1\] BIT STRING OPTIONAL)",
                                r"\1, note [2] NULL OPTIONAL"),
                               ("pkalgs.asn1", r"(publicExponent +INTEGER)", r"\1 (65537..MAX)")]:
            text, count = re.subn(old, new, (source / "asn1" / file).read_text())
            self.assertEqual(count, 1, file)
            (source / "asn1" / file).write_text(text)
        run("meson", "compile", "-C", source / "build")
        noted = sequence(integer(1), tlv(4, b"\7" * 32), tlv(0xA0, oid("1.2.840.10045.3.1.7")), tlv(0xA2, tlv(5)))
        self.keycodec("inspect", "-", stdin=noted)
        self.assertIn("note", self.keycodec("convert", "-", "--to", "pkcs8", stdin=noted, status=2).err)
        small = self.openssl("genpkey", "-algorithm", "RSA", "-pkeyopt", "rsa_keygen_pubexp:3")
        self.assertIn("der.constraint", self.rules("check", "-", stdin=self.openssl("pkey", "-pubout", stdin=small)))
