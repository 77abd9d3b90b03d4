"""The examples of docs/, built outside the checkout as their users would."""
import shutil

from packaging_tests.project import PREFIX, release, run, wrap_file
from support.tool import ROOT, ToolTest, integer, sequence, tlv


class Examples(ToolTest):
    def test_the_intake_reads_a_requests_names_with_no_parser_of_openssl(self):
        release()
        flags = run("pkg-config", "--cflags", "--libs", "keycodec", "libcrypto",
                    PKG_CONFIG_PATH=f"{PREFIX}/lib/pkgconfig")
        shutil.copy(ROOT / "docs/examples/intake.cpp", self.folder)
        run("c++", "-std=c++20", "intake.cpp", *flags.split(), f"-Wl,-rpath,{PREFIX}/lib", "-o", "intake",
            cwd=self.folder)
        request = self.openssl("req", "-new", "-key", self.make_key("ec"), "-subj", "/CN=a",
                               "-addext", "subjectAltName=DNS:a.example")
        self.assertEqual(self.run_program("./intake", stdin=request).out, "accepted: EC, 256 bits\n  for a.example\n")
        needed = run("nm", "--dynamic", "--undefined-only", self.folder / "intake", PREFIX / "lib/libkeycodec.so")
        self.assertNotRegex(needed, r"\b(d2i_|PEM_|OSSL_DECODER|X509_)")

    def test_a_service_edits_its_own_module_and_uses_the_new_field(self):
        source = shutil.copytree(ROOT / "docs/examples/service", self.folder / "service")
        (source / "subprojects").mkdir()
        (source / "subprojects/keycodec.wrap").write_text(wrap_file())
        run("meson", "setup", self.folder / "build", source, "--buildtype=plain")
        key = self.make_key("ec")

        def serve(*members, status=0):
            run("meson", "compile", "-C", self.folder / "build")
            self.make_certificate(key, "a.pem", "-addext", "2.999.1=DER:" + sequence(tlv(12, b"A"), *members).hex())
            done = self.run_program("build/service", stdin=self.read("a.pem"), status=status)
            return done.out + done.err

        def edit(file, old, new):
            self.assertIn(old, (source / file).read_text())
            (source / file).write_text((source / file).read_text().replace(old, new))

        doors = sequence(integer(1), integer(7))
        self.assertEqual(serve(doors), "A may open 2 doors\n")
        self.assertIn("doors[0]", serve(sequence(integer(1000)), status=1))
        serve(doors, tlv(0x80, b"north"), status=1)
        edit("asn1/badge.asn1", "(1..999) }", "(1..999),\n    site [0] IA5String }")
        edit("main.cpp", '" doors\\n"', '" doors at " << badge->site')
        self.assertEqual(serve(doors, tlv(0x80, b"north")), "A may open 2 doors at north")
