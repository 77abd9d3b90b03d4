"""Splices and wraps keys of different forms. Where a load_* function accepts, openssl and ssh-keygen find no other."""
import base64
import json
import os
import random
import re
import subprocess
import urllib.parse

from support.tool import ED25519, bits, certificate_body, integer, name, oid, pem, sequence, tlv
from hostile.service import ServiceTest

INPUTS = int(os.environ.get("KEYCODEC_SPLICES", 700))
OPENSSL_READERS = [["pkey", "-pubin", "-pubout"], ["pkey", "-pubout"], ["x509", "-noout", "-pubkey"],
                   ["req", "-noout", "-pubkey"], ["pkey", "-pubin", "-pubout", "-inform", "DER"]]


def in_openssls_parts(text, before):
    """One line, padded so that OpenSSL, which reads 254 bytes at a time, sees the lines of the text."""
    return b"".join(line.ljust(-(-len(line) // 254) * 254) for line in [before, *text.splitlines()]) + b"\n"


class Key:
    """An Ed25519 key in each form."""

    def __init__(self, test, seed):
        self._test = test
        private = sequence(integer(0), ED25519, tlv(4, tlv(4, bytes([seed]) * 32)))
        self._file = test.write(f"key{seed}", pem(b"PRIVATE KEY", private))
        self.spki = test.openssl("pkey", "-in", self._file, "-pubout", "-outform", "DER")
        self.blob = b"\0\0\0\x0bssh-ed25519\0\0\0\x20" + self.spki[-32:]
        digits = base64.b64encode(self.blob)
        self.line = b"ssh-ed25519 " + digits
        self.jwk = {"kty": "OKP", "crv": "Ed25519", "x": base64.urlsafe_b64encode(self.spki[-32:]).decode().strip("=")}
        request = self.signed(sequence(integer(0), name(b"a"), self.spki, tlv(0xA0)))
        ders = {b"PUBLIC KEY": self.spki, b"PRIVATE KEY": private, b"CERTIFICATE REQUEST": request,
                b"CERTIFICATE": self.certificate(b"")}
        self.forms = [*ders.values(), *(pem(*one) for one in ders.items()), self.line + b"\n", self.line + b" me\n",
                      json.dumps(self.jwk).encode(), base64.encodebytes(self.spki), digits + b"\n---- END x\n",
                      b"---- BEGIN SSH2 PUBLIC KEY ----\n" + digits + b"\n---- END SSH2 PUBLIC KEY ----\n",
                      b"\x3f\x10" + self.spki[1:]]

    def signed(self, body):
        signature = self._test.openssl("pkeyutl", "-sign", "-rawin", "-inkey", self._file, "-in",
                                       self._test.write("body", body))
        return sequence(body, ED25519, bits(signature))

    def certificate(self, text):
        extension = text and sequence(oid("2.999"), tlv(4, text))
        return sequence(certificate_body(self.spki, extension), ED25519, bits(bytes(64)))


def wrap(chance, text):
    latin = text.decode("latin-1")
    return chance.choice([
        text, text, text, text, text, b"\xef\xbb\xbf" + text, latin.encode("utf-16"), latin.encode("utf-16-be"),
        text.replace(b"\n", b"\r"), text.replace(b"\n", b"\r\n"), text.replace(b"\n", b" "), base64.b64encode(text),
        urllib.parse.quote_from_bytes(text).encode(), json.dumps({"a": latin}).encode(), b"# " + text,
        b"prose\n" + text, text.replace(b"AAAA", b"AA\vAA"), text.replace(b"\n", b"\0x\n")])


def splice(chance, host, guest):
    first, second = wrap(chance, chance.choice(host.forms)), wrap(chance, chance.choice(guest.forms))
    joint = chance.choice([b"", b"\n", b"\n", b"\r", b" ", b"\0", b"\n#", b"~" * 66_000 + b"\n"])
    at = chance.choice([match.end() for match in re.finditer(rb"\n|$", first)])
    hidden = b"\xff\xfe\n" + second + b"\n" * (1 + len(second) % 2)
    return chance.choice([
        first + joint + second, second + joint + first, first[:at] + second + joint + first[at:],
        hidden + first.decode("latin-1").encode("utf-16-le"), b"#\r" + first.rstrip() + joint + second,
        host.certificate(b"\n" + second + b"\n"), in_openssls_parts(second, host.line + b" c"),
        b'host,"x ' + second.strip() + b' " ' + host.line, host.line + b" c" + joint + second,
        in_openssls_parts(second, json.dumps(host.jwk)[:-1].encode() + b',"a":"')[:-1] + b'"}\n',
        json.dumps({**host.jwk, "a": " " + second.decode("latin-1") + " "}).encode(),
        first.replace(b"-\n", b"-\nComment: " + second + b"\n", 1)])


class OneReading(ServiceTest):
    def output(self, *words):
        return subprocess.run(words, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, check=False).stdout

    def seen_by_witnesses(self, file):
        """The last 32 bytes of each key, or the fingerprint where that is all that is printed."""
        text = b"".join(self.output("openssl", *words, "-in", file) for words in OPENSSL_READERS)
        text += self.output("openssl", "storeutl", file) + self.output("ssh-keygen", "-i", "-f", file)
        blocks = re.findall(rb"BEGIN PUBLIC KEY-----\n([^-]+)|^ssh-ed25519 (\S+)", text, re.MULTILINE)
        prints = re.findall(rb"SHA256:\S+", self.output("ssh-keygen", "-l", "-f", file))
        return {base64.b64decode(b"".join(block))[-32:] for block in blocks} | {self.prints.get(one) for one in prints}

    def test_an_accepted_input_has_no_other_key(self):
        keys = [Key(self, seed) for seed in (1, 2)]
        self.prints = {self.output("ssh-keygen", "-l", "-f", self.write("line", key.line)).split()[1]: key.spki[-32:]
                       for key in keys}
        chance = random.Random(1)
        inputs = sorted({splice(chance, keys[0], keys[index % 8 != 0]) for index in range(INPUTS)})
        files = [self.write(str(index), data) for index, data in enumerate(inputs)]
        accepted = {}
        for answer in self.answers(*files):
            # A private key may come with the certificates of its issuers.
            if answer.code == "ok" and answer.detail and not self.is_key_with_chain(answer):
                accepted.setdefault(answer.file, set()).add(bytes.fromhex(answer.detail)[-32:])
        agreed = 0
        for file, ours in accepted.items():
            theirs = self.seen_by_witnesses(file)
            agreed += theirs == ours
            with self.subTest(input=re.sub(rb"(\s)\1{20,}", rb"\1...", self.read(file))):
                self.assertEqual(len(ours | theirs), 1)
        self.assertGreater(agreed, INPUTS // 50)

    def test_no_byte_in_an_openssh_line_hides_its_key(self):
        host, guest = Key(self, 1), Key(self, 2)
        block = pem(b"PUBLIC KEY", host.spki)
        places = [0, 11, 12, 14, 40, len(guest.line)]
        lines = [guest.line[:at] + bytes([byte]) + guest.line[at:] + b"\n" for at in places for byte in range(256)]
        found = [line for line in lines if b"SHA256:" in self.output("ssh-keygen", "-l", "-f", self.write("a", line))]
        self.assertIn(guest.line[:40] + b"\v" + guest.line[40:] + b"\n", found)
        inputs = [data for line in found for data in (block + line, host.certificate(b"\n" + line))]
        files = [self.write(str(index), data) for index, data in enumerate(inputs)]
        self.assertEqual([self.read(answer.file) for answer in self.answers(*files) if answer.code == "ok"], [])

    def test_an_openssh_key_may_not_go_on_into_the_body_of_a_block(self):
        host = Key(self, 1)
        start = base64.b64encode(b"\0\0\0\7ssh-rsa\0\0\0\3\1\0\1\0\0\1\1\0\xc1")
        block = pem(b"PUBLIC KEY", host.spki)
        for header, code in ((b"ssh-rsa " + start + b"\r", "ambiguous"), (b"ssh-rsa " + start + b"\r\n", "ok")):
            file = self.write("key", block.replace(b"-\n", b"-\nComment: " + header, 1))
            self.assertEqual(self.answers(file)[0].code, code)

    def is_key_with_chain(self, answer):
        if answer.function != "load_private_key":
            return False
        return any(record["kind"] == "certificate" for record in self.records("inspect", answer.file))
