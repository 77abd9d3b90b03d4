"""What --compatible-with finds in each kind of edit, and the example that it gives."""
import json

from generator.built import GeneratorTest

CHANGED, OLD, NEW = "changed-meaning", "old-data-refused", "new-data-refused"
IMPORTS = "IMPORTS EXTENSION FROM PKIX-CommonTypes-2009 Name FROM PKIX1Explicit88; "
OPERATIONS = ("C ::= CLASS { &id INTEGER UNIQUE, &T OPTIONAL } WITH SYNTAX { [TYPE &T] ID &id } "
              "one C ::= { TYPE INTEGER ID 1 } S C ::= { one | { TYPE BOOLEAN ID 2 } }")


class Changes(GeneratorTest):
    def records(self, old, new):
        files = [self.folder / self.write(side, text if "DEFINITIONS" in text else
                                          f"M DEFINITIONS AUTOMATIC TAGS ::= BEGIN {IMPORTS}{text} END")
                 for side, text in (("old", old), ("new", new))]
        status, out, err = self.generator("--json", "--compatible-with", *files)
        self.assertIn(status, (0, 1), err)
        return list(map(json.loads, out.splitlines()))

    def expect(self, module, before, after, *findings):
        """A finding is its kind, its subject and its example."""
        self.assertIn(before, module)
        with self.subTest(module=module, after=after):
            found = self.records(module, module.replace(before, after))
            self.assertCountEqual([(one["kind"], one["message"].split()[0], one["example"]) for one in found], findings)

    def test_other_words_for_the_same_bytes_are_no_finding(self):
        self.expect("T ::= SEQUENCE { a INTEGER }", "INTEGER }", "A } A ::= INTEGER")
        self.expect("T ::= SEQUENCE { a INTEGER, b NULL }", "INTEGER, b", "[0] INTEGER, b [1]")
        self.expect("T ::= SET { a [0] NULL, b [1] NULL }", "a [0] NULL, b [1]", "b [1] NULL, a [0]")
        self.expect("T ::= INTEGER (1..5 | 6..9)", "1..5 | 6..9", "0<..<10")
        self.expect("A DEFINITIONS ::= BEGIN T ::= NULL END", "A D", "Second-Edition D")
        self.expect("B ::= SEQUENCE { a NULL } T ::= SEQUENCE { a NULL, b NULL }", "a NULL,", "COMPONENTS OF B,")

    def test_growth_at_a_marker_is_no_finding(self):
        self.expect("T ::= SEQUENCE { a NULL, ..., b NULL }", "b NULL", "b NULL, [[ c NULL, d INTEGER DEFAULT 3 ]]")
        self.expect("T ::= SET { a NULL, ... }", "...", "..., b NULL OPTIONAL")
        self.expect("T ::= CHOICE { a NULL, ... }", "...", "..., b T")
        self.expect("T ::= ENUMERATED { a, ... }", "...", "..., b")
        self.expect("T ::= INTEGER (1..5, ...)", "...", "..., 6..9")
        self.expect("T ::= BIT STRING { a(0) }", "a(0)", "a(0), b(1)")

    def test_a_name_that_moves_has_changed_its_meaning(self):
        self.expect("T ::= SEQUENCE { max INTEGER OPTIONAL, ... }", "max", "min INTEGER OPTIONAL, max",
                    (CHANGED, "T.max", "3003800100"))
        self.expect("T ::= ENUMERATED { a, b, ... }", "b", "x, b", (CHANGED, "T", "0a0101"))
        self.expect("T ::= BIT STRING { a(0), b(1) }", "a(0), b(1)", "a(1), b(0)", (CHANGED, "T", "03020780"))
        self.expect("T ::= SEQUENCE { a [0] NULL, ..., b [1] NULL }", "[1]", "[2]",
                    (CHANGED, "T.b", "300480008100"))

    def test_a_name_that_moves_is_seen_through_another_nesting(self):
        old = "r [0] NULL, w [1] NULL"
        self.expect(f"T ::= CHOICE {{ {old} }}", old, "x [2] NULL, f CHOICE { w [0] NULL, r [1] NULL }",
                    (CHANGED, "T.r", "8000"), (CHANGED, "T.w", "8100"), (NEW, "T.x", "8200"))
        self.expect(f"T ::= CHOICE {{ {old} }}", old, "r [0] NULL, f CHOICE { w [1] NULL }", ("renamed", "T.f.w", None))

    def test_an_item_that_is_never_written_has_no_other_meaning(self):
        self.expect("T ::= SEQUENCE { e ENUMERATED { a, b } DEFAULT a }", "a, b", "b, a",
                    (OLD, "T.e", "3003800101"), (NEW, "T.e", "3003800100"))
        self.expect("T ::= SEQUENCE { n INTEGER { a(1) } DEFAULT a }", "(1)", "(2)",
                    (CHANGED, "T.n", "3000"), (OLD, "T.n", "3003800102"), (NEW, "T.n", "3003800101"))

    def test_an_appended_alternative_needs_room_in_its_holder(self):
        choice = "M DEFINITIONS IMPLICIT TAGS ::= BEGIN C ::= CHOICE { p [0] NULL, ... } "
        self.expect(choice + "T ::= SET { a C, ... } END", "NULL, ...", "NULL, ..., q [1] NULL",
                    (NEW, "T.a.q", "31028100"))
        self.expect(choice + "T ::= SEQUENCE { a C, b NULL, ... } END", "[0] NULL, ...", "[0] NULL, ..., q [1] NULL")

    def test_two_members_that_swap_are_shown_with_different_values(self):
        self.expect("T ::= SEQUENCE { a INTEGER, b INTEGER }", "a INTEGER, b", "b INTEGER, a",
                    (CHANGED, "T.a", "3006800101810100"), (CHANGED, "T.b", "3006800100810101"))

    def test_a_default_is_part_of_the_meaning(self):
        self.expect("T ::= SEQUENCE { a BOOLEAN DEFAULT FALSE }", "FALSE", "TRUE",
                    (CHANGED, "T.a", "3000"), (OLD, "T.a", "30038001ff"), (NEW, "T.a", "3003800100"))
        self.expect("T ::= SEQUENCE { a [0] INTEGER DEFAULT 0 }", "[0] INTEGER DEFAULT 0", "[1] INTEGER DEFAULT 1",
                    (CHANGED, "T.a", "3000"), (OLD, "T.a", "3003800101"), (NEW, "T.a", "3003810100"))
        self.expect('T ::= SEQUENCE { a IA5String (FROM ("0".."9")) (SIZE (1)) DEFAULT "0", ... }',
                    "...", "..., b NULL")

    def test_members_that_come_and_go(self):
        self.expect("T ::= SEQUENCE { a NULL }", "NULL", "NULL, b NULL OPTIONAL", (NEW, "T.b", "300480008100"))
        self.expect("T ::= SEQUENCE { a NULL }", "NULL", "NULL, b NULL",
                    (OLD, "T.b", "30028000"), (NEW, "T.b", "300480008100"))
        self.expect("T ::= SEQUENCE { a NULL OPTIONAL }", " OPTIONAL", "", (OLD, "T.a", "3000"))
        self.expect("T ::= CHOICE { a NULL, b NULL }", ", b NULL", "", (OLD, "T.b", "8100"))
        self.expect("T ::= SEQUENCE { a NULL, ..., b NULL }", ", b NULL", "", (CHANGED, "T.b", "300480008100"))
        self.expect("T ::= SET { a [0] NULL OPTIONAL, ... } (WITH COMPONENTS { a PRESENT })", "[0]", "[1]",
                    (OLD, "T.a", "31028000"))
        self.expect("T ::= SEQUENCE { ..., [[ a NULL ]] }", "NULL", "NULL, b NULL", (OLD, "T.a", "30028000"))
        self.expect("T ::= SEQUENCE { a NULL, ... }", ", ...", "", (OLD, "T", "30068000dfce0f00"))

    def test_constraints_are_compared_by_what_they_let_through(self):
        self.expect("n INTEGER ::= 2 T ::= IA5String (SIZE (1..n))", "= 2", "= 1", (OLD, "T", "16026161"))
        self.expect('T ::= IA5String (FROM ("a".."c"))', '"c"', '"d"', (NEW, "T", "160164"))
        self.expect('T ::= IA5String ("a" | "b")', '"b"', '"c"', (OLD, "T", "160162"), (NEW, "T", "160163"))
        self.expect("T ::= SEQUENCE { a IA5String }", "IA5", "UTF8", (NEW, "T.a", "30048002c3a9"))
        self.expect("T ::= REAL (0..1)", "..1", "..2", (NEW, "T", "0903800101"))
        self.expect("T ::= SEQUENCE { a NULL OPTIONAL } U ::= T", "= T", "= T (WITH COMPONENTS { a PRESENT })",
                    (OLD, "U", "3000"))
        self.expect("T ::= SEQUENCE (SIZE (1)) OF INTEGER (1)", "1)) OF INTEGER (1", "1..2)) OF INTEGER (0..1",
                    (NEW, "T", "3006020100020100"), (NEW, "T[]", "3003020100"))
        self.expect("T ::= SEQUENCE { a SEQUENCE OF BOOLEAN }", "SEQUENCE OF", "SET OF",
                    (OLD, "T.a", "3008a0060101ff010100"))

    def test_a_string_may_be_widened_beside_a_default_or_an_excluded_value(self):
        self.expect('T ::= SEQUENCE { s IA5String (SIZE (1..2)) DEFAULT "a" }', "..2", "..3",
                    (NEW, "T.s", "30058003616161"))
        self.expect('T ::= IA5String (SIZE (1..2)) (ALL EXCEPT "me")', "..2", "..3", (NEW, "T", "1603616161"))

    def test_a_type_whose_values_are_all_huge_can_grow_and_is_otherwise_undecided(self):
        module = "T ::= SEQUENCE { a SET SIZE (1000) OF SET SIZE (1000) OF SET SIZE (20) OF INTEGER (0..9), ... }"
        self.expect(module, "...", "..., b NULL")
        self.expect(module, "..9", "..5", ("undecided", "T", None), ("undecided", "T.a[][][]", None))

    def test_what_a_string_contains_is_compared(self):
        module = "T ::= OCTET STRING (CONTAINING SEQUENCE { a INTEGER (1..5) })"
        self.expect(module, "..5", "..3", (OLD, "T.a", "04053003800104"))
        self.assertIn("was CONTAINING { a 4 }",
                      self.generator("--compatible-with", self.folder / "old", self.folder / "new")[1])
        self.expect("T ::= OCTET STRING (CONTAINING NULL)", "(CONTAINING NULL)", "", (NEW, "T", "0400"))
        self.expect("T ::= BIT STRING", "STRING", "STRING (CONTAINING NULL)", (OLD, "T", "030100"))

    def test_a_change_is_reported_once(self):
        for rest, subject, example in [
                ("A ::= INTEGER (0..9) B ::= SET OF A C ::= SEQUENCE { a A, b B DEFAULT {} }", "A", "020106"),
                ("A ::= INTEGER (0..9) B ::= OCTET STRING (CONTAINING A) C ::= [1] A", "A", "020106"),
                ("T ::= SEQUENCE { n INTEGER (0..9), more SET OF T }", "T.n", "3005800106a100"),
                ("T ::= SEQUENCE { n INTEGER (0..9), ..., a NULL, next T OPTIONAL }", "T.n", "3003800106"),
                ("T ::= SEQUENCE { COMPONENTS OF B, z NULL } B ::= SEQUENCE { n INTEGER (0..9) }", "B.n", "3003800106"),
                ("P{X} ::= SEQUENCE { n INTEGER (0..9), x X OPTIONAL } A ::= P{NULL} B ::= P{Name}",
                 "A.n", "3003800106"),
                ("P{EXTENSION:Set} ::= SEQUENCE { n INTEGER (0..9) }", "P.n", "3003800106")]:
            self.expect(rest, "..9", "..5", (OLD, subject, example))

    def test_a_member_that_takes_another_named_type_is_compared_with_it(self):
        self.expect("T ::= SEQUENCE { a A } A ::= ENUMERATED { x, y } B ::= ENUMERATED { y, x }", "a A", "a B",
                    (CHANGED, "T.a", "3003800100"))
        self.expect("T ::= SET { a  A } U ::= SET { z  A } A ::= ENUMERATED { x, y } B ::= ENUMERATED { y, x }",
                    "  A", "  B", (CHANGED, "T.a", "3103800100"), (CHANGED, "U.z", "3103800100"))
        self.expect("P{X} ::= SEQUENCE { a X } T ::= P{NULL}", "{NULL}", "{INTEGER}",
                    (OLD, "T.a", "3004a0020500"), (NEW, "T.a", "3005a003020100"))

    def test_a_constrained_use_of_a_type_hides_nothing_from_the_others(self):
        self.expect("A ::= ENUMERATED { x, y, z } B ::= ENUMERATED { x, z, y } T ::= SEQUENCE { a  A (x), b  A }",
                    "  A", "  B", (CHANGED, "T.b", "3006800100810101"))
        self.expect("P{X} ::= SEQUENCE { a X, b NULL OPTIONAL } A ::= P{NULL} (WITH COMPONENTS { a }) B ::= P{NULL}",
                    ", b NULL OPTIONAL", "", (OLD, "B.b", "3006a00205008100"))

    def test_a_constraint_follows_its_members_when_they_are_renamed(self):
        module = ("M DEFINITIONS ::= BEGIN T ::= SEQUENCE {{ {0} INTEGER, {1} INTEGER }} "
                  "(WITH COMPONENTS {{ {0} (0..9), {1} (10..{2}) }}) END")
        old, renames = module.format("lo", "hi", 15), [("renamed", "T.min", None), ("renamed", "T.max", None)]
        self.expect(old, old, module.format("min", "max", 15), *renames)
        self.expect(old, old, module.format("min", "max", 11), *renames, (OLD, "T", "300602010002010c"))

    def test_names_that_only_the_program_sees(self):
        self.expect("T ::= SEQUENCE { a NULL }", "a N", "b N", ("renamed", "T.b", None))
        self.expect("T ::= ENUMERATED { a, b }", "b }", "c }", ("renamed", "T", None))
        self.expect("T ::= NULL", "T :", "U :", ("removed", "T", None))
        self.expect("id OBJECT IDENTIFIER ::= { 2 999 }", "id ", "arc ", ("renamed", "id", None))
        self.expect("id RELATIVE-OID ::= { 2 }", "id RELATIVE-OID ::= {", "arc RELATIVE-OID ::= { 5",
                    ("removed", "id", None))
        self.expect(OPERATIONS, "C ", "OPERATION ")
        self.expect(OPERATIONS, "&T", "&Type", ("renamed", "C.&Type", None))

    def test_oids_and_objects(self):
        module = ("id OBJECT IDENTIFIER ::= { 2 999 1 } below OBJECT IDENTIFIER ::= { id 4 } "
                  "e EXTENSION ::= { SYNTAX NULL IDENTIFIED BY id }")
        self.expect(module, "999 1", "999 2", (CHANGED, "id", "0603883701"))
        self.expect(module, "BY id", "BY below", (CHANGED, "e", "0603883701"))
        self.expect(module, "NULL", "BOOLEAN", (OLD, "e.&ExtnType", "0500"), (NEW, "e.&ExtnType", "010100"))
        self.expect(OPERATIONS, "BOOLEAN", "NULL", (OLD, "S[2].&T", "010100"), (NEW, "S[2].&T", "0500"))
        self.expect(OPERATIONS, " | { TYPE BOOLEAN ID 2 }", "", ("removed", "S", None))
        self.expect(OPERATIONS + " other C ::= { TYPE NULL ID 1 } Outer C ::= { S }", "{ one", "{ other",
                    (OLD, "S[1].&T", "020100"), (NEW, "S[1].&T", "0500"))
        self.expect(OPERATIONS, "TYPE INTEGER", "", ("removed", "one.&T", None))
        self.expect(OPERATIONS, "TYPE INTEGER", "TYPE Nothing", ("undecided", "one", None))

    def test_objects_that_have_no_constant_in_the_program(self):
        self.expect(OPERATIONS + " bare C ::= { ID 3 }", "ID 3", "ID 4", (CHANGED, "bare", "020103"))
        self.expect(OPERATIONS + " make{X} C ::= { TYPE X ID 5 } Made C ::= { make{NULL} }", "{NULL}", "{BOOLEAN}",
                    (OLD, "Made[5].&T", "0500"), (NEW, "Made[5].&T", "010100"))
        self.expect("C ::= CLASS { &code INTEGER } o C ::= { &code 1 }", "1", "2", ("undecided", "o.&code", None))
        self.expect("C ::= CLASS { &T } S C ::= { { &T NULL } | { &T BOOLEAN } }", "S C", "U ::= NULL S C")

    def test_what_it_cannot_tell_is_undecided_unless_nothing_changed(self):
        for module, before, after in [
                ('T ::= IA5String (PATTERN "a*")', "a*", "b*"), ("T ::= SEQUENCE { a TIME, b NULL }", "NULL", "REAL"),
                ('T ::= IA5String (PATTERN p) p IA5String ::= q q IA5String ::= "a*"', "a*", "b*"),
                ("T ::= OCTET STRING (SIZE (0..9000000))", "..9", "..8"),
                ("T ::= SEQUENCE (SIZE (0..2000)) OF OCTET STRING (SIZE (1000))", "2000", "1999")]:
            self.expect(module, before, after, ("undecided", "T", None))
            self.expect(module, "T :", "U ::= NULL T :")

    def test_a_module_tells_types_of_one_name_apart(self):
        modules = "A DEFINITIONS ::= BEGIN T ::= NULL END B DEFINITIONS ::= BEGIN T ::= INTEGER {} END"
        found = self.records(modules.format("(0..MAX)"), modules.format(""))
        self.assertEqual([(one["kind"], one["type"], one["example"]) for one in found], [(NEW, "B.T", "0201ff")])
