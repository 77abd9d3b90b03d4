"""Inputs that are built to be costly. Each must get its answer inside a cap on memory and on processor time."""
import hashlib
import os
import resource

from support.tool import ED25519, ToolTest, bits, certificate_body, integer, name, oid, sequence, tlv
from support.tool import unsigned_certificate

EC, DSA = oid("1.2.840.10045.2.1"), oid("1.2.840.10040.4.1")


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60) if os.environ.get("KEYCODEC_SANITIZED") else (10, 10))
    if not os.environ.get("KEYCODEC_SANITIZED"):  # a sanitizer reserves terabytes
        resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))


class Hostile(ToolTest):
    def answer(self, data, *options, status):
        """The code of the error, or else the rules that fired."""
        record = self.records("check", "-", *options, stdin=data, status=status, preexec_fn=cap)[0]
        return record["error"]["code"] if "error" in record else [finding["rule"] for finding in record["findings"]]

    def test_deep_nesting(self):
        self.assertEqual(self.answer(b"\x30\x80" + integer(0) + ED25519 + b"\x24\x80" * 400_000, status=2), "limit")
        deep = b"".join(b"\x30\x83" + (5 * level + 70_005).to_bytes(3, "big") for level in range(100_000, -1, -1))
        key = sequence(sequence(oid("1.2"), deep, tlv(4, bytes(70_000))), bits(b"\1"))
        self.assertEqual(self.answer(key, status=2), "limit")
        self.assertEqual(self.answer(b"Authorizer: " + b"($" * 400_000, status=2), "limit")

    def test_indefinite_lengths_inside_each_other(self):
        mask = b"\x30\x80" + oid("1.2.840.113549.1.1.8")
        value = mask * 250 + b"\x30\x80" + b"\5\0" * 300_000 + b"\0\0" * 251
        data = unsigned_certificate(extensions=sequence(oid("1.2.840.113549.1.1.8"), tlv(4, value)))
        self.assertIn("extnValue", self.keycodec("asn1", "decode", "-", stdin=data, preexec_fn=cap).out)
        options = ["--type", "PKIX1Explicit88.AlgorithmIdentifier", "--ber", "--json", "--reveal"]
        self.keycodec("asn1", "decode", "-", *options, "--limit", "nesting=300", stdin=value, preexec_fn=cap)

    def test_a_huge_declared_length(self):
        for length in (b"\x84\xff\xff\xff\xff", b"\x88" + b"\xff" * 8, b"\xfe" + b"\x7f" * 126):
            self.assertEqual(self.answer(b"\x30" + length + ED25519, status=2), "limit")
        start = b"\x30\x84\x0f\xff\xff\x00\x30\x84\x0f\xff\x00\x00" + ED25519 + name(b"a") + tlv(0x17)
        self.assertEqual(self.answer(start, status=2), "truncated")
        self.assertEqual(self.answer(start + b"\x30\x84\x0f\x00\x00\x00" + bytes(2 << 20), status=2), "malformed")

    def test_an_endless_line(self):
        record, = self.records("check", "/dev/zero", status=2, preexec_fn=cap)
        self.assertEqual(record["error"]["code"], "limit")
        self.assertEqual(self.answer(b"-----BEGIN CERTIFICATE-----" + b"A" * (50 << 20), status=2), "limit")

    def test_100000_extensions(self):
        data = unsigned_certificate(extensions=sequence(oid("1.2"), tlv(4)) * 100_000)
        self.assertEqual(self.answer(data, status=1), ["certificate.duplicate-extension"])
        data = unsigned_certificate(extensions=b"".join(sequence(oid(f"1.2.{i}"), tlv(4)) for i in range(100_000)))
        self.assertEqual(self.answer(data, status=0), [])

    def test_100000_attributes(self):
        attributes = sequence(oid("1.2"), tlv(0x31)) * 100_000 + sequence(oid("1.3"), tlv(0x31, tlv(4, bytes(300_000))))
        key = b"\x30\x80" + integer(0) + ED25519 + tlv(4, tlv(4, bytes(32))) + tlv(0xA0, attributes) + b"\0\0"
        self.assertEqual(self.answer(key, status=0), ["der.ber"])
        written = self.keycodec("convert", "-", "--to", "pkcs8", "--der", stdin=key, preexec_fn=cap).stdout
        self.assertTrue(written.endswith(attributes))

    def test_huge_numbers(self):
        huge, p = integer(2**2_000_000 + 1), integer(2**9999 + 1)
        self.assertEqual(self.answer(sequence(huge, integer(65537)), status=2), "limit")
        self.assertEqual(self.answer(sequence(sequence(DSA, sequence(p, huge, integer(2))), bits(huge)), status=1),
                         ["group.bad-parameters"])
        self.assertIn("private-key.out-of-range",
                      self.answer(sequence(integer(0), p, integer(2), integer(2), integer(2), huge), status=1))
        self.assertEqual(self.answer(sequence(integer(0), p, integer(3), *[huge] * 3, *[integer(3)] * 3), status=1),
                         ["private-key.mismatch", "rsa.small-factor"])
        self.assertEqual(self.answer(sequence(sequence(tlv(6, b"\xff" * 900_000, b"\1")), bits(b"\1")), status=1),
                         ["key.unknown-algorithm"])

    def test_costly_explicit_curves(self):
        def key(field, size, order):
            one = tlv(4, (1).to_bytes(size, "big"))
            point = b"\2" + (3).to_bytes(size, "big")
            curve = sequence(integer(1), field, sequence(one, one), tlv(4, point), integer(order))
            return sequence(sequence(EC, curve), bits(point))

        def prime_field(p):
            return sequence(oid("1.2.840.10045.1.1"), integer(p))

        def binary_field(degree):
            return sequence(oid("1.2.840.10045.1.2"),
                            sequence(integer(degree), oid("1.2.840.10045.1.2.3.2"), integer(1)))

        options = ["--thorough", "--allow", "ec.explicit-curve"]
        for data in [key(prime_field(3 * 2**659 + 1), 83, 2**660 + 1), key(prime_field((2**330 - 1)**2), 83, 2**659),
                     key(prime_field(2**521 - 1), 66, 2**4_000_000), key(binary_field(661), 83, 2**660 + 1)]:
            self.assertEqual(self.answer(data, *options, status=1), ["ec.bad-curve"])
        self.assertEqual(self.answer(key(binary_field(2**40), 83, 5), *options, status=2), "limit")

    def test_a_long_chain_of_inheriting_issuers(self):
        # A DSA group of a 160-bit q, small enough to sign in here.
        q = 2**159 + 299
        p = next(p for k in range(2**352, 2**353, 2) if pow(2, (p := k * q + 1) - 1, p) == 1)
        g, algorithm = pow(2, (p - 1) // q, p), sequence(oid("1.2.840.10040.4.3"))

        def link(number, subject, issuer):
            group = sequence(integer(p), integer(q), integer(g)) if number == 0 else b""
            key = sequence(sequence(DSA, group), bits(integer(pow(g, number + 2, p))))
            body = certificate_body(key, algorithm=algorithm, subject=subject, issuer=issuer)
            s = (int.from_bytes(hashlib.sha1(body).digest(), "big") + (number + 1) * g) % q  # the nonce is 1
            return sequence(body, algorithm, bits(sequence(integer(g % q), integer(s))))

        options = ["--issuer", "chain", "--allow", "strength.weak-key", "--allow", "strength.weak-hash",
                   "--allow", "certificate.issuer-not-ca"]
        self.write("chain", b"".join(link(i, b"%d" % i, b"%d" % (i - 1)) for i in reversed(range(3000))))
        self.assertEqual(self.answer(link(3000, b"leaf", b"2999"), *options, status=0), [])

        # With one name for all, each link would have to be tried against every other.
        self.write("chain", b"".join(link(i, b"same", b"same") for i in reversed(range(3000))))
        self.assertIn("key.params-not-inheritable", self.answer(link(3000, b"leaf", b"same"), *options, status=1))
