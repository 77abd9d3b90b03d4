"""What keycodec-asn1 says of modules that are unusual, and of files with unusual names."""
import os
import re
import shutil
import sys

from generator.built import COMPILER, PROGRAM, GeneratorTest
from support.tool import ROOT


class Language(GeneratorTest):
    def said(self, body, status=0, others=""):
        self.write("a.asn1", f"M DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n{body}\nEND\n{others}")
        found, _, said = self.generator("--output", self.folder / "out", self.folder / "a.asn1")
        self.assertEqual(found, status, said)
        return said.replace(f"{self.folder.resolve()}/", "")

    def header(self, name="M"):
        return self.read(f"out/keycodec/asn1/{name}.hpp").decode()

    def test_what_cannot_be_done_is_an_error_with_its_line(self):
        for body, cause in [
                ("A ::= ENUMERATED { r, g } v A ::= r T ::= SEQUENCE { e ENUMERATED { g, r } DEFAULT v }",
                 "not a value"),
                ("T ::= SEQUENCE { a SEQUENCE OF T DEFAULT { {} } }", "DEFAULT of a is defined in terms of itself"),
                ('T ::= SEQUENCE { a PrintableString DEFAULT "a@b" }', "'@' is no character of PrintableString"),
                ('T ::= SEQUENCE { a UTCTime DEFAULT "250230120000Z" }', "not a value of UTCTime"),
                ("T ::= SEQUENCE { a REAL DEFAULT { mantissa 1, base 3, exponent 0 } }", "not a value of REAL"),
                ("T ::= SEQUENCE { a [0] NULL, ..., b INTEGER OPTIONAL, c INTEGER }", "can't be told from b"),
                ("T ::= SEQUENCE { a [0] NULL, ..., b INTEGER, c NULL, ..., d INTEGER }", "can't be told from b"),
                ("ping OPERATION ARGUMENT INTEGER ::= 1", "OPERATION seems to be a macro"),
                ("Ping ::= OPERATION ARGUMENT number INTEGER", "OPERATION seems to be a macro"),
                ("T ::= [ATTRIBUTE] INTEGER", "ATTRIBUTE"),
                ("T ::= [UNIVERSAL 0] NULL", "no tag"),
                ("T ::= INTEGER { max(18446744073709551615) }", "to 9223372036854775807"),
                ("v OCTET STRING ::= CONTAINING 5", "CONTAINING constraint"),
                ("T ::= [APPLICATION: 3] NULL", "no colon"),
                ("T ::= SEQUENCE { l SET OF ENUMERATED { r, g } DEFAULT { r g } }", "g"),
                ("T ::= SEQUENCE { l SET OF n INTEGER DEFAULT { n 1, m 2 } }", "m is not defined"),
                ("T ::= EXTERNAL (WITH COMPONENTS { identification (WITH COMPONENTS { syntxa }) })", "syntxa"),
                (f"T ::= INTEGER (0..{'9' * 5000})", "4000 digits"),
                (f"T ::= {'SET OF ' * 5000} NULL", "100 deep"),
                (" ".join(f"T{at} ::= T{at + 1}" for at in range(1100)) + " T1100 ::= NULL", "1000 links"),
                ('v0 IA5String ::= "a" ' + " ".join(f"v{at + 1} IA5String ::= {{ v{at}, v{at} }}" for at in range(40)),
                 "octets")]:
            with self.subTest(body[:80]):
                self.assertRegex(self.said(body, 1), f"^a.asn1:2: error: .*{cause}")

    def test_what_is_left_out_or_not_enforced_is_a_warning_with_its_line(self):
        for body, cause in [
                ("T ::= SEQUENCE { s INTEGER (1..5) DEFAULT 9 }", r"DEFAULT of s is kept, but .* \(1..5\)"),
                ("T ::= SEQUENCE { s SET OF INTEGER (1..5) DEFAULT { 9 } }", "DEFAULT of s is kept"),
                ('v PrintableString ::= "a@b"', "v is left out"),
                ('v DATE ::= "2000-01-01"', "v is left out: DATE"),
                ("o TYPE-IDENTIFIER ::= { SET OF TIME IDENTIFIED BY { 2 9 } }", "o is left out: TIME"),
                ("v EXTERNAL ::= { identification syntax : { 2 9 }, data-value ''H }", "v is left out: .*X.690"),
                ("T ::= INTEGER ({ Nothing })", "Nothing is not defined"),
                ("T ::= INTEGER (1..5) (7..9)", r"no number is in \(1..5\) \(7..9\)"),
                ("T ::= SEQUENCE { a NULL, [[ b NULL ]] }", "part of the root"),
                ("T ::= OCTET STRING (CONTAINING DURATION)", "can't be enforced"),
                ("T ::= REAL (WITH COMPONENTS { ..., base (2) })", "can't be enforced"),
                ("T ::= EXTERNAL (WITH COMPONENTS { ..., data-value (SIZE (1)) })", "data-value can't be enforced")]:
            with self.subTest(body):
                self.assertRegex(self.said(body), f"^a.asn1:2: warning: .*{cause}")

    def test_an_unsupported_type_goes_with_those_that_need_it(self):
        said = self.said("Rare ::= CHARACTER STRING\nA ::= SET OF B\nB ::= CHOICE { a A, r Rare }\n"
                         "DATE ::= NULL T ::= DATE")
        self.assertEqual(said.splitlines(), [
            f"a.asn1:{line}: warning: {name} is left out: CHARACTER STRING, on line 2 of a.asn1, is not supported"
            for line, name in [(2, "Rare"), (3, "A"), (4, "B")]])
        self.assertEqual([name for name in ("Rare", "struct A", "struct B", "T = DATE") if name in self.header()],
                         ["T = DATE"])

    def test_a_part_that_is_not_enforced_leaves_the_rest_in_force_and_excludes_nothing(self):
        self.build({"M": """M DEFINITIONS ::= BEGIN  P ::= IA5String (PATTERN "a+")
            A ::= IA5String (SIZE (1) ^ PATTERN "b")  B ::= IA5String (ALL EXCEPT P)
            C ::= BIT STRING { a(0) } (SIZE (0..8 EXCEPT 1))  D ::= SEQUENCE { s OCTET STRING (SIZE (2)) DEFAULT ''H }
            END"""}, [("M", name) for name in "ABCD"])
        answers = self.ask([(0, b"\x16\2bb"), (1, b"\x16\1b"), (2, b"\3\2\7\x80"), (3, b"\x30\0")])
        self.assertEqual([one.split(":")[0] for one in answers], ["refused", "accepted", "accepted", "accepted"])

    def test_rare_notation_accepts_and_refuses_what_x680_says(self):
        cases = [("NumericString (FROM (MIN<..MAX))", "120130", "120120"),
                 ("PrintableString (FROM (MIN..<MAX))", "130179", "13017a"),
                 ('IA5String (FROM (INCLUDES IA5String (FROM ("ab"))))', "160162", "160163"),
                 ("SET { a OCTET STRING (CONTAINING INTEGER) DEFAULT CONTAINING 5 }",
                  "31050403020106", "31050403020105"),
                 ("REAL (0..MAX)", "090142", "090141"), ("REAL (0..<NOT-A-NUMBER)", "090140", "090142"),
                 ("CHOICE { a NULL, b INTEGER, ... } (WITH COMPONENTS { a })", "0500", "0101ff"),
                 ("EMBEDDED PDV (WITH COMPONENTS { ..., data-value-descriptor ABSENT, data-value (SIZE (0)) })",
                  "2b06a00285008200", "2b07a0028500820100"),
                 ("[PER: SIZE 8] ECPrivateKey.ECPrivateKey", "30050201010400", "3000")]
        types = " ".join(f"T{index} ::= {one[0]}" for index, one in enumerate(cases))
        self.build({"M": f"M DEFINITIONS ::= BEGIN IMPORTS ECPrivateKey FROM ECPrivateKey; {types} "
                         "ENCODING-CONTROL XER NAME T.* AS UNCAPITALIZED END"},
                   [("M", f"T{index}") for index in range(len(cases))])
        answers = self.ask((index, bytes.fromhex(data)) for index, one in enumerate(cases) for data in one[1:])
        self.assertEqual([one.split(":")[0] for one in answers], ["accepted", "refused"] * len(cases))

    def test_a_very_wide_type_compiles_with_the_option_that_its_warning_names(self):
        said = self.said(f"T ::= CHOICE {{ {', '.join(f'm{at} NULL' for at in range(460))} }}")
        self.run_program(*COMPILER, "-Iout", "-fsyntax-only", re.search(r"-ftemplate-depth=\d+", said)[0],
                         "-xc++", "out/keycodec/asn1/M.hpp")

    def test_a_file_with_headings_of_hyphens_is_read_again_with_a_warning(self):
        for heading in ("--- Part one ---", "-" * 13, "---- Types ----", "---- types ----"):
            with self.subTest(heading):
                self.assertRegex(self.said(f"{heading}\nT ::= U\nU ::= NULL"), r"^a.asn1:2: warning: .*hyphens.*\n$")
                self.assertIn("using T = U;", self.header())
        self.assertIn("a.asn1:3: warning: X.680 takes what follows these hyphens as a comment",
                      self.said("--- Part ---\nT ::= NULL -- was ---- U ::= NULL"))
        self.assertEqual(self.said("-" * 12 + "\nT ::= NULL"), "")

    def test_a_module_with_a_bundled_name_keeps_its_other_names(self):
        said = self.said("IMPORTS ContentInfo, Mine FROM PKCS-7; T ::= SEQUENCE { a ContentInfo, b Mine }", others="""
            PKCS-7 DEFINITIONS ::= BEGIN ContentInfo ::= NULL Mine ::= SET OF ContentInfo END""")
        self.assertRegex(said, "called PKCS-7-own; its definitions of ContentInfo are left out")
        self.assertRegex(self.header(), r"asn1::PKCS_7::ContentInfo a\{\};\s+asn1::PKCS_7_own::Mine b")
        self.assertIn("std::vector<asn1::PKCS_7::ContentInfo>", self.header("PKCS-7-own"))

    def test_instances_that_differ_in_a_sets_class_are_two_types(self):
        self.said("""A ::= CLASS { &id INTEGER } B ::= CLASS { &id BOOLEAN } SetA A ::= { ... } SetB B ::= { ... }
            Wrap{X} ::= SEQUENCE { v X }  P ::= Wrap{SetA.&id}  Q ::= Wrap{SetB.&id}
            Of{C, C:S} ::= SEQUENCE { w S.&id }  R ::= Of{A, {SetA}}  S ::= Of{B, {SetB}}""")
        for member in ("asn1::Integer v", "bool v", "asn1::Integer w", "bool w"):
            self.assertIn(member, self.header())

    def test_defaults_that_hold_defaults_are_refused_before_they_double_out_of_reach(self):
        doubled = (f"T{at + 1} ::= SEQUENCE {{ a T{at} DEFAULT {{}}, b T{at} DEFAULT {{}} }}" for at in range(40))
        self.write("a.asn1", f"M DEFINITIONS AUTOMATIC TAGS ::= BEGIN T0 ::= SET {{}} {' '.join(doubled)} END")
        said = self.run_program("prlimit", "--cpu=60", PROGRAM, "--output", "out", "a.asn1", status=1).err
        self.assertIn("more than 1048576 octets", said)

    def test_types_that_all_refer_to_each_other_stay_within_a_cap_on_processor_time(self):
        members = ", ".join(f"m{at} T{at} OPTIONAL" for at in range(25))
        self.write("a.asn1", "M DEFINITIONS AUTOMATIC TAGS ::= BEGIN " +
                   " ".join(f"T{at} ::= SEQUENCE {{ {members} }}" for at in range(25)) + " END")
        self.run_program("prlimit", "--cpu=60", PROGRAM, "--output", "out", "a.asn1")


