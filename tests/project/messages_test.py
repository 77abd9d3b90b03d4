"""The examples of docs/messages.md, on what OpenSSL makes and on tampered copies."""
import os
import subprocess
from pathlib import Path

from support.tool import ROOT, ToolTest, integer, sequence, tlv

EXAMPLES = Path(os.environ.get("KEYCODEC_EXAMPLES", ROOT / "build/docs"))


def flipped(data, part):
    """With one bit changed in the last byte of that part."""
    at = data.rindex(part) + len(part) - 1
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1:]


class Ocsp(ToolTest):
    def setUp(self):
        super().setUp()
        self.make_certificate(self.make_key("ec", "ca.key"), "ca")
        self.issue("leaf", 0x11)

    def issue(self, name, serial, *options):
        self.make_certificate(self.make_key("ec", name + ".key"), name, "-CA", "ca", "-CAkey", "ca.key",
                              "-set_serial", str(serial), "-addext", "basicConstraints=CA:FALSE", *options)

    def respond(self, signer="ca", revoked="", about="leaf"):
        self.write("index", f"{'R' if revoked else 'V'}\t491231000000Z\t{revoked}\t11\tunknown\t/CN=leaf\n")
        self.write("request", self.run_program(EXAMPLES / "ocsp", about, "ca", "a nonce").stdout)
        self.openssl("ocsp", "-index", "index", "-CA", "ca", "-rsigner", signer, "-rkey", signer + ".key",
                     "-reqin", "request", "-respout", "response")
        return self.read("response")

    def verify(self, response, status, nonce="a nonce"):
        run = self.run_program(EXAMPLES / "ocsp", "leaf", "ca", nonce, self.write("given", response), status=status)
        return run.out + run.err

    def test_the_issuer_or_its_delegate_answers(self):
        self.assertEqual(self.verify(self.respond(), 0), "CertStatus > good: NULL\n")
        self.issue("delegate", 2, "-addext", "extendedKeyUsage=OCSPSigning")
        self.assertIn("keyCompromise", self.verify(self.respond("delegate", "250101000000Z,keyCompromise"), 1))

    def test_nobody_else_does(self):
        self.make_certificate(self.make_key("ec", "stranger.key"), "stranger",
                              "-addext", "extendedKeyUsage=OCSPSigning")
        for signer in ("leaf", "stranger"):
            self.assertIn("the signature is not", self.verify(self.respond(signer), 2))

    def test_a_tampered_or_replayed_response_is_refused(self):
        response = self.respond()
        self.assertIn("the signature is not", self.verify(response.replace(b"\x11\x80\0", b"\x11\x82\0"), 2))
        self.assertIn("the signature is not", self.verify(flipped(response, b"a nonce"), 2, "a noncd"))
        self.assertIn("another request", self.verify(response, 2, "a later nonce"))
        self.assertIn("cut short", self.verify(response[:-1], 2))
        self.assertIn("tryLater", self.verify(bytes.fromhex("30030a0103"), 2))
        self.issue("other", 3)
        self.assertIn("another certificate", self.verify(self.respond(about="other"), 2))


