"""The options and the output of keycodec-asn1 --compatible-with."""
import json
import shutil

from generator.built import PROGRAM, ROOT, GeneratorTest

GRANT = "Grant ::= SEQUENCE {\n cpu INTEGER (1..8),\n admin BOOLEAN OPTIONAL }"


class Comparing(GeneratorTest):
    def setUp(self):
        super().setUp()
        self.version("old", GRANT)

    def version(self, side, body):
        (self.folder / side).mkdir(exist_ok=True)
        self.write(f"{side}/m.asn1", f"M DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n{body}\nEND")

    def compare(self, *options, status):
        return self.run_program(PROGRAM, "--compatible-with", "old", "new", *options, status=status)

    def test_a_finding_has_its_place_and_its_proof_and_needs_no_asn1c(self):
        self.version("new", GRANT.replace("..8", "..4"))
        message = "Grant.cpu was INTEGER (1..8), and is now INTEGER (1..4)"
        self.assertEqual(self.compare("--asn1c", "./none", status=1).out,
                         f"new/m.asn1:3: error: old-data-refused: {message}\n"
                         "    3003800105 was { cpu 5 }, and is now refused\n")
        self.assertEqual(json.loads(self.compare("--json", status=1).out), {
            "kind": "old-data-refused", "level": "error", "type": "M.Grant", "path": "cpu", "example": "3003800105",
            "message": message, "file": "new/m.asn1", "line": 3})

    def test_a_kind_can_be_made_an_error(self):
        self.version("new", GRANT.replace("..8", "..9"))
        self.assertIn("warning: new-data-refused", self.compare("--deny", "renamed", status=0).out)
        self.assertIn("error: new-data-refused", self.compare("--deny", "new-data-refused", status=1).out)

    def test_a_waiver_is_for_one_kind_at_one_place(self):
        self.version("new", GRANT.replace("..8", "..4"))
        for waiver in ("old-data-refused:Grant.cpu", "old-data-refused:M.Grant.cpu"):
            run = self.compare("--allow", waiver, status=0)
            self.assertEqual(run.out + run.err, "")
        for waiver in ("old-data-refused:Grant", "changed-meaning:Grant.cpu", "old-data-refused:N.Grant.cpu"):
            self.assertIn(f"--allow {waiver} names no finding", self.compare("--allow", waiver, status=1).err)
        self.assertIn("changed-meaning:Grant.admin", self.compare("--allow", "Grant.cpu", status=2).err)

    def test_a_waiver_does_not_hide_the_same_change_in_another_place(self):
        for module, before, after, first, second in [
                ("T ::= SEQUENCE { a  A, z [0] NULL, b  A } A ::= SET { n INTEGER } B ::= SET { n INTEGER (1) }",
                 "  A", "  B", "T.a.n", "T.b.n"),
                ("P{X} ::= SET { a INTEGER (1..9), x X } T ::= P{NULL} U ::= P{REAL}", "9", "5", "T.a", "U.a"),
                ("T ::= SEQUENCE { a INTEGER OPTIONAL, b REAL OPTIONAL, c [0] NULL OPTIONAL, d [1] NULL OPTIONAL }",
                 "a INTEGER OPTIONAL, b REAL OPTIONAL, c [0] NULL OPTIONAL, d [1]",
                 "b REAL OPTIONAL, a INTEGER OPTIONAL, d [1] NULL OPTIONAL, c [0]", "T.b", "T.d")]:
            self.version("old", module)
            self.version("new", module.replace(before, after))
            waivers = [f"--allow=old-data-refused:{one}" for one in (first, second)]
            self.assertIn(f"old-data-refused: {second} ", self.compare(waivers[0], status=1).out)
            self.assertEqual(self.compare(*waivers, status=0).err, "")

    def test_a_finding_in_a_bundled_type_points_to_the_users_line(self):
        self.version("old", "IMPORTS Time FROM PKIX1Explicit88;\nT ::= CHOICE { utcTime UTCTime }")
        self.version("new", "IMPORTS Time FROM PKIX1Explicit88;\nT ::= Time")
        self.assertEqual({line.split(": ")[0] for line in self.compare(status=1).out.splitlines() if line[0] != " "},
                         {"new/m.asn1:3"})

    def test_a_waiver_does_not_hide_what_is_undecided(self):
        self.version("new", GRANT.replace("..8", "..4").replace("BOOLEAN", "BOOLEAN (CONSTRAINED BY {})"))
        self.assertIn("undecided: Grant.admin", self.compare("--allow", "old-data-refused:Grant.cpu", status=1).out)

    def test_a_mistake_in_either_version_has_its_line_and_status_2(self):
        for side, other in (("old", "new"), ("new", "old")):
            self.version(other, GRANT)
            self.version(side, GRANT.replace("BOOLEAN", "Missing"))
            run = self.compare(status=2)
            self.assertIn(f"{side}/m.asn1:4: error: Missing is not defined", run.err)
            self.assertEqual(run.out, "")

    def test_files_are_written_only_if_it_passes_and_they_depend_on_both_versions(self):
        self.version("new", GRANT.replace("..8", "..4"))
        self.compare("-o", "gen", status=1)
        self.assertFalse((self.folder / "gen").exists())
        self.version("new", GRANT)
        self.compare("-o", "gen", "--depfile", "gen.d", status=0)
        self.assertIn(b"struct Grant", self.read("gen/keycodec/asn1/M.hpp"))
        self.assertIn(b"/old/m.asn1", self.read("gen.d"))

    def test_its_options_are_refused_without_it(self):
        self.assertIn("need --compatible-with", self.run_program(PROGRAM, "-o", "gen", "--json", "old", status=2).err)
        self.assertIn("--output", self.run_program(PROGRAM, "old", status=2).err)

    def test_two_editions_of_the_bundled_modules(self):
        for side in ("old", "new"):
            shutil.copytree(ROOT / "asn1", self.folder / side, dirs_exist_ok=True)
        (self.folder / "old/m.asn1").unlink()
        self.assertEqual(self.compare(status=0).out, "")
        for file, before, after in [
                ("rfc5280-implicit.asn1", "LenConstraint INTEGER (0..MAX", "LenConstraint INTEGER (0..9"),
                ("x690/built-in-types.asn1", "indirect-reference ", "context ")]:
            self.write(f"new/{file}", self.read(f"old/{file}").decode().replace(before, after, 1))
        found = map(json.loads, self.compare("--json", status=1).out.splitlines())
        self.assertEqual([(one["kind"], one["type"], one["example"]) for one in found], [
            ("old-data-refused", "PKIX1Implicit88.BasicConstraints", "300302010a"),
            ("renamed", "Built-In-Types.External", None)])
