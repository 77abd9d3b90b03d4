"""Everyday jobs with PKCS #12: names, order and trust, as OpenSSL and keytool see them."""
import hashlib
import hmac
import re
import shutil
import unittest

from support.tool import ToolTest, integer, oid, sequence, tlv

needs_keytool = unittest.skipUnless(shutil.which("keytool"), ".ci/run installs keytool")
ANY_PURPOSE, SERVER_AUTH = "2.5.29.37.0", "1.3.6.1.5.5.7.3.1"


def bag(kind, value, name=None, key_id=None, trusted_for=None):
    def attribute(number, one):
        return sequence(oid(f"1.2.840.113549.1.9.{number}"), tlv(0x31, one))

    labels = attribute(21, tlv(4, key_id)) if key_id else b""
    labels += attribute(20, tlv(0x1E, name.encode("utf-16-be"))) if name else b""
    labels += sequence(oid("2.16.840.1.113894.746875.1.1"), tlv(0x31, oid(trusted_for))) if trusted_for else b""
    return sequence(oid(f"1.2.840.113549.1.12.10.1.{kind}"), tlv(0xA0, value), labels and tlv(0x31, labels))


def container(*bags):
    """With PBMAC1, and Bouncy Castle's key length. Its password is secret."""
    def data(contents):
        return sequence(oid("1.2.840.113549.1.7.1"), tlv(0xA0, tlv(4, contents)))

    safes = sequence(data(sequence(*bags)))
    sha256 = sequence(oid("1.2.840.113549.2.9"), tlv(5))
    derivation = sequence(oid("1.2.840.113549.1.5.12"), sequence(tlv(4, b"salt"), integer(2), integer(256), sha256))
    mac = hmac.digest(hashlib.pbkdf2_hmac("sha256", b"secret", b"salt", 2, 256), safes, "sha256")
    algorithm = sequence(oid("1.2.840.113549.1.5.14"), sequence(derivation, sha256))
    return sequence(integer(3), data(safes), sequence(sequence(algorithm, tlv(4, mac)), tlv(4, b"unused")))