class Cms(ToolTest):
    CONTENT = b"a line of the content\n" * 500 + b"the end"  # OpenSSL writes it in several pieces

    def sign(self, kind, *options):
        self.make_certificate(self.make_key(kind), "signer")
        return self.openssl("cms", "-sign", "-binary", "-stream", "-nodetach", "-outform", "DER", "-signer", "signer",
                            "-inkey", kind + ".key", *options, stdin=self.CONTENT)

    def verify(self, message, status, signer="signer"):
        run = self.run_program(EXAMPLES / "cms", self.write("message", message), signer, status=status)
        self.assertEqual(run.stdout, b"" if status else self.CONTENT)
        return run.err

    def test_streamed_messages_verify(self):
        for kind, *options in (["ec"], ["ec", "-keyid", "-md", "sha384"], ["rsa"]):
            message = self.sign(kind, *options)
            self.assertEqual(message[:2], b"\x30\x80")
            self.verify(message, 0)
        self.verify(self.sign("rsa", "-keyopt", "rsa_padding_mode:pss", "-noindef"), 0)  # OpenSSL 3.0 can't stream it

    def test_tampered_messages_do_not(self):
        message = self.sign("ec")
        signing_time = bytes.fromhex("06092a864886f70d010905")
        self.assertIn("the content is not", self.verify(flipped(message, b"the end"), 1))
        self.assertIn("no signature", self.verify(flipped(message, signing_time), 1))
        self.assertIn("no signature", self.verify(flipped(message, message[-16:-6]), 1))
        self.assertIn("no signature", self.verify(message, 1, self.make_certificate(self.make_key("ec"), "other")))
        self.assertIn("cut short", self.verify(message[:-2], 1))
        self.assertIn("no signature", self.verify(self.sign("ec", "-noattr"), 1))
        self.assertIn("MD5", self.verify(self.sign("rsa", "-md", "md5"), 1))


class Ldap(ToolTest):
    BIND = sequence(integer(1), tlv(0x60, integer(3), tlv(4, b"cn=a"), tlv(0x80, b"x" * 5000)))
    SEARCH = b"\x30\x80" + integer(2) + tlv(0x63, tlv(4)) + b"\0\0"

    def test_a_message_is_answered_when_its_last_byte_comes(self):
        with subprocess.Popen([EXAMPLES / "ldap"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as server:
            for message, line in ((self.BIND, b"1: bind as cn=a\n"), (self.SEARCH, b"2: another operation\n")):
                for at in range(len(message)):
                    server.stdin.write(message[at:at + 1])
                self.assertEqual(server.stdout.readline(), line)
        self.assertEqual(server.returncode, 0)

    def test_a_stream_that_stops_early_or_is_no_ldap_fails(self):
        cut = self.run_program(EXAMPLES / "ldap", stdin=self.SEARCH * 3 + self.BIND[:-1], status=1)
        self.assertEqual(cut.out, "2: another operation\n" * 3)
        self.assertIn("in the middle of a message", cut.err)
        self.assertIn("messageID", self.run_program(EXAMPLES / "ldap", stdin=sequence(tlv(5)), status=1).err)


class Converter(ToolTest):
    def convert(self, *words, **options):
        return self.run_program(EXAMPLES / "convert", *words, **options)

    def test_ber_json_and_der_give_each_other(self):
        der = sequence(integer(7), tlv(0x4A, b"cn=a"))
        ber = b"\x30\x80" + der[2:] + b"\0\0"
        json = self.convert("LDAPMessage", "ber", "json", stdin=ber).stdout
        self.assertEqual(json, b'{"messageID":7,"protocolOp":{"delRequest":"636e3d61"}}\n')
        self.assertEqual(self.convert("LDAPMessage", "json", "der", stdin=json).stdout, der)
        self.assertEqual(self.convert("LDAPMessage", "ber", "der", stdin=ber * 2).stdout, der * 2)
        self.assertIn("Permits.Permit\n", self.convert().out)

    def test_a_bare_name_of_the_librarys_keeps_its_meaning(self):
        attribute = b'{"attrType": "1.2.3", "attrValues": []}'
        self.assertIn("attrType: 1.2.3", self.convert("CMS.Attribute", "json", "tree", stdin=attribute).out)
        refused = self.convert("Attribute", "json", "tree", stdin=attribute, status=1)
        self.assertIn("it has type and values", refused.err)

    def test_a_private_key_is_not_printed(self):
        key = self.read(self.make_key("ec"))
        self.assertEqual(self.convert("ANY", "ber", "tree", stdin=key, status=1).stdout, b"")


class Sources(ToolTest):
    def test_they_include_no_header_of_openssl(self):
        for name in ("cms.cpp", "ocsp.cpp", "common.hpp"):
            self.assertNotIn("openssl", (ROOT / "docs/examples/messages" / name).read_text())
