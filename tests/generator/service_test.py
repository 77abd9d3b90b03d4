"""keycodec-asn1: its command line, and what it says of faulty modules."""
import os
import re

from support.tool import ROOT, ToolTest

PROGRAM = os.environ.get("KEYCODEC_ASN1", ROOT / "build/generated/keycodec-asn1")
HEAD = ("M DEFINITIONS ::= BEGIN IMPORTS EXTENSION, Extensions FROM PKIX-CommonTypes-2009 "
        "DirectoryString, SIGNED FROM PKIX1Explicit-2009; ")


class Service(ToolTest):
    def compile(self, *arguments, status=0):
        return self.run_program(PROGRAM, "--output", "out", *arguments, status=status).err

    def said_of(self, lines, status):
        """Each message as its line, kind and words. All must be of the user's file."""
        said = self.compile(self.write("a.asn1", HEAD + "\n" + "\n".join(lines) + "\nEND"), status=status)
        found = re.findall(r"^.*/a\.asn1:(\d+): (error|warning): (.*)$", said, re.M)
        self.assertEqual(len(found), len(said.splitlines()), said)
        return [(int(line) - 2, kind, words) for line, kind, words in found]

    def expect(self, kind, status, cases):
        for case, cause in cases:
            with self.subTest(case):
                line, found_kind, words = self.said_of([case], status)[0]
                self.assertEqual((line, found_kind), (0, kind))
                self.assertIn(cause, words)

    def test_a_wrong_type_is_an_error_with_its_line_and_cause(self):
        self.expect("error", 1, [
            ("A ::= SIGNED", "write SIGNED{ToBeSigned}"),
            ("A ::= SIGNED{NULL, NULL}", "do not fit"),
            ("A ::= SIGNED{Nothing}", "Nothing is not defined"),
            ("A ::= SIGNED{EXTENSION}", "not a type"),
            ("A ::= DirectoryString{0}", "range is empty"),
            ("A ::= Extensions{{Nothing}}", "Nothing is not defined"),
            ("A ::= EXTENSION.&nothing", "no field &nothing"),
            ("A ::= NULL B ::= A{NULL}", "has no parameters"),
            ("A{T} ::= SEQUENCE { a Nothing }", "Nothing is not defined"),
            ("A{T} ::= SEQUENCE { a T OPTIONAL, b NULL } B ::= A{NULL}", "(in the instance at "),
            ("A ::= Extensions{INTEGER}", "takes a set of objects"),
            ("C ::= CLASS { &id INTEGER, &Type } A ::= INSTANCE OF C", "like TYPE-IDENTIFIER"),
            ("A{n} ::= NULL", "needs a type"),
            ("A ::= e.&ExtnType e EXTENSION ::= { SYNTAX NULL }", "expected IDENTIFIED")])
        self.assertFalse((self.folder / "out").exists())

    def test_recursion_through_parameters_or_sets_is_an_error(self):
        self.expect("error", 1, [
            ("A{T} ::= SEQUENCE { a A{SET OF T} OPTIONAL } B ::= A{NULL}", "without end"),
            ("A{T} ::= CHOICE { a [0] A{[0] T}, b [1] A{[1] T}, c NULL } B ::= A{NULL}", "without end"),
            ("A{T} ::= SET OF A{SEQUENCE { a T, b T }} B ::= A{NULL}", "without end"),
            ("A{T} ::= A{T} B ::= A{NULL}", "in terms of itself"),
            ("A{T} ::= SET OF A{T} B ::= SEQUENCE { b A{NULL} }", "nothing but itself"),
            ("S EXTENSION ::= { T } T EXTENSION ::= { S }", "in terms of itself"),
            ("S{EXTENSION:X} EXTENSION ::= { S{{X}} } T EXTENSION ::= { S{{...}} }", "without end"),
            ("a{INTEGER:n} INTEGER ::= a{n} b INTEGER ::= a{1}", "in terms of itself"),
            ("e EXTENSION ::= f f EXTENSION ::= e", "in terms of itself")])

    def test_a_fault_that_no_type_needs_is_a_warning(self):
        self.expect("warning", 0, [
            ("e EXTENSION ::= { SYNTAX NULL } S EXTENSION ::= { e } A ::= Extensions{{S}}", "expected IDENTIFIED"),
            ("e EXTENSION ::= { SYNTAX SEQUENCE { a Nothing } IDENTIFIED BY { 2 9 } }", "Nothing is not defined"),
            ("e EXTENSION ::= { SYNTAX INTEGER (2..1) IDENTIFIED BY { 2 9 } }", "range is empty"),
            ("C ::= CLASS { &id Nothing }", "Nothing is not defined"),
            ("C ::= CLASS { &id INTEGER } S C ::= { {&id 1} } A ::= INTEGER (S.&id)", "are not enforced"),
            ("e NO-CLASS ::= { A 1 }", "NO-CLASS is not defined"),
            ("S EXTENSION ::= { nothing }", "nothing is not defined"),
            ("A ::= SEQUENCE { a EXTENSION.&ExtnType({...}{@b}) }", "@b is no member"),
            ("END N DEFINITIONS ::= BEGIN IMPORTS x FROM Absent; y INTEGER ::= x", "imported from Absent"),
            ("END PKIX1Explicit88 DEFINITIONS ::= BEGIN", "left out")])

    def test_a_profile_is_said_to_have_no_effect(self):
        self.assertIn("option `modules`", self.compile(ROOT / "tests/modules/profile.asn1"))

    def test_a_folder_is_read_in_any_letter_case_and_must_have_a_module(self):
        (self.folder / "asn1").mkdir()
        self.write("asn1/notes.txt", "")
        self.assertIn("has no module", self.compile("asn1", status=2))
        self.assertIn("no such file", self.compile("absent", status=2))
        self.write("asn1/Badges.ASN", "Badges DEFINITIONS ::= BEGIN A ::= NULL END")
        self.compile("asn1")
        self.assertTrue((self.folder / "out/keycodec/asn1/Badges.hpp").exists())
        self.assertIn("asn1c 0.9.28", self.compile("asn1", "--asn1c", "./absent", status=2))

    def test_the_header_of_a_module_that_is_gone_goes(self):
        self.compile(self.write("a.asn1", "A DEFINITIONS ::= BEGIN END"))
        self.compile(self.write("c.asn1", "C DEFINITIONS ::= BEGIN END"), "--name", "other")
        self.compile(self.write("a.asn1", "B DEFINITIONS ::= BEGIN END"))
        self.assertEqual(sorted(path.name for path in (self.folder / "out/keycodec/asn1").iterdir()),
                         ["B.hpp", "B.macros", "C.hpp", "C.macros"])

    def test_the_headers_of_another_release_stop_the_build(self):
        self.compile(self.write("a.asn1", "A DEFINITIONS ::= BEGIN END"))
        (self.folder / "other/keycodec").mkdir(parents=True)
        for text in ("", "#define KEYCODEC_GENERATOR 0x1"):
            self.write("other/keycodec/modules.hpp", text)
            said = self.run_program("c++", "-fsyntax-only", "-Iother", "-xc++", "out/modules.hpp", status=1).err
            self.assertIn("not of the same release", said)

    def test_every_option_is_in_the_manual(self):
        manual = (ROOT / "docs/keycodec-asn1.1").read_text().replace("\\-", "-")
        options = re.findall(r"^  (?:-\w[^,]*, )?(--[\w-]+)", self.run_program(PROGRAM, "--help").out, re.M)
        self.assertIn("--output", options)
        self.assertEqual([one for one in options if one not in manual], [])
