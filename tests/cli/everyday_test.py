"""Files as people have them: from Windows, joined by cat, damaged on the way, or of another program."""
import base64
import json
import re
import struct

from support.tool import ToolTest, integer, oid, pem, sequence, tlv

MARK = b"\xef\xbb\xbf"
NODE_ENCRYPTS = ("process.stdout.write(crypto.createPrivateKey(fs.readFileSync('ec.key')).export("
                 "{format: 'pem', type: 'pkcs8', cipher: 'aes-256-cbc', passphrase: fs.readFileSync(0)}))")


def ssh_string(data):
    return struct.pack(">I", len(data)) + data


class Everyday(ToolTest):
    def setUp(self):
        super().setUp()
        self.make_key("ec")

    def written(self, form, *options, file="ec.key"):
        return self.keycodec("convert", file, "--to", form, *options).stdout

    def why_not(self, contents, *options):
        record = self.records("inspect", self.write("given", contents), *options, status=2)[0]
        return record["error"]["message"]

    def follow(self, advice, **names):
        command = re.search("`(.*?)`", advice)[1]
        for name, value in {"FILE": "given", "OUT": "out", **names}.items():
            command = command.replace(name, value)
        return self.run_program("bash", "-c", command).stdout


class Windows(Everyday):
    def test_a_password_file_in_utf16_means_what_was_typed(self):
        password = "pä\u010a🔑"  # U+010A has the byte of a line feed
        for encoding in ("utf-16", "utf-16-be"):
            self.write("pw", ("\ufeff" * (encoding != "utf-16") + password + "\r\n").encode(encoding))
            self.write("sealed", self.written("pkcs8", "--encrypt", "--new-password-file", "pw"))
            self.openssl("pkey", "-in", "sealed", "-passin", "pass:" + password)
            self.keycodec("compare", "sealed", "ec.key", "--password-file", "pw")

    def test_a_password_file_of_an_odd_shape_is_understood_or_told_of(self):
        def encrypt(file, status=0):
            words = ("--to", "pkcs8", "--encrypt", "--new-password-file", self.write("pw", file), "-o", "sealed")
            return self.keycodec("convert", "ec.key", *words, "--force", status=status).err

        self.assertEqual(encrypt("secret".encode("utf-16") + b"\n"), "")
        self.openssl("pkey", "-in", "sealed", "-passin", "pass:secret")
        self.assertIn("can't be typed", encrypt("пароль\r\n".encode("utf-16-le")))
        for password, encoding in [("pässwörd", "latin-1"), ("café", "latin-1"), ("пароль", "cp1251")]:
            self.assertEqual(encrypt(password.encode()), "")
            self.assertIn("is not UTF-8", encrypt(password.encode(encoding)))
            self.keycodec("compare", "sealed", "ec.key", "--password-file", "pw")
        self.assertIn("the first line", encrypt(b"\nsecret\n", status=2))

    def test_what_1_1_encrypted_with_such_a_file_still_opens(self):
        file = "secret\r\n".encode("utf-16")
        self.write("sealed", self.run_program("node", "-e", NODE_ENCRYPTS, stdin=file.partition(b"\r")[0]).stdout)
        self.keycodec("compare", "sealed", "ec.key", "--password-file", self.write("pw", file))

    def test_utf16_keeps_every_character(self):
        name = "ключ é 🔑"
        line = f'command="echo {name}" ' + self.written("openssh", "--name", name).decode()
        for encoding in ("utf-16", "utf-16-be", "utf-32"):
            self.write("a", (line * 700).encode(encoding))
            self.assertEqual(self.written("openssh", file="a").decode(), line * 700)
            self.write("a", self.written("jwk", "--name", name).decode().encode(encoding))
            record, = self.records("inspect", "a")
            self.assertEqual(record["jwk"]["kid"], name)
        der = self.keycodec("asn1", "encode", "--type", "DirectoryString", "-",
                            stdin='{"utf8String":"é"}'.encode("utf-16"))
        self.assertEqual(der.stdout, tlv(12, "é".encode()))

    def test_files_with_marks_are_joined(self):
        self.make_key("rsa")
        for form, key in [("spki", "ec.key"), ("jwk", "ec.key"), ("openssh", "ec.key"), ("keynote-hex", "rsa.key")]:
            text = self.written(form, file=key)
            for one in (MARK + text, text.decode().encode("utf-16")):
                self.assertEqual(len(self.records("check", self.write("joined", one + one))), 2, form)

    def test_pem_in_utf16_after_other_text_is_not_passed_over(self):
        other = self.written("spki", file=self.make_key("ed25519")).decode().encode("utf-16")
        records = self.records("check", self.write("a", self.written("spki") + other), status=2)
        self.assertIn("UTF-16", records[1]["error"]["message"])