class Pkcs12(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("pw", "secret\n")
        self.issue("root")
        self.issue("middle", "root")
        self.issue("leaf", "middle")

    def issue(self, name, issuer=None, *options):
        signer = ["-CA", issuer, "-CAkey", issuer + ".key"] if issuer else []
        self.make_certificate(self.make_key("ec", name + ".key"), name, *signer, *options)

    def certificate_bag(self, file, name=None, **labels):
        der = self.openssl("x509", "-in", file, "-outform", "DER")
        return bag(3, sequence(oid("1.2.840.113549.1.9.22.1"), tlv(0xA0, tlv(4, der))), name, **labels)

    def key_bag(self, file, name=None, key_id=None, password="secret"):
        der = self.openssl("pkcs8", "-topk8", "-in", file, "-outform", "DER", "-passout", "pass:" + password)
        return bag(2, der, name, key_id)

    def as_firefox_exports(self, *more):
        return self.write("firefox.p12", container(
            self.key_bag("leaf.key", "sérver 🔑"), *more, self.certificate_bag("root", "the root"),
            self.certificate_bag("middle"), self.certificate_bag("leaf")))

    def convert(self, *words, **options):
        return self.keycodec("convert", *words, "--password-file", "pw", **options)

    def unpacked(self, file):
        run = self.run_program("openssl", "pkcs12", "-in", file, "-passin", "file:pw", "-nodes", "-info")
        return run.out + run.err

    def keytool(self, *words):
        return self.run_program("keytool", "-storepass", "secret", *words).out

    def test_a_servers_chain_starts_with_the_keys_certificate(self):
        self.issue("stranger")
        self.issue("older", None, "-subj", "/O=Example/CN=middle")  # the issuer's name, with another key
        file = self.as_firefox_exports(self.certificate_bag("stranger"), self.certificate_bag("older"))
        run = self.convert(file, "--to", "pem")
        self.assertEqual(run.stdout, b"".join(map(self.read, ["leaf", "middle", "root", "stranger", "older"])))
        self.assertRegex(run.err, r"not in the key's chain, and written after it: .*CN=stranger, .*; and 1 more")

    def test_a_servers_chain_has_each_certificate_once(self):
        run = self.convert(self.as_firefox_exports(self.certificate_bag("root", "again")), "--to", "pem")
        self.assertEqual(run.stdout, b"".join(map(self.read, ["leaf", "middle", "root"])))
        self.assertNotIn("chain", run.err)

    def test_a_renewal_for_another_key_is_told_of(self):
        self.issue("fresh", "middle")
        self.make_certificate("leaf.key", "renewed", "-CA", "middle", "-CAkey", "middle.key")
        file = self.as_firefox_exports()
        self.assertIn("not in the key's chain, and written after it: O=Example, CN=fresh",
                      self.convert("fresh", file, "--to", "pkcs12-legacy").err)
        self.assertNotIn("chain", self.convert("renewed", file, "--to", "pkcs12-legacy").err)

    def test_the_keys_alias_leaves_a_certificate_that_is_renewed(self):
        self.make_certificate("leaf.key", "renewed")
        self.write("a.p12", container(self.certificate_bag("leaf", "web"), self.key_bag("leaf.key", "web")))
        self.convert("renewed", "a.p12", "--to", "pkcs12-legacy", "-o", "out")
        records = self.records("inspect", "out", "--password-file", "pw")
        self.assertEqual([(one.get("subject"), one["pkcs12"].get("name")) for one in records],
                         [("O=Example, CN=renewed", "web"), ("O=Example, CN=leaf", None), (None, "web")])

    def test_the_same_key_twice_is_one_key(self):
        file = self.as_firefox_exports()
        for files in (["leaf.key", file], [file, "leaf.key"]):
            self.convert(*files, "--to", "pkcs12-legacy", "--force", "-o", "out")
            self.assertEqual(self.convert("out", "--to", "pkcs8").stdout, self.read("leaf.key"))
            self.assertEqual(self.records("inspect", "out", "--password-file", "pw")[0]["pkcs12"]["name"], "sérver 🔑")

    def test_its_key_is_its_private_key(self):
        file = self.as_firefox_exports(self.key_bag("root.key"))
        self.assertEqual(self.convert(file, "--to", "openssh").out, self.convert("leaf", "root", "--to", "openssh").out)
        for other, status in [("leaf.key", 0), ("root", 0), ("middle", 1)]:
            self.keycodec("compare", other, file, "--password-file", "pw", status=status)
        store = self.write("store.p12", container(self.certificate_bag("middle")))
        self.keycodec("compare", store, "middle", "--password-file", "pw")

    def test_rewriting_keeps_the_names_and_tells_of_a_secret_bag(self):
        file = self.as_firefox_exports(bag(5, sequence(oid("2.999.1"), tlv(0xA0, tlv(4))), "session"))
        self.assertIn('passed over: a secret key named "session"',
                      self.convert(file, "--to", "pkcs12", "-o", "new").err)
        records = self.records("inspect", "new", "--password-file", "pw")
        self.assertEqual([one["pkcs12"].get("name") for one in records], ["sérver 🔑", None, "the root", "sérver 🔑"])
        self.assertEqual(re.findall(r"subject=.*CN = (\w+)", self.unpacked("new")), ["leaf", "middle", "root"])

    def test_several_files_go_into_one_with_a_name(self):
        for form, cipher, mac in [("pkcs12", "AES-256-CBC", "sha256"), ("pkcs12-legacy", "3-KeyTripleDES", "sha1")]:
            said = self.convert("root", "leaf.key", "leaf", "middle", "leaf",
                                "--to", form, "--name", "web", "-o", form).err
            self.assertEqual("only for old systems" in said, form == "pkcs12-legacy")
            text = self.unpacked(form)
            self.assertEqual(re.findall(r"subject=.*CN = (\w+)", text), ["leaf", "middle", "root"])
            self.assertEqual((text.count("friendlyName: web"), text.count(cipher), f"MAC: {mac}" in text), (2, 2, True))
        self.assertIn("several keys", self.convert("leaf.key", "root.key", "--to", "pkcs12", status=2).err)
        self.assertIn("none of the certificates", self.convert("leaf.key", "root", "--to", "pkcs12", status=1).err)
        self.convert("leaf.key", "missing", "--to", "pkcs12", "-o", "none", status=2)
        self.assertFalse((self.folder / "none").exists())

    def test_of_several_certificates_for_the_key_the_paired_or_the_first_is_its_own(self):
        def own(*files):
            said = self.convert(*files, "--to", "pkcs12-legacy", "--force", "-o", "out").err
            text = self.openssl("pkcs12", "-in", "out", "-passin", "file:pw", "-clcerts", "-nokeys").decode()
            return re.findall(r"subject=.*CN = (\w+)", text), "several certificates have the key" in said

        self.make_certificate("leaf.key", "renewed")
        for label in ({"name": "server"}, {"key_id": b"1"}):
            self.write("a.p12", container(self.certificate_bag("renewed"), self.certificate_bag("middle"),
                                          self.certificate_bag("leaf", **label), self.key_bag("leaf.key", **label)))
            self.assertEqual(self.convert("a.p12", "--to", "pem").stdout,
                             b"".join(map(self.read, ["leaf", "middle", "renewed"])))
            self.assertEqual(own("a.p12"), (["leaf"], True))
        self.assertEqual(own("renewed", "a.p12"), (["renewed"], True))
        self.convert("renewed", "--to", "pkcs12-legacy", "-o", "store")
        self.assertEqual(own("store", "leaf.key", "leaf"), (["leaf"], False))

    def test_a_certificate_that_openssl_rejects_goes_into_no_trust_store(self):
        for settings, status in [(["-addtrust", "serverAuth"], 0), (["-addreject", "serverAuth"], 1),
                                 (["-addtrust", "clientAuth", "-addreject", "serverAuth"], 1)]:
            self.write("a.pem", self.openssl("x509", "-in", "root", "-trustout", *settings))
            for words in (["a.pem"], ["--issuer", "a.pem"]):
                said = self.convert("middle", *words, "--to", "pkcs12-legacy", status=status)
                self.assertEqual(("leave it out" in said.err, not said.stdout), (status == 1, status == 1))
            self.assertEqual("are dropped" in self.convert("a.pem", "--to", "pem").err, status == 1)
            self.assertEqual("its settings reject it" in self.keycodec("inspect", "a.pem").out, status == 1)

    def test_trust_for_some_purposes_is_not_widened_in_silence(self):
        for purposes in ([SERVER_AUTH], [ANY_PURPOSE], [SERVER_AUTH, ANY_PURPOSE]):
            settings = [word for purpose in purposes for word in ("-addtrust", purpose)]
            self.write("a.pem", self.openssl("x509", "-in", "root", "-trustout", *settings))
            self.write("a.p12", container(self.certificate_bag("root", trusted_for=purposes[-1])))
            for words in (["a.pem"], ["a.p12"], ["middle", "--issuer", "a.pem"]):
                said = self.convert(*words, "--to", "pkcs12-legacy").err
                self.assertEqual("CN=root is trusted for some purposes only" in said, ANY_PURPOSE not in purposes)
            self.assertEqual("some purposes only" in self.keycodec("inspect", "a.pem").out, ANY_PURPOSE not in purposes)

    def test_an_alias_that_was_given_changes_only_if_it_is_taken(self):
        def store(file, **names):
            bags = (self.certificate_bag(one, name, trusted_for=ANY_PURPOSE) for one, name in names.items())
            return self.write(file, container(*bags))

        def merge(*files):
            said = self.convert(*files, "--to", "pkcs12-legacy", "--force", "-o", "out").err
            records = self.records("inspect", "out", "--password-file", "pw")
            trusted = [one for one in records if one["pkcs12"].get("trusted")]
            return ({one["subject"].partition("CN=")[2]: one["pkcs12"]["name"] for one in trusted},
                    re.findall(r'the alias "(.*)" is taken, so a number is added to it for .*CN=(\w+)', said))

        self.assertEqual(merge("middle", store("a", root="middle")), ({"middle": "middle-2", "root": "middle"}, []))
        self.assertEqual(merge(store("a", root="ca"), store("b", middle="CA", leaf="ca-2")),
                         ({"root": "ca", "middle": "CA-3", "leaf": "ca-2"}, [("CA", "middle")]))
        self.assertEqual(merge("leaf.key", "leaf", store("a", root="1")), ({"root": "1-2"}, [("1", "root")]))
        self.assertEqual(merge("leaf.key", "leaf", "a", "--name", "web"), ({"root": "1"}, []))

    def test_a_password_file_in_latin_1_opens_what_was_typed(self):
        self.write("pw", "pässwörd\r\n".encode("latin-1"))
        self.openssl("pkcs12", "-export", "-inkey", "leaf.key", "-in", "leaf", "-passout", "pass:pässwörd", "-out", "a")
        self.openssl("pkey", "-in", "leaf.key", "-aes128", "-passout", "pass:pässwörd", "-out", "b")
        for file in "ab":
            self.assertEqual(self.convert(file, "--to", "pkcs8").stdout, self.read("leaf.key"))

    def test_a_key_with_a_password_of_its_own_is_named_as_that(self):
        file = self.write("a.p12", container(self.key_bag("leaf.key", password="other")))
        self.assertIn("the key inside it was encrypted with another password",
                      self.convert(file, "--to", "spki", status=2).err)

    def test_a_password_as_openssl_1_0_2_spelled_it(self):
        self.write("pw", "pässwörd\n")
        self.write("old", "pässwörd".encode().decode("latin-1"))
        self.openssl("pkcs12", "-export", "-inkey", "leaf.key", "-in", "leaf", "-passout", "file:old", "-out", "a.p12",
                     "-keypbe", "PBE-SHA1-3DES", "-certpbe", "PBE-SHA1-3DES", "-macalg", "sha1")
        self.assertEqual(self.convert("a.p12", "--to", "pkcs8").stdout, self.read("leaf.key"))

    @needs_keytool
    def test_java_finds_the_key_by_its_alias_with_its_chain(self):
        for form in ("pkcs12", "pkcs12-legacy"):
            self.convert("leaf.key", "root", "middle", "leaf", "--to", form, "--name", "tomcat", "-o", form)
            listed = self.keytool("-list", "-v", "-keystore", form, "-alias", "tomcat")
            self.assertEqual(re.findall(r"Owner: CN=(\w+)", listed), ["leaf", "middle", "root"])
            self.keytool("-certreq", "-keystore", form, "-alias", "tomcat")

    @needs_keytool
    def test_java_trusts_each_certificate_of_a_store(self):
        self.issue("twin", None, "-subj", "/CN=ROOT")
        self.convert("root", "middle", "twin", "--to", "pkcs12", "-o", "store")
        listed = self.keytool("-list", "-keystore", "store")
        self.assertEqual(sorted(re.findall(r"^([\w-]+), .*trustedCertEntry", listed, re.M)),
                         ["middle", "root", "root-2"])

    @needs_keytool
    def test_javas_own_keystore_is_rewritten_with_its_entries(self):
        self.keytool("-genkeypair", "-keystore", "a.p12", "-alias", "mine", "-keyalg", "EC", "-dname", "CN=mine")
        self.keytool("-importcert", "-keystore", "a.p12", "-alias", "anchor", "-file", "root", "-noprompt")
        self.keytool("-genseckey", "-keystore", "a.p12", "-alias", "aes", "-keyalg", "AES", "-keysize", "128")
        self.assertIn('a secret key named "aes"', self.convert("a.p12", "--to", "pkcs12", "-o", "b.p12").err)
        listed = self.keytool("-list", "-keystore", "b.p12")
        self.assertEqual(sorted(re.findall(r"^(\w+), .*, (\w+Entry)", listed, re.M)),
                         [("anchor", "trustedCertEntry"), ("mine", "PrivateKeyEntry")])
