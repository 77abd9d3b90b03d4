"""Signs with keys that can't leave SoftHSM 2: through a callback, and through an EVP_PKEY of OpenSSL's engine."""
import os

from support.tool import EXAMPLES
from support.witnesses import ISSUER, WitnessTest

MODULE = "/usr/lib/softhsm/libsofthsm2.so"


class Hardware(WitnessTest):
    def setUp(self):
        super().setUp()
        (self.folder / "tokens").mkdir()
        self.write("softhsm2.conf", f"directories.tokendir = {self.folder}/tokens\n")
        # The engine does not free all that it holds.
        self.environment = {**os.environ, "SOFTHSM2_CONF": str(self.folder / "softhsm2.conf"), "PIN": "1234",
                            "GNUTLS_PIN": "1234", "PKCS11_MODULE_PATH": MODULE, "ASAN_OPTIONS": "detect_leaks=0"}
        self.with_token("softhsm2-util", "--init-token", "--free", "--label", "ca", "--pin", "1234", "--so-pin", "5678")
        p11tool = ["p11tool", "--provider", MODULE, "--login"]
        for label, kind in [("rsa", ["rsa", "--bits", "2048"]), ("ec", ["ecdsa", "--curve", "secp384r1"]),
                            ("other", ["ecdsa", "--curve", "secp384r1"])]:
            self.with_token(*p11tool, "--generate-privkey", *kind, "--label", label, "--outfile", label + ".pub",
                            "pkcs11:token=ca")
        listed = self.with_token(*p11tool, "--list-privkeys", "pkcs11:token=ca").out
        self.assertEqual(listed.count("CKA_NEVER_EXTRACTABLE; CKA_SENSITIVE"), 3)

    def with_token(self, *words, **options):
        return self.run_program(*words, env=self.environment, **options)

    def token(self, label, key, status=0):
        return self.with_token(EXAMPLES / "token", MODULE, label, "CN=Root", stdin=self.read(key), status=status)

    def test_a_callback_signs_with_each_key(self):
        for label in ("rsa", "ec"):
            self.write("root.pem", self.token(label, label + ".pub").stdout)
            self.openssl("verify", "-x509_strict", "-check_ss_sig", "-CAfile", "root.pem", "root.pem")
            self.keycodec("compare", "root.pem", label + ".pub")

    def test_the_wrong_key_or_a_missing_one_gives_no_certificate(self):
        for label, reason in [("other", "the signer returned no good signature"),
                              ("missing", "the signer threw an exception: PKCS #11 error")]:
            run = self.token(label, "ec.pub", status=1)
            self.assertIn(reason, run.err)
            self.assertEqual(run.out, "")

    def test_an_evp_pkey_signs_with_each_key(self):
        self.make_key("ec", "leaf.key")
        for label, *algorithm in [("rsa",), ("rsa", "PS256"), ("ec",)]:
            self.with_token(ISSUER, f"pkcs11:token=ca;object={label};type=private;pin-value=1234", *algorithm)
            self.keycodec("compare", "root.pem", label + ".pub")
            self.assert_we_accept()
            self.assert_openssl_accepts()
            self.assert_gnutls_accepts()