class Ssh(Everyday):
    def test_ssh_keygen_reads_the_name(self):
        self.write("a.pub", self.written("openssh", "--name", "me@host"))
        self.keycodec("convert", "ec.key", "--to", "openssh-private", "--name", "me@host", "-o", "id")
        self.assertIn(" me@host (ECDSA)", self.run_program("ssh-keygen", "-l", "-f", "a.pub").out)
        self.assertEqual(self.run_program("ssh-keygen", "-y", "-f", "id").stdout, self.read("a.pub"))

    def test_a_name_that_does_not_fit_is_refused(self):
        for words in (["--to", "spki", "--name", "a"], ["--to", "openssh", "--name", "a\nb"],
                      ["ec.key", "--to", "jwks", "--name", "a"]):
            self.assertIn("--name", self.keycodec("convert", "ec.key", *words, status=2).err)

    def test_a_compressed_point_is_written_whole(self):
        point = self.written("raw", "--point", "compressed")
        blob = b"".join(map(ssh_string, [b"ecdsa-sha2-nistp256", b"nistp256", point]))
        self.write("a.pub", b"restrict ecdsa-sha2-nistp256 " + base64.b64encode(blob) + b" me\n")
        for options in ([], ["--point", "uncompressed"]):
            self.assertEqual(self.written("openssh", *options, file="a.pub"),
                             b"restrict " + self.written("openssh", "--name", "me"))

    def test_allowed_signers_have_options(self):
        line = b'a@b,c@d cert-authority,namespaces="git file" ' + self.written("openssh")
        self.assertEqual(self.written("openssh", file=self.write("signers", line)), line)
        self.assertIn("OpenSSH key inside other text", self.why_not(b"see this " + self.written("openssh")))

    def test_a_wrapped_line_is_one_error(self):
        line = self.written("openssh", "--name", "me")
        for width in (8, 61, 62, 63, 64):
            parts = [line[:19], *(line[at:at + width] for at in range(20, len(line) - 4, width))]
            parts[-1] = line[20 + width * (len(parts) - 2):]
            wrapped = self.write("a.pub", parts[0] + b" " + b"\n".join(parts[1:]) + line)
            first, second = self.records("inspect", wrapped, status=2)
            self.assertEqual(("join them" in first["error"]["message"], second["kind"]), (True, "public-key"))

    def test_a_fingerprint_in_a_blocklist_is_named(self):
        self.write("a.pub", self.written("openssh"))
        for hash_name in ("sha256", "md5"):
            self.write("list", self.run_program("ssh-keygen", "-l", "-E", hash_name, "-f", "a.pub").stdout)
            self.assertIn("SSH fingerprint", self.keycodec("check", "ec.key", "--blocklist", "list", status=2).err)
        self.assertEqual(self.rules("check", "ec.key", "--blocklist", "a.pub", status=1), ["key.blocked"])


