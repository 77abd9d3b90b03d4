"""What `meson setup` needs of a machine, with only a few programs on the path."""
import os
import shutil
from pathlib import Path

from packaging.project import repository
from support.tool import ToolTest


class Setup(ToolTest):
    def setup_with(self, asn1c, status):
        """What it says when the only asn1c is this script, or there is none."""
        programs = self.folder / "bin"
        programs.mkdir()
        for program in ["cc", "c++", "as", "ld", "ar", "ninja", "pkg-config"]:
            (programs / program).symlink_to(shutil.which(program))
        if asn1c:
            (programs / "asn1c").write_text(f"#!/bin/sh\n{asn1c}\n")
            (programs / "asn1c").chmod(0o755)
        return self.run_program(Path(shutil.which("meson")), "setup", "build", repository(), "-Dtool=enabled",
                                "-Dtests=enabled", status=status, env={**os.environ, "PATH": str(programs)}).out

    def test_the_cmake_package_is_written_without_cmake(self):
        self.setup_with(f'exec {shutil.which("asn1c")} "$@"', 0)
        self.assertIn(b"keycodec::keycodec", self.read("build/tools/packaging/keycodecConfig.cmake"))

    def test_a_missing_asn1c_says_what_to_install(self):
        self.assertIn("asn1c was not found. Install asn1c 0.9.28", self.setup_with(None, 1))

    def test_another_asn1c_says_what_to_install(self):
        self.assertRegex(self.setup_with("echo 'ASN.1 Compiler, v0.9.29' >&2", 1),
                         r"v0\.9\.29.*not supported\. Install asn1c 0\.9\.28")
