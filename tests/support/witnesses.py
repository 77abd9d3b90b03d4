"""Has OpenSSL, GnuTLS and Java judge the files that tests/project/issuer.cpp writes."""
import os
import shutil

from support.tool import ROOT, ToolTest

ISSUER = os.environ.get("KEYCODEC_ISSUER", str(ROOT / "build/tests/issuer"))
HAS_KEYTOOL = shutil.which("keytool") is not None  # .ci/run installs it


class WitnessTest(ToolTest):
    def assert_we_accept(self):
        self.keycodec("check", "--lint", "root.pem", "leaf.pem", "crl.pem", "--issuer", "root.pem")
        self.keycodec("check", "--lint", "request.pem")

    def assert_openssl_accepts(self):
        verify = ["openssl", "verify", "-x509_strict", "-check_ss_sig", "-CAfile", "root.pem", "-crl_check",
                  "-CRLfile", "crl.pem"]
        self.run_program(*verify, "leaf.pem")
        self.assertIn("certificate revoked", self.run_program(*verify, "revoked.pem", status=2).err)
        self.assertIn("verify OK", self.run_program("openssl", "req", "-verify", "-noout", "-in", "request.pem").err)

    def assert_gnutls_accepts(self):
        trusting = ["certtool", "--load-ca-certificate", "root.pem"]
        for file in ("root.pem", "leaf.pem"):
            self.run_program(*trusting, "--verify", "--infile", file)
        self.assertIn("Verified", self.run_program(*trusting, "--verify-crl", "--infile", "crl.pem").out)
        self.assertIn("revoked", self.run_program(*trusting, "--verify", "--load-crl", "crl.pem", "--infile",
                                                  "revoked.pem", status=1).out)
        self.assertIn("Self signature: verified",
                      self.run_program("certtool", "--crq-info", "--infile", "request.pem").out)

    def assert_keytool_accepts(self):
        """keytool verifies a request as it reads it, and a certificate or a CRL against its store."""
        store = ["-keystore", "store.p12", "-storepass", "secret"]
        (self.folder / "store.p12").unlink(missing_ok=True)
        self.run_program("keytool", "-importcert", "-noprompt", "-alias", "root", "-file", "root.pem", *store)
        # It would ask before it adds a certificate that it can't chain to the root, and nobody answers.
        self.assertIn("Certificate was added", self.run_program("keytool", "-importcert", "-alias", "leaf", "-file",
                                                                "leaf.pem", *store).err)
        self.assertIn("Verified by root", self.run_program("keytool", "-printcrl", "-file", "crl.pem", *store).out)
        self.assertIn("CN=a.example", self.run_program("keytool", "-printcertreq", "-file", "request.pem").out)
