"""What the tests of the tool share: a scratch folder, the tool, `openssl`, and a small DER builder."""
import base64
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TOOL = os.environ.get("KEYCODEC", str(ROOT / "build/tools/keycodec"))
EXAMPLES = Path(os.environ.get("KEYCODEC_EXAMPLES", ROOT / "build/docs"))
ROOTS = sorted(Path("/usr/share/ca-certificates/mozilla").glob("*.crt"))

KEY_OPTIONS = {
    "ec": ["-algorithm", "EC", "-pkeyopt", "group:P-256"],
    "explicit": ["-algorithm", "EC", "-pkeyopt", "group:P-256", "-pkeyopt", "encoding:explicit"],
    "rsa": ["-algorithm", "RSA"],
    "ed25519": ["-algorithm", "ED25519"],
}


def tlv(tag, *parts):
    contents = b"".join(parts)
    size = len(contents)
    octets = size.to_bytes((size.bit_length() + 7) // 8, "big")
    return bytes([tag]) + (bytes([size]) if size < 0x80 else bytes([0x80 | len(octets)]) + octets) + contents


def sequence(*parts):
    return tlv(0x30, *parts)


def integer(value):
    return tlv(2, value.to_bytes(value.bit_length() // 8 + 1, "big"))


def bits(contents):
    return tlv(3, b"\0", contents)


def oid(dotted):
    first, second, *rest = map(int, dotted.split("."))
    contents = b""
    for arc in [40 * first + second, *rest]:
        digits = [arc & 0x7F]
        while arc := arc >> 7:
            digits.insert(0, arc & 0x7F | 0x80)
        contents += bytes(digits)
    return tlv(6, contents)


def name(text):
    return sequence(tlv(0x31, sequence(oid("2.5.4.3"), tlv(0x0C, text))))


def pem(label, der):
    return b"-----BEGIN %s-----\n%s-----END %s-----\n" % (label, base64.encodebytes(der), label)


ED25519 = sequence(oid("1.3.101.112"))
ED25519_KEY = sequence(ED25519, bits(b"\3" + bytes(31)))


def certificate_body(key=ED25519_KEY, extensions=b"", algorithm=ED25519, subject=b"subject", issuer=b"issuer"):
    date = tlv(0x17, b"250101000000Z")
    return sequence(tlv(0xA0, integer(2)), integer(1), algorithm, name(issuer), sequence(date, date), name(subject),
                    key, extensions and tlv(0xA3, sequence(extensions)))


def unsigned_certificate(**fields):
    return sequence(certificate_body(**fields), ED25519, bits(bytes(64)))


def key_usage(octet):
    unused = (octet & -octet).bit_length() - 1
    return sequence(oid("2.5.29.15"), tlv(1, b"\xff"), tlv(4, tlv(3, bytes([unused, octet]))))


class ToolTest(unittest.TestCase):
    tool = TOOL

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, file, contents):
        (self.folder / file).write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return file

    def read(self, file):
        return (self.folder / file).read_bytes()

    def run_program(self, *words, status=0, stdin=b"", **options):
        options.setdefault("stdout", subprocess.PIPE)
        run = subprocess.run(words, cwd=self.folder, input=stdin, stderr=subprocess.PIPE, check=False, **options)
        run.out, run.err = (stream.decode(errors="replace") for stream in (run.stdout or b"", run.stderr))
        self.assertEqual(run.returncode, status, f"{words}\n{run.out[-3000:]}\n{run.err[-3000:]}")
        return run

    def keycodec(self, *words, **options):
        return self.run_program(self.tool, *words, **options)

    def records(self, *words, **options):
        return [json.loads(line) for line in self.keycodec(*words, "--json", **options).stdout.splitlines()]

    def rules(self, *words, **options):
        return sorted(finding["rule"] for record in self.records(*words, **options) for finding in record["findings"])

    def openssl(self, *words, **options):
        return self.run_program("openssl", *words, **options).stdout

    def make_key(self, kind, file=None):
        return self.write(file or f"{kind}.key", self.openssl("genpkey", *KEY_OPTIONS[kind]))

    def make_certificate(self, key, file, *options):
        self.openssl("req", "-x509", "-key", key, "-subj", f"/O=Example/CN={file}", "-out", file, *options)
        return file

    def make_crl(self, issuer, key, revoked, *options):
        """`revoked` maps each serial, in hex, to its date and any reason, as in the index of `openssl ca`."""
        self.write("ca.cnf", "[ca]\ndefault_ca = own\n[own]\ndatabase = index\ndefault_md = sha256\n")
        rows = (f"R\t491231000000Z\t{when}\t{serial}\tunknown\t/CN=a\n" for serial, when in revoked.items())
        self.write("index", "".join(rows))
        self.openssl("ca", "-config", "ca.cnf", "-cert", issuer, "-keyfile", key, "-gencrl", "-crldays", "1",
                     "-out", "crl", *options)
        return "crl"
