"""A fault in each field of a container gets an error that names it."""
import base64
import json
import struct

from support.tool import ToolTest, integer, oid, pem, sequence, tlv, unsigned_certificate


def string(value):
    return struct.pack(">I", len(value)) + value


class Faults(ToolTest):
    def why_not(self, contents):
        self.write("pw", "secret\n")
        record, = self.records("check", self.write("given", contents), "--password-file", "pw", status=2)
        return record["error"]["message"]

    def follow(self, advice):
        command = advice.split("`")[1].replace("FILE", "given").replace("keycodec", self.tool)
        return self.run_program("bash", "-c", command).stdout

    def test_a_certificate_behind_a_header_is_found_and_the_advice_takes_it_out(self):
        certificate = unsigned_certificate()
        for header in (bytes.fromhex("10010003209000"), b"\x70\x82\x01\x00", tlv(4, certificate)[:-len(certificate)]):
            advice = self.why_not(header + certificate + b"\xff" * 9)
            self.assertIn("DER of the type Certificate follows", advice)
            self.assertEqual(self.follow(advice), certificate)

    def test_a_part_of_a_damaged_certificate_is_not_taken_for_the_object(self):
        certificate = unsigned_certificate(subject=b"", issuer=b"")
        self.assertIn("Certificate follows, but is cut short", self.why_not(b"\x10\x01\0" + certificate[:-10]))
        self.assertNotIn("header", self.why_not(b"\x31" + certificate[1:]))

    def test_asn1_of_another_type_is_called_so_and_the_advice_shows_it(self):
        deep = sequence(sequence(sequence(sequence(sequence(tlv(4, bytes(56)))))))  # it starts like text
        for der in (deep, sequence(tlv(10, b"\0"), tlv(4, bytes(200))), b"\x6a\x80\x05\0\0\0"):
            advice = self.why_not(der)
            self.assertIn("ASN.1 of another type", advice)
            self.assertRegex(self.follow(advice), b"^ANY")

    def test_an_openssh_private_key(self):
        private = self.make_key("ed25519")
        seed = self.openssl("pkey", "-in", private, "-outform", "DER")[-32:]
        point = self.openssl("pkey", "-in", private, "-outform", "DER", "-pubout")[-32:]
        blob = string(b"ssh-ed25519") + string(point)

        def key(start=b"openssh-key-v1\0", cipher=b"none", derivation=b"none", options=b"", count=1, outer=blob,
                secret=seed + point, extra=b""):
            section = bytes(8) + blob + string(secret) + string(b"")
            section += bytes(range(1, 1 + -len(section) % 16)) + extra
            return pem(b"OPENSSH PRIVATE KEY", start + string(cipher) + string(derivation) + string(options)
                       + struct.pack(">I", count) + string(outer) + string(section))

        self.keycodec("compare", self.write("sound", key()), private)
        security_key = string(b"sk-ssh-ed25519@openssh.com") + string(point) + string(b"ssh:")
        for fault, said in [
            ({"start": b"openssh-key-v2\0"}, "is not openssh-key-v1"),
            ({"cipher": b"rot13"}, 'encrypted with "rot13"'),
            ({"derivation": b"bcrypt"}, "does not go with its cipher"),
            ({"cipher": b"aes256-ctr", "derivation": b"bcrypt", "options": string(b"salt") + bytes(4)}, "its rounds"),
            ({"count": 2}, "is not 1"),
            ({"extra": b"\x0e"}, "whole number of blocks"),
            ({"outer": string(b"ssh-ed25519") + string(b"\3" + bytes(31))}, "not the one beside the private key"),
            ({"outer": security_key}, "give its .pub file"),
            ({"secret": seed + bytes(32)}, "not a seed followed by the public key"),
        ]:
            self.assertIn(said, self.why_not(key(**fault)))

    def test_an_openssh_public_key(self):
        padded = string(b"ssh-rsa") + string(b"\0\1\0\1") + string(b"\0" + b"\xff" * 256)
        self.assertIn("leading zero", self.why_not(b"ssh-rsa " + base64.b64encode(padded)))
        self.assertIn("no END line", self.why_not("---- BEGIN SSH2 PUBLIC KEY ----\nAAAAC3NzaC1lZDI1NTE5\n"))

    def test_an_openssh_dsa_key_is_the_one_that_ssh_keygen_exports(self):
        self.run_program("ssh-keygen", "-q", "-t", "dsa", "-N", "", "-f", "id")
        self.write("spki", self.run_program("ssh-keygen", "-e", "-m", "PKCS8", "-f", "id.pub").stdout)
        for file in ("id", "id.pub"):
            self.keycodec("compare", file, "spki")

    def test_a_jwk(self):
        jwk = json.loads(self.keycodec("convert", self.make_key("ec"), "--to", "jwk").out)
        for given, said in [
            ({"keys": jwk}, "keys are not an array"),
            ({**jwk, "key_ops": "sign"}, "is not an array of strings"),
            ({"kty": "EC", "crv": "P-256", "x5c": ["MAA="]}, "is all that gives its key, and can't be read"),
        ]:
            self.assertIn(said, self.why_not(json.dumps(given)))
        both = self.records("check", self.write("both", json.dumps({"keys": [jwk], **jwk})), status=2)
        self.assertIn("both a key and a set", both[-1]["error"]["message"])
        record, = self.records("check", self.write("x5c", json.dumps({**jwk, "x5c": ["MAA="]})), status=1)
        self.assertIn("x5c can't be read", record["findings"][0]["message"])

    def test_a_pkcs12_file(self):
        def content(kind, contents):
            return sequence(oid(f"1.2.840.113549.1.7.{kind}"), tlv(0xA0, tlv(4, contents)))

        def with_mac(algorithm):
            return sequence(integer(3), content(1, sequence()), sequence(sequence(algorithm, tlv(4)), tlv(4, b"salt")))

        def pbmac1(length, scheme):
            derivation = sequence(oid("1.2.840.113549.1.5.12"), sequence(tlv(4, b"salt"), integer(2), integer(length)))
            return sequence(oid("1.2.840.113549.1.5.14"), sequence(derivation, sequence(oid(scheme))))

        sdsi = sequence(oid("1.2.840.113549.1.9.22.2"), tlv(0xA0, tlv(0x16, b"a")))
        bags = sequence(sequence(oid("1.2.840.113549.1.12.10.1.3"), tlv(0xA0, sdsi)))
        for given, said in [
            (with_mac(sequence(oid("2.999"))), "the MAC's hash 2.999 is not supported"),
            (with_mac(pbmac1(32, "2.999")), "the MAC 2.999 is not supported"),
            (with_mac(pbmac1(19, "1.2.840.113549.2.9")), "20 to 512 octets"),
            (sequence(integer(3), content(2, b"")), "is signed instead of having a MAC"),
            (sequence(integer(3), content(1, sequence(content(3, b"")))), "encrypted to a public key"),
            (sequence(integer(3), content(1, sequence(content(1, bags)))), "no key, certificate or CRL, but a cert"),
        ]:
            self.assertIn(said, self.why_not(given))
