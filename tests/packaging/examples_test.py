"""The examples of docs/, built outside the checkout as their users would."""
import os
import shutil

from packaging.project import PREFIX, release, run
from support.manual import blocks, commands
from support.tool import ROOT, ToolTest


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

    def test_getting_started_works_word_for_word_after_the_install(self):
        source = release()
        _, enter, build = (block.strip() for block in blocks("docs/getting-started.md", "sh"))
        installed = {"PATH": f"{PREFIX}/bin:{os.environ['PATH']}", "PKG_CONFIG_PATH": f"{PREFIX}/lib/pkgconfig",
                     "LD_LIBRARY_PATH": f"{PREFIX}/lib"}
        run("bash", "-c", f"{enter} && {build}", cwd=source, **installed)
        for command, shown in commands("docs/getting-started.md"):
            self.assertRegex(run("bash", "-c", f"{enter}; {command}; true", cwd=source, **installed), shown)