class Foreign(Everyday):
    def test_keys_of_ssh_programs_are_converted_as_advised(self):
        for kind in ("ed25519", "ecdsa", "rsa"):
            shown = self.run_program("dropbearkey", "-t", kind, "-f", kind).out
            self.follow(self.why_not(self.read(kind)))
            line = self.written("openssh", file="out").split()
            self.assertIn(line[1].decode(), shown)
            self.assertEqual(self.follow(self.why_not(base64.b64decode(line[1]))).split(), line[:2])

    def test_an_ssh_signature_is_named(self):
        self.keycodec("convert", "ec.key", "--to", "openssh-private", "-o", "id")
        signature = self.run_program("ssh-keygen", "-Y", "sign", "-f", "id", "-n", "file",
                                     stdin=self.read("ec.key")).stdout
        said = self.keycodec("verify", "ec.key", "--key", "id", "--signature", self.write("sig", signature),
                             "--algorithm", "ES256", status=1)
        self.assertIn("it is an SSH signature", said.out)
        self.assertIn(b"Good", self.follow(self.why_not(signature), NAMESPACE="file", DATA="ec.key"))

    def test_json_gives_its_key_as_advised(self):
        jwk = self.written("jwk").decode()
        aws = {"KeyId": "a", "PublicKey": base64.b64encode(self.written("spki", "--der")).decode()}
        others = [{name: aws["PublicKey"]} for name in ("publicKey", "public_key", "public-key", "pub_key")]
        for text in (*map(json.dumps, others), json.dumps({"data": {"keys": others[1:2]}}, indent=2),
                     json.dumps([aws]), MARK + json.dumps(aws).encode(),
                     json.dumps({"key": json.loads(jwk), "attributes": {}}, indent=2),
                     re.sub('"(.*?)"', r"“\1”", jwk), re.sub('"(.*?)"', r"„\1“", jwk),
                     jwk.replace('"', "”"), jwk.replace('"crv"', "“crv”")):
            self.keycodec("compare", self.write("out", self.follow(self.why_not(text))), "ec.key")

    def test_what_has_no_conversion_is_named(self):
        point = self.written("raw")
        cose = bytes.fromhex("a5010203262001215820") + point[1:33] + bytes.fromhex("225820") + point[33:]
        sealed = sequence(oid("2.23.133.10.1.3"), tlv(0xA0, tlv(1, b"\xff")), integer(1), tlv(4, bytes(20)))
        for contents, word in [(cose, "COSE"), (base64.urlsafe_b64encode(cose), "COSE"), (sealed, "TPM"),
                               (pem(b"TSS2 PRIVATE KEY", sealed), "TPM"),
                               (pem(b"ENCRYPTED SIGSTORE PRIVATE KEY", b'{"kdf":{}}'), "cosign"),
                               (sequence(oid("2.999.1"), tlv(0xA0, tlv(5))), "of the type 2.999.1")]:
            self.assertIn(word, self.why_not(contents))

    def test_der_that_was_saved_as_text_is_named(self):
        self.make_certificate("ec.key", "a.pem")
        for der in (self.written("der", file="a.pem"), self.written("spki", "--der")):
            for text in (der.decode(errors="replace").encode(), der.decode("latin-1").encode(),
                         der.decode("cp437").encode("utf-16")):
                self.assertIn("saved as text", self.why_not(text))
        in_ascii = self.written("der", file="a.pem").decode("latin-1").encode("ascii", "replace")
        self.assertIn("saved as text", self.why_not(in_ascii))

    def test_der_with_windows_line_ends_is_named(self):
        def key(octets, algorithm="1.3.101.112"):
            return sequence(sequence(oid(algorithm)), tlv(3, b"\0" + octets))

        has_it_in_its_length = key(bytes(0x10A - 12), "2.999.1.1")
        self.assertEqual(has_it_in_its_length[:4], b"\x30\x82\x01\n")
        for der in (key(b"\n" + bytes(31)), key(b"\r\n\n" + bytes(29)), has_it_in_its_length):
            self.assertIn("put a CR before each LF", self.why_not(der.replace(b"\n", b"\r\n")))
        whole = key(b"\r\n" + bytes(30))
        self.keycodec("inspect", self.write("whole", whole))
        self.assertIn("a line end follows", self.why_not(whole + b"\r\n"))
        self.assertIn("more data follows", self.why_not(whole + b"xy"))