class Surroundings(GeneratorTest):
    def test_control_characters_reach_neither_the_header_nor_the_terminal(self):
        name = self.write("a\n#error\x1b[2J.asn1", 'M DEFINITIONS ::= BEGIN T ::= UTF8String (PATTERN "\x1b") END')
        said = self.run_program(PROGRAM, "--output", "out", name).err
        for text in (said, self.read("out/keycodec/asn1/M.hpp").decode()):
            self.assertIn("a\\n#error\\x1b[2J.asn1", text)
            self.assertNotIn("\x1b", text)
        self.assertIn("control character", self.run_program(PROGRAM, "-o", "o", "--depfile", "d", name, status=2).err)

    def ninja(self):
        self.write("build/build.ninja", f"rule asn1\n command = {PROGRAM} -o . --depfile m.d ../in/link\n"
                                        " depfile = m.d\n deps = gcc\nbuild modules.cpp: asn1\n")
        return self.run_program("ninja", "-C", "build").out

    def test_ninja_notices_a_link_that_points_elsewhere_and_takes_a_colon(self):
        for folder in ("build", "in", "a: 1", "a: 2"):
            (self.folder / folder).mkdir()
        for number in "12":
            self.write(f"a: {number}/a.asn1", f"M DEFINITIONS ::= BEGIN T{number} ::= NULL END")
        for number in "12":
            (self.folder / "in/link").unlink(missing_ok=True)
            (self.folder / "in/link").symlink_to(f"../a: {number}")
            self.ninja()
            self.assertIn(f"struct T{number}".encode(), self.read("build/keycodec/asn1/M.hpp"))
            self.assertIn("no work to do", self.ninja())

    def test_make_reads_a_depfile_whose_names_have_its_own_marks(self):
        names = [self.write(f"a{mark}b", f"M{at} DEFINITIONS ::= BEGIN END") for at, mark in enumerate(";|\\#$")]
        self.run_program(PROGRAM, "-o", "out", "--depfile", "d", *names)
        self.write("Makefile", "out/modules.cpp:\n\t@echo stale\ninclude d\n")
        self.assertIn("up to date", self.run_program("make").out)
        for name in names:
            self.assertEqual(self.run_program("make", "--what-if", self.folder.resolve() / name).out, "stale\n")

    def test_asn1c_may_be_named_by_a_relative_path(self):
        os.symlink(shutil.which("asn1c"), self.folder / "mine")
        module = self.write("a", "M DEFINITIONS ::= BEGIN T ::= NULL END")
        self.run_program(PROGRAM, "-o", "out", "--asn1c", "./mine", module)

    def test_an_old_python_is_told_so(self):
        code = f"import sys; sys.hexversion = 0x030912F0; sys.path[0] = '{ROOT}/tools'; import codegen.service"
        self.assertIn("needs Python 3.10", self.run_program(sys.executable, "-B", "-c", code, status=2).err)
