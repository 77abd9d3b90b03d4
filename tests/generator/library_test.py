"""The generator as the library's build runs it, on a copy of the modules with one thing changed."""
import re
import shutil
import sys

from support.tool import ROOT, ToolTest


class Generator(ToolTest):
    def generate(self, file, old, new, status):
        """Returns what the generator said, and the place of the change."""
        shutil.copytree(ROOT / "asn1", self.folder / "asn1", dirs_exist_ok=True)
        path = self.folder / "asn1" / file
        text = path.read_text()
        path.write_text(text.replace(old, new, 1))
        run = self.run_program(sys.executable, ROOT / "tools/codegen/generate.py", "asn1", ".", status=status)
        return run.err, f"{path.resolve()}:{text[:text.index(old)].count(chr(10)) + 1}: error: "

    def test_a_mistake_is_reported_with_its_file_and_line(self):
        for file, old, new, cause in [
                ("pkcs3.asn1", "base                INTEGER,", "base INTEGER,,", "expected"),
                ("pkcs3.asn1", "base                INTEGER,", "base Nothing,", "Nothing"),
                ("pkcs3.asn1", "base                INTEGER,", "base [APLICATION 1] INTEGER,", "no class of tag"),
                ("pkcs3.asn1", "base                INTEGER,", "base INTEGER (1..nowhere),", "nowhere is not defined"),
                ("pkcs3.asn1", "base                INTEGER,", "base INTEGER (1..3) DEFAULT TRUE,", "TRUE"),
                ("sec2.asn1", "certicom-arc curve(0)", "nowhere curve(0)", "nowhere is not defined"),
                ("sec2.asn1", "curve(0) 10", "TBD 10", "TBD"),
                ("sec2.asn1", "certicom-arc curve(0)", "secp256k1", "in terms of itself"),
                ("sec2.asn1", "certicom-arc curve(0)", "7 7", "two valid arcs"),
                ("sec2.asn1", "FROM PKIXAlgs-1988", "FROM PKCS-3", "not in PKCS-3"),
                ("objects/rfc8410.asn1", "ARE absent", "ARE missing", "missing is not one of required"),
                ("objects/rfc8410.asn1", "{ keyAgreement }", "{ keyTransport }", "keyTransport is not one of"),
                ("objects/rfc8410.asn1", "KEY-SIZE 32", "KEY-SIZE many", "many is not defined"),
                ("objects/rfc8410.asn1", "KEY-SIZE 32", "KEY-LENGTH 32", "found KEY-LENGTH"),
                ("objects/rfc8410.asn1", "PRIVATE-KEY CurvePrivateKey", "PRIVATE-KEY Seed", "Seed is not defined"),
                ("objects/rfc8410.asn1", "{ pk-X25519 }", "{ kwa-aes128-wrap }", "is not a PUBLIC-KEY"),
                ("objects/cabf-tls.asn1", '"rsa.unusual-exponent"', '"rsa.odd"', 'no rule "rsa.odd"'),
                ("objects/curves.asn1", "ID secp256k1", "ID secp256r1", "both go by 1.2.840.10045.3.1.7"),
                ("objects/curves.asn1", 'NAME "secp256k1"', 'NAME "p-256"', 'both go by "p-256"')]:
            with self.subTest(new):
                said, place = self.generate(file, old, new, status=1)
                self.assertTrue(said.startswith(place), said)
                self.assertIn(cause, said)
                self.assertFalse((self.folder / "tables.hpp").exists())

    def own(self, text, status):
        (self.folder / "own").mkdir(exist_ok=True)
        self.write("own/a.asn", text)
        generator = ROOT / "tools/codegen/generate.py"
        return self.run_program(sys.executable, generator, ROOT / "asn1", ".", "own", status=status).err

    def test_all_of_a_runs_mistakes_are_listed(self):
        said = self.own("M DEFINITIONS ::= BEGIN\nA ::= Missing\nB ::= SEQUENCE { b 5 }\n"
                        "C ::= CHOICE { x INTEGER, y INTEGER }\nEND", 1)
        self.assertEqual(sorted(re.findall(r"a\.asn:(\d): error", said)), ["2", "3", "4"])

    def test_a_constraint_that_is_not_enforced_warns(self):
        said = self.own('M DEFINITIONS ::= BEGIN\nA ::= IA5String (PATTERN "a+")\nEND', 0)
        self.assertRegex(said, r"a\.asn:2: warning: PATTERN can't be enforced")

    def test_an_edit_to_a_services_types_leaves_the_librarys_sources_alone(self):
        module = """M DEFINITIONS ::= BEGIN IMPORTS PUBLIC-KEY FROM AlgorithmInformation-2009; %s
            pk-a PUBLIC-KEY ::= { IDENTIFIER { 2 999 } PARAMS TYPE A ARE required } END"""
        files = ("wire.c", "wire.h", "wire.hpp", "tables.hpp", "terms.hpp", "own.cpp")
        self.own(module % "A ::= SEQUENCE { a INTEGER }", 0)
        before = {file: self.read(file) for file in files}
        self.own(module % "B ::= SET OF BMPString\nA ::= CHOICE { a B, b UTCTime }", 0)
        self.assertEqual([file for file in files if self.read(file) != before[file]], ["own.cpp"])

    def test_the_bundled_modules_give_no_warning(self):
        self.assertEqual(self.own("M DEFINITIONS ::= BEGIN END", 0), "")

    def test_the_list_of_rules_is_the_librarys(self):
        listed = re.findall(r'"([a-z-]+\.[a-z-]+)"', (ROOT / "asn1/objects/rules.asn1").read_text())
        self.assertEqual(listed, [rule["rule"] for rule in self.records("rules")])

    def test_a_new_field_of_a_class_needs_no_change_to_the_generator(self):
        last = "&blockSize   INTEGER"
        self.generate("objects/classes.asn1", last, last + ", &rounds INTEGER DEFAULT 14", 0)
        self.assertIn(b".block_size = 16, .rounds = 14,", self.read("tables.hpp"))

    def test_only_the_outputs_that_change_are_written(self):
        self.generate("sec2.asn1", "curve(0) 10", "curve(0) 10", 0)
        before = {file: (self.folder / file).stat().st_mtime_ns for file in ("wire.c", "wire.h", "wire.hpp")}
        self.generate("sec2.asn1", "curve(0) 10", "curve(0) 300", 0)
        self.assertEqual(before, {file: (self.folder / file).stat().st_mtime_ns for file in before})
        self.assertIn(b'secp256k1{"1.3.132.0.300"}', self.read("tables.hpp"))
