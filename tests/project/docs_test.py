"""Holds the manual's lists and links to the code."""
import re

from support.manual import PAGES, page
from support.tool import ROOT, ToolTest

COMMANDS = ["inspect", "check", "verify", "sign", "convert", "compare", "signature", "kea-domain-id",
            "keynote verify", "keynote sign", "asn1 types", "asn1 decode", "asn1 encode", "rules", "algorithms"]


class Docs(ToolTest):
    def test_the_catalogue_is_the_codes(self):
        profiles = [self.records("rules", "--profile", name) for name in ("current", "ecc-2008", "pkalgs-2000")]
        rows = []
        for rules in zip(*profiles):
            levels = [rule["level"] for rule in rules]
            level = " / ".join(levels) if len(set(levels)) > 1 else levels[0]
            rows.append(f"| `{rules[0]['rule']}` | {level} | {rules[0]['summary']} | {rules[0]['reference']} |")
        self.assertEqual(re.findall(r"^\| `[a-z-]+\.[a-z-]+` \|.*$", page("docs/rules.md"), re.MULTILINE), rows)

    def test_every_rule_is_named_by_a_unit_test(self):
        tests = "".join(path.read_text() for path in (ROOT / "tests").rglob("*_test.cpp"))
        self.assertEqual([rule["rule"] for rule in self.records("rules") if rule["rule"] not in tests], [])

    def test_every_command_and_option_is_in_the_manual(self):
        for text in (page("docs/tool.md"), page("docs/keycodec.1").replace("\\-", "-")):
            for command in COMMANDS:
                options = re.findall(r"(?<=[ ,])--[a-z-]+", self.keycodec(*command.split(), "--help").out)
                self.assertEqual([word for word in [command, *options] if word not in text], [])

    def test_every_link_leads_to_a_file_and_to_a_heading_in_it(self):
        for file in PAGES:
            for target, anchor in re.findall(r"\]\(([^)# ]*)(?:#([^) ]*))?\)", page(file)):
                path = (ROOT / file).parent / target if target else ROOT / file
                self.assertTrue(path.exists(), f"{file}: {target}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.MULTILINE)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings], file)
