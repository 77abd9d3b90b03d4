"""keycodec as a Meson subproject, from a wrap."""
import json

from packaging.project import GENERATED, WORK, consumers, release, run, wrap_file
from support.tool import ToolTest


class Subproject(ToolTest):
    def test_it_builds_only_the_library_and_the_same_generated_files(self):
        source = consumers() / "meson"
        (source / "subprojects").mkdir()
        (source / "subprojects/keycodec.wrap").write_text(wrap_file())
        # File by file, to show that each includes what it uses; and under a parent with unusual habits.
        log = run("meson", "setup", self.folder, source, "--force-fallback-for=keycodec", "--buildtype=plain",
                  "-Dkeycodec:separate_units=true", "-Dcpp_eh=none", "-Dwerror=true", "-Dwarning_level=3",
                  "-Dcpp_args=-funsigned-char -DOPENSSL_NO_EC2M")
        self.assertNotRegex(log, r"(?i)(boost|cli11|benchmark)[^\n]*found:")
        targets = json.loads(run("meson", "introspect", "--targets", self.folder))
        self.assertEqual({target["name"] for target in targets},
                         {"asn1", "modules.hpp", "modules-own.hpp", "wire", "own", "issuing-shared", "keycodec",
                          "consumer"})
        self.assertEqual([target["name"] for target in targets if target["type"] == "executable"], ["consumer"])

        run("meson", "compile", "-C", self.folder)
        self.assertIn("no work to do", run("meson", "compile", "-C", self.folder))
        public = self.openssl("pkey", "-in", self.make_key("ec"), "-pubout")
        self.assertEqual(self.run_program("./consumer", stdin=public).out, "secp256r1 256\n")

        spaced = b"\xef\xbb\xbf" + public.replace(b"\n", "\u00a0\n".encode())
        self.assertEqual(self.run_program("./consumer", stdin=spaced).out, "secp256r1 256\n")
        binary = self.openssl("genpkey", "-algorithm", "EC", "-pkeyopt", "group:sect283k1")
        for encoding in ("named_curve", "explicit"):
            public = self.openssl("pkey", "-pubout", "-ec_param_enc", encoding, stdin=binary)
            self.assertIn("key.unchecked\n", self.run_program("./consumer", stdin=public, status=1).out)

        release()
        for file in GENERATED:
            here = self.read(f"subprojects/keycodec/generated/{file}")
            self.assertTrue(here == (WORK / "generated" / file).read_bytes(), file)