class Mending(Everyday):
    def test_a_bare_private_key_goes_out_and_in(self):
        for key, name in [("ec.key", "P-256"), (self.make_key("ed25519"), "Ed25519")]:
            raw = self.write("raw", self.written("raw-private", file=key))
            self.assertEqual(self.written("pkcs8", "--raw-private", name, file=raw), self.read(key))
            self.assertIn("--to raw-private", self.keycodec("convert", key, "--to", "raw").err)
        self.keycodec("convert", self.make_key("rsa"), "--to", "raw-private", status=2)

    def test_a_bare_key_serves_as_an_issuer_or_a_second_file_once_it_is_converted(self):
        # The key is fixed, since one random key in a hundred starts like DER and gets an error about DER.
        key = self.write("own.key", pem(b"PRIVATE KEY", sequence(integer(0), sequence(oid("1.3.101.112")),
                                                                 tlv(4, tlv(4, bytes(range(32)))))))
        certificate = self.write("own.crt", self.openssl("req", "-x509", "-key", key, "-subj", "/CN=own"))
        bare = self.written("raw", file=key)
        for contents in (bare, b"v=DKIM1; k=ed25519; p=" + base64.b64encode(bare)):
            for words in (["verify", certificate, "--issuer"], ["compare", certificate]):
                advice = self.keycodec(*words, self.write("given", contents), status=2).err
                pipeline = " | ".join(re.findall("`(.*?)`", advice))
                converted = self.follow(f"`{pipeline}`", NAME="Ed25519", keycodec=str(self.tool))
                self.keycodec(*words, self.write("out", converted))

    def test_an_early_layout_is_an_error_that_convert_mends(self):
        def key(algorithm, inner):
            return sequence(integer(0), sequence(oid(algorithm)), tlv(4, inner))

        seed = bytes(range(32))
        for algorithm, early, mended in [("2.16.840.1.101.3.4.3.17", seed, tlv(0x80, seed)),
                                         ("2.16.840.1.101.3.4.3.17", tlv(4, seed), tlv(0x80, seed)),
                                         ("2.16.840.1.101.3.4.4.2", seed * 2, tlv(0x80, seed * 2)),
                                         ("1.3.101.112", seed, tlv(4, seed))]:
            self.write("a", key(algorithm, early))
            self.assertIn("private-key.malformed", self.rules("check", "a", status=1))
            self.assertEqual(self.written("pkcs8", "--der", file="a"), key(algorithm, mended))
        self.keycodec("convert", self.write("a", key("1.3.101.112", seed[1:])), "--to", "pkcs8", status=1)

    def test_leniency_reads_a_padded_private_key_and_a_line_end(self):
        der = self.written("sec1", "--der")
        padded = sequence(b"\2\2\0\1", der[5:])
        for given in (padded, der + b"\r\n", self.written("spki", "--der") + b"\n"):
            self.assertIn("--lenient", self.why_not(given))
            self.assertEqual(self.rules("check", "given", "--lenient"), ["der.lenient"])
            self.assertEqual(self.written("spki", "--lenient", file="given"), self.written("spki"))
        self.assertIn("more data follows", self.why_not(der + b"\nx", "--lenient"))

    def test_leniency_does_not_reach_what_is_written_back(self):
        def keys(number, version):
            ed25519 = sequence(oid("1.3.101.112")), tlv(4, tlv(4, bytes(32)))
            return [sequence(version, *ed25519, tlv(0xA0, sequence(oid("2.999.1"), tlv(0x31, number)))),
                    sequence(version, sequence(oid("2.999.2"), number), tlv(4, bytes(32))),
                    sequence(version, tlv(4, bytes(32)), tlv(0xA0, sequence(number)))]

        for given in keys(b"\2\2\0\1", integer(0)):
            for options in ([], ["--lenient"]):
                self.assertRegex(self.why_not(given, *options), "padded with a needless leading octet$")
        self.write("given", keys(integer(1), b"\2\2\0\0")[0])
        self.assertEqual(self.written("pkcs8", "--der", "--lenient", file="given"), keys(integer(1), integer(0))[0])

    def test_an_rsa_signature_of_another_kind_is_named_and_refused(self):
        def verify(data, asked):
            words = ("--key", "rsa.key", "--signature", "sig", "--algorithm", asked)
            return self.keycodec("verify", data, *words, status=1).out

        self.make_key("rsa")
        pss = ["-sigopt", "rsa_padding_mode:pss", "-sigopt", "rsa_pss_saltlen:digest"]
        for options, asked, made in [(["-sha512"], "RS256", "PKCS #1 v1.5 and SHA-512"),
                                     (["-sha256"], "PS256", "PKCS #1 v1.5 and SHA-256"),
                                     (["-sha384", *pss], "PS256", "RSASSA-PSS and SHA-384"),
                                     (["-sha256", *pss], "RS256", "RSASSA-PSS and SHA-256")]:
            self.write("sig", self.openssl("dgst", "-sign", "rsa.key", *options, "ec.key"))
            self.assertIn("this key made it with " + made, verify("ec.key", asked))
        self.assertIn("the data was changed", verify("sig", "PS256"))
        self.write("sig", self.openssl("dgst", "-sign", "rsa.key", "-sha384", *pss[:2],
                                       "-sigopt", "rsa_pss_saltlen:max", "ec.key"))
        self.assertRegex(verify("ec.key", "RS256"), "seems to have made it with .*RSASSA-PSS and SHA-384")


