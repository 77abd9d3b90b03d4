"""No name in a module clashes with C++, the system's macros or the library."""
import re

from generator.built import SYSTEM, GeneratorTest
from support.tool import ROOT

HEADERS = sorted((ROOT / "src/include/keycodec").glob("*.hpp"))
AFTER = "".join(f"#include <keycodec/{one.name}>\n" for one in HEADERS)
RESERVED = {"BOOLEAN", "INTEGER", "NULL", "REAL", "ANY", "UTF8String", "UTCTime", "GeneralizedTime", "T", "Holder"}


def names_in(text):
    words = re.findall(r"\b[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*\b", re.sub(r'//.*|".*"', "", text))
    return sorted({word.replace("_", "-") for word in words} - RESERVED)


class Names(GeneratorTest):
    def test_each_name_of_the_librarys_headers_can_be_a_module_a_type_or_a_member(self):
        names = names_in("".join(one.read_text() for one in HEADERS if one.name.startswith(("asn1", "oid"))))
        types = [one for one in names if one[0].isupper() and one != "PKIX1Explicit88"]
        members = [one for one in names if one[0].islower()]
        self.assertTrue({"Underlying", "Variant", "Result"} <= set(types) and "unknown-alternative" in members)
        kinds = ["SEQUENCE { a INTEGER, ... }", "CHOICE { a NULL, ... }", "INTEGER (0..9)"]
        self.build({"M": "\n".join([
            "M DEFINITIONS AUTOMATIC TAGS ::= BEGIN",
            *(f"{one} ::= {kinds[one in ('Variant', 'Is') or 2 * (len(one) > 10)]}" for one in types),
            "T ::= CHOICE { u Underlying, v Variant, e ExtensibleBase, k Kind, c Choice, ... }",
            f"Holder ::= SEQUENCE {{ n INTEGER {{ {', '.join(f'{one}({at})' for at, one in enumerate(members))} }},",
            "b BIT STRING { test(0), size(1), set(2) } DEFAULT { set }, c CHOICE { unknown-alternative NULL, ... } }",
            "END", *(f"{one} DEFINITIONS ::= BEGIN T ::= NULL END" for one in types)])},
            [("M", "T"), ("M", "Holder"), ("Result", "T")], after=AFTER)
        answers = self.ask([(0, bytes.fromhex("a003800107")), (0, bytes.fromhex("a1028000")),
                            (1, bytes.fromhex("3007800100a2028500")), (2, b"\5\0")])
        self.assertEqual([one.split(":")[0] for one in answers], ["accepted"] * 4)

    def test_each_macro_of_the_system_can_be_a_name_and_is_a_macro_again_afterwards(self):
        self.write("system.cpp", SYSTEM)
        macros = names_in(" ".join(re.findall(r"^#define (\w+)", self.run_program("c++", "-dM", "-E", "system.cpp").out,
                                              re.M)))
        self.assertTrue({"EIO", "st-mtime", "M-PI"} <= set(macros))
        items = ", ".join(one for one in macros if one[0].islower())
        self.build({"M": f"M DEFINITIONS ::= BEGIN T ::= ENUMERATED {{ {items} }}\n" + "".join(
            f"{one} ::= T\n" for one in macros if one[0].isupper()) + "END"}, [("M", "T")],
            "std::cout << EIO << ' ' << sizeof(std::declval<struct stat>().st_mtime) << '\\n';")
        self.assertEqual(self.ask([(0, b"\x0a\1\0")])[0], "5 8")

    def test_an_inline_type_whose_name_is_taken_gets_another(self):
        self.build({"M": """M DEFINITIONS AUTOMATIC TAGS ::= BEGIN
            T ::= SEQUENCE { b-c SEQUENCE { x NULL }, b SEQUENCE { c SEQUENCE { y NULL } } }
            T-b-c-2 ::= NULL  T-b ::= NULL END"""}, [],
                   "using namespace keycodec::asn1::M; T{T_b_c{.x = {}}, T_b_{T_b_c_2_x{.y = {}}}}; T_b_c_2{};")
        self.assertEqual(self.ask(), [])
