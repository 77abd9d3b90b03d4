"""Each stage of the generator on its own."""
import sys
import tempfile
import unittest
from pathlib import Path

from support.tool import ROOT

sys.path.insert(0, str(ROOT / "tools"))

from codegen.emit import asn1c  # noqa: E402
from codegen.expansion.objects import Objects  # noqa: E402
from codegen.expansion.parameters import Expander  # noqa: E402
from codegen.mistakes import Mistakes  # noqa: E402
from codegen.model import der  # noqa: E402
from codegen.model.types import Model  # noqa: E402
from codegen.model.values import Values  # noqa: E402
from codegen.names.scope import Scope  # noqa: E402
from codegen.parser.modules import read_modules  # noqa: E402
from codegen.tokens.lexer import tokenize  # noqa: E402
from codegen.wire.plan import Plan  # noqa: E402

PAGE_BREAK = b"""
Smith & Jones                Informational                      [Page 4]
\f
RFC 9999                      Some Title                       June 2010

"""


class Stages(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "a.asn1"
        self.mistakes = Mistakes()

    def tearDown(self):
        self.assertEqual([*self.mistakes.errors, *self.mistakes.warnings()], [])

    def tokens(self, data):
        self.path.write_bytes(data)
        return [(token.text, token.line) for token in tokenize(self.path, self.mistakes)]

    def modules(self, body, others=""):
        self.path.write_text(f"M DEFINITIONS IMPLICIT TAGS ::= BEGIN {body} END {others}")
        return read_modules(self.path, self.mistakes)

    def test_tokens_keep_their_lines_across_a_page_break(self):
        data = b'<CODE BEGINS> file "a.asn"\na' + PAGE_BREAK + b"b, -- see [Page 3]\n  <CODE ENDS>"
        self.assertEqual(self.tokens(data), [("a", 2), ("b", 7), (",", 7)])

    def test_tokens_are_the_same_in_each_encoding(self):
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "latin-1"):
            self.assertEqual(self.tokens('a\r\n"Zoë"'.encode(encoding)), [("a", 1), ('"Zoë"', 2)], encoding)

    def test_the_parser_keeps_parameters_arguments_and_fields(self):
        one = self.modules("A{T, C:Set} ::= SEQUENCE { a N.B{T}, b C.&x.&id({Set}) }")[0].assignments["A"]
        self.assertEqual([(name.text, bool(governor)) for name, governor in one.parameters],
                         [("T", False), ("Set", True)])
        a, b = (member.type for member in one.type.members)
        self.assertEqual((a.qualifier, a.token.text, [token.text for token in a.arguments]), ("N", "B", ["T"]))
        self.assertEqual((b.kind, [token.text for token in b.path], len(b.constraints)), ("field", ["&x", "&id"], 1))

    def test_a_name_is_traced_through_imports_and_by_a_modules_oid(self):
        first, _, last = modules = self.modules("IMPORTS A FROM N;", """
            N DEFINITIONS ::= BEGIN IMPORTS A FROM Misnamed { joint-iso-itu-t(2) example(999) 1 }; END
            O { 2 999 1 } DEFINITIONS ::= BEGIN A ::= NULL END""")
        self.assertIs(Scope(modules, self.mistakes).look_up(first, "A"), last.assignments["A"])

    def test_arguments_that_mean_the_same_give_one_instance(self):
        module, = modules = self.modules("""
            C ::= CLASS { &id INTEGER }  S C ::= { ... }  T{X, C:Set} ::= SEQUENCE { x X, id C.&id({Set}) }
            A ::= T{NULL, {S}}  B ::= T{NULL, {...}}  D ::= T{BOOLEAN, {S}}""")
        expander = Expander(Scope(modules, self.mistakes))
        a, b, d = (expander.resolve(module.assignments[name].type, module) for name in "ABD")
        self.assertIs(a, b)
        self.assertIsNot(a, d)
        self.assertEqual(d.module.assignments["X"].type.kind, "BOOLEAN")

    def test_arguments_that_only_read_alike_give_two_instances(self):
        module, = modules = self.modules("""
            W{T} ::= SEQUENCE { w T }  P{T} ::= W{T (SIZE (2))}
            A ::= W{SET OF IA5String (SIZE (2))}  B ::= P{SET OF IA5String}
            X{INTEGER:x} ::= W{ENUMERATED { x(1) }}  Y{INTEGER:y} ::= W{ENUMERATED { y(1) }}  C ::= X{1}  D ::= Y{1}""")
        model = Model(Scope(modules, self.mistakes), self.mistakes)
        self.assertEqual(len({model.types[module.assignments[name]].core for name in "ABCD"}), 4)

    def test_a_set_has_the_objects_of_its_notation(self):
        module, = modules = self.modules("""
            C ::= CLASS { &id INTEGER, &Next C OPTIONAL }
            a C ::= { &id 1 }  b C ::= { &id 2, &Next { a | c } }  c C ::= { &id 3 }
            S C ::= { b.&Next EXCEPT a | (a | b) ^ b, ..., { &id 4 } }""")
        found = Objects(Expander(Scope(modules, self.mistakes)), self.mistakes).named(module.assignments["S"])
        self.assertEqual([one.given["&id"].tokens.peek().text for one in found], ["3", "2", "4"])

    def test_the_model_works_out_tags(self):
        module, = modules = self.modules("""
            T{X} ::= [1] X  a [0] INTEGER ::= 5  b T{INTEGER} ::= 5  c [2] CHOICE { x NULL } ::= x : NULL""")
        values = Values(Model(Scope(modules, self.mistakes), self.mistakes))
        self.assertEqual([der.encode(*values.of(module.assignments[name])).hex() for name in "abc"],
                         ["800105", "a103020105", "a2020500"])

    def test_the_plan_leaves_asn1c_one_tag_and_no_constraint(self):
        module, = modules = self.modules("A ::= SEQUENCE { a [0] EXPLICIT [1] INTEGER (1..3) DEFAULT 2 }")
        model = Model(Scope(modules, self.mistakes), self.mistakes)
        plan = Plan(model, Values(model), bundled=False)
        self.assertEqual(list(map(asn1c.definition, plan.descriptors)),
                         ["M-1 ::= [0] IMPLICIT SEQUENCE { value [1] IMPLICIT INTEGER }",
                          "M-0 ::= SEQUENCE { m0 M-1 OPTIONAL }"])
        member, = plan.named[module.assignments["A"]].members
        self.assertEqual((member.default.hex(), member.node.members[0].node.constraint_text), ("a003810102", "(1..3)"))
