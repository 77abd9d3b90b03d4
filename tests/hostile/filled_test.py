"""Fills the largest input that is allowed with each part that a form can repeat, and loads it under a cap."""
import base64
import hashlib
import json
import resource

from support.tool import ED25519, ED25519_KEY, bits, certificate_body, integer, key_usage, name, oid, sequence, tlv
from support.tool import pem
from hostile.service import ServiceTest

OBJECT = (1 << 20) - 2000  # Limits::object_bytes, less room for what holds the parts
INPUTS = [4_800_000, 9_500_000]  # Limits::work admits 9.6 MB, and leaves a shorter input more for its parts
CPU_SECONDS = 4  # for all six calls
MEMORY = 200 << 20
LONGEST_MESSAGE = 800

DATA, ENCRYPTED_DATA = oid("1.2.840.113549.1.7.1"), oid("1.2.840.113549.1.7.6")
LONG_OID = tlv(6, b"\xff" * 255, b"\1")
DATE = tlv(0x17, b"250101000000Z")
PRIVATE = sequence(integer(0), ED25519, tlv(4, tlv(4, bytes(32))))
LINE = b"ssh-ed25519 " + base64.b64encode(b"\0\0\0\x0bssh-ed25519\0\0\0\x20" + ED25519_KEY[-32:])
JWK = b'{"kty":"OKP","crv":"Ed25519","x":"%s"' % base64.urlsafe_b64encode(ED25519_KEY[-32:]).strip(b"=")
KEY_PEM = pem(b"PUBLIC KEY", ED25519_KEY)


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def fill(part, size=OBJECT):
    return part * (size // len(part))


def numbered(make, size=OBJECT):
    return b"".join(make(20_000 + number) for number in range(size // len(make(20_000))))


def signed(body):
    return sequence(body, ED25519, bits(bytes(64)))


def certificate(extensions=b"", key=ED25519_KEY):
    return signed(certificate_body(key, extensions))


def with_names(rdns):
    return signed(sequence(integer(1), ED25519, sequence(rdns), sequence(DATE, DATE), sequence(rdns), ED25519_KEY))


def alt_names(names):
    return sequence(oid("2.5.29.17"), tlv(4, sequence(names)))


def request(attributes):
    return signed(sequence(integer(0), name(b"a"), ED25519_KEY, tlv(0xA0, attributes)))


def data(der):
    return sequence(DATA, tlv(0xA0, tlv(4, der)))


def pkcs12(safes):
    return sequence(integer(3), data(sequence(safes)))


def bag(kind, value):
    return sequence(oid(f"1.2.840.113549.1.12.10.1.{kind}"), tlv(0xA0, value))


def pkcs7(certificates):
    content = sequence(integer(1), tlv(0x31), sequence(DATA), tlv(0xA0, certificates), tlv(0x31))
    return sequence(oid("1.2.840.113549.1.7.2"), tlv(0xA0, content))


class Filled(ServiceTest):
    def load(self, what, upload):
        with self.subTest(what, size=len(upload)):
            answers = self.answers(self.write("upload", upload), preexec_fn=cap)
            self.assertEqual(len(answers), 6)
            self.assertLess(max(len(one.detail) for one in answers if one.code != "ok"), LONGEST_MESSAGE)

    def load_objects(self, objects):
        """Each alone, and then as often as it fits."""
        for what, one in objects.items():
            self.load(what, one)
            self.load_repeats({what: one}, sizes=[7_400_000])

    def load_repeats(self, parts, before=b"", after=b"", sizes=INPUTS):
        for what, part in parts.items():
            for size in sizes:
                self.load(what, before + fill(part, size) + after)

    def safe(self, rounds, hash_name="sha512", prf=11):
        """An empty part of PKCS #12 that the empty password opens."""
        key = hashlib.pbkdf2_hmac(hash_name, b"", bytes(8), rounds, 32)
        sealed = self.openssl("enc", "-aes-256-cbc", "-K", key.hex(), "-iv", "00" * 16, stdin=sequence())
        function = sequence(oid(f"1.2.840.113549.2.{prf}"), tlv(5))
        derivation = sequence(oid("1.2.840.113549.1.5.12"), sequence(tlv(4, bytes(8)), integer(rounds), function))
        cipher = sequence(oid("2.16.840.1.101.3.4.1.42"), tlv(4, bytes(16)))
        scheme = sequence(oid("1.2.840.113549.1.5.13"), sequence(derivation, cipher))
        return sequence(ENCRYPTED_DATA, tlv(0xA0, sequence(integer(0), sequence(DATA, scheme, tlv(0x80, sealed)))))

    def test_certificates_and_requests(self):
        def wanting(extensions):
            return sequence(oid("1.2.840.113549.1.9.14"), tlv(0x31, sequence(extensions)))

        def extension(number):
            return sequence(oid(f"1.2.{number}"), tlv(4))

        self.load_objects({
            "extensions": certificate(numbered(extension)),
            "extensions with long OIDs": certificate(numbered(lambda n: sequence(
                tlv(6, b"\xff" * 252, oid(f"1.2.{n}")[3:]), tlv(4)))),
            "keyUsages": certificate(fill(key_usage(0x7F))),
            "subjectAltNames": certificate(fill(alt_names(tlv(0x82, b"a")))),
            "host names": certificate(alt_names(fill(tlv(0x82)))),
            "directory names": certificate(alt_names(fill(tlv(0xA4, sequence())))),
            "registered ids": certificate(alt_names(fill(b"\x88" + LONG_OID[1:]))),
            "names": with_names(fill(tlv(0x31, sequence(oid("1.2"), tlv(5))), OBJECT // 2)),
            "names with long OIDs": with_names(fill(tlv(0x31, sequence(LONG_OID, tlv(5))), OBJECT // 2)),
            "one long name": with_names(tlv(0x31, sequence(oid("2.5.4.3"), tlv(0x0C, b"\1" * (OBJECT // 2))))),
            "one long OID": sequence(sequence(tlv(6, b"\x7f" * OBJECT)), bits(b"\1")),
            "attributes": request(fill(sequence(oid("1.2"), tlv(0x31)))),
            "values of an attribute": request(sequence(oid("1.2"), tlv(0x31, fill(tlv(5))))),
            "lists of extensions": request(numbered(lambda number: wanting(extension(number)))),
            "blocks in an extension": certificate(sequence(oid("1.2"), tlv(4, fill(b"-----BEGIN A-----x")))),
            "attributes of a key": sequence(PRIVATE[2:], tlv(0xA0, fill(sequence(oid("1.2"), tlv(0x31))))),
        })

    def test_whole_objects(self):
        pair = sequence(integer(2**4095 + 1), integer(3))
        self.load_repeats({"certificates": certificate(), "keys": ED25519_KEY,
                           "curves": pem(b"EC PARAMETERS", oid("1.2")),
                           "pairs of numbers": pair, "private keys": PRIVATE, "KeyNote keys": b"binary-hex:00\n",
                           "assertions": b"Authorizer: a\n\n"})
        for size in INPUTS:
            self.load("a bundle", pkcs7(fill(certificate(), size)))
            self.load("a bundle of short members", pkcs7(fill(tlv(4, bytes(30)), size)))
            entries = sequence(fill(sequence(integer(1), DATE), size))
            self.load("a CRL", signed(sequence(ED25519, name(b"a"), DATE, entries)))

    def test_pkcs12(self):
        in_bag = bag(3, sequence(oid("1.2.840.113549.1.9.22.1"), tlv(0xA0, tlv(4, certificate()))))
        self.load_objects({
            "plain parts": pkcs12(fill(data(sequence())) + data(sequence(in_bag))),
            "cheap encrypted parts": pkcs12(fill(self.safe(1))),
            "ordinary encrypted parts": pkcs12(fill(self.safe(2048))),
            "parts encrypted as here": pkcs12(fill(self.safe(600_000, "sha256", 9))),
            "one costly part": pkcs12(self.safe(290_000) + data(sequence(in_bag))),
            "certificates": pkcs12(data(sequence(fill(in_bag)))),
            "keys": pkcs12(data(sequence(fill(bag(1, PRIVATE))))),
            "bags in bags": pkcs12(data(sequence(fill(bag(6, sequence()), OBJECT - 1000), in_bag))),
        })

    def test_jwk(self):
        key = self.write("key", self.openssl("genpkey", "-algorithm", "EC", "-pkeyopt", "group:P-521"))
        compressed = self.keycodec("convert", key, "--to", "spki", "--der", "--point", "compressed").stdout
        with_x5c = {**json.loads(self.keycodec("convert", key, "--to", "jwk").out),
                    "x5c": [base64.b64encode(certificate(key=compressed)).decode()]}
        self.load_repeats({
            "tiny keys": b'{"kty":"RSA","n":"Aw","e":"Aw"},', "no keys": b"0,",
            "x5c": json.dumps(with_x5c).encode() + b",",
            "numbers": JWK + b',"a":[' + fill(b"0,") + b"0]},",
            "operations": JWK + b',"key_ops":[' + fill(b'"",') + b'""]},',
            "members": JWK + numbered(lambda number: b',"%06d":0' % number) + b"},",
            "copies": JWK + b',"a":[' + (JWK + b"},") * 15 + b"0]},",
            "nested copies": (JWK + b',"a":') * 50 + b'"' + fill(b"a", OBJECT - 10_000) + b'"' + b"}" * 50 + b",",
            "its own PEM": JWK + b',"a":' + json.dumps(KEY_PEM.decode()).encode() + b"},",
            "escapes": JWK + b',"a":"' + fill(b"\\u0001") + b'"},',
        }, b'{"keys":[', JWK + b"}]}")
        self.load_repeats({"sets": b'{"keys":[]}', "spaces": b" "}, JWK + b"}")

    def test_text(self):
        self.load_repeats({"lines": LINE + b"\n", "comments": b"#\n", "blank lines": b"\n",
                           "keys that are commented out": b"#" + LINE + b"\n"}, LINE + b"\n")
        self.load_repeats({"hyphens": b"-", "words": b"BEGIN ",
                           "labels": b"BEGIN " + b"a " * 40 + b"z" * 32 + b" ", "types": b"ssh-", "names": b'"kty"',
                           "repeats": LINE + b"\n", "starts of keys": LINE[:-4] + b"\n", "commented JWKs": b'#"kty":',
                           "tags": b"\2", "quotes": b'"k', "escapes": b"%20"}, KEY_PEM, KEY_PEM)
        self.load_repeats({"filler": b"\\n", "headers": b"a: b\n"}, KEY_PEM[:27], KEY_PEM[27:])
        self.load_repeats({"UTF-16": b"-\0", "headers": b"----\n"}, b"\xff\xfe", KEY_PEM.decode().encode("utf-16-le"))
        self.load_objects({
            "options": fill(b"a,") + b" " + LINE + b"\n",
            "blocks in a comment": LINE + fill(b" -----BEGIN A-----x") + b"\n",
            "types in a comment": LINE + b" " + fill(b"ssh-") + b"\n",
            "headers of RFC 4716": b"---- BEGIN SSH2 PUBLIC KEY ----\n" + fill(b"a:\n") + LINE[12:]
                                   + b"\n---- END SSH2 PUBLIC KEY ----\n",
            "constants": b"Local-Constants:" + numbered(lambda number: b' a%06d=""' % number) + b"\nAuthorizer: a\n\n",
            "terms": b'Authorizer: "a"' + fill(b'."a"') + b"\n\n",
        })
