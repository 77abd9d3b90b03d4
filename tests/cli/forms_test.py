"""JWK, OpenSSH, PKCS #12 and old encryption against their own programs, in both directions; and the tool's advice."""
import base64
import json
import re
import shutil
import unittest

from support.tool import ToolTest

LEGACY = ["-provider", "default", "-provider", "legacy"]
NODE_TO_JWK = "console.log(JSON.stringify(crypto.createPrivateKey(fs.readFileSync(0)).export({format: 'jwk'})))"
NODE_TO_PEM = ("process.stdout.write(crypto.createPrivateKey({key: JSON.parse(fs.readFileSync(0)), format: 'jwk'})"
               ".export({format: 'pem', type: 'pkcs8'}))")
SSH_CIPHERS = ["aes128-ctr", "aes192-cbc", "3des-cbc", "aes256-gcm@openssh.com", "chacha20-poly1305@openssh.com"]


class Forms(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("pw", "secret\n")

    def ssh_keygen(self, *words):
        return self.run_program("ssh-keygen", "-q", *words).out

    def pkcs8(self, file, *options):
        return self.keycodec("convert", file, "--to", "pkcs8", "--password-file", "pw", *options).stdout

    def test_a_revoked_key_is_only_written_back(self):
        key = self.make_key("ec")
        line = self.keycodec("convert", key, "--to", "openssh").out
        self.write("revoked", "@revoked * " + line)
        self.write("sig", self.openssl("dgst", "-sha256", "-sign", key, self.write("data", "hello")))
        verify = ["verify", "data", "--algorithm", "ES256", "--signature", "sig", "--key"]
        self.keycodec(*verify, self.write("plain", line))
        self.assertEqual(self.rules(*verify, "revoked", status=1), ["ssh.revoked"])
        certificate = self.make_certificate(key, "a.crt")
        self.keycodec("verify", certificate, "--issuer", "plain")
        self.assertIn("ssh.revoked", self.keycodec("verify", certificate, "--issuer", "revoked", status=1).err)
        self.assertEqual(self.keycodec("convert", "revoked", "--to", "spki", status=1).out, "")
        self.assertEqual(self.keycodec("convert", "revoked", "--to", "openssh").out, "@revoked * " + line)

    def test_an_empty_password_at_a_high_cost_must_be_given(self):
        self.openssl("pkcs12", "-export", "-nocerts", "-inkey", self.make_key("ec"), "-passout", "pass:", "-iter",
                     "200000", "-out", "a.p12")
        self.assertIn("even an empty one must be given", self.keycodec("inspect", "a.p12", status=2).out)
        self.keycodec("inspect", "a.p12", "--password-file", self.write("empty", ""))

    def test_jwk_against_node(self):
        for kind in ("rsa", "ec", "ed25519"):
            pem = self.read(self.make_key(kind))
            theirs = self.run_program("node", "-e", NODE_TO_JWK, stdin=pem).stdout
            ours = self.keycodec("convert", f"{kind}.key", "--to", "jwk-private").stdout
            self.assertEqual(json.loads(ours), json.loads(theirs))
            self.assertEqual(self.pkcs8(self.write("a.jwk", theirs)), pem)
            self.assertEqual(self.run_program("node", "-e", NODE_TO_PEM, stdin=ours).stdout, pem)

    def test_a_restriction_is_kept_or_its_loss_is_told(self):
        jwk = json.loads(self.keycodec("convert", self.make_key("rsa"), "--to", "jwk").out)
        self.write("a.jwk", json.dumps({**jwk, "alg": "PS256", "kid": "\x1b\n"}))
        self.assertEqual(json.loads(self.keycodec("convert", "a.jwk", "--to", "jwks").out)["keys"][0]["alg"], "PS256")
        self.assertIn("restriction", self.keycodec("convert", "a.jwk", "--to", "spki").err)
        self.assertNotIn("\x1b", self.keycodec("inspect", "a.jwk").out)
        for name, status in [("PS256", 0), ("RS256", 1)]:
            self.keycodec("sign", "pw", "--key", "rsa.key", "--algorithm", name, "-o", name)
            self.keycodec("verify", "pw", "--key", "a.jwk", "--algorithm", name, "--signature", name, status=status)

    def test_openssh_against_ssh_keygen(self):
        for kind in ("rsa", "ecdsa", "ed25519"):
            self.ssh_keygen("-t", kind, "-N", "", "-C", "me", "-f", kind)
            line = self.read(f"{kind}.pub").decode()
            self.write("block", self.ssh_keygen("-e", "-f", f"{kind}.pub"))
            fingerprint = self.ssh_keygen("-l", "-f", kind).split()[1]
            for record in self.records("inspect", kind, f"{kind}.pub", "block"):
                self.assertEqual(record["key"]["ssh_fingerprint"], fingerprint)
            self.assertEqual(self.keycodec("convert", kind, "--to", "openssh").out, line)
            self.keycodec("convert", kind, "--to", "openssh-private", "--encrypt", "--new-password-file", "pw",
                          "-o", "ours", "--force")
            self.assertEqual(self.ssh_keygen("-y", "-P", "secret", "-f", "ours"), line)
        for cipher in SSH_CIPHERS:
            shutil.copy(self.folder / "ed25519", self.folder / "sealed")
            self.ssh_keygen("-p", "-N", "secret", "-a", "1", "-Z", cipher, "-f", "sealed")
            self.assertEqual(self.pkcs8("sealed"), self.pkcs8("ed25519"))
            record, = self.records("inspect", "sealed", "--password-file", "block", status=2)
            self.assertEqual(record["error"]["code"], "wrong-password")
        self.ssh_keygen("-s", "rsa", "-I", "id", "ed25519.pub")
        self.assertIn("not checked", self.keycodec("check", "ed25519-cert.pub").out)
        self.assertEqual(self.records("inspect", "ed25519-cert.pub")[0]["key"]["ssh_fingerprint"], fingerprint)

    def test_pkcs12_against_openssl(self):
        pem = self.read(self.make_key("ec"))
        self.make_certificate("ec.key", "a.pem")
        export = ["pkcs12", "-export", "-inkey", "ec.key", "-in", "a.pem"]
        for options, rules in [([], []), (["-nomac"], []), (["-macalg", "sha512", "-nomaciter"], []),
                               (["-legacy"], ["strength.weak-encryption"])]:
            self.write("a.p12", self.openssl(*export, "-passout", "file:pw", *options))
            self.assertEqual(self.pkcs8("a.p12"), pem)
            found = self.rules("check", "a.p12", "--password-file", "pw", "--allow", "key-usage.absent-in-ca")
            self.assertEqual(found, rules)
        self.write("empty.p12", self.openssl(*export, "-passout", "pass:"))
        self.assertEqual(self.keycodec("convert", "empty.p12", "--to", "pem").stdout, self.read("a.pem"))
        self.keycodec("convert", "empty.p12", "--to", "pkcs12", "--new-password-file", "pw", "-o", "ours.p12")
        unpacked = self.openssl("pkcs12", "-in", "ours.p12", "-passin", "file:pw", "-nodes")
        self.assertTrue(pem in unpacked and self.read("a.pem") in unpacked and unpacked.count(b"localKeyID") == 2)
        self.assertEqual((self.folder / "ours.p12").stat().st_mode & 0o777, 0o600)

    def test_old_encryption_against_openssl(self):
        pem = self.read(self.make_key("ec"))
        weak = [["-v1", f"PBE-{name}"] for name in ("MD5-DES", "SHA1-DES", "MD5-RC2-64", "SHA1-RC2-64", "SHA1-RC4-40",
                                                    "SHA1-RC4-128", "SHA1-2DES", "SHA1-RC2-40", "SHA1-RC2-128")]
        weak += [["-v2", name] for name in ("des", "rc2", "rc2-40-cbc", "rc2-64-cbc")]
        sound = [["-v2", "aes128", "-v2prf", f"hmacWith{name}"] for name in ("MD5", "SHA512-224", "SHA512-256")]
        for options in weak + sound:
            self.write("old",
                       self.openssl("pkcs8", "-topk8", "-in", "ec.key", "-passout", "file:pw", *LEGACY, *options))
            self.assertEqual(self.pkcs8("old"), pem, options)
            found = self.rules("check", "old", "--password-file", "pw")
            self.assertEqual(found, ["strength.weak-encryption"] * (options in weak))

    def follow_advice(self, file, answers=""):
        """Runs the command that the tool gives, and holds what comes of it to rsa.key."""
        command = re.search("`(.*?)`", self.keycodec("inspect", file, status=2).out)[1]
        (self.folder / "out").unlink(missing_ok=True)
        command += f" {answers}" if "OUT" in command else f" {answers} > OUT"
        self.run_program("bash", "-o", "pipefail", "-c", command.replace("FILE", file).replace("OUT", "out"))
        self.keycodec("compare", "out", "rsa.key", "--password-file", "pw")

    def test_the_advice_about_other_formats_works(self):
        self.make_certificate(self.make_key("rsa"), "a.pem")
        certificate = base64.b64encode(self.openssl("x509", "-in", "a.pem", "-outform", "DER")).decode()
        public = base64.b64encode(self.openssl("pkey", "-in", "rsa.key", "-pubout", "-outform", "DER")).decode()
        encoded = base64.b64encode(self.read("a.pem")).decode()
        self.keycodec("convert", "rsa.key", "--to", "openssh-private", "-o", "ssh")
        self.run_program("puttygen", "ssh", "-o", "a.ppk")
        self.follow_advice("a.ppk")
        for text in [f"apiVersion: v1\nkind: Secret\ndata:\n  tls.crt: {encoded}\n",
                     json.dumps({"kind": "Secret", "data": {"tls.crt": encoded, "b": ""}}, indent=2),
                     f"<ds:X509Certificate>\n  {certificate[:64]}\n  {certificate[64:]}\n</ds:X509Certificate>\n",
                     f'a._domainkey IN TXT ( "v=DKIM1; k=rsa; p={public[:200]}"\n  "{public[200:]}" ) ; a key\n',
                     base64.b64encode(encoded.encode())]:
            self.follow_advice(self.write("wrapped", text))
        for options in (["MSBLOB"], ["MSBLOB", "-pubout"], ["PVK", "-pvk-none"]):
            self.follow_advice(self.write("blob", self.openssl("rsa", "-in", "rsa.key", "-outform", *options)))
        self.write("old",
                   self.openssl("pkcs8", "-topk8", "-in", "rsa.key", "-passout", "file:pw", "-v2", "camellia128"))
        self.follow_advice("old", "-passin file:pw -passout pass:secret")

    @unittest.skipUnless(shutil.which("keytool"), ".ci/run installs keytool")
    def test_java_reads_our_container_and_its_keystore_is_converted_as_advised(self):
        self.make_certificate(self.make_key("rsa"), "a.pem")
        self.keycodec("convert", "rsa.key", "--to", "pkcs12", "--issuer", "a.pem", "--password-file", "pw", "-o",
                      "a.p12")
        passwords = "-srcstorepass secret -deststorepass secret"
        self.run_program("keytool", "-importkeystore", "-srckeystore", "a.p12", "-destkeystore", "a.jks",
                         "-deststoretype", "jks", *passwords.split())
        self.follow_advice("a.jks", passwords)

    def test_many_keys_stream_into_a_file_whole_or_not_at_all(self):
        line = self.keycodec("convert", self.make_key("ed25519"), "--to", "openssh").out
        self.write("many", line * 20_000)
        self.keycodec("convert", "many", "--to", "jwks", "-o", "set")
        self.assertEqual(len(json.loads(self.read("set"))["keys"]), 20_000)
        self.assertEqual(self.keycodec("convert", "set", "--to", "openssh").out, line * 20_000)
        self.keycodec("convert", self.write("many", line * 20_000 + "broken"), "--to", "spki", "-o", "none", status=2)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["ed25519.key", "many", "pw", "set"])