class Describing(Everyday):
    def test_inspect_shows_what_a_certificate_says(self):
        extensions = ["subjectKeyIdentifier=c0ffee", "extendedKeyUsage=serverAuth", "subjectAltName=DNS:a.example",
                      "authorityInfoAccess=OCSP;URI:http://status.example/", "nsComment=\x1b[2J",
                      "nameConstraints=permitted;IP:10.0.0.0/255.0.0.0", "2.999.1=DER:0c0141", "2.5.29.36=DER:0500"]
        self.make_certificate(self.make_key("rsa"), "a.pem",
                              "-subj", "/CN=a/businessCategory=b/initials=c/jurisdictionC=DE",
                              *(word for one in extensions for word in ("-addext", one)))
        text = self.keycodec("inspect", "a.pem").out
        for part in ["key id        c0ffee\n", "exponent      65537", "- id-kp-serverAuth", "  DNS:a.example\n",
                     '"http://status.example/"', r'"\x1b[2J"', "10.0.0.0/255.0.0.0", '2.999.1\n                  "A"',
                     "not read as PolicyConstraints", "CN=a, businessCategory=b, initials=c, jurisdictionC=DE"]:
            self.assertIn(part, text)
        record, = self.records("inspect", "a.pem")
        theirs = self.openssl("x509", "-in", "a.pem", "-noout", "-fingerprint", "-sha256").decode().partition("=")[2]
        self.assertEqual((record["fingerprint_sha256"], record["version"], record["subject_key_id"]),
                         (theirs.strip().replace(":", "").lower(), 3, "c0ffee"))

    def test_inspect_shows_each_timestamps_log_and_time_or_else_its_bytes(self):
        def opaque(data):
            return struct.pack(">H", len(data)) + data

        one = b"\0" + bytes(range(32)) + struct.pack(">Q", 1735689600123) + opaque(b"") + b"\4\3" + opaque(b"sig")
        for timestamps, count in [(opaque(one) * 2, 2), (opaque(one) + opaque(one[:-1]), 0),
                                  (opaque(b"\1" + one[1:]), 0)]:
            value = tlv(4, opaque(timestamps)).hex()
            self.make_certificate("ec.key", "a.pem", "-addext", "1.3.6.1.4.1.11129.2.4.2=DER:" + value)
            shown = rf"- log: {bytes(range(32)).hex()}\n +time: 2025-01-01T00:00:00Z\n"
            self.assertEqual(len(re.findall(shown, self.keycodec("inspect", "a.pem").out)), count)

    def test_inspect_shows_no_private_key_in_an_extension(self):
        key = self.written("pkcs8", "--der")
        self.make_certificate("ec.key", "careless", "-addext", "2.999.1=DER:" + key.hex())
        shown = self.keycodec("inspect", "careless").out
        self.assertIn("seems to hold a private key", shown)
        self.assertNotIn(self.written("raw-private").hex()[:16], shown)

    def test_a_rule_is_explained_at_the_level_of_its_profile(self):
        for profile in ("current", "cabf-tls", "ecc-2008"):
            words = ("rules", "rsa.size-not-allowed", "--profile", profile)
            self.assertRegex(self.keycodec(*words).out, rf"level +{self.records(*words)[0]['level']}, .* {profile}")
