"""Holds the docs to the code, and runs their commands and examples."""
import json
import os
import re
from pathlib import Path

from support.tool import ROOT, ToolTest

EXAMPLES = Path(os.environ.get("KEYCODEC_EXAMPLES", ROOT / "build/docs"))
COMMANDS = ["inspect", "check", "verify", "sign", "convert", "compare", "signature", "kea-domain-id",
            "keynote verify", "keynote sign", "asn1 types", "asn1 decode", "asn1 encode", "rules", "algorithms"]


def page(file):
    return (ROOT / file).read_text()


def blocks(file, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(file), re.MULTILINE | re.DOTALL)


class Docs(ToolTest):
    def run_page(self, file):
        script = "".join(blocks(file, "sh"))
        self.assertIn("keycodec ", script)
        path = f"{Path(self.tool).parent}:{os.environ['PATH']}"
        return self.run_program("bash", "-euo", "pipefail", "-c", script, env={**os.environ, "PATH": path}).out

    def test_the_catalogue_is_the_codes(self):
        profiles = [self.records("rules", "--profile", name) for name in ("current", "ecc-2008", "pkalgs-2000")]
        rows = []
        for rules in zip(*profiles):
            levels = [rule["level"] for rule in rules]
            level = " / ".join(levels) if len(set(levels)) > 1 else levels[0]
            rows.append(f"| `{rules[0]['rule']}` | {level} | {rules[0]['summary']} | {rules[0]['reference']} |")
        self.assertEqual(re.findall(r"^\| `[a-z-]+\.[a-z-]+` \|.*$", page("docs/rules.md"), re.MULTILINE), rows)

    def test_every_rule_is_named_by_a_unit_test(self):
        tests = "".join(path.read_text() for path in (ROOT / "tests").glob("*/*_test.cpp"))
        self.assertEqual([rule["rule"] for rule in self.records("rules") if rule["rule"] not in tests], [])

    def test_every_command_and_option_is_in_the_manual(self):
        for text in (page("docs/tool.md"), page("docs/keycodec.1").replace("\\-", "-")):
            for command in COMMANDS:
                options = re.findall(r"(?<=[ ,])--[a-z-]+", self.keycodec(*command.split(), "--help").out)
                self.assertEqual([word for word in [command, *options] if word not in text], [])

    def test_every_link_leads_somewhere(self):
        for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            for target in re.findall(r"\]\(([^)#]+)", path.read_text()):
                self.assertTrue((path.parent / target).exists(), f"{path}: {target}")

    def test_the_recipes_run(self):
        self.assertIn("the same", self.run_page("docs/recipes.md"))

    def test_the_tree_on_the_page_about_messages_is_the_tools(self):
        self.assertIn(self.run_page("docs/messages.md") + "```", page("docs/messages.md"))

    def test_the_keynote_example_runs(self):
        self.assertIn("verified", self.run_page("docs/keynote.md"))

    def test_the_readmes_example_is_the_one_that_is_built(self):
        self.assertEqual(blocks("README.md", "cpp")[0], page("docs/examples/first.cpp"))
        public = self.openssl("pkey", "-in", self.make_key("ec"), "-pubout")
        self.assertEqual(self.run_program(EXAMPLES / "first", stdin=public).stdout, b"EC\n" + public)
        self.assertIn("not PEM", self.run_program(EXAMPLES / "first", stdin=b"hello", status=1).err)

    def test_the_jwks_example_picks_a_key_by_its_kid(self):
        keys = [{**json.loads(self.keycodec("convert", self.make_key(kind), "--to", "jwk").out), "kid": kind}
                for kind in ("ec", "rsa")]
        der = self.openssl("dgst", "-sha256", "-sign", "ec.key", stdin=b"hello")
        raw = self.keycodec("signature", "-", "--to", "raw", "--curve", "P-256", stdin=der).stdout
        for kid, name, message, status in [("ec", "ES256", "hello", 0), ("ec", "ES256", "other", 1),
                                           ("rsa", "ES256", "hello", 1), ("none", "ES256", "hello", 1)]:
            self.run_program(EXAMPLES / "jwks", json.dumps({"keys": keys}), kid, name, message, stdin=raw,
                             status=status)

    def test_the_intake_example_applies_its_own_policy(self):
        def intake(upload, status):
            return self.run_program(EXAMPLES / "intake", stdin=upload, status=status).out

        def request(key, *options):
            return self.openssl("req", "-new", "-key", key, "-subj", "/CN=a", "-outform", "DER", *options)

        accepted = request(self.make_key("ec"), "-addext", "subjectAltName=DNS:a.example,email:a@b,DNS:b.example")
        self.assertEqual(intake(accepted, 0), "accepted: EC, 256 bits\n  for a.example\n  for b.example\n")
        self.assertIn("error signature.invalid", intake(accepted[:-1] + bytes([accepted[-1] ^ 1]), 1))
        self.assertIn("error strength.below-minimum", intake(request(self.make_key("rsa")), 1))
        self.assertIn("error key.algorithm-not-allowed", intake(request(self.make_key("ed25519")), 1))
        self.assertIn("private key", intake(self.read("ec.key"), 1))
        self.assertIn("refused", intake(self.openssl("pkey", "-in", "ec.key", "-pubout"), 1))
